"""The names or numbers that R and pandas write before each row."""

import numpy as np
import pandas as pd

from epidash.cases import columns, words

HEADING = "(row names)"
_UNHEADED = {"column 1", "X", "Unnamed: 0", "...1", "rownames", HEADING}
_MOSTLY = 0.8
_SAME_STEP = 0.1


def lack_heading(headings: list[str], body: pd.DataFrame) -> bool:
    """Whether each heading belongs one column to the right, as R's `write.table` leaves them."""
    if headings[-1] or not all(headings[:-1]) or not body.iloc[:, 0].is_unique:
        return False
    if (body.iloc[:, -1] == "").mean() > 1 - _MOSTLY:
        return False
    are_dates = columns.holds_dates("", body.iloc[:, 0])
    if are_dates and words.says(headings[0], *columns.TIME_TOPICS):
        return False
    if are_dates and words.meaning(headings[0]).measure:
        return True
    for position, heading in enumerate(headings[:-1]):
        below, beside = body.iloc[:, position], body.iloc[:, position + 1]
        if not words.says(heading, *columns.TIME_TOPICS) or columns.holds_dates(heading, below):
            continue
        if columns.holds_dates(heading, beside):
            return True
        steps, first_steps = _steps(beside), _steps(body.iloc[:, 0])
        if len(steps) < 2 or not (are_dates or (first_steps > 0).all()):
            continue
        usual = np.median(steps[steps != 0]) if steps.any() else 0
        is_regular = np.mean(abs(steps - usual) < _SAME_STEP * abs(usual)) >= _MOSTLY
        # Days 1, 2, 3 beside a running total look the same as row numbers beside uneven days.
        may_be_total = words.meaning(headings[position + 1]).kind == "cumulative"
        if is_regular or ((steps > 0).all() and (first_steps == 1).all() and not may_be_total):
            return True
    return False


def are_in(name: str, cells: pd.Series) -> bool:
    """Whether a column only numbers the rows."""
    if name not in _UNHEADED:
        return False
    return name == HEADING or (len(cells) > 2 and bool((_steps(cells) == 1).all()))


def _steps(cells: pd.Series) -> np.ndarray:
    return np.asarray(np.diff(pd.to_numeric(cells, errors="coerce").to_numpy(float)))
