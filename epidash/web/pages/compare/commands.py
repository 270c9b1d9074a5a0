"""The Compare page's command."""

from epidash.errors import InputError
from epidash.simulation.study import study_runs
from epidash.web.workspace import MAX_PINS, Pin, Workspace
from epidash.web.workspace.commands.command import Edited
from epidash.web.workspace.commands.pins_and_files import showing_own_runs


def pin_study(workspace: Workspace, _: None) -> Edited:
    """Turns the published comparison into the user's own runs, to open and change."""
    choice = workspace.compare.study
    runs = study_runs(choice.preset, choice.start) if choice else []
    if len(workspace.pins) + len(runs) > MAX_PINS:
        raise InputError(
            "At most {limit} runs can be pinned, and these are {count}. "
            "Remove {excess} of yours first.",
            code="too_many_study_pins",
            limit=MAX_PINS,
            count=len(runs),
            excess=len(workspace.pins) + len(runs) - MAX_PINS,
        )
    pins = (*workspace.pins, *(Pin(name=r.name, scenario=r.scenario) for r in runs))
    return Edited(showing_own_runs(workspace, pins=pins).resolved())
