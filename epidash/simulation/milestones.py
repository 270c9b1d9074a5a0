"""Finds the peak, the end and any regrowth on a trajectory, between its grid points."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from epidash.models.equations import Array
from epidash.models.reproduction import reproduction_number_at
from epidash.simulation.trajectory import LOOK_AHEAD_DAYS, Trajectory

#: The WHO declares an Ebola outbreak over after this many days without a case.
QUIET_DAYS = 42
# Rt hovers at 1 at an endemic level, where a rounding error must not count as "under 1".
UNDER_ONE = 1 - 1e-9
LEVEL = 1e-6
PLATEAU = 1e-7
# A peak is sharp, and zoomed in on again, while its neighbours are this much lower.
_SMOOTH = 1e-3
_MOST_ZOOMS = 6
_PROBES = np.linspace(0, 1, 30) ** 2


class Moment(NamedTuple):
    day: float
    row: Array


def look_ahead(trajectory: Trajectory) -> int:
    """Solve until the end rule is met with no change to come, and give the span's last row."""
    last_change = min(trajectory.scenario.schedule.last_change, LOOK_AHEAD_DAYS)
    trajectory.extend(min(last_change + QUIET_DAYS, LOOK_AHEAD_DAYS))
    while True:
        limit = int(trajectory.index(LOOK_AHEAD_DAYS))
        met = _first_row_meeting_end_rule(trajectory, int(trajectory.index(last_change)), limit)
        if met is not None:
            return int(np.searchsorted(trajectory.times, trajectory.times[met] + QUIET_DAYS))
        if trajectory.times[-1] >= LOOK_AHEAD_DAYS:
            return limit
        trajectory.extend(trajectory.times[-1] + QUIET_DAYS)


def find_peak(
    trajectory: Trajectory, last_row: int, quantity: Callable[[Array], Array]
) -> Moment | None:
    """The highest point of a quantity in the span, or None if it never comes down from there."""
    heights = quantity(trajectory.rows[: last_row + 1])
    top = int(heights.argmax())
    if heights[top] <= heights[-1] * (1 + LEVEL):
        return None
    times, rows = trajectory.times, trajectory.rows
    # A curve that levels off is still climbing when a change cuts it down, whatever rounding says.
    is_as_high = heights >= heights[top] * (1 - PLATEAU)
    edge = int(np.flatnonzero(is_as_high)[-1])
    if times[edge] in trajectory.scenario.schedule.breaks and is_as_high[edge - 1]:
        return Moment(float(times[edge]), rows[edge])
    for _ in range(_MOST_ZOOMS):
        sides = [trajectory.zoom(times, rows, r) for r in (top - 1, top) if 0 <= r < len(times) - 1]
        times, rows = max(sides, key=lambda side: float(quantity(side[1]).max()))
        heights = quantity(rows)
        top = int(heights.argmax())
        if heights[max(top - 1, 0) : top + 2].min() >= heights[top] * (1 - _SMOOTH):
            break
    return _vertex(times, rows, heights)


def find_end(trajectory: Trajectory, after: float, last_row: int) -> Moment | None:
    first = int(np.searchsorted(trajectory.times, after))
    row = _first_row_meeting_end_rule(trajectory, first, last_row)
    if row is None:
        return None
    on_grid = Moment(float(trajectory.times[row]), trajectory.rows[row])
    if row == 0 or trajectory.times[row - 1] == on_grid.day:
        return on_grid
    times, rows = trajectory.zoom(trajectory.times, trajectory.rows, row - 1)
    # Above 1 where either half of the rule still fails.
    excess = trajectory.prevalence(rows)
    if not max(trajectory.rt_at(row - 1), trajectory.rt_at(row)) < UNDER_ONE:
        excess = np.maximum(excess, trajectory.rt_of(times, rows) / UNDER_ONE)
    failing = np.flatnonzero(excess >= 1)
    if not failing.size or failing[-1] == len(times) - 1:
        return on_grid
    last = int(failing[-1])
    jumps_here = last == len(times) - 2 and on_grid.day in trajectory.scenario.schedule.breaks
    if jumps_here or not np.isfinite(excess[last]):
        return on_grid
    part = (excess[last] - 1) / (excess[last] - excess[last + 1])
    day = float(times[last] + part * (times[last + 1] - times[last]))
    return Moment(max(day, after), rows[last] + part * (rows[last + 1] - rows[last]))


def find_regrowth(trajectory: Trajectory, end_day: float, last_row: int) -> float | None:
    """The first day after the end, within the look-ahead limit, with a whole case again."""
    first = int(trajectory.index(end_day)) + 1
    if _first_case(trajectory, first, last_row) is None:
        if not _can_spread_again(trajectory, last_row):
            return None
        while _first_case(trajectory, first, len(trajectory.times)) is None:
            if trajectory.times[-1] >= LOOK_AHEAD_DAYS:
                return None
            trajectory.extend(trajectory.times[-1] + 1)
    day = _first_case(trajectory, first, len(trajectory.times))
    return day if day is not None and day <= LOOK_AHEAD_DAYS else None


def _first_case(trajectory: Trajectory, first: int, last: int) -> float | None:
    cases = np.flatnonzero(trajectory.prevalence(trajectory.rows[first : last + 1]) >= 1)
    return float(trajectory.times[first + cases[0]]) if cases.size else None


def _can_spread_again(trajectory: Trajectory, last_row: int) -> bool:
    """Whether Rt can return to 1. Without the infected to follow down, this takes few steps."""
    model = trajectory.scenario.model
    day = float(trajectory.times[last_row])
    if day >= LOOK_AHEAD_DAYS:
        return False
    if model.equations.uses_time:
        return True
    start = trajectory.rows[last_row].copy()
    start[model.indexes(model.infected)] = 0
    values = trajectory.scenario.schedule.values_at(day)
    if not model.equations.rates(day, start[:-2], values).any():
        return reproduction_number_at(model, day, start[:-2], values) >= 1
    times = day + (LOOK_AHEAD_DAYS - day) * _PROBES
    return bool((trajectory.rt_of(times, trajectory.solve(times, start)) >= 1).any())


def _first_row_meeting_end_rule(trajectory: Trajectory, first: int, last: int) -> int | None:
    times = trajectory.times[first : last + 1]
    has_case = trajectory.prevalence(trajectory.rows[first : last + 1]) >= 1
    next_case = np.minimum.accumulate(np.where(has_case, times, np.inf)[::-1])[::-1]
    quiet = np.flatnonzero((next_case > times + QUIET_DAYS) & (times + QUIET_DAYS <= times[-1]))
    if not quiet.size:
        return None
    rows = first + quiet
    # Rt is costly, and nearly always under 1 on the first quiet day already.
    if trajectory.rt_at(int(rows[0])) < UNDER_ONE:
        return int(rows[0])
    under = trajectory.rt_of(trajectory.times[rows], trajectory.rows[rows]) < UNDER_ONE
    if not trajectory.infected(trajectory.rows[last]):
        # With exactly nobody left, as after a pulse that cures all, Rt cannot matter.
        under |= trajectory.infected(trajectory.rows[rows]) == 0
    return int(rows[under.argmax()]) if under.any() else None


def _vertex(times: Array, rows: Array, heights: Array) -> Moment:
    """The top of the parabola through the highest point and its neighbours."""
    top = int(heights.argmax())
    if not 0 < top < len(times) - 1:
        return Moment(float(times[top]), rows[top])
    before, here, after = heights[top - 1 : top + 2]
    shift = (before - after) / (2 * (before - 2 * here + after))
    weights = np.array([shift * (shift - 1) / 2, 1 - shift**2, shift * (shift + 1) / 2])
    return Moment(float(weights @ times[top - 1 : top + 2]), weights @ rows[top - 1 : top + 2])
