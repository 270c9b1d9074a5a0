"""Commands that put the answers to the Fit page's questions into the scenario."""

import contextlib
import math

from epidash.errors import InputError
from epidash.models.definition import Population
from epidash.simulation.indicators import reproduction_number
from epidash.simulation.presets import get_preset
from epidash.simulation.scenario import Scenario, resolve
from epidash.web.pages.fit.questions import answers_of
from epidash.web.workspace import Workspace
from epidash.web.workspace.commands.choices import choose_country, choose_model
from epidash.web.workspace.commands.command import Edited
from epidash.web.workspace.held import rates_for_r0
from epidash.web.workspace.origin import defaults_of
from epidash.web.workspace.regrouping import uses_country_ages


def fit_disease(workspace: Workspace, preset_id: str) -> Edited:
    """Starts afresh from a preset. Only a population that was given for these data is kept."""
    model_id = next(iter(get_preset(preset_id).models))
    fresh = defaults_of({"model": model_id, "preset": preset_id})
    edited = workspace.replacing_scenario(fresh.to_dict())
    population = workspace.scenario.get("population")
    if population is not None and population == answers_of(workspace.fit).population:
        edited = _among_the_same_people(edited, workspace).workspace
    if workspace.scenario.get("ages"):
        return Edited(edited, "Ages are now off. You can switch them on again on Explore.")
    return Edited(edited)


def fit_model(workspace: Workspace, model_id: str) -> Edited:
    """Switches the model, and keeps the population."""
    edited, notice = choose_model(workspace, model_id)
    return Edited(_among_the_same_people(edited, workspace).workspace, notice)


def fit_country(workspace: Workspace, code: str) -> Edited:
    """Takes a country's population, beds and length of life."""
    population = choose_country(workspace, code).workspace.scenario["population"]
    return choose_country(fit_population(workspace, population).workspace, code)


def fit_population(workspace: Workspace, population: Population) -> Edited:
    """Sets the number of people. R0 stays, even in a model where it grows with N."""
    old = resolve(workspace.scenario)
    country = old.country if uses_country_ages(old) else None
    data = old.to_dict() | {"population": population, "country": country}
    if old.in_shares:
        data["initial"] = _scaled_start(old, population)
    try:
        new = resolve(data)
    except InputError as error:
        if error.code != "start_exceeds_population":
            raise
        new = resolve(data | {"initial": _scaled_start(old, population / old.population)})
    r0, _ = reproduction_number(old)
    if r0 and math.isfinite(r0) and (rates := rates_for_r0(new, r0)):
        # Rates that the model does not allow are left for the fit to find.
        with contextlib.suppress(InputError):
            new = resolve(new.with_parameters(rates).to_dict())
    return Edited(workspace.replacing_scenario(new.to_dict()))


def _scaled_start(scenario: Scenario, factor: float) -> dict[str, float | str]:
    """Multiplies the counts on day 0. Shares, which are text, need no change."""
    start = scenario.to_dict()["initial"]
    return {name: size if isinstance(size, str) else size * factor for name, size in start.items()}


def _among_the_same_people(edited: Workspace, before: Workspace) -> Edited:
    old = resolve(before.scenario)
    if old.country and defaults_of(before.scenario).population == old.population:
        return fit_country(edited, old.country)
    return fit_population(edited, old.population)
