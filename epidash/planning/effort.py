"""What interventions cost: the cut in transmission, its days, and the two multiplied."""

import math
from collections.abc import Sequence

import numpy as np

from epidash.models.disease_free import UndefinedR0
from epidash.models.equations import Array
from epidash.models.reproduction import reproduction_numbers
from epidash.simulation.scenario import Scenario
from epidash.simulation.scenario_format import Intervention

_NO_EFFECT = 1e-9
_LARGEST_CUT = 1e6


def cuts(solved: Scenario, variants: Sequence[Intervention]) -> Array:
    """For variants of one intervention, the share by which each changes R0 while it is on.

    Where R0 does not depend on what it changes, that change counts, as a share of the usual value.
    """
    first = variants[0]
    strengths = np.array([item.value if item.factor is None else item.factor for item in variants])
    usual = 1.0 if first.factor is not None else solved.values[first.targets[0]]
    own_change: Array = np.abs(strengths - usual) / (abs(usual) or 1)
    if first.factor is not None and set(first.targets) == set(solved.model.transmission):
        return own_change
    # Two more entries: the usual strength, and another that shows whether R0 depends on it.
    tried = np.append(strengths, [usual, usual / 2 or 0.5])
    changed = {
        name: tried if first.factor is None else solved.values[name] * tried
        for name in first.targets
    }
    try:
        states = np.repeat(solved.reference.state[:, None], len(tried), axis=1)
    except UndefinedR0:
        return own_change
    with np.errstate(all="ignore"):
        r0 = reproduction_numbers(solved.model, 0.0, states, solved.values | changed)
        shares = np.abs(1 - r0 / r0[-2])
    return np.fmin(shares[:-2], _LARGEST_CUT) if shares[-1] > _NO_EFFECT else own_change


def days_in_force(item: Intervention, horizon: float) -> float:
    """A measure that never ends, or repeats, counts up to the horizon."""
    left = max(horizon - item.start, 0)
    if item.end is None:
        return left
    if not item.every:
        return item.end - item.start
    spells, length = math.floor(left / item.every), item.end - item.start
    return spells * length + min(left - spells * item.every, length)
