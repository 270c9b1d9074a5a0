"""What a column holds, judged by its heading and a sample of its cells."""

import re

import pandas as pd

from epidash.cases import dates, words
from epidash.cases.choices import Options
from epidash.cases.numbers import is_missing, is_number, rough_numbers
from epidash.errors import unknown

TIME_TOPICS = ("date", "day", "fortnight", "week", "time", "month", "year")
_SAMPLE_CELLS = 60
_MOSTLY = 0.6
_MOST_LINES_LISTED = 6
_SHORT_FORMS = {"year": re.compile(r"\d{4}"), "week": re.compile(r"(\d{4})?[0-5]?\d")}
_TWO_YEARS = re.compile(r"\d\d(\d\d)[-/](\d\d)")


def sample(cells: pd.Series) -> list[str]:
    """Some of a column's different cells, from all along it."""
    different = pd.unique(cells.to_numpy())
    spread = different[:: len(different) // _SAMPLE_CELLS + 1]
    return [cell for cell in spread if not is_missing(cell)]


def holds_numbers(cells: pd.Series) -> bool:
    some = sample(cells)
    return bool(some) and sum(map(is_number, some)) >= _MOSTLY * len(some)


def is_flag(cells: pd.Series) -> bool:
    """Whether a column holds only 0 and 1."""
    some = pd.Series(sample(cells), dtype=object)
    return all(map(is_number, some)) and set(rough_numbers(some)) <= {0, 1}


def is_plain_date(cell: str) -> bool:
    """20200315 may be a count, so a run of digits needs a heading to be a date."""
    return not cell.isdigit() and dates.shape(cell) is not None


def _is_season(cell: str) -> bool:
    """2019/20 is a winter, not the twentieth week."""
    match = _TWO_YEARS.fullmatch(cell)
    return match is not None and (int(match[1]) + 1) % 100 == int(match[2])


def holds_dates(name: str, cells: pd.Series) -> bool:
    some = sample(cells)
    if all(map(_is_season, some)) and not words.says(name, "week", "month"):
        return False
    is_headed = words.says(name, *TIME_TOPICS) or name == "column 1"
    found = sum(bool(dates.shape(cell)) if is_headed else is_plain_date(cell) for cell in some)
    return bool(found) and 2 * found >= len(some)


def is_about_time(name: str, cells: pd.Series) -> bool:
    topic = next((topic for topic in TIME_TOPICS if words.says_only(name, topic)), None)
    # "SE" and "AR" are a week and a year in some languages, and also the codes of states.
    if topic in _SHORT_FORMS and len(words.key(name)) <= 2:
        return all(map(_SHORT_FORMS[topic].fullmatch, sample(cells))) or holds_dates(name, cells)
    return topic is not None or holds_dates(name, cells)


def is_coded_label(name: str) -> bool:
    """Whether numbers under this heading stand for places, sexes or ages."""
    if words.says_only(name, "place") or words.says_only(name, "part"):
        return True
    return (
        words.says(name, "place", "part")
        and words.says(name, "code")
        and not words.says(name, "cases", "deaths", "tests")
    )


def named_as_counts(body: pd.DataFrame, options: Options) -> list[str]:
    """The columns that an argument calls counts, whatever their headings suggest."""
    wanted = options.named_counts
    keys = {words.key(name) for name in wanted if name not in body}
    named = [name for name in body if name in wanted or (keys and words.key(name) in keys)]
    return [name for name in named if any(map(is_number, sample(body[name])))]


def column_named(wanted: str, names: list[str], argument: str) -> str:
    if wanted in names:
        return wanted
    for name in names:
        if words.key(name) == words.key(wanted):
            return name
    raise unknown("column", wanted, names, argument)


def line_list(numbers: pd.Index) -> str:
    unique = numbers.unique()
    listed = ", ".join(map(str, unique[:_MOST_LINES_LISTED]))
    more = len(unique) - _MOST_LINES_LISTED
    return f"Line{'s' * (len(unique) > 1)} {listed}" + (f" and {more:,} more" if more > 0 else "")
