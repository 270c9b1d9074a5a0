"""The `seihfdr` model as someone would write it by hand, for the contenders to share."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from scipy.integrate import solve_ivp

from epidash.models.equations import Array
from epidash.simulation.scenario import resolve

SCENARIO = {"model": "seihfdr", "preset": "sierra-leone-2014", "days": 730}
RESOLVED = resolve(SCENARIO)
DAYS = np.arange(731.0)


def constants(values: Mapping[str, float]) -> dict[str, float]:
    """The rates per person, worked out once a run."""
    p = {**values, **RESOLVED.model.equations.derived(values)}
    at_home = 1 - p["theta_1"]
    return {
        **{name: p[name] for name in ("beta_I", "beta_H", "beta_F", "alpha", "gamma_F", "mu")},
        "k": p["k"],
        "N": p["N"],
        "i_h": p["gamma_H"] * p["theta_1"],
        "i_r": p["gamma_I"] * at_home * (1 - p["delta_1"]),
        "i_f": p["gamma_D"] * at_home * p["delta_1"],
        "h_r": p["gamma_IH"] * (1 - p["delta_2"]),
        "h_f": p["gamma_DH"] * p["delta_2"],
    }


def derivative(values: Mapping[str, float]) -> Callable[[float, Array], Sequence[float]]:
    b_i, b_h, b_f, alpha, burial, mu, k, n, i_h, i_r, i_f, h_r, h_f = map(
        float, constants(values).values()
    )

    def change(_: float, y: Array) -> Sequence[float]:
        s, e, i, h, f, d, r = y.tolist()
        new, births = s * (b_i * i + b_h * h + b_f * f) / n, mu * (n - f - d)
        return (
            (1 - k) * births - new - mu * s,
            new - (alpha + mu) * e,
            alpha * e - (i_h + i_r + i_f + mu) * i,
            i_h * i - (h_r + h_f + mu) * h,
            i_f * i + h_f * h - burial * f,
            burial * f,
            k * births + i_r * i + h_r * h - mu * r,
        )

    return change


def error(rows: Array, values: Mapping[str, float] = RESOLVED.values) -> float:
    """The largest relative error, down to one person, against a much tighter solution."""
    tight = solve_ivp(
        derivative(values), (0, DAYS[-1]), RESOLVED.start, "DOP853", DAYS, rtol=1e-13, atol=1e-14
    ).y.T
    return float((np.abs(rows - tight) / np.maximum(tight, 1)).max())
