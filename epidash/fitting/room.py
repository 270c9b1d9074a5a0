"""Refuses counts that the scenario's population is too small to hold."""

import numpy as np

from epidash.errors import InputError
from epidash.fitting.observations import Observations
from epidash.fitting.settings import COLUMNS, FitSettings
from epidash.fitting.unknowns import REPORTED
from epidash.simulation.scenario import Scenario
from epidash.simulation.summary import can_reinfect


def require_room(observations: Observations, settings: FitSettings) -> None:
    scenario = observations.scenario
    room = scenario.population + _arrivals_a_day(scenario) * observations.last_day
    reported = 1.0 if REPORTED in (settings.free or ()) else settings.reported
    for reports in observations.reports:
        counts = reports.counts[reports.used]
        if reports.column == "new_cases" and can_reinfect(scenario):
            continue
        count = float(counts.max() if reports.column == "current_cases" else counts.sum())
        people = count if reports.column == "new_deaths" else count / reported
        if people > room:
            raise InputError(
                "The {series} come to {people:,.0f} people, which a population of "
                "{population:,.0f} cannot hold. Set the population that the counts come from, "
                "or fit a shorter period."
                if people == count
                else "With the unreported ones, the {series} come to {people:,.0f} people, which "
                "a population of {population:,.0f} cannot hold. Raise the population, or the share "
                "that is reported.",
                code="counts_exceed_population",
                series=COLUMNS[reports.column].lower(),
                people=people,
                population=scenario.population,
            )


def _arrivals_a_day(scenario: Scenario) -> float:
    """Counts the births and the newcomers at the rates of day 0."""
    model = scenario.model
    rates = model.equations.rates(np.zeros(1), scenario.start[:, None], scenario.values)
    arrives = [flow.source is None and flow.target in model.people for flow in model.flows]
    return float(np.maximum(rates[arrives], 0).sum())
