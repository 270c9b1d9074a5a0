"""Gives a scenario other bands, or none, and says what could not be kept."""

from epidash.simulation.scenario import ScenarioData, resolve
from epidash.web.workspace import Workspace
from epidash.web.workspace.carrying import Carrier
from epidash.web.workspace.commands.command import Edited


def with_groups(workspace: Workspace, groups: ScenarioData | None) -> Edited:
    """`groups` is a scenario's `ages`, without the values by band."""
    old = resolve(workspace.scenario)
    start = resolve(old.to_dict() | {"ages": groups, "interventions": [], "pulses": []})
    carrier = Carrier(old, start)
    carrier.note_lost_contacts()
    carrier.carry_values_by_band()
    carrier.carry_changes()
    view = workspace.view
    if groups and not old.ages:
        view = view.model_copy(update={"quantity": "ages"})
    edited = workspace.with_scenario(carrier.scenario.to_dict()).model_copy(update={"view": view})
    sentences = []
    if carrier.averaged:
        averaged = ", ".join(carrier.averaged)
        sentences.append(f"Joined bands now have the mean of {averaged}.")
    if lost := ", ".join(dict.fromkeys(carrier.lost)):
        sentences.append(
            f"These bands cannot keep {lost}. Undo takes you back."
            if groups
            else f"A run without ages cannot keep {lost}. Undo takes you back."
        )
    return Edited(edited, " ".join(sentences))
