"""A finished fit, in the page's words and tables."""

import math
import re
from typing import TypedDict

import numpy as np

from epidash.errors import InputError
from epidash.fitting.result import Fit, Interval
from epidash.fitting.unknowns import ADDED_BY_FIT, CURVE, SCALE, Unknown, all_unknowns
from epidash.models.equations import Array
from epidash.simulation import phrases
from epidash.simulation.ensemble import INITIAL
from epidash.simulation.scenario import Scenario, resolve
from epidash.web.components.table import Row, Table
from epidash.web.jobs import job_key
from epidash.web.pages.fit import period
from epidash.web.workspace import run

OBJECTIVE_VALUES = {
    "negative-binomial": "Negative log-likelihood",
    "least-squares": "Sum of squares",
    "seir-hcd": "Published objective J",
}
_CURVE_CAUTION = (
    "Transmission that changes over time can follow almost any counts, so this does not show that "
    "the model is right."
)


class HistoryEntry(TypedDict):
    """A row of the table of earlier fits. The browser's storage keeps this form."""

    #: Names the fit's inputs, so that a repeated fit replaces its row.
    key: str
    #: Fits with the same group saw the same numbers, so their AICs can be compared.
    group: str
    #: The model's name.
    model: str
    #: The labels of the estimated values.
    free: str
    aic: float | None


def shown_interval(unknown: Unknown, interval: Interval) -> list[float]:
    """The interval in the slider's unit, in which a duration runs against its rate."""
    return sorted(unknown.quantity.shown(end) for end in interval)


def estimates(fit: Fit) -> Table:
    """A row for each estimated value, with its interval."""
    rows: list[Row] = []
    start_date = fit.scenario.get("start_date")
    for name, value in fit.estimates.items():
        unknown, interval = fit.unknowns[name], fit.intervals[name]
        quantity = unknown.quantity
        mark = "%" if quantity.show == "percent" else ""
        unit = "" if mark else quantity.shown_unit
        if unknown.is_day and start_date:
            unit = phrases.date(start_date, value)
        ends = shown_interval(unknown, interval) if interval else []
        between = " to ".join(phrases.number(end) + mark for end in ends) or "none"
        estimate = phrases.number(quantity.shown(value)) + mark
        rows.append({"cells": [[unknown.label], [estimate, unit], [between]]})
    return {"columns": ["Estimated", "Best value", "95% interval"], "rows": rows}


def r0_title(fit: Fit) -> str:
    """Names the fit's reproduction number, which is R0 only if the counts show the start."""
    return "Reproduction number at the start" if fit.verdict.starts_mid_outbreak else "R₀"


def held_values(fit: Fit, before: Scenario) -> Table:
    """A row for each value that the fit took as given. Empty compartments are left out."""
    model, known = before.model, all_unknowns(before, fit.settings)
    moved = {*fit.estimates, *ADDED_BY_FIT}
    if fit.estimates.keys() & {SCALE, CURVE}:
        moved |= set(model.transmission)
    held = [("Population", phrases.persons(before.population))]
    for name, parameter in model.parameters.items():
        if name not in moved:
            value = phrases.quantity(parameter, before.parameters[name])
            held.append((model.label(name), "as its series" if name in before.series else value))
    for name, unknown in known.items():
        is_empty = name.startswith(INITIAL) and not unknown.value
        if name not in moved and name not in model.parameters and not is_empty:
            value = phrases.quantity(unknown.quantity, unknown.value)
            are_people = unknown.quantity.unit == "people"
            held.append((unknown.label, phrases.persons(unknown.value) if are_people else value))
    rows: list[Row] = [{"cells": [[label], [value]]} for label, value in held]
    return {"columns": ["Held, not estimated", "Value"], "rows": rows}


def scores(fit: Fit) -> Table:
    """How closely the fit follows the data, in numbers."""
    is_inside = [
        low <= count <= high
        for series in fit.series
        for low, count, high in zip(series.low, series.observed, series.high, strict=True)
    ]
    listed = [
        ("Reports inside the 95% band", f"{sum(is_inside):,} of {len(is_inside):,}"),
        (OBJECTIVE_VALUES[fit.settings.objective], phrases.number(fit.objective, 5)),
    ]
    if fit.aic is not None:
        listed.append(("AIC", f"{fit.aic:,.1f}"))
    rows: list[Row] = [{"cells": [[label], [value]]} for label, value in listed]
    return {"columns": ["Score", "Value"], "rows": rows}


def last_fitted_day(fit: Fit) -> float:
    """The day of the last report that was not held out."""
    return max(
        day
        for series in fit.series
        for day, is_held in zip(series.days, series.held_out, strict=True)
        if not is_held
    )


def fitted_rt(fit: Fit) -> tuple[Array, Array] | None:
    """Gives each day fitted and its Rt, if the fit let transmission change over time."""
    if CURVE not in fit.estimates:
        return None
    try:
        rt = run(fit.scenario).table["Rt"].loc[: math.ceil(last_fitted_day(fit))]
    except InputError:
        # `run_warnings` says why.
        return None
    rt = rt[np.isfinite(rt)]
    return (rt.index.to_numpy(float), rt.to_numpy(float)) if len(rt) else None


def warnings(fit: Fit) -> list[str]:
    """All warnings, without the names that Python and the command line know the values by."""
    names = re.compile("|".join(re.escape(f" ({name})") for name in fit.estimates))
    return [names.sub("", text) for text in fit.warnings] + run_warnings(fit)


def run_warnings(fit: Fit) -> list[str]:
    """Runs the fitted scenario for its warnings. The fit solved only the days of the data."""
    try:
        return run(fit.scenario).warnings
    except InputError as error:
        return [f"The fitted values cannot be run beyond the data. {error}"]


def sentence(fit: Fit, data_name: str) -> str:
    scenario = resolve(fit.scenario)
    among = phrases.persons(scenario.population)
    days = [day for series in fit.series for day in series.days]
    when = period.in_words(min(days), max(days), scenario.start_date)
    fitted = f"{scenario.model.name}, among {among}, fitted to “{data_name}”, {when}."
    has_useful_curve = CURVE in fit.estimates and fit.verdict.grade != "failed"
    return f"{fitted} {_CURVE_CAUTION}" if has_useful_curve else fitted


def history_entry(fit: Fit, key: str) -> HistoryEntry:
    """The fit's row in the table of earlier fits."""
    used = [
        [
            series.column,
            [n for n, held in zip(series.observed, series.held_out, strict=True) if not held],
        ]
        for series in fit.series
    ]
    return {
        "key": key,
        "group": job_key(fit.settings.objective, used),
        "model": resolve(fit.scenario).model.name,
        "free": ", ".join(fit.unknowns[name].label for name in fit.estimates),
        "aic": fit.aic if fit.aic is not None and math.isfinite(fit.aic) else None,
    }
