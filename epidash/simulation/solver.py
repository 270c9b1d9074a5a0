"""SciPy's `odeint` with a fallback for stiff runs, and its failures put into words."""

import contextlib
import math
import warnings
from collections.abc import Callable, Collection
from typing import Any

import numpy as np
from scipy.integrate import ODEintWarning, odeint, solve_ivp

from epidash.errors import InputError, quote
from epidash.models.columns import COMPARTMENTS
from epidash.models.equations import Array, Derivative
from epidash.models.trials import trial_rates
from epidash.simulation.budget import Spend, StepBudget, TookLong
from epidash.simulation.scenario import Scenario

_USUAL_CALLS, _USUAL_CALLS_A_DAY = 30_000, 20
_CALLS_TO_RESTART = 1500
_BDF_CALLS = 3000


def integrate(derivative: Callable[..., Any], start: Array, times: Array, **options: Any) -> Array:
    quiet = warnings.catch_warnings(action="ignore", category=ODEintWarning)
    with quiet, np.errstate(all="ignore"):
        rows, report = odeint(derivative, start, times, mxstep=2**30, full_output=True, **options)
    if not report["message"].startswith("Integration successful"):
        raise InputError(
            "The solver could not finish this run after day {day:g}. "
            "Rates may be too extreme, or a curve may grow without limit.",
            code="solver_failed",
            day=times[0],
        )
    solution: Array = rows
    return solution


def integrate_despite_stiffness(
    bind: Callable[[Spend], Derivative],
    budget: StepBudget,
    start: Array,
    times: Array,
    **options: Any,
) -> Array:
    """As `integrate`, for the right-hand side that `bind` makes from a function to spend by.

    Started where a very fast flow is already in balance, LSODA may never notice the stiffness and
    creeps along. A run that takes long is therefore tried with BDF, and then given LSODA's time.
    """
    for_days = _USUAL_CALLS_A_DAY * (times[-1] - times[0])
    with contextlib.suppress(TookLong):
        spend = budget.spender(_USUAL_CALLS + for_days, free=_CALLS_TO_RESTART + for_days)
        return integrate(bind(spend), start, times, **options)
    with contextlib.suppress(TookLong, ValueError), np.errstate(all="ignore"):
        derivative = bind(budget.spender(_BDF_CALLS))
        solution = solve_ivp(
            lambda t, y: derivative(y, float(t)).copy(),
            times[[0, -1]],
            start,
            "BDF",
            times,
            rtol=options["rtol"],
            atol=options["atol"],
            max_step=options["hmax"] or math.inf,
        )
        if solution.success:
            return np.asarray(solution.y.T)
    return integrate(bind(budget.spender()), start, times, **options)


def longest_step(scenario: Scenario) -> float:
    """For `hmax`; 0 is no limit. A long step could pass over a bump in a rate that uses `t`."""
    return 1.0 if scenario.model.equations.uses_time else 0.0


def clear_absent(scenario: Scenario, absent: Collection[str], rows: Array) -> bool:
    """Empties the compartments that infection cannot reach. False if it has reached them after all.

    A stiff step leaves rounding errors in them, which would grow into an epidemic of their own.
    """
    columns = scenario.model.indexes(absent)
    if rows[..., columns].max() > 1e-9 * scenario.one_person:
        return False
    rows[..., columns] = 0
    return True


def check_start(scenario: Scenario, state: Array) -> None:
    rates = scenario.model.equations.rates(0.0, state, scenario.schedule.values_at(0.0))
    for index, (flow, rate) in enumerate(zip(scenario.model.flows, rates.tolist(), strict=True)):
        if not math.isfinite(rate):
            raise InputError(
                "The rate of {flow}, {rate!r}, is not a finite number on day 0. "
                "Look for a division by zero, or a number that is far too large.",
                code="rate_not_finite_at_start",
                flow=flow.arrow,
                rate=flow.rate.text,
            ).at("flows", index, "rate")


def check_solution(scenario: Scenario, times: Array, rows: Array) -> None:
    """Refuse rows, as (times, ..., columns), that are not finite or are truly negative."""
    lowest = -1e-6 * scenario.one_person - 1e-9 * scenario.population
    if rows.min() >= lowest and rows.max() < math.inf:
        return
    names = list(scenario.model.compartments)
    for day, row in zip(times, rows, strict=True):
        if not np.isfinite(row).all():
            raise InputError(
                "The solver could not finish this run: by day {day:g} a rate is not a finite "
                "number. Look for a division by zero or a curve without limit.",
                code="rate_not_finite",
                day=day,
            )
        if row[..., COMPARTMENTS].min() < lowest:
            name = names[int(row[..., COMPARTMENTS].argmin()) % len(names)]
            raise InputError(
                "{name} falls below zero by day {day:g}: a flow keeps draining it when it is "
                "empty.{advice}",
                code="compartment_negative",
                name=name,
                day=day,
                advice=_draining(scenario, name),
            )


def _draining(scenario: Scenario, name: str) -> str:
    """A sentence that names the first rate which takes from an empty compartment, if one does."""
    model = scenario.model
    rates = trial_rates(model, scenario.values, model.compartments.keys() - {name})
    signs = model.equations.stoichiometry[model.indexes([name])[0]]
    taking = np.flatnonzero((signs[:, None] * rates < 0).any(axis=1))
    return f" Look at the rate {quote(model.flows[taking[0]].rate.text)}." if taking.size else ""
