"""Where a scenario's values come from, and whether they are still those."""

import hashlib
import json
import math
from typing import TypedDict

import numpy as np
import orjson

from epidash.simulation import phrases
from epidash.simulation.countries import get_country
from epidash.simulation.scenario import Scenario, ScenarioData
from epidash.web.workspace.runs import resolved_scenario
from epidash.web.workspace.state import Workspace

_SETUP_KEYS = ("model", "preset", "country")
_REST_IS_OWN = "Later days and all other numbers are the model's own."
_DEATHS_ARE_OWN = "Deaths, later days and all other numbers are the model's own."
_STARTS_LATE = (
    "Your counts start in the middle of an outbreak, so the R₀ shown is not that of the disease."
)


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


def values_key(scenario: Scenario) -> str:
    """Names a scenario's values. The days shown make no difference."""
    # A link may bring 2.0 back as 2, so all numbers are written in one way.
    written = json.dumps(scenario.to_dict() | {"days": 0})
    values = orjson.dumps(json.loads(written, parse_int=float), option=orjson.OPT_SORT_KEYS)
    return hashlib.sha256(values).hexdigest()[:16]


def fitted_name(workspace: Workspace) -> str | None:
    """Names the scenario after the data that it was fitted to, unless a preset has replaced it."""
    scenario = resolved_scenario(workspace.scenario)
    fit = workspace.observed[0].fit if workspace.observed else None
    if fit is None or scenario.preset:
        return None
    name = f"Fitted to “{fit.name}”"
    return name if fit.key == values_key(scenario) else f"{name} (changed)"


def fitted_note(workspace: Workspace) -> str | None:
    """Says which counts a fitted scenario follows, and up to when."""
    first = next(iter(workspace.observed), None)
    if first is None or first.fit is None or fitted_name(workspace) is None:
        return None
    counts = " and ".join(dict.fromkeys(each.label.lower() for each in workspace.observed))
    used = f"The fit used only {counts}."
    if first.fit.last_day is not None:
        start_date = first.start_date.isoformat() if first.start_date else None
        used = f"The fit used only {counts}, up to {phrases.when(first.fit.last_day, start_date)}."
    has_deaths = any(f.kind == "death" for f in resolved_scenario(workspace.scenario).model.flows)
    are_fitted = any(each.measure == "new_deaths" for each in workspace.observed)
    rest = _DEATHS_ARE_OWN if has_deaths and not are_fitted else _REST_IS_OWN
    return " ".join([used, rest, *[_STARTS_LATE] * first.fit.starts_mid_outbreak])


def _is_as_in_preset(scenario: Scenario) -> bool:
    preset = defaults_of({"model": scenario.model_reference, "preset": scenario.preset})
    return (
        not scenario.has_changes
        and scenario.ages is None
        and all(math.isclose(preset.values[name], size) for name, size in scenario.values.items())
        and np.allclose(preset.start, scenario.start, rtol=1e-9, atol=0)
    )
