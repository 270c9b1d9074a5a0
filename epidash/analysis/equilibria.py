"""A scenario's steady states and their stability, with the parameters before any intervention."""

import dataclasses
import math
from typing import Literal

import numpy as np

from epidash.analysis.dynamics import Dynamics, read_dynamics
from epidash.analysis.endemic import endemic_eigenvalues, endemic_states
from epidash.models.disease_free import UndefinedR0, disease_free_state
from epidash.models.equations import Array
from epidash.record import Record
from epidash.simulation.scenario import Scenario

#: Per day. An eigenvalue's real part that is smaller than this is rounding error.
ZERO_RATE = 1e-12


@dataclasses.dataclass(frozen=True)
class Equilibrium(Record):
    kind: Literal["disease-free", "endemic"]
    #: People by compartment. A counter that keeps growing is infinite.
    state: dict[str, float]
    stable: bool
    #: Per day, largest real part first.
    eigenvalues: tuple[complex, ...]
    #: Whether this is one of a continuum of such states.
    continuum: bool = False


def is_stable(eigenvalues: np.ndarray) -> np.ndarray:
    return np.asarray((eigenvalues.real < -ZERO_RATE).all(axis=-1))


def find_equilibria(scenario: Scenario) -> list[Equilibrium]:
    """The disease-free state, then endemic ones. There are none if the rates depend on the day."""
    if scenario.model.equations.uses_time:
        return []
    dynamics = read_dynamics(scenario)
    endemic = [_endemic(scenario, dynamics, s) for s in endemic_states(scenario, dynamics, {})[0]]
    try:
        state = disease_free_state(scenario.model, scenario.values)
    except UndefinedR0:
        return endemic
    return [_disease_free(scenario, dynamics, state), *endemic]


def _disease_free(scenario: Scenario, dynamics: Dynamics, state: Array) -> Equilibrium:
    model, core = scenario.model, dynamics.core
    infected = np.isin(core, model.indexes(model.infected))
    slopes = np.nan_to_num(model.equations.jacobian(0.0, state, scenario.values))[core][:, core]
    # With nobody infected the Jacobian is block triangular. A zero in the healthy block is either
    # a conserved total or a move to a neighbouring disease-free state, and neither is instability.
    of_cases, of_others = (np.linalg.eigvals(slopes[b][:, b]) for b in (infected, ~infected))
    is_zero = np.abs(of_others) < ZERO_RATE
    totals = np.linalg.svd(dynamics.conserved[:, ~infected], compute_uv=False) > 1e-8
    eigenvalues = np.append(of_cases, of_others[~is_zero])
    # Once the susceptible have drained away, any split between the immune groups is at rest.
    is_drained = "before the drain" in scenario.reference.assumptions
    change = model.equations.stoichiometry @ model.equations.rates(0.0, state, scenario.values)
    state = state.copy()
    state[[i for i in dynamics.counters if change[i] > ZERO_RATE * scenario.population]] = math.inf
    return Equilibrium(
        "disease-free",
        dict(zip(model.compartments, state.tolist(), strict=True)),
        bool(is_stable(eigenvalues)),
        _ordered(eigenvalues),
        continuum=bool(is_zero.sum() > totals.sum() or is_drained),
    )


def _endemic(scenario: Scenario, dynamics: Dynamics, state: Array) -> Equilibrium:
    equations, counters = scenario.model.equations, dynamics.counters
    eigenvalues = endemic_eigenvalues(scenario, dynamics, state[:, None], {})[0]
    change = equations.stoichiometry @ equations.rates(0.0, state, scenario.values)
    state[counters] = np.where(change[counters] > 0, math.inf, scenario.start[counters])
    return Equilibrium(
        "endemic",
        dict(zip(scenario.model.compartments, state.tolist(), strict=True)),
        bool(is_stable(eigenvalues)),
        _ordered(eigenvalues),
    )


def _ordered(eigenvalues: np.ndarray) -> tuple[complex, ...]:
    def cleaned(part: float) -> float:
        return part if abs(part) > ZERO_RATE else 0.0

    # A repeated real eigenvalue comes back as a pair with a tiny imaginary part.
    numbers = (
        complex(cleaned(z.real), z.imag if abs(z.imag) > 1e-6 * abs(z) else 0) for z in eigenvalues
    )
    return tuple(sorted(numbers, key=lambda z: (-z.real, -z.imag)))
