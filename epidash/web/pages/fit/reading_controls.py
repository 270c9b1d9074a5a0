"""What the reader made of a file, in the page's words, with a control for each choice."""

from typing import Any

import pandas as pd

from epidash.cases.choices import MEASURES, Account, Choice, Options
from epidash.simulation import phrases

SERIES = {
    "new_cases": "New cases",
    "current_cases": "Current cases",
    "new_deaths": "New deaths",
    "new_tests": "New tests",
}
# In the order shown.
_LABELS = {
    "sheet": "Sheet",
    "place": "Place",
    "where": "",
    "date": "Dates",
    "date_order": "Date order",
    "dated_by": "Each date is",
    "calendar": "Calendar",
    "cases": "Cases",
    "kind.cases": "Cases are",
    "deaths": "Deaths",
    "kind.deaths": "Deaths are",
    "current": "Currently ill",
    "tests": "Tests",
    "kind.tests": "Tests are",
    "decimal": "Numbers",
    "repeats": "Repeated dates",
    "encoding": "Text encoding",
}
_WORDS = {
    "kind": {
        "new": "New since the row before",
        "cumulative": "Running totals",
        "current": "People ill at the time",
        "rolling": "Rolling sums of the last days",
    },
    "date_order": {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"},
    "dated_by": {"start": "The first day counted", "end": "The last day counted"},
    "calendar": {"gregorian": "Gregorian", "solar-hijri": "Solar Hijri"},
    "decimal": {".": "Decimal point (1,234.5)", ",": "Decimal comma (1.234,5)"},
    "repeats": {"sum": "Add them up", "last": "Keep the last"},
    **{measure: {"": "None"} for measure in MEASURES},
}
_MOST_OPTIONS = 5000


def reader_options(corrections: dict[str, str]) -> Options:
    """The user's corrections are flat, as the account's choices are: "kind.cases", "where.Sex"."""
    nested: dict[str, dict[str, str]] = {}
    for argument, value in corrections.items():
        name, dot, inner = argument.partition(".")
        if dot:
            nested.setdefault(name, {})[inner] = value
    plain = {name: value for name, value in corrections.items() if "." not in name}
    return Options.read({**plain, **nested}, "The corrections")


def flat_options(options: Options) -> dict[str, str]:
    flat: dict[str, str] = {}
    for name, value in options.to_dict().items():
        parts = value.items() if isinstance(value, dict) else [(None, value)]
        flat |= {f"{name}.{inner}" if inner else name: part for inner, part in parts}
    return flat


def controls(account: Account) -> list[dict[str, Any]]:
    rank = {argument: place for place, argument in enumerate(_LABELS)}
    arguments = sorted(
        account.choices, key=lambda a: rank.get(a, rank.get(a.partition(".")[0], len(rank)))
    )
    return [_control(argument, account.choices[argument]) for argument in arguments]


def _control(argument: str, choice: Choice) -> dict[str, Any]:
    name, _, inner = argument.partition(".")
    values = choice.options[:_MOST_OPTIONS]
    if choice.value is not None and choice.value not in values:
        values = [choice.value, *values]
    words = _WORDS.get(name, {})
    return {
        "argument": argument,
        "label": _LABELS.get(argument) or inner or name,
        "value": choice.value,
        "options": [{"value": value, "label": words.get(value, value)} for value in values],
    }


def counts(frame: pd.DataFrame) -> list[dict[str, str]]:
    """Totals to check against the source, which is the quickest way to catch a misread."""
    times = frame.iloc[:, 0]
    first, last = (moment(time) for time in (times.iloc[0], times.iloc[-1]))
    cards = [{"title": "Reports", "value": f"{len(frame):,}", "detail": f"{first} to {last}"}]
    for column, title in SERIES.items():
        if column not in frame or frame[column].isna().all():
            continue
        values = frame[column]
        if column == "current_cases":
            size, detail = values.max(), f"at the peak, on {moment(times[values.idxmax()])}"
        else:
            size, detail = values.sum(), "in all"
        cards.append({"title": title, "value": f"{size:,.0f}", "detail": detail})
    return cards


def moment(time: Any) -> str:
    if isinstance(time, pd.Timestamp):
        return phrases.date(time.date().isoformat(), 0)
    return f"day {phrases.number(time, 7)}"
