"""What the reader made of a file, in the page's words, with a control for each choice."""

from typing import TypedDict

from epidash.cases.choices import MEASURES, Account, Choice, Options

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
_MAX_OPTIONS = 5000


class ReadingOption(TypedDict):
    value: str
    label: str


class ReadingControl(TypedDict):
    """One choice that the reader made, or has to ask about."""

    #: The choice's key among the corrections, such as "kind.cases".
    argument: str
    label: str
    #: None if the reader could not decide.
    value: str | None
    options: list[ReadingOption]


def reader_options(corrections: dict[str, str]) -> Options:
    """Nests the user's corrections, whose keys are flat: "kind.cases", "where.Sex"."""
    nested: dict[str, dict[str, str]] = {}
    for argument, value in corrections.items():
        name, dot, inner = argument.partition(".")
        if dot:
            nested.setdefault(name, {})[inner] = value
    plain = {name: value for name, value in corrections.items() if "." not in name}
    return Options.read({**plain, **nested}, "The corrections")


def flat_options(options: Options) -> dict[str, str]:
    """The reverse of `reader_options`."""
    flat: dict[str, str] = {}
    for name, value in options.to_dict().items():
        parts = value.items() if isinstance(value, dict) else [(None, value)]
        flat |= {f"{name}.{inner}" if inner else name: part for inner, part in parts}
    return flat


def controls(account: Account) -> list[ReadingControl]:
    """A control for each of the reader's choices, in the order shown."""
    rank = {argument: place for place, argument in enumerate(_LABELS)}
    arguments = sorted(
        account.choices, key=lambda a: rank.get(a, rank.get(a.partition(".")[0], len(rank)))
    )
    return [_control(argument, account.choices[argument]) for argument in arguments]


def _control(argument: str, choice: Choice) -> ReadingControl:
    name, _, inner = argument.partition(".")
    values = choice.options[:_MAX_OPTIONS]
    if choice.value is not None and choice.value not in values:
        values = [choice.value, *values]
    words = _WORDS.get(name, {})
    return {
        "argument": argument,
        "label": _LABELS.get(argument) or inner or name,
        "value": choice.value,
        "options": [{"value": value, "label": words.get(value, value)} for value in values],
    }
