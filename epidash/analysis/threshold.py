"""Where R0 crosses 1 as one parameter moves over its range, and what the long run does there."""

import dataclasses
import itertools
import math

import numpy as np
from scipy.optimize import brentq

from epidash.analysis.dynamics import free_run, read_dynamics
from epidash.analysis.endemic import endemic_eigenvalues, endemic_states
from epidash.analysis.equilibria import is_stable
from epidash.errors import InputError
from epidash.models.columns import INFECTIONS
from epidash.models.disease_free import UndefinedR0
from epidash.models.equations import Array
from epidash.models.parts import Parameter
from epidash.progress import pause
from epidash.simulation.indicators import infected_people, reproduction_number
from epidash.simulation.scenario import Scenario
from epidash.simulation.trajectory import LOOK_AHEAD_DAYS

_SCAN_POINTS = 17
_DECADES_ABOVE_ZERO = 4
# How far past an end of the slider a threshold is looked for, as multiples.
_BEYOND = np.array([2.0, 4, 10, 30, 100, 1000])
# A threshold is easy to see between these two places along an axis.
_WELL_PLACED = (0.2, 0.85)
# An axis grows by this factor at a time, so that it stands still during most of a drag.
_AXIS_STEP = 4
_EXTREME = 1e150
_FOLD_POINTS, _FOLD_ROUNDS = 12, 3
# Shares of the population.
_FEW_CASES, _FAR_FROM_DISEASE_FREE = 1e-5, 5e-3


@dataclasses.dataclass(frozen=True)
class Crossing:
    value: float
    #: Whether R0 grows with the parameter, as stored.
    rising: bool


@dataclasses.dataclass(frozen=True)
class Scan:
    name: str
    values: Array
    #: NaN where it is undefined.
    r0: Array
    crossings: list[Crossing]


@dataclasses.dataclass(frozen=True)
class Window:
    """The part of a parameter's axis that a chart shows, in the unit of its slider."""

    low: float
    high: float
    is_log: bool

    def place(self, shown: float) -> float:
        """Where a value lies: 0 at the low end, and 1 at the high end."""
        if not self.is_log:
            return (shown - self.low) / (self.high - self.low)
        return math.log(shown / self.low) / math.log(self.high / self.low) if shown else -math.inf


def can_scan(scenario: Scenario, name: str) -> bool:
    """Whether the range leaves floating-point numbers room for its reciprocals and multiples."""
    sizes = map(abs, (*scenario.model.parameters[name].range, scenario.parameters[name]))
    return all(1 / _EXTREME <= size <= _EXTREME for size in sizes if size)


def on_log_scale(parameter: Parameter) -> bool:
    return parameter.log or (parameter.is_duration and parameter.range[0] == 0)


def spread(scenario: Scenario, name: str, count: int) -> Array:
    """Rising values over the slider's range and the current value, evenly spaced as shown."""
    parameter, current = scenario.model.parameters[name], scenario.parameters[name]
    low, high = min(parameter.range[0], current), max(parameter.range[1], current)
    if not (parameter.log or parameter.is_duration):
        return np.linspace(low, high, count)
    floor = parameter.range[0] or parameter.range[1] / 10**_DECADES_ABOVE_ZERO
    low = min(floor, current) if current > 0 else floor
    if on_log_scale(parameter):
        return np.geomspace(low, high, count)
    return 1 / np.linspace(1 / low, 1 / high, count)


def scan(scenario: Scenario, name: str) -> Scan:
    """Looks for R0 = 1 in the slider's range. If it is not there, looks beyond both ends."""
    parameter = scenario.model.parameters[name]
    ends = (*parameter.range, scenario.parameters[name])
    values = np.union1d(spread(scenario, name, _SCAN_POINTS)[1:-1], ends)
    within = _scan_values(scenario, name, values)
    if within.crossings:
        return within
    low, high = values[0], values[-1]
    steps = (high - low) * (_BEYOND - 1)
    further = np.append(low / _BEYOND if low > 0 else low - steps, high + steps)
    beyond = _scan_values(scenario, name, np.union1d(values, further.clip(*parameter.limits)))
    return beyond if beyond.crossings else within


def _scan_values(scenario: Scenario, name: str, values: Array) -> Scan:
    def r0_at(value: float) -> float:
        pause()
        r0, _ = reproduction_number(scenario.with_parameters({name: float(value)}))
        return math.nan if r0 is None else r0

    def excess(value: float) -> float:
        # Finite even where R0 is not.
        return 1 - 2 / (1 + r0_at(value))

    r0 = np.array([r0_at(value) for value in values])
    crossings = []
    for left, right in itertools.pairwise(np.flatnonzero(~np.isnan(r0))):
        if (r0[left] > 1) == (r0[right] > 1):
            continue
        width = values[right] - values[left]
        try:
            root = brentq(excess, values[left], values[right], xtol=1e-14 * width, disp=False)
        except ValueError:  # R0 is undefined somewhere between them.
            continue
        # R0 can also jump past 1, as from 0 to infinity where nobody recovers.
        if abs(excess(root)) < 1e-6:
            crossings.append(Crossing(float(root), bool(r0[right] > 1)))
    return Scan(name, values, r0, crossings)


def choose_window(scenario: Scenario, found: Scan) -> Window:
    """Frames the thresholds and the current value. It is the slider's range if that serves."""
    parameter = scenario.model.parameters[found.name]
    low, high = sorted(map(parameter.shown, spread(scenario, found.name, 2).tolist()))
    window = Window(low, high, on_log_scale(parameter))
    marks = [parameter.shown(crossing.value) for crossing in found.crossings]
    marks = [mark for mark in marks if math.isfinite(mark) and (mark or not window.is_log)]
    if all(_WELL_PLACED[0] <= window.place(mark) <= _WELL_PLACED[1] for mark in marks):
        return window
    first, last = min(marks), max(marks)
    now = parameter.shown(scenario.parameters[found.name])
    if low < 0 or first <= 0:
        room = (max(high, last) - min(low, first)) / 4
        window = Window(min(low, first - room), max(high, last + room), is_log=False)
    elif window.is_log or now > _AXIS_STEP * first:
        window = _log_window(first, last, now if 0 < now < math.inf else first)
    else:
        top = min(_AXIS_STEP * last, max(high, 1.5 * last))
        window = Window(min(low, first / _AXIS_STEP), top, is_log=False)
    least, most = sorted(map(parameter.shown, parameter.limits))
    return Window(max(window.low, least), min(window.high, most), window.is_log)


def _log_window(first: float, last: float, now: float) -> Window:
    """Reaches from the first and last thresholds to the current value, with room on both sides."""
    down = max(1, math.ceil(math.log(first / now, _AXIS_STEP)))
    up = max(1, math.ceil(math.log(now / last, _AXIS_STEP)))
    low, high = first / _AXIS_STEP ** max(down, up / 3), last * _AXIS_STEP ** max(up, down / 3)
    return Window(low, high, is_log=True)


def diagram_values(parameter: Parameter, found: Scan, window: Window, count: int) -> Array:
    """Values to draw at: the whole window, and closer together where curves bend at a threshold."""
    spaced = np.geomspace if window.is_log else np.linspace
    values = np.sort([parameter.stored(each) for each in spaced(window.low, window.high, count)])
    # At an end of the range a flow may vanish, which makes it another model.
    values[[0, -1]] += 1e-4 * (values[[1, -2]] - values[[0, -1]])
    offsets = np.array([1e-5, 0.04, 0.12, 0.25, 0.5, 0.8])
    near = np.outer([c.value for c in found.crossings], [1 + offsets, 1 / (1 + offsets)]).ravel()
    return np.union1d(values, near[(values[0] < near) & (near < values[-1])])


def endemic_branches(scenario: Scenario, name: str, values: Array) -> tuple[Array, np.ndarray]:
    """Prevalence and stability as (branches, values), highest first. NaN where there is none."""
    typical = scenario.with_parameters({name: float(values[len(values) // 2])})
    dynamics = read_dynamics(typical)
    found = endemic_states(typical, dynamics, {name: values})
    levels = np.full((max(map(len, found)), len(values)), np.nan)
    stable = np.zeros(levels.shape, bool)
    if levels.size:
        ranks, columns = np.array([(r, c) for c, s in enumerate(found) for r in range(len(s))]).T
        states = np.array([state for states in found for state in states]).T
        eigenvalues = endemic_eigenvalues(typical, dynamics, states, {name: values[columns]})
        levels[ranks, columns] = states[typical.model.indexes(typical.model.prevalence)].sum(axis=0)
        stable[ranks, columns] = is_stable(eigenvalues)
    return levels, stable


def closer_at_folds(
    scenario: Scenario, name: str, values: Array
) -> tuple[Array, Array, np.ndarray]:
    """Gives the values and their `endemic_branches`, with more values where two branches meet."""
    levels, stable = endemic_branches(scenario, name, values)
    for _ in range(_FOLD_ROUNDS):
        # More than two such places are more likely states that the search missed.
        folds = np.flatnonzero(abs(np.diff(np.isfinite(levels).sum(axis=0))) == 2)
        if not 0 < len(folds) <= 2:
            break
        values = np.union1d(values, np.linspace(values[folds], values[folds + 1], _FOLD_POINTS))
        levels, stable = endemic_branches(scenario, name, values)
    return values, levels, stable


def starts_far_from_disease_free(scenario: Scenario) -> bool:
    """Whether so many are infected or immune on day 0 that the final size hides the threshold."""
    model = scenario.model
    try:
        disease_free = scenario.reference.state
    except UndefinedR0:
        return False
    moved = abs(scenario.start - disease_free)[model.indexes(model.people)].max()
    is_seeded = scenario.start[model.indexes(infected_people(model))].any()
    return bool(is_seeded and moved > _FAR_FROM_DISEASE_FREE * scenario.population)


def _few_cases(scenario: Scenario) -> Array:
    """The population for which R0 is computed, with a few of the scenario's first cases."""
    infected = scenario.model.indexes(infected_people(scenario.model))
    start, cases = scenario.reference.state.copy(), scenario.start[infected]
    start[infected] = _FEW_CASES * scenario.population * cases / (cases.sum() or 1)
    return start


def final_sizes(scenario: Scenario, name: str, values: Array, *, from_few: bool = False) -> Array:
    """Infections in 20 years without interventions, with day 0's. NaN where a run is impossible.

    `from_few` replaces the scenario's start with a few cases in a disease-free population.
    """
    infected = scenario.model.indexes(infected_people(scenario.model))
    times = np.array([0.0, LOOK_AHEAD_DAYS])

    def size(value: float) -> float:
        varied = scenario.with_parameters({name: value})
        try:
            start = _few_cases(varied) if from_few else varied.start
            rows = free_run(varied, start, times, trough=1e-12)
        except (InputError, UndefinedR0):
            return math.nan
        return float(rows[0, infected].sum() + rows[-1, INFECTIONS])

    return np.array([size(value) for value in values.tolist()])
