"""Which of the last counts still wait for late reports."""

import math
from typing import TypedDict

import pandas as pd

from epidash.cases import words
from epidash.cases.kinds import day_numbers

_USUAL_DAYS = 7
# A day is complete once this share of its cases has had time to be reported.
_COMPLETE = 0.95
_FEWEST_DELAYS = 10
_BY_DELAYS = (
    "The counts from {first} on are incomplete, because cases in this file took up to about "
    "{days} day(s) to be reported."
)
_ASSUMED = (
    "The counts from {first} on may be incomplete, because the latest cases may not have been "
    "reported yet."
)


class Incomplete(TypedDict):
    #: Dates are given as days since 1970.
    first_day: float
    note: str


def by_reports(events: pd.Series, reports: pd.Series) -> tuple[pd.Timestamp, int] | None:
    """Gives the last report's date and the days that reports take, if enough rows have both."""
    if not all(map(pd.api.types.is_datetime64_any_dtype, (events, reports))):
        return None
    days = (reports - events).dt.days
    days = days[days >= 0]
    if len(days) < _FEWEST_DELAYS:
        return None
    return reports.max(), math.ceil(days.quantile(_COMPLETE))


def of_line_list(
    times: pd.Index, source: str, delay: tuple[pd.Timestamp, int] | None
) -> Incomplete | None:
    """`delay` is what `by_reports` gives. None means that all the counts are complete."""
    if delay is None:
        # By the date of report, only the day on which the list was drawn up can lack rows.
        is_by_report = words.says(source, "notified") and not words.says(source, "onset")
        return _from(_later(times[-1], 0 if is_by_report else 1 - _USUAL_DAYS), _ASSUMED)
    last_report, days = delay
    # A mistyped report far in the future must not make the last days look complete.
    first = _later(min(last_report, _later(times[-1], days - 1)), 1 - days)
    return _from(first, _BY_DELAYS, days) if days else None


def of_counts(times: pd.Index, time_heading: str, counts_heading: str) -> Incomplete | None:
    """Counts that are not dated by onset are taken to be complete."""
    if words.says(time_heading, "onset") or words.says(counts_heading, "by_onset"):
        return _from(_later(times[-1], 1 - _USUAL_DAYS), _ASSUMED)
    return None


def _later(time: pd.Timestamp | float, days: int) -> pd.Timestamp | float:
    return time + pd.Timedelta(days=days) if isinstance(time, pd.Timestamp) else time + days


def _from(first: pd.Timestamp | float, sentence: str, days: int = 0) -> Incomplete:
    day = float(day_numbers(pd.Index([first]))[0])
    written = first.date().isoformat() if isinstance(first, pd.Timestamp) else f"day {first:g}"
    return Incomplete(first_day=day, note=sentence.format(first=written, days=days))
