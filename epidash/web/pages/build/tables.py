"""A model file's data as rows of cells. Cells are text, so a half-typed number is kept too."""

from collections.abc import Sequence
from typing import Any

from epidash.errors import InputError
from epidash.models.amounts import one_person
from epidash.models.definition import check_model
from epidash.web.pages.build.equation_files import with_roles
from epidash.web.pages.build.numbers import Scale, as_text
from epidash.web.pages.build.parameter_cells import from_stored_cells, shown_cells
from epidash.web.workspace.build_state import TABLES_VERSION, MeasureNeeds, Row, Tables


def read_tables(data: dict[str, Any]) -> Tables:
    """The tables, even for a model with mistakes, as long as its sections have their shape."""
    try:
        return _tables(with_roles(data))
    except (AttributeError, TypeError, ValueError):
        mistakes = check_model(data)
        if isinstance(mistakes, list):
            raise mistakes[0].within("The tables cannot show this text. {error}").at() from None
        raise InputError("The tables cannot show this text.", code="no_tables") from None


def up_to_date(tables: Tables, data: dict[str, Any]) -> Tables:
    """Tables that a browser kept from an earlier version, with the same meaning in this one."""
    if tables.version >= TABLES_VERSION:
        return tables
    fresh = read_tables(data)

    def completed(row: Row, rows: Sequence[Row], columns: Sequence[str]) -> Row:
        read = next((each.cells for each in rows if each.origin == row.origin), {})
        added = {column: read.get(column, "") for column in columns}
        return row.model_copy(update={"cells": added | row.cells})

    parameters = (
        from_stored_cells(row, Scale(row.text("show"), fresh.time_unit))
        for row in tables.parameters
    )
    changes = {
        "version": TABLES_VERSION,
        "has_equations": fresh.has_equations,
        "about": completed(tables.about, [fresh.about], ["time_unit"]),
        "compartments": tuple(
            completed(row, fresh.compartments, ["unit", "equation"]) for row in tables.compartments
        ),
        "parameters": tuple(completed(row, fresh.parameters, ["unit"]) for row in parameters),
    }
    return tables.model_copy(update=changes)


def _tables(data: dict[str, Any]) -> Tables:
    defaults = data.get("defaults", {})
    infected, prevalence = ([] + data.get(key, []) for key in ("infected", "prevalence"))  # noqa: RUF005
    initial = defaults.get("initial", usual_start(data))
    equations = {**data.get("equations", {})}
    time_unit = as_text(data.get("time_unit", "day"))
    compartments = [
        _row(
            name,
            name=name,
            label=entry if isinstance(entry, str) else entry.get("label"),
            unit=None if isinstance(entry, str) else entry.get("unit"),
            equation=equations.get(name),
            initial=initial.get(name),
            infected=name in infected,
            prevalence=name in prevalence,
        )
        for name, entry in data.get("compartments", {}).items()
    ]
    parameters = []
    for name, entry in data.get("parameters", {}).items():
        numbers = shown_cells(entry, Scale(as_text(entry.get("show")), time_unit))
        cells = _picked(entry, "label", "show", "unit")
        parameters.append(_row(name, name=name, **numbers, **cells))
    derived = [
        _row(name, name=name, **_picked(entry, "label", "formula"))
        for name, entry in data.get("derived", {}).items()
    ]
    flows = [
        _row(index, **_picked(entry, "from", "to", "rate", "kind", "label"))
        for index, entry in enumerate(data.get("flows", ()))
    ]
    about = _picked(defaults, "population", "days")
    return Tables(
        version=TABLES_VERSION,
        has_equations="equations" in data,
        about=_row("", name=data.get("name"), time_unit=time_unit, **about),
        compartments=tuple(compartments),
        parameters=tuple(parameters),
        derived=tuple(derived),
        flows=tuple(flows),
        measures=_measures(data.get("measures")),
    )


def usual_start(data: dict[str, Any]) -> dict[str, float]:
    """Who is ill on day 0 in a file that does not say."""
    amount = one_person(data.get("defaults", {}).get("population"))
    return {str(name): amount for name in data.get("prevalence", [])[:1]}


def _measures(listed: Any) -> tuple[MeasureNeeds, ...]:
    found = []
    for entry in listed if isinstance(listed, list) else ():
        if isinstance(entry, dict):
            named = (entry[key] for key in ("parameter", "from", "to") if key in entry)
            needs = (tuple(map(str, n if isinstance(n, list) else [n])) for n in named)
            found.append(MeasureNeeds(name=str(entry.get("name", "")), needs=tuple(needs)))
    return tuple(found)


def _picked(entry: dict[str, Any], *keys: str) -> dict[str, Any]:
    return {key: entry.get(key) for key in keys}


def _row(origin: str | int, /, **values: Any) -> Row:
    return Row(origin=origin, cells={column: _cell(value) for column, value in values.items()})


def _cell(value: Any) -> str | bool:
    return value if isinstance(value, bool) else as_text(value)
