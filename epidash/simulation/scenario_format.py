"""A scenario as users write it: the fields of the JSON format, each checked on its own."""

import datetime as dt
import itertools
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, PlainValidator, model_validator

from epidash.errors import THIS_FIELD, InputError
from epidash.models.amounts import Amount
from epidash.models.bands import Setting
from epidash.models.definition import MAX_DAYS, BedsPer1000, Days, Population
from epidash.models.parts import Share
from epidash.schema import Label, Number, Schema
from epidash.simulation.ages_format import AgesField, BandNames

VERSION = 1
MAX_INTERVENTIONS = 50
MAX_PULSES = 50
MAX_SERIES_POINTS = 2000

Day = Annotated[Number, Field(ge=0, le=MAX_DAYS)]
SeriesDay = Annotated[Number, Field(ge=-MAX_DAYS, le=MAX_DAYS)]
Point = tuple[float, float]


def _model_reference(value: Any) -> str | dict[str, str]:
    match value:
        case str():
            return value
        case {"source": str(source)} if len(value) == 1:
            return {"source": source}
    raise InputError(
        '{field} must be an id such as "sir", or {{"source": "…"}}, not {value!r}.',
        code="not_a_model_reference",
        field=THIS_FIELD,
        value=value,
    )


def _parameter_names(value: Any) -> str | list[str]:
    if isinstance(value, str):
        return value
    if isinstance(value, list | tuple) and value and all(isinstance(name, str) for name in value):
        return list(dict.fromkeys(value))
    raise InputError(
        "{field} must be a parameter's name or a list of names, not {value!r}.",
        code="not_parameter_names",
        field=THIS_FIELD,
        value=value,
    )


def _date(value: Any) -> str:
    try:
        date = dt.date.fromisoformat(
            value.strftime("%Y-%m-%d") if isinstance(value, dt.date) else value
        )
    except (TypeError, ValueError):
        raise InputError(
            "{field} must be a date such as 2014-05-25, not {value!r}.",
            code="not_a_date",
            field=THIS_FIELD,
            value=value,
        ) from None
    if not 1000 <= date.year <= 9000:
        raise InputError(
            "{field} must be in the years 1000 to 9000, not {value!r}.",
            code="year_out_of_range",
            field=THIS_FIELD,
            value=value,
        )
    return date.isoformat()


def _in_time_order(points: tuple[Point, ...]) -> tuple[Point, ...]:
    ordered = tuple(sorted(points))
    for (day, _), (next_day, _) in itertools.pairwise(ordered):
        if day == next_day:
            raise InputError(
                "{field} lists day {day:g} twice.",
                code="series_day_twice",
                field=THIS_FIELD,
                day=day,
            )
    return ordered


Series = Annotated[
    tuple[tuple[SeriesDay, Number], ...],
    Field(min_length=1, max_length=MAX_SERIES_POINTS),
    AfterValidator(_in_time_order),
]


class Dated(Schema):
    name: Label | None = None
    start: Day
    end: Day | None = None
    every: Annotated[Number, Field(ge=1, le=MAX_DAYS)] | None = None
    ages: BandNames | None = None

    @property
    def bands(self) -> tuple[str, ...] | None:
        """The labels of the bands that it acts on, in a resolved scenario. None is all of them."""
        return None if self.ages is None else tuple(map(str, self.ages))

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.end is not None and self.end <= self.start:
            raise InputError(
                "{field} must end after it starts: its start is day {start:g} and its end day "
                "{end:g}.",
                code="end_before_start",
                field=THIS_FIELD,
                start=self.start,
                end=self.end,
            )
        return self


class Intervention(Dated):
    parameter: Annotated[str | list[str], PlainValidator(_parameter_names)] = []
    #: With a setting, it scales those contacts, and needs no `parameter`.
    setting: Setting | None = None
    factor: Annotated[Number, Field(ge=0)] | None = None
    value: Number | None = None

    @property
    def targets(self) -> list[str]:
        return [self.parameter] if isinstance(self.parameter, str) else self.parameter

    @model_validator(mode="after")
    def _check_effect(self) -> Self:
        if not self.parameter and self.setting is None:
            raise InputError(
                "{field} needs a 'parameter', or with ages a 'setting'.",
                code="required",
                field=THIS_FIELD,
            )
        if (self.factor is None) == (self.value is None):
            raise InputError(
                "{field} needs either a 'factor' or a 'value'.",
                code="intervention_effect",
                field=THIS_FIELD,
            )
        if self.every and self.end is None:
            raise InputError(
                "{field} repeats, so it needs an 'end': the day on which its first spell ends.",
                code="repeat_without_end",
                field=THIS_FIELD,
            )
        if self.every and self.end and self.end - self.start > self.every + 1e-9:
            raise InputError(
                "{field} lasts {length:g} days, so it cannot repeat every {every:g}. "
                "Its 'end' is that of its first spell.",
                code="repeat_too_soon",
                field=THIS_FIELD,
                length=self.end - self.start,
                every=self.every,
            )
        return self


class Pulse(Dated):
    source: str = Field(alias="from")
    target: str = Field(alias="to")
    fraction: Share

    @model_validator(mode="after")
    def _check_ends(self) -> Self:
        if self.source == self.target:
            raise InputError(
                "{field} needs a 'from' and a 'to' that differ.",
                code="campaign_ends_equal",
                field=THIS_FIELD,
            )
        return self


def check_version(data: object, what: str) -> None:
    """Comes before every other check, since a newer format may have fields unknown here."""
    version = data.get("version") if isinstance(data, dict) else None
    if isinstance(version, int | float) and version > VERSION:
        raise InputError(
            "{what} has version {version!r}, so a newer epidash made it. "
            "This one reads version {known_version}: update epidash to open it.",
            code="newer_version",
            what=what,
            version=version,
            known_version=VERSION,
        )


class ScenarioInput(Schema):
    version: Literal[1] = 1
    model: Annotated[str | dict[str, str], PlainValidator(_model_reference)]
    preset: str | None = None
    country: str | None = None
    population: Population | None = None
    parameters: dict[str, Number] = {}
    initial: dict[str, Amount] | None = None
    days: Days | None = None
    start_date: Annotated[str, PlainValidator(_date)] | None = None
    beds_per_1000: BedsPer1000 | None = None
    beds_free: Share | None = None
    bed_share: Share | None = None
    interventions: Annotated[tuple[Intervention, ...], Field(max_length=MAX_INTERVENTIONS)] = ()
    pulses: Annotated[tuple[Pulse, ...], Field(max_length=MAX_PULSES)] = ()
    series: dict[str, Series] = {}
    ages: AgesField = None
