"""The wide search that fits and plans share: differential evolution over the unit cube.

Each generation is scored at once, as an ensemble. The work is counted in runs, never in seconds,
so a seed gives the same answer on any machine.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import differential_evolution
from scipy.stats import qmc

from epidash.errors import InputError
from epidash.progress import Progress

Array = NDArray[np.float64]

#: The score of a point that cannot be solved.
UNSOLVED = 1e100
_STARTS = 4
_APART = 0.2


def explore(
    score: Callable[[Array], Array], first: Array, seed: int, effort: float, progress: Progress
) -> tuple[Array, Array]:
    """Every point that was tried and could be solved, and its score, the lowest first.

    `score` takes points as rows. `first` is among them. An `effort` under 1 shortens the search.
    """
    size = len(first)
    generations = round((4 + 3 * size) * effort)
    seen: list[tuple[Array, Array]] = []

    def remembered(columns: Array) -> Array:
        progress(len(seen) / (generations + 1))
        points = columns.T.copy()
        seen.append((points, score(points)))
        return seen[-1][1]

    rng = np.random.default_rng(seed)
    population = qmc.Sobol(size, rng=rng).random(64 if size <= 2 else 128)
    population[0] = first
    try:
        differential_evolution(
            remembered,
            [(0, 1)] * size,
            strategy="currenttobest1bin",
            maxiter=generations,
            init=population,
            recombination=0.9,
            tol=0,
            rng=rng,
            polish=False,
            vectorized=True,
            updating="deferred",
            callback=lambda intermediate_result: intermediate_result.fun >= UNSOLVED,
        )
    except RuntimeError as error:
        # SciPy takes any ValueError of the score's for a misuse of its own arguments.
        if isinstance(error.__cause__, InputError):
            raise error.__cause__ from None
        raise
    points, scores = (np.concatenate(arrays) for arrays in zip(*seen, strict=True))
    order = np.argsort(scores, kind="stable")[: int((scores < UNSOLVED).sum())]
    return points[order], scores[order]


def far_apart(points: Array) -> list[int]:
    """The places of the first few points that lie apart, as starts for a local search."""
    left, chosen = np.arange(len(points)), list[int]()
    while len(left) and len(chosen) < min(_STARTS, points.shape[1] + 1):
        chosen.append(int(left[0]))
        left = left[np.abs(points[left] - points[left[0]]).max(axis=1) > _APART]
    return chosen
