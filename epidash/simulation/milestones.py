"""Finds the peak and the end on a trajectory, between its grid points."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from epidash.models.equations import Array
from epidash.simulation.trajectory import Trajectory

#: The WHO declares an Ebola outbreak over after this many days without a case.
QUIET_DAYS = 42
# Rt hovers at 1 at an endemic level, where a rounding error must not count as "under 1".
UNDER_ONE = 1 - 1e-9
LEVEL = 1e-6
PLATEAU = 1e-7
# A peak is sharp, and zoomed in on again, while its neighbours are this much lower.
_SMOOTH = 1e-3
_MOST_ZOOMS = 6


class Moment(NamedTuple):
    day: float
    row: Array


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
    row = first_row_meeting_end_rule(trajectory, first, last_row)
    if row is None:
        return None
    on_grid = Moment(float(trajectory.times[row]), trajectory.rows[row])
    if row == 0 or trajectory.times[row - 1] == on_grid.day:
        return on_grid
    times, rows = trajectory.zoom(trajectory.times, trajectory.rows, row - 1)
    # Above 1 where either half of the rule still fails.
    excess = trajectory.cases(rows)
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


def first_case(trajectory: Trajectory, first: int, last: int) -> int | None:
    """The first row in a range with a whole person ill."""
    has_case = trajectory.cases(trajectory.rows[first : last + 1]) >= 1
    return first + int(has_case.argmax()) if has_case.any() else None


def first_row_meeting_end_rule(
    trajectory: Trajectory, first: int, last: int, *, unless_rising: bool = False
) -> int | None:
    """The first row in a range with Rt under 1 and nobody ill for the quiet days that follow."""
    times = trajectory.times[first : last + 1]
    cases = trajectory.cases(trajectory.rows[first : last + 1])
    next_case = np.minimum.accumulate(np.where(cases >= 1, times, np.inf)[::-1])[::-1]
    is_quiet = (next_case > times + QUIET_DAYS) & (times + QUIET_DAYS <= times[-1])
    if unless_rising:
        is_quiet[:-1] &= cases[1:] <= cases[:-1]
    quiet = np.flatnonzero(is_quiet)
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
