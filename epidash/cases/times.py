"""Finds the column or columns that tell the time, and reads them as dates or day numbers."""

import datetime as dt
import itertools
import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from epidash.cases import columns, dates, periods, words
from epidash.cases.choices import DATE_JOINT, Account, Options
from epidash.cases.numbers import ascii_digits
from epidash.errors import InputError, quote

_MOST_OFFERED = 30
_LAST_DAY = 100_000
_WEEKS_IN_A_YEAR = (52, 53)
_SHORTEST_MONTH, _LONGEST_MONTH = 28, 31
_NUMBERED = re.compile(r"([^\W\d]*)[ ._#]*([-+]?\d+(?:[.,]\d+)?(?:e[-+]\d+)?)")
_DAY_DOT_MONTH = re.compile(r"[0-3]?\d[.,](0[1-9]|1[0-2])")
_YEAR = re.compile(r"1[3-9]\d\d|20\d\d")
_YEAR_AND_PART = re.compile(r"(1[349]\d\d|20\d\d)[0-5]\d")
_MONTH_AND_SHORT_YEAR = re.compile(r"([^\W\d]+)\.?[-/ ']+(\d\d)")
_ARABIC_SCRIPT = re.compile("[\u0600-\u06ff]")


def numbered(cell: str) -> tuple[str, float] | None:
    """The unit and the number of "Week 3" or "Day 12". A bare number has the unit ""."""
    match = _NUMBERED.fullmatch(ascii_digits(cell).lower())
    if not match:
        return None
    word, number = match[1], float(match[2].replace(",", "."))
    if not word:
        return "", number
    units = (u for u in ("day", "week") if word == u[0] or words.says_only(word, u))
    return next(((unit, number) for unit in units), None)


def time_cells(
    body: pd.DataFrame, options: Options, account: Account
) -> tuple[pd.Series, list[str]]:
    """Each row's time as text, and the columns that it came from."""
    counts = columns.named_as_counts(body, options)
    names = [name for name in body if name not in counts] or list(body.columns)
    dated = [name for name in names if columns.holds_dates(name, body[name])]
    headed = {t: [name for name in names if _names_time(name, t)] for t in columns.TIME_TOPICS}
    counted = [
        name
        for name in itertools.chain(*headed.values())
        if _is_numbered(body[name]) or name in headed["month"] + headed["date"]
    ]
    offered = dict.fromkeys([*dated, *counted, *names[:_MOST_OFFERED]])
    given = _given_columns(body, options)
    if len(given) > 1:
        account.settle("date", DATE_JOINT.join(given), [DATE_JOINT.join(given), *offered])
        return _joined(body, given), given
    if given:
        chosen = given[0]
    elif dated:
        chosen = _main_date_column(body, dated, account)
    elif parts := _date_parts(body, headed):
        _refuse_seasons(body[parts])
        account.notes.append(f"Dates were put together from {', '.join(map(quote, parts))}.")
        return _joined(body, parts), parts
    elif counted:
        chosen = next((name for name in counted if _is_numbered(body[name])), counted[0])
        if chosen in headed["day"]:
            _refuse_days_of_months(body, chosen, headed["month"])
    elif names[0] == "column 1" and body.shape[1] == 2 and _is_numbered(body[names[0]]):
        chosen = names[0]
    else:
        account.ask("date", "Which column holds the date or the day number?", offered)
    account.settle("date", chosen, dict.fromkeys([chosen, *offered]))
    return body[chosen], [chosen]


def _given_columns(body: pd.DataFrame, options: Options) -> list[str]:
    given = options.date or []
    if isinstance(given, str):
        given = [given] if given in body else given.split(DATE_JOINT)
    return [columns.column_named(name, list(body.columns), "date") for name in given]


def _names_time(name: str, topic: str) -> bool:
    """True of "days since the first case", but not of "cases per day"."""
    is_count = words.meaning(name).measure is not None and not words.says(name, "start")
    return words.says(name, topic) and not is_count


def _is_numbered(cells: pd.Series) -> bool:
    some = columns.sample(cells)
    return 2 * sum(numbered(cell) is not None for cell in some) > len(some)


def _refuse_days_of_months(body: pd.DataFrame, name: str, months: list[str]) -> None:
    """Taken for day numbers, 1 April would come before 31 March."""
    found = {cell: read[1] for cell in body[name].unique() if (read := numbered(cell))}
    days = body[name].map(found).dropna().to_numpy(float)
    if not days.size or days.min() < 1 or days.max() > _LONGEST_MONTH:
        return
    for month in months:
        if month != name and len(columns.sample(body[month])) > 1:
            raise InputError(
                "{month!r} and {name!r} give dates without a year. Add a column with the year, or "
                "if the days count from one start, name {name!r} as the date.",
                code="dates_without_year",
                month=month,
                name=name,
            )
    has_labels = any(columns.is_coded_label(n) or not columns.holds_numbers(body[n]) for n in body)
    steps = np.diff(days)
    turns_back = steps.size and (steps * np.sign(np.median(steps)) <= 1 - _SHORTEST_MONTH).any()
    if turns_back and not has_labels:
        raise InputError(
            "{name!r} starts again like the days of a month. Give whole dates.",
            code="days_start_again",
            name=name,
        )


def _main_date_column(body: pd.DataFrame, dated: list[str], account: Account) -> str:
    variety = {name: body[name].nunique() for name in dated}
    # A week beside a date, or a time stamp of the download, has far fewer different values.
    rivals = [name for name in dated if variety[name] > max(variety.values()) / 2]
    plain = [name for name in rivals if words.says_only(name, "date")]
    if len(plain) == 1:
        return plain[0]
    if len(body[rivals].drop_duplicates()) > variety[rivals[0]]:
        account.ask("date", "Several columns hold different dates. Which one counts?", rivals)
    # Of a period's first and last day, the last is when its count was complete.
    return min(rivals, key=lambda name: words.says(name, "start"))


def _date_parts(body: pd.DataFrame, headed: dict[str, list[str]]) -> list[str]:
    year, week, day = (
        [name for name in headed[topic] if _is_numbered(body[name])][:1]
        for topic in ("year", "week", "day")
    )
    month = headed["month"][:1]
    parts = [*year, *(month + day if month and day else week or month)]
    return parts if year and len(set(parts)) == len(parts) > 1 else []


def _refuse_seasons(parts: pd.DataFrame) -> None:
    """Weeks 51, 52, 1, 2 under one year are a season, and the year is right for only some."""
    year, week = parts.columns[:2]
    if not words.says(week, "week") or parts.duplicated().any():
        return
    for _, cells in parts.groupby(year)[week]:
        weeks = {cell: read[1] for cell in cells if (read := numbered(cell))}
        moved = [cell for cell, number in _past_new_year(weeks).items() if number != weeks[cell]]
        # Publishers file the days around New Year under either year, so one week proves nothing.
        if 1 < len(moved) < len(weeks) - 1:
            raise InputError(
                "The weeks in {week!r} start again within the same year. "
                "Correct {year!r}, or name {week!r} as the date to number the weeks on.",
                code="weeks_start_again",
                week=week,
                year=year,
            )


def _joined(body: pd.DataFrame, parts: list[str]) -> pd.Series:
    def two_digits(cell: str) -> str:
        found = numbered(cell)
        number = found[1] if found else dates.month_number(cell)
        return f"{number:02g}" if number is not None else cell or "?"

    year, *rest = (
        body[part].map({cell: two_digits(cell) for cell in body[part].unique()}) for part in parts
    )
    joint = "-W" if words.says(parts[1], "week") else "-"
    return year.str.cat(rest, sep=joint).rename(parts[1])


def read_times(
    cells: pd.Series, headings: list[str], options: Options, account: Account
) -> tuple[pd.Series, str | None]:
    """Dates or day numbers, missing where a cell is neither, and the period that they begin."""
    name = str(cells.name)
    is_coarse = words.says(name, "week", "month", "year")
    spelled = {cell: _spelled_out(cell, name) if is_coarse else cell for cell in cells.unique()}
    if not columns.holds_dates(name, pd.Series(list(spelled.values()))):
        return _numbered_times(cells, name, account), None
    is_persian = bool(_ARABIC_SCRIPT.search("".join([*headings, *itertools.islice(spelled, 5)])))
    found = dates.read_dates(spelled.values(), name, is_persian, options, account)
    by_cell = {cell: date for cell, text in spelled.items() if (date := found.by_cell.get(text))}
    if not by_cell:
        raise InputError(
            "{cell!r} is not a date of the calendar.",
            code="date_not_in_calendar",
            cell=next(iter(found.by_cell), ""),
        )
    period = found.period or periods.begun_by(sorted(set(by_cell.values())), name, options, account)
    return _stamps(cells, by_cell), period


def _spelled_out(cell: str, heading: str) -> str:
    """Forms that are dates only under the right heading: 202014, Mar-20, 2019."""
    text = ascii_digits(cell)
    if _YEAR_AND_PART.fullmatch(text) and words.says(heading, "week", "month"):
        return f"{text[:4]}-{text[4:]}"
    if (match := _MONTH_AND_SHORT_YEAR.fullmatch(text)) and words.says(heading, "month"):
        return f"{match[1]} {dates.full_year(int(match[2]))}"
    if _YEAR.fullmatch(text) and words.says_only(heading, "year"):
        return f"{text}-12-31"
    return cell


def _stamps(cells: pd.Series, by_cell: Mapping[str, dt.date]) -> pd.Series:
    codes, different = pd.factorize(cells)
    stamps = np.array([by_cell.get(cell) for cell in different], dtype="datetime64[s]")
    return pd.Series(stamps[codes], index=cells.index)


def _numbered_times(cells: pd.Series, name: str, account: Account) -> pd.Series:
    found = {cell: read for cell in cells.unique() if (read := numbered(cell))}
    numbers = {cell: number for cell, (_, number) in found.items()}
    if not found or all(map(_DAY_DOT_MONTH.fullmatch, found)):
        example = quote(next(filter(None, found or cells), ""))
        raise InputError(
            "{example} in {name!r} is not a date with a year, or a day number.",
            code="not_a_time",
            example=example,
            name=name,
        )
    if serial := dates.serial_reader(numbers.values()):
        account.notes.append(f"The numbers in {quote(name)} were read as a spreadsheet's dates.")
        return _stamps(cells, {cell: serial(number) for cell, number in numbers.items()})
    if max(map(abs, numbers.values())) > _LAST_DAY:
        raise InputError(
            "The numbers in {name!r} are too large for days, and not dates.",
            code="days_too_large",
            name=name,
        )
    if words.says(name, "month", "year") and not words.says(name, "day", "week"):
        raise InputError(
            "{name!r} does not tell the date. Add a column with the year.",
            code="year_column_missing",
            name=name,
        )
    if words.says(name, "week") or any(unit == "week" for unit, _ in found.values()):
        account.notes.append("Week numbers were turned into days: week 1 ends on day 7.")
        return 7 * cells.map(_past_new_year(numbers)).astype(float)
    return cells.map(numbers).astype(float)


def _past_new_year(weeks: dict[str, float]) -> dict[str, float]:
    """A season's weeks 51, 52, 1, 2 as 51, 52, 53, 54, whichever way the file runs."""
    for order in (list(weeks), list(weeks)[::-1]):
        steps = np.diff([weeks[cell] for cell in order])
        falls = np.flatnonzero(steps < 0)
        if len(falls) == 1 and len(steps) > 2 and -steps[falls[0]] > min(_WEEKS_IN_A_YEAR) / 2:
            last = max(weeks[order[falls[0]]], min(_WEEKS_IN_A_YEAR))
            return weeks | {cell: weeks[cell] + last for cell in order[falls[0] + 1 :]}
    return weeks
