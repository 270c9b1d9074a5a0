"""The best plan, checked against an ordinary run, with what a week early or late does to it."""

import dataclasses
from typing import NamedTuple

import numpy as np

from epidash.models.equations import Array
from epidash.planning.aims import OUTCOMES, Aim, Outcome, Quantity
from epidash.planning.problem import Problem
from epidash.planning.search import Search, meets_budgets, meets_limits
from epidash.planning.space import SHORTEST_DAYS, Bounds, Free
from epidash.progress import Progress, ignore_progress, within
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario, resolve

WEEK = 7
# The ensemble and an ordinary run agree within this share where they count the same waves.
_AGREEMENT = 1e-3
_NO_DIFFERENCE = 1e-4
_RETRIES = 2


class Timing(NamedTuple):
    """An outcome if the measures that vary begin a week earlier, on time, or a week later."""

    #: None if that would be before day 0.
    early: float | None
    on_time: float
    late: float


@dataclasses.dataclass(frozen=True)
class Answer:
    problem: Problem
    aim: Aim
    values: Array
    run: Result
    #: Every quantity, for the whole epidemic.
    figures: dict[Quantity, float]
    #: The outcomes in which `figures` count a wave that the run's own indicators leave out.
    beyond_run: list[Outcome]
    #: The free values that make no difference to the aim. They are as the user had them.
    idle: list[Free]
    #: Of the aim's outcome. None if it has none.
    timing: Timing | None

    @property
    def is_needless(self) -> bool:
        """Whether the cheapest plan within the limits is to do nothing."""
        cost = self.aim.minimize
        is_nothing = self.figures[cost] <= SHORTEST_DAYS * (cost in ("effort", "days"))
        return cost not in OUTCOMES and is_nothing and bool(self.aim.at_most) and not self.unmet

    @property
    def unmet(self) -> list[Quantity]:
        limits = self.aim.at_most
        return [name for name in limits if self.figures[name] > limits[name] * (1 + 1e-12)]


def find_plan(
    scenario: Scenario,
    bounds: Bounds,
    aim: Aim,
    seed: int = 0,
    progress: Progress = ignore_progress,
) -> Answer:
    search = Search(Problem(scenario, bounds, aim.quantities), aim)
    found = search.best(seed, within(progress, 0, 0.95, 0, 1))
    if not meets_budgets(found):
        # The nearest plan is then the best of the cheapest.
        least = search.problem.figures(search.problem.space.values(found.point[None]))
        limits = {
            name: limit if name in OUTCOMES else max(limit, least[name].max() * (1 + 1e-5))
            for name, limit in aim.at_most.items()
        }
        search = dataclasses.replace(search, aim=Aim(aim.minimize, limits))
        found = search.best(seed, lambda _: progress(0.95))
    answer = _answer(search, search.rounded(found))
    for _ in range(_RETRIES):
        if not meets_limits(found) or not answer.unmet:
            break
        # An ordinary run found the plan just over a limit that the ensemble had it under.
        search = dataclasses.replace(search, margin=10 * search.margin)
        found = search.refined(found.point)
        answer = _answer(search, search.rounded(found))
    progress(1)
    return dataclasses.replace(answer, aim=aim)


def _answer(search: Search, found: Array) -> Answer:
    problem, aim, space = search.problem, search.aim, search.problem.space
    values, idle = _without_needless_changes(search, found)
    plan = space.plan(values)
    starts = [getattr(plan, free.kind)[free.place].start for free in space.free]
    delays = [0, WEEK, -WEEK] if min(starts) >= WEEK else [0, WEEK]
    shifted = problem.figures(np.tile(values, (len(delays), 1)), delays=delays)
    figures = {name: float(parts[0].max()) for name, parts in shifted.items()}
    run, beyond_run = Result(resolve(plan.to_dict())), []
    for name in OUTCOMES:
        exact, whole = run.indicators[name], figures[name]
        if exact is not None and exact >= whole * (1 - _AGREEMENT) - 1e-3 * plan.one_person:
            figures[name] = exact
        elif exact is not None:
            beyond_run.append(name)
    timing = None
    if aim.outcome:
        _, late, *early = shifted[aim.outcome].max(axis=1).tolist()
        timing = Timing(early[0] if early else None, figures[aim.outcome], late)
    return Answer(problem, aim, values, run, figures, beyond_run, idle, timing)


def _without_needless_changes(search: Search, values: Array) -> tuple[Array, list[Free]]:
    """Finds the free values that make no difference, and gives them back the user's own."""
    space, size = search.problem.space, len(values)
    tried = space.values(np.linspace(0, 1, 5)[:, None] * np.ones(size))
    plans = [np.where(alone, row, values) for alone in np.eye(size, dtype=bool) for row in tried]
    figures = search.problem.figures(np.array([values, *plans]))
    is_idle = space.lows < space.highs
    for name in search.aim.quantities:
        best, *others = figures[name].max(axis=1)
        # A peak is read between rows, which fall differently for each plan.
        tolerance = _NO_DIFFERENCE if name in OUTCOMES else 1e-9
        is_idle &= np.isclose(others, best, rtol=tolerance, atol=0).reshape(size, -1).all(axis=1)
    restored = np.where(is_idle, space.own, values)
    if is_idle.any():
        # Each may be idle only because another is, as a day is for a measure of no strength.
        before, after = search.scores(search.problem.figures(np.array([values, restored])))
        if after > before + _AGREEMENT:
            return values, []
    return restored, [free for free, idle in zip(space.free, is_idle, strict=True) if idle]
