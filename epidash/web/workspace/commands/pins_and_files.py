"""Commands that keep a run or bring one back: pins, links and files."""

from pydantic import Base64Bytes

from epidash.errors import InputError
from epidash.schema import Label
from epidash.simulation.countries import country_names
from epidash.simulation.files import read_scenario_file
from epidash.simulation.scenario import resolve
from epidash.web.workspace import MAX_PINS, Pin, Workspace, links, run
from epidash.web.workspace.commands.command import Edited


def pin(workspace: Workspace, name: Label) -> Edited:
    """Pins the current run. With no name, it is named after its first change or country."""
    if len(workspace.pins) == MAX_PINS:
        raise InputError(
            "At most {limit} runs can be pinned. Remove one first.",
            code="too_many_pins",
            limit=MAX_PINS,
        )
    scenario = run(workspace.scenario).scenario
    taken = {pinned.name for pinned in workspace.pins}
    numbered = [f"Run {n}" for n in range(len(taken) + 1, 2 * MAX_PINS + 1)]
    if scenario.country:
        numbered.insert(0, country_names()[scenario.country])
    changes = (*scenario.interventions, *scenario.pulses)
    if changes and changes[0].name:
        more = f", and {len(changes) - 1} more" * (len(changes) > 1)
        first = changes[0]
        when = "from" if scenario.interventions or first.every else "on"
        numbered.insert(0, f"{changes[0].name[:80]} {when} day {first.start:g}{more}")
    name = name.strip() or next(free for free in numbered if free not in taken)
    pins = (*workspace.pins, Pin(name=name, scenario=scenario.to_dict()))
    return Edited(showing_own_runs(workspace, pins=pins), f"Pinned as “{name}”.")


def open_link(_: Workspace, fragment: str) -> Edited:
    """Replaces the workspace with the one in a link."""
    workspace = links.decode(fragment)
    run(workspace.scenario)  # A link that cannot be solved must not replace the current work.
    return Edited(workspace)


def load_file(workspace: Workspace, content: Base64Bytes) -> Edited:
    """Replaces the scenario with the one in a saved file."""
    scenario = resolve(read_scenario_file(content)).to_dict()
    run(scenario)  # A file that cannot be solved must not replace the current work.
    return Edited(
        showing_own_runs(workspace.replacing_scenario(scenario)), "The scenario is loaded."
    )


def showing_own_runs(workspace: Workspace, **changes: object) -> Workspace:
    """Applies changes, and closes the published comparison, which would hide them on Compare."""
    compare = workspace.compare.model_copy(update={"study": None})
    return workspace.model_copy(update={**changes, "compare": compare})
