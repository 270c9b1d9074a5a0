"""A draft's errors and warnings, each placed in a cell or on a line, with repairs to click."""

import dataclasses
from collections.abc import Sequence
from typing import Literal

from epidash.errors import InputError
from epidash.models.cautions import Caution
from epidash.web.pages.build.advice import Adviser
from epidash.web.pages.build.parameter_cells import Doubt
from epidash.web.pages.build.places import (
    Cell,
    cell_in_words,
    cell_of,
    error_cell,
    error_line,
    line_of,
)
from epidash.web.pages.build.repairs import Repair
from epidash.web.pages.build.wording import without_hints, worded
from epidash.web.workspace.build_state import Tables

Level = Literal["error", "warning"]


@dataclasses.dataclass(frozen=True)
class CellRepair:
    """A button that writes in the remark's cell, which the browser does without the server."""

    label: str
    writes: str


@dataclasses.dataclass(frozen=True)
class Remark:
    level: Level
    message: str
    #: The cell or the line in words, such as "Flow 2, rate" or "Line 14".
    place: str | None = None
    cell: Cell | None = None
    #: Counted from 1. A remark with a cell has none.
    line: int | None = None
    repairs: Sequence[Repair | CellRepair] = ()


class Remarks:
    """Words the remarks on one text, for the tables if there are any, or else for its lines."""

    def __init__(self, text: str, tables: Tables | None) -> None:
        self._text, self._tables = text, tables
        self._adviser = Adviser(text, has_tables=tables is not None)

    def error(self, error: InputError) -> Remark:
        path = self._adviser.path_in_text(error.path)
        cell = error_cell(self._tables, error, path) if self._tables else None
        advice = self._adviser.on_error(error)
        message = worded(without_hints(error) if advice.replaces_hints else error, cell)
        if advice.sentence:
            message = f"{message} {advice.sentence}"
        line = error_line(self._text, error, path)
        return self._remark("error", message, cell, line, advice.repairs)

    def warning(self, caution: Caution) -> Remark:
        path = self._adviser.path_in_text(caution.path)
        cell = cell_of(self._tables, path) if self._tables else None
        repairs = self._adviser.on_caution(caution)
        remark = self._remark("warning", caution.message, cell, line_of(self._text, path), repairs)
        if caution.kind == "transmits" and cell:
            # The remark is about the compartment, and its tick is what must change.
            return dataclasses.replace(remark, cell=Cell(cell.table, cell.row, "infected"))
        return remark

    def unwritten(self, error: InputError) -> Remark:
        """The remark for tables that make no text. The error's path is already that of a cell."""
        match error.path:
            case (str(table), int(row), "name"):
                # The row has no name of its own to be called by.
                return Remark("error", str(error), cell=Cell(table, row, "name"))
            case (str(table), int(row), str(column)):
                return self._remark("error", str(error), Cell(table, row, column))
        return Remark("error", str(error))

    def doubt(self, doubt: Doubt) -> Remark:
        level: Level = "error" if doubt.is_error else "warning"
        cell = Cell("parameters", doubt.row, doubt.column)
        repairs = [CellRepair(label, text) for label, text in doubt.choices.items()]
        return self._remark(level, doubt.message, cell, repairs=repairs)

    def _remark(
        self,
        level: Level,
        message: str,
        cell: Cell | None,
        line: int | None = None,
        repairs: Sequence[Repair | CellRepair] = (),
    ) -> Remark:
        """A remark in its cell, or else on its line."""
        if cell and self._tables:
            place = cell_in_words(self._tables, cell)
            return Remark(level, message, place, cell=cell, repairs=repairs)
        return Remark(level, message, f"Line {line}" if line else None, line=line, repairs=repairs)
