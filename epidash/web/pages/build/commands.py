"""The command that puts the draft to use."""

from epidash.errors import InputError
from epidash.simulation.scenario import ScenarioData, resolve
from epidash.web.pages.build.preview import usable_text
from epidash.web.workspace import Workspace, run
from epidash.web.workspace.commands.command import Edited
from epidash.web.workspace.regrouping import country_of
from epidash.web.workspace.runs import OVER_TIME

_SETTING = ("start_date", "beds_per_1000", "beds_free")


def use_model(workspace: Workspace, _: None) -> Edited:
    """Runs the draft with its own values, and with the ages and interventions that still fit it."""
    old = workspace.scenario
    plain = {"model": {"source": usable_text(workspace.build)}}
    placed = plain | {key: old[key] for key in _SETTING if old.get(key) is not None}
    over_time = {key: old[key] for key in OVER_TIME if key in old}
    placed, notice = _with_ages(placed, old)
    try:
        scenario = run(placed | over_time).scenario
    except InputError:
        scenario = resolve(placed)
        notice += " The interventions do not fit this model and were left out; Back restores them."
    return Edited(workspace.replacing_scenario(scenario.to_dict()), notice.strip())


def _with_ages(placed: ScenarioData, old: ScenarioData) -> tuple[ScenarioData, str]:
    """Adds the old scenario's ages and their country, and says what could not be kept."""
    if not old.get("ages"):
        return placed, ""
    try:
        before = resolve(old)
        kept = {"ages": old["ages"], "country": country_of(before)}
        scenario = resolve(resolve(placed).to_dict() | kept).to_dict()
    except InputError:
        return placed, "The ages do not fit this model and were left out; Back restores them."
    if before.ages and before.ages.factors.keys() - before.ages.means.keys():
        return scenario, "The preset's values by age do not apply to a model of your own."
    return scenario, ""
