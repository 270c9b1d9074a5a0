"""By how many per cent R0 changes when a parameter grows by one per cent."""

import math

from epidash.simulation.indicators import reproduction_number
from epidash.simulation.scenario import Scenario

_STEP = 1e-4
# Second-order differences as {steps from the value: weight}: central, backward, forward.
_STENCILS = ({-1: -0.5, 1: 0.5}, {0: 1.5, -1: -2.0, -2: 0.5}, {0: -1.5, 1: 2.0, 2: -0.5})
_ROUNDING_NOISE = 1e-9


def r0_elasticities(scenario: Scenario) -> dict[str, float]:
    """(p/R0)·dR0/dp for each rate as stored. Empty where R0 is 0, infinite or undefined."""
    r0, _ = reproduction_number(scenario)
    if not r0 or math.isinf(r0):
        return {}
    found = {name: _elasticity(scenario, name, r0) for name in scenario.parameters}
    return {name: value for name, value in found.items() if value is not None}


def _elasticity(scenario: Scenario, name: str, r0: float) -> float | None:
    """None if R0 has no slope here, because it is not finite on either side."""
    value = scenario.parameters[name]
    if value == 0:
        return 0.0

    def relative_r0(steps: int) -> float:
        moved = value * (1 + steps * _STEP)
        if not scenario.model.parameters[name].admits(moved):
            return math.nan
        number, _ = reproduction_number(scenario.with_parameters({name: moved}))
        return math.nan if number is None else number / r0

    for stencil in _STENCILS:
        slope = sum(weight * relative_r0(steps) for steps, weight in stencil.items()) / _STEP
        if math.isfinite(slope):
            return slope if abs(slope) > _ROUNDING_NOISE else 0.0
    return None
