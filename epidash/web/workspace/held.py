"""Holding R0: the transmission rates follow when the user changes any other value."""

import math
from typing import Annotated

from pydantic import Field

from epidash.schema import Number, Schema
from epidash.simulation.indicators import reproduction_number
from epidash.simulation.scenario import Scenario, ScenarioData

# The browser rounds the rates that it works out to 12 digits.
_SAME_RATE = 1e-9


class Held(Schema):
    """The R0 that the user set. With none, the rates are held and R0 follows them."""

    r0: Annotated[Number, Field(ge=0)] | None = None
    #: The transmission rates that last gave this R0. Whatever sets other rates ends the hold.
    rates: dict[str, Number] = {}

    def applies_to(self, scenario: ScenarioData) -> bool:
        parameters = scenario.get("parameters")
        if self.r0 is None or not self.rates or not isinstance(parameters, dict):
            return False
        return all(parameters.get(name) == rate for name, rate in self.rates.items())


def transmission_per_r0(scenario: Scenario, r0: float | None) -> dict[str, float] | None:
    """Gives the transmission rates for R0 = 1, from a scenario and its R0."""
    model = scenario.model
    if r0 == 0:
        # Zero rates have no proportions to keep, so the model's own stand in.
        defaults = {name: model.parameters[name].default for name in model.transmission}
        scenario = scenario.with_parameters(defaults)
        r0, _ = reproduction_number(scenario)
    if not r0 or math.isinf(r0):
        return None
    return {name: scenario.parameters[name] / r0 for name in model.transmission}


def rates_for_r0(scenario: Scenario, wanted: float) -> dict[str, float] | None:
    """Gives the transmission rates with which the scenario has this R0, if there are any."""
    r0, _ = reproduction_number(scenario)
    per_r0 = transmission_per_r0(scenario, r0)
    if not per_r0:
        return None
    if r0 is not None and math.isclose(r0, wanted, rel_tol=_SAME_RATE):
        return {name: scenario.parameters[name] for name in per_r0}
    return {name: float(f"{rate * wanted:.12g}") for name, rate in per_r0.items()}
