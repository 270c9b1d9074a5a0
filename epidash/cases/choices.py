"""What the user can settle about a case file, and the record of what was settled."""

import dataclasses
from collections.abc import Iterable
from typing import Literal, NoReturn

import pandas as pd

from epidash.errors import InputError, quote
from epidash.schema import Schema

Kind = Literal["new", "cumulative", "current", "rolling", "line-list"]
TimeUnit = Literal["day", "week", "fortnight", "month", "year"]
#: Joins several columns in one text, as the page's controls need: "year + week".
JOINT = " + "
MEASURES = ("cases", "deaths", "tests", "current")
_MOST_LISTED = 12


class Options(Schema):
    """The arguments of `read_cases`. Each left out is worked out from the file."""

    place: str | None = None
    #: Keeps the rows that have these labels, by column.
    where: dict[str, str] = {}
    #: One column, or several such as a year and a week.
    date: str | list[str] | None = None
    #: What one step is, where the time is a plain number.
    time_unit: TimeUnit | None = None
    #: ISO weeks begin on Monday, and MMWR weeks on Sunday.
    weeks: Literal["iso", "mmwr"] | None = None
    # The series that holds each measure; "" for none.
    cases: str | None = None
    deaths: str | None = None
    tests: str | None = None
    current: str | None = None
    #: For all measures, or by measure.
    kind: Kind | dict[Literal["cases", "deaths", "tests"], Kind] | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    #: Which day of its week or month a count is dated by.
    dated_by: Literal["start", "end"] | None = None
    calendar: Literal["gregorian", "solar-hijri"] | None = None
    decimal: Literal[".", ","] | None = None
    repeats: Literal["sum", "last"] | None = None
    sheet: str | None = None
    encoding: str | None = None

    @property
    def named_counts(self) -> list[str]:
        return [name for measure in MEASURES if (name := getattr(self, measure))]

    def kind_of(self, measure: str) -> Kind | None:
        if isinstance(self.kind, dict):
            return next((kind for name, kind in self.kind.items() if name == measure), None)
        return self.kind


@dataclasses.dataclass
class Choice:
    #: None while it is still to be settled.
    value: str | None
    options: list[str]


@dataclasses.dataclass
class Account:
    """What was understood so far, for the page to show with a control for each choice."""

    #: By argument. "kind.cases" and "where.Sex" are keys within one. A line list is a "kind.cases".
    choices: dict[str, Choice] = dataclasses.field(default_factory=dict)
    notes: list[str] = dataclasses.field(default_factory=list)
    #: The names of the place, if all rows share one and so there is none to choose.
    only_place: list[str] = dataclasses.field(default_factory=list)
    #: Whether each row is a patient. The file's cells are then personal data.
    is_line_list: bool = False
    #: The file's cells, the line where its table's body begins, and each column's places in them.
    grid: pd.DataFrame | None = None
    first_line: int | None = None
    positions: dict[str, list[int]] = dataclasses.field(default_factory=dict)
    has_dates_across: bool = False
    #: The columns that hold each measure, and the one that names the place.
    taken: dict[str, list[str]] = dataclasses.field(default_factory=dict)

    def locate(self, body: pd.DataFrame, positions: pd.Index) -> None:
        """Records where a table's named columns are in the file."""
        self.first_line = int(body.index[0]) if len(body) else None
        self.positions = {name: [int(at)] for name, at in zip(body, positions, strict=True)}

    def settle(self, argument: str, value: str | None, options: Iterable[str]) -> None:
        self.choices[argument] = Choice(value, list(options))

    def ask(self, argument: str, question: str, options: Iterable[str]) -> NoReturn:
        self.settle(argument, None, options)
        raise Question(argument, question, self.choices[argument].options)


class Question(InputError):
    """The file can be read in more than one way, and `argument` settles which."""

    def __init__(self, argument: str, question: str, options: list[str]) -> None:
        self.argument, self.question, self.options = argument, question, options
        name, _, inner = argument.partition(".")
        example = quote(options[0] if options else "…")
        spelled = f"{name}={{{inner!r}: {example}}}" if inner else f"{name}={example}"
        super().__init__(
            "{question} Say which with the {name} argument, as in {example}. {choices}",
            code="argument_needed",
            question=question,
            name=name,
            example=spelled,
            choices=self.listed,
        )

    @property
    def listed(self) -> str:
        more = len(self.options) - _MOST_LISTED
        shown = ", ".join(map(quote, self.options[:_MOST_LISTED]))
        return f"Choices: {shown}{f' and {more:,} more' if more > 0 else ''}."
