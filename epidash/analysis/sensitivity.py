"""How a run answers a small change in each parameter, by differences within one ensemble."""

import dataclasses
from typing import Literal

import numpy as np

from epidash.analysis.r0_elasticities import r0_elasticities
from epidash.errors import InputError
from epidash.models.columns import COMPARTMENTS
from epidash.models.equations import Array
from epidash.progress import Progress, ignore_progress
from epidash.simulation.ensemble import solve_ensemble
from epidash.simulation.ensemble_indicators import ensemble_indicators
from epidash.simulation.scenario import Scenario

Form = Literal["raw", "half", "full"]

NO_PARAMETERS = "This model has no parameters, so there is nothing to vary."
#: Below this many people, dividing by a compartment would only magnify the solver's error.
FEWEST_PEOPLE = 1e-3
_STEP = 1e-4
# Indicators are read off a grid, and lags are solved apart, so both need more room.
_COARSE_STEP = 1e-3
_ROUNDING = 1e-14


@dataclasses.dataclass(frozen=True)
class _Stencil:
    """The scenario itself as member 0, then two members for each parameter."""

    members: dict[str, Array]
    #: As (parameters, 2): what each member's difference from member 0 adds to the derivative.
    weights: Array

    @classmethod
    def around(cls, scenario: Scenario, step: float) -> "_Stencil":
        if not scenario.model.parameters:
            raise InputError(NO_PARAMETERS, code="no_parameters")
        model = scenario.model
        count = len(model.parameters)
        members, weights = {}, np.empty((count, 2))
        for index, (name, parameter) in enumerate(model.parameters.items()):
            value = scenario.parameters[name]
            scale = abs(value) or (parameter.range[1] - parameter.range[0]) / 100
            h = scale * (_COARSE_STEP if name in model.lags else step)
            h = min(h, (parameter.limits[1] - parameter.limits[0]) / 4)
            if parameter.admits(value - h) and parameter.admits(value + h):
                offsets, weights[index] = (h, -h), (0.5 / h, -0.5 / h)
            else:
                # At a bound both members lie on one side, which is still of second order.
                h = h if parameter.admits(value + h) else -h
                offsets, weights[index] = (h, 2 * h), (2 / h, -0.5 / h)
            members[name] = np.full(2 * count + 1, value, dtype=float)
            members[name][2 * index + 1 : 2 * index + 3] += offsets
        return cls(members, weights)

    def derivatives(self, outputs: Array) -> Array:
        """From outputs by member to their derivatives by parameter."""
        with np.errstate(invalid="ignore"):
            changes = (outputs[1:] - outputs[0]).reshape(-1, 2, *outputs.shape[1:])
            changes[np.abs(changes) < _ROUNDING * np.abs(outputs[0])] = 0
        slopes: Array = np.einsum("pm,pm...->p...", self.weights, changes)
        return slopes


@dataclasses.dataclass(frozen=True)
class LocalSensitivity:
    scenario: Scenario
    days: Array
    #: As (days, compartments).
    people: Array
    #: dx/dp as (parameters, days, compartments), with p as the equations have it.
    raw: Array

    def in_form(self, form: Form, *, as_shown: bool = False) -> Array:
        """dx/dp, that divided by x, or that times p/x. `as_shown` takes p as its slider has it."""
        scenario = self.scenario
        by_parameter = np.ones(len(self.raw))
        if form == "full":
            by_parameter = _values(scenario) * (shown_signs(scenario) if as_shown else 1)
        elif as_shown:
            by_parameter = _per_shown_unit(scenario)
        scaled: Array = self.raw * by_parameter[:, None, None]
        if form == "raw":
            return scaled
        return scaled / np.where(self.people >= FEWEST_PEOPLE, self.people, np.nan)


def local_sensitivity(
    scenario: Scenario, days: Array, progress: Progress = ignore_progress
) -> LocalSensitivity:
    stencil = _Stencil.around(scenario, _STEP)
    rows = solve_ensemble(
        scenario, stencil.members, days, progress, lambda r: r[:, :, COMPARTMENTS]
    )
    return LocalSensitivity(scenario, days, rows[0], stencil.derivatives(rows))


def indicator_elasticities(
    scenario: Scenario, progress: Progress = ignore_progress
) -> dict[str, Array]:
    """By indicator, its per cent change for 1% more of each parameter. NaN where it has none."""
    stencil = _Stencil.around(scenario, _COARSE_STEP)
    found = ensemble_indicators(scenario, stencil.members, progress)
    of_r0 = r0_elasticities(scenario)
    return {
        key: stencil.derivatives(values) * _values(scenario) / (values[0] or np.nan)
        for key, values in found.items()
    } | {"r0": np.array([of_r0.get(name, np.nan) for name in scenario.model.parameters])}


def shown_signs(scenario: Scenario) -> Array:
    """Turns elasticities to rates into those to sliders: a 1% longer stay is a 1% lower rate."""
    return np.array([-1.0 if p.is_duration else 1.0 for p in scenario.model.parameters.values()])


def _values(scenario: Scenario) -> Array:
    return np.array([scenario.parameters[name] for name in scenario.model.parameters])


def _per_shown_unit(scenario: Scenario) -> Array:
    pairs = zip(scenario.model.parameters.values(), _values(scenario).tolist(), strict=True)
    return np.array([-v / p.shown(v) if p.is_duration else p.stored(1) for p, v in pairs])
