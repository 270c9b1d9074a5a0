"""A model file as a whole: its keys, and the checks that span its parts."""

import tomllib
from collections.abc import Collection, Iterable
from functools import cached_property
from typing import Annotated

from pydantic import Field

from epidash.errors import InputError, quote, unknown
from epidash.models.amounts import Amount
from epidash.models.equations import Equations
from epidash.models.expression import CONSTANTS, NAME
from epidash.models.parts import DAYS_PER_YEAR, Compartment, Derived, Flow, Measure, Parameter
from epidash.models.scaling import proportional_factors
from epidash.schema import Label, Number, Prose, Schema, WholeNumber

MAX_SOURCE_BYTES = 64_000
MAX_DAYS = 100 * DAYS_PER_YEAR
MAX_POPULATION = 1e12

Population = Annotated[Number, Field(ge=1, le=MAX_POPULATION)]
Days = Annotated[WholeNumber, Field(ge=1, le=MAX_DAYS)]

_BUILT_IN_NAMES = {"N": "the starting population", "t": "the day"}
_TABLE_COLUMNS = ("day", "date", "new_infections", "new_deaths", "Rt")
_LONGEST_NAME = 40


class Defaults(Schema):
    population: Population = 1_000_000
    days: Days = DAYS_PER_YEAR
    # Left out, one person starts in the first prevalence compartment.
    initial: dict[str, Amount] | None = None


class Model(Schema):
    name: Label
    summary: Prose = ""
    # Heading and position in the list of models.
    family: Label = "Other"
    order: WholeNumber = 1000
    notes: tuple[Prose, ...] = ()
    sources: tuple[Prose, ...] = ()
    infected: Annotated[tuple[str, ...], Field(min_length=1)]
    prevalence: Annotated[tuple[str, ...], Field(min_length=1)]
    hospital: tuple[str, ...] = ()
    defaults: Defaults = Defaults()
    compartments: Annotated[dict[str, Compartment], Field(min_length=2, max_length=50)]
    parameters: Annotated[dict[str, Parameter], Field(max_length=100)] = {}
    derived: Annotated[dict[str, Derived], Field(max_length=100)] = {}
    flows: Annotated[tuple[Flow, ...], Field(min_length=1, max_length=200)]
    measures: Annotated[tuple[Measure, ...], Field(max_length=20)] = ()

    @cached_property
    def equations(self) -> Equations:
        return Equations(
            self.compartments, self.parameters, self.derived, self.flows, self.infected
        )

    @cached_property
    def remainder(self) -> str:
        """The compartment that holds everyone whom the start does not place."""
        return "S" if "S" in self.compartments else next(iter(self.compartments))

    @cached_property
    def lags(self) -> frozenset[str]:
        """Parameters that delay changes in another parameter."""
        return frozenset(p.lag for p in self.parameters.values() if p.lag)

    @cached_property
    def transmission(self) -> tuple[str, ...]:
        """Parameters that, scaled together, scale every infection and so R0. Empty if none do."""
        infections = [flow.rate for flow in self.flows if flow.kind == "infection"]
        others = [flow.rate for flow in self.flows if flow.kind != "infection"]
        others += [c.start for c in self.compartments.values() if c.start]
        elsewhere = {name for rate in others for name in self.equations.depends_on(rate)}
        candidates = [
            name
            for name, parameter in self.parameters.items()
            if name not in elsewhere and parameter.show == "value"
        ]
        formulas = {name: derived.formula for name, derived in self.derived.items()}
        return proportional_factors(infections, candidates, formulas)

    def indexes(self, names: Iterable[str]) -> list[int]:
        order = list(self.compartments)
        return [order.index(name) for name in names]

    def label(self, name: str) -> str:
        """The plain-language name of a compartment, parameter or derived quantity."""
        part = self.compartments.get(name) or self.parameters.get(name) or self.derived[name]
        return part.label or name


def parse_model(source: str) -> Model:
    if len(source.encode(errors="replace")) > MAX_SOURCE_BYTES:
        raise InputError(f"A model file may be at most {MAX_SOURCE_BYTES // 1000} kB.")
    try:
        data = tomllib.loads(source.removeprefix("\ufeff"))
    except (ValueError, RecursionError) as error:
        raise InputError(f"The model file is not valid TOML: {error}.") from None
    model = Model.read(data, "The model file")
    _check_names(model)
    _check_references(model)
    _check_formulas(model)
    return model


def _check_names(model: Model) -> None:
    taken = dict.fromkeys(_TABLE_COLUMNS, "a column of the daily table") | _BUILT_IN_NAMES
    sections: dict[str, Collection[str]] = {
        "compartments": model.compartments,
        "parameters": model.parameters,
        "derived": model.derived,
    }
    for section, names in sections.items():
        for name in names:
            if not NAME.fullmatch(name) or len(name) > _LONGEST_NAME:
                raise InputError(
                    f"{section}: {quote(name)} is not a name. Use up to {_LONGEST_NAME} letters, "
                    "digits and underscores, starting with a letter."
                )
            if name in taken:
                raise InputError(f"{section}: {quote(name)} is already {taken[name]}.")
            taken[name] = f"in {section}"


def _require(kind: str, names: Iterable[str | None], known: Collection[str], where: str) -> None:
    for name in names:
        if name is not None and name not in known:
            raise unknown(kind, name, known, where)


def _check_references(model: Model) -> None:
    compartments = model.compartments
    for key in ("infected", "prevalence", "hospital"):
        names = getattr(model, key)
        _require("compartment", names, compartments, key)
        if len(set(names)) < len(names):
            raise InputError(f"{key} lists a compartment twice.")
    if model.remainder in model.infected:
        raise InputError(f"infected cannot list {model.remainder}, which holds everyone else.")
    _require("compartment", model.defaults.initial or (), compartments, "defaults.initial")
    for name, parameter in model.parameters.items():
        _require("parameter", [parameter.lag], model.parameters, f"parameters.{name}.lag")
    for index, flow in enumerate(model.flows):
        _require("compartment", (flow.source, flow.target), compartments, f"flows[{index}]")
        if flow.kind == "infection" and flow.target not in model.infected:
            raise InputError(
                f"flows[{index}] is an infection, so its 'to' must be one of the infected "
                f"compartments: {', '.join(model.infected)}."
            )
    for index, measure in enumerate(model.measures):
        where = f"measures[{index}]"
        _require("compartment", (measure.source, measure.target), compartments, where)
        _require("parameter", measure.parameter or (), model.parameters, where)


def _check_formulas(model: Model) -> None:
    constants = [*model.parameters, "N", *CONSTANTS]
    for name, compartment in model.compartments.items():
        if compartment.start:
            where = f"compartments.{name}.start"
            _require("name", sorted(compartment.start.names), constants, where)
    known = [*model.compartments, *constants, "t"]
    # A derived quantity sees only those above it, which rules out cycles.
    for name, derived in model.derived.items():
        _require("name", sorted(derived.formula.names), known, f"derived.{name}.formula")
        known.append(name)
    for index, flow in enumerate(model.flows):
        _require("name", sorted(flow.rate.names), known, f"flows[{index}].rate")
