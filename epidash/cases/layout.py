"""Finds the table in a grid, and puts one time on each of its rows."""

import collections
import dataclasses
import itertools
import re
import unicodedata

import numpy as np
import pandas as pd

from epidash.cases import blocks, broken_cells, columns, dates, row_names, times, units, words
from epidash.cases.choices import MEASURES, Account, Options
from epidash.cases.formats.limits import MAX_COLUMNS
from epidash.cases.numbers import FOOTNOTE_MARK, ascii_digits, is_number
from epidash.errors import InputError

#: The name of the counts in a file whose dates run across.
UNNAMED = "value"
# How much of the grid's top is searched for the table.
_FEWEST_TOP_ROWS, _MOST_TOP_ROWS, _TOP_CELLS = 10, 300, 20_000
_MOST_HEADING_ROWS = 4
_MOST_DATED_TITLES = 3
_LONGEST_TITLE, _LONGEST_HEADING = 500, 200
_MOST_COUNTS_ACROSS = 5_000_000
_FOOTNOTE = re.compile(
    rf"(?<=\S) ?(\^\w{{1,2}}|\[\w{{1,2}}\]|[†‡]|{FOOTNOTE_MARK.pattern}{{1,4}})$"
)
_SPLIT_NUMBER = re.compile(r"\t\d{1,3}\t\d{3}(\t|$)")


@dataclasses.dataclass
class Table:
    """Rows are indexed by their line in the file."""

    #: Dates, or day numbers.
    when: pd.Series
    labels: pd.DataFrame
    counts: pd.DataFrame
    #: What stands above the table, which may say what it counts.
    title: str
    period: str | None = None
    #: What one step was, where the file's times were plain numbers.
    unit: str | None = None

    def rows(self, keep: pd.Series | np.ndarray) -> "Table":
        mask = np.asarray(keep)
        return dataclasses.replace(
            self, when=self.when[mask], labels=self.labels[mask], counts=self.counts[mask]
        )


def find_table(grid: pd.DataFrame, options: Options, account: Account) -> Table:
    if grid.shape[1] < 2:
        raise InputError(
            "The file has one column. It needs a date or a day, and a count.", code="one_column"
        )
    as_saved, grid = grid, _with_days_down(grid)
    top = grid.iloc[: max(_FEWEST_TOP_ROWS, min(_MOST_TOP_ROWS, _TOP_CELLS // grid.shape[1]))]
    is_date = top.map(columns.is_plain_date).to_numpy(bool)
    across = int(is_date.sum(axis=1).argmax())
    dated = is_date[across]
    below = is_date[across + 1 :, dated]
    is_wide = dated.sum() >= 2 and len(below) and below.sum() < dated.sum() / 2
    start, body = (across, _melted(grid, across, dated)) if is_wide else _headed(grid, top, is_date)
    title = " ".join(top.iloc[:start].to_numpy().ravel().tolist())[:_LONGEST_TITLE]
    if start:
        account.notes.append(f"{columns.line_list(top.index[:start])} above the table skipped.")
    account.has_dates_across = bool(is_wide) or grid is not as_saved
    if is_wide:
        _locate_across(grid, across, dated, account)
    elif grid is as_saved:
        account.locate(body, grid.columns)
    broken_cells.refuse_broken_rows(grid.loc[grid.index[start] : body.index[0]].iloc[:-1])
    if not is_wide:
        body = blocks.stacked(body, grid.columns, options, account)
    cells, used = (body["date"], ["date"]) if is_wide else times.time_cells(body, options, account)
    broken_cells.refuse_broken_columns(body, used)
    timing = times.read_times(cells, list(body.columns), options, account)
    when = timing.when
    others = body.drop(columns=used)
    labels, counts = _wide_columns(others) if is_wide else _long_columns(others, when, options)
    table = Table(
        when,
        others[labels].apply(_one_spelling) if labels else others[[]],
        others[counts],
        title,
        timing.period,
        timing.unit,
    )
    return _without_undated(table, cells, account)


def _locate_across(grid: pd.DataFrame, header: int, dated: np.ndarray, account: Account) -> None:
    labels = grid.iloc[header + 1 :, ~dated]
    names = column_names(grid.iloc[header, ~dated].tolist())
    account.locate(labels.set_axis(names, axis=1), labels.columns)
    account.positions[UNNAMED] = grid.columns[dated].tolist()


def _one_spelling(labels: pd.Series) -> pd.Series:
    """Spain, SPAIN, "Spain." and "Spain^2" are one place, spelled as it first was."""
    first: dict[str, str] = {}
    spelled = {}
    for label in labels.unique():
        unmarked = unicodedata.normalize("NFKC", _FOOTNOTE.sub("", label))
        plain = " ".join(unmarked.casefold().split()).rstrip(".*")
        spelled[label] = first.setdefault(plain, label)
    return labels if len(first) == len(spelled) else labels.map(spelled)


def _wide_columns(others: pd.DataFrame) -> tuple[list[str], list[str]]:
    return [name for name in others if name != UNNAMED], [UNNAMED]


def _long_columns(
    others: pd.DataFrame, when: pd.Series, options: Options
) -> tuple[list[str], list[str]]:
    """The names of the labels and of the counts."""
    timed = others[when.notna().to_numpy()] if when.hasnans else others
    has_parts = when.dropna().duplicated().any()
    named = columns.named_as_counts(timed, options)
    # Beside a column of values, a column of 0 and 1 says what kind of value each is.
    has_values = has_parts and any(words.says_only(name, "value") for name in others)
    labels: list[str] = []
    counts: list[str] = []
    for name in map(str, timed):
        cells = timed[name]
        if name in named:
            counts.append(name)
        elif not (columns.is_about_time(name, cells) or row_names.are_in(name, cells)):
            is_flag = has_values and not words.says(name, "value") and columns.is_flag(cells)
            is_code = is_flag or (has_parts and columns.is_coded_label(name))
            has_numbers = columns.holds_numbers(cells) or _has_lost_counts(name, cells)
            (counts if has_numbers and not is_code else labels).append(name)
    if not counts:
        raise InputError(
            "The file has no column of counts. It needs a count for each date.",
            code="no_count_column",
        )
    return labels, counts


def _has_lost_counts(name: str, cells: pd.Series) -> bool:
    """Whether a column is headed as counts, and all its values are broken."""
    return broken_cells.has_only_broken(cells) and words.meaning(name).measure in MEASURES


def _with_days_down(grid: pd.DataFrame) -> pd.DataFrame:
    """Turns a table whose top row is "Day, 1, 2, 3" or "Region, Week 1, Week 2"."""
    if grid.shape[1] < 4 or len(grid) > MAX_COLUMNS:
        return grid
    for row, (corner, *cells) in enumerate(grid.iloc[:_FEWEST_TOP_ROWS].to_numpy().tolist()):
        found = [units.numbered(cell) for cell in cells]
        is_headed = words.says_only(corner, "day") or words.says_only(corner, "week")
        steps = [read[0] for read in found if read and (read[0] or is_headed)]
        if len(steps) >= max(3, len(cells) - 1):
            turned = grid.iloc[row:].T.copy()
            turned.iloc[0, 0] = corner if is_headed else steps[0]
            return turned.set_axis(turned.index + 1).set_axis(range(turned.shape[1]), axis=1)
    return grid


def _headed(grid: pd.DataFrame, top: pd.DataFrame, is_date: np.ndarray) -> tuple[int, pd.DataFrame]:
    """The row where a table with its dates down begins, and its body under its headings."""
    first = _first_data_row(top, is_date)
    body, header = grid.iloc[first:], _header_row(top, first)
    if header is None:
        return first, body.set_axis(column_names([""] * grid.shape[1]), axis=1)
    start, cells = _headings(top, header)
    if row_names.lack_heading(cells, body):
        cells = [row_names.HEADING, *cells[:-1]]
    elif not cells[-1]:
        _refuse_split_numbers(body)
    return start, _filled_down(body.set_axis(column_names(cells), axis=1))


def _refuse_split_numbers(body: pd.DataFrame) -> None:
    """An unquoted 1,200 makes two cells, and pushes its row past the last heading."""
    for line, *cells in body[body.iloc[:, -1] != ""].head(_MOST_TOP_ROWS).itertuples():
        if is_number(cells[-1]) and _SPLIT_NUMBER.search("\t".join(cells)):
            raise InputError(
                "Line {line} has more cells than there are headings. Give each column a heading, "
                'and put quotes around a number with a comma, as in "1,200".',
                code="more_cells_than_headings",
                line=line,
            )


def _filled_down(body: pd.DataFrame) -> pd.DataFrame:
    """Repeats a place, date or year that the first column gives once for a block of rows."""
    name, cells = body.columns[0], body.iloc[:, 0]
    given = cells[cells != ""]
    is_blocks = cells.iloc[0] and len(given) <= (len(cells) + 1) / 2 and given.is_unique
    if not is_blocks or (columns.holds_numbers(given) and not words.says_only(name, "year")):
        return body
    # Rows under the last block may be totals or notes, so a block of dates needs its labels.
    if columns.holds_dates(name, given) and columns.holds_numbers(body.iloc[:, 1]):
        return body
    body = body.copy()
    body[name] = cells.where(cells != "").ffill()
    return body


def _first_data_row(top: pd.DataFrame, is_date: np.ndarray) -> int:
    is_count = top.map(is_number).to_numpy(bool)
    has_dates = is_date.sum(axis=0).max() > 1 or (len(top) < 3 and is_date.any())
    keyed = is_date if has_dates else is_count
    valid = keyed[:, keyed.sum(axis=0).argmax()]
    if not valid.any():
        raise InputError(
            "The file has no dates or day numbers with counts beside them.", code="no_dated_counts"
        )
    starts = np.flatnonzero(valid & ~np.append(False, valid[:-1])).tolist()
    widths = (top.to_numpy() != "").sum(axis=1)
    # A title can hold a date or a number too, but no row of headings stands above it.
    headed = (
        start
        for start in starts
        if start and not is_count[start - 1].any() and widths[start - 1] >= max(2, widths[start])
    )
    first = next(headed, starts[0])
    first = starts[0] if valid[:first].sum() > _MOST_DATED_TITLES else first
    # A mistyped or missing date in the first rows must not make titles of them.
    counted = is_count[first]
    while first > 1 and counted.any() and is_count[first - 1, counted].all():
        first -= 1
    return int(first)


def _header_row(top: pd.DataFrame, first: int) -> int | None:
    """The nearest row above the data that names columns, not a row of tags, units or totals."""
    near = range(first - 1, max(first - _MOST_HEADING_ROWS, 0) - 1, -1)
    rows = {row: [cell for cell in top.iloc[row] if re.search(r"\w", cell)] for row in near}
    above = [row for row in near if len(rows[row]) >= min(2, top.shape[1] - 1)]
    named = [row for row in above if not any(map(is_number, rows[row]))]
    untagged = [row for row in named if sum(cell.startswith("#") for cell in rows[row]) < 2]
    full = [row for row in untagged if len(rows[row]) >= 2]
    return next(iter(full or untagged or named or above), None)


def _headings(top: pd.DataFrame, header: int) -> tuple[int, list[str]]:
    """Their first row and their text, with merged cells such as a place over cases and deaths."""
    cells: list[str] = top.iloc[header].tolist()
    above: list[str] = top.iloc[header - 1].tolist() if header else []
    covers_gap = any(group and not cell for group, cell in zip(above, cells, strict=False))
    if sum(map(bool, above)) < 2 or not (covers_gap or len(set(cells)) < len(cells)):
        return header, cells
    group, stacked = "", []
    for upper, cell in zip(above, cells, strict=True):
        group = upper or group
        stacked.append(f"{group} {cell}".strip() if cell else upper)
    return header - 1, stacked


def column_names(cells: list[str]) -> list[str]:
    """Headings made different from each other, and none of them empty."""
    seen: collections.Counter[str] = collections.Counter()
    names = []
    for position, cell in enumerate(cells, 1):
        name = " ".join(cell.split())[:_LONGEST_HEADING] or f"column {position}"
        while seen[name]:
            name = f"{name} ({position})"
        seen[name] += 1
        names.append(name)
    return names


def _melted(grid: pd.DataFrame, header: int, dated: np.ndarray) -> pd.DataFrame:
    """A table with its dates across, as one row for each of its counts."""
    headings, body = grid.iloc[header].to_numpy(), grid.iloc[header + 1 :]
    if len(body) * dated.sum() > _MOST_COUNTS_ACROSS:
        raise InputError(
            "A file with dates across may have {limit:,} counts.",
            code="too_many_counts_across",
            limit=_MOST_COUNTS_ACROSS,
        )
    first = int(dated.argmax())
    for cell in headings[first:][~dated[first:]]:
        if ascii_digits(cell)[:1].isdigit() and not words.says(cell, "whole"):
            raise InputError(
                "The heading {cell!r} is not a date like those beside it.",
                code="heading_not_a_date",
                cell=cell,
            )
    names = [f"{n} (label)" if n in ("date", UNNAMED) else n for n in headings[~dated]]
    labels = body.loc[:, ~dated].set_axis(column_names(names), axis=1)
    # Coordinates, populations and row totals label nothing.
    labels = labels[[name for name in labels if not columns.holds_numbers(labels[name])]]
    if labels.shape[1] > 1 and words.says(" ".join(labels.iloc[:2, 1]), "cases", "deaths"):
        labels = _filled_down(labels)
    long = labels.iloc[np.repeat(np.arange(len(body)), dated.sum())]
    return long.assign(
        date=pd.array(np.tile(headings[dated], len(body)), dtype=object),
        **{UNNAMED: pd.array(body.loc[:, dated].to_numpy().ravel(), dtype=object)},
    )


def _without_undated(table: Table, cells: pd.Series, account: Account) -> Table:
    """Totals and footnotes go. A mistyped date is an error, or its count would be lost."""
    undated = table.when.isna().to_numpy()
    if not undated.any():
        return table
    rows = zip(cells[undated].items(), table.counts[undated].to_numpy(), strict=True)
    filled = ((line, cell, counts) for (line, cell), counts in rows if cell)
    for line, cell, counts in itertools.islice(filled, _TOP_CELLS):
        is_attempt = ascii_digits(cell)[:1].isdigit() or dates.shape(cell)
        is_total = words.says(cell, "whole") or cell.endswith("?")
        if is_attempt and not is_total and any(map(is_number, counts)):
            raise InputError(
                "Line {line}: {cell!r} is not a date in the same form as the others.",
                code="date_in_other_form",
                line=line,
                cell=cell,
            )
    account.notes.append(f"{columns.line_list(cells.index[undated])} without a date skipped.")
    return table.rows(~undated)
