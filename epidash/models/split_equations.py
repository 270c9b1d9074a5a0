"""The equations of a model that is split into bands."""

import itertools
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from epidash.models.band_mixing import band_equations
from epidash.models.band_rates import BandRates, reading_of
from epidash.models.columns import COMPARTMENTS
from epidash.models.equations import COMPLEX_STEP, Array, Derivative, Equations, Value, Values
from epidash.models.split_derivative import FoldedRates
from epidash.models.split_layout import Layout
from epidash.models.split_rates import SplitRates

# Against one evaluation of the model on floats, to budget a solver's work by.
_COST_OF_ARRAYS = 3


class SplitEquations(Equations):
    """Speaks of the split state. What depends on names alone is the plain model's."""

    def __init__(self, layout: Layout) -> None:
        model = layout.model
        vars(self).update(vars(model.equations))
        self._layout, rewritten = layout, BandRates(model)
        self._band = band_equations(layout, rewritten, rewritten.flows)
        self._folded = FoldedRates(layout, rewritten, self._band)
        seen = (reading_of(name, "seen") for name in layout.ill)
        #: Whether any infection passes from person to person.
        self.uses_contacts = not self._band.names_in_rates.isdisjoint(seen)
        used = model.equations.names_in_rates & model.compartments.keys()
        self.names_in_rates = frozenset(layout.lifted({*used, *layout.ageing, model.remainder}))
        self.counted_stoichiometry = layout.counted_stoichiometry
        self.stoichiometry = self.counted_stoichiometry[COMPARTMENTS]
        self.cost = _COST_OF_ARRAYS * self._band.cost + self.stoichiometry.size // 1000
        infected = np.isin(layout.names, layout.lifted(model.infected))
        # A rounding error below zero would otherwise grow like an epidemic of its own.
        self._floors = np.where(infected, 0, -np.inf)

    def rates(self, t: Value, state: Sequence[Value] | Array, values: Values) -> NDArray[Any]:
        sizes = np.asarray(state)
        return SplitRates(self._layout, self._band, values, sizes.ndim - 1)(t, sizes)

    def gradients(
        self,
        t: Value,
        state: Array,
        values: Values,
        compartments: Sequence[int],
        *,
        step: float = COMPLEX_STEP,
    ) -> Array:
        return SplitRates(self._layout, self._band, values, state.ndim).gradients(
            t, state, compartments, step
        )

    def bound_rates(self, values: Values) -> Callable[[Value, Array], Array]:
        return SplitRates(self._layout, self._band, values, 1)

    def derivative(
        self, values: Mapping[str, float], spend: Callable[[], object], absent: Collection[str] = ()
    ) -> Derivative:
        rates, calls = SplitRates(self._layout, self._band, values, 0), itertools.count()
        empty = [self._layout.names.index(name) for name in absent]
        folded: Callable[[float, Array], Array] | None = None

        def derivative(y: Array, t: float) -> Array:
            nonlocal folded
            spend()
            state = np.maximum(y[COMPARTMENTS], self._floors)
            if empty:
                state[empty] = 0
            if folded is None:
                # Under a series, each set of values serves one call, and folding would not pay.
                if not next(calls):
                    change: Array = self.counted_stoichiometry @ rates(t, state)
                    return change
                folded = self._folded.bound(values, rates(t, np.ones(len(state))))
            return folded(t, state)

        return derivative
