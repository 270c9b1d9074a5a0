"""The parts of a model file: compartments, parameters, derived quantities, flows and measures."""

import math
import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PlainValidator, PrivateAttr, model_validator

from epidash.errors import THIS_FIELD, InputError
from epidash.models.expression import Expression, parse
from epidash.schema import Label, Number, Prose, Schema

DAYS_PER_YEAR = 365
NAMED_SECTIONS = ("compartments", "parameters", "derived")
#: In a model with a hospital, formulas may use this name for the scenario's free beds.
FREE_BEDS = "free_beds"
COMPARTMENT_LISTS = ("infected", "prevalence", "hospital")
MAX_FLOWS = 200

TimeUnit = Literal["day", "week", "month", "year"]
DAYS_PER_UNIT: dict[TimeUnit, float] = {
    "day": 1,
    "week": 7,
    "month": DAYS_PER_YEAR / 12,
    "year": DAYS_PER_YEAR,
}
_WORDS_FOR_PEOPLE = ("", "people", "person", "persons", "humans", "individuals")


def _formula(value: object) -> Expression:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(
            "{field} must be a number or an expression in quotes, not {value!r}.",
            code="not_a_formula",
            field=THIS_FIELD,
            value=value,
        )
    return parse(str(value))


def constant(text: str) -> float:
    """A value written as arithmetic, "1/7", or as a share, "20%"."""
    if share := re.fullmatch(r"\s*(-?[0-9.,]+)\s*%\s*", text):
        return float(f"{parse(share[1]).evaluate({}) / 100:.15g}")
    return parse(text).evaluate({})


def _arithmetic(value: object) -> object:
    return constant(value) if isinstance(value, str) else value


def _listed(value: object) -> object:
    return [value] if isinstance(value, str) else value


Formula = Annotated[Expression, PlainValidator(_formula)]
# Lets a file give a rate as "1/10" and lose no digits.
Constant = Annotated[Number, BeforeValidator(_arithmetic)]
Names = Annotated[tuple[str, ...], BeforeValidator(_listed), Field(min_length=1, max_length=100)]
Share = Annotated[Number, Field(ge=0, le=1)]


class Compartment(Schema):
    label: Label
    help: Prose = ""
    colour: Annotated[str, Field(pattern=r"^#[0-9a-fA-F]{6}$")] | None = None
    # People who are here on day 0 on top of the scenario's own start.
    start: Formula | None = None
    # What it counts, if not people: "mosquitoes", "cells per ml".
    unit: Label = ""

    @property
    def counts_people(self) -> bool:
        return self.unit.strip().casefold() in _WORDS_FOR_PEOPLE

    @model_validator(mode="before")
    @classmethod
    def _from_label(cls, data: Any) -> Any:
        return {"label": data} if isinstance(data, str) else data


class Quantity(Schema):
    """What parameters and derived quantities share: how they are named and shown."""

    label: Label = ""
    symbol: Label = ""
    unit: Label = ""
    help: Prose = ""
    # "days" and "years" show a rate as its reciprocal; the label then names the duration.
    show: Literal["value", "days", "years", "percent"] = "value"

    _time_unit: TimeUnit = PrivateAttr("day")

    def set_time_unit(self, unit: TimeUnit) -> None:
        """Its model calls this: a rate shown as a duration is per unit of the model's time."""
        self._time_unit = unit

    @property
    def display(self) -> str:
        """Names the conversion that `shown` makes, for the browser: "days", "days per year"."""
        is_plain = self._time_unit == "day" or not self.is_duration
        return self.show if is_plain else f"{self.show} per {self._time_unit}"

    def shown(self, value: float) -> float:
        if self.show == "percent":
            return 100 * value
        if self.show == "value":
            return value
        days = DAYS_PER_UNIT[self._time_unit] / value if value else math.inf
        return days / DAYS_PER_YEAR if self.show == "years" else days

    def stored(self, shown: float) -> float:
        # A reciprocal is its own inverse.
        return shown / 100 if self.show == "percent" else self.shown(shown)

    @property
    def is_duration(self) -> bool:
        return self.show in ("days", "years")

    @property
    def shown_unit(self) -> str:
        return {"value": self.unit, "percent": "%"}.get(self.show, self.show)


class Parameter(Quantity):
    default: Constant
    range: tuple[Constant, Constant]
    bounds: tuple[Constant, Constant] | None = None
    group: Label = "Parameters"
    log: bool = False
    folded: bool = False
    # A country sets this rate to one over its life expectancy.
    life_expectancy: bool = False
    # The parameter that holds how many days later a change in this one acts.
    lag: str | None = None

    @property
    def limits(self) -> tuple[float, float]:
        """The hard bounds, which no typed value or intervention may cross."""
        if self.bounds:
            return self.bounds
        if self.show == "percent":
            return (0.0, 1.0)
        return (-math.inf if self.range[0] < 0 else 0.0, math.inf)

    def admits(self, value: float) -> bool:
        return math.isfinite(value) and self.limits[0] <= value <= self.limits[1]

    @property
    def allowed(self) -> str:
        low, high = self.limits
        return f"at least {low:g}" if math.isinf(high) else f"between {low:g} and {high:g}"

    @property
    def allowed_as_shown(self) -> str:
        low, high = sorted(map(self.shown, self.limits))
        if math.isinf(high):
            return (
                f"{'above' if self.is_duration else 'at least'} {low:g} {self.shown_unit}".strip()
            )
        space = "" if self.show == "percent" else " "
        return f"between {low:g} and {high:g}{space}{self.shown_unit}".strip()

    @model_validator(mode="after")
    def _check_ranges(self) -> Self:
        if not self.range[0] < self.range[1]:
            raise InputError(
                "{field} needs a range whose first number is below its second.",
                code="range_reversed",
                field=THIS_FIELD,
            )
        if not all(self.admits(value) for value in (self.default, *self.range)):
            low, high = self.limits
            raise InputError(
                "{field} needs a default and a range that are at least {low:g}."
                if math.isinf(high)
                else "{field} needs a default and a range that are between {low:g} and {high:g}.",
                code="default_out_of_bounds",
                field=THIS_FIELD,
                low=low,
                high=high,
            )
        if (self.log or self.is_duration) and self.range[0] < 0:
            raise InputError(
                "{field} cannot have a negative range as a duration or on a log scale.",
                code="range_negative",
                field=THIS_FIELD,
            )
        return self


class Derived(Quantity):
    formula: Formula


class Flow(Schema):
    source: str | None = Field(None, alias="from")
    target: str | None = Field(None, alias="to")
    rate: Formula
    kind: Literal["infection", "death"] | None = None
    route: Label = ""
    label: Label = ""

    @property
    def arrow(self) -> str:
        return f"{self.source or ''} → {self.target or ''}".strip()

    @model_validator(mode="after")
    def _check_ends(self) -> Self:
        if self.source == self.target:
            raise InputError(
                "{field} needs a 'from' or a 'to', and they must differ.",
                code="flow_ends_equal",
                field=THIS_FIELD,
            )
        return self


class Measure(Schema):
    """A ready-made intervention: a change to parameters, or a campaign that moves people."""

    name: Label
    help: Prose = ""
    parameter: Names | None = None
    factor: Annotated[Constant, Field(ge=0)] | None = None
    value: Constant | None = None
    source: str | None = Field(None, alias="from")
    target: str | None = Field(None, alias="to")
    fraction: Share | None = None

    @model_validator(mode="after")
    def _check_kind(self) -> Self:
        is_change = self.parameter and (self.factor is None) != (self.value is None)
        is_campaign = self.source and self.target and self.fraction is not None
        if bool(is_change) == bool(is_campaign):
            raise InputError(
                "{field} needs either 'parameter' with 'factor' or 'value', or 'from', 'to' and "
                "'fraction'.",
                code="measure_kind",
                field=THIS_FIELD,
            )
        return self
