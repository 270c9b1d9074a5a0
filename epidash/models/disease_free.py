"""The population without the disease: where it settles, and the state that R0 refers to."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

import numpy as np

from epidash.models.definition import Model
from epidash.models.equations import Array

#: What R0 takes for granted, where the population does not simply stay as it is.
Assumption = Literal[
    "no imports", "settled size", "settled vectors", "fixed size", "before the drain"
]

_SETTLING_STEPS = 90
# Long enough to settle a lifetime's turnover, short enough not to amplify rounding errors.
_SETTLING_STEP_DAYS = 1e7
_GROWING = 1e-9
_NEGLIGIBLE = 1e-9
_BOUNDLESS = 1e12
# A population that settles within this ratio of its start needs no remark.
_SAME_SIZE = 1.25


class UndefinedR0(Exception):
    """The model has no R0 with these values. The message says why, after "because"."""


class Reference(NamedTuple):
    state: Array
    assumptions: tuple[Assumption, ...]


def built_in_start(model: Model, values: Mapping[str, float]) -> Array:
    """People whom the model itself places on day 0, such as the naturally immune."""
    starts = (compartment.start for compartment in model.compartments.values())
    return np.array([start.evaluate(values) if start else 0.0 for start in starts])


def everyone_susceptible(model: Model, values: Mapping[str, float]) -> Array:
    """Day 0 with nobody infected or immune. `values` names the size of each separate group."""
    state = built_in_start(model, values)
    state[model.indexes(model.infected)] = 0
    state += [values.get(name, 0) for name in model.compartments]
    state[model.indexes([model.remainder])] += values["N"] - state @ model.is_person
    return state


def disease_free_state(model: Model, values: Mapping[str, float]) -> Array:
    """The equilibrium that the population reaches if nobody is ever infected."""
    settling = _Settling(model, values)
    state = settling.settled()
    if settling.has_imports:
        raise UndefinedR0("infections arrive even when nobody is infected")
    if state is None:
        raise UndefinedR0("the population never settles without the disease")
    return state


def reference_state(
    model: Model, values: Mapping[str, float], start: Array | None = None
) -> Reference:
    """The state at which R0 is taken: the disease-free equilibrium, if it has people to infect.

    A population that grows or dies out is held at its size on day 0. One whose susceptible drain
    away, with no births to replace them, is taken as it was before the drain. `start` takes the
    place of `everyone_susceptible`.
    """
    settling = _Settling(model, values, start)
    start, state = settling.start, settling.settled()
    imports: list[Assumption] = ["no imports"] if settling.has_imports else []
    if state is start:
        return Reference(start, tuple(imports))
    others: list[Assumption] = []
    if state is None or any(_is_gone(state[m].sum(), start[m].sum()) for m in model.populations):
        others, state = ["fixed size"], settling.settled(at_fixed_size=True)
    if state is None:
        state = start
    elif drained := _drained(model, values, start, state):
        others, state[drained] = ["before the drain"], start[drained]
    elif _has_changed(float(state @ model.is_person), values["N"]):
        others = ["settled size"]
    elif any(
        _has_changed(state[i], start[i])
        for i in model.indexes(filter(model.unit, model.susceptible))
    ):
        others = ["settled vectors"]
    return Reference(state, (*imports, *others))


def _has_changed(size: float, at_first: float) -> bool:
    return not at_first / _SAME_SIZE <= size <= at_first * _SAME_SIZE


def _is_gone(size: float, at_first: float) -> bool:
    return size < _NEGLIGIBLE * at_first


def _drained(model: Model, values: Mapping[str, float], start: Array, state: Array) -> list[int]:
    """The compartments of each population that loses a susceptible group and has no births."""
    emptied = {i for i in model.indexes(model.susceptible) if _is_gone(state[i], start[i])}
    if not emptied:
        return []
    # A vaccine that wears off also empties a compartment, but leaves more people to infect.
    before, after = (_infections_per_case(model, values, each) for each in (start, state))
    if after > before * (1 + _NEGLIGIBLE):
        return []
    flowing = zip(model.flows, model.equations.rates(0.0, state, values), strict=True)
    births = (f.target for f, rate in flowing if f.target and not f.source and rate > 0)
    renewed = set(model.indexes(name for name in births if name not in model.infected))
    return [
        index
        for members in model.populations
        if emptied.intersection(members) and renewed.isdisjoint(members)
        for index in members
    ]


def _infections_per_case(model: Model, values: Mapping[str, float], state: Array) -> float:
    slopes = model.equations.gradients(0.0, state, values, model.indexes(model.infected))
    return float(slopes[[flow.kind == "infection" for flow in model.flows]].sum())


class _Settling:
    """Follows the uninfected compartments to rest, with any imported cases left out."""

    def __init__(
        self, model: Model, values: Mapping[str, float], start: Array | None = None
    ) -> None:
        self._model, self._values = model, values
        self._infected = model.indexes(model.infected)
        self._signs = model.equations.stoichiometry
        self.start = everyone_susceptible(model, values) if start is None else start
        self.has_imports = False

    def settled(self, *, at_fixed_size: bool = False) -> Array | None:
        """`start` itself if nothing moves, and None if the population never comes to rest."""
        state = self.start
        for _ in range(_SETTLING_STEPS):
            signs, rates = self._flows(state)
            change = signs @ rates
            if state is self.start and not change.any():
                return state
            free = self._free
            turnover = np.abs(signs) @ np.abs(rates)
            slope = None
            if at_fixed_size:
                slope = self._slope(signs, state)
                self._hold_sizes(state, change, slope)
            is_still = np.abs(change) <= 1e-13 * turnover + 1e-20 * self._values["N"]
            if is_still[free].all():
                # A count that keeps growing, as of all deaths, has no level, and no rate uses it.
                return state if state is self.start else np.where(is_still, state, self.start)
            try:
                slope = self._slope(signs, state) if slope is None else slope
                state = self._stepped(state, change, slope)
            except np.linalg.LinAlgError:
                break
            if not state[free].max() < _BOUNDLESS * max(self._values["N"], 1e6):
                break
        return None

    def _slope(self, signs: Array, state: Array) -> Array:
        equations = self._model.equations
        slope: Array = signs @ equations.gradients(0.0, state, self._values, range(len(state)))
        return slope

    @property
    def _free(self) -> list[int]:
        """The uninfected compartments on which some rate depends."""
        model = self._model
        used = model.equations.names_in_rates | {model.remainder}
        return model.indexes(n for n in model.compartments if n in used and n not in model.infected)

    def _flows(self, state: Array) -> tuple[Array, Array]:
        """The signs, without those of imports, and the rates."""
        rates = self._model.equations.rates(0.0, state, self._values)
        if not np.isfinite(rates).all():
            raise UndefinedR0("a rate is not a number when nobody is infected")
        moved = self._signs[self._infected] * rates
        if not moved.any():
            return self._signs, rates
        if (moved.sum(axis=1) < 0).any():
            raise UndefinedR0("a flow takes people from the infected even when there are none")
        self.has_imports = True
        return self._signs * ~moved.any(axis=0), rates

    def _hold_sizes(self, state: Array, change: Array, slope: Array) -> None:
        """Takes each population's growth out of `change` and `slope`, evenly from all its parts."""
        for population in self._model.populations:
            members = [index for index in population if index in self._free]
            if total := state[members].sum():
                shares, growth = state[members] / total, change[members].sum()
                change[members] -= shares * growth
                slope[members] -= np.outer(shares, slope[members].sum(axis=0))
                evenly = np.eye(len(members)) - shares[:, None]
                slope[np.ix_(members, members)] -= growth / total * evenly

    def _stepped(self, state: Array, change: Array, slope: Array) -> Array:
        """One implicit Euler step, which, unlike Newton's, keeps a closed population's total."""
        healthy = [index for index in range(len(state)) if index not in self._infected]
        slope, now = slope[np.ix_(healthy, healthy)], state[healthy]
        # A long step would settle on an equilibrium that repels, as 0 does a growing population.
        growth = np.linalg.eigvals(slope).real.max()
        days = 0.6 / growth if growth > _GROWING else np.inf
        step = np.linalg.solve(
            np.eye(len(now)) / min(days, _SETTLING_STEP_DAYS) - slope, change[healthy]
        )
        # Cutting the whole step short, not one compartment's part, keeps the total too.
        emptied = (now > 0) & (now + step < -_NEGLIGIBLE * self._values["N"])
        moved = state.copy()
        moved[healthy] = np.maximum(
            now + step * np.min(now[emptied] / -step[emptied], initial=1), 0
        )
        return moved
