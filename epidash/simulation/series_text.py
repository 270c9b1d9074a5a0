"""Reads a series that was typed or pasted as two columns: a day or a date, and a value."""

import datetime as dt
import math
import re

from epidash.errors import InputError, quote
from epidash.simulation.scenario_format import MAX_SERIES_POINTS, Point

# The first that splits a line wins, so that "10;0,5" and "10 0,5" keep their decimal comma.
_SEPARATORS = (r"\s*[\t;]\s*", r"\s*,\s+|\s+,\s*", r"\s+", r",")
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def read_series(text: str, start_date: str | None) -> list[Point]:
    lines = [
        (number, line)
        for number, raw in enumerate(text.replace("−", "-").splitlines(), 1)
        if (line := raw.strip("\ufeff\t ;,\xa0"))
    ]
    if lines and not re.match(r'"?[-+.]?\d', lines[0][1]):
        del lines[0]  # The columns' headings.
    if not 0 < len(lines) <= MAX_SERIES_POINTS:
        raise InputError(
            f"A series needs 1 to {MAX_SERIES_POINTS:,} lines, each with a day and a value."
        )
    points: dict[float, float] = {}
    for number, line in lines:
        try:
            day, value = _point(line, start_date)
            if day in points:
                raise InputError(f"day {day:g} is listed twice.")
        except InputError as error:
            raise InputError(f"Line {number}: {error}") from None
        points[day] = value
    return sorted(points.items())


def _point(line: str, start_date: str | None) -> Point:
    splits = (re.split(separator, line) for separator in _SEPARATORS)
    cells = [cell.strip('" ') for cell in next((s for s in splits if len(s) > 1), [line])]
    if len(cells) != 2:
        raise InputError(f"{quote(line)} is not two columns, a day and a value.")
    is_never = cells[1].lower() == "never"
    return _day(cells[0], start_date), math.inf if is_never else _number(cells[1].rstrip("% "))


def _day(cell: str, start_date: str | None) -> float:
    if _THOUSANDS.fullmatch(cell):
        raise InputError(f"day {quote(cell)} is ambiguous. Write it without a separator.")
    if _NUMBER.fullmatch(cell):
        return _number(cell)
    try:
        date = dt.date.fromisoformat(cell)
    except ValueError:
        raise InputError(f"{quote(cell)} is not a day number or a date like 2020-03-25.") from None
    if start_date is None:
        raise InputError("dates need the date of day 0. Set it under “Population and time”.")
    return float((date - dt.date.fromisoformat(start_date)).days)


def _number(cell: str) -> float:
    if not _NUMBER.fullmatch(cell):
        raise InputError(f"{quote(cell)} is not a number.")
    return float(cell.replace(",", "."))
