"""The right-hand side of one run of a split model, folded into two products of matrices.

Most flows are a constant times their source. Within a stretch of constant values they are one
matrix, so each of the solver's steps computes only the few other rates.
"""

from collections.abc import Callable, Mapping

import numpy as np

from epidash.models.band_mixing import band_equations, contact_weights, values_by_band
from epidash.models.band_rates import BandRates, reading_of
from epidash.models.equations import Array, Equations, Value
from epidash.models.scaling import are_proportional
from epidash.models.split_layout import Layout


class FoldedRates:
    def __init__(self, layout: Layout, rewritten: BandRates, band: Equations) -> None:
        self._layout, count = layout, len(layout.bands)
        model, formulas = layout.model, {n: d.formula for n, d in rewritten.derived.items()}
        steady = {*model.parameters, "N"}
        is_linear = np.array(
            [
                flow.source in model.people
                and band.depends_on(flow.rate) - steady == {flow.source}
                and are_proportional([flow.rate], [str(flow.source)], formulas)
                for flow in rewritten.flows
            ]
        )
        # Equations need at least one flow.
        is_linear[0] &= not is_linear.all()
        others = [
            flow for flow, linear in zip(rewritten.flows, is_linear, strict=True) if not linear
        ]
        self._others = band_equations(layout, rewritten, others)
        self._linear = np.flatnonzero(np.repeat(is_linear, count))

        signs, weights = layout.counted_stoichiometry, layout.flow_weights.ravel()
        leaving = (signs[: len(layout.names)] < 0).T
        self._linear_signs, self._sources = signs[:, self._linear], leaving[self._linear]
        columns = np.flatnonzero(np.repeat(~is_linear, count))
        self._other_signs = signs[:, columns] * weights[columns]
        self._births = weights[columns] * np.isin(columns // count, layout.births)
        ageing = np.tile(layout.ageing_per_birth, len(layout.ageing))
        self._ageing = (signs[:, weights.size :] * ageing) @ leaving[weights.size :]

    def bound(
        self, values: Mapping[str, float], unit_rates: Array
    ) -> Callable[[float, Array], Array]:
        """`unit_rates` has every flow's rate in a state of ones."""
        layout, size = self._layout, len(self._layout.names)
        rates = self._others.listed_rates(values_by_band(layout, values, 0))
        reading_matrix, sizes, readings, singles = self._readings(values)
        linear = (self._linear_signs * unit_rates[self._linear]) @ self._sources
        matrix = np.hstack([linear, self._other_signs, *[self._ageing] * bool(layout.births)])
        parts = np.empty(matrix.shape[1])
        state, others, aged = np.split(parts, [size, size + self._other_signs.shape[1]])
        rows, births = list(others.reshape(-1, len(layout.bands))), self._births
        # The matrix is nearly empty, and SciPy's sparse product costs more to call than this.
        targets, columns = matrix.nonzero()
        weights, count = matrix[targets, columns], len(matrix)

        def derivative(t: float, now: Array) -> Array:
            state[:] = now
            reading_matrix.dot(now, out=sizes)
            for place, index in singles:
                readings[place] = sizes.item(index)
            for row, rate in zip(rows, rates(t, readings), strict=True):
                row[:] = rate
            if aged.size:
                np.multiply(
                    now, max(float(births.dot(others)), 0.0) / (sizes.item(-1) or 1), out=aged
                )
            return np.asarray(np.bincount(targets, parts.take(columns) * weights, count), float)

        return derivative

    def _readings(
        self, values: Mapping[str, float]
    ) -> tuple[Array, Array, list[Value], list[tuple[int, int]]]:
        """Gives a matrix that reads the state, and the array for its product with the state.

        With them come the state of a band, whose entries are views of that array, and the pairs of
        indexes at which single numbers must be copied over. The array ends with the living.
        """
        layout, model = self._layout, self._layout.model
        own, whole = np.diag(1 / layout.bands.shares), np.ones((1, len(layout.bands)))
        seen = contact_weights(layout, values, 0) @ own
        wanted = [
            *((name, name, own) for name in model.people),
            *((reading_of(name, "seen"), name, seen) for name in layout.ill),
            *((reading_of(name, "whole"), name, whole) for name in model.people),
            *((name, name, np.ones((1, 1))) for name in layout.whole),
        ]
        blocks: list[Array] = []
        places: list[tuple[int, int, int]] = []
        for place, (reading, name, weights) in enumerate(wanted):
            if reading in self._others.names_in_rates:
                first = layout.names.index(layout.lifted([name])[0])
                block = np.zeros((len(weights), len(layout.names)))
                block[:, first : first + weights.shape[1]] = weights
                places.append((place, sum(map(len, blocks)), len(block)))
                blocks.append(block)
        matrix = np.vstack([*blocks, np.isin(layout.names, layout.lifted(layout.ageing))])
        sizes = np.empty(len(matrix))
        readings: list[Value] = [0.0] * len(wanted)
        for place, first, count in places:
            readings[place] = sizes[first : first + count]
        singles = [(place, first) for place, first, count in places if count == 1]
        return matrix.astype(float), sizes, readings, singles
