"""Finds the column or columns that tell the time, and reads them as dates or day numbers."""

import dataclasses
import datetime as dt
import itertools
import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from epidash.cases import columns, date_parts, dates, periods, units, words
from epidash.cases.choices import JOINT, Account, Options
from epidash.cases.date_parts import is_numbered
from epidash.cases.numbers import ascii_digits
from epidash.cases.units import numbered
from epidash.errors import InputError, quote

_MOST_OFFERED = 30
_LAST_DAY = 100_000
_SHORTEST_MONTH, _LONGEST_MONTH = 28, 31
_DAY_DOT_MONTH = re.compile(r"[0-3]?\d[.,](0[1-9]|1[0-2])")
_YEAR = re.compile(r"1[3-9]\d\d|20\d\d")
_YEAR_AND_PART = re.compile(r"(1[3489]\d\d|20\d\d)[0-5]\d")
_MONTH_AND_SHORT_YEAR = re.compile(r"([^\W\d]+)\.?[-/ ']+(\d\d)")
_ARABIC_SCRIPT = re.compile("[\u0600-\u06ff]")


@dataclasses.dataclass(frozen=True)
class Times:
    #: Dates or day numbers, missing where a cell is neither.
    when: pd.Series
    #: "week" or "month" where a date is the first day of what its count covers.
    period: str | None = None
    #: What one step was, where the file's times were plain numbers.
    unit: str | None = None


def time_cells(
    body: pd.DataFrame, options: Options, account: Account
) -> tuple[pd.Series, list[str]]:
    """Each row's time as text, and the columns that it came from."""
    counts = columns.named_as_counts(body, options)
    names = [name for name in body if name not in counts] or list(body.columns)
    dated = [name for name in names if columns.holds_dates(name, body[name])]
    timely = [name for name in names if _names_time(name)]
    headed = {t: [name for name in timely if words.says(name, t)] for t in columns.TIME_TOPICS}
    counted = [
        name
        for name in itertools.chain(*headed.values())
        if is_numbered(body[name]) or name in headed["month"] + headed["date"]
    ]
    parts = date_parts.find(body, headed)
    pairs = date_parts.offered(body, names[:_MOST_OFFERED])
    together = [JOINT.join(parts.values())] if parts else pairs
    offered = dict.fromkeys([*dated, *together, *counted, *names[:_MOST_OFFERED]])
    given = _given_columns(body, options)
    if len(given) > 1 or (parts and not given and not dated):
        chosen = JOINT.join(given or parts.values())
        account.settle("date", chosen, dict.fromkeys([chosen, *offered]))
        parts = date_parts.assign(body, given, options, account) if given else parts
        if not account.is_line_list:
            date_parts.refuse_seasons(body, parts)
        return date_parts.joined(body, parts), list(parts.values())
    if given:
        chosen = given[0]
    elif dated and account.is_line_list:
        chosen = _date_of_patients(body, dated, account)
    elif dated:
        chosen = _main_date_column(body, dated, account)
    elif counted and not _is_part_of_date(body, counted, pairs):
        chosen = next((name for name in counted if is_numbered(body[name])), counted[0])
        if chosen in headed["day"] and not account.is_line_list:
            _refuse_days_of_months(body, chosen, headed["month"])
    elif names[0] == "column 1" and body.shape[1] == 2 and is_numbered(body[names[0]]):
        chosen = names[0]
    else:
        account.ask("date", "Which column holds the date or the day number?", offered)
    account.settle("date", chosen, dict.fromkeys([chosen, *offered]))
    return body[chosen], [chosen]


def _given_columns(body: pd.DataFrame, options: Options) -> list[str]:
    given = options.date or []
    if isinstance(given, str):
        given = [given] if given in body else given.split(JOINT)
    return [columns.column_named(name, list(body.columns), "date") for name in given]


def _names_time(name: str) -> bool:
    """True of "days since the first case", but not of "cases per day"."""
    if not words.says(name, *columns.TIME_TOPICS):
        return False
    return words.meaning(name).measure is None or words.says(name, "start")


def _is_part_of_date(body: pd.DataFrame, counted: list[str], pairs: list[str]) -> bool:
    """Whether the likeliest column repeats itself, and another column may be why."""
    name = next((name for name in counted if is_numbered(body[name])), counted[0])
    partners = {other for other in counted if words.says(other, "year")}
    partners |= {n for pair in pairs if name in (both := pair.split(JOINT)) for n in both}
    rows = body[list(partners | {name})]
    return len(rows.drop_duplicates()) > body[name].nunique() and not words.says(name, "day")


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
        ends = (name for name in rivals if words.says(name, "end") and words.says(name, "date"))
        paired = (
            n
            for n in ends
            if len(body[[n, *plain]].drop_duplicates()) == variety[n] == variety[plain[0]]
        )
        return next(paired, plain[0])
    if len(body[rivals].drop_duplicates()) > variety[rivals[0]]:
        account.ask("date", "Several columns hold different dates. Which one counts?", rivals)
    # Of a period's first and last day, the last is when its count was complete.
    return min(rivals, key=lambda name: words.says(name, "start"))


def _date_of_patients(body: pd.DataFrame, dated: list[str], account: Account) -> str:
    """Onset, admission and report give different curves, so only the user can choose."""
    events = [name for name in dated if not words.says(name, "birth")]
    if events and all(body[name].equals(body[events[0]]) for name in events):
        return events[0]
    offered = sorted(events or dated, key=lambda name: not words.says(name, "onset"))
    return account.ask("date", "Each row is a patient. By which date are they counted?", offered)


def read_times(cells: pd.Series, headings: list[str], options: Options, account: Account) -> Times:
    name = str(cells.name)
    # An argument that gives the unit says as much as a heading that names it.
    said = f"{name} {options.time_unit}" if options.time_unit and not units.unit_in(name) else name
    is_coarse = words.says(said, "week", "month", "year")
    spelled = {cell: _spelled_out(cell, said) if is_coarse else cell for cell in cells.unique()}
    if _are_decimal_years(cells) or not columns.holds_dates(
        said, pd.Series(list(spelled.values()))
    ):
        return _numbered_times(cells, name, options, account)
    is_persian = bool(_ARABIC_SCRIPT.search("".join([*headings, *itertools.islice(spelled, 5)])))
    found = dates.read_dates(spelled.values(), said, headings, is_persian, options, account)
    by_cell = {cell: date for cell, text in spelled.items() if (date := found.by_cell.get(text))}
    if not by_cell:
        raise InputError(
            "{cell!r} is not a date of the calendar.",
            code="date_not_in_calendar",
            cell=next(iter(found.by_cell), ""),
        )
    if options.time_unit and all(map(columns.is_plain_date, by_cell)) and not found.period:
        account.notes.append(f"{quote(name)} holds dates, so the unit of time was not needed.")
    return Times(_stamps(cells, by_cell), found.period or _period(by_cell, name, options, account))


def _are_decimal_years(cells: pd.Series) -> bool:
    numbers = [read[1] for cell in columns.sample(cells) if (read := numbered(cell))]
    return units.are_years(numbers) and any(number % 1 for number in numbers)


def _period(
    by_cell: Mapping[str, dt.date], name: str, options: Options, account: Account
) -> str | None:
    # Patients can fall ill a week apart by chance.
    if account.is_line_list and not (options.dated_by or words.says(name, "week", "month")):
        return None
    return periods.begun_by(sorted(set(by_cell.values())), name, options, account)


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


def _numbered_times(cells: pd.Series, name: str, options: Options, account: Account) -> Times:
    found = {cell: read for cell in cells.unique() if (read := numbered(cell))}
    numbers = {cell: number for cell, (_, number) in found.items()}
    if not found or (not options.time_unit and all(map(_DAY_DOT_MONTH.fullmatch, found))):
        example = quote(next(filter(None, found or cells), ""))
        raise InputError(
            "{example} in {name!r} is not a date with a year, or a day number.",
            code="not_a_time",
            example=example,
            name=name,
        )
    if serial := dates.serial_reader(numbers.values()):
        account.notes.append(f"The numbers in {quote(name)} were read as a spreadsheet's dates.")
        return Times(_stamps(cells, {cell: serial(number) for cell, number in numbers.items()}))
    if max(map(abs, numbers.values())) > _LAST_DAY:
        raise InputError(
            "The numbers in {name!r} are too large for days, and not dates.",
            code="days_too_large",
            name=name,
        )
    unit = units.settle_unit(name, found.values(), options, account)
    if unit == "year" and units.are_years(numbers.values()):
        by_cell = units.dates_of_years(numbers)
        account.notes.append(f"The years in {quote(name)} were turned into dates.")
        return Times(_stamps(cells, by_cell), _period(by_cell, name, options, account))
    if unit == "month" and _turns_at_new_year(list(numbers.values())):
        raise InputError(
            "{name!r} does not tell the date. Add a column with the year.",
            code="year_column_missing",
            name=name,
        )
    if unit != "day":
        account.notes.append(
            f"The {unit}s in {quote(name)} were turned into days: {unit} 1 ends on day "
            f"{units.DAYS_IN[unit]:.0f}."
        )
    return Times(cells.map(units.days_of(numbers, unit)).astype(float), unit=unit)


def _turns_at_new_year(months: list[float]) -> bool:
    """Taken for steps from one start, January would come before the December that it follows."""
    steps = np.diff(months)
    return bool(max(months) <= 12 and (steps > 0).any() and (steps < 0).any())
