"""Times that are plain numbers: what one step is, and the days or dates that they stand for."""

import calendar
import datetime as dt
import re
from collections.abc import Collection
from typing import get_args

import numpy as np

from epidash.cases import words
from epidash.cases.choices import Account, Options, TimeUnit
from epidash.cases.numbers import ascii_digits
from epidash.errors import quote

UNITS: tuple[TimeUnit, ...] = get_args(TimeUnit)
DAYS_IN: dict[str, float] = {
    "day": 1,
    "week": 7,
    "fortnight": 14,
    "month": 365.25 / 12,
    "year": 365.25,
}
_WEEKS_IN_A_YEAR = 52
_FIRST_YEAR, _LAST_YEAR = 1500, 2200
# A decimal year is rounded, so the start of a day may come out just before midnight.
_ROUNDING_DAYS = 0.05
_NUMBERED = re.compile(r"([^\W\d]*)[ ._#]*([-+]?\d+(?:[.,]\d+)?(?:e[-+]\d+)?)")


def numbered(cell: str) -> tuple[str, float] | None:
    """The unit and the number of "Week 3" or "Day 12". A bare number has the unit ""."""
    match = _NUMBERED.fullmatch(ascii_digits(cell).lower())
    if not match:
        return None
    word, number = match[1], float(match[2].replace(",", "."))
    if not word:
        return "", number
    units = (u for u in UNITS if words.says_only(word, u) or (word == u[0] and word in "dw"))
    return next(((unit, number) for unit in units), None)


def unit_in(heading: str) -> TimeUnit | None:
    """The unit that a heading names. Of two it is the shorter, as in "week of the year"."""
    if words.says(heading, "fortnight"):
        return "fortnight"  # "Bi-week" also has the word for a week.
    return next((unit for unit in UNITS if words.says(heading, unit)), None)


def are_years(numbers: Collection[float]) -> bool:
    return bool(numbers) and all(_FIRST_YEAR <= number < _LAST_YEAR for number in numbers)


def settle_unit(
    name: str, found: Collection[tuple[str, float]], options: Options, account: Account
) -> str:
    """The unit of a column's numbers, from the argument, the cells or the heading. Else asks."""
    written = {unit for unit, _ in found if unit}
    said = written.pop() if len(written) == 1 else None if written else unit_in(name)
    unit = options.time_unit or said
    if unit is None:
        if are_years([number for _, number in found]):
            question = f"{quote(name)} looks like decimal years. Are these years or days?"
            account.ask("time_unit", question, UNITS[::-1])
        question = f"How long is one step of {quote(name)}: a day, a week, or longer?"
        account.ask("time_unit", question, UNITS)
    account.settle("time_unit", unit, UNITS)
    return unit


def days_of(numbers: dict[str, float], unit: str) -> dict[str, float]:
    """Numbered steps as days, each the last of its step."""
    steps = past_new_year(numbers) if unit == "week" else numbers
    days = {cell: number * DAYS_IN[unit] for cell, number in steps.items()}
    whole = {cell: float(round(day)) for cell, day in days.items()}
    stay_apart = len(set(whole.values())) == len(set(days.values()))
    return whole if unit in ("month", "year") and stay_apart else days


def dates_of_years(years: dict[str, float]) -> dict[str, dt.date]:
    """Whole years as their last days, twelfths as the first days of months, others to the day."""
    if all(year % 1 == 0 for year in years.values()):
        return {cell: dt.date(int(year), 12, 31) for cell, year in years.items()}
    months = {cell: round(12 * year) for cell, year in years.items()}
    are_twelfths = all(abs(12 * years[cell] - month) < 0.05 for cell, month in months.items())
    if are_twelfths and len(set(months.values())) == len(set(years.values())):
        return {cell: dt.date(month // 12, month % 12 + 1, 1) for cell, month in months.items()}
    return {cell: _day_within(year) for cell, year in years.items()}


def _day_within(year: float) -> dt.date:
    days = (year % 1) * (365 + calendar.isleap(int(year)))
    return dt.date(int(year), 1, 1) + dt.timedelta(int(days + _ROUNDING_DAYS))


def past_new_year(weeks: dict[str, float]) -> dict[str, float]:
    """A season's weeks 51, 52, 1, 2 as 51, 52, 53, 54, whichever way the file runs."""
    for order in (list(weeks), list(weeks)[::-1]):
        steps = np.diff([weeks[cell] for cell in order])
        falls = np.flatnonzero(steps < 0)
        if len(falls) == 1 and len(steps) > 2 and -steps[falls[0]] > _WEEKS_IN_A_YEAR / 2:
            last = max(weeks[order[falls[0]]], _WEEKS_IN_A_YEAR)
            return weeks | {cell: weeks[cell] + last for cell in order[falls[0] + 1 :]}
    return weeks
