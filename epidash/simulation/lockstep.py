"""An ensemble whose members have their changes on different days.

`Ensemble` restarts on every day on which any member changes. Here each member has its own clock.
All take their next leg together, stretched to one unit of time, so they share their restarts.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from epidash.models.columns import COMPARTMENTS, INFECTIONS, with_zero_totals
from epidash.models.equations import Array, Value
from epidash.models.reproduction import reproduction_numbers
from epidash.models.switches import DECIMALS
from epidash.simulation.budget import StepBudget
from epidash.simulation.scenario import Scenario
from epidash.simulation.schedule import Schedule
from epidash.simulation.solver import check_solution, integrate, longest_step
from epidash.simulation.stacked import Rates, stacked_derivative

_CALLS = 600_000
_MOST_KINDS = 8
# The infected are followed down through a trough. These are shares of them at a leg's start.
_TOLERANCE_FOLLOWED = 1e-40
_TOLERANCE_EMPTY = 1e-12
_TRUSTED = 1e-32
# In people. The solver never puts out an outbreak that a measure has only held down.
_FEWEST = 1e-150


class Leg(NamedTuple):
    """`rows` are (points, members, columns), evenly spaced, and all from before any pulse."""

    first_days: Array
    last_days: Array
    rows: Array


class Lockstep:
    """`scenario` gives the model and the start, as solved. Each schedule is one member."""

    def __init__(self, scenario: Scenario, schedules: Sequence[Schedule], tolerance: float) -> None:
        self._scenario, self._schedules, self._tolerance = scenario, schedules, tolerance
        self._infected = np.array(scenario.model.indexes(scenario.model.infected), dtype=int)
        self._budget = StepBudget(_CALLS)
        count, longest = len(schedules), max(len(each.breaks) for each in schedules)
        # For each member, the day on which each stretch between two breaks begins.
        self._edges = np.full((count, longest + 2), math.inf)
        names = sorted(schedules[0].changing)
        self._levels = {name: np.zeros((count, longest + 1)) for name in names}
        self._slopes = {name: np.zeros((count, longest + 1)) for name in scenario.series}
        # Marks the stretches whose values never come again.
        self._is_last_of_kind = np.zeros((count, longest + 1), dtype=bool)
        self.last_break = np.zeros(count)
        for member in range(count):
            self._lay_out(member)
        self._stretch = np.zeros(count, dtype=int)
        self.days = np.zeros(count)
        #: As (members, columns), after any pulse.
        self.state = np.tile(with_zero_totals(scenario.start), (count, 1))
        #: As (members, campaigns), the people whom each has moved.
        self.moved = np.zeros((count, len(scenario.pulses)))
        #: The evaluations of the model so far.
        self.work = 0
        self._apply_pulses(np.arange(count))
        self._seeded = self.state[:, self._infected] > 0

    def advance(
        self, members: np.ndarray, limits: Array, spacing: Array, fading: np.ndarray
    ) -> Leg:
        """Solves some members to their next break, or to the day in `limits` if that comes first.

        `spacing` is the most days between two rows. The infected of `fading` members cannot
        regrow, so they are not followed below a tiny part of one person.
        """
        first, breaks = self.days[members], self._edges[members, self._stretch[members] + 1]
        last = np.minimum(breaks, limits)
        before, width = self.state[members], self.state.shape[1]
        parts = np.linspace(0, 1, max(3, math.ceil(((last - first) / spacing).max()) + 1))
        scenario, rates = self._scenario, self._stretched_rates(members, first, last)
        spend, absent = self._budget.spender(), scenario.out_of_reach
        rows = integrate(
            stacked_derivative(scenario.model, len(members), rates, spend, absent),
            before.ravel(),
            parts,
            rtol=self._tolerance,
            atol=self._tolerances(before, fading).ravel(),
            hmax=longest_step(scenario) / (last - first).max(),
            ml=width - 1,
            mu=width - 1,
        ).reshape(len(parts), *before.shape)
        after = rows[-1]
        after[:, scenario.model.indexes(absent)] = 0
        # The tolerance is relative, so an emptied compartment may end a little below zero.
        slack = 10 * self._tolerance * before.max()
        check_solution(scenario, last[[last.argmax()]], after[None] + slack)
        self.state[members] = self._kept_alive(before, np.maximum(after, 0), fading)
        self.days[members] = last
        self._stretch[members] += last == breaks
        self._apply_pulses(members[last == breaks])
        self._seeded |= self.state[:, self._infected] > 0
        return Leg(first, last, rows)

    def highest_rt(self, members: np.ndarray) -> Array:
        """Rt for the present state, with the worst values still to come. Infinite if many are."""
        is_ahead = np.arange(self._is_last_of_kind.shape[1]) >= self._stretch[members, None]
        to_come = self._is_last_of_kind[members] & is_ahead
        # A series passes through values that no stretch begins with.
        is_few = to_come.sum(axis=1) <= (1 if self._slopes else _MOST_KINDS)
        places, stretches = np.nonzero(to_come & is_few[:, None])
        highest, each = np.where(is_few, 0, math.inf), members[places]
        if each.size:
            scenario, states = self._scenario, self.state[each][:, COMPARTMENTS].T
            values = scenario.values | {n: v[each, stretches] for n, v in self._levels.items()}
            rt = reproduction_numbers(
                scenario.model, self.days[each], states, values, self._seeded[each]
            )
            np.fmax.at(highest, places, np.nan_to_num(rt, nan=math.inf))
        return highest

    def raise_infected(self, members: np.ndarray, fewest: float) -> None:
        """Scales up the infected of those members who have some, but fewer than this."""
        cells = np.ix_(members, self._infected)
        totals = self.state[cells].sum(axis=1, keepdims=True)
        self.state[cells] *= fewest / np.where((totals > 0) & (totals < fewest), totals, fewest)

    def _lay_out(self, member: int) -> None:
        schedule = self._schedules[member]
        days = np.array([0.0, *schedule.breaks])
        self._edges[member, : len(days)] = days
        self.last_break[member] = days[-1]
        first = schedule.values_at(days)
        for name, levels in self._levels.items():
            levels[member, : len(days)] = first[name]
        kinds = zip(*(first[name].tolist() for name in self._levels), strict=True)
        last_of_kind = {kind: i for i, kind in enumerate(kinds)} or {(): len(days) - 1}
        self._is_last_of_kind[member, list(last_of_kind.values())] = True
        if self._slopes:
            halves = np.diff(days, append=days[-1] + 1) / 2
            middle = schedule.values_at(days + halves)
            for name, slopes in self._slopes.items():
                slopes[member, : len(days)] = (middle[name] - first[name]) / halves
            self._is_last_of_kind[member, : len(days)] = True

    def _values(self, members: np.ndarray) -> dict[str, Value]:
        cells = members, self._stretch[members]
        values = {name: levels[cells] for name, levels in self._levels.items()}
        for name, slopes in self._slopes.items():
            values[name] += slopes[cells] * (self.days[members] - self._edges[cells])
        return {**self._scenario.values, **values}

    def _stretched_rates(self, members: np.ndarray, first: Array, last: Array) -> Rates:
        """The rates for each unit of a time that runs from 0 to 1 over each member's leg."""
        equations, lengths = self._scenario.model.equations, last - first
        values = self._values(members)
        rises = {n: s[members, self._stretch[members]] * lengths for n, s in self._slopes.items()}
        rises = {name: rise for name, rise in rises.items() if rise.any()}
        steady_rates = equations.bound_rates(values)
        # A rate that jumps with the day must be read strictly between its jumps.
        margin = np.minimum(10.0**-DECIMALS, lengths / 2)

        def rates(part: float, state: Array) -> Array:
            self.work += 1
            days = first + part * lengths if equations.uses_time else first
            if equations.switches:
                days = days.clip(first + margin, last - margin)
            moved = {name: values[name] + rise * part for name, rise in rises.items()}
            bound = equations.bound_rates(values | moved) if moved else steady_rates
            return bound(days, state) * lengths

        return rates

    def _tolerances(self, state: Array, fading: np.ndarray) -> Array:
        usual = self._tolerance * self._scenario.one_person
        tolerances = np.full(state.shape, usual)
        infected = state[:, self._infected]
        totals = infected.sum(axis=1, keepdims=True)
        following = totals * np.where(infected > 0, _TOLERANCE_FOLLOWED, _TOLERANCE_EMPTY)
        is_followed = (totals > 0) & ~fading[:, None]
        # What is left of an outbreak need only be exact against all the infections so far.
        fading_out = 1e-3 * np.maximum(usual, self._tolerance * state[:, [INFECTIONS]])
        tolerances[:, self._infected] = np.where(is_followed, following, fading_out)
        return tolerances

    def _kept_alive(self, before: Array, after: Array, fading: np.ndarray) -> Array:
        earlier = before[:, self._infected]
        totals = earlier.sum(axis=1)
        fewest = np.maximum(totals * _TRUSTED, _FEWEST * self._scenario.one_person)
        lost = (totals > 0) & ~fading & (after[:, self._infected].sum(axis=1) < fewest)
        if lost.any():
            scale = fewest[lost] / totals[lost]
            after[np.ix_(lost, self._infected)] = earlier[lost] * scale[:, None]
        return after

    def _apply_pulses(self, members: np.ndarray) -> None:
        for member in members.tolist() if self._scenario.pulses else ():
            schedule = self._schedules[member]
            for index in schedule.pulses_on(self.days[member]):
                self.moved[member, index] += schedule.move(index, self.state[member]).sum()
