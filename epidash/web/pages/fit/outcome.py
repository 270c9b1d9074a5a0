"""A finished fit, in the page's words and tables."""

import math
import re
from typing import TypedDict

from epidash.errors import InputError
from epidash.fitting.result import Fit, Interval
from epidash.fitting.settings import OBJECTIVES
from epidash.fitting.unknowns import Unknown
from epidash.simulation import phrases
from epidash.simulation.scenario import resolve
from epidash.web.components.table import Row, Table
from epidash.web.jobs import job_key
from epidash.web.workspace import run

OBJECTIVE_VALUES = {
    "negative-binomial": "Negative log-likelihood",
    "least-squares": "Sum of squares",
    "seir-hcd": "Published objective J",
}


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
    among, objective = phrases.persons(scenario.population), OBJECTIVES[fit.settings.objective]
    return f"{scenario.model.name}, among {among}, fitted to “{data_name}” ({objective})."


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
