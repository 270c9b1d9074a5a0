"""Finds the cell of the tables, or the line of the text, that a remark is about."""

import dataclasses
from collections.abc import Sequence

from epidash.errors import InputError, KeyPath
from epidash.models.positions import line_at, locate
from epidash.web.pages.build.numbers import Scale
from epidash.web.workspace.build_state import Row, Tables

_ROW_WORDS = {"compartments": "Compartment", "parameters": "Parameter", "derived": "Quantity"}
_COLUMN_WORDS = {
    "default": "value",
    "low": "slider",
    "high": "slider",
    "initial": "day 0",
    "prevalence": "ill",
}
_MAX_NAME_LENGTH = 40


@dataclasses.dataclass(frozen=True)
class Cell:
    """A cell of the tables. Without a row, it stands for the table as a whole."""

    table: str
    row: int | None = None
    column: str | None = None


def error_line(text: str, error: InputError, path: KeyPath) -> int | None:
    """The line of an error whose value is at `path` in the text."""
    if error.code == "model_not_toml":
        line = error.values["line"]
        return line if isinstance(line, int) else line_at(text, len(text.rstrip()))
    if _is_unknown_field(error):
        return line_of(text, (*path, str(error.values["name"])))
    return line_of(text, path)


def line_of(text: str, path: KeyPath) -> int | None:
    place = locate(text, path) if path else None
    return line_at(text, place.start) if place else None


def error_cell(tables: Tables, error: InputError, path: KeyPath) -> Cell | None:
    """The cell of an error whose value is at `path` in the text, if the tables show it."""
    if _is_unknown_field(error):
        return None
    match error.code, path:
        case "unknown_name", ("infected" | "prevalence", *_):
            return None
        case "remainder_infected", _:
            return _in_row(tables, "compartments", str(error.values["name"]), "infected")
        case "prevalence_mixes_units", _:
            return _in_row(tables, "compartments", error.names("strays")[0], "prevalence")
        case "default_out_of_bounds", ("parameters", name):
            return _in_row(tables, "parameters", name, "default")
        case "range_reversed" | "range_negative", ("parameters", name):
            return _in_row(tables, "parameters", name, "low")
    return cell_of(tables, path)


def cell_of(tables: Tables, path: KeyPath) -> Cell | None:
    """The cell that shows the value at `path` in the text, if there is one."""
    match path:
        case ("name" | "time_unit",) | ("defaults", "population" | "days"):
            return Cell("about", 0, str(path[-1]))
        case ("defaults", "initial", name):
            return _in_row(tables, "compartments", name, "initial")
        case ("infected" | "prevalence", *_):
            return Cell("compartments")
        case ("compartments" | "parameters" | "derived" | "flows" as table,):
            return Cell(table)
        case ("parameters", name, "range", *end):
            rows = (row for row in tables.parameters if row.text("name") == name)
            ends = Scale(next(rows, Row()).text("show")).ends
            return _in_row(tables, "parameters", name, ends[end == [1]])
        case ("parameters", name, "unit"):
            return _in_row(tables, "parameters", name, "default")
        case ("equations", name, *_):
            return _in_row(tables, "compartments", name, "equation")
        case ("compartments" | "parameters" | "derived" | "flows" as table, key, *rest):
            for_whole_row = "to" if table == "flows" else "name"
            return _in_row(tables, table, key, str(rest[0]) if rest else for_whole_row)
    return None


def cell_in_words(tables: Tables, cell: Cell) -> str:
    """A cell's name in the list of remarks, such as "Parameter beta, value"."""
    if cell.table == "about":
        return str(cell.column).replace("_", " ").capitalize()
    if cell.row is None:
        return cell.table.capitalize()
    name = getattr(tables, cell.table)[cell.row].text("name")[:_MAX_NAME_LENGTH]
    if cell.column == "equation":
        return f"Equation of {name}"
    row = f"{_ROW_WORDS[cell.table]} {name}" if name else f"Flow {cell.row + 1}"
    column = _COLUMN_WORDS.get(str(cell.column), cell.column)
    return row if column == "name" else f"{row}, {column}"


def _is_unknown_field(error: InputError) -> bool:
    return error.code == "unknown_name" and error.values["kind"] == "field"


def _in_row(tables: Tables, table: str, key: str | int, column: str) -> Cell | None:
    """`key` is a row's name, or its position in the text, which has no blank rows."""
    rows: Sequence[Row] = getattr(tables, table)
    filled = [index for index, row in enumerate(rows) if not row.is_blank]
    for position, index in enumerate(filled):
        if key in (position, rows[index].text("name")) and column in rows[index].cells:
            return Cell(table, index, column)
    return None
