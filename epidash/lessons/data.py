"""The case counts that a step compares its run with."""

import datetime as dt
import functools
from typing import NamedTuple

import numpy as np

from epidash.errors import InputError
from epidash.fitting.examples import get_example
from epidash.models.equations import Array
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario


class Points(NamedTuple):
    """People who were ill on each of some whole days of a scenario."""

    days: Array
    counts: Array

    def error(self, result: Result) -> float:
        """The root mean square distance between the run and the counts, in people."""
        trajectory = result.trajectory
        modelled = trajectory.prevalence(trajectory.rows[trajectory.index(self.days)])
        return float(np.sqrt(np.mean((modelled - self.counts) ** 2)))


def points(example: str, scenario: Scenario) -> Points:
    dates, counts = _current_cases(example)
    if scenario.start_date is None:
        raise InputError(
            "The scenario needs a start_date, to line it up with the data.",
            code="lesson_needs_start_date",
        )
    days = np.array([(d - dt.date.fromisoformat(scenario.start_date)).days for d in dates], float)
    if days[0] < 0 or days[-1] > scenario.days:
        raise InputError(
            "The scenario's days must cover the data, {first} to {last}.",
            code="lesson_days_too_few",
            first=dates[0],
            last=dates[-1],
        )
    return Points(days, counts)


@functools.cache
def _current_cases(example: str) -> tuple[list[dt.date], Array]:
    cases = get_example(example).cases()
    if "current_cases" not in cases:
        raise InputError(
            "A lesson needs current cases, and {example!r} has none.",
            code="lesson_needs_current_cases",
            example=example,
        )
    return list(cases["date"].dt.date), cases["current_cases"].to_numpy(float)
