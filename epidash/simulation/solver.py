"""SciPy's `odeint` with a step budget, and its failures put into words."""

import itertools
import math
import warnings
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np
from scipy.integrate import ODEintWarning, odeint

from epidash.errors import InputError, quote
from epidash.models.equations import Array
from epidash.simulation.scenario import Scenario


def step_budget(calls: float) -> Callable[[], object]:
    """A function to call at each evaluation, which raises once the calls are used up."""
    # Iterators count in C, at a third of the cost of a Python counter.
    return itertools.chain(itertools.repeat(None, int(calls)), iter(_over_budget, None)).__next__


def _over_budget() -> NoReturn:
    raise InputError(
        "The solver could not finish this run within its step budget. Rates may be too "
        "extreme, a curve may grow without limit, or there may be too many changes."
    )


def integrate(derivative: Callable[..., Any], start: Array, times: Array, **options: Any) -> Array:
    with warnings.catch_warnings(action="ignore", category=ODEintWarning):
        rows, report = odeint(derivative, start, times, mxstep=2**30, full_output=True, **options)
    if not report["message"].startswith("Integration successful"):
        raise InputError(
            f"The solver could not finish this run after day {times[0]:g}. "
            "Rates may be too extreme, or a curve may grow without limit."
        )
    solution: Array = rows
    return solution


def longest_step(scenario: Scenario) -> float:
    """For `hmax`; 0 is no limit. A long step could pass over a bump in a rate that uses `t`."""
    return 1.0 if scenario.model.equations.uses_time else 0.0


def check_start(scenario: Scenario, state: Array) -> None:
    rates = scenario.model.equations.rates(0.0, state, scenario.schedule.values_at(0.0))
    for index, (flow, rate) in enumerate(zip(scenario.model.flows, rates.tolist(), strict=True)):
        if not math.isfinite(rate):
            raise InputError(
                f"The rate of {flow.arrow}, {quote(flow.rate.text)}, is not a finite number on "
                "day 0. Look for a division by zero, or a number that is far too large."
            ).at("flows", index, "rate")


def check_solution(scenario: Scenario, times: Array, rows: Array) -> None:
    """Refuse rows, as (times, ..., columns), that are not finite or are truly negative."""
    lowest = -1e-6 - 1e-9 * scenario.population
    if rows.min() >= lowest and rows.max() < math.inf:
        return
    names = list(scenario.model.compartments)
    for day, row in zip(times, rows, strict=True):
        if not np.isfinite(row).all():
            raise InputError(
                f"The solver could not finish this run: by day {day:g} a rate is not a "
                "finite number. Look for a division by zero or a curve without limit."
            )
        if row[..., :-2].min() < lowest:
            raise InputError(
                f"{names[int(row[..., :-2].argmin()) % len(names)]} falls below zero by day "
                f"{day:g}: a flow keeps draining it when it is empty."
            )
