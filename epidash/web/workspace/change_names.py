"""What an intervention or a campaign is called, and whom it is for."""

from epidash.models.bands import Setting
from epidash.models.definition import Model
from epidash.simulation.scenario import Scenario
from epidash.simulation.scenario_format import Intervention, Pulse

CONTACTS: dict[Setting, str] = {
    "all": "All contacts",
    "home": "Contacts at home",
    "school": "Contacts at school",
    "work": "Contacts at work",
    "community": "Contacts in the community",
}


def change_name(model: Model, change: Intervention | Pulse) -> str:
    """Gives the user's name for a change, or else names what it changes."""
    if change.name:
        return change.name
    if isinstance(change, Pulse):
        return "Campaign"
    return CONTACTS[change.setting] if change.setting else model.label(change.targets[0])


def bands_note(scenario: Scenario, change: Intervention | Pulse) -> str:
    """Follows a change's name with its bands, as in " (0-19, 65+)". Empty if it is for all."""
    ages, chosen = scenario.ages, change.bands
    if ages is None or chosen is None or len(chosen) == len(ages.bands):
        return ""
    if ages.given.edges is None:
        return f" ({', '.join(chosen)})"
    # Neighbouring bands are joined. The last band has no end.
    edges = [*ages.given.edges, 0]
    spans: list[list[int]] = []
    for index in map(ages.bands.labels.index, chosen):
        if spans and spans[-1][1] == edges[index]:
            spans[-1][1] = edges[index + 1]
        else:
            spans.append([edges[index], edges[index + 1]])
    ranges = (f"{first}-{after - 1}" if after else f"{first}+" for first, after in spans)
    return f" ({', '.join(ranges)})"
