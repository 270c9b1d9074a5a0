"""The first rows of a file, with a mark on each column that was taken.

They may be personal data, so they go only to the live answer of the first step.
"""

import dataclasses
import re

from epidash.cases.choices import MEASURES, Account
from epidash.cases.selection import ADD_UP
from epidash.web.pages.fit.reading_controls import date_columns, label_of

_TITLE_ROWS, _BODY_ROWS = 3, 5
_MAX_COLUMNS, _COLUMNS_IN_VIEW = 30, 4
_LONGEST_CELL = 60
_TYPED_FRACTION = re.compile(r"-?\d\.\d{15}e[-+]\d+")


@dataclasses.dataclass
class Column:
    #: Its place in the file, counted from 1.
    number: int
    #: What it was taken for, such as "Cases". It is empty if the column was not taken.
    mark: str


@dataclasses.dataclass
class Row:
    line: int
    cells: list[str]
    #: Whether it holds headings or a title.
    is_heading: bool


@dataclasses.dataclass
class FirstRows:
    columns: list[Column]
    rows: list[Row]
    #: Says how much of the file this is.
    extent: str


def first_rows(account: Account) -> FirstRows | None:
    """None if the file could not be split into cells."""
    if account.grid is None:
        return None
    grid, marks = account.grid, _marks(account)
    positions = grid.columns.tolist()
    # Otherwise a taken column could be far out of view.
    is_reordered = not account.has_dates_across and not marks.keys() <= {
        *positions[:_COLUMNS_IN_VIEW]
    }
    if is_reordered:
        positions.sort(key=lambda position: position not in marks)
    shown = positions[:_MAX_COLUMNS]
    body = int(grid.index.searchsorted(account.first_line or 0))
    top = grid.iloc[max(0, body - _TITLE_ROWS) : max(body, 1) + _BODY_ROWS][shown]
    rows = [
        Row(int(line), [_short(cell) for cell in cells], line < (account.first_line or 0))
        for line, cells in zip(top.index, top.to_numpy(), strict=True)
    ]
    extent = f"{len(rows):,} of {len(grid):,} rows"
    if len(shown) < grid.shape[1]:
        extent += f", {len(shown):,} of {grid.shape[1]:,} columns"
    if is_reordered:
        extent += ", the taken columns first"
    columns = [Column(int(position) + 1, marks.get(position, "")) for position in shown]
    return FirstRows(columns, rows, extent)


def _marks(account: Account) -> dict[int, str]:
    """What each column was taken for, by its position."""
    taken = [(name, label_of("date")) for name in date_columns(account)]
    for argument, choice in account.choices.items():
        if argument.startswith("where.") and choice.value not in (None, ADD_UP):
            taken.append((argument.removeprefix("where."), "Filter"))
        elif argument in MEASURES and choice.value:
            names = account.taken.get(argument, [choice.value])
            taken += [(name, label_of(argument)) for name in names]
    taken += [(name, label_of("place")) for name in account.taken.get("place", [])]
    marks: dict[int, list[str]] = {}
    for name, mark in taken:
        for position in account.positions.get(name, []):
            marks.setdefault(position, []).append(mark)
    return {position: ", ".join(each) for position, each in marks.items()}


def _short(cell: str) -> str:
    """A cell as it is shown. The reader writes a typed fraction with an exponent."""
    if _TYPED_FRACTION.fullmatch(cell):
        return f"{float(cell):.10g}"
    return cell if len(cell) <= _LONGEST_CELL else cell[: _LONGEST_CELL - 1] + "…"
