"""The chance that an outbreak dies out early: counted in random runs, and from branching theory."""

from typing import NamedTuple

import numpy as np
from scipy.stats import binomtest

from epidash.models.columns import INFECTIONS
from epidash.models.equations import Array
from epidash.models.per_case import rates_per_case
from epidash.simulation.indicators import infected_people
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
    infections = runs.final[:, INFECTIONS]
    still_going = runs.final[:, infected].sum(axis=1) > 0
    expected = min(found.total_infected, scenario.population) / scenario.one_person
    is_small = infections < EARLY_SHARE * expected
    if not result.takes_off:
        is_small[:] = True
    people = scenario.model.indexes(infected_people(scenario.model))
    first_cases = (runs.rows[0][:, people].sum(axis=1) / scenario.one_person).round()
    return Fates(first_cases + infections, is_small & ~still_going, still_going)


def branching_chance(result: Result) -> float | None:
    """The chance that every first case's chain of infections ends, while susceptibles are plenty.

    It is (1/R0)^n for n cases in SIR. None where rates change over time.
    """
    scenario, model = result.scenario, result.scenario.model
    if scenario.has_changes or model.equations.uses_time or result.indicators.r0 is None:
        return None
    start, infected = whole_start(result), model.indexes(model.infected)
    rates, _ = rates_per_case(model, 0.0, start * scenario.one_person, scenario.values)
    signs = model.equations.stoichiometry[infected].T
    rates = rates * signs.any(axis=1, keepdims=True)
    if not (np.isfinite(rates).all() and rates.min() > -1e-9 * rates.max()):
        return None
    # In each event that a case sets off, it stays unless the flow takes it, and the flow's
    # target gains one: a new case, the same case in its next stage, or something that it sheds.
    rates, stays, arrives = np.maximum(rates, 0), signs >= 0, signs > 0
    total = rates.sum(axis=0)
    chances = np.zeros(len(infected))
    for _ in range(_ITERATIONS):
        after = np.where(stays, chances, 1) * np.where(arrives, chances, 1).prod(axis=1)[:, None]
        previous, chances = chances, (rates * after).sum(axis=0) / np.where(total > 0, total, 1)
        if np.abs(chances - previous).max() < 1e-10:
            break
    return float(np.prod(np.clip(chances, 0, 1) ** start[infected]))
