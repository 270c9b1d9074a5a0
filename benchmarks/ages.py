"""`seihfdr` in 16 age bands, against the same system written by hand in NumPy."""

from collections.abc import Callable

import numpy as np
from scipy.integrate import odeint

import epidash
from benchmarks import ebola
from benchmarks.table import Row, best_seconds
from epidash.models.bands import Bands
from epidash.models.equations import Array
from epidash.simulation.scenario import resolve
from epidash.simulation.trajectory import RELATIVE_TOLERANCE

_SCENARIO = ebola.SCENARIO | {"ages": {"bands": list(range(0, 80, 5))}}
_LIVING = [0, 1, 2, 3, 6]


def _derivative(bands: Bands) -> Callable[[Array, float], Array]:
    b_i, b_h, b_f, alpha, burial, mu, k, n, i_h, i_r, i_f, h_r, h_f = map(
        float, ebola.constants(ebola.RESOLVED.values).values()
    )
    contacts = bands.all_contacts / bands.contact_scale / (n * bands.shares)
    ageing = (1 - np.cumsum(bands.shares)[:-1]) / bands.shares[:-1]

    def change(y: Array, _: float) -> Array:
        state = y.reshape(7, -1)
        s, e, i, h, f, d, r = state
        new = s * (contacts @ (b_i * i + b_h * h + b_f * f))
        slopes = np.array(
            [
                -new - mu * s,
                new - (alpha + mu) * e,
                alpha * e - (i_h + i_r + i_f + mu) * i,
                i_h * i - (h_r + h_f + mu) * h,
                i_f * i + h_f * h - burial * f,
                burial * f,
                i_r * i + h_r * h - mu * r,
            ]
        )
        births, living = mu * (n - f.sum() - d.sum()), state[_LIVING]
        slopes[0, 0] += (1 - k) * births
        slopes[6, 0] += k * births
        older = living[:, :-1] * (ageing * (births / living.sum()))
        slopes[_LIVING, :-1] -= older
        slopes[_LIVING, 1:] += older
        return slopes.ravel()

    return change


def against_numpy() -> Row:
    ages = resolve(_SCENARIO).ages
    assert ages
    start = np.outer(ebola.RESOLVED.start, ages.bands.shares).ravel()

    def by_hand() -> Array:
        change = _derivative(ages.bands)
        rows = odeint(change, start, ebola.DAYS, rtol=RELATIVE_TOLERANCE, atol=1e-8)
        totals: Array = rows.reshape(len(rows), 7, -1).sum(axis=2)
        return totals

    ours, theirs = best_seconds(lambda: epidash.simulate(_SCENARIO), by_hand, rounds=30)
    np.testing.assert_allclose(
        epidash.simulate(_SCENARIO).table.values[:, :7], by_hand(), 1e-4, 1e-4
    )
    return Row(
        "`simulate` with indicators, `seihfdr` in 16 bands",
        "at most 1× hand-written NumPy under `odeint`",
        f"{ours / theirs:.2f}×: {ours * 1e3:.0f} ms against {theirs * 1e3:.0f} ms",
        ours <= theirs,
    )
