"""What the reader made of a file, in the page's words, with a control for each choice."""

from typing import NotRequired, TypedDict

from epidash.cases.choices import JOINT, MEASURES, Account, Choice, Options
from epidash.cases.layout import UNNAMED
from epidash.cases.selection import ADD_UP, BLANK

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
    "time_unit": "Time is in",
    "weeks": "Weeks",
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
        "line-list": "One row for each patient",
    },
    "time_unit": {
        "day": "Days",
        "week": "Weeks",
        "fortnight": "Fortnights",
        "month": "Months",
        "year": "Years",
    },
    "weeks": {"iso": "ISO, from Monday", "mmwr": "MMWR, from Sunday"},
    "place": {ADD_UP: "All, added up"},
    "where": {ADD_UP: "All", BLANK: "(empty)"},
    "date_order": {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"},
    "dated_by": {"start": "The first day counted", "end": "The last day counted"},
    "calendar": {"gregorian": "Gregorian", "solar-hijri": "Solar Hijri"},
    "decimal": {".": "Decimal point (1,234.5)", ",": "Decimal comma (1.234,5)"},
    "repeats": {"sum": "Add them up", "last": "Keep the last"},
    **{measure: {"": "None"} for measure in MEASURES},
}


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
    #: Set if the value may be several of the options, joined by this text.
    joint: NotRequired[str]
    #: Whether it is a filter that keeps all rows.
    isUnused: NotRequired[bool]


class TakenText(TypedDict):
    """One entry of the line that says what was taken from the file."""

    label: str
    source: str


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


def label_of(argument: str) -> str:
    name, _, inner = argument.partition(".")
    return _LABELS.get(argument) or inner or name


def date_columns(account: Account) -> list[str]:
    """The columns that were taken for the time."""
    value = account.choices["date"].value if "date" in account.choices else None
    if not value:
        return []
    return [value] if value in account.positions else value.split(JOINT)


def offer_more(account: Account) -> None:
    """Adds the choices that the reader did not come to, so that any misreading can be mended."""
    if not account.positions or account.has_dates_across:
        return
    date = account.choices.setdefault("date", Choice(None, []))
    date.options = list(dict.fromkeys([*date.options, *account.positions]))
    # Until a column of cases is known, the reader has no kind to offer.
    kind = account.choices.setdefault("kind.cases", Choice(None, ["new", "cumulative"]))
    kind.options = list(dict.fromkeys([*kind.options, "line-list"]))


def taken(account: Account) -> list[TakenText]:
    """Says in a few words which rows and columns were taken."""
    is_across = account.has_dates_across
    texts = [TakenText(label=_LABELS["date"], source="the headings")] if is_across else []
    for control in controls(account):
        argument, label, value = control["argument"], control["label"], control["value"]
        is_filter = argument.partition(".")[0] in ("place", "where", "sheet")
        is_column = argument in MEASURES or (argument == "date" and not is_across)
        if is_across and argument in MEASURES and value == UNNAMED:
            texts.append(TakenText(label=label, source="the numbers under the dates"))
        elif value and not control.get("isUnused") and (is_filter or is_column):
            shown = next(each["label"] for each in control["options"] if each["value"] == value)
            texts.append(TakenText(label=label, source=shown))
    if account.is_line_list:
        texts.append(TakenText(label=_LABELS["cases"], source="one for each row"))
    return texts


def controls(account: Account) -> list[ReadingControl]:
    """A control for each of the reader's choices, in the order shown."""
    rank = {argument: place for place, argument in enumerate(_LABELS)}
    arguments = sorted(
        account.choices, key=lambda a: rank.get(a, rank.get(a.partition(".")[0], len(rank)))
    )
    return [_control(argument, account.choices[argument]) for argument in arguments]


def _control(argument: str, choice: Choice) -> ReadingControl:
    name = argument.partition(".")[0]
    values = choice.options
    if choice.value is not None and choice.value not in values:
        values = [choice.value, *values]
    words = _WORDS.get(name, {})
    control: ReadingControl = {
        "argument": argument,
        "label": label_of(argument),
        "value": choice.value,
        "options": [{"value": value, "label": words.get(value, value)} for value in values],
    }
    if argument == "date":
        control["joint"] = JOINT
    if name == "where" and choice.value == ADD_UP:
        control["isUnused"] = True
    return control
