"""What a model's flows can do, found by trying their rates at made-up states.

Trying them, unlike reading their formulas, sees through spelling and through parameters of 0.
"""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from epidash.models.definition import Model
from epidash.models.equations import Array
from epidash.models.parts import Flow

# Off any round day, so that a seasonal rate is not at a zero on all of them.
_DAYS = np.array([0, 1.3, 47.7, 139.1, 233.9, 321.7, 3333.3])

ValueSets = Sequence[Mapping[str, float]]


def trial_rates(model: Model, values: Mapping[str, float], occupied: Collection[str]) -> Array:
    """Rates, as (flows, days), with the population spread over some of the compartments."""
    shares = np.linspace(1, 0.3, len(model.compartments))
    state = values["N"] * shares / shares.sum() * [name in occupied for name in model.compartments]
    if not model.equations.uses_time:
        return model.equations.rates(0.0, state, values)[:, None]
    days = _DAYS
    if model.equations.switches:
        jumps = np.array([0, *sorted(model.equations.switches.days(values, _DAYS[-1]))[:100]])
        days = np.concatenate([days, (jumps[:-1] + jumps[1:]) / 2])
    return model.equations.rates(days, np.repeat(state[:, None], len(days), axis=1), values)


def active_flows(
    model: Model, value_sets: ValueSets, occupied: Collection[str] | None = None
) -> list[Flow]:
    """The flows whose rate is not 0 under some of the values, with people in `occupied` or all."""
    occupied = model.compartments if occupied is None else occupied
    rates = np.hstack([trial_rates(model, values, occupied) for values in value_sets])
    return [flow for flow, rate in zip(model.flows, rates.tolist(), strict=True) if any(rate)]


def fillable(model: Model, seeded: Collection[str], value_sets: ValueSets) -> set[str]:
    """The compartments that can ever hold anyone, starting from those seeded."""
    occupied = set(seeded)
    while True:
        flows = active_flows(model, value_sets, occupied)
        if not (more := {flow.target for flow in flows if flow.target} - occupied):
            return occupied
        occupied |= more
