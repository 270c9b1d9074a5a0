"""Finds the best point: differential evolution over the bounds, then local refinement.

The work is counted in runs, never in seconds, so a seed gives the same answer on any machine.
"""

import functools
import itertools
import math

import numpy as np
from scipy.optimize import least_squares, minimize

from epidash.errors import InputError
from epidash.fitting.noise import NegativeBinomial, Noise
from epidash.fitting.problem import Problem
from epidash.models.columns import TOTAL_COUNT
from epidash.models.equations import Array
from epidash.progress import Progress, within
from epidash.search import UNSOLVED, explore, far_apart

_ROUGH = 1e-5
# The solver restarts on every day that any candidate changes, so the search tries few of them.
_DAYS_TRIED = 16
_NUMBERS_AT_ONCE = 5_000_000
_TRIAL_STEPS = 15
_FINAL_STEPS = 120
_SHARE_GLOBAL = 0.4
_SHARE_TRIALS = 0.3
_SHARE_POLISH = 0.15
# Past this many scheduled changes a run is slow, and the search takes fewer.
_CHEAP_BREAKS = 16


def best_point(problem: Problem, noise: Noise, progress: Progress) -> Array:
    breaks = sum(day < problem.days[-1] for day in problem.scenario.schedule.breaks)
    effort = min(1.0, math.sqrt(_CHEAP_BREAKS / max(breaks, 1)))
    starts = _explore(problem, noise, effort, lambda done: progress(_SHARE_GLOBAL * done))
    trials = []
    for index, start in enumerate(starts):
        report = within(progress, _SHARE_GLOBAL, _SHARE_TRIALS, index, len(starts))
        trials.append(_refine(problem, noise, start, round(_TRIAL_STEPS * effort), report))
    objective, point = min(trials, key=lambda trial: trial[0])
    if objective >= UNSOLVED:
        raise unsolvable(problem)
    # The size of the noise and the best point depend on each other, so they are found in turns.
    rounds, before = 4 if isinstance(noise, NegativeBinomial) else 1, _SHARE_GLOBAL + _SHARE_TRIALS
    for index in range(rounds):
        report = within(progress, before, 1 - before - _SHARE_POLISH, index, rounds)
        previous, steps = objective, round(_FINAL_STEPS * effort / math.sqrt(rounds))
        objective, point = _refine(problem, noise, point, steps, report)
        if previous - objective < 1e-4:
            break
    report = within(progress, 1 - _SHARE_POLISH, _SHARE_POLISH, 0, 1)
    return _polish(problem, noise, point, round(_FINAL_STEPS * effort), report)


def _polish(problem: Problem, noise: Noise, start: Array, steps: int, progress: Progress) -> Array:
    """Least squares can stall at a kink, as where a change meets a report. This goes on."""
    calls = itertools.count()

    def squares(point: Array) -> tuple[float, Array]:
        progress(next(calls) / steps)
        means, slopes = problem.means_and_slopes(point)
        residuals, by_means = noise.residuals(means[problem.used])
        if np.isnan(residuals).any():
            return UNSOLVED, np.zeros(len(point))
        return float(residuals @ residuals), 2 * (residuals * by_means) @ slopes[problem.used]

    options = {"maxfun": steps, "maxcor": 30, "ftol": 1e-11}
    bounds = [(0, 1)] * len(start)
    point: Array = minimize(
        squares, start, method="L-BFGS-B", jac=True, bounds=bounds, options=options
    ).x
    return point


def unsolvable(problem: Problem) -> InputError:
    reason = problem.failure or "Day 0 holds more than the population."
    return InputError(
        "No values within the bounds could be solved. {reason} Change the bounds.",
        code="nothing_solvable",
        reason=reason,
    )


def _explore(problem: Problem, noise: Noise, effort: float, progress: Progress) -> list[Array]:
    """Good points that lie apart, the best first."""
    space = problem.space
    per_member = len(problem.days) * (len(problem.scenario.model.compartments) + TOTAL_COUNT)

    def on_few_days(points: Array) -> Array:
        points = points.copy()
        cells = np.minimum(np.floor(points[:, space.is_day] * _DAYS_TRIED), _DAYS_TRIED - 1)
        points[:, space.is_day] = (cells + 0.5) / _DAYS_TRIED
        return points

    def score(points: Array) -> Array:
        points, scores = on_few_days(points), np.full(len(points), UNSOLVED)
        possible = np.flatnonzero(problem.possible(points))
        for batch in np.array_split(possible, 1 + len(possible) * per_member // _NUMBERS_AT_ONCE):
            if batch.size:
                means = problem.means(points[batch], _ROUGH)[:, problem.used]
                scores[batch] = np.nan_to_num(noise.scores(means), nan=UNSOLVED)
        return scores

    first = space.point(np.array([u.value for u in problem.unknowns.values()]))
    points, _ = explore(score, first, problem.settings.seed, effort, progress)
    if not len(points):
        raise unsolvable(problem)
    points = on_few_days(points)
    return list(points[far_apart(points)])


def _refine(
    problem: Problem, noise: Noise, start: Array, steps: int, progress: Progress
) -> tuple[float, Array]:
    @functools.cache
    def solved(point: tuple[float, ...]) -> tuple[Array, Array]:
        progress(solved.cache_info().currsize / steps)
        means, slopes = problem.means_and_slopes(np.array(point))
        return means[problem.used], slopes[problem.used]

    def residuals(point: Array) -> Array:
        return noise.residuals(solved(tuple(point))[0])[0]

    def jacobian(point: Array) -> Array:
        means, slopes = solved(tuple(point))
        return noise.residuals(means)[1][:, None] * slopes

    start = np.clip(start, 1e-9, 1 - 1e-9)
    if np.isnan(means := solved(tuple(start))[0]).any():
        return UNSOLVED, start
    noise.adapt(means)
    with np.errstate(all="ignore"):
        point = least_squares(residuals, start, jacobian, bounds=(0, 1), max_nfev=steps).x
    return noise.adapt(solved(tuple(point))[0]), point
