"""Cells that hold a spreadsheet's error, or a formula that was saved without its result.

In a grid, such a cell is text like "#REF!". A workbook adds its address: "#REF! (C5)".
"""

import contextlib
import re
from collections.abc import Hashable, Iterable, Iterator

import pandas as pd

from epidash.cases.choices import Question
from epidash.errors import InputError

UNCALCULATED = "#formula"
#: People write this on purpose for a missing value, so it is not broken.
NOT_AVAILABLE = "#N/A"
RECALCULATE = "Open the workbook in a spreadsheet program, recalculate it, and save it again."
# Programs translate their errors: #REF! is #BEZUG! in German, and #ССЫЛКА! in Russian.
_BROKEN = re.compile(
    r"(#formula|#[¡¿]?[^\W\d][\w/]{1,15}[!?]|Err:\d{3})(?: \(([A-Z]{1,3}\d{1,7})\))?"
)
_NOTHING_FOUND = ("no_dated_counts", "no_count_column", "no_dated_rows", "not_a_time")


def is_broken(cell: str) -> bool:
    return cell.startswith(("#", "Err:")) and _BROKEN.fullmatch(cell) is not None


def is_uncalculated(cells: pd.Series) -> bool:
    return any(cell.startswith(UNCALCULATED) for cell in cells.unique())


def has_only_broken(cells: pd.Series) -> bool:
    filled = [cell for cell in cells.unique() if cell]
    return bool(filled) and all(map(is_broken, filled))


def refuse_broken_columns(table: pd.DataFrame, names: Iterable[str | None]) -> None:
    """Applies `refuse_broken` to those of the named columns that the table has."""
    for name in names:
        if name is not None and name in table:
            refuse_broken(table[name], name)


def refuse_broken(cells: pd.Series, name: str) -> None:
    """Raises an error that names the first broken cell of a column, which is indexed by line."""
    if cell := next(filter(is_broken, cells.unique()), None):
        raise _error(cell, cells.index[cells == cell][0], name)


def refuse_broken_rows(rows: pd.DataFrame) -> None:
    """Like `refuse_broken`, for rows whose columns have no names yet."""
    for line, cells in zip(rows.index, rows.to_numpy(), strict=True):
        if cell := next(filter(is_broken, cells), None):
            raise _error(cell, line)


@contextlib.contextmanager
def as_likely_cause(grid: pd.DataFrame) -> Iterator[None]:
    """Names a broken cell if no dates or counts are found, since they may all be broken."""
    try:
        yield
    except InputError as error:
        lacks_dates = isinstance(error, Question) and error.argument == "date"
        if error.code in _NOTHING_FOUND:
            refuse_broken_rows(grid)
        elif lacks_dates:
            mostly_broken = grid.head(50).map(is_broken).mean() > 0.5
            refuse_broken_rows(grid.loc[:, mostly_broken])
        raise


def _error(cell: str, line: Hashable, name: str = "") -> InputError:
    fault, _, address = cell.removesuffix(")").partition(" (")
    if fault == UNCALCULATED:
        error = InputError(
            "Cell {address} has a formula that was saved without its result. {remedy}",
            code="formula_without_result",
            address=address,
            remedy=RECALCULATE,
        )
    elif address:
        error = InputError(
            "Cell {address} has the error {fault}. Correct it.",
            code="cell_with_error",
            address=address,
            fault=fault,
        )
    else:
        error = InputError(
            "A cell has the error {fault}. Correct it.", code="field_with_error", fault=fault
        )
    if name:
        return error.within("Line {line}, column {name!r}: {error}", line=line, name=name)
    return error.within("Line {line}: {error}", line=line)
