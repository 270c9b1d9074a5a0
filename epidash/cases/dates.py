"""Dates as people write them. A column is read whole, since one cell seldom settles its order."""

import datetime as dt
import functools
import re
from collections.abc import Callable, Collection
from typing import NamedTuple

import babel
import jdatetime

from epidash.cases import weeks, words
from epidash.cases.choices import Account, Options
from epidash.cases.numbers import ascii_digits
from epidash.errors import InputError, quote

_LANGUAGES = "en ru uk tg fa ar es pt fr de it nl tr id pl".split()  # noqa: SIM905
_SOLAR_MONTHS = "فروردین اردیبهشت خرداد تیر مرداد شهریور مهر آبان آذر دی بهمن اسفند".split()  # noqa: SIM905
_SOLAR_IN_LATIN = (
    "farvardin ordibehesht khordad tir mordad shahrivar mehr aban azar dey bahman esfand"
)
# Where two-digit years change century.
_LAST_SHORT_YEAR, _LAST_SHORT_SOLAR_YEAR = 68, 50
_SCATTER = 5
_SHORTEST, _LONGEST = 5, 80
_SOLAR_YEARS = range(1300, 1421)
_GREGORIAN_YEARS = range(1500, 2200)
_CLOCK = re.compile(
    r"(t|,?\s+)\d{1,2}:\d\d(:\d\d([.,]\d+)?)?\s*([ap]\.?m\.?)?"
    r"\s*(z|utc|gmt|[ecmp][sd]t|ces?t)?\s*([-+]\d\d(:?\d\d)?)?( \(.*\))?$"
)
_WEEK = re.compile(r"(\d{4})[-_ /,]*(?:k?w|wk|week|se?)[ -]?(\d\d?)(?:-?([1-7]))?")
_WEEK_FIRST = re.compile(r"(?:k?w|wk|week|se?) ?(\d\d?)[-/, ]+(\d{4})")
_NUMERIC = re.compile(
    r"x?(\d{1,4}) ?([-/._ 年년]) ?(\d\d?) ?[-/._ 月월] ?(\d{1,4})(?:[.日일]| ?г\.?)?"
)
_COMPACT = re.compile(r"(1[3489]\d\d|20\d\d)(0[1-9]|1[0-2])([0-3]\d)")
_YEAR_AND_PART = re.compile(r"(1[3-9]\d\d|20\d\d)[-/m](\d\d?)")
_PART_AND_YEAR = re.compile(r"(\d\d?)[-/](1[349]\d\d|20\d\d)")
_FILLER = {"de", "del", "of", "st", "nd", "rd", "th", "er", "г", "года", "р", "соли", "с"}


class Shape(NamedTuple):
    #: "numeric" (three numbers as written), "ymd", "solar", "month", "week" or "year-part".
    form: str
    numbers: tuple[int, ...]
    dotted: bool = False


@functools.cache
def _names() -> tuple[dict[str, int], set[str]]:
    """Months by name, and the names of weekdays. Earlier languages win a clash."""
    months: dict[str, int] = {"sept": 9}
    weekdays: set[str] = set()
    for locale in map(babel.Locale, _LANGUAGES):
        for context in ("format", "stand-alone"):
            for width in ("wide", "abbreviated"):
                for number, name in locale.months[context][width].items():
                    months.setdefault(words.key(name), number)
                    months.setdefault(words.key(name) + "и", number)  # Tajik, before a year.
                weekdays |= {
                    w for n in locale.days[context][width].values() for w in words.folded(n).split()
                }
    return months, weekdays


@functools.cache
def _solar_months() -> dict[str, int]:
    spellings = (map(words.key, _SOLAR_MONTHS), _SOLAR_IN_LATIN.split())
    return {name: number for names in spellings for number, name in enumerate(names, 1)}


def month_number(name: str) -> int | None:
    return _solar_months().get(words.key(name)) or _names()[0].get(words.key(name))


def full_year(year: int) -> int:
    return year if year > 99 else year + (1900 if year > _LAST_SHORT_YEAR else 2000)


def shape(cell: str) -> Shape | None:
    """How a cell is written, if it looks like a date at all."""
    if not _SHORTEST <= len(cell) <= _LONGEST:
        return None
    text = _CLOCK.sub("", ascii_digits(cell).lower().strip("'=\""))
    if match := _NUMERIC.fullmatch(text):
        first, _, second, third = match.groups()
        # Not 1.234.567 or 1 234 567, which have no two-digit middle, nor a version number.
        if len(first) != 3 and len(third) != 3 and max(len(first), len(third)) > 1:
            return Shape("numeric", (int(first), int(second), int(third)), match[2] == ".")
    if match := _COMPACT.fullmatch(text):
        return Shape("numeric", tuple(map(int, match.groups())))
    if match := _WEEK.fullmatch(text):
        return Shape("week", tuple(int(part) for part in match.groups() if part))
    if match := _WEEK_FIRST.fullmatch(text):
        return Shape("week", (int(match[2]), int(match[1])))
    if match := _YEAR_AND_PART.fullmatch(text):
        return Shape("year-part", tuple(map(int, match.groups())))
    if match := _PART_AND_YEAR.fullmatch(text):
        return Shape("year-part", (int(match[2]), int(match[1])))
    return _named(text) if re.search(r"[^\W\d]{2}", text) and re.search(r"\d", text) else None


def _named(text: str) -> Shape | None:
    weekdays = _names()[1]
    tokens = re.findall(r"\d+|[^\W\d]+", words.folded(text))
    names = [token for token in tokens if not token.isdigit() and token not in _FILLER]
    digits = [token for token in tokens if token.isdigit()]
    if not names or not set(names[:-1]) <= weekdays or not 1 <= len(digits) <= 2:
        return None
    if not (month := month_number(names[-1])):
        return None
    if len(digits) == 1:
        return Shape("month", (int(digits[0]), month)) if len(digits[0]) == 4 else None
    form = "solar" if names[-1] in _solar_months() else "ymd"
    year, day = digits if len(digits[0]) == 4 else digits[::-1]
    return Shape(form, (int(year), month, int(day)))


class Dates(NamedTuple):
    #: A cell that looks like a date but is none, such as 31 February, maps to None.
    by_cell: dict[str, dt.date | None]
    #: "week" or "month" where a date is the first day of the period that its count covers.
    period: str | None


def read_dates(
    cells: Collection[str],
    heading: str,
    headings: list[str],
    is_persian: bool,
    options: Options,
    account: Account,
) -> Dates:
    shapes = {cell: found for cell in cells if (found := shape(cell))}
    parts = [found.numbers[1] for found in shapes.values() if found.form == "year-part"]
    part_form = "week" if words.says(heading, "week") or max(parts, default=0) > 12 else "month"
    shapes = {
        c: s._replace(form=part_form) if s.form == "year-part" else s for c, s in shapes.items()
    }
    triples = {cell: s for cell, s in shapes.items() if s.form == "numeric"}
    solar = _is_solar(shapes, is_persian, options, account)
    order = _order(triples, solar, options, account)
    periods = {s.form for s in shapes.values() if len(s.numbers) == 2}
    if "week" in periods and solar:
        raise InputError(
            "Weeks of a Solar Hijri year cannot be placed. Give each week's date.",
            code="solar_hijri_weeks",
        )
    by_cell = {cell: _date(found, order, solar) for cell, found in shapes.items()}
    _refuse_half_swapped(triples, by_cell)
    numbered_weeks = {
        cell: s.numbers
        for cell, s in shapes.items()
        if s.form == "week" and not s.numbers[2:] and s.numbers[0] in _GREGORIAN_YEARS
    }
    if numbered_weeks:
        system = weeks.settle_system(numbered_weeks.values(), " ".join(headings), options, account)
        for cell, (year, week) in numbered_weeks.items():
            by_cell[cell] = weeks.first_day(year, week, system)
    return Dates(by_cell, periods.pop() if periods else None)


def _refuse_half_swapped(triples: dict[str, Shape], by_cell: dict[str, dt.date | None]) -> None:
    """A spreadsheet that expects the month first swaps 03/04, and leaves 13/04 as text."""
    read = [(s.numbers[0] > 99, date) for cell, s in triples.items() if (date := by_cell[cell])]
    converted = [date for is_iso, date in read if is_iso]
    left = [date for is_iso, date in read if not is_iso]
    if not converted or not left or any((date.day > 12) == is_iso for is_iso, date in read):
        return
    as_read = [*converted, *left]
    swapped = [*(date.replace(month=date.day, day=date.month) for date in converted), *left]
    if max(swapped) - min(swapped) < max(as_read) - min(as_read):
        raise InputError(
            "Some dates are text and the others seem to have day and month swapped by a "
            "spreadsheet. Use the file as it was downloaded, or correct its dates.",
            code="dates_swapped",
        )


def _could_be_solar(short: list[tuple[int, ...]]) -> bool:
    """99/01/15 is far likelier to be 1399 than 1999, and a run from 01/01/15 may be 1401."""
    years, months, days = (set(part) for part in zip(*short, strict=True))
    is_recent = max(years) < 10 and max(months) <= 12 and len(days) > max(2, len(years))
    return max(years) > 90 or is_recent


def _is_solar(
    shapes: dict[str, Shape], is_persian: bool, options: Options, account: Account
) -> bool:
    years = {max(found.numbers) for found in shapes.values()}
    calendars = ("gregorian", "solar-hijri")
    example = quote(next(iter(shapes), ""))
    if any(_SOLAR_YEARS.stop <= year < _GREGORIAN_YEARS.start for year in years):
        raise InputError(
            "Dates such as {example} look lunar Hijri. Convert them to Gregorian.",
            code="lunar_hijri_dates",
            example=example,
        )
    solar = any(year in _SOLAR_YEARS for year in years) or any(
        s.form == "solar" for s in shapes.values()
    )
    if solar and options.calendar == "gregorian":
        raise InputError(
            "Dates such as {example} are Solar Hijri, and cannot be read as Gregorian.",
            code="solar_hijri_dates",
            example=example,
        )
    short = [s.numbers for s in shapes.values() if s.form == "numeric" and max(s.numbers) < 100]
    doubtful = bool(short) and (is_persian or _could_be_solar(short))
    if doubtful and not solar and not options.calendar:
        account.ask("calendar", f"Which calendar is {example} in?", calendars)
    solar = solar or options.calendar == "solar-hijri"
    if solar or doubtful:
        account.settle("calendar", calendars[solar], calendars)
    if solar:
        account.notes.append("Solar Hijri dates were converted to Gregorian.")
    return solar


def _order(triples: dict[str, Shape], solar: bool, options: Options, account: Account) -> str:
    open_cells = {cell: found for cell, found in triples.items() if found.numbers[0] < 100}
    if not open_cells:
        return "ymd"
    short_years = all(found.numbers[2] < 100 for found in open_cells.values())
    orders = ["dmy", "mdy", *(["ymd"] if short_years else [])]
    if options.date_order:
        account.settle("date_order", options.date_order, orders)
        return options.date_order
    readings = {o: [_date(found, o, solar) for found in open_cells.values()] for o in orders}
    valid = {order: [date for date in dates if date] for order, dates in readings.items()}
    most = max(map(len, valid.values()))
    best = [order for order in orders if len(valid[order]) == most]
    if "ymd" in best and len(best) > 1 and most:
        # Swapping days with years scatters the dates over decades.
        spans = {order: (max(valid[order]) - min(valid[order])).days for order in best}
        best = ["ymd"] if _SCATTER * spans["ymd"] < min(spans[o] for o in best[:-1]) else best[:-1]
    is_dotted = all(found.dotted for found in open_cells.values())
    if best == ["dmy", "mdy"] and readings["dmy"] != readings["mdy"] and not is_dotted:
        cell = next(c for c, found in open_cells.items() if found.numbers[0] != found.numbers[1])
        account.ask("date_order", f"Is {quote(cell)} day first or month first?", orders)
    account.settle("date_order", best[0], orders)
    return best[0]


def _date(found: Shape, order: str, solar: bool) -> dt.date | None:
    try:
        if found.form == "week":
            year, week, weekday = (*found.numbers, 1)[:3]
            return dt.date.fromisocalendar(year, week, weekday)
        written = order if found.form == "numeric" and found.numbers[0] < 100 else "ymd"
        year, month, day = ((*found.numbers, 1)[written.index(part)] for part in "ymd")
        if solar:
            year += 0 if year > 99 else 1300 if year > _LAST_SHORT_SOLAR_YEAR else 1400
            converted: dt.date = jdatetime.date(year, month, day).togregorian()
            return converted if year in _SOLAR_YEARS else None
        year = full_year(year)
        return dt.date(year, month, day) if year in _GREGORIAN_YEARS else None
    except (ValueError, OverflowError):
        return None


def serial_reader(numbers: Collection[float]) -> Callable[[float], dt.date] | None:
    """Reads dates that a spreadsheet or a database wrote as plain numbers, if these are such."""
    for low, high, origin, days in (
        (20_000, 80_000, dt.date(1899, 12, 30), 1.0),
        (3e8, 4e9, dt.date(1970, 1, 1), 1 / 86_400),
        (3e11, 4e12, dt.date(1970, 1, 1), 1 / 86_400_000),
    ):
        if numbers and all(low < number < high for number in numbers):
            return functools.partial(_after, origin, days)
    return None


def _after(origin: dt.date, days: float, number: float) -> dt.date:
    return origin + dt.timedelta(days=int(number * days + 1e-9))
