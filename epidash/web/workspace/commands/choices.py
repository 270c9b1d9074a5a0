"""Commands that choose the model, the preset and the country."""

import contextlib
import dataclasses
import math
from collections.abc import Mapping

from epidash.errors import InputError
from epidash.models.definition import MAX_DAYS
from epidash.models.library import get_model
from epidash.simulation.countries import get_country
from epidash.simulation.presets import get_preset, presets_covering
from epidash.simulation.scenario import Scenario, ScenarioData, resolve
from epidash.web.workspace import FIRST_SCENARIO, View, Workspace, run
from epidash.web.workspace.carrying import Carrier
from epidash.web.workspace.commands.command import Edited
from epidash.web.workspace.commands.groups import with_groups
from epidash.web.workspace.held import Held
from epidash.web.workspace.origin import defaults_of
from epidash.web.workspace.regrouping import country_of, uses_country_ages
from epidash.web.workspace.runs import OVER_TIME
from epidash.web.workspace.state import UNSTATED_SCENARIO

_VISIBLE_SHARE = 0.1


def open_choices(workspace: Workspace, asked: Mapping[str, str]) -> Edited:
    """Opens `?model=…&preset=…&country=…`. With none of them, it opens the first screen."""
    if asked.keys().isdisjoint({"model", "preset", "country"}):
        first = workspace.replacing_scenario(defaults_of(FIRST_SCENARIO).to_dict())
        return Edited(first.model_copy(update={"view": View(split=False)}))
    preset_id: str | None = asked.get("preset", UNSTATED_SCENARIO["preset"])
    covered = get_preset(preset_id or "").models
    usual_model = UNSTATED_SCENARIO["model"]
    model_id = asked.get("model", usual_model if usual_model in covered else next(iter(covered)))
    notice = ""
    if model_id not in covered:
        # An address that was shared earlier must not move to the first screen's preset.
        others = (p for p in presets_covering(model_id) if p != FIRST_SCENARIO["preset"])
        left, preset_id = preset_id, next(others, None)
        notice = _preset_moved(left, preset_id, model_id) if "preset" in asked else ""
    chosen = {"model": model_id, "preset": preset_id, "country": asked.get("country") or None}
    return Edited(workspace.replacing_scenario(defaults_of(chosen).to_dict()), notice)


def choose_model(workspace: Workspace, model_id: str) -> Edited:
    """Switches the model, and keeps R0, the values that the user set, and the changes."""
    old = _usable(workspace.scenario)
    covering = presets_covering(model_id)
    # These models describe no particular disease, so each can take over another's outbreak.
    general = list(get_preset(FIRST_SCENARIO["preset"]).models)
    takes_all = old.preset not in covering and old.model_reference in general
    takes_all = takes_all and model_id in general
    if old.preset in covering:
        preset_id, notice = old.preset, ""
    elif takes_all:
        preset_id, notice = None, _preset_left(old.preset, model_id)
    else:
        preset_id = next(iter(covering), None)
        notice = _preset_moved(old.preset, preset_id, model_id)

    defaults = defaults_of(old.to_dict())
    start = defaults_of(old.to_dict(), model=model_id, preset=preset_id, start_date=old.start_date)
    start, notice = _with_country_for_ages(old, start, notice)
    carrier, unchanged = Carrier(old, start), None if takes_all else defaults
    is_held = workspace.held.applies_to(workspace.scenario)
    carrier.carry_settings(unchanged)
    carrier.carry_parameters(unchanged)
    carrier.carry_groups()
    carrier.carry_values_by_band()
    carrier.carry_r0(None if is_held else unchanged)
    carrier.carry_changes()
    ages = carrier.scenario.ages
    if old.ages and old.ages.from_preset and not (ages and ages.from_preset):
        carrier.lost.append("the preset's risks by age")
    new = _long_enough(carrier.scenario) if takes_all else carrier.scenario

    rates = {name: new.parameters[name] for name in new.model.transmission}
    held = Held(r0=workspace.held.r0, rates=rates) if is_held else Held()
    edited = workspace.model_copy(update={"scenario": new.to_dict(), "held": held})
    if preset_id not in (old.preset, None):
        edited = _with_suitable_panels(edited)
    return Edited(edited, _with_losses(notice, carrier))


def choose_preset(workspace: Workspace, preset_id: str) -> Edited:
    """Takes all of a preset's values. Another disease opens with the model that suits it."""
    preset, old = get_preset(preset_id), _usable(workspace.scenario)
    model_id, notice = old.model_reference, ""
    is_same_disease = old.preset is not None and get_preset(old.preset).disease == preset.disease
    if not (is_same_disease and model_id in preset.models):
        model_id = next(iter(preset.models))
    if model_id != old.model_reference:
        notice = f"The model is now “{get_model(str(model_id)).name}”, which suits this preset."
    start = defaults_of({"model": model_id, "preset": preset_id}, start_date=old.start_date)
    start, notice = _with_country_for_ages(old, start, notice)
    if old.country and start.country is None:
        notice = f"{notice} The preset's population replaces that of your country.".strip()
    if old.ages and (old.ages.means or old.ages.given.susceptibility):
        notice = f"{notice} The preset's values replace your values by band.".strip()
    carrier = Carrier(old, start)
    carrier.carry_groups()
    carrier.carry_changes()
    edited = workspace.replacing_scenario(carrier.scenario.to_dict())
    return Edited(_with_suitable_panels(edited), _with_losses(notice, carrier))


def choose_country(workspace: Workspace, code: str) -> Edited:
    """Changes only what a country sets, and keeps the user's other values."""
    new, notice = defaults_of(workspace.scenario, country=code or None), ""
    if country_of(new) is None and uses_country_ages(_usable(workspace.scenario)):
        workspace, losses = with_groups(workspace, None)
        notice = f"Ages need a country, and the preset has none, so they are off. {losses}".strip()
    scenario = workspace.scenario
    lifespans = {n: new.parameters[n] for n, p in new.model.parameters.items() if p.life_expectancy}
    parameters = scenario.get("parameters")
    changes = {
        "country": new.country,
        "population": new.population,
        "beds_per_1000": new.to_dict().get("beds_per_1000"),
        "parameters": (parameters if isinstance(parameters, dict) else {}) | lifespans,
    }
    return Edited(workspace.with_scenario(scenario | changes), notice)


def _with_country_for_ages(old: Scenario, start: Scenario, notice: str) -> tuple[Scenario, str]:
    """Keeps the country that the ages come from if `start` has none, and adds that to a notice."""
    country = country_of(old)
    if country is None or country_of(start) or not uses_country_ages(old):
        return start, notice
    kept = defaults_of(start.to_dict(), country=country, start_date=start.start_date)
    return kept, f"{notice} The country stays {get_country(country).name}, for its ages.".strip()


def _usable(scenario: ScenarioData) -> Scenario:
    """Resolves as much of a scenario as is valid, because a choice must also work as a way out."""
    for left_out in ((), ("initial",), OVER_TIME, ("initial", "population", "parameters")):
        with contextlib.suppress(InputError):
            return resolve({key: value for key, value in scenario.items() if key not in left_out})
    return defaults_of(scenario)


def _long_enough(scenario: Scenario) -> Scenario:
    """Shows more days if the new model's wave would run off the chart."""
    try:
        found = run(scenario.to_dict()).indicators
    except InputError:
        return scenario
    if not found.peak_day or 2 * found.peak_day <= scenario.days:
        return scenario
    return dataclasses.replace(scenario, days=min(MAX_DAYS, 10 * math.ceil(found.peak_day / 4)))


def _with_suitable_panels(workspace: Workspace) -> Workspace:
    """Gives the infected a panel of their own if the rest of the population would dwarf them."""
    try:
        result = run(workspace.scenario)
    except InputError:
        return workspace
    highest = result.trajectory.prevalence(result.trajectory.rows[result.day_rows]).max()
    split = bool(highest < _VISIBLE_SHARE * result.scenario.population)
    return workspace.model_copy(update={"view": workspace.view.model_copy(update={"split": split})})


def _preset_left(preset_id: str | None, model_id: str) -> str:
    if preset_id is None:
        return ""
    return (
        f"“{get_preset(preset_id).name}” has no values for {get_model(model_id).name}, "
        "so the values that you had are carried over."
    )


def _preset_moved(old_id: str | None, new_id: str | None, model_id: str) -> str:
    moved = f"“{get_preset(new_id).name}”" if new_id else "the model's own values"
    if old_id is None:
        return f"The preset is now {moved}."
    return (
        f"“{get_preset(old_id).name}” has no values for {get_model(model_id).name}, "
        f"so the preset is now {moved}."
    )


def _with_losses(notice: str, carrier: Carrier) -> str:
    """Adds what could not be kept to a notice."""
    if not carrier.lost:
        return notice
    lost = ", ".join(dict.fromkeys(carrier.lost))
    return f"{notice} This model cannot keep {lost}. Undo takes you back.".strip()
