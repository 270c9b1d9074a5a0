"""The command that puts the draft to use."""

from epidash.errors import InputError
from epidash.simulation.scenario import resolve
from epidash.web.pages.build.preview import usable_text
from epidash.web.workspace import Workspace, run
from epidash.web.workspace.commands.command import Edited
from epidash.web.workspace.runs import OVER_TIME

_SETTING = ("start_date", "beds_per_1000", "beds_free")


def use_model(workspace: Workspace, _: None) -> Edited:
    """Runs the draft with its own values, and with the interventions that still fit it."""
    old = workspace.scenario
    plain = {"model": {"source": usable_text(workspace.build)}}
    placed = plain | {key: old[key] for key in _SETTING if old.get(key) is not None}
    over_time = {key: old[key] for key in OVER_TIME if key in old}
    try:
        return Edited(workspace.replacing_scenario(run(placed | over_time).scenario.to_dict()))
    except InputError:
        notice = "The interventions do not fit this model and were left out; Back restores them."
        return Edited(workspace.replacing_scenario(resolve(placed).to_dict()), notice)
