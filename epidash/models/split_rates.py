"""The rates of a split model, and their slopes. All bands are computed at once, as arrays."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from epidash.models.band_mixing import contact_weights, values_by_band
from epidash.models.equations import Array, Equations, Value, Values
from epidash.models.split_layout import Layout

_Sizes = NDArray[Any]


class SplitRates:
    """For one set of values, and states as (compartments, ...) with `dimensions` more axes."""

    def __init__(self, layout: Layout, band: Equations, values: Values, dimensions: int) -> None:
        self._layout, self._count = layout, len(layout.bands)
        self._band_rates = band.listed_rates(values_by_band(layout, values, dimensions))
        self._contacts = contact_weights(layout, values, dimensions)
        extra, people = (1,) * dimensions, layout.model.people
        self._scale = 1 / layout.bands.shares.reshape(-1, *extra)
        self._weights = layout.flow_weights.reshape(-1, self._count, *extra)
        self._ageing_per_birth = layout.ageing_per_birth.reshape(-1, *extra)
        self._ill, self._living = ([*map(people.index, x)] for x in (layout.ill, layout.ageing))
        self._people_end = len(people) * self._count

    @np.errstate(all="ignore")
    def __call__(self, t: Value, state: _Sizes) -> _Sizes:
        """Gives people a day, as (flows, ...)."""
        by_flow = self._by_flow(t, self._readings(state), state.shape[1:], state.dtype)
        rates = by_flow.reshape(-1, *state.shape[1:])
        if not self._living:
            return rates
        return np.concatenate([rates, self._ageing(state, self._birth_rate(by_flow, state))])

    @np.errstate(all="ignore")
    def gradients(self, t: Value, state: Array, compartments: Sequence[int], step: float) -> Array:
        """Gives slopes as (flows, compartments, ...). The dimensions must count that new axis.

        A band's rates depend on few readings, and each reading is linear in the state. So only the
        readings are nudged, and the chain rule does the rest.
        """
        batch, count = state.shape[1:], len(compartments)
        state = state[:, None]
        units = np.eye(len(state))[:, compartments].reshape(-1, count, *(1 for _ in batch))
        by_state = np.array(np.broadcast_arrays(*self._readings(units)))
        moved = np.flatnonzero(by_state.reshape(len(by_state), -1).any(axis=1))
        readings = self._readings(state)
        nudges = 1j * step * np.eye(len(moved)).reshape(len(moved), -1, *(1 for _ in batch))
        for index, nudge in zip(moved, nudges, strict=True):
            readings[index] = readings[index] + nudge
        by_flow = self._by_flow(t, readings, (len(moved), *batch), np.dtype(complex))
        slopes = np.zeros((len(self._layout.flows), count, *batch))
        _chain(by_flow.imag / step, by_state[moved], out=slopes[: self._weights.size])
        if self._living:
            # A case more or less does not change how fast people age.
            ageing, birth_rate = (
                self._ageing(units, 1),
                self._birth_rate(by_flow[:, :, :1].real, state),
            )
            flows, by = ageing.nonzero()[:2]
            slopes[self._weights.size + flows, by] = ageing[flows, by] * birth_rate
        return slopes

    def _people(self, state: _Sizes) -> _Sizes:
        return state[: self._people_end].reshape(-1, self._count, *state.shape[1:])

    def _readings(self, state: _Sizes) -> list[_Sizes]:
        """Gives the state of one band, with the bands along the first axis of its entries."""
        people, end = self._people(state), self._people_end
        own, not_people = people * self._scale, state[end : end + len(self._layout.whole)]
        return [*own, *self._seen(own[self._ill]), *people.sum(axis=1), *not_people]

    def _seen(self, sizes: _Sizes) -> _Sizes:
        """Weights sizes, as (compartments, bands, ...), by each band's contacts."""
        count = self._count
        if self._contacts.size > count**2:
            return np.asarray(np.einsum("ab...,cb...->ca...", self._contacts, sizes))
        columns = sizes.reshape(len(sizes), count, sizes[:1].size // count)
        return (self._contacts.reshape(count, count) @ columns).reshape(sizes.shape)

    def _by_flow(
        self, t: Value, readings: list[_Sizes], batch: tuple[int, ...], kind: np.dtype[Any]
    ) -> _Sizes:
        """Gives the rates of the model's own flows, as (flows, bands, ...)."""
        found = np.empty((len(self._weights), self._count, *batch), kind)
        for row, rate in enumerate(self._band_rates(t, readings)):
            np.multiply(rate, self._weights[row], out=found[row])
        return found

    def _birth_rate(self, by_flow: _Sizes, state: _Sizes) -> Value:
        born = np.maximum(by_flow[self._layout.births].sum(axis=(0, 1)), 0)
        return born / np.maximum(self._people(state)[self._living].sum(axis=(0, 1)), 1e-300)

    def _ageing(self, state: _Sizes, birth_rate: Value) -> _Sizes:
        moving = self._people(state)[self._living, :-1] * (self._ageing_per_birth * birth_rate)
        flat: _Sizes = moving.reshape(len(self._living) * (self._count - 1), *moving.shape[2:])
        return flat


def _chain(by_reading: Array, by_state: Array, out: Array) -> None:
    """Multiplies (flows, bands, readings, ...) by (readings, bands, compartments, ...)."""
    flows, bands, readings = by_reading.shape[:3]
    count = by_state.shape[2]
    if by_state.size > readings * bands * count:
        out[:] = np.einsum("fbr...,rbc...->fbc...", by_reading, by_state).reshape(out.shape)
    else:
        left = by_state.reshape(readings, bands, count).transpose(1, 2, 0)
        right = by_reading.reshape(flows, bands, readings, -1)
        np.matmul(np.ascontiguousarray(left), right, out=out.reshape(flows, bands, count, -1))
