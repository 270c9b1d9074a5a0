"""What “Use these values” sets: the fitted scenario, its data points and its settings."""

import dataclasses
import math

import numpy as np

from epidash.fitting.result import Fit, SeriesFit
from epidash.fitting.unknowns import CHANGE_DAY, CHANGE_FACTOR
from epidash.models.definition import MAX_DAYS
from epidash.simulation.presets import get_preset
from epidash.simulation.scenario import Scenario, ScenarioData, resolve
from epidash.web.pages.fit.outcome import last_fitted_day
from epidash.web.pages.fit.setup import unknowns_key
from epidash.web.workspace import run
from epidash.web.workspace.fit_state import PageSettings, Unknowns
from epidash.web.workspace.observed import FitOrigin, Observed
from epidash.web.workspace.origin import values_key


def fitted_scenario(fit: Fit) -> ScenarioData:
    """The fitted scenario, with a time axis that the data fill most of.

    It has no preset, because its values are no longer those that the preset's name stands for.
    """
    last = max(series.days[-1] for series in fit.series)
    changes: ScenarioData = {"preset": None, "days": min(max(math.ceil(1.25 * last), 1), MAX_DAYS)}
    scenario = resolve(fit.scenario)
    if scenario.counts_patients:
        changes["beds_per_1000"] = scenario.beds_per_1000
    return resolve(fit.scenario | changes | _own_ages(scenario)).to_dict()


def _own_ages(scenario: Scenario) -> ScenarioData:
    """Writes out what the ages take from the preset: its country, and its values by age."""
    if scenario.ages is None or scenario.preset is None:
        return {}
    values = {
        name: (factors * scenario.parameters[name]).tolist()
        for name, factors in scenario.ages.factors.items()
    }
    own: ScenarioData = {"ages": scenario.to_dict()["ages"] | {"parameters": values}}
    if scenario.ages.bands.are_ages:
        own["country"] = scenario.country or get_preset(scenario.preset).country
    return own


def observed(fit: Fit, data_name: str) -> list[Observed]:
    """The fitted counts as data points for the Explore page. They name the fitted scenario."""
    origin = FitOrigin(
        name=data_name,
        key=values_key(resolve(fitted_scenario(fit))),
        starts_mid_outbreak=fit.verdict.starts_mid_outbreak,
        last_day=last_fitted_day(fit),
    )
    return [_observed(fit, each).model_copy(update={"fit": origin}) for each in fit.series]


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
    """Turns counts of detected cases into people in the compartments.

    The published objective sees a compartment through each day's share tested. This undoes that.
    """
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
