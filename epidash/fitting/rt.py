"""Rt straight from daily counts, with no model (Cori, Ferguson, Fraser and Cauchemez 2013)."""

from collections.abc import Iterable, Mapping
from typing import Annotated

import numpy as np
import pandas as pd
from pydantic import Field
from scipy import stats

from epidash.errors import InputError
from epidash.fitting.observations import all_reports, incomplete_note
from epidash.fitting.serial_interval import interval_weights
from epidash.fitting.waves import Course
from epidash.models.definition import MAX_DAYS
from epidash.models.equations import Array
from epidash.schema import Schema, WholeNumber

# A gamma prior with mean 5 and standard deviation 5.
_PRIOR_SHAPE, _PRIOR_RATE = 1.0, 0.2
# With less than this much of a case to blame in a window, the estimate would be the prior alone.
_LEAST_PRESSURE = 1e-3
_FIRST_WEEK = 7


class _Settings(Schema):
    window: Annotated[WholeNumber, Field(ge=1, le=365)]


def rt_from_counts(cases: object, serial_interval: object, window: object) -> pd.DataFrame:
    """Gives the posterior mean and 95% interval for each window, by the window's last day."""
    length = _Settings.read({"window": window}, "estimate_rt").window
    weights = interval_weights(serial_interval)
    days, counts, dated, notes = _daily_counts(_as_table(cases))
    # The first day has nobody to be infected by, so the first window starts on the second.
    if len(counts) <= length:
        raise InputError(
            "A window of {window} days needs counts for at least {needed} days, and there are "
            "{count}.",
            code="too_few_days_for_rt",
            window=length,
            needed=length + 1,
            count=len(counts),
        )
    pressure = np.convolve(counts, weights)[: len(counts)]
    cases_in, pressure_in = (
        np.convolve(each[1:], np.ones(length), "valid") for each in (counts, pressure)
    )
    shape = _PRIOR_SHAPE + cases_in
    scale = np.where(pressure_in < _LEAST_PRESSURE, np.nan, 1 / (_PRIOR_RATE + pressure_in))
    low, high = (stats.gamma.ppf(share, shape) * scale for share in (0.025, 0.975))
    ends = days[length:].astype(int)
    when = {"date": pd.to_datetime(ends, unit="D")} if dated else {"day": ends}
    table = pd.DataFrame({**when, "rt": shape * scale, "low": low, "high": high})
    table.attrs["notes"] = notes
    return table


def _as_table(cases: object) -> pd.DataFrame:
    """Takes a table, a Series by date or by day, or a plain list, whose first entry is day 1."""
    if isinstance(cases, pd.DataFrame):
        return cases
    if isinstance(cases, pd.Series) and (
        isinstance(cases.index, pd.DatetimeIndex) or cases.index.name in ("date", "day")
    ):
        return cases.to_frame("new_cases")
    if isinstance(cases, str | bytes | Mapping) or not isinstance(cases, Iterable):
        raise InputError(
            "cases must be a DataFrame, as read_cases gives, or a list of daily counts, not "
            "{cases!r}.",
            code="cases_not_a_table",
            cases=cases,
        )
    counts = list(cases)
    return pd.DataFrame({"day": range(1, len(counts) + 1), "new_cases": counts})


def _daily_counts(cases: pd.DataFrame) -> tuple[Array, Array, bool, list[str]]:
    """Gives every day, its count, whether the days are dates, and notes on what was filled in."""
    if "new_cases" not in cases or not (pd.to_numeric(cases["new_cases"], "coerce") > 0).any():
        raise InputError("Rt needs new_cases, and the data have none.", code="counts_missing")
    reports, dated, notes = all_reports(cases, "new_cases")
    if not len(reports.counts) or np.ptp(reports.ends) > MAX_DAYS:
        raise InputError(
            "Rt needs counts that are not negative, within {limit:,} days.",
            code="counts_invalid",
            limit=MAX_DAYS,
        )
    course = Course.of(reports)
    spacing = float(np.quantile(np.diff(reports.ends, prepend=reports.ends[0] - 1), 0.25))
    if spacing != 1:
        raise InputError(
            "Rt needs daily counts, and these are about {spacing:.3g} days apart.",
            code="rt_needs_daily_counts",
            spacing=spacing,
        )
    days, counts = course.days, course.rates
    if days[0] > reports.ends[0]:
        # A running total's first count is a day's own if it is no larger than those that follow.
        if days[0] == reports.ends[0] + 1 and reports.counts[0] <= counts[:_FIRST_WEEK].max():
            days, counts = np.append(reports.ends[0], days), np.append(reports.counts[0], counts)
        else:
            notes.append("The first total was left out, because it covers an unknown time.")
    if len(days) > len(reports.counts):
        notes.append(
            "A report of several days was spread evenly over them, and a missing day was filled "
            "in from the days beside it."
        )
    if course.starts_mid_outbreak():
        notes.append(
            "The counts start in the middle of an outbreak, so the first estimates are too high."
        )
    if late := incomplete_note(cases, days[-1]):
        notes.append(f"{late} Rt comes out too low for windows that hold such days.")
    return days, counts, dated, notes
