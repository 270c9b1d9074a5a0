"""The options that say how to read a case file, which `fit` and `rt` share."""

import argparse
import shlex
from typing import TYPE_CHECKING, Any

from epidash.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

_READING = {
    "place": "the country or region to read",
    "time_unit": "one step of a numbered time: day, week, fortnight, month or year",
    "weeks": "iso (from Monday) or mmwr (from Sunday)",
    "cases": "the column of cases, or '' for none",
    "deaths": "the column of deaths, or '' for none",
    "tests": "the column of tests, or '' for none",
    "current": "the column of current cases, or '' for none",
    "date_order": "dmy, mdy or ymd",
    "dated_by": "start or end: which day of its week or month a date is",
    "calendar": "gregorian or solar-hijri",
    "decimal": "the decimal mark: . or ,",
    "repeats": "for repeated dates: sum or last",
    "sheet": "the workbook's sheet",
    "encoding": "such as cp1251",
}


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading the counts").add_argument
    for name, description in _READING.items():
        add(_flag(name), help=description)
    add("--date", action="append", help="the column of dates; repeat it for a year and a week")
    add("--where", action="append", metavar="COLUMN=LABEL", help="keep only these rows")
    add(
        "--kind",
        action="append",
        metavar="[MEASURE=]KIND",
        help="new, cumulative, current, rolling or line-list",
    )


def read_cases(options: argparse.Namespace) -> "pd.DataFrame":
    """Reads the file `options.data`. A question becomes an error that names its flag."""
    from epidash.cases.choices import Question
    from epidash.cases.reader import read_path

    arguments: dict[str, Any] = {name: getattr(options, name) for name in _READING}
    dates = options.date or [None]
    arguments["date"] = dates[0] if len(dates) == 1 else dates
    kinds = options.kind or []
    kind = kinds[0] if len(kinds) == 1 and "=" not in kinds[0] else named_values(options, "kind")
    try:
        return read_path(
            options.data, where=named_values(options, "where"), kind=kind or None, **arguments
        )
    except Question as asked:
        name, _, inner = asked.argument.partition(".")
        value = (f"{inner}=" if inner else "") + (asked.options[0] if asked.options else "…")
        raise InputError(
            "{question} Say which as in {flag} {value}. {choices}",
            code="flag_needed",
            question=asked.question,
            flag=_flag(name),
            value=shlex.quote(value),
            choices=asked.listed,
        ) from None


def named_values(options: argparse.Namespace, name: str) -> dict[str, str]:
    """Reads an option that is repeated as NAME=VALUE."""
    pairs = {}
    for text in getattr(options, name) or ():
        key, equals, pairs[key] = text.partition("=")
        if not equals:
            raise InputError(
                "{flag} takes NAME=VALUE, not {text!r}.",
                code="not_a_pair",
                flag=_flag(name),
                text=text,
            )
    return pairs


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
