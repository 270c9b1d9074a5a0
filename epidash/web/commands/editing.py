"""The command that puts the editor's draft to use."""

from epidash.errors import InputError
from epidash.simulation.scenario import resolve
from epidash.web.commands.choices import OVER_TIME
from epidash.web.commands.registry import Edited, command
from epidash.web.editor.preview import usable_text
from epidash.web.workspace import Workspace, run


@command
def use_model(workspace: Workspace, _: None) -> Edited:
    """Runs the draft with its own values, and with the interventions that still fit it."""
    old = workspace.scenario
    plain = {"model": {"source": usable_text(workspace.editor)}}
    kept = {key: old[key] for key in (*OVER_TIME, "beds_per_1000", "beds_free") if old.get(key)}
    dated = plain | {"start_date": old.get("start_date")}
    try:
        return Edited(workspace.with_scenario(run(dated | kept).scenario.to_dict()))
    except InputError:
        notice = "The interventions do not fit this model and were left out; Back restores them."
        return Edited(workspace.with_scenario(resolve(dated).to_dict()), notice)
