"""Commands that choose the model, the preset and the country."""

from collections.abc import Mapping

from epidash.errors import InputError
from epidash.models.definition import Model
from epidash.models.library import get_model
from epidash.simulation.presets import get_preset, presets_covering
from epidash.simulation.scenario import Scenario, ScenarioData, resolve
from epidash.web.workspace import FIRST_SCENARIO, Workspace
from epidash.web.workspace.commands.command import Edited
from epidash.web.workspace.runs import OVER_TIME

_SETUP_KEYS = ("model", "preset", "country")


def defaults_of(scenario: ScenarioData, **replaced: str | None) -> Scenario:
    """Resolves the scenario's model, preset and country, with none of the user's own values."""
    return resolve({key: scenario.get(key) for key in _SETUP_KEYS} | replaced)


def open_choices(workspace: Workspace, asked: Mapping[str, str]) -> Edited:
    """Opens `?model=…&preset=…&country=…`, any of which may be left out."""
    start = workspace.with_scenario({**FIRST_SCENARIO, "country": asked.get("country")})
    edited = choose_preset(start, asked.get("preset", FIRST_SCENARIO["preset"]))
    if "model" in asked:
        edited = choose_model(edited.workspace, asked["model"])
    return edited if {"model", "preset"} <= asked.keys() else Edited(edited.workspace)


def choose_model(workspace: Workspace, model_id: str) -> Edited:
    """Switches the model, and the preset too if it has no values for that model."""
    model = get_model(model_id)
    covering = presets_covering(model_id)
    old = workspace.scenario.get("preset")
    if old in covering:
        return _switch(workspace, "", model=model_id)
    preset = covering[0] if covering else None
    moved = f"“{get_preset(preset).name}”" if preset else "the model's own values"
    left = f"“{get_preset(old).name}” has no values for {model.name}, so the" if old else "The"
    return _switch(workspace, f"{left} preset is now {moved}.", model=model_id, preset=preset)


def choose_preset(workspace: Workspace, preset_id: str) -> Edited:
    """Switches the preset, and the model too if the preset does not cover it."""
    preset = get_preset(preset_id)
    if any(workspace.scenario.get("model") == covered for covered in preset.models):
        return _switch(workspace, "", preset=preset_id)
    model_id = next(iter(preset.models))
    notice = f"“{preset.name}” needs another model, so it is now {get_model(model_id).name}."
    return _switch(workspace, notice, model=model_id, preset=preset_id)


def choose_country(workspace: Workspace, code: str) -> Edited:
    """Changes only what a country sets, and keeps the user's other values."""
    scenario = workspace.scenario
    new = defaults_of(scenario, country=code or None)
    lifespans = {n: new.parameters[n] for n, p in new.model.parameters.items() if p.life_expectancy}
    parameters = scenario.get("parameters")
    changes = {
        "country": new.country,
        "population": new.population,
        "beds_per_1000": new.to_dict().get("beds_per_1000"),
        "parameters": (parameters if isinstance(parameters, dict) else {}) | lifespans,
    }
    return Edited(workspace.with_scenario(scenario | changes))


def _switch(workspace: Workspace, notice: str, **setup: str | None) -> Edited:
    """Starts afresh from a model and preset, keeping the interventions that still make sense."""
    old = workspace.scenario
    new = defaults_of(old, start_date=old.get("start_date"), **setup)
    kept = {key: old[key] for key in OVER_TIME if old.get(key)}
    try:
        carried = resolve(new.to_dict() | kept)
        if _same_meaning(defaults_of(old).model, carried):
            return Edited(workspace.with_scenario(carried.to_dict()), notice)
    except InputError:
        pass
    notice += " The interventions do not fit this model and were left out; Back restores them."
    return Edited(workspace.with_scenario(new.to_dict()), notice.strip())


def _same_meaning(old: Model, new: Scenario) -> bool:
    """Whether each parameter that `new` changes over time has the same label in the old model.

    One name can mean two things: `beta` is a recovery rate in one model, and spread in most.
    """
    return all(
        name in old.parameters and old.label(name) == new.model.label(name)
        for name in new.schedule.changing
    )
