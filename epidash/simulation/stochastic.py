"""Runs in which whole people move at random, at the rates of the same flows.

All runs advance together, from one whole day or scheduled change to the next.
"""

import dataclasses
import math
from collections.abc import Callable
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from epidash.errors import InputError
from epidash.models.columns import COMPARTMENTS, with_zero_totals
from epidash.models.equations import Array, Value, Values
from epidash.progress import Progress, ignore_progress, pause
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.simulation.trajectory import LOOK_AHEAD_DAYS

Method = Literal["exact", "leap"]

MAX_RUNS = 2000
MAX_EXACT_EVENTS = 100_000
MAX_STEPS = 200_000
MAX_WORK = 3e8
MAX_KEPT_DAYS = 400
_AUTOMATIC_EXACT_EVENTS = 10_000
# In one leap, at most about this share of a compartment leaves it.
_LEAP_SHARE = 0.05
# Rates that drift, through a series or `t`, are held for this many days at most.
_DRIFT_DAYS = 0.25

_Rates = Callable[[Value, Array], Array]


@dataclasses.dataclass(frozen=True)
class Plan:
    """A request that is within the limits."""

    result: Result
    runs: int
    method: Method
    #: Runs go on past the days shown, to reach their final size.
    last_day: int
    leap_days: float


@dataclasses.dataclass(frozen=True)
class Runs:
    days: Array
    #: (days, runs, compartments and then infections and deaths so far), for the days shown.
    #: They are shares where the scenario's numbers are.
    rows: Array
    #: (runs, the same columns) in whole people, on the last day or when the last run died out.
    final: Array


def plan_runs(result: Result, runs: int, method: Method | None = None) -> Plan:
    """Chooses the method and the step from the deterministic run, and refuses too much work."""
    if not 1 <= runs <= MAX_RUNS:
        raise InputError(
            "The number of runs must be from 1 to {limit:,}, not {runs:,}.",
            code="random_runs_count",
            limit=MAX_RUNS,
            runs=runs,
        )
    scenario, end_day = result.scenario, result.indicators.end_day
    last_day = max(scenario.days, min(math.ceil(2 * (end_day or 0)), LOOK_AHEAD_DAYS))
    events, fastest = _pace(result, last_day)
    method = method or ("exact" if events <= _AUTOMATIC_EXACT_EVENTS else "leap")
    leap_days = min(1.0, _LEAP_SHARE / fastest) if fastest else 1.0
    if method == "exact" and events > MAX_EXACT_EVENTS:
        raise InputError(
            "An exact run of this scenario has about {events:,.0f} events, and the limit is "
            "{limit:,}. Choose leaps, or a smaller population.",
            code="too_many_events",
            events=events,
            limit=MAX_EXACT_EVENTS,
        )
    steps = events + last_day if method == "exact" else last_day / leap_days
    if not steps <= MAX_STEPS:
        raise InputError(
            "A run would take {steps:,.0f} steps, and the limit is {limit:,}. "
            "Show fewer days, or slow the fastest rate.",
            code="too_many_steps",
            steps=steps,
            limit=MAX_STEPS,
        )
    work = steps * len(scenario.model.flows)
    if work * runs > MAX_WORK:
        raise InputError(
            "This scenario allows at most {limit:,} runs, not {runs:,}.",
            code="too_many_random_runs",
            limit=int(MAX_WORK / work),
            runs=runs,
        )
    return Plan(result, runs, method, last_day, leap_days)


def _pace(result: Result, last_day: int) -> tuple[float, float]:
    """The events in the deterministic run, and the fastest rate per person anywhere along it."""
    trajectory, model = result.trajectory, result.scenario.model
    count, person = int(trajectory.index(last_day)) + 1, result.scenario.one_person
    every = slice(0, count, -(-count // 2000))
    days, states = trajectory.times[every], trajectory.rows[every, COMPARTMENTS].T
    values = result.scenario.schedule.values_at(days)
    total = np.abs(model.equations.rates(days, states, values)).sum(axis=0)
    events = np.trapezoid(total, days) + total[-1] * (last_day - days[-1])
    fastest = 0.0
    for index, name in enumerate(model.compartments):
        # Shedding, however plentiful, neither empties a compartment nor makes it multiply.
        paced = [bool(f.source or f.kind or f.target == name) for f in model.flows]
        slopes = np.abs(model.equations.gradients(days, states, values, [index])[paced, 0])
        fastest = max(
            fastest, np.nan_to_num(slopes[:, states[index] > 1e-3 * person]).max(initial=0)
        )
    return float(events) / person, fastest


def whole_start(result: Result) -> Array:
    """Day 0 in whole people, a million of them for shares. The remainder absorbs the rounding."""
    scenario = result.scenario
    start = (scenario.start / scenario.one_person).round()
    missing = round(scenario.population / scenario.one_person) - start @ scenario.model.is_person
    remainder = scenario.model.indexes([scenario.model.remainder])
    start[remainder] = np.maximum(start[remainder] + missing, 0)
    return start


def simulate_runs(plan: Plan, seed: int, progress: Progress = ignore_progress) -> Runs:
    scenario = plan.result.scenario
    model, schedule = scenario.model, scenario.schedule
    random = np.random.default_rng(seed)
    mover = _Mover(plan, random)

    def chosen(people: Array, share: float) -> Value:
        return random.binomial(people.astype(np.int64), share)

    start = with_zero_totals(whole_start(plan.result))
    state = schedule.after_pulses(0.0, np.repeat(start[:, None], plan.runs, axis=1), chosen)
    kept_days = np.unique(np.linspace(0, scenario.days, MAX_KEPT_DAYS).round())
    if scenario.days < MAX_KEPT_DAYS / 4:
        kept_days = np.arange(0, scenario.days + 0.1, 0.25)
    kept = [state.T.astype(np.float32)]
    step = _DRIFT_DAYS if scenario.series or model.equations.uses_time else 1.0
    breaks = [day for day in schedule.breaks if day < plan.last_day]
    stops = np.union1d(np.arange(step, plan.last_day + step / 2, step), [*breaks, *kept_days[1:]])
    infected = model.indexes(model.infected)
    now = 0.0
    for stop in stops.tolist():
        if now >= scenario.days and not state[infected].any():
            break
        rates = _in_whole_people(scenario, schedule.values_at((now + stop) / 2))
        move = mover.exactly if plan.method == "exact" else mover.in_leaps
        move(state, rates, now, stop)
        if schedule.has_pulse(stop):
            state = schedule.after_pulses(stop, state, chosen)
        if len(kept) < len(kept_days) and stop == kept_days[len(kept)]:
            kept.append(state.T.astype(np.float32))
        now = stop
        progress(now / plan.last_day)
    rows: NDArray[Any] = np.array(kept)
    rows *= scenario.one_person
    return Runs(kept_days, rows, state.T)


def _in_whole_people(scenario: Scenario, values: Values) -> _Rates:
    rates, person = scenario.model.equations.bound_rates(values), scenario.one_person
    if not scenario.in_shares:
        return rates
    return lambda day, state: rates(day, state * person) / person


class _Mover:
    """Moves the people in `state`, which is (columns, runs), in place."""

    def __init__(self, plan: Plan, random: np.random.Generator) -> None:
        model = plan.result.scenario.model
        self._plan, self._random = plan, random
        self._flows = model.flows
        self._signs = model.equations.counted_stoichiometry
        self._leaving = np.array([i for i, flow in enumerate(model.flows) if flow.source], int)
        self._sources = model.indexes(flow.source for flow in model.flows if flow.source)
        self._steps_left = 3 * MAX_STEPS

    def exactly(self, state: Array, rates: _Rates, now: float, stop: float) -> None:
        """Gillespie's direct method. Waits have no memory, so one past `stop` is just dropped."""
        runs, clocks = np.arange(state.shape[1]), np.full(state.shape[1], now)
        while runs.size:
            self._spend()
            running = self._usable(
                rates((now + stop) / 2, state[COMPARTMENTS, runs]), state[:, runs]
            )
            running = running.cumsum(axis=0)
            with np.errstate(divide="ignore"):
                clocks = clocks + self._random.exponential(size=runs.size) / running[-1]
            fires = clocks < stop
            runs, clocks, running = runs[fires], clocks[fires], running[:, fires]
            flows = (running <= self._random.random(runs.size) * running[-1]).sum(axis=0)
            state[:, runs] += self._signs[:, flows]

    def in_leaps(self, state: Array, rates: _Rates, now: float, stop: float) -> None:
        """Binomial leaps. Rates from half-way through each keep growth unbiased."""
        count = math.ceil((stop - now) / self._plan.leap_days)
        step = (stop - now) / count
        for day in now + step * (np.arange(count) + 0.5):
            self._spend()
            drift = self._signs[COMPARTMENTS] @ rates(day, state[COMPARTMENTS])
            midway = np.maximum(state[COMPARTMENTS] + drift * step / 2, 0)
            state += self._signs @ self._draw(step * self._usable(rates(day, midway), state), state)

    def _draw(self, expected: Array, state: Array) -> Array:
        moved = np.zeros_like(expected)
        births = np.setdiff1d(np.arange(len(moved)), self._leaving, assume_unique=True)
        moved[births] = self._random.poisson(expected[births])
        # Flows that share a source draw in turn from those left, so nobody leaves twice.
        left, unclaimed = state.copy(), state.copy()
        for flow, source in zip(self._leaving, self._sources, strict=True):
            chance = np.minimum(expected[flow] / np.maximum(unclaimed[source], 1e-9), 1)
            moved[flow] = self._random.binomial(left[source].astype(np.int64), chance)
            left[source] -= moved[flow]
            unclaimed[source] -= expected[flow]
        return moved

    def _usable(self, rates: Array, state: Array) -> Array:
        if not (rates.min() > -1e-6 and rates.max() < 1e15):
            flow = self._flows[int(np.argmin(((rates > -1e-6) & (rates < 1e15)).all(axis=1)))]
            raise InputError(
                "The rate of {flow} is negative or not finite in a random run, so it cannot be "
                "the chance of an event.",
                code="rate_not_a_chance",
                flow=flow.arrow,
            )
        rates[self._leaving] *= state[self._sources] > 0
        return np.maximum(rates, 0, out=rates)

    def _spend(self) -> None:
        pause()
        self._steps_left -= 1
        if self._steps_left < 0:
            raise InputError(
                "These runs took far more steps than expected. Choose leaps or fewer days.",
                code="random_runs_overran",
            )
