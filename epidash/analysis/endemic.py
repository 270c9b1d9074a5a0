"""Finds the steady states in which the infection persists, stable or not.

Newton's method runs from several starts, and for many parameter values, as one stack. The
infected compartments' equations are divided by the number infected, which removes the
disease-free solutions that would otherwise attract it.
"""

import contextlib
import itertools

import numpy as np
from scipy.linalg import null_space, qr

from epidash.analysis.dynamics import Dynamics
from epidash.models.disease_free import UndefinedR0, disease_free_state
from epidash.models.equations import Array, Values
from epidash.progress import pause
from epidash.simulation.scenario import Scenario

# Shares of the population: infected, and of the others, still in the first compartment.
_STARTS = ((1e-5, 0.95), (1e-3, 0.1), (0.01, 0.7), (0.1, 0.4), (0.4, 0.1), (0.9, 0.5))
_MOST_STRAINS_MIXED = 4
_MOST_STEPS = 40
_FIRST_STEP_DAYS, _STEP_GROWTH = 1.0, 2.2
_MOST_SHRINKING = 0.02
_EXTINCT_SHARE = 1e-13


def endemic_states(scenario: Scenario, dynamics: Dynamics, varied: Values) -> list[list[Array]]:
    """The states, most infected first, for each entry of the arrays in `varied` (or just once)."""
    infected = scenario.model.indexes(scenario.model.infected)
    count = max(map(len, varied.values()), default=1)
    starts = _starts(scenario, dynamics)
    stacked = {name: np.repeat(values, starts.shape[1]) for name, values in varied.items()}
    states = np.tile(starts, count)
    with np.errstate(all="ignore"):
        solved = _solve(scenario, dynamics, states, stacked)
    found: list[list[Array]] = [[] for _ in range(count)]
    for member in sorted(solved, key=lambda member: -states[infected, member].sum()):
        state, known = states[:, member], found[member // starts.shape[1]]
        if not any((np.abs(state - other) <= 1e-5 * state).all() for other in known):
            known.append(state)
    return found


def endemic_eigenvalues(
    scenario: Scenario, dynamics: Dynamics, states: Array, varied: Values
) -> np.ndarray:
    """A row for each column of `states`, without counters and within the conserved totals."""
    free = null_space(dynamics.conserved) if len(dynamics.conserved) else np.eye(len(dynamics.core))
    slopes = _jacobians(scenario, dynamics, states, {**scenario.values, **varied})
    return np.linalg.eigvals(free.T @ np.nan_to_num(slopes) @ free)


def _starts(scenario: Scenario, dynamics: Dynamics) -> Array:
    model = scenario.model
    infected = [i for i in dynamics.core if i in model.indexes(model.infected)]
    healthy = [i for i in dynamics.core if i not in infected]
    share, susceptible = np.array(_STARTS).T
    states = np.zeros((len(model.compartments), len(_STARTS)))
    states[infected] = share / len(infected)
    states[healthy] = (1 - share) * (1 - susceptible) / len(healthy)
    states[model.indexes([model.remainder])] += (1 - share) * susceptible
    sizes = np.full(len(_STARTS), scenario.population)
    # With births, the population may settle far from its size on day 0.
    with contextlib.suppress(UndefinedR0):
        settled = disease_free_state(model, scenario.values)
        sizes[:4] = settled @ model.is_person or scenario.population
    states *= sizes
    for members in model.populations if len(model.susceptible) > 1 else ():
        # Hosts and mosquitoes each start at their own number.
        total = states[members].sum(axis=0)
        if total.all() and (wanted := scenario.start[members].sum()):
            states[members] *= wanted / scenario.population * sizes / total
    return np.hstack([states * present[:, None] for present in _mixes(scenario)])


def _mixes(scenario: Scenario) -> list[np.ndarray]:
    """For each set of strains that can persist without the others, the compartments it may fill."""
    model, strains = scenario.model, scenario.strains
    sizes = range(1, len(strains) if len(strains) <= _MOST_STRAINS_MIXED else 2)
    chosen = (some for size in sizes for some in itertools.combinations(strains, size))
    mixes = dict.fromkeys([frozenset(model.compartments), *(frozenset().union(*c) for c in chosen)])
    return [np.array([name in mix for name in model.compartments]) for mix in mixes]


def _jacobians(scenario: Scenario, dynamics: Dynamics, states: Array, values: Values) -> Array:
    equations = scenario.model.equations
    gradients = equations.gradients(0.0, states, values, dynamics.core)
    return np.tensordot(equations.stoichiometry[dynamics.core], gradients, 1).transpose(2, 0, 1)


def _solve(scenario: Scenario, dynamics: Dynamics, states: Array, varied: Values) -> list[int]:
    """Moves the columns of `states` in place, and lists those that reach a steady state."""
    model, core, laws = scenario.model, dynamics.core, dynamics.conserved
    signs = model.equations.stoichiometry[core]
    is_infected = np.isin(core, model.indexes(model.infected))
    # Each conserved total makes one equation redundant, and takes its place.
    weighted = laws * np.where(is_infected, 1e-3, 1)
    redundant = qr(weighted, pivoting=True)[2][: len(laws)] if len(laws) else []
    totals = laws @ scenario.start[core]
    active = np.arange(states.shape[1])
    solved: list[int] = []
    is_absent = (states[core] == 0) & is_infected[:, None]
    for days in _FIRST_STEP_DAYS * _STEP_GROWTH ** np.arange(_MOST_STEPS):
        pause()
        values = scenario.values | {name: each[active] for name, each in varied.items()}
        now = states[:, active]
        sizes, cases = now[core], now[core][is_infected].sum(axis=0)
        rates = model.equations.rates(0.0, now, values)
        errors, slopes = signs @ rates, _jacobians(scenario, dynamics, now, values)
        slopes -= (errors * is_infected[:, None] / cases).T[:, :, None] * is_infected
        # Every other start begins with implicit Euler steps, which lengthen into Newton's. They
        # follow the flows to a stable state where Newton's own would overshoot.
        slopes[active % 2 == 0] -= np.eye(len(core)) / days
        errors[redundant], slopes[:, redundant] = laws @ sizes - totals[:, None], laws
        step = np.where(is_absent[:, active], 0, _newton_steps(slopes, errors))
        moved = np.maximum(sizes + step, _MOST_SHRINKING * sizes)
        settled = (np.abs(step) <= 1e-8 * sizes + 1e-13 * cases).all(axis=0)
        # Where the slopes are singular, a step can be small although the flows do not balance.
        allowed = 1e-6 * np.abs(signs) @ np.abs(rates) + 1e-12 * cases
        allowed[redundant] = 1e-9 * scenario.population
        balanced = (np.abs(errors) <= allowed).all(axis=0)
        states[np.array(core)[:, None], active] = np.where(
            settled & (moved < 1e-12 * cases), 0, moved
        )
        solved += active[settled & balanced].tolist()
        alive = moved[is_infected].sum(axis=0) > _EXTINCT_SHARE * scenario.population
        active = active[~settled & alive & np.isfinite(moved).all(axis=0)]
        if not active.size:
            break
    return solved


def _newton_steps(slopes: Array, errors: Array) -> Array:
    usable = np.isfinite(slopes).all(axis=(1, 2))
    slopes[~usable] = np.eye(len(errors))
    wanted = np.where(usable, -errors, np.nan).T[:, :, None]
    singular = np.linalg.slogdet(slopes).sign == 0
    steps = np.empty_like(wanted)
    steps[~singular] = np.linalg.solve(slopes[~singular], wanted[~singular])
    steps[singular] = np.linalg.pinv(slopes[singular]) @ wanted[singular]
    return steps[:, :, 0].T
