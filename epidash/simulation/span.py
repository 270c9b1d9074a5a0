"""How far a run is followed for its peak and its totals."""

import math
from typing import NamedTuple

import numpy as np

from epidash.models.columns import COMPARTMENTS, TOTALS
from epidash.models.definition import MAX_DAYS
from epidash.models.equations import Array
from epidash.models.parts import DAYS_PER_YEAR
from epidash.models.reproduction import reproduction_number_at
from epidash.simulation.milestones import QUIET_DAYS, first_case, first_row_meeting_end_rule
from epidash.simulation.scenario import Scenario
from epidash.simulation.split_scenario import SplitScenario
from epidash.simulation.trajectory import Trajectory

#: A stage has emptied once it is down to this share of the most that it has held.
EMPTIED = 1e-6
#: In people. The solver cannot tell less from nobody in a stage that is not infected.
UNRESOLVED = 1e-7
_FIRST_LOOK_DAYS = QUIET_DAYS + 3
_LOOK_GROWTH = 1.15
_PROBES = np.linspace(0, 1, 16) ** 2


class Span(NamedTuple):
    last_row: int
    #: Whether the infected and the stages after them have emptied, and stay so to the horizon.
    is_complete: bool


def find_span(trajectory: Trajectory) -> Span:
    """Solves until the outbreak has run out, or to the trough before it regrows, or the horizon.

    Scheduled changes are waited for, and so is a later wave that tops the days shown.
    """
    scenario = trajectory.scenario
    horizon = scenario.schedule.horizon
    if (ended := _end_before_last_campaign(trajectory)) is not None:
        return Span(ended, is_complete=True)
    after = min(scenario.schedule.last_change, horizon)
    while (quiet := _first_quiet_row(trajectory, after)) is not None:
        span, regrown = _follow(trajectory, quiet)
        if regrown is None:
            return span
        trough = quiet + int(trajectory.infected(trajectory.rows[quiet : regrown + 1]).argmin())
        shown = max(int(trajectory.index(scenario.days)), trough)
        top = int(trajectory.prevalence(trajectory.rows[: shown + 1]).argmax())
        # Cases that merely come out of a long latent stage leave no trough among the infected.
        if top <= trough < regrown:
            return Span(trough, is_complete=False)
        after = float(trajectory.times[max(top, regrown)])
    row = int(trajectory.index(horizon))
    return Span(row, _has_emptied(trajectory, row))


def _end_before_last_campaign(trajectory: Trajectory) -> int | None:
    """A row at which the outbreak has run out for good, though campaigns are still to come.

    Those that only protect people cannot bring it back, so their repeats need not be solved.
    """
    scenario = trajectory.scenario
    schedule = scenario.schedule
    if not _only_protect(scenario):
        return None
    last = min(schedule.last_change, schedule.horizon)
    day = math.ceil(min(schedule.last_rate_change, last)) + _FIRST_LOOK_DAYS
    while day < last:
        trajectory.extend(day)
        quiet, row = (int(trajectory.index(each)) for each in (day - _FIRST_LOOK_DAYS, day))
        if first_case(trajectory, quiet, row) is None and _has_emptied(trajectory, row):
            return None if _can_spread_again(trajectory, row, schedule.horizon) else row
        day = math.ceil(day * _LOOK_GROWTH)
    return None


def _only_protect(scenario: Scenario) -> bool:
    """Whether there are campaigns, and all move the susceptible to where they infect nobody."""
    if not scenario.pulses:
        return False
    model = scenario.plain.model if isinstance(scenario, SplitScenario) else scenario.model
    of_disease = (f for f in model.flows if f.kind == "infection" or f.target in model.stages)
    involved = set(model.stages).union(*(model.equations.depends_on(f.rate) for f in of_disease))
    return all(p.source in model.susceptible and p.target not in involved for p in scenario.pulses)


def _first_quiet_row(trajectory: Trajectory, after: float) -> int | None:
    """The first row from a day on that meets the end rule, with cases no longer rising."""
    for last in trajectory.checkpoints(after + QUIET_DAYS, trajectory.scenario.schedule.horizon):
        first = int(trajectory.index(after))
        row = first_row_meeting_end_rule(trajectory, first, last, unless_rising=True)
        if row is not None:
            return row
    return None


def _follow(trajectory: Trajectory, quiet: int) -> tuple[Span, int | None]:
    """The span of an outbreak that has gone quiet, and the row of a whole case if one returns."""
    horizon = trajectory.scenario.schedule.horizon
    emptied = row = None
    for row in trajectory.checkpoints(trajectory.times[quiet] + QUIET_DAYS, horizon):
        if (regrown := first_case(trajectory, quiet, row)) is not None:
            return Span(row, is_complete=False), regrown
        if emptied is None and _has_emptied(trajectory, row):
            emptied = row
            if not _can_spread_again(trajectory, row, horizon):
                return Span(row, is_complete=True), None
    assert row is not None
    totals = trajectory.rows[:, TOTALS]
    if emptied is not None and np.allclose(totals[emptied], totals[row], rtol=1e-4, atol=0):
        return Span(emptied, is_complete=True), None
    # A stage that lasts years, such as a chronic illness, may still be emptying at the horizon.
    if not _has_emptied(trajectory, row) and _is_draining(trajectory, row):
        for row in trajectory.checkpoints(horizon + 1, MAX_DAYS):
            if _has_emptied(trajectory, row):
                break
    return Span(row, _has_emptied(trajectory, row)), None


def _in_stages(trajectory: Trajectory, rows: Array) -> Array:
    model = trajectory.scenario.model
    return rows[..., model.indexes(model.stages)]


def _has_emptied(trajectory: Trajectory, row: int) -> bool:
    sizes = _in_stages(trajectory, trajectory.rows[: row + 1])
    little = EMPTIED * sizes.max(axis=0) + UNRESOLVED * trajectory.scenario.one_person
    return bool((sizes[-1] <= little).all())


def _is_draining(trajectory: Trajectory, row: int) -> bool:
    """Whether the stages are losing people, with nothing to fill them again in a lifetime."""
    earlier = int(trajectory.index(trajectory.times[row] - DAYS_PER_YEAR))
    before, now = _in_stages(trajectory, trajectory.rows[[earlier, row]]).sum(axis=1)
    return now < 0.995 * before and not _can_spread_again(trajectory, row, MAX_DAYS)


def _can_spread_again(trajectory: Trajectory, row: int, last_day: float) -> bool:
    """Whether Rt can return to 1. Without the infected to follow down, this takes few steps."""
    model = trajectory.scenario.model
    day = float(trajectory.times[row])
    if day >= last_day:
        return False
    start = trajectory.rows[row].copy()
    start[model.indexes(model.infected)] = 0
    values = trajectory.scenario.schedule.values_at(day)
    if not model.equations.rates(day, start[COMPARTMENTS], values).any():
        return (
            reproduction_number_at(model, day, start[COMPARTMENTS], values, trajectory.seeded(day))
            >= 1
        )
    times = day + (last_day - day) * _PROBES
    rows = trajectory.solve(times, start)
    is_refilled = trajectory.cases(rows).max() >= 1
    return bool(is_refilled or (trajectory.rt_of(times, rows) >= 1).any())
