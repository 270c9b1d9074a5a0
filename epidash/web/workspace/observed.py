"""Data points as the workspace, and so a link, carries them."""

import datetime as dt
from typing import Annotated, Self

from pydantic import Field, model_validator

from epidash.errors import THIS_FIELD, InputError
from epidash.fitting.observations import MAX_FIT_DAYS
from epidash.fitting.settings import Column, PositiveShare
from epidash.schema import Label, Number, Schema

MAX_POINTS = 2000
MAX_SERIES = 3

Numbers = Annotated[
    tuple[Annotated[Number, Field(ge=-1e18, le=1e18)], ...],
    Field(min_length=1, max_length=MAX_POINTS),
]


class FitOrigin(Schema):
    """The fit that brought data points to Explore, together with its scenario."""

    #: The name of the data.
    name: Label
    #: The `origin.values_key` of the fitted scenario.
    key: Label
    starts_mid_outbreak: bool = False
    #: The last day that was fitted, counted as the points' days are.
    last_day: Annotated[Number, Field(ge=0, le=MAX_FIT_DAYS)] | None = None


class Observed(Schema):
    """One series of data points for the Explore page."""

    measure: Column
    label: Label
    #: What a count of people at one moment is compared with.
    compartments: tuple[Label, ...] = ()
    #: The date that `days` count from.
    start_date: dt.date | None = None
    # Each report ends on its day, and covers its span.
    days: Numbers
    spans: Numbers
    counts: Numbers
    #: The part of the model's cases that the counts hold.
    share: PositiveShare = 1.0
    fit: FitOrigin | None = None

    @model_validator(mode="after")
    def _same_lengths(self) -> Self:
        if not len(self.days) == len(self.spans) == len(self.counts):
            raise InputError(
                "{field} must have as many counts and spans as days.",
                code="observed_lengths",
                field=THIS_FIELD,
            )
        return self
