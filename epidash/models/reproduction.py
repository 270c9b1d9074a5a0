"""R0 and Rt from the next-generation matrix (van den Driessche and Watmough 2002)."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dgeev, dgesv

from epidash.models.amounts import one_person
from epidash.models.definition import Model
from epidash.models.disease_free import Reference, UndefinedR0, reference_state
from epidash.models.equations import Array, Value, Values
from epidash.models.per_case import rates_per_case
from epidash.progress import pause

#: For each infected compartment, whether it holds or has held a case. It may have a row per state.
Seeded = NDArray[np.bool_]

_GRADIENTS_AT_ONCE = 200_000
_ROUNDING = 1e-6


def basic_reproduction_number(
    model: Model, values: Mapping[str, float], reference: Reference | None = None
) -> float:
    """R0 of the whole model, whichever of its strains or groups a scenario seeds."""
    if not any(flow.kind == "infection" for flow in model.flows):
        raise UndefinedR0("no flow is marked as an infection")
    state = (reference or reference_state(model, values)).state
    infected = model.indexes(model.infected)
    fine = model.equations.gradients(0.0, state, values, infected)
    if not np.isfinite(fine).all():
        raise UndefinedR0("a rate is not a number when nobody is infected")
    if (fine[[flow.kind == "infection" for flow in model.flows]] < 0).any():
        raise UndefinedR0("a rate of infection is negative")
    # A rate such as sqrt(I) has no slope at zero, which shows as a slope that follows the step.
    if not model.is_linear_in_cases:
        coarse = model.equations.gradients(0.0, state, values, infected, step=1e-20)
        if not (np.abs(fine - coarse) <= 1e-9 + 1e-6 * np.abs(fine)).all():
            raise UndefinedR0("infections are not proportional to cases when there are few")
    return reproduction_number_at(model, 0.0, state, values)


def reproduction_number_at(
    model: Model, t: float, state: Array, values: Values, seeded: Seeded | None = None
) -> float:
    """Rt of the parts that infection can reach from those seeded, or of all if none is."""
    new, moves = _within_reach(*linearise(model, t, state, values), seeded)
    (entries,) = new[0].any(axis=1).nonzero()
    # The usual case, by LAPACK directly: NumPy's checks cost ten times the arithmetic.
    if len(entries) == 1 and math.isfinite(new.sum() + moves.sum()):
        entering = np.zeros(len(new[0]))
        entering[entries[0]] = 1
        _, _, stays, is_singular = dgesv(moves[0], entering)
        number = new[0, entries[0]] @ stays
        if not is_singular and math.isfinite(number) and stays.min() >= 0:
            return abs(float(number))
    numbers = _spectral_radius(new, moves)
    return float(_unless_nobody_is_left(model, state[:, None], values, numbers)[0])


def reproduction_numbers(
    model: Model, t: Value, states: Array, values: Values, seeded: Seeded | None = None
) -> Array:
    """Rt for each column of `states`; `t` and `values` may hold one entry per column."""
    columns = states.shape[1]
    size = len(model.infected) * max(len(model.flows), len(model.infected))
    at_once = max(1, _GRADIENTS_AT_ONCE // size // (1 if model.is_linear_in_cases else 8))
    numbers = np.empty(columns)
    for start in range(0, columns, at_once):
        pause()
        part = slice(start, start + at_once)
        sliced = {name: v[part] if getattr(v, "ndim", 0) else v for name, v in values.items()}
        matrices = linearise(model, t[part] if np.ndim(t) else t, states[:, part], sliced)
        within = _within_reach(*matrices, None if seeded is None else seeded[part])
        numbers[part] = _spectral_radius(*within)
    return _unless_nobody_is_left(model, states, values, numbers)


def person_to_person(model: Model, state: Array, values: Values) -> float:
    """The people whom one person infects, counting a passage through mosquitoes as one step.

    It is the type-reproduction number of Roberts and Heesterbeek (2003).
    """
    new, moves = linearise(model, 0.0, state, values)
    of_people = new * model.is_person[model.indexes(model.infected)][:, None]
    return float(_spectral_radius(of_people, moves - (new - of_people))[0])


def growth_rate(model: Model, state: Array, values: Values) -> float | None:
    """The exponential rate, per day, at which the cases in this state grow or fall."""
    new, moves = linearise(model, 0.0, state, values)
    matrix = new - moves
    if not np.isfinite(matrix).all():
        return None
    leads = _leads_to(matrix[0] != 0)
    counted = leads @ _all_if_none(state[model.indexes(model.infected)] > 0)
    # A slow stage after the illness, such as a stay in hospital, does not set its pace.
    is_ill = np.array([name in model.prevalence for name in model.infected])
    if (before_illness := counted & (is_ill @ leads)).any():
        counted = before_illness
    return float(dgeev(matrix[0, counted][:, counted], compute_vl=0, compute_vr=0)[0].max())


def linearise(model: Model, t: Value, states: Array, values: Values) -> tuple[Array, Array]:
    """The matrices F (new infections) and V (other moves) per case, one pair for each state."""
    size = len(model.infected)
    causing, leaving = rates_per_case(model, t, states, values)
    with np.errstate(all="ignore"):
        both = model.generation_weights @ leaving.reshape(len(leaving), -1)
        if causing is not leaving:
            both[:size] = model.generation_weights[:size] @ causing.reshape(len(causing), -1)
    new, moves = both.reshape(2, size, size, -1).transpose(0, 3, 1, 2)
    return new, moves


def _leads_to(links: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """From a matrix of links (to, from), that of the chains of any length."""
    leads = links | np.eye(links.shape[-1], dtype=bool)
    for _ in range((links.shape[-1] - 1).bit_length()):
        leads = leads @ leads
    return leads


def _all_if_none(seeded: Seeded) -> Seeded:
    return seeded | ~seeded.any(axis=-1, keepdims=True)


def _within_reach(new: Array, moves: Array, seeded: Seeded | None) -> tuple[Array, Array]:
    """F and V in which the compartments that infection cannot reach take no part."""
    if seeded is None or seeded.all():
        return new, moves
    reached, links = np.atleast_2d(_all_if_none(seeded)), (new != 0) | (moves != 0)
    while ((more := reached | (links @ reached[:, :, None])[:, :, 0]) != reached).any():
        reached = more
    inside = reached[:, :, None] & reached[:, None, :]
    return np.where(inside, new, 0), np.where(inside, moves, np.eye(new.shape[1]))


def _unless_nobody_is_left(model: Model, states: Array, values: Values, numbers: Array) -> Array:
    """An infinite Rt falls to 0 with the last whole susceptible, not when rounding empties S."""
    if model.susceptible and math.inf in numbers:
        left = states[model.indexes(model.susceptible)].sum(axis=0)
        numbers[np.isinf(numbers) & (left < one_person(values["N"]))] = 0
    return numbers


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
    # A negative stay means a stage that multiplies by itself, as bacteria can in water.
    multiplies = stays.min(axis=(1, 2)) < -_ROUNDING * np.abs(stays).max(axis=(1, 2))
    radius: Array = np.abs(eigenvalues).max(axis=1)
    return np.where(multiplies & (radius > 0), np.inf, radius)
