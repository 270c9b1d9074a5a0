"""R0 and Rt from the next-generation matrix (van den Driessche and Watmough 2002)."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dgesv

from epidash.models.definition import Model
from epidash.models.equations import COMPLEX_STEP, Array, Value, Values

_GRADIENTS_AT_ONCE = 2_000_000
_SETTLING_STEPS = 60
# Long enough to settle a lifetime's turnover, short enough not to amplify rounding errors.
_SETTLING_STEP_DAYS = 1e7
# Implicit steps also settle on an equilibrium that repels, as 0 does a growing population.
_GROWING = 1e-9
_NEGLIGIBLE = 1e-9


class UndefinedR0(Exception):
    """The model has no R0 with these values. The message says why, after "because"."""


def built_in_start(model: Model, values: Mapping[str, float]) -> Array:
    """People whom the model itself places on day 0, such as the naturally immune."""
    starts = (compartment.start for compartment in model.compartments.values())
    return np.array([start.evaluate(values) if start else 0.0 for start in starts])


def disease_free_state(model: Model, values: Mapping[str, float]) -> Array:
    """Where the population settles, from everyone susceptible, if nobody is ever infected."""
    equations = model.equations
    infected = model.indexes(model.infected)
    others = [index for index in range(len(model.compartments)) if index not in infected]
    state = built_in_start(model, values)
    state[infected] = 0
    for name in model.other_groups:
        state[model.indexes([name])] += values.get(name, 0)
    state[model.indexes([model.remainder])] += values["N"] - state.sum()
    slope = None
    for _ in range(_SETTLING_STEPS):
        rates = equations.rates(0.0, state, values)
        if not np.isfinite(rates).all():
            raise UndefinedR0("a rate is not a number when nobody is infected")
        change = equations.stoichiometry @ rates
        if (change[infected] < 0).any():
            raise UndefinedR0("a flow takes people from the infected even when there are none")
        if change[infected].any():
            raise UndefinedR0("infections arrive even when nobody is infected")
        turnover = np.abs(equations.stoichiometry) @ np.abs(rates)
        if (np.abs(change) <= 1e-13 * turnover + 1e-20 * values["N"]).all():
            if slope is not None and np.linalg.eigvals(slope).real.max() > _GROWING:
                break
            return state
        # Implicit Euler steps, unlike Newton's, keep a closed population's total.
        slope = (equations.stoichiometry @ equations.gradients(0.0, state, values, others))[others]
        try:
            step = np.linalg.solve(
                np.eye(len(others)) / _SETTLING_STEP_DAYS - slope, change[others]
            )
        except np.linalg.LinAlgError:
            break
        # Cutting the whole step short, not one compartment's part, keeps the total too.
        now = state[others]
        emptied = (now > 0) & (now + step < -_NEGLIGIBLE * values["N"])
        state[others] = np.maximum(now + step * np.min(now[emptied] / -step[emptied], initial=1), 0)
    raise UndefinedR0("the population never settles without the disease")


def basic_reproduction_number(model: Model, values: Mapping[str, float]) -> float:
    if not any(flow.kind == "infection" for flow in model.flows):
        raise UndefinedR0("no flow is marked as an infection")
    state = disease_free_state(model, values)
    infected = model.indexes(model.infected)
    fine, coarse = (
        model.equations.gradients(0.0, state, values, infected, step=step)
        for step in (COMPLEX_STEP, 1e-20)
    )
    if not np.isfinite([fine, coarse]).all():
        raise UndefinedR0("a rate is not a number when nobody is infected")
    if (fine[[flow.kind == "infection" for flow in model.flows]] < 0).any():
        raise UndefinedR0("a rate of infection is negative")
    # A rate such as sqrt(I) has no slope at zero, which shows as a slope that follows the step.
    if not (np.abs(fine - coarse) <= 1e-9 + 1e-6 * np.abs(fine)).all():
        raise UndefinedR0("infections are not proportional to cases when there are few")
    return reproduction_number_at(model, 0.0, state, values)


def reproduction_number_at(model: Model, t: float, state: Array, values: Values) -> float:
    new, moves = linearise(model, t, state, values)
    (entries,) = new[0].any(axis=1).nonzero()
    # The usual case, by LAPACK directly: NumPy's checks cost ten times the arithmetic.
    if len(entries) == 1 and math.isfinite(new.sum() + moves.sum()):
        entering = np.zeros(len(new[0]))
        entering[entries[0]] = 1
        _, _, stays, is_singular = dgesv(moves[0], entering)
        if not is_singular and math.isfinite(number := new[0, entries[0]] @ stays):
            return abs(float(number))
    numbers = _spectral_radius(new, moves)
    return float(_unless_nobody_is_left(model, state[:, None], numbers)[0])


def reproduction_numbers(model: Model, t: Value, states: Array, values: Values) -> Array:
    """Rt for each column of `states`; `t` and `values` may hold one entry per column."""
    columns = states.shape[1]
    size = len(model.infected) * max(len(model.flows), len(model.infected))
    at_once = max(1, _GRADIENTS_AT_ONCE // size)
    numbers = np.empty(columns)
    for start in range(0, columns, at_once):
        part = slice(start, start + at_once)
        sliced = {name: v[part] if getattr(v, "ndim", 0) else v for name, v in values.items()}
        new, moves = linearise(model, t[part] if np.ndim(t) else t, states[:, part], sliced)
        numbers[part] = _spectral_radius(new, moves)
    return _unless_nobody_is_left(model, states, numbers)


def _unless_nobody_is_left(model: Model, states: Array, numbers: Array) -> Array:
    """An infinite Rt falls to 0 with the last whole susceptible, not when rounding empties S."""
    if model.susceptible and math.inf in numbers:
        left = states[model.indexes(model.susceptible)].sum(axis=0)
        numbers[np.isinf(numbers) & (left < 1)] = 0
    return numbers


def growth_rate(model: Model, state: Array, values: Values) -> float | None:
    """The exponential rate, per day, at which cases grow (or fall) from this state."""
    new, moves = linearise(model, 0.0, state, values)
    matrix = (new - moves)[0]
    return float(np.linalg.eigvals(matrix).real.max()) if np.isfinite(matrix).all() else None


def linearise(
    model: Model, t: Value, states: Array, values: Values, route: str | None = None
) -> tuple[Array, Array]:
    """The matrices F (new infections, by one route or all) and V (other moves), one per column.

    Denominators are held fixed, so that S/(S+I+V) stays the share of contacts that are
    susceptible. That leaves R0 as it is, and makes Rt exactly 1 at an endemic level.
    """
    infected = model.indexes(model.infected)
    gradients = model.equations.gradients(t, states, values, infected, hold_denominators=True)
    weights = model.generation_weights
    if route is not None:
        weights = weights.copy()
        weights[: len(infected)] *= [flow.route == route for flow in model.flows]
    with np.errstate(all="ignore"):
        both = weights @ gradients.reshape(len(gradients), -1)
    new, moves = both.reshape(2, len(infected), len(infected), -1).transpose(0, 3, 1, 2)
    return new, moves


def _spectral_radius(new: Array, moves: Array) -> Array:
    if not math.isfinite(new.sum() + moves.sum()) and not (usable := _finite(new, moves)).all():
        radius = np.full(len(new), np.nan)
        radius[usable] = _spectral_radius(new[usable], moves[usable])
        return radius
    try:
        return _largest_eigenvalue(new, moves)
    except np.linalg.LinAlgError:
        pass
    # Some state is never left. Give all a way out and close it: does the number grow unbounded?
    scale = np.maximum(np.abs(moves).max(axis=(1, 2), keepdims=True), 1e-6)
    leak = scale * np.eye(moves.shape[1])
    loose, tight = (_largest_eigenvalue(new, moves + size * leak) for size in (1e-12, 1e-14))
    return np.where(tight > 10 * loose, np.inf, tight)


def _finite(new: Array, moves: Array) -> NDArray[np.bool_]:
    finite: NDArray[np.bool_] = np.isfinite(new.sum(axis=(1, 2)) + moves.sum(axis=(1, 2)))
    return finite


def _largest_eigenvalue(new: Array, moves: Array) -> Array:
    # Only states that infections enter have a row in F V⁻¹; with one, no eigenvalues are needed.
    entries = np.flatnonzero(new.any(axis=(0, 2)))
    if not entries.size:
        return np.zeros(len(new))
    stays = np.linalg.solve(moves, np.eye(moves.shape[1])[None, :, entries])
    matrix: NDArray[Any] = new[:, entries] @ stays
    eigenvalues = matrix[:, 0] if entries.size == 1 else np.linalg.eigvals(matrix)
    radius: Array = np.abs(eigenvalues).max(axis=1)
    return radius
