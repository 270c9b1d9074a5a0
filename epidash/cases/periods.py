"""Whether the dates of weekly or monthly counts begin their periods or end them."""

import datetime as dt
import itertools
import statistics

from epidash.cases import words
from epidash.cases.choices import Account, Options
from epidash.errors import InputError, quote


def begun_by(days: list[dt.date], heading: str, options: Options, account: Account) -> str | None:
    """The period that each of these sorted dates begins, or None if a count ends on its date."""
    period = _spacing(days)
    if period is None:
        is_daily = any((later - earlier).days == 1 for earlier, later in itertools.pairwise(days))
        if options.dated_by == "start" and not is_daily:
            raise InputError(
                "dated_by: 'start' needs dates a week apart or the first days of months, and "
                "those in {heading!r} are neither.",
                code="periods_have_no_start",
                heading=heading,
            )
        return None
    begins = options.dated_by == "start" if options.dated_by else _begins(days, period, heading)
    account.settle("dated_by", "start" if begins else "end", ["start", "end"])
    account.notes.append(
        f"Each date in {quote(heading)} was taken as the {'first' if begins else 'last'} day "
        f"of the {period} counted."
    )
    return period if begins else None


def _spacing(days: list[dt.date]) -> str | None:
    gaps = [(later - earlier).days for earlier, later in itertools.pairwise(days)]
    if not gaps:
        return None
    # A week may be missing, or cut short at the turn of the year.
    if statistics.median_low(gaps) == 7 or (min(gaps) == 7 and not any(gap % 7 for gap in gaps)):
        return "week"
    return "month" if min(gaps) <= 31 and all(day.day == 1 for day in days) else None


def _begins(days: list[dt.date], period: str, heading: str) -> bool:
    if words.says(heading, "end"):
        return False
    # Hardly any week ends on a Monday, while a Sunday may be either end.
    is_first_day = period == "month" or all(day.weekday() == 0 for day in days)
    return words.says(heading, "start") or (is_first_day and words.says(heading, period))
