"""The checks that span the parts of a model file."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from typing import TYPE_CHECKING

from epidash.errors import InputError, Place, quote, unknown
from epidash.models.expression import CONSTANTS, NAME
from epidash.models.parts import COMPARTMENT_LISTS, FREE_BEDS, NAMED_SECTIONS

if TYPE_CHECKING:
    from epidash.models.definition import Model

_TABLE_COLUMNS = ("day", "date", "new_infections", "new_deaths", "Rt")
_RESERVED_NAMES = {
    "N": "{name!r} is already the starting population.",
    "t": "{name!r} is already the day.",
    **dict.fromkeys(_TABLE_COLUMNS, "{name!r} is already a column of the daily table."),
}
LONGEST_NAME = 40


def mistakes(model: Model) -> Iterator[InputError]:
    """What is wrong with a model whose parts are each well formed, with the path of each value."""
    for check in (_bad_names, _missing_equations, _bad_references, _bad_units, _bad_formulas):
        yield from check(model)


def _bad_names(model: Model) -> Iterator[InputError]:
    sections: dict[str, str] = {}
    for section in NAMED_SECTIONS:
        for name in getattr(model, section):
            is_equation = section == "compartments" and name in model.typed_equations
            place = "equations" if is_equation else section
            if error := _bad_name(name, sections.get(name)):
                yield error.under(place).at(place, name)
            sections[name] = place


def _bad_name(name: str, used_in: str | None) -> InputError | None:
    if not NAME.fullmatch(name) or len(name) > LONGEST_NAME:
        return InputError(
            "{name!r} is not a name. Use up to {limit} letters, digits and underscores, starting "
            "with a letter.",
            code="not_a_name",
            name=name,
            limit=LONGEST_NAME,
        )
    if used_in:
        return InputError(
            "{name!r} is already in {section}.", code="name_taken", name=name, section=used_in
        )
    if name in _RESERVED_NAMES:
        return InputError(_RESERVED_NAMES[name], code="name_reserved", name=name)
    return None


def _missing_equations(model: Model) -> Iterator[InputError]:
    for name in model.compartments:
        if model.written_as_equations and name not in model.typed_equations:
            error = InputError(
                '{name!r} has no equation. If it never changes, write "0".',
                code="no_equation",
                name=name,
            )
            yield error.under("equations").at("equations", name)


def _missing(
    kind: str, names: Iterable[str | None], known: Collection[str], *path: str | int
) -> Iterator[InputError]:
    for name in names:
        if name is not None and name not in known:
            yield unknown(kind, name, known, Place(path)).at(*path)


def _bad_references(model: Model) -> Iterator[InputError]:
    compartments, parameters = model.compartments, model.parameters
    for key in COMPARTMENT_LISTS:
        names = getattr(model, key)
        yield from _missing("compartment", names, compartments, key)
        if len(set(names)) < len(names):
            yield InputError(
                "{key} lists a compartment twice.", code="compartment_listed_twice", key=key
            ).at(key)
    if model.remainder in model.infected:
        yield InputError(
            "{field} cannot list {name}, which holds everyone else.",
            code="remainder_infected",
            field=Place(("infected",)),
            name=model.remainder,
        ).at("infected")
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
            yield _misled_infection(index, flow.target).at("flows", index, "to")
    for index, measure in enumerate(model.measures):
        names = measure.parameter or ()
        yield from _missing("parameter", names, parameters, "measures", index, "parameter")


def _misled_infection(index: int, target: str | None) -> InputError:
    return InputError(
        "{field} is an infection, so it must lead to an infected compartment, and {target} is "
        "not marked as infected."
        if target
        else "{field} is an infection, so it must lead to an infected compartment.",
        code="infection_target_not_infected",
        field=Place(("flows", index)),
        target=target and target[:40],
    )


def _bad_units(model: Model) -> Iterator[InputError]:
    if not model.people:
        yield InputError(
            "Every compartment has a unit, so there is no population. Leave the unit off those "
            "that make it up: the hosts, or the cells that a virus infects.",
            code="no_population",
        ).at("compartments")
    for name in model.hospital:
        if name in model.compartments and model.unit(name):
            yield InputError(
                "hospital lists {name}, which counts {unit!r}, not people.",
                code="hospital_not_people",
                name=name,
                unit=model.unit(name),
            ).at("hospital")
    if model.uses_free_beds and model.defaults.beds_per_1000 is None:
        yield InputError(
            "The rates use {free_beds}, so defaults needs beds_per_1000.",
            code="beds_missing",
            free_beds=FREE_BEDS,
        ).at("defaults")
    yield from _mixed_prevalence(model)


def _mixed_prevalence(model: Model) -> Iterator[InputError]:
    """Its value `strays` lists the compartments to take out: all but people, or the first unit."""
    units = {name: model.unit(name) for name in model.prevalence if name in model.compartments}
    if len(set(units.values())) > 1:
        kept = "" if "" in units.values() else next(iter(units.values()))
        error = InputError(
            "prevalence adds up {units}. List compartments of one unit.",
            code="prevalence_mixes_units",
            units=" and ".join(quote(unit or "people") for unit in sorted(set(units.values()))),
            strays=tuple(name for name, unit in units.items() if unit != kept),
        )
        yield error.at("prevalence")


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
                "{field} may use only the derived quantities above it, not {name!r}.",
                code="derived_order",
                field=Place(path),
                name=later,
            ).at(*path)
        yield from _missing(
            "name", sorted(derived.formula.names - model.derived.keys()), known, *path
        )
        known.append(name)
    for name, equation in model.typed_equations.items():
        yield from _missing("name", sorted(equation.names), known, "equations", name)
    for index, flow in enumerate(model.flows):
        yield from _missing("name", sorted(flow.rate.names), known, "flows", index, "rate")
