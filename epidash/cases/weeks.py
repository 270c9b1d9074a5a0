"""Whether numbered weeks are ISO weeks, from Monday, or MMWR weeks, from Sunday."""

import datetime as dt
from collections.abc import Collection

from epidash.cases import words
from epidash.cases.choices import Account, Options

_LAST_WEEK = 53
_NAMES = {"iso": "ISO weeks, which begin on Monday", "mmwr": "MMWR weeks, which begin on Sunday"}


def first_day(year: int, week: int, system: str) -> dt.date | None:
    """None if the year has no such week. In both systems, week 1 holds 4 January."""
    if not dt.MINYEAR < year < dt.MAXYEAR - 1:
        return None
    fourth = dt.date(year, 1, 4)
    days_into_week = fourth.weekday() if system == "iso" else fourth.isoweekday() % 7
    first = fourth + dt.timedelta(weeks=week - 1, days=-days_into_week)
    return first if (first + dt.timedelta(days=3)).year == year else None


def settle_system(
    weeks: Collection[tuple[int, ...]], headings: str, options: Options, account: Account
) -> str:
    """The system of these years and weeks. A note says which it is, and why."""
    system, reason = (options.weeks, "") if options.weeks else _likeliest(set(weeks), headings)
    account.settle("weeks", system, _NAMES)
    account.notes.append(f"Weeks were taken as {_NAMES[system]}. {reason}".strip())
    return system


def _likeliest(weeks: set[tuple[int, ...]], headings: str) -> tuple[str, str]:
    if "mmwr" in headings.lower():
        return "mmwr", "A heading says so."
    for year in sorted({year for year, _ in weeks}):
        long_in = [system for system in _NAMES if first_day(year, _LAST_WEEK, system)]
        if (year, _LAST_WEEK) in weeks and len(long_in) == 1:
            return long_in[0], f"Only they have a week 53 in {year}, as the file does."
    if words.says(headings, "iso_week"):
        return "iso", "A heading says so."
    for year, week in sorted(weeks):
        skips = week == _LAST_WEEK - 1 and (year + 1, 1) in weeks and (year, week + 1) not in weeks
        if skips and first_day(year, _LAST_WEEK, "iso") and not first_day(year, _LAST_WEEK, "mmwr"):
            return "mmwr", f"The file has no week 53 in {year}, which ISO weeks would have."
    return "iso", "The file does not say, and MMWR weeks would begin on Sunday."
