"""What the user chooses about a fit. Anything left out gets a default that suits the data."""

import datetime as dt
import math
import numbers
from typing import Annotated, Any, Literal

from pydantic import Field, PlainValidator

from epidash.errors import THIS_FIELD, InputError
from epidash.models.definition import MAX_DAYS
from epidash.models.parts import Share
from epidash.schema import Number, Schema, WholeNumber

MAX_FREE = 12

Objective = Literal["negative-binomial", "least-squares", "seir-hcd"]
Column = Literal["new_cases", "current_cases", "new_deaths"]

OBJECTIVES: dict[Objective, str] = {
    "negative-binomial": "Negative binomial",
    "least-squares": "Least squares",
    "seir-hcd": "Published SEIR-HCD",
}
COLUMNS: dict[Column, str] = {
    "new_cases": "New cases",
    "current_cases": "Current cases",
    "new_deaths": "New deaths",
}


def _date_or_day(value: Any) -> str | float:
    if isinstance(value, numbers.Real) and not isinstance(value, bool) and math.isfinite(value):
        return float(value)
    try:
        text = value.strftime("%Y-%m-%d") if isinstance(value, dt.date) else value
        return dt.date.fromisoformat(text).isoformat()
    except (TypeError, ValueError):
        raise InputError(
            "{field} must be a date such as 2020-05-02, or a day's number, not {value!r}.",
            code="not_a_date_or_day",
            field=THIS_FIELD,
            value=value,
        ) from None


Moment = Annotated[str | float, PlainValidator(_date_or_day)]
PositiveShare = Annotated[Number, Field(gt=0, le=1)]


class FitSettings(Schema):
    #: Names from `unknowns.all_unknowns`. Left out: `unknowns.default_free`.
    free: Annotated[tuple[str, ...], Field(max_length=MAX_FREE)] | None = None
    #: Lowest and highest value by name, as the equations take them: rates, not durations.
    bounds: dict[str, tuple[Number, Number]] = {}
    objective: Objective = "negative-binomial"
    #: The columns to fit. Left out: the first of `COLUMNS` that data and model both have.
    series: tuple[Column, ...] | None = None
    # The window, with both ends: dates, or day numbers where the data have no dates.
    first: Moment | None = None
    last: Moment | None = None
    #: The last days of the window, kept from the fit and used to score its forecast.
    hold_out: Annotated[WholeNumber, Field(ge=0, le=MAX_DAYS)] = 0
    seed: Annotated[WholeNumber, Field(ge=0, lt=2**32)] = 0
    #: The flow that new cases count: infections, or entries to the prevalence compartments.
    cases_are: Literal["infections", "onsets"] = "infections"
    #: The share of cases that are reported, unless "share.reported" is free.
    reported: PositiveShare = 1.0
    # For the published SEIR-HCD objective: its 0.42, and its c where tests are not counted.
    asymptomatic: Share = 0.42
    tested: PositiveShare = 1.0
    use_tests: bool = True
