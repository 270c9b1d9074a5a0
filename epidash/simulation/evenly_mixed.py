"""The scenario that stands in for one with ages, where an analysis cannot work by age."""

import dataclasses
import math

from epidash.simulation.indicators import reproduction_number
from epidash.simulation.scenario import Scenario


def evenly_mixed(scenario: Scenario) -> Scenario:
    """Leaves out the ages, and the changes that name ages or a setting. R0 stays as it is."""
    if scenario.ages is None:
        return scenario
    mixed = dataclasses.replace(
        scenario,
        ages=None,
        interventions=tuple(x for x in scenario.interventions if not (x.ages or x.setting)),
        pulses=tuple(each for each in scenario.pulses if not each.ages),
    )
    (wanted, _), (found, _) = map(reproduction_number, (scenario, mixed))
    if wanted is None or not found or math.isinf(found + wanted) or math.isclose(wanted, found):
        return mixed
    rates = mixed.model.transmission
    return mixed.with_parameters({name: mixed.parameters[name] * wanted / found for name in rates})
