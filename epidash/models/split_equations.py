"""The equations of a model that is split into bands. All bands are computed at once, as arrays."""

import itertools
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from epidash.models.band_mixing import band_equations, contact_weights, values_by_band
from epidash.models.band_rates import BandRates, reading_of
from epidash.models.columns import COMPARTMENTS
from epidash.models.equations import COMPLEX_STEP, Array, Derivative, Equations, Value, Values
from epidash.models.split_derivative import FoldedRates
from epidash.models.split_layout import Layout

_Sizes = NDArray[Any]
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
        return self._bound(values, sizes.ndim - 1)(t, sizes)

    def gradients(
        self,
        t: Value,
        state: Array,
        values: Values,
        compartments: Sequence[int],
        *,
        step: float = COMPLEX_STEP,
    ) -> Array:
        nudged = np.repeat(state[:, None], len(compartments), axis=1).astype(complex)
        nudged[compartments, np.arange(len(compartments))] += 1j * step
        slopes: Array = self.rates(t, nudged, values).imag / step
        return slopes

    def bound_rates(self, values: Values) -> Callable[[Value, Array], Array]:
        return self._bound(values, 1)

    def derivative(
        self, values: Mapping[str, float], spend: Callable[[], object], absent: Collection[str] = ()
    ) -> Derivative:
        rates, calls = self._bound(values, 0), itertools.count()
        empty = [self._layout.names.index(name) for name in absent]
        folded: Callable[[float, Array], Array] | None = None

        @np.errstate(all="ignore")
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

    def _bound(self, values: Values, batch_dimensions: int) -> Callable[[Value, _Sizes], _Sizes]:
        """Gives the rates for one set of values, on states with that many further dimensions."""
        layout, count = self._layout, len(self._layout.bands)
        model, extra = layout.model, (1,) * batch_dimensions
        band_rates = self._band.listed_rates(values_by_band(layout, values, batch_dimensions))
        contacts = contact_weights(layout, values, batch_dimensions)
        ill, living = ([*map(model.people.index, names)] for names in (layout.ill, layout.ageing))
        shares = layout.bands.shares.reshape(count, *extra)
        weights = layout.flow_weights.reshape(-1, count, *extra)
        split = len(model.people) * count

        @np.errstate(all="ignore")
        def rates(t: Value, state: _Sizes) -> _Sizes:
            batch = state.shape[1:]
            people = state[:split].reshape(-1, count, *batch)
            own, whole = people * (1 / shares), people.sum(axis=1)
            not_people = state[split : split + len(layout.whole)]
            readings = [*own, *_weighted(contacts, own[ill]), *whole, *not_people]
            found = np.empty((len(layout.flows), *batch), state.dtype)
            by_flow = found[: weights.size].reshape(-1, count, *batch)
            for row, rate in enumerate(band_rates(t, readings)):
                np.multiply(rate, weights[row], out=by_flow[row])
            if layout.births:
                # A case more or less does not change how fast people age, so this has no slope.
                born = np.maximum(by_flow[layout.births].real.sum(axis=(0, 1)), 0)
                per_person = born / np.maximum(whole[living].real.sum(axis=0), 1e-300)
                moving = people[living, :-1] * (
                    layout.ageing_per_birth.reshape(-1, *extra) * per_person
                )
                found[weights.size :] = moving.reshape(-1, *batch)
            return found

        return rates


def _weighted(contacts: Array, sizes: _Sizes) -> _Sizes:
    """Weights sizes, as (compartments, bands, ...), by each band's contacts."""
    count = len(contacts)
    if contacts.size > count**2:
        return np.asarray(np.einsum("ab...,cb...->ca...", contacts, sizes))
    columns = sizes.reshape(len(sizes), count, sizes[:1].size // count)
    return (contacts.reshape(count, count) @ columns).reshape(sizes.shape)
