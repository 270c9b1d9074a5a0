"""Which compartments take part in a model's dynamics, and which totals never change.

Both depend on the values: SIRS without waning is SIR. So they are read from the rates at a few
states in general position, not from the formulas.
"""

import dataclasses

import numpy as np
from scipy.linalg import null_space

from epidash.models.columns import TOTAL_COUNT, with_zero_totals
from epidash.models.equations import Array
from epidash.simulation.budget import StepBudget
from epidash.simulation.scenario import Scenario
from epidash.simulation.solver import check_solution, integrate, longest_step

_RANK_TOLERANCE = 1e-11
_OPERATIONS_PER_RUN = 4e6


@dataclasses.dataclass(frozen=True)
class Dynamics:
    #: The compartments whose sizes matter, in order.
    core: list[int]
    #: Those that only count arrivals: no rate depends on them.
    counters: list[int]
    #: Orthonormal rows of weights on `core`, each a total that never changes.
    conserved: Array


def general_states(scenario: Scenario, occupied: np.ndarray) -> Array:
    """Unremarkable ways to spread the population over some compartments, as columns."""
    count = len(occupied)
    shares = np.random.default_rng(0).uniform(0.05, 1, (count, 2 * count + 8)) ** 3
    shares *= occupied[:, None]
    states: Array = scenario.population * shares / shares.sum(axis=0)
    return states


def reachable(scenario: Scenario) -> np.ndarray:
    """For each compartment, whether anyone can ever be in it once there is an infection."""
    model = scenario.model
    entries = [flow.target for flow in model.flows if flow.kind == "infection" and flow.target]
    occupied = scenario.start > 0
    occupied[model.indexes([model.remainder, *(entries or model.infected)])] = True
    while True:
        rates = model.equations.rates(0.0, general_states(scenario, occupied), scenario.values)
        moves = model.equations.stoichiometry[:, rates.any(axis=1)].any(axis=1)
        if not (moves & ~occupied).any():
            return occupied
        occupied |= moves


def read_dynamics(scenario: Scenario) -> Dynamics:
    model, equations = scenario.model, scenario.model.equations
    occupied = reachable(scenario)
    present = np.flatnonzero(occupied).tolist()
    states = general_states(scenario, occupied)
    # Totals must hold for any size of population, not only for this one.
    states *= np.linspace(0.5, 1, states.shape[1])
    slopes = equations.gradients(0.0, states, scenario.values, present)
    kept = model.indexes([model.remainder, *model.infected])
    core = [i for column, i in enumerate(present) if slopes[:, column].any() or i in kept]
    rates = equations.rates(0.0, states, scenario.values)
    changes = equations.stoichiometry[core] @ np.where(np.isfinite(rates), rates, 0)
    conserved = null_space(changes.T, rcond=_RANK_TOLERANCE).T
    return Dynamics(core, [i for i in present if i not in core], conserved)


def without_changes(scenario: Scenario) -> Scenario:
    return dataclasses.replace(scenario, interventions=(), pulses=(), series={})


def free_run(scenario: Scenario, start: Array, times: Array, trough: float = 1e-20) -> Array:
    """Rows as in `Trajectory`, from any start and with no interventions, to a chart's accuracy.

    An outbreak can regrow from far less than one person. Cases are followed down to `trough`.
    """
    model = scenario.model
    spend = StepBudget(_OPERATIONS_PER_RUN / (60 + model.equations.cost)).spender()
    tolerances = np.full(len(start) + TOTAL_COUNT, 1e-5 * scenario.one_person)
    tolerances[model.indexes(model.infected)] = trough * scenario.one_person
    derivative = model.equations.derivative(scenario.values, spend)
    rows = integrate(
        derivative,
        with_zero_totals(start),
        times,
        rtol=1e-5,
        atol=tolerances,
        hmax=longest_step(scenario) if model.equations.switches else 0,
    )
    check_solution(scenario, times, rows)
    return np.maximum(rows, 0)
