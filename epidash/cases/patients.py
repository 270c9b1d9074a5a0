"""Recognises a line list: a table with a row for each patient, and no counts."""

import re
from typing import Literal

import numpy as np
import pandas as pd

from epidash.cases import columns, row_names, words
from epidash.cases.choices import Account, Options
from epidash.cases.layout import column_names
from epidash.cases.numbers import is_number

_TOP_ROWS = 30
_MOST_COLUMNS = 1000
_TRAITS = ("age", "sex", "onset", "outcome", "birth")
_NEARLY_ALL = 0.9
_FEWEST_SERIALS = 4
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
    if header is None and not is_forced:
        return None
    headings = [""] * grid.shape[1] if header is None else grid.iloc[header].tolist()
    body = grid if header is None else grid.iloc[header + 1 :]
    if len(body) and row_names.lack_heading(headings, body):
        headings = [row_names.HEADING, *headings[:-1]]
    body = body.set_axis(column_names(headings), axis=1)
    if len(body) and sum(cell.startswith("#") for cell in body.iloc[0]) > 1:
        body = body.iloc[1:]  # A row of tags under the headings.
    if not is_forced and columns.named_as_counts(body, options):
        return None
    verdict = "patients" if is_forced else _judge(body)
    if verdict == "counts":
        return None
    account.is_line_list = True
    if verdict == "unclear":
        account.ask("kind.cases", "Is each row one patient, or does a column hold counts?", KINDS)
    account.settle("kind.cases", "line-list", KINDS)
    return body


def _header_row(top: pd.DataFrame) -> int | None:
    """The widest row of words before the dates begin. A patient's row must never be taken."""
    found, widest = None, 0
    for position, row in enumerate(top.to_numpy().tolist()):
        cells = [cell for cell in row if cell]
        if any(map(columns.is_plain_date, cells)):
            if 2 * len(cells) > len(row):
                break
            continue  # A title may hold a date.
        names_time = any(words.says(cell, "onset", *columns.TIME_TOPICS) for cell in cells)
        has_digits = any(re.search(r"\d", cell) for cell in cells)
        is_wordy = not has_digits or (names_time and 2 * sum(map(is_number, cells)) < len(cells))
        if is_wordy and len(cells) > widest and (names_time or found is None or widest < 2):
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
    if not columns.holds_numbers(given) or "id" in words.folded(name).split():
        return True
    # "No." and "Case number" may also head counts, which do not go up one by one.
    numbers = pd.to_numeric(given, errors="coerce").dropna().to_numpy(float)
    if len(numbers) < _FEWEST_SERIALS or "cases" in words.folded(name).split():
        return False
    is_rising = words.says(name, "patient") and (np.diff(numbers) > 0).all()
    return bool(is_rising or np.mean(np.diff(np.sort(numbers)) == 1) >= _NEARLY_ALL)


def _judge(body: pd.DataFrame) -> Literal["patients", "counts", "unclear"]:
    names = [name for name in body if not row_names.are_in(name, body[name])]
    numeric = [name for name in names if columns.holds_numbers(body[name])]
    identifiers = [name for name in names if identifies(name, body[name])]
    plain = [name for name in names if _heads_counts(name) and name not in identifiers]
    dated = [name for name in names if columns.holds_dates(name, body[name])]
    times = dated or [name for name in numeric if words.says(name, *columns.TIME_TOPICS)]
    numeric = [name for name in numeric if name not in times and name not in identifiers]
    if not times or any(name in numeric and not columns.is_flag(body[name]) for name in plain):
        return "counts"
    traits = sum(any(words.says(name, trait) for name in names) for trait in _TRAITS)
    repeats = any(body[name][body[name] != ""].duplicated().any() for name in times)
    is_named = any(words.says(name, "patient") for name in identifiers)
    has_events = len(dated) > 1 and not any(words.says(name, "start", "end") for name in dated)
    signs = traits + bool(identifiers) + is_named + has_events
    if not (repeats or traits):
        return "counts"
    # Small counts of 0 and 1 look like yes and no, unless the rows are named one by one.
    doubtful = [name for name in plain if name not in dated and not identifiers]
    if doubtful and signs < _SIGNS_TO_ASK:
        return "counts"
    if any(words.meaning(n).measure == "cases" and (body[n] == "0").any() for n in doubtful):
        return "counts"
    unknown = [
        name
        for name in numeric
        if not (words.says(name, *_TRAITS) and not _heads_counts(name) and len(numeric) < 3)
        and not (columns.is_coded_label(name) or columns.is_about_time(name, body[name]))
        and not (identifiers and columns.is_flag(body[name]))
    ]
    if not unknown and (repeats or identifiers or signs >= _SIGNS_TO_ASK):
        return "patients"
    if signs >= _SIGNS_TO_BE_SURE or (is_named and traits):
        return "patients"
    # A column that counts something is likelier than patients who have no more than age and sex.
    counts_something = any(words.meaning(name).measure not in (None, "other") for name in unknown)
    is_possible = repeats and signs >= _SIGNS_TO_ASK and (identifiers or not counts_something)
    return "unclear" if is_possible else "counts"


def _heads_counts(name: str) -> bool:
    """True of "New cases", "n" and "value", but not of "infected by" or "contact number"."""
    measure, _, rest, _ = words.meaning(name)
    if words.says_only(name, "value"):
        return True
    is_empty = not words.key(name) or (words.says(name, "age", "day") and not measure)
    return (
        not rest and measure != "other" and not is_empty and "by" not in words.folded(name).split()
    )
