"""Finds the best plan: differential evolution over the bounds, then SLSQP from its best points."""

import dataclasses
import functools
import itertools
import math

import numpy as np

from epidash.models.equations import Array
from epidash.planning.aims import OUTCOMES, Aim, Quantity
from epidash.planning.descent import Descent, Found, Measured
from epidash.planning.outcomes import CLOSE, ROUGH
from epidash.planning.problem import Figures, Problem
from epidash.progress import Progress, ignore_progress, within
from epidash.search import explore, far_apart

#: Outcomes are kept this share under their limits, for the error of the ensemble.
MARGIN = 1e-4
# Of two plans that do equally well, the one with less effort wins.
_TIE_BREAK = 2e-4
# Any plan within the limits beats any other, and a budget comes before a limit on an outcome.
_OVER_LIMIT, _OVER_BUDGET = 1e3, 1e6
_EXACT = 1e-12
# A start that is this much worse than the best, in the logarithm, is not followed up.
_PROMISING = 0.1
_BUDGET_MARGIN = 1e-6
_TRIAL_RUNS = 6
_RUNS_A_VALUE = 15
_ON_BOUND = 1e-4
_ROUNDING_LOSS = 1e-4
_MOST_ROUNDED_BOTH_WAYS = 4
# Past this many evaluations of the model a run is slow, and the search takes fewer.
_CHEAP_WORK = 3000
_SHARE_WIDE = 0.5
_SHARE_TRIALS = 0.2


@dataclasses.dataclass(frozen=True)
class Search:
    problem: Problem
    aim: Aim
    margin: float = MARGIN

    def best(self, seed: int, progress: Progress) -> Found:
        space = self.problem.space
        points, scores = explore(
            lambda points: self.scores(self.problem.figures(space.values(points), ROUGH)),
            space.points(space.own),
            seed,
            self._thoroughness,
            within(progress, 0, _SHARE_WIDE, 0, 1),
        )
        weight = 1 if scores[0] < _OVER_LIMIT / 2 else _OVER_LIMIT
        starts = [
            points[i] for i in far_apart(points) if scores[i] < scores[0] + weight * _PROMISING
        ]
        if len(starts) > 1:
            trial = functools.partial(within, progress, _SHARE_WIDE, _SHARE_TRIALS)
            trials = [
                self.refined(start, trial(index, len(starts)), _TRIAL_RUNS + len(start), ROUGH)
                for index, start in enumerate(starts)
            ]
            starts = [min(trials, key=lambda found: found.score).point]
        done = _SHARE_WIDE + _SHARE_TRIALS
        runs = _RUNS_A_VALUE * max(2, len(space.free))
        return self.refined(starts[0], within(progress, done, 1 - done, 0, 1), runs)

    def refined(
        self,
        start: Array,
        progress: Progress = ignore_progress,
        runs: int = 2 * _RUNS_A_VALUE,
        tolerance: float = CLOSE,
    ) -> Found:
        """The best plan near a point, or the nearest to the limits if none there meets them."""
        runs = math.ceil(runs * self._thoroughness)

        def descend(point: Array, report: Progress, *, to_limits: bool) -> Found:
            measure = functools.partial(self._measured, tolerance=tolerance, to_limits=to_limits)
            return Descent(measure, runs, report).lowest_near(point)

        found = descend(start, progress, to_limits=False)
        if not meets_limits(found) and not self.aim.at_most.keys().isdisjoint(OUTCOMES):
            found = descend(found.point, lambda _: progress(1), to_limits=True)
            if meets_limits(found):
                found = descend(found.point, lambda _: progress(1), to_limits=False)
        return found

    def rounded(self, found: Found) -> Array:
        """The values of a plan, with as few digits as lose next to nothing."""
        space, ends = self.problem.space, found.point.round()
        exact, near = (
            space.values(np.where(np.abs(found.point - ends) < gap, ends, found.point))
            for gap in (1e-9, _ON_BOUND)
        )
        worst = found.score + _ROUNDING_LOSS * (1 if meets_limits(found) else _OVER_LIMIT)
        values = self._coarsest(near, np.ones(len(near), dtype=bool), worst)
        values = exact if values is None else values
        # A strength may need many digits where a day needs none.
        is_day = np.array([free.is_day for free in space.free])
        for alone in np.eye(len(near), dtype=bool)[is_day & (values != values.round())]:
            coarser = self._coarsest(values, alone, worst)
            values = values if coarser is None else coarser
        return values

    def _coarsest(self, near: Array, which: np.ndarray, worst: float) -> Array | None:
        """Rounds some of the values. Gives None if every rounding scores above `worst`."""
        space = self.problem.space
        sizes = np.maximum(np.abs(near), 1e-3 * (space.highs - space.lows))
        sizes = 10.0 ** np.floor(np.log10(np.where(sizes > 0, sizes, 1)) - 1)
        steps = np.where([free.is_day for free in space.free], 1, sizes)
        ways = (np.floor, np.ceil) if which.sum() <= _MOST_ROUNDED_BOTH_WAYS else (np.round,)

        def choices(value: float, step: float, is_rounded: bool) -> list[float]:
            roundings = [float(f"{way(round(value / step, 9)) * step:.12g}") for way in ways]
            return roundings if is_rounded else [value]

        levels = np.array(
            [
                list(itertools.product(*map(choices, near, steps / 10**digits, which)))
                for digits in range(5)
            ]
        ).clip(space.lows, space.highs)
        scores = self.scores(self.problem.figures(np.vstack([*levels])))
        for values, level in zip(levels, scores.reshape(levels.shape[:2]), strict=True):
            if level.min() <= worst:
                return np.asarray(values[level.argmin()])
        return None

    def scores(self, figures: Figures) -> Array:
        """One number for each plan, which is lower for a better one."""
        scores: Array = self._scaled(figures, self.aim.minimize).max(axis=1) + self._tie(figures)
        for of_outcomes, weight in ((True, _OVER_LIMIT), (False, _OVER_BUDGET)):
            excess = self._excess(figures, of_outcomes=of_outcomes).max(axis=1, initial=-1)
            # A local search reaches the margin from either side, so half of it is enough.
            is_over = excess > (self.margin / 2 if of_outcomes else _EXACT)
            scores = scores + is_over * weight * (1 + excess)
        return scores

    @functools.cached_property
    def _probed(self) -> tuple[Figures, int]:
        """The figures at the corners and the middle of the bounds, and the work that they took."""
        space = self.problem.space
        strongest = np.where([f.field in ("start", "factor") for f in space.free], 0, 1)
        ones = np.ones(len(strongest))
        points = np.array([0 * ones, ones / 2, ones, strongest])
        return self.problem.figures(space.values(points), ROUGH), self.problem.work

    @property
    def _thoroughness(self) -> float:
        return max(0.3, min(1.0, math.sqrt(_CHEAP_WORK / self._probed[1])))

    def _offset(self, name: Quantity) -> float:
        """What is added before the logarithm is taken, as a quantity may be 0."""
        if name in OUTCOMES:
            return 1e-3 * self.problem.space.scenario.one_person
        return 1e-3 * float(self._probed[0][name].max()) or 1

    def _scaled(self, figures: Figures, name: Quantity) -> Array:
        return np.log(np.maximum(figures[name], 0) + self._offset(name))

    def _tie(self, figures: Figures) -> Array:
        names: list[Quantity] = ["effort", "share"]
        shares = sum(figures[n][:, 0] / (self._probed[0][n].max() or 1) for n in names)
        return np.asarray(_TIE_BREAK * shares)

    def _excess(self, figures: Figures, *, of_outcomes: bool) -> Array:
        """As (plans, parts), how far each is over the limits on outcomes, or else the budgets."""
        margin = self.margin * of_outcomes
        parts = [
            self._scaled(figures, name) - math.log(limit + self._offset(name)) + margin
            for name, limit in self.aim.at_most.items()
            if (name in OUTCOMES) == of_outcomes
        ]
        return np.hstack([np.empty((len(figures["effort"]), 0)), *parts])

    def _measured(self, points: Array, *, tolerance: float, to_limits: bool) -> Measured:
        """Lowers the aim within the limits, or with `to_limits` the excess over them."""
        figures = self.problem.figures(self.problem.space.values(points), tolerance)
        over_limits = self._excess(figures, of_outcomes=True)
        over_budgets = self._excess(figures, of_outcomes=False) + _BUDGET_MARGIN
        if to_limits:
            return Measured(self.scores(figures), over_limits, over_budgets)
        aim = self._scaled(figures, self.aim.minimize) + self._tie(figures)[:, None]
        return Measured(self.scores(figures), aim, np.hstack([over_limits, over_budgets]))


def meets_limits(found: Found) -> bool:
    return found.score < _OVER_LIMIT / 2


def meets_budgets(found: Found) -> bool:
    return found.score < _OVER_BUDGET / 2
