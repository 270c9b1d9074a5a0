"""The keys of a lesson file, each checked on its own."""

from collections.abc import Callable
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from epidash.errors import THIS_FIELD, InputError, unknown
from epidash.lessons import formulas
from epidash.models.parts import Constant
from epidash.schema import Label, Prose, Schema, WholeNumber
from epidash.simulation.summary import TITLES

MAX_STEPS = 30
_LONGEST_TEXT = 3000


def _from_text(make: Callable[[str], object]) -> PlainValidator:
    def read(value: object) -> object:
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        if not (isinstance(value, str) or (is_number and make is formulas.Formula)):
            raise InputError(
                "{field} must be text in quotes, not {value!r}.",
                code="lesson_not_text",
                field=THIS_FIELD,
                value=value,
            )
        if len(str(value)) > _LONGEST_TEXT:
            raise InputError(
                "{field} may be at most {limit:,} characters long.",
                code="lesson_text_too_long",
                field=THIS_FIELD,
                limit=_LONGEST_TEXT,
            )
        return make(str(value))

    return PlainValidator(read)


def _flattened(table: Any) -> Any:
    """TOML reads the key `initial.I` as a table inside a table."""
    if not isinstance(table, dict):
        return table
    flat = {key: value for key, value in table.items() if not isinstance(value, dict)}
    nested = {key: value for key, value in table.items() if isinstance(value, dict)}
    return flat | {f"{key}.{part}": v for key, inner in nested.items() for part, v in inner.items()}


Formula = Annotated[formulas.Formula, _from_text(formulas.Formula)]
Condition = Annotated[formulas.Condition, _from_text(formulas.Condition)]
Template = Annotated[formulas.Template, _from_text(formulas.Template)]


class Slider(Schema):
    name: Label
    label: Label | None = None
    range: tuple[Constant, Constant] | None = None
    #: For an intervention's start: whether its end moves with it.
    keeps_length: bool = False

    def admits(self, value: float | None) -> bool:
        if self.range is None:
            return True
        # R0 is worked out from the rates, so it comes back a rounding error off.
        slack = 1e-9 * (self.range[1] - self.range[0])
        return value is not None and self.range[0] - slack <= value <= self.range[1] + slack

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, data: Any) -> Any:
        return {"name": data} if isinstance(data, str) else data

    @model_validator(mode="after")
    def _check_range(self) -> Self:
        if self.range and not self.range[0] < self.range[1]:
            raise InputError(
                "{field} needs a range whose first number is below its second.",
                code="range_reversed",
                field=THIS_FIELD,
            )
        return self


class Card(Schema):
    """A card of the lesson's own, or with no `value` the indicator that `title` names."""

    title: Label
    value: Template | None = None
    detail: Template = formulas.Template("")
    #: Shown before the prediction too, as a number that the text has given.
    given: bool = False

    @model_validator(mode="before")
    @classmethod
    def _from_key(cls, data: Any) -> Any:
        return {"title": data} if isinstance(data, str) else data

    @model_validator(mode="after")
    def _check_key(self) -> Self:
        if self.value is None and self.title not in TITLES:
            raise unknown("card", self.title, TITLES)
        return self


class Line(Schema):
    at: Formula
    label: Template


class Chart(Schema):
    curves: Annotated[tuple[Label, ...], Field(min_length=1, max_length=8)] = ("prevalence",)
    #: Names the step's own run where it is drawn among others.
    label: Label | None = None
    line: Line | None = None
    top: Formula | None = None
    random: Literal["runs", "sizes"] | None = None
    #: Whether the pyramid and the contacts are shown under it.
    ages: bool = False


class Run(Schema):
    """Another run to compare with. It is drawn if it has a label."""

    label: Label | None = None
    scenario: dict[str, Any] = {}


class Choice(Schema):
    text: Template
    when: Condition


class Prediction(Schema):
    question: Template
    choices: Annotated[tuple[Choice, ...], Field(max_length=8)] = ()
    answer: Formula | None = None
    within: Formula | None = None
    unit: Literal["number", "people", "percent", "day"] = "number"
    preview_days: Annotated[Constant, Field(ge=0)] = 0
    preview_runs: tuple[Label, ...] = ()
    preview_line: bool = False

    @model_validator(mode="after")
    def _check_kind(self) -> Self:
        is_choice = len(self.choices) > 1 and not (self.answer or self.within)
        is_number = self.answer and self.within and not self.choices
        if not (is_choice or is_number):
            raise InputError(
                "{field} needs either two or more 'choices', or an 'answer' and 'within'.",
                code="prediction_kind",
                field=THIS_FIELD,
            )
        return self


class Check(Schema):
    that: Condition
    hint: Template


class Goal(Schema):
    text: Template
    checks: Annotated[tuple[Check, ...], Field(min_length=1, max_length=8)]
    solution: Annotated[dict[str, Formula], BeforeValidator(_flattened), Field(min_length=1)]


class Step(Schema):
    title: Label
    text: Template
    scenario: dict[str, Any] = {}
    runs: Annotated[dict[str, Run], Field(max_length=7)] = {}
    values: dict[str, Formula] = {}
    data: Label | None = None
    sliders: Annotated[tuple[Slider, ...], Field(max_length=8)] = ()
    cards: Annotated[tuple[Card, ...], Field(max_length=4)] = ()
    chart: Chart = Chart()
    predict: Prediction | None = None
    goal: Goal | None = None
    explanation: Template = formulas.Template("")

    @property
    def keeping_length(self) -> list[str]:
        """The names of the sliders that move an intervention as a whole."""
        return [slider.name for slider in self.sliders if slider.keeps_length]

    @model_validator(mode="after")
    def _check_task(self) -> Self:
        if self.predict and self.goal:
            raise InputError(
                "{field} may have 'predict' or 'goal', but not both.",
                code="prediction_and_goal",
                field=THIS_FIELD,
            )
        return self


class LessonFile(Schema):
    title: Label
    summary: Prose
    minutes: Annotated[WholeNumber, Field(ge=1)] | None = None
    order: WholeNumber = 1000
    scenario: dict[str, Any] = {}
    values: dict[str, Formula] = {}
    # Read one by one, so that an error can name its step.
    steps: Annotated[tuple[dict[str, Any], ...], Field(min_length=1, max_length=MAX_STEPS)]
