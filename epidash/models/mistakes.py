"""The checks that span the parts of a model file."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from typing import TYPE_CHECKING

from epidash.errors import InputError, dotted, quote, unknown
from epidash.models.expression import CONSTANTS, NAME
from epidash.models.parts import COMPARTMENT_LISTS, FREE_BEDS, NAMED_SECTIONS

if TYPE_CHECKING:
    from epidash.models.definition import Model

_BUILT_IN_NAMES = {"N": "the starting population", "t": "the day"}
_TABLE_COLUMNS = ("day", "date", "new_infections", "new_deaths", "Rt")
LONGEST_NAME = 40


def mistakes(model: Model) -> Iterator[InputError]:
    """What is wrong with a model whose parts are each well formed, with the path of each value."""
    for check in (_bad_names, _missing_equations, _bad_references, _bad_units, _bad_formulas):
        yield from check(model)


def _bad_names(model: Model) -> Iterator[InputError]:
    taken = dict.fromkeys(_TABLE_COLUMNS, "a column of the daily table") | _BUILT_IN_NAMES
    for section in NAMED_SECTIONS:
        for name in getattr(model, section):
            is_equation = section == "compartments" and name in model.typed_equations
            place = "equations" if is_equation else section
            if not NAME.fullmatch(name) or len(name) > LONGEST_NAME:
                yield InputError(
                    f"{place}: {quote(name)} is not a name. Use up to {LONGEST_NAME} letters, "
                    "digits and underscores, starting with a letter."
                ).at(place, name)
            elif name in taken:
                message = f"{place}: {quote(name)} is already {taken[name]}."
                yield InputError(message).at(place, name)
            taken[name] = f"in {place}"


def _missing_equations(model: Model) -> Iterator[InputError]:
    for name in model.compartments:
        if model.written_as_equations and name not in model.typed_equations:
            message = f'equations: {quote(name)} has no equation. If it never changes, write "0".'
            yield InputError(message).at("equations", name)


def _missing(
    kind: str, names: Iterable[str | None], known: Collection[str], *path: str | int
) -> Iterator[InputError]:
    for name in names:
        if name is not None and name not in known:
            yield unknown(kind, name, known, dotted(path)).at(*path)


def _bad_references(model: Model) -> Iterator[InputError]:
    compartments, parameters = model.compartments, model.parameters
    for key in COMPARTMENT_LISTS:
        names = getattr(model, key)
        yield from _missing("compartment", names, compartments, key)
        if len(set(names)) < len(names):
            yield InputError(f"{key} lists a compartment twice.").at(key)
    if model.remainder in model.infected:
        message = f"infected cannot list {model.remainder}, which holds everyone else."
        yield InputError(message).at("infected")
    initial = model.defaults.initial or ()
    yield from _missing("compartment", initial, compartments, "defaults", "initial")
    for name, parameter in parameters.items():
        yield from _missing("parameter", [parameter.lag], parameters, "parameters", name, "lag")
    for section in ("flows", "measures"):
        for index, move in enumerate(getattr(model, section)):
            yield from _missing("compartment", [move.source], compartments, section, index, "from")
            yield from _missing("compartment", [move.target], compartments, section, index, "to")
    for index, flow in enumerate(model.flows):
        if flow.kind == "infection" and flow.target not in model.infected:
            fault = f", and {flow.target[:40]} is not marked as infected" if flow.target else ""
            yield InputError(
                f"flows[{index}] is an infection, so it must lead to an infected compartment"
                f"{fault}."
            ).at("flows", index, "to")
    for index, measure in enumerate(model.measures):
        names = measure.parameter or ()
        yield from _missing("parameter", names, parameters, "measures", index, "parameter")


def _bad_units(model: Model) -> Iterator[InputError]:
    if not model.people:
        yield InputError(
            "Every compartment has a unit, so there is no population. Leave the unit off those "
            "that make it up: the hosts, or the cells that a virus infects."
        ).at("compartments")
    for name in model.hospital:
        if name in model.compartments and model.unit(name):
            message = f"hospital lists {name}, which counts {quote(model.unit(name))}, not people."
            yield InputError(message).at("hospital")
    if model.uses_free_beds and model.defaults.beds_per_1000 is None:
        message = f"The rates use {FREE_BEDS}, so defaults needs beds_per_1000."
        yield InputError(message).at("defaults")
    units = {model.unit(name) for name in model.prevalence if name in model.compartments}
    if len(units) > 1:
        listed = " and ".join(quote(unit or "people") for unit in sorted(units))
        message = f"prevalence adds up {listed}. List compartments of one unit."
        yield InputError(message).at("prevalence")


def _bad_formulas(model: Model) -> Iterator[InputError]:
    # A model that defines its own π means that one everywhere.
    numbers = [n for n in CONSTANTS if n not in model.derived and n not in model.compartments]
    constants = [*model.parameters, "N", *numbers]
    for name, compartment in model.compartments.items():
        used = sorted(compartment.start.names) if compartment.start else []
        yield from _missing("name", used, constants, "compartments", name, "start")
    known = [*model.compartments, *constants, "t", *[FREE_BEDS] * model.uses_free_beds]
    # A derived quantity sees only those above it, which rules out cycles.
    for name, derived in model.derived.items():
        path = ("derived", name, "formula")
        for later in sorted((derived.formula.names & model.derived.keys()) - set(known)):
            yield InputError(
                f"{dotted(path)} may use only the derived quantities above it, not {quote(later)}."
            ).at(*path)
        yield from _missing(
            "name", sorted(derived.formula.names - model.derived.keys()), known, *path
        )
        known.append(name)
    for name, equation in model.typed_equations.items():
        yield from _missing("name", sorted(equation.names), known, "equations", name)
    for index, flow in enumerate(model.flows):
        yield from _missing("name", sorted(flow.rate.names), known, "flows", index, "rate")
