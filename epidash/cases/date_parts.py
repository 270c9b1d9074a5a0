"""Dates that stand in several columns, such as a year and a week."""

import datetime as dt
import itertools

import pandas as pd

from epidash.cases import columns, dates, units, words
from epidash.cases.choices import JOINT, Account, Options
from epidash.cases.units import numbered
from epidash.errors import InputError, quote

#: The column that holds each unit, the year first.
Parts = dict[str, str]

_LONGEST_MONTH, _MOST_WEEKS, _FORTNIGHTS = 31, 53, 26
_YEARS = range(1300, 2200)


def _numbers(cells: pd.Series) -> list[float]:
    return [read[1] for cell in columns.sample(cells) if (read := numbered(cell))]


def is_numbered(cells: pd.Series) -> bool:
    return 2 * len(_numbers(cells)) >= max(1, len(columns.sample(cells)))


def _holds_years(cells: pd.Series) -> bool:
    return is_numbered(cells) and all(number in _YEARS for number in _numbers(cells))


def _stays_within(cells: pd.Series, most: int) -> bool:
    """True also if a few are mistyped, which is then an error that names the line."""
    numbers = _numbers(cells)
    return is_numbered(cells) and 3 * sum(0 <= n <= most for n in numbers) >= 2 * len(numbers)


def find(body: pd.DataFrame, headed: dict[str, list[str]]) -> Parts:
    """The parts that the headings name, or none if they make no date."""
    numeric = [name for name in headed["year"] if is_numbered(body[name])]
    year = min(numeric, key=lambda name: not _holds_years(body[name]), default=None)
    if year is None:
        return {}

    def first(most: int, *topics: str) -> str | None:
        named = (name for topic in topics for name in headed[topic] if name != year)
        return next((name for name in named if _stays_within(body[name], most)), None)

    day = first(_LONGEST_MONTH, "day", "date")
    month = next((name for name in headed["month"] if name not in (year, day)), None)
    if month and day:
        return {"year": year, "month": month, "day": day}
    if not _holds_years(body[year]):
        return {}
    day_of_year = next((name for name in headed["day"] if words.says(name, "day_of_year")), None)
    for unit, name in (
        ("day", day_of_year),
        ("fortnight", first(_FORTNIGHTS + 1, "fortnight")),
        ("week", first(_MOST_WEEKS, "week")),
        ("month", month),
    ):
        if name and name != year:
            return {"year": year, unit: name}
    return {}


def offered(body: pd.DataFrame, names: list[str]) -> list[str]:
    """Years beside small numbers, which may make a date whatever their headings say."""
    return [
        JOINT.join(pair)
        for neighbours in itertools.pairwise(names)
        for pair in (neighbours, neighbours[::-1])
        if _holds_years(body[pair[0]]) and _stays_within(body[pair[1]], _MOST_WEEKS)
    ]


def assign(body: pd.DataFrame, given: list[str], options: Options, account: Account) -> Parts:
    """What each of the columns that the user named holds."""
    years = sorted(given, key=lambda name: units.unit_in(name) != "year")
    year = next((name for name in years if _holds_years(body[name])), None)
    rest = [name for name in given if name != year]
    has_week = any(units.unit_in(name) in ("week", "fortnight") for name in rest)
    if year is None or len(set(given)) < len(given) or len(rest) > (1 if has_week else 2):
        raise InputError(
            "The columns {names} do not make a date. Give a year of four digits with its week, "
            "its month, or its month and day.",
            code="date_parts",
            names=", ".join(map(quote, given)),
        )
    if len(rest) == 2:
        is_day_first = units.unit_in(rest[0]) == "day" or units.unit_in(rest[1]) == "month"
        is_unsaid = not any(units.unit_in(name) for name in rest)
        if is_day_first or (is_unsaid and max(_numbers(body[rest[0]]), default=0) > 12):
            rest.reverse()
        return {"year": year, "month": rest[0], "day": rest[1]}
    within_year = units.UNITS[:-1]
    unit = options.time_unit or units.unit_in(rest[0])
    if unit is None and not is_numbered(body[rest[0]]):
        unit = "month"
    if unit is None or unit not in within_year:
        account.ask(
            "time_unit", f"Which part of the year does {quote(rest[0])} count?", within_year
        )
    account.settle("time_unit", unit, within_year)
    return {"year": year, unit: rest[0]}


def refuse_seasons(body: pd.DataFrame, parts: Parts) -> None:
    """Weeks 51, 52, 1, 2 under one year are a season, and the year is right for only some."""
    if "week" not in parts or body.duplicated(list(parts.values())).any():
        return
    for _, cells in body.groupby(parts["year"])[parts["week"]]:
        weeks = {cell: read[1] for cell in cells if (read := numbered(cell))}
        moved = sum(number != weeks[cell] for cell, number in units.past_new_year(weeks).items())
        # Publishers file the days around New Year under either year, so one week proves nothing.
        if 1 < moved < len(weeks) - 1:
            raise InputError(
                "The weeks in {week!r} start again within the same year. "
                "Correct {year!r}, or name {week!r} as the date to number the weeks on.",
                code="weeks_start_again",
                week=parts["week"],
                year=parts["year"],
            )


def joined(body: pd.DataFrame, parts: Parts) -> pd.Series:
    """Each row's parts as one text, such as 2020-W14."""
    year, *rest = (
        body[name].map({cell: _two_digits(cell) for cell in body[name].unique()})
        for name in parts.values()
    )
    unit = list(parts)[1]
    cells = year.str.cat(rest, sep="-W" if unit == "week" else "-")
    if unit in ("day", "fortnight"):
        cells = cells.map({cell: _last_day(cell, unit) for cell in cells.unique()})
    return cells.rename(parts[unit])


def _two_digits(cell: str) -> str:
    found = numbered(cell)
    number = found[1] if found else dates.month_number(cell)
    return f"{number:02g}" if number is not None else cell or "?"


def _last_day(cell: str, unit: str) -> str:
    """The date on which a year's numbered day or fortnight ends. Other text stays as it is."""
    year, _, number = cell.partition("-")
    if not (year.isdecimal() and number.isdecimal() and int(year) in _YEARS):
        return cell
    first, length = dt.date(int(year), 1, 1), int(units.DAYS_IN[unit])
    days_in_year = (first.replace(year=first.year + 1) - first).days
    if not 0 <= (int(number) - 1) * length < days_in_year:
        return f"{cell}-00"  # Has the form of a date, so that it is refused and not skipped.
    return (first + dt.timedelta(min(int(number) * length, days_in_year) - 1)).isoformat()
