"""A draft's errors and warnings, each placed in a cell or on a line, with repairs to click."""

import re
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from epidash.errors import InputError, KeyPath, dotted
from epidash.models.cautions import Caution
from epidash.models.positions import line_at, locate
from epidash.web.pages.build.advice import Adviser
from epidash.web.pages.build.numbers import Scale
from epidash.web.pages.build.parameter_cells import Doubt
from epidash.web.pages.build.repairs import Repair
from epidash.web.workspace.build_state import Row, Tables

_ROW_WORDS = {"compartments": "Compartment", "parameters": "Parameter", "derived": "Quantity"}
_COLUMN_WORDS = {"default": "value", "low": "slider", "high": "slider", "initial": "day 0"}
_COLUMN_WORDS |= {"prevalence": "ill"}
_PLAINER = {
    "flows is required.": "Add a flow, such as S → I at the rate beta * S * I / N.",
    "flows must hold at least 1.": "Add a flow, such as S → I at the rate beta * S * I / N.",
    "compartments is required.": "A model needs at least two compartments.",
    "compartments must hold at least 2.": "A model needs at least two compartments.",
    "infected must hold at least 1.": "Mark at least one compartment as infected.",
    "prevalence must hold at least 1.": "Mark at least one compartment as ill (prevalence).",
}
# What a message about a cell calls things, where a file has other words for them.
_IN_TABLES = {
    r"^It needs a 'from' or a 'to', and": "A flow needs a From or a To, and",
    r"^It needs a range whose first number": "It needs a slider whose first end",
    r"^It needs a default and a range that are between 0 and 1\.": (
        "Its value and its slider's ends must be between 0% and 100%."
    ),
    r"^It needs a default and a range that are between": (
        "Its value and its slider's ends, as the text writes them, must be between"
    ),
    r"^It needs a default and a range that are": "Its value and its slider's ends must be",
    r"a negative range": "a slider below 0",
    r"^infected cannot list (\w+), which": r"\1 cannot be infected, as it",
    r" \(prevalence\)": "",
    r"is already in (compartment|parameter)s": r"is already a \1",
    r"^'.*': unknown": "Unknown",
}


class Cell(NamedTuple):
    table: str
    row: int | None = None
    column: str | None = None


class Remarks:
    """Words the remarks on one text, for the tables if there are any, or else for its lines."""

    def __init__(self, text: str, tables: Tables | None) -> None:
        self._text, self._tables = text, tables
        self._adviser = Adviser(text)

    def error(self, error: InputError) -> dict[str, Any]:
        path, message = error.path, _PLAINER.get(str(error), str(error))
        cell = self._cell(self._adviser.path_in_text(path), message)
        if cell and cell.row is not None:
            message = _without_path(message, path)
        message, repairs = self._adviser.on_error(error, message)
        remark = self._remark("error", path, message, repairs)
        if cell and cell.column == "default" and remark["message"] == "It is required.":
            remark["message"] = "It needs a value."
        for pattern, words in _IN_TABLES.items() if cell else ():
            remark["message"] = re.sub(pattern, words, remark["message"])
        return remark

    def warning(self, caution: Caution) -> dict[str, Any]:
        repairs = self._adviser.on_caution(caution)
        remark = self._remark("warning", caution.path, caution.message, repairs)
        if caution.kind == "transmits" and remark["cell"]:
            remark["cell"]["column"] = "infected"
        return remark

    def unwritten(self, error: InputError) -> dict[str, Any]:
        """For tables that make no text, where the path is already that of a cell."""
        cell = dict(zip(Cell._fields, error.path, strict=False)) or None
        remark: dict[str, Any] = {
            "level": "error",
            "message": str(error),
            "cell": cell,
            "repairs": [],
        }
        match error.path:
            case (str(table), int(row), str(column)) if column != "name":
                return remark | {"place": self._words(Cell(table, row, column))}
        return remark

    def doubt(self, doubt: Doubt) -> dict[str, Any]:
        """Its buttons write in the cell, which the browser does alone."""
        cell = Cell("parameters", doubt.row, doubt.column)
        return {
            "level": "error" if doubt.is_error else "warning",
            "place": self._words(cell),
            "message": doubt.message,
            "cell": cell._asdict(),
            "repairs": [{"label": label, "writes": text} for label, text in doubt.choices.items()],
        }

    def _remark(
        self,
        level: Literal["error", "warning"],
        path: KeyPath,
        message: str,
        repairs: Sequence[Repair] = (),
    ) -> dict[str, Any]:
        path = self._adviser.path_in_text(path)
        cell, line = self._cell(path, message), self._line(path, message)
        return {
            "level": level,
            "place": self._words(cell) if cell else line and f"Line {line}",
            "message": message,
            "cell": cell and cell._asdict(),
            "line": None if cell else line,
            "repairs": [repair.to_dict() for repair in repairs],
        }

    def _line(self, path: KeyPath, message: str) -> int | None:
        if "not valid TOML" in message and not path:
            stated = re.search(r"\(at line (\d+)", message)
            return int(stated[1]) if stated else line_at(self._text, len(self._text.rstrip()))
        if field := re.search(r"Unknown field '(\w+)'", message):
            path = (*path, field[1])
        place = locate(self._text, path) if path else None
        return line_at(self._text, place.start) if place else None

    def _cell(self, path: KeyPath, message: str) -> Cell | None:
        if self._tables is None or "Unknown field" in message:
            return None
        match path:
            case ("name" | "time_unit",) | ("defaults", "population" | "days"):
                return Cell("about", 0, str(path[-1]))
            case ("defaults", "initial", name):
                return self._in_row("compartments", name, "initial")
            case ("infected",) if remainder := re.search(r"cannot list (\w+)", message):
                return self._in_row("compartments", remainder[1], "infected")
            case ("infected" | "prevalence", *_) if "unknown" not in message:
                return Cell("compartments")
            case ("compartments" | "parameters" | "derived" | "flows" as table,):
                return Cell(table)
            case ("parameters", key, "range", *end):
                rows = (row for row in self._tables.parameters if row.text("name") == key)
                ends = Scale(next(rows, Row()).text("show")).ends
                return self._in_row("parameters", key, ends[end == [1]])
            case ("parameters", key, "unit"):
                return self._in_row("parameters", key, "default")
            case ("equations", name, *_):
                return self._in_row("compartments", name, "equation")
            case ("compartments" | "parameters" | "derived" | "flows" as table, key, *rest):
                return self._in_row(table, key, str(rest[0]) if rest else _at_fault(table, message))
        return None

    def _in_row(self, table: str, key: str | int, column: str) -> Cell | None:
        rows: Sequence[Row] = getattr(self._tables, table)
        filled = [index for index, row in enumerate(rows) if not row.is_blank]
        for position, index in enumerate(filled):
            if key in (position, rows[index].text("name")) and column in rows[index].cells:
                return Cell(table, index, column)
        return None

    def _words(self, cell: Cell) -> str:
        if cell.table == "about":
            return str(cell.column).replace("_", " ").capitalize()
        if cell.row is None:
            return cell.table.capitalize()
        name = getattr(self._tables, cell.table)[cell.row].text("name")[:40]
        if cell.column == "equation":
            return f"Equation of {name}"
        row = f"{_ROW_WORDS[cell.table]} {name}" if name else f"Flow {cell.row + 1}"
        column = _COLUMN_WORDS.get(str(cell.column), cell.column)
        return row if column == "name" else f"{row}, {column}"


def _at_fault(table: str, message: str) -> str:
    """The cell to show for a mistake in a row as a whole."""
    if table == "flows":
        return "to"
    return "default" if "a default" in message else "low" if " range" in message else "name"


def _without_path(message: str, path: KeyPath) -> str:
    for length in range(len(path), 0, -1):
        if message.startswith(prefix := dotted(path[:length])):
            rest = message.removeprefix(prefix)
            rest = rest[2:] if rest.startswith(": ") else f"It{rest}"
            return rest[:1].upper() + rest[1:]
    return message
