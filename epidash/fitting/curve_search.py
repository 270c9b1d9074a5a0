"""Finds the best point of a fit with a transmission curve.

The logarithm of the counts is nearly linear in the curve's levels. So least squares on logarithms
gets close from a level start, and no global search is needed.
"""

import functools
from collections.abc import Callable

import numpy as np
from scipy.optimize import least_squares

from epidash.fitting.noise import NegativeBinomial, Noise
from epidash.fitting.problem import Problem
from epidash.fitting.search import unsolvable
from epidash.fitting.unknowns import CURVE
from epidash.models.equations import Array
from epidash.progress import Progress, within
from epidash.simulation.indicators import reproduction_number

_STEPS = 30
_ROUNDS = 2
_TOLERANCE = 1e-6
_ROUGH_LOG_NOISE = 0.5
# Keeps the logarithm finite, and is small enough to leave a slope where few cases are expected.
_LEAST_MEAN = 1e-9
_UNSOLVED = 1e6

#: Takes the means, and gives the residuals and their slopes by the means.
_Residuals = Callable[[Array], tuple[Array, Array]]


def best_curve_point(problem: Problem, noise: Noise, progress: Progress) -> Array:
    point = _level_start(problem)
    if np.isnan(problem.means(point[None])).any():
        raise unsolvable(problem)
    logs = np.log(np.maximum(problem.counts[problem.used], 0.3))

    def log_residuals(means: Array) -> tuple[Array, Array]:
        means = means + _LEAST_MEAN
        return (np.log(means) - logs) / _ROUGH_LOG_NOISE, 1 / (means * _ROUGH_LOG_NOISE)

    point = _descend(problem, log_residuals, point, within(progress, 0, 0.5, 0, 1))
    for index in range(_ROUNDS):
        residuals = _standardised(noise, problem.means(point[None])[0, problem.used])
        point = _descend(problem, residuals, point, within(progress, 0.5, 0.5, index, _ROUNDS))
    return point


def _level_start(problem: Problem) -> Array:
    """Starts with an R0 of 1 throughout, so that cases neither die out nor exhaust the people."""
    r0, _ = reproduction_number(problem.scenario)
    level = 1 / r0 if r0 and np.isfinite(r0) else 1.0
    unknowns = problem.unknowns.values()
    values = [level if each.name.startswith(CURVE) else each.value for each in unknowns]
    return problem.space.point(np.array(values))


def _standardised(noise: Noise, means: Array) -> _Residuals:
    """Gives the objective's residuals in units of the noise, to weigh against the roughness."""
    objective = noise.adapt(means)
    size = 1.0 if isinstance(noise, NegativeBinomial) else np.sqrt(objective / len(means)) or 1.0

    def residuals(means: Array) -> tuple[Array, Array]:
        terms, slopes = noise.residuals(means)
        return terms / size, slopes / size

    return residuals


def _descend(problem: Problem, of_means: _Residuals, start: Array, progress: Progress) -> Array:
    used, roughness = problem.used, problem.roughness

    @functools.cache
    def solved(point: tuple[float, ...]) -> tuple[Array, Array]:
        progress(solved.cache_info().currsize / _STEPS)
        means, slopes = problem.means_and_slopes(np.array(point), _TOLERANCE)
        terms, by_means = of_means(means[used])
        return np.nan_to_num(terms, nan=_UNSOLVED), np.nan_to_num(by_means[:, None] * slopes[used])

    with np.errstate(all="ignore"):
        point: Array = least_squares(
            lambda point: np.concatenate([solved(tuple(point))[0], roughness @ point]),
            np.clip(start, 1e-3, 1 - 1e-3),
            lambda point: np.vstack([solved(tuple(point))[1], roughness]),
            bounds=(0, 1),
            x_scale="jac",
            ftol=1e-4,
            max_nfev=_STEPS,
        ).x
    return point
