"""A model file as a whole: its keys, what follows from them, and how it is read."""

import itertools
import re
import tomllib
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Annotated, Any

import numpy as np
from pydantic import Field, ValidationError

from epidash.content import TomlData
from epidash.errors import InputError
from epidash.models.amounts import Amount
from epidash.models.eliminated import Completion, eliminated_groups
from epidash.models.equations import Array, Equations
from epidash.models.mistakes import LONGEST_NAME, mistakes
from epidash.models.parts import (
    DAYS_PER_UNIT,
    DAYS_PER_YEAR,
    FREE_BEDS,
    MAX_FLOWS,
    NAMED_SECTIONS,
    Compartment,
    Derived,
    Flow,
    Formula,
    Measure,
    Parameter,
    Share,
    TimeUnit,
)
from epidash.models.reach import reached_from, separate_groups
from epidash.models.reading import Reading, probe_of, read_equations
from epidash.models.scaling import are_proportional, proportional_factors
from epidash.schema import Label, Number, Prose, Schema, WholeNumber, explained

MAX_SOURCE_BYTES = 64_000
MAX_DAYS = 100 * DAYS_PER_YEAR
MAX_POPULATION = 1e12

Population = Annotated[Number, Field(ge=1, le=MAX_POPULATION)]
Days = Annotated[WholeNumber, Field(ge=1, le=MAX_DAYS)]
BedsPer1000 = Annotated[Number, Field(ge=0, le=1000)]

_MOST_MISTAKES = 12


class Defaults(Schema):
    population: Population = 1_000_000
    days: Days = DAYS_PER_YEAR
    # Left out, one person starts in the first prevalence compartment.
    initial: dict[str, Amount] | None = None
    beds_per_1000: BedsPer1000 | None = None
    beds_free: Share | None = None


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
    # The unit of the rates and of `t`. Everything outside the formulas is in days.
    time_unit: TimeUnit = "day"
    defaults: Defaults = Defaults()
    compartments: Annotated[dict[str, Compartment], Field(min_length=2, max_length=50)]
    parameters: Annotated[dict[str, Parameter], Field(max_length=100)] = {}
    derived: Annotated[dict[str, Derived], Field(max_length=100)] = {}
    flows: Annotated[tuple[Flow, ...], Field(min_length=1, max_length=MAX_FLOWS)]
    # A file gives these or the flows. `check_model` works the flows out from them.
    typed_equations: dict[str, Formula] = Field({}, alias="equations")
    measures: Annotated[tuple[Measure, ...], Field(max_length=20)] = ()

    def model_post_init(self, _: Any, /) -> None:
        for quantity in (*self.parameters.values(), *self.derived.values()):
            quantity.set_time_unit(self.time_unit)

    @property
    def unit_days(self) -> float:
        return DAYS_PER_UNIT[self.time_unit]

    @cached_property
    def equations(self) -> Equations:
        inputs = [*self.parameters, *[FREE_BEDS] * self.uses_free_beds]
        parts = (self.compartments, inputs, self.derived, self.flows)
        not_people = self.compartments.keys() - self.people
        return Equations(*parts, self.infected, self.unit_days, not_people)

    @property
    def written_as_equations(self) -> bool:
        return bool(self.typed_equations)

    @cached_property
    def unplaced_terms(self) -> tuple[tuple[str, str], ...]:
        """Each doubtful term's compartment, and a sentence on what was done with the term."""
        return _reading(self).unplaced if self.written_as_equations else ()

    @cached_property
    def uses_free_beds(self) -> bool:
        formulas = [*(f.rate for f in self.flows), *(d.formula for d in self.derived.values())]
        formulas += self.typed_equations.values()
        is_own = any(FREE_BEDS in getattr(self, section) for section in NAMED_SECTIONS)
        return bool(self.hospital) and not is_own and any(FREE_BEDS in f.names for f in formulas)

    def default_values(self) -> dict[str, float]:
        """What the equations take, without a scenario."""
        defaults = self.defaults
        values = {name: parameter.default for name, parameter in self.parameters.items()}
        values["N"] = float(defaults.population)
        if self.uses_free_beds:
            share = 1 if defaults.beds_free is None else defaults.beds_free
            values[FREE_BEDS] = values["N"] * (defaults.beds_per_1000 or 0) / 1000 * share
        return values

    @cached_property
    def people(self) -> tuple[str, ...]:
        """The compartments that count people, and so make up the population."""
        return tuple(name for name, each in self.compartments.items() if each.counts_people)

    @cached_property
    def is_person(self) -> Array:
        """For each compartment, 1 if it counts people and 0 if not."""
        return np.array([name in self.people for name in self.compartments], dtype=float)

    def unit(self, name: str) -> str:
        """What a compartment counts, or "" for people."""
        return "" if name in self.people else self.compartments[name].unit.strip()

    @property
    def takes_bed_share(self) -> bool:
        """Whether a share of its cases stands in for a hospital. The cases must be people."""
        return not self.hospital and self.prevalence[0] in self.people

    @cached_property
    def has_vectors(self) -> bool:
        """Whether something besides people is infected, as mosquitoes are."""
        return any(f.kind == "infection" and f.target not in self.people for f in self.flows)

    @cached_property
    def is_linear_in_cases(self) -> bool:
        """Whether every flow into or out of the infected is proportional to their numbers."""
        rates = [f.rate for f in self.flows if not {f.source, f.target}.isdisjoint(self.infected)]
        formulas = {name: derived.formula for name, derived in self.derived.items()}
        return are_proportional(rates, self.infected, formulas)

    @cached_property
    def generation_weights(self) -> Array:
        """Turns the flows' slopes into the rows of the next-generation matrices F and then V."""
        signs = self.equations.stoichiometry[self.indexes(self.infected)]
        infects = [flow.kind == "infection" for flow in self.flows]
        arrivals = np.where(infects & (signs > 0), 1.0, 0.0)
        return np.vstack([arrivals, arrivals - signs])

    @cached_property
    def remainder(self) -> str:
        """The compartment that holds everyone whom the start does not place."""
        return "S" if "S" in self.people else (self.people or tuple(self.compartments))[0]

    @cached_property
    def susceptible(self) -> tuple[str, ...]:
        """The compartments that infections come from."""
        sources = (flow.source for flow in self.flows if flow.kind == "infection")
        return tuple(dict.fromkeys(name for name in sources if name and name not in self.infected))

    @cached_property
    def other_groups(self) -> dict[str, frozenset[str]]:
        """Susceptible compartments that the remainder never feeds, as with mosquitoes or a second
        age group, each with the compartments that its people move on to."""
        return separate_groups(self.remainder, self.susceptible, self.flows)

    @cached_property
    def populations(self) -> tuple[list[int], ...]:
        """For each set that flows or births join, as hosts or mosquitoes, the indexes in it."""
        links = [(flow.source, flow.target) for flow in self.flows]
        for born, rate in ((f.target, f.rate) for f in self.flows if f.target and not f.source):
            parents = self.equations.depends_on(rate) & self.compartments.keys()
            links += [(name, born) for name in parents if self.unit(name) == self.unit(born)]
        links += [(target, source) for source, target in links]
        joined = (frozenset(reached_from([name], links)) for name in self.compartments)
        return tuple(sorted(self.indexes(names)) for names in dict.fromkeys(joined))

    @cached_property
    def stages(self) -> tuple[str, ...]:
        """The infected, and the stages after them that still lead to illness or death."""
        moves = [(f.source, f.target) for f in self.flows if f.kind != "infection"]
        ill = {*self.infected, *self.prevalence, *self.hospital}
        dying = {flow.source for flow in self.flows if flow.source and flow.kind == "death"}
        before = reached_from(ill | dying, [(target, source) for source, target in moves])
        after = reached_from(self.infected, moves) - set(self.susceptible)
        return tuple(name for name in self.compartments if name in ill | (before & after))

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
        return list(map(self._positions.__getitem__, names))

    def places(self, name: str, bands: Sequence[str] | None = None) -> list[int]:
        """The indexes of a compartment. A model that is split into bands has one for each."""
        return [self._positions[name]]

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.compartments)}

    def label(self, name: str) -> str:
        """The plain-language name of a compartment, parameter or derived quantity."""
        part = self.compartments.get(name) or self.parameters.get(name) or self.derived[name]
        return part.label or name


class _Draft(Model):
    """A file of equations, before they have been read."""

    infected: Annotated[tuple[str, ...], Field(min_length=1)] = ()
    prevalence: Annotated[tuple[str, ...], Field(min_length=1)] = ()
    compartments: dict[str, Compartment] = {}
    flows: tuple[Flow, ...] = ()
    typed_equations: dict[str, Formula] = Field(alias="equations", min_length=1, max_length=50)


def parse_model(source: str) -> Model:
    checked = check_model(read_toml(source))
    if isinstance(checked, Model):
        return checked
    raise checked[0]


def read_toml(source: str) -> dict[str, Any]:
    if len(source.encode(errors="replace")) > MAX_SOURCE_BYTES:
        raise InputError(
            "A model file may be at most {limit} kB.",
            code="model_too_large",
            limit=MAX_SOURCE_BYTES // 1000,
        )
    try:
        return tomllib.loads(source.removeprefix("\ufeff"))
    except (ValueError, RecursionError) as error:
        # Before Python 3.14, tomllib gives the line nowhere but in its message.
        line = re.search(r"\(at line (\d+)", str(error))
        raise InputError(
            "The model file is not valid TOML: {reason}.",
            code="model_not_toml",
            reason=str(error),
            line=int(line[1]) if line else None,
        ) from None


def check_model(data: dict[str, Any]) -> Model | list[InputError]:
    """The model, or its first mistakes, each with the path of the value at fault."""
    return _checked_equations(data) if "equations" in data else _checked(Model, data)


def draft_of(data: TomlData) -> Model | None:
    """A file of equations without its flows and roles, or None if it has mistakes."""
    draft = _checked(_Draft, _with_all_compartments(data))
    return draft if isinstance(draft, Model) else None


def with_susceptible(data: TomlData) -> TomlData:
    """The data with an equation for the susceptible, where only a bracket stands for them."""
    if (draft := draft_of(data)) and (groups := eliminated_groups(draft)):
        return Completion(draft, groups).applied_to(data)
    return data


def _with_all_compartments(data: TomlData) -> TomlData:
    given, equations = data.get("compartments", {}), data["equations"]
    if isinstance(given, dict) and isinstance(equations, dict) and equations.keys() - given.keys():
        return data | {"compartments": {name: name[:LONGEST_NAME] for name in equations} | given}
    return data


def _checked_equations(data: dict[str, Any]) -> Model | list[InputError]:
    if "flows" in data:
        return [
            InputError(
                "A model has either [equations] or [[flows]], not both. Remove one of them.",
                code="equations_and_flows",
            ).at("equations")
        ]
    try:
        data = with_susceptible(data)
    except InputError as error:
        return [error if error.path else error.at("equations")]
    given = data.get("compartments", {})
    data = _with_all_compartments(data)
    draft = _checked(_Draft, data)
    if not isinstance(draft, Model):
        return draft
    try:
        reading = _reading(draft)
    except InputError as error:
        return [error if error.path else error.under("equations").at("equations")]
    implied = {"infected": reading.infected, "prevalence": reading.prevalence}
    data = implied | data | {"flows": reading.flows}
    if draft.remainder in reading.infected or draft.remainder not in given:
        # Without an S, the first compartment is the one that holds everyone else.
        first = [reading.remainder] * (draft.remainder not in ("S", reading.remainder))
        data["compartments"] = dict.fromkeys(first) | data["compartments"]
    model = _checked(Model, data)
    if isinstance(model, Model):
        return model
    return [error.at("equations") if error.path[:1] == ("flows",) else error for error in model]


def _reading(model: Model) -> Reading:
    probe = probe_of(model)
    return read_equations(
        model.typed_equations, model.compartments, probe, model.remainder, model.infected
    )


def _checked(schema: type[Model], data: dict[str, Any]) -> Model | list[InputError]:
    try:
        model = schema.model_validate(data)
    except ValidationError as error:
        # A list whose items were refused is then reported as too short as well.
        found = error.errors()
        parents = {details["loc"][:-depth] for details in found for depth in (1, 2)}
        found = [d for d in found if d["type"] != "too_short" or d["loc"] not in parents]
        return [explained(details, "The model file") for details in found[:_MOST_MISTAKES]]
    return list(itertools.islice(mistakes(model), _MOST_MISTAKES)) or model
