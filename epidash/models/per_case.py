"""Each flow as a sum over the infected compartments of a rate per case times their size.

The sum is exact at the given state, so whatever rests on it agrees with the curve there: Rt is 1
at an endemic level. Only a rate's values and slopes are used, never its spelling.
"""

from typing import NamedTuple

import numpy as np

from epidash.models.definition import Model
from epidash.models.equations import Array, Value, Values

# In shares of the population a day. A smaller flow may be mostly rounding, as in 1 - exp(-b*I/N),
# and is too small to bend, so its slopes serve.
_TINY_FLOW = 1e-10
_STRAIGHT = 1e-12


class RatesPerCase(NamedTuple):
    """Both are (flows, infected compartments, ...). They differ only for a second infection."""

    #: By the cases that drive the flow.
    causing: Array
    #: By the compartment that the flow leaves, where that is an infected one.
    leaving: Array


def rates_per_case(model: Model, t: Value, states: Array, values: Values) -> RatesPerCase:
    """With nobody infected these are the slopes. Imported cases are left out."""
    equations, infected = model.equations, model.indexes(model.infected)
    slopes = equations.gradients(t, states, values, infected)
    if model.is_linear_in_cases or not (cases := states[infected]).any():
        return RatesPerCase(slopes, slopes)
    healthy = states.copy()
    healthy[infected] = 0
    batch = (1,) * (states.ndim - 1)
    signs = equations.stoichiometry[infected].T.reshape(len(slopes), len(infected), *batch)
    is_source = signs < 0
    with np.errstate(all="ignore"):
        rates = equations.rates(t, states, values)
        rates = rates - np.nan_to_num(equations.rates(t, healthy, values), posinf=0, neginf=0)
        is_straight = np.abs((slopes * cases).sum(axis=1) - rates) <= _STRAIGHT * np.abs(rates)
        is_bent = ~is_straight & (np.abs(rates) > _TINY_FLOW * values["N"]) & signs.any(axis=1)

        # Cases share a flow as they do when they are few. Where that says nothing, as of I², they
        # share it by their present slopes, or else evenly.
        weights = np.ones_like(slopes)
        for better in (slopes, equations.gradients(t, healthy, values, infected)):
            better = np.where(is_source, 0, np.maximum(better, 0))  # noqa: PLW2901
            total = (better * cases).sum(axis=1, keepdims=True)
            weights = np.where((total > 0) & (total < np.inf), better, weights)
        shared = weights * (rates / (weights * cases).sum(axis=1))[:, None]
        causing = np.where(is_bent[:, None], shared, slopes)

        each = np.where(is_bent[:, None], rates[:, None] / cases, slopes)
        is_left = (is_source & (cases > 0)).any(axis=1, keepdims=True)
        leaving = np.where(is_left, np.where(is_source, each, 0), causing)
    return RatesPerCase(causing, leaving)
