"""Lowers the largest of several smooth parts, while others stay under 0, within the unit cube.

The highest of several waves has a kink where two are equal, and the best plan usually lies on it.
So SLSQP lowers a ceiling under which each part must stay.
"""

import contextlib
import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from epidash.models.equations import Array
from epidash.progress import Progress

#: The step of the differences that give the slopes.
STEP = 2e-5
_CONVERGED = 1e-8
# SLSQP's own steps can be wild, so it works in a box around the best point, in short rounds.
_FIRST_REACH = 0.04
_SMALLEST_REACH = 2 * STEP
_NO_GAIN = 1e-4
_RUNS_A_ROUND = 6


class Measured(NamedTuple):
    """For some points: how good each is, and the parts as (points, parts)."""

    scores: Array
    lowered: Array
    kept: Array


class Found(NamedTuple):
    point: Array
    score: float


class _Enough(Exception):
    """A round has used up its runs."""


class Descent:
    """`measure` takes points as rows. One call of it, which gives the slopes too, is one run."""

    def __init__(self, measure: Callable[[Array], Measured], runs: int, progress: Progress) -> None:
        self._measure, self._runs, self._progress = measure, runs, progress
        self._seen: list[Found] = []
        self._round_ends = runs
        self._linearised = functools.cache(self._linearise)

    def lowest_near(self, start: Array) -> Found:
        self._linearised(tuple(start))
        reach = _FIRST_REACH
        while (before := len(self._seen)) < self._runs and reach > _SMALLEST_REACH:
            self._round_ends = min(self._runs, before + _RUNS_A_ROUND + len(start))
            has_converged = False
            with contextlib.suppress(_Enough):
                has_converged = self._round(start, reach)
            earlier = min(found.score for found in self._seen[:before])
            best, score = min(self._seen, key=lambda found: found.score)
            is_held_back = np.abs(best - start).max() > 0.9 * reach
            # At a kink, as where a plan just reaches herd immunity, SLSQP never converges.
            has_converged |= reach < _FIRST_REACH / 2 and 0 < earlier - score < _NO_GAIN
            if (has_converged and not is_held_back) or len(self._seen) == before:
                break
            start, reach = best, reach * (3 if is_held_back else 0.3)
        return min(self._seen, key=lambda found: found.score)

    def _round(self, start: Array, reach: float) -> bool:
        def room(x: Array) -> Array:
            parts, _, is_lowered = self._linearised(tuple(x[:-1]))
            return np.asarray(is_lowered * x[-1] - parts)

        def room_slopes(x: Array) -> Array:
            _, slopes, is_lowered = self._linearised(tuple(x[:-1]))
            return np.column_stack([-slopes, is_lowered])

        parts, _, is_lowered = self._linearised(tuple(start))
        box = zip((start - reach).clip(0, 1), (start + reach).clip(0, 1), strict=True)
        return bool(
            minimize(
                lambda x: x[-1],
                np.append(start, parts[is_lowered > 0].max()),
                method="SLSQP",
                jac=lambda x: np.eye(len(x))[-1],
                bounds=[*box, (None, None)],
                constraints={"type": "ineq", "fun": room, "jac": room_slopes},
                options={"ftol": _CONVERGED, "maxiter": self._runs},
            ).success
        )

    def _linearise(self, point: tuple[float, ...]) -> tuple[Array, Array, Array]:
        """The parts, their slopes, and which of them are under the ceiling rather than under 0."""
        if len(self._seen) >= self._round_ends:
            raise _Enough
        self._progress(len(self._seen) / self._runs)
        size = len(point)
        steps = STEP * np.vstack([np.zeros(size), np.eye(size), -np.eye(size)])
        points = (point + steps).clip(0, 1)
        scores, lowered, kept = self._measure(points)
        self._seen.append(Found(points[scores.argmin()], scores.min()))
        parts = np.hstack([lowered, kept])
        widths = (points[1 : size + 1] - points[size + 1 :]).diagonal()
        slopes = (parts[1 : size + 1] - parts[size + 1 :]).T / widths
        return parts[0], slopes, 1.0 * (np.arange(parts.shape[1]) < lowered.shape[1])
