"""Where a scenario's values come from, and whether they are still those."""

import math
from typing import TypedDict

import numpy as np

from epidash.simulation.presets import get_country
from epidash.simulation.scenario import Scenario, ScenarioData
from epidash.web.workspace.runs import resolved_scenario

_SETUP_KEYS = ("model", "preset", "country")


class ChangedChoices(TypedDict):
    """For each choice, whether the run is no longer what its name says."""

    preset: bool
    country: bool


def defaults_of(scenario: ScenarioData, **replaced: object) -> Scenario:
    """Resolves the scenario's model, preset and country, with none of the user's own values."""
    return resolved_scenario({key: scenario.get(key) for key in _SETUP_KEYS} | replaced)


def changed_choices(scenario: Scenario) -> ChangedChoices:
    """Compares a scenario with its preset and its country. The days shown make no difference."""
    country = get_country(scenario.country) if scenario.country else None
    return ChangedChoices(
        preset=scenario.preset is not None and not _is_as_in_preset(scenario),
        country=country is not None and country.population != scenario.population,
    )


def _is_as_in_preset(scenario: Scenario) -> bool:
    preset = defaults_of({"model": scenario.model_reference, "preset": scenario.preset})
    return (
        not scenario.has_changes
        and all(math.isclose(preset.values[name], size) for name, size in scenario.values.items())
        and np.allclose(preset.start, scenario.start, rtol=1e-9, atol=0)
    )
