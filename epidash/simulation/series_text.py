"""Reads a series that was typed or pasted as two columns: a day or a date, and a value."""

import contextlib
import datetime as dt
import itertools
import math
import re

from epidash.errors import InputError
from epidash.models.definition import MAX_DAYS
from epidash.simulation.scenario_format import MAX_SERIES_POINTS, Point

# The first that splits a line wins, so that "10;0,5" and "10 0,5" keep their decimal comma.
_SEPARATORS = (r"[\t;]", r",\s+|\s+,", r'(?<=[\d"])\s+(?=[-+."\d])', r",", r"\s+")
# 01/03/2020 is missing on purpose: it is March in some countries and January in others.
_DATE_FORMATS = ("%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%d %b %Y", "%d %B %Y", "%d-%b-%Y")
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def read_series(text: str, start_date: str | None) -> list[Point]:
    numbered = enumerate(text.replace("−", "-").replace("\ufeff", "").splitlines(), 1)
    filled = ((number, line) for number, line in numbered if re.search(r"[^\s;,]", line))
    lines = list(itertools.dropwhile(lambda item: _is_heading(item[1]), filled))
    if not 0 < len(lines) <= MAX_SERIES_POINTS:
        raise InputError(
            "A series needs 1 to {limit:,} lines, each with a day and a value.",
            code="series_length",
            limit=MAX_SERIES_POINTS,
        )
    points: dict[float, float] = {}
    for number, line in lines:
        try:
            day, value = _point(line, start_date)
            if day in points:
                raise InputError("day {day:g} is listed twice.", code="series_line_twice", day=day)
        except InputError as error:
            raise error.within("Line {line}: {error}", line=number) from None
        points[day] = value
    return sorted(points.items())


def _cells(line: str) -> list[str]:
    line = line.strip(" ,\xa0")
    splits = (re.split(separator, line) for separator in _SEPARATORS)
    cells = next((split for split in splits if len(split) > 1), [line])
    return [bare for cell in cells if (bare := cell.strip().strip('",'))]


def _is_heading(line: str) -> bool:
    """A line with a value counts as data, so that a mistyped first day is not dropped."""
    cells = _cells(line)
    has_value = len(cells) == 2 and _NUMBER.fullmatch(cells[1].rstrip("% "))
    return line.startswith("# ") or not (has_value or re.match(r'[\s;,"]*[-+.]?\d', line))


def _point(line: str, start_date: str | None) -> Point:
    cells = _cells(line)
    if len(cells) != 2:
        raise InputError(
            "{text!r} is not two columns, a day and a value.",
            code="series_columns",
            text=line.strip(),
        )
    is_never = cells[1].lower() == "never"
    return _day(cells[0], start_date), math.inf if is_never else _number(cells[1].rstrip("% "))


def _day(cell: str, start_date: str | None) -> float:
    if _THOUSANDS.fullmatch(cell):
        raise InputError(
            "day {cell!r} is ambiguous. Write it without a separator.",
            code="series_day_ambiguous",
            cell=cell,
        )
    if _NUMBER.fullmatch(cell):
        if abs(_number(cell)) > MAX_DAYS:
            raise InputError(
                "day {cell!r} is over 100 years away. If it is a date, write it like 2020-03-25.",
                code="series_day_too_far",
                cell=cell,
            )
        return _number(cell)
    date = _date(cell)
    if start_date is None:
        raise InputError(
            "dates need the date of day 0. Set it under “Population and time”.",
            code="series_needs_start_date",
        )
    return float((date - dt.date.fromisoformat(start_date)).days)


def _date(cell: str) -> dt.date:
    for pattern in _DATE_FORMATS:
        with contextlib.suppress(ValueError):
            return dt.datetime.strptime(cell, pattern).date()
    raise InputError(
        "{cell!r} is not a day number or a date like 2020-03-25.",
        code="series_not_a_day",
        cell=cell,
    )


def _number(cell: str) -> float:
    if not _NUMBER.fullmatch(cell):
        raise InputError("{cell!r} is not a number.", code="series_not_a_number", cell=cell)
    return float(cell.replace(",", "."))
