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
from epidash.models.equations import Array
from epidash.models.parts import Parameter
from epidash.simulation.indicators import infected_people, reproduction_number
from epidash.simulation.scenario import Scenario
from epidash.simulation.trajectory import LOOK_AHEAD_DAYS

_SCAN_POINTS = 17
_DECADES_ABOVE_ZERO = 4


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
    def r0_at(value: float) -> float:
        r0, _ = reproduction_number(scenario.with_parameters({name: float(value)}))
        return math.nan if r0 is None else r0

    def excess(value: float) -> float:
        # Finite even where R0 is not.
        return 1 - 2 / (1 + r0_at(value))

    ends = (*scenario.model.parameters[name].range, scenario.parameters[name])
    values = np.union1d(spread(scenario, name, _SCAN_POINTS)[1:-1], ends)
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


def diagram_values(scenario: Scenario, found: Scan, count: int) -> Array:
    """Values to draw at: the whole range, and closer together where curves bend at a threshold."""
    values = spread(scenario, found.name, count)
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


def final_sizes(scenario: Scenario, name: str, values: Array) -> Array:
    """Infections in 20 years without interventions, with day 0's. NaN where a run is impossible."""
    infected = scenario.model.indexes(infected_people(scenario.model))
    times = np.array([0.0, LOOK_AHEAD_DAYS])

    def size(value: float) -> float:
        varied = scenario.with_parameters({name: value})
        try:
            rows = free_run(varied, varied.start, times, trough=1e-12)
        except InputError:
            return math.nan
        return float(rows[0, infected].sum() + rows[-1, INFECTIONS])

    return np.array([size(value) for value in values.tolist()])
