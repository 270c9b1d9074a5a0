"""The filled cells of one sheet. Empty space is never stored, so a far cell costs nothing."""

import array
import collections
import datetime as dt
from typing import NamedTuple, Protocol

import numpy as np
import pandas as pd
from xlsxwriter.utility import xl_rowcol_to_cell

from epidash.cases.broken_cells import NOT_AVAILABLE, RECALCULATE, UNCALCULATED, is_broken
from epidash.cases.encoding import INVISIBLE
from epidash.cases.formats.limits import check_size
from epidash.errors import InputError

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def as_text(value: object) -> str:
    """Writes a typed value so that it can be read in only one way."""
    if isinstance(value, float):
        # The exponent marks the point as decimal, where "1.234" in text could be a thousand.
        return str(int(value)) if value.is_integer() else f"{value:.15e}"
    if isinstance(value, dt.date):
        return value.isoformat()
    return INVISIBLE.sub("", str(value)).strip()


def raised(text: str) -> str:
    """Writes a footnote mark in raised digits, so that it does not join the count before it."""
    return text.translate(_RAISED)


def locked() -> InputError:
    return InputError(
        "This file is protected by a password, or is not a workbook. "
        "Save it without a password, as XLSX or CSV.",
        code="workbook_locked",
    )


class Formula(NamedTuple):
    row: int
    column: int
    result: str
    #: Whether a program that does not calculate would have stored this result.
    is_doubtful: bool


class Sheet:
    """Rows and columns count from 0."""

    def __init__(self) -> None:
        self.rows, self.columns = array.array("q"), array.array("q")
        self.texts: list[str] = []
        self.notes: list[str] = []
        self._broken: list[str] = []

    def add(self, row: int, column: int, text: str) -> None:
        if text:
            self.rows.append(row)
            self.columns.append(column)
            self.texts.append(text)

    def add_error(self, row: int, column: int, error: str) -> None:
        """Adds a cell that shows an error such as #REF!, or `UNCALCULATED`."""
        if error != NOT_AVAILABLE:
            address = xl_rowcol_to_cell(row, column)
            error = f"{error if is_broken(error) else '#ERROR!'} ({address})"
            self._broken.append(error)
        self.add(row, column, error)

    def add_formulas(self, formulas: list[Formula]) -> None:
        """Adds all formulas that have a stored result, and tells true results from placeholders.

        Formulas are filled down or across. A doubtful result is true if another formula in the
        same series has a result that is not doubtful.
        """
        in_row = collections.Counter(each.row for each in formulas)
        in_column = collections.Counter(each.column for each in formulas)
        sure_rows = {each.row for each in formulas if not each.is_doubtful}
        sure_columns = {each.column for each in formulas if not each.is_doubtful}
        for row, column, result, _ in formulas:
            runs_across = in_row[row] > in_column[column]
            if row in sure_rows if runs_across else column in sure_columns:
                self.add(row, column, result)
            else:
                self.add_error(row, column, UNCALCULATED)
        if len(formulas) > 1 and all(f.result == "0" and not f.is_doubtful for f in formulas):
            first = xl_rowcol_to_cell(formulas[0].row, formulas[0].column)
            self.notes.append(
                f"Every formula, as in {first}, has the result 0. They may never have been "
                f"calculated. {RECALCULATE}"
            )

    def remarks(self) -> list[str]:
        """Notes on the cells that have no value, wherever they are in the sheet."""
        formulas = [text for text in self._broken if text.startswith(UNCALCULATED)]
        errors = [text for text in self._broken if not text.startswith(UNCALCULATED)]
        notes = list(self.notes)
        if formulas:
            first = formulas[0].partition(" ")[2].strip("()")
            notes.append(
                f"{len(formulas):,} formula(s), as in {first}, were saved without results and "
                f"could not be read. {RECALCULATE}"
            )
        if errors:
            notes.append(f"{len(errors):,} cell(s) hold an error, such as {errors[0]}.")
        return notes

    def grid(self) -> pd.DataFrame:
        """The cells by their row and column, of which only the filled ones are there."""
        rows, row_of = np.unique(self.rows, return_inverse=True)
        columns, column_of = np.unique(self.columns, return_inverse=True)
        check_size(len(rows), len(columns))
        cells = np.full((len(rows), len(columns)), "", dtype=object)
        cells[row_of, column_of] = np.array(self.texts, dtype=object)
        return pd.DataFrame(cells, index=rows, columns=columns, dtype=object)


class Book(Protocol):
    #: Whether each sheet is visible, by its name.
    sheets: dict[str, bool]

    def read(self, name: str) -> Sheet: ...
