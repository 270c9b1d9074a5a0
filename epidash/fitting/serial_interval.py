"""The serial interval: the days from one case's symptoms to those of a case that it infects."""

import math
from collections.abc import Mapping
from typing import Annotated

import numpy as np
from pydantic import Field
from scipy import stats

from epidash.errors import InputError
from epidash.models.equations import Array
from epidash.schema import Number, Schema

_MAX_DAYS = 3650
_TAIL = 1e-9


class _Moments(Schema):
    # The distribution is shifted by one day, so its mean must lie above that.
    mean: Annotated[Number, Field(gt=1, le=365)]
    sd: Annotated[Number, Field(gt=0, le=365)]


class _ByMoments(Schema):
    serial_interval: _Moments


class _ByWeights(Schema):
    serial_interval: Annotated[
        tuple[Annotated[Number, Field(ge=0)], ...], Field(max_length=_MAX_DAYS)
    ]


def interval_weights(given: object) -> Array:
    """Gives the share of intervals of each length in days, from day 0."""
    if isinstance(given, Mapping):
        moments = _ByMoments.read({"serial_interval": dict(given)}, "estimate_rt").serial_interval
        return _discretised(moments.mean, moments.sd)
    listed = given.tolist() if hasattr(given, "tolist") else given
    weights = np.array(_ByWeights.read({"serial_interval": listed}, "estimate_rt").serial_interval)
    if not weights.any() or weights[0]:
        raise InputError(
            "serial_interval must start with 0, the weight of day 0, and have a weight above 0 on "
            "a later day. Or give it as {{'mean': …, 'sd': …}}.",
            code="bad_serial_interval",
        )
    shares: Array = weights / weights.sum()
    return shares


def _discretised(mean: float, sd: float) -> Array:
    """One day plus a gamma distribution, spread over whole days (Cori and others 2013).

    A day's weight is the second difference of the integral of the distribution function.
    """
    shape, scale = ((mean - 1) / sd) ** 2, sd**2 / (mean - 1)
    last = min(math.ceil(stats.gamma.isf(_TAIL, shape, scale=scale)) + 2, _MAX_DAYS)
    days = np.arange(-2.0, last + 1)
    integral = days * stats.gamma.cdf(days, shape, scale=scale)
    integral -= (mean - 1) * stats.gamma.cdf(days, shape + 1, scale=scale)
    weights: Array = np.maximum(np.diff(integral, 2), 0)
    return weights
