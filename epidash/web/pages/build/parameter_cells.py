"""A parameter's value and slider ends, which are typed in the unit that it is shown in."""

import contextlib
import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from epidash.errors import InputError
from epidash.web.pages.build.numbers import Scale, evaluated, number
from epidash.web.workspace.build_state import Row, Tables

NUMBER_COLUMNS = ("default", "low", "high")
_ONE_OVER = re.compile(r"1(\.0*)?\s*/.+")

#: A parameter's entry in a model file.
Entry = Mapping[str, Any]


class Doubt(NamedTuple):
    """A cell that was probably typed in another unit than its own."""

    row: int
    column: str
    is_error: bool
    message: str
    #: The labels of buttons, each with what it writes in the cell.
    choices: dict[str, str]


def shown_cells(entry: Entry, scale: Scale) -> dict[str, str]:
    """The cells for the value and the slider's ends."""
    return {column: scale.shown(value) for column, value in _by_column(entry, scale).items()}


def _by_column(entry: Entry, scale: Scale) -> dict[str, Any]:
    ends = zip(scale.ends, entry.get("range", (None, None)), strict=True)
    return {"default": entry.get("default"), **dict(ends)}


def _stored(cell: str, in_file: Any, scale: Scale) -> Any:
    """The file's own value while the cell still shows it, so that no digit is lost."""
    return in_file if cell == scale.shown(in_file) else scale.stored(cell) if cell else None


def write_numbers(entry: dict[str, Any], row: Row, scale: Scale) -> None:
    """Writes the cells that were edited into `entry`. An error's path is its column."""
    values = {}
    for column, in_file in _by_column(entry, scale).items():
        try:
            values[column] = _stored(row.text(column), in_file, scale)
        except InputError as error:
            raise error.at(column) from None
    ends = [values[column] for column in scale.ends]
    if values["default"] is None:
        entry.pop("default", None)
        if ends == [None, None]:
            entry.pop("range", None)
            return
    else:
        entry["default"] = values["default"]
    usual = scale.usual_range(values["default"])
    entry["range"] = [usual[index] if end is None else end for index, end in enumerate(ends)]


def shown_as(row: Row, show: str, entry: Entry, time_unit: str) -> Row:
    """The row after a change of "Shown as".

    Numbers keep their meaning. The exception is a plain number that was just typed with no unit
    beside it: the choice then names its unit. Each change starts from what was last entered, so
    passing through the other choices changes nothing.
    """
    entered = row.entered or {column: row.text(column) for column in (*NUMBER_COLUMNS, "show")}
    old, new = Scale(entered.get("show", ""), time_unit), Scale(show, time_unit)
    texts = {column: entered.get(column, "") for column in NUMBER_COLUMNS}
    typed = {column: text for column, text in texts.items() if column in row.typed and text}
    takes_new_unit = (
        old.is_plain
        and ("default" in typed or not texts["default"])
        and not any("/" in text for text in typed.values())
        and not (new.is_plain or texts["default"].endswith("%"))
    )
    kept = typed if takes_new_unit else {}
    cells = texts
    if old != new:
        others = {column: "" if column in kept else text for column, text in texts.items()}
        cells = _converted(others, entry, old, new) | kept
    return row.model_copy(update={"cells": row.cells | cells | {"show": show}, "entered": entered})


def _converted(cells: Mapping[str, str], entry: Entry, old: Scale, new: Scale) -> dict[str, str]:
    moved = {"default": "default", **dict(zip(old.ends, new.ends, strict=True))}
    converted = {}
    for column, in_file in _by_column(entry, old).items():
        converted[moved[column]] = cells[column]
        with contextlib.suppress(InputError):
            converted[moved[column]] = new.shown(_stored(cells[column], in_file, old))
    return converted


def from_stored_cells(row: Row, scale: Scale) -> Row:
    """A row whose cells hold a file's values, in the unit that it is shown in."""
    low, high = (number(row.text(end)) for end in ("low", "high"))
    cells = shown_cells({"default": row.text("default"), "range": (low, high)}, scale)
    return row.model_copy(update={"cells": row.cells | cells})


def doubts(tables: Tables, before: Tables) -> Iterator[Doubt]:
    """The edited cells that look like a rate where a duration is asked for, or like a share."""
    unedited = {row.origin: row for row in before.parameters}
    for index, row in enumerate(tables.parameters):
        scale, old = Scale(row.text("show"), tables.time_unit), unedited.get(row.origin, Row())
        for column in () if scale.is_plain else NUMBER_COLUMNS:
            text = row.text(column)
            value = None if text.endswith("%") else evaluated(text)
            is_edited = (text, scale.show) != (old.text(column), old.text("show"))
            if value is None or not 0 < value < 1 or not is_edited:
                continue
            is_rate = scale.is_duration and bool(_ONE_OVER.fullmatch(text))
            if is_rate or column == "default":
                yield Doubt(index, column, is_rate, *_question(text, value, scale))


def _question(text: str, value: float, scale: Scale) -> tuple[str, dict[str, str]]:
    if not scale.is_duration:
        typed, meant = f"{value:.6g}%", f"{100 * value:.12g}"
        message = f"This cell is in per cent, so {text} means {typed}. Did you mean {meant}%?"
        return message, {f"Change to {meant}%": meant, f"Keep {typed}": typed}
    typed, meant = f"{value:.3g} {scale.show}", Scale("days").shown(text)
    message = f"This cell takes a duration in {scale.show}, not a rate, so {text} means {typed}."
    choices = {f"Change to {meant} {scale.show}": meant}
    if (as_rate := scale.shown(text)) != meant:
        choices[f"Change to {as_rate} {scale.show} ({text} per {scale.time_unit})"] = as_rate
    return message, choices | {f"Keep {typed}": f"{value:.12g} {scale.show}"}
