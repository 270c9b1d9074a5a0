"""The chance that an outbreak dies out early: counted in random runs, and from branching theory."""

from typing import NamedTuple

import numpy as np
from scipy.stats import binomtest

from epidash.models.equations import Array
from epidash.models.reproduction import linearise
from epidash.simulation.result import Result
from epidash.simulation.stochastic import Runs, whole_start

#: A run dies out early if it ends with less than this share of the deterministic run's infections.
EARLY_SHARE = 0.1
_ITERATIONS = 20_000


class Fates(NamedTuple):
    #: People ever infected in each run, the first cases included.
    sizes: Array
    died_early: np.ndarray
    still_going: np.ndarray

    @property
    def chance(self) -> float:
        return float(self.died_early.mean())

    @property
    def interval(self) -> tuple[float, float]:
        test = binomtest(int(self.died_early.sum()), len(self.sizes))
        low, high = test.proportion_ci(method="wilson")
        return float(low), float(high)


def fates(result: Result, runs: Runs) -> Fates:
    scenario, found = result.scenario, result.indicators
    infected = scenario.model.indexes(scenario.model.infected)
    infections = runs.final[:, -2]
    still_going = runs.final[:, infected].sum(axis=1) > 0
    is_small = infections < EARLY_SHARE * min(found.total_infected, scenario.population)
    if not takes_off(result):
        is_small[:] = True
    first_cases = runs.rows[0][:, infected].sum(axis=1)
    return Fates(first_cases + infections, is_small & ~still_going, still_going)


def takes_off(result: Result) -> bool:
    """Whether Rt is ever above 1 in the deterministic run. If not, there is no large outbreak."""
    trajectory = result.trajectory
    count = int(trajectory.index(result.indicators.peak_day or 0)) + 1
    every = slice(0, count, -(-count // 200))
    return bool((trajectory.rt_of(trajectory.times[every], trajectory.rows[every]) > 1).any())


def branching_chance(result: Result) -> float | None:
    """The chance that every first case's chain of infections ends, while susceptibles are plenty.

    It is (1/R0)^n for n cases in SIR. None where rates change over time.
    """
    scenario, model = result.scenario, result.scenario.model
    if scenario.has_changes or model.equations.uses_time or result.indicators.r0 is None:
        return None
    start = whole_start(result)
    (new,), (moves,) = linearise(model, 0.0, start[:, None], scenario.values)
    onward = np.diag(np.diag(moves)) - moves
    leaving, total = moves.sum(axis=0), np.diag(moves) + new.sum(axis=0)
    if not (np.isfinite(total).all() and new.min() >= 0 and onward.min() >= 0):
        return None
    # A case's next event is to infect someone, to move to another stage, or to leave.
    chances = np.zeros(len(total))
    for _ in range(_ITERATIONS):
        ways = chances * (chances @ new) + chances @ onward + leaving
        previous, chances = (
            chances,
            np.divide(ways, total, out=np.zeros_like(ways), where=total > 0),
        )
        if np.abs(chances - previous).max() < 1e-10:
            break
    return float(np.prod(np.clip(chances, 0, 1) ** start[model.indexes(model.infected)]))
