"""The SIR of Morris, Rossine, Plotkin and Levin (2021) with one window, solved without epidash.

Runge-Kutta steps take it to the window's end, and closed forms give all that comes after.
"""

import numpy as np
from scipy.special import lambertw

N, R0, GAMMA, WINDOW = 1e6, 3, 1 / 14, 27.65
_STEPS = 250


def scenario(start=30, days=WINDOW, factor=0.5, **fields):
    window = {"parameter": "beta", "start": start, "end": days and start + days, "factor": factor}
    return {
        "model": "sir",
        "population": N,
        "parameters": {"beta": R0 * GAMMA, "gamma": GAMMA},
        "initial": {"I": 1},
        "days": 300,
        "interventions": [window],
        **fields,
    }


def _phase(state, days, r0, peak):
    def slope(logs):
        s, i = np.exp(logs)
        return GAMMA * np.array([-r0 * i, r0 * s - 1])

    step = days / _STEPS
    for _ in range(_STEPS):
        a = slope(state)
        b = slope(state + step / 2 * a)
        c = slope(state + step / 2 * b)
        state = state + step / 6 * (a + 2 * b + 2 * c + slope(state + step * c))
        peak = np.maximum(peak, np.exp(state[1]))
    return state, peak


def outcomes(start, days, factor):
    """The peak, the infections and the effort, for numbers or for arrays that broadcast."""
    start, days, factor = np.broadcast_arrays(start, days, factor)
    state = np.log([np.full(start.shape, 1 - 1 / N), np.full(start.shape, 1 / N)])
    state, peak = _phase(state, start, R0, 1 / N)
    state, peak = _phase(state, days, R0 * factor, peak)
    s, i = np.exp(state)
    rebound = np.where(R0 * s > 1, s + i - (1 + np.log(R0 * s)) / R0, 0)
    escaping = -lambertw(-R0 * s * np.exp(-R0 * (s + i))).real / R0
    return {
        "peak_size": N * np.maximum(peak, rebound),
        "total_infected": N * (1 - escaping) - 1,
        "effort": (1 - factor) * days,
    }
