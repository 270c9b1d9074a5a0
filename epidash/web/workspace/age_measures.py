"""The ready-made interventions and campaigns that need ages."""

from typing import NamedTuple

from epidash.models.definition import Model
from epidash.simulation.result import Result

_OLD_AGE = 65
# If no band starts at 65, the old are those from the first of these ages at which one does.
_OTHER_OLD_AGES = (60, 70, 75)


class AgeMeasure(NamedTuple):
    name: str
    help: str
    #: The scenario's list that it goes into.
    list_name: str
    #: Its keys in a scenario, other than its name and its days.
    effect: dict[str, object]


def age_measures(result: Result) -> dict[str, AgeMeasure]:
    """Lists those that a run's bands and model allow, by their key in the menu."""
    ages, model = result.scenario.ages, result.scenario.model
    if ages is None or result.bands is None:
        return {}
    edges = ages.given.edges or ()
    has_contacts = bool(model.transmission) and result.bands.uses_contacts
    found = {}
    if has_contacts and "school" in ages.bands.contacts:
        found["ages:schools"] = AgeMeasure(
            "Close schools",
            "All contacts at school stop.",
            "interventions",
            {"setting": "school", "factor": 0},
        )
        found["ages:work"] = AgeMeasure(
            "Work from home",
            "Contacts at work are halved.",
            "interventions",
            {"setting": "work", "factor": 0.5},
        )
    old = next((age for age in (_OLD_AGE, *_OTHER_OLD_AGES) if age in edges), None)
    if has_contacts and old:
        found["ages:shield"] = AgeMeasure(
            "Shield the old",
            f"People aged {old} and over have 60% fewer contacts.",
            "interventions",
            {"setting": "all", "factor": 0.4, "ages": [f"{old}+"]},
        )
    if old and (protected := _protected(model)):
        found["ages:vaccinate"] = AgeMeasure(
            f"Vaccinate the over-{old}s",
            "A campaign reaches 80% of them on one day.",
            "pulses",
            {"from": model.remainder, "to": protected, "fraction": 0.8, "ages": [f"{old}+"]},
        )
    return found


def _protected(model: Model) -> str | None:
    """Finds where a vaccine puts people: where the model's own campaign does, or in V or R."""
    own = [measure.target for measure in model.measures if measure.source == model.remainder]
    healthy = set(model.people) - {model.remainder, *model.infected}
    return next((name for name in (*own, "V", "R") if name in healthy), None)
