"""Recognises a line list: a table with a row for each patient, and no counts."""

import dataclasses
import re
from typing import Literal

import numpy as np
import pandas as pd

from epidash.cases import columns, row_names, units, words
from epidash.cases.choices import Account, Options
from epidash.cases.layout import column_names
from epidash.cases.numbers import is_number, rough_numbers

_TOP_ROWS = 30
_MOST_COLUMNS = 1000
_TRAITS = ("age", "sex", "onset", "outcome", "birth")
_NEARLY_ALL, _RECURRING = 0.9, 0.3
_FEWEST_SERIALS, _FEWEST_UNIQUE = 3, 10
# How many signs of patients it takes to ask, and to be sure, beside numbers that may be counts.
_SIGNS_TO_ASK, _SIGNS_TO_BE_SURE = 2, 4
#: The choices that say whether rows are patients or counts.
KINDS = ("line-list", "new", "cumulative")


def find(grid: pd.DataFrame, options: Options, account: Account) -> pd.DataFrame | None:
    """The patients' rows under their headings, or None if this is a table of counts."""
    kind = options.kind_of("cases")
    is_forced = kind == "line-list"
    if not is_forced and (kind or grid.shape[1] > _MOST_COLUMNS):
        return None
    header = _header_row(grid.iloc[:_TOP_ROWS])
    headings = [""] * grid.shape[1] if header is None else grid.iloc[header].tolist()
    body = grid if header is None else grid.iloc[header + 1 :]
    if len(body) and row_names.lack_heading(headings, body):
        headings = [row_names.HEADING, *headings[:-1]]
    body = body.set_axis(column_names(headings), axis=1)
    if len(body) and sum(cell.startswith("#") for cell in body.iloc[0]) > 1:
        body = body.iloc[1:]  # A row of tags under the headings.
    if len(body) and any(words.says_only(cell, "whole") for cell in body.iloc[-1, :2]):
        is_dated = any(map(columns.is_plain_date, body.iloc[-1]))
        body = body if is_dated else body.iloc[:-1]  # A row of totals.
    if not is_forced and columns.named_as_counts(body, options):
        return None
    verdict = "patients" if is_forced else _judge(body)
    if verdict == "counts":
        return None
    account.is_line_list = True
    account.locate(body, grid.columns)
    if verdict == "unclear":
        account.ask("kind.cases", "Is each row one patient, or does a column hold counts?", KINDS)
    account.settle("kind.cases", "line-list", KINDS)
    return body


def _header_row(top: pd.DataFrame) -> int | None:
    """The widest row of headings before the dates begin. A patient's row must never be taken."""
    found, widest = None, 0
    rows = top.to_numpy()
    for position, row in enumerate(rows):
        cells = [cell for cell in row if cell]
        if any(map(columns.is_plain_date, cells)):
            if 2 * len(cells) > len(row):
                break
            continue  # A title may hold a date.
        recurs = ((rows[position + 1 :] == row) & (row != "")).any(axis=0).mean() > _RECURRING
        if any(words.says(cell, "onset", *columns.TIME_TOPICS) for cell in cells):
            is_heading = 2 * sum(map(is_number, cells)) < len(cells)
        else:
            is_heading = found is None and all(row[1:]) and not any(map(is_number, cells))
        if is_heading and not recurs and len(cells) > widest:
            found, widest = position, len(cells)
    return found if 2 * widest >= top.shape[1] else None


def identifies(name: str, cells: pd.Series) -> bool:
    """Whether a column names or numbers the rows, each differently."""
    is_short = name in ("#", "№", "N°", "N")
    if not (is_short or words.says(name, "identifier") or words.says_only(name, "patient")):
        return False
    given = cells[cells != ""]
    if words.says(name, "place") or 2 * len(given) < len(cells):
        return False
    if given.nunique() < _NEARLY_ALL * len(given):
        return False
    if not columns.holds_numbers(given) or _says_id(name):
        return True
    # "No." and "Case number" may also head counts, which do not go up one by one.
    numbers = pd.to_numeric(given, errors="coerce").dropna().to_numpy(float)
    if len(numbers) < _FEWEST_SERIALS or "cases" in words.folded(name).split():
        return False
    steps = np.diff(numbers)
    if words.says(name, "patient") and (steps > 0).all():
        return True
    if words.says(name, "patient"):
        steps = np.diff(np.sort(numbers))
    return bool(np.mean(abs(steps) == 1) >= _NEARLY_ALL)


@dataclasses.dataclass(frozen=True)
class _Columns:
    """A table's columns by what they seem to hold."""

    dated: list[str]
    #: Those with dates, or else those that are headed as times.
    times: list[str]
    identifiers: list[str]
    #: Those whose heading speaks of counts, whatever they hold.
    headed_as_counts: list[str]
    #: Those with numbers that are not known to describe a patient.
    numbers: list[str]
    #: Which of `_TRAITS` the others give.
    traits: set[str]


def _sort_columns(body: pd.DataFrame) -> _Columns:
    names = [name for name in body if not row_names.are_in(name, body[name])]
    numeric = [name for name in names if columns.holds_numbers(body[name])]
    dated = [name for name in names if columns.holds_dates(name, body[name])]
    times = dated or [name for name in numeric if words.says(name, *columns.TIME_TOPICS)]
    times = times or [name for name in names if words.says(name, "date")]
    identifiers = [name for name in names if name not in times and identifies(name, body[name])]
    known = {*times, *identifiers}
    numbers = [name for name in numeric if name not in known and not _describes_one(name)]
    described = [name for name in names if name not in numbers]
    return _Columns(
        dated,
        times,
        identifiers,
        [name for name in names if name not in known and _heads_counts(name)],
        numbers,
        {trait for trait in _TRAITS if any(words.says(name, trait) for name in described)},
    )


def _judge(body: pd.DataFrame) -> Literal["patients", "counts", "unclear"]:
    found = _sort_columns(body)
    if not found.times or _has_counts(body, found):
        return "counts"
    # A year and a week make one time together, while each column of dates is a time of its own.
    each_time = [[name] for name in found.dated] or [found.times]
    repeats = any(body[names][body[names[0]] != ""].duplicated().any() for names in each_time)
    is_personal = bool(found.traits - {"onset"})
    has_codes = any(not columns.holds_numbers(body[name]) for name in found.identifiers)
    if not (repeats or is_personal or (found.traits and has_codes)):
        return "counts"
    is_named = any(words.says(name, "patient") for name in found.identifiers)
    has_events = len(found.dated) > 1 and not words.says(" ".join(found.dated), "start", "end")
    signs = len(found.traits) + bool(found.identifiers) + is_named + has_events
    if found.headed_as_counts and not found.identifiers and signs < _SIGNS_TO_ASK:
        return "counts"
    # Small counts of 0 and 1 look like yes and no, unless the rows are named one by one.
    unknown = [n for n in found.numbers if not (found.identifiers and columns.is_flag(body[n]))]
    if not unknown and (repeats or signs >= _SIGNS_TO_ASK):
        return "patients"
    if (signs >= _SIGNS_TO_BE_SURE and (found.identifiers or has_events)) or (
        is_named and is_personal
    ):
        return "patients"
    # A column that counts something is likelier than patients who have no more than age and sex.
    if not found.identifiers and any(map(_counts_something, unknown)):
        return "counts"
    is_possible = signs >= _SIGNS_TO_ASK or any(_is_own_text(body[name]) for name in body)
    return "unclear" if repeats and is_possible else "counts"


def _has_counts(body: pd.DataFrame, found: _Columns) -> bool:
    """Whether a column that is headed as counts holds more than a yes or no about a patient."""
    for name in set(found.headed_as_counts) & set(found.numbers):
        if not columns.is_flag(body[name]):
            return True
        has_none = words.meaning(name).measure in ("cases", None) and _has_zero(body[name])
        if has_none and not (found.identifiers and found.traits):
            return True
    return False


def _has_zero(cells: pd.Series) -> bool:
    return bool((rough_numbers(cells[cells.map(is_number)]) == 0).any())


def _heads_counts(name: str) -> bool:
    """True of "New cases", "n" and "value", but not of "infected by" or "contact number"."""
    measure, _, rest, _ = words.meaning(name)
    if not words.key(name):
        return False
    return words.says_only(name, "value") or (not rest and measure != "other")


def _says_id(name: str) -> bool:
    return "id" in words.folded(name).split()


def _counts_something(name: str) -> bool:
    return words.meaning(name).measure not in (None, "other")


def _describes_one(name: str) -> bool:
    """Whether numbers are an age, a code or a time, unlike those under "Deaths aged 0-14"."""
    if any(words.says_only(name, unit) for unit in units.UNITS) or _says_id(name):
        return True
    counts = re.search(r"\d", name) or words.says(name, "cases", "deaths", "tests", "count")
    return not counts and (words.says(name, "age", "sex", "birth") or columns.is_coded_label(name))


def _is_own_text(cells: pd.Series) -> bool:
    """Whether nearly every row has a text of its own, as names and codes are in any language."""
    if len(cells) < _FEWEST_UNIQUE or cells.nunique() < _NEARLY_ALL * len(cells):
        return False
    return not any(is_number(cell) or columns.is_plain_date(cell) for cell in columns.sample(cells))
