"""A model file's data as rows of cells. Cells are text, so a half-typed number is kept too."""

from typing import Any

from epidash.errors import InputError
from epidash.models.definition import check_model
from epidash.web.editor.state import MeasureNeeds, Row, Tables


def read_tables(data: dict[str, Any]) -> Tables:
    """The tables, even for a model with mistakes, as long as its sections have their shape."""
    try:
        return _tables(data)
    except (AttributeError, TypeError, ValueError):
        mistakes = check_model(data)
        reason = f" {mistakes[0]}" if isinstance(mistakes, list) else ""
        raise InputError(f"The tables cannot show this text.{reason}") from None


def _tables(data: dict[str, Any]) -> Tables:
    defaults = data.get("defaults", {})
    infected, prevalence = ([] + data.get(key, []) for key in ("infected", "prevalence"))  # noqa: RUF005
    initial = defaults.get("initial", dict.fromkeys(prevalence[:1], 1))
    compartments = [
        _row(
            name,
            name=name,
            label=entry if isinstance(entry, str) else entry.get("label"),
            initial=initial.get(name),
            infected=name in infected,
            prevalence=name in prevalence,
        )
        for name, entry in data.get("compartments", {}).items()
    ]
    parameters = []
    for name, entry in data.get("parameters", {}).items():
        low, high = entry.get("range", (None, None))
        cells = _picked(entry, "label", "default", "show")
        parameters.append(_row(name, name=name, low=low, high=high, **cells))
    derived = [
        _row(name, name=name, **_picked(entry, "label", "formula"))
        for name, entry in data.get("derived", {}).items()
    ]
    flows = [
        _row(index, **_picked(entry, "from", "to", "rate", "kind", "label"))
        for index, entry in enumerate(data.get("flows", ()))
    ]
    return Tables(
        about=_row("", name=data.get("name"), **_picked(defaults, "population", "days")),
        compartments=tuple(compartments),
        parameters=tuple(parameters),
        derived=tuple(derived),
        flows=tuple(flows),
        measures=_measures(data.get("measures")),
    )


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
    if isinstance(value, bool):
        return value
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else str(value)
