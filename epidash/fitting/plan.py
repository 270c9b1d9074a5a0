"""Checks a fit before it runs, and fills in what was left to the defaults."""

import dataclasses

import pandas as pd

from epidash.errors import InputError
from epidash.fitting.curve import Curve, without_duplicates
from epidash.fitting.observations import Observations, observe
from epidash.fitting.room import require_room
from epidash.fitting.settings import FitSettings
from epidash.fitting.unknowns import (
    CHANGE_DAY,
    CHANGE_FACTOR,
    CURVE,
    PUBLISHED_BOUNDS,
    Unknown,
    all_unknowns,
    chosen_unknowns,
    suits_published_objective,
)
from epidash.simulation import phrases
from epidash.simulation.scenario import Scenario

#: The solver restarts at each of these, in every one of some hundred runs.
MAX_BREAKS = 400


@dataclasses.dataclass(frozen=True)
class Plan:
    #: Has the `scenario` with its start date, and `notes` on how the data are used.
    observations: Observations
    #: With `free`, `bounds` and `series` filled in.
    settings: FitSettings
    free: dict[str, Unknown]
    #: All that could be freed, with default bounds.
    available: dict[str, Unknown]
    #: Set if transmission changes over time.
    curve: Curve | None = None


def check_fit(scenario: Scenario, cases: pd.DataFrame, settings: FitSettings) -> Plan:
    """Takes milliseconds. Raises an InputError that says what the fit still needs."""
    if settings.objective == "seir-hcd" and not suits_published_objective(scenario.model):
        raise InputError(
            "The published SEIR-HCD objective needs the seir-hcd model, or one with E, I, D and "
            "{parameters}, in rates per day. Choose that model or another objective.",
            code="objective_needs_model",
            parameters=", ".join(list(PUBLISHED_BOUNDS)[:-1]),
        )
    observations = observe(scenario, cases, settings)
    free = chosen_unknowns(observations, settings)
    require_room(observations, settings)
    curve = None
    if CURVE in free:
        free, curve = without_duplicates(free, observations), Curve.for_reports(observations)
    count = sum(int(reports.used.sum()) for reports in observations.reports)
    if count < len(free) + 2:
        raise InputError(
            "Estimating {free} values needs at least {needed} reports, and there are {count}. "
            "Estimate fewer, or widen the window.",
            code="too_few_reports_for_values",
            free=len(free),
            needed=len(free) + 2,
            count=count,
        )
    last = max(reports.ends[-1] for reports in observations.reports)
    if (breaks := sum(day < last for day in scenario.schedule.breaks)) > MAX_BREAKS:
        raise InputError(
            "The scenario changes on {breaks:,} days of the window, and a fit allows {limit}. "
            "Use a series with fewer points, or narrow the window.",
            code="too_many_changes_to_fit",
            breaks=breaks,
            limit=MAX_BREAKS,
        )
    filled = {
        "free": tuple(free),
        "bounds": {name: unknown.bounds for name, unknown in free.items()},
        "series": tuple(reports.column for reports in observations.reports),
    }
    available = all_unknowns(scenario, settings, observations.last_day)
    if (CHANGE_DAY in free) != (CHANGE_FACTOR in free):
        held = available[CHANGE_FACTOR if CHANGE_DAY in free else CHANGE_DAY]
        value = phrases.quantity(held.quantity, held.value)
        observations.notes.append(f"{held.label} is held at {value}. Free it to estimate it too.")
    return Plan(observations, settings.model_copy(update=filled), free, available, curve)
