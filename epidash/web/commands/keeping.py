"""Commands that keep a run or bring one back: pins, links and files."""

from pydantic import Base64Bytes

from epidash.errors import InputError
from epidash.schema import Label
from epidash.simulation.files import read_scenario_file
from epidash.simulation.scenario import resolve
from epidash.simulation.study import study_runs
from epidash.web import links
from epidash.web.commands.registry import Edited, command
from epidash.web.workspace import MAX_PINS, Pin, Workspace, run


@command
def pin(workspace: Workspace, name: Label) -> Edited:
    if len(workspace.pins) == MAX_PINS:
        raise InputError(f"At most {MAX_PINS} runs can be pinned. Remove one first.")
    scenario = run(workspace.scenario).scenario
    taken = {pinned.name for pinned in workspace.pins}
    numbered = [f"Run {n}" for n in range(len(taken) + 1, 2 * MAX_PINS + 1)]
    changes = scenario.interventions
    if changes and changes[0].name:
        more = f", and {len(changes) - 1} more" * (len(changes) > 1)
        numbered.insert(0, f"{changes[0].name[:80]} from day {changes[0].start:g}{more}")
    name = name.strip() or next(free for free in numbered if free not in taken)
    pins = (*workspace.pins, Pin(name=name, scenario=scenario.to_dict()))
    return Edited(_showing_own_runs(workspace, pins=pins), f"Pinned as “{name}”.")


@command
def pin_study(workspace: Workspace, _: None) -> Edited:
    """Turns the published comparison into the user's own runs, to open and change."""
    choice = workspace.compare.study
    runs = study_runs(choice.preset, choice.start) if choice else []
    if len(workspace.pins) + len(runs) > MAX_PINS:
        raise InputError(
            f"At most {MAX_PINS} runs can be pinned, and these are {len(runs)}. "
            f"Remove {len(workspace.pins) + len(runs) - MAX_PINS} of yours first."
        )
    pins = (*workspace.pins, *(Pin(name=r.name, scenario=r.scenario) for r in runs))
    return Edited(_showing_own_runs(workspace, pins=pins).resolved())


@command
def open_link(_: Workspace, fragment: str) -> Edited:
    workspace = links.decode(fragment)
    run(workspace.scenario)  # A link that cannot be solved must not replace the current work.
    return Edited(workspace)


@command
def load_file(workspace: Workspace, content: Base64Bytes) -> Edited:
    scenario = resolve(read_scenario_file(content)).to_dict()
    run(scenario)  # A file that cannot be solved must not replace the current work.
    return Edited(_showing_own_runs(workspace, scenario=scenario), "The scenario is loaded.")


def _showing_own_runs(workspace: Workspace, **changes: object) -> Workspace:
    """The published comparison would hide the change from someone on the Compare page."""
    compare = workspace.compare.model_copy(update={"study": None})
    return workspace.model_copy(update={**changes, "compare": compare})
