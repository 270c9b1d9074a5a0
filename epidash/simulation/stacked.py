"""The right-hand side of many members of one model, as one system for `odeint`."""

from collections.abc import Callable, Collection

import numpy as np

from epidash.models.columns import COMPARTMENTS, TOTAL_COUNT
from epidash.models.definition import Model
from epidash.models.equations import Array, Derivative
from epidash.simulation.budget import Spend

#: From a time and (compartments, members), the rates as (flows, members).
Rates = Callable[[float, Array], Array]


def stacked_derivative(
    model: Model, members: int, rates: Rates, spend: Spend, absent: Collection[str]
) -> Derivative:
    """The state is one member's row after another. The compartments in `absent` count as empty."""
    width = len(model.compartments) + TOTAL_COUNT
    signs = np.ascontiguousarray(model.equations.counted_stoichiometry.T)
    floor = np.array([[0 if n in model.infected else -np.inf] for n in model.compartments])
    state = np.empty((width - TOTAL_COUNT, members))
    empty = model.indexes(absent)

    def derivative(y: Array, t: float) -> Array:
        spend()
        np.maximum(y.reshape(-1, width).T[COMPARTMENTS], floor, out=state)
        if empty:
            state[empty] = 0
        change: Array = rates(t, state).T @ signs
        return change.ravel()

    return derivative
