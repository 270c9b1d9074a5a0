"""A finished fit, as the page shows it and as it is carried to Explore."""

import dataclasses
import math
import re
from typing import Any

import numpy as np

from epidash.errors import InputError
from epidash.fitting.result import Fit, Interval, SeriesFit
from epidash.fitting.settings import OBJECTIVES
from epidash.fitting.unknowns import CHANGE_DAY, CHANGE_FACTOR, Unknown
from epidash.models.definition import MAX_DAYS
from epidash.simulation import phrases
from epidash.simulation.scenario import Scenario, resolve
from epidash.web.jobs import job_key
from epidash.web.pages.fit.setup import unknowns_key
from epidash.web.workspace import run
from epidash.web.workspace.fit_state import PageSettings, Unknowns
from epidash.web.workspace.observed import Observed

OBJECTIVE_VALUES = {
    "negative-binomial": "Negative log-likelihood",
    "least-squares": "Sum of squares",
    "seir-hcd": "Published objective J",
}


def shown_interval(unknown: Unknown, interval: Interval) -> list[float]:
    """In the slider's unit, in which a duration runs the other way from its rate."""
    return sorted(unknown.quantity.shown(end) for end in interval)


def estimates(fit: Fit) -> dict[str, Any]:
    rows, start_date = [], fit.scenario.get("start_date")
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


def cards(fit: Fit) -> list[dict[str, str]]:
    r0 = "None" if fit.r0 is None else phrases.ratio(fit.r0)
    between = " to ".join(map(phrases.ratio, fit.r0_interval or ()))
    reports = [
        low <= count <= high
        for each in fit.series
        for low, count, high in zip(each.low, each.observed, each.high, strict=True)
    ]
    objective = OBJECTIVE_VALUES[fit.settings.objective]
    value = phrases.number(fit.objective, 5)
    found = [
        ("R₀", r0, f"95% interval {between}" if between else "No interval can be given"),
        ("Inside the band", f"{sum(reports):,} of {len(reports):,}", "About 95% should be"),
        (objective, value, "Lower is closer")
        if fit.aic is None
        else ("AIC", f"{fit.aic:,.1f}", f"{objective} {value}"),
    ]
    for series in fit.series:
        if score := series.hold_out:
            verdict = "Better" if score.error < score.naive_error else "No better"
            detail = (
                f"{verdict} than “same as the last period”, "
                f"off by {phrases.number(score.naive_error)}"
            )
            title = f"Held out: {series.label[:1].lower()}{series.label[1:]}"
            found.append((title, f"Off by {phrases.number(score.error)}", detail))
    return [{"title": title, "value": value, "detail": detail} for title, value, detail in found]


def warnings(fit: Fit) -> list[str]:
    """Without the names that Python and the command line know the values by."""
    names = re.compile("|".join(re.escape(f" ({name})") for name in fit.estimates))
    return [names.sub("", text) for text in fit.warnings] + run_warnings(fit)


def run_warnings(fit: Fit) -> list[str]:
    """Those of the fitted scenario. The fit itself solved only the days of the data."""
    try:
        return run(fit.scenario).warnings
    except InputError as error:
        return [f"The fitted values cannot be run beyond the data. {error}"]


def sentence(fit: Fit, data_name: str) -> str:
    scenario = resolve(fit.scenario)
    among, objective = phrases.persons(scenario.population), OBJECTIVES[fit.settings.objective]
    return f"{scenario.model.name}, among {among}, fitted to “{data_name}” ({objective})."


def history_entry(fit: Fit, key: str) -> dict[str, Any]:
    """Fits with the same `group` saw the same numbers, so that their AICs compare."""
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


def fitted_scenario(fit: Fit) -> dict[str, Any]:
    """With a time axis that the data fill most of."""
    last = max(series.days[-1] for series in fit.series)
    return fit.scenario | {"days": min(max(math.ceil(1.25 * last), 1), MAX_DAYS)}


def observed(fit: Fit) -> list[Observed]:
    return [_observed(fit, series) for series in fit.series]


def _observed(fit: Fit, series: SeriesFit) -> Observed:
    share = 1.0 if series.column == "new_deaths" else fit.reported
    if series.compartments and fit.settings.objective == "seir-hcd":
        series, share = _as_people(fit, series), 1.0
    return Observed(
        measure="current_cases" if series.compartments else series.column,
        label=series.label[:120],
        compartments=tuple(series.compartments),
        start_date=fit.scenario.get("start_date"),
        days=tuple(series.days),
        spans=tuple(series.spans),
        counts=tuple(float(f"{count:.8g}") for count in series.observed),
        share=share,
    )


def _as_people(fit: Fit, series: SeriesFit) -> SeriesFit:
    """The published objective sees a compartment through each day's share tested. Undoes that."""
    result = run(fit.scenario)
    trajectory = result.trajectory
    people = trajectory.rows[:, result.scenario.model.indexes(series.compartments)].sum(axis=1)
    fitted = np.array(series.fitted)
    seen = fitted > 0
    if not seen.any():
        return series
    days = np.array(series.days)[seen]
    counts = (
        np.array(series.observed)[seen] * np.interp(days, trajectory.times, people) / fitted[seen]
    )
    return dataclasses.replace(
        series, days=days.tolist(), spans=[0.0] * len(days), observed=counts.tolist()
    )


def settings_after(fit: Fit, before: Scenario, page: PageSettings) -> PageSettings:
    """The settings that go with the fitted scenario.

    A change of transmission that the fit added is now an intervention, and fitting again must
    move that one, not add a second.
    """
    key = unknowns_key(before, fit.settings.objective)
    added = f"interventions.{len(before.interventions)}."
    names = {CHANGE_DAY: f"{added}start", CHANGE_FACTOR: f"{added}factor"}
    bounds = page.unknowns.get(key, Unknowns()).bounds
    unknowns = Unknowns(
        free=tuple(names.get(name, name) for name in fit.estimates),
        bounds={names.get(name, name): pair for name, pair in bounds.items()},
    )
    changes = {"unknowns": page.unknowns | {key: unknowns}, "reported": fit.reported}
    return page.model_copy(update=changes)
