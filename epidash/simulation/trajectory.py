"""Solves a scenario's equations, as far into the future as anyone asks.

The solver restarts at fixed days and at every scheduled change, never at the number of days
shown, so showing more days cannot alter an earlier value by even a rounding error.
"""

import bisect
import functools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from epidash.models.columns import COMPARTMENTS, with_zero_totals
from epidash.models.definition import MAX_DAYS
from epidash.models.equations import Array, Derivative
from epidash.models.reproduction import Seeded, reproduction_number_at, reproduction_numbers
from epidash.models.switches import inside
from epidash.simulation import between
from epidash.simulation.budget import Spend, StepBudget
from epidash.simulation.rows import Rows
from epidash.simulation.scenario import Scenario
from epidash.simulation.schedule import LOOK_AHEAD_DAYS
from epidash.simulation.solver import (
    check_solution,
    check_start,
    clear_absent,
    integrate_despite_stiffness,
    longest_step,
)

RELATIVE_TOLERANCE = 1e-9
#: A leg this short lets near-empty compartments fill before a tiny tolerance applies to them.
FILLING_DAYS = 1e-3

_RESTART_DAYS = (730, 2400, LOOK_AHEAD_DAYS, 2 * LOOK_AHEAD_DAYS, MAX_DAYS)
# Finer at first, where a very fast outbreak would be over between two whole days.
GRID = np.concatenate(
    [np.geomspace(1e-6, 0.2, 40), np.arange(0.25, 64, 0.25), np.arange(64, MAX_DAYS + 1.0)]
)

# An outbreak can regrow from far less than one person, and the error in the trough grows with
# it. So the infected get an absolute tolerance that follows them down, through restarts.
# These sizes are in people, and are scaled where the numbers are shares.
_TOLERANCE_PEOPLE = 1e-8
_TOLERANCE_INFECTED = 1e-14
_TROUGH = 1e-3
_TOLERANCE_IN_TROUGH = 1e-60
_TRUSTED_ABOVE_TOLERANCE = 1e8
_SMALLEST_TOLERANCE = 1e-200

# The step budget, in arithmetic operations: one to two seconds, except in a very large model.
_BUDGET = 5e7
_FEWEST_CALLS = 100_000
_OPERATIONS_PER_CALL = 60
_VARYING_COST = 5


class Solved(NamedTuple):
    times: Array
    rows: Array
    leg_ends: list[int]
    first_case_days: Array
    absent: frozenset[str]


class Trajectory(Rows):
    """Rows that grow as they are solved."""

    def __init__(self, scenario: Scenario) -> None:
        model = scenario.model
        self._infected = model.indexes(model.infected)
        start = scenario.schedule.after_pulses(0.0, with_zero_totals(scenario.start))
        check_start(scenario, start[COMPARTMENTS])
        super().__init__(scenario, np.zeros(1), start[None, :])
        self._rt_by_row: dict[int, float] = {}
        self._leg_ends: list[int] = []
        self._first_case_days = np.where(start[self._infected] > 0, 0, np.inf)
        self._absent = scenario.out_of_reach
        self.renew_budget()

    def saved(self) -> Solved:
        return Solved(self.times, self.rows, self._leg_ends, self._first_case_days, self._absent)

    def restore(self, saved: Solved) -> None:
        self.times, self.rows, self._leg_ends, self._first_case_days, self._absent = saved

    def renew_budget(self) -> None:
        equations = self.scenario.model.equations
        calls = max(_BUDGET / (_OPERATIONS_PER_CALL + equations.cost), _FEWEST_CALLS)
        self._budget = StepBudget(calls, may_chatter=equations.switches.follow_state)

    def extend(self, day: float) -> None:
        """Solve at least as far as `day`."""
        schedule = self.scenario.schedule
        times, rows = [self.times], [self.rows]
        count, leg_ends = len(self.times), []
        while (now := float(times[-1][-1])) < min(day, MAX_DAYS):
            stop = min(schedule.next_break(now), next(d for d in _RESTART_DAYS if d > now))
            leg_times, leg_rows = self._leg(now, stop, rows[-1][-1])
            times.append(leg_times)
            rows.append(leg_rows)
            count += len(leg_times)
            if schedule.has_pulse(reached := float(leg_times[-1])):
                count += 1
                times.append(leg_times[-1:])
                rows.append(schedule.after_pulses(reached, leg_rows[-1])[None, :])
            leg_ends.append(count - 1)
        if leg_ends:
            self.times, self.rows = np.concatenate(times), np.concatenate(rows)
            self._leg_ends += leg_ends
            has_case = self.rows[:, self._infected] > 0
            firsts = has_case.argmax(axis=0)
            is_seen = has_case[firsts].diagonal()
            self._first_case_days = np.where(is_seen, self.times[firsts], np.inf)

    def checkpoints(self, first_day: float, last_day: float) -> Iterator[int]:
        """The rows where the solver restarts between two days, and then that of the last day.

        Each is solved only when it is asked for, and none depends on how far others have looked.
        """
        day = min(first_day, last_day)
        while True:
            self.extend(day)
            row = self._leg_ends[bisect.bisect_left(self._leg_ends, self.times.searchsorted(day))]
            if self.times[row] >= last_day:
                yield int(self.index(last_day))
                return
            yield row
            day = min(float(self.times[row]) + 1, last_day)

    def rt_of(self, times: Array, rows: Array) -> Array:
        values = self.scenario.schedule.values_at(times)
        seeded = self.seeded(times[:, None])
        return reproduction_numbers(
            self.scenario.model, times, rows[:, COMPARTMENTS].T, values, seeded
        )

    def seeded(self, day: Array | float) -> Seeded:
        """Which infected compartments have held a case by a day."""
        return self._first_case_days <= day

    def rt_at(self, row: int) -> float:
        if row not in self._rt_by_row:
            day, state = float(self.times[row]), self.rows[row, COMPARTMENTS]
            values = self.scenario.schedule.values_at(day)
            model, seeded = self.scenario.model, self.seeded(day)
            self._rt_by_row[row] = reproduction_number_at(model, day, state, values, seeded)
        return self._rt_by_row[row]

    def zoom(self, times: Array, rows: Array, row: int) -> tuple[Array, Array]:
        """The solution between a row and the next, on a finer grid that includes both."""
        if times[row + 1] - times[row] <= 1e-12 * times[row]:
            return times[row : row + 2], rows[row : row + 2]
        finer = between.days(times[row], times[row + 1])
        smooth = between.interpolated(times, rows, row)
        return finer, np.maximum(self.solve(finer, rows[row]) if smooth is None else smooth, 0)

    def solve(self, times: Array, start: Array, tolerance: float | None = None) -> Array:
        """Rows at `times`, from `start` at the first. No scheduled change may lie between them."""
        tolerances = np.full(len(start), _TOLERANCE_PEOPLE * self.scenario.one_person)
        tolerances[self._infected] = tolerance or self._infected_tolerance(start)
        first_step = min(1e-12, times[1] - times[0]) if tolerance else 0.0
        solution = integrate_despite_stiffness(
            functools.partial(self._derivative, float(times[0]), float(times[-1])),
            self._budget,
            start,
            times,
            rtol=RELATIVE_TOLERANCE,
            atol=tolerances,
            h0=first_step,
            hmax=longest_step(self.scenario),
        )
        if self._absent and not clear_absent(self.scenario, self._absent, solution):
            self._absent = frozenset()
            return self.solve(times, start, tolerance)
        check_solution(self.scenario, times, solution)
        return solution

    def _leg(self, now: float, stop: float, start: Array) -> tuple[Array, Array]:
        """From just after `now` to `stop`, or less far if the infected sink too low to trust."""
        infected = float(self.infected(start))
        if self._is_in_trough(infected) and self._ramps_up(now, stop):
            times = np.array([now, min(stop, now + FILLING_DAYS)])
            tolerance = max(infected * _TOLERANCE_INFECTED, _SMALLEST_TOLERANCE)
            return times[1:], np.maximum(self.solve(times, start, tolerance)[1:], 0)
        first, last = np.searchsorted(GRID, [now + 1e-7, stop - 1e-7])
        times = np.concatenate([[now], GRID[first:last], [stop]])
        rows = self.solve(times, start)
        tolerance = self._infected_tolerance(start)
        trusted = self.infected(rows) >= tolerance * _TRUSTED_ABOVE_TOLERANCE
        if infected > 0 and not trusted.all():
            count = int(np.argmin(trusted))
            if count < 2:
                rows = self.solve(times, start, _SMALLEST_TOLERANCE)
                gone = self.infected(rows) < _SMALLEST_TOLERANCE * _TRUSTED_ABOVE_TOLERANCE
                rows[np.flatnonzero(gone)[:, None], self._infected] = 0
            else:
                times, rows = times[:count], rows[:count]
        return times[1:], np.maximum(rows[1:], 0)

    def _ramps_up(self, now: float, stop: float) -> bool:
        """A rate that a series lifts from zero is at first all rounding, which no step resolves."""
        schedule = self.scenario.schedule
        return now in schedule.breaks and bool(schedule.line(now, stop)[1])

    def _infected_tolerance(self, state: Array) -> float:
        infected = float(self.infected(state))
        if self._is_in_trough(infected):
            return max(infected * _TOLERANCE_IN_TROUGH, _SMALLEST_TOLERANCE)
        return _TOLERANCE_INFECTED * self.scenario.one_person

    def _is_in_trough(self, infected: float) -> bool:
        return 0 < infected < _TROUGH * self.scenario.one_person

    def _derivative(self, start: float, end: float, spend: Spend) -> Derivative:
        derivative = self._smooth_derivative(start, end, spend)
        if not self.scenario.model.equations.switches:
            return derivative
        between_jumps = inside(start, end)
        return lambda y, t: derivative(y, between_jumps(t))

    def _smooth_derivative(self, start: float, end: float, spend: Spend) -> Derivative:
        equations = self.scenario.model.equations
        values, slopes = self.scenario.schedule.line(start, end)
        if not slopes:
            return equations.derivative(values, spend, self._absent)

        def varying(y: Array, t: float) -> Array:
            for _ in range(_VARYING_COST - 1):
                spend()
            moved = {name: values[name] + slope * (t - start) for name, slope in slopes.items()}
            return equations.derivative(values | moved, spend, self._absent)(y, t)

        return varying
