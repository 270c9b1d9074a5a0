"""The stretch of values over which a parameter is varied, in its slider's units."""

import dataclasses
import math
from collections.abc import Mapping

import numpy as np

from epidash.errors import InputError
from epidash.models.equations import Array
from epidash.models.parts import Parameter
from epidash.progress import Progress
from epidash.simulation.ensemble_indicators import ensemble_indicators, ensemble_r0
from epidash.simulation.scenario import Scenario

MAX_RUNS = 10_000
#: Members with different lags cannot be solved together.
MAX_SEPARATE_RUNS = 700
_MOST_DAYS = 1200
_FEWEST_DAYS = 200


@dataclasses.dataclass(frozen=True)
class Span:
    name: str
    parameter: Parameter
    low: float
    high: float

    @classmethod
    def between(cls, scenario: Scenario, name: str, ends: tuple[float, float]) -> "Span":
        """From two values as the equations take them, in either order."""
        parameter, label = scenario.model.parameters[name], scenario.model.label(name)
        for end in ends:
            if not parameter.admits(end) or math.isinf(parameter.shown(end)):
                raise InputError(
                    "The range of {label} needs ends that are finite and {allowed}, not {value!r}.",
                    code="range_out_of_bounds",
                    label=label,
                    allowed=parameter.allowed_as_shown,
                    value=parameter.shown(end),
                )
        low, high = sorted(map(parameter.shown, ends))
        if math.isclose(low, high):
            raise InputError(
                "The range of {label} needs two different ends, not {low:g} twice.",
                code="range_ends_equal",
                label=label,
                low=low,
            )
        return cls(name, parameter, low, high)

    def shown_at(self, shares: Array) -> Array:
        return self.low + shares * (self.high - self.low)

    def values_at(self, shares: Array) -> Array:
        """What the equations take at these shares of the way from low to high."""
        values = [self.parameter.stored(shown) for shown in self.shown_at(shares).tolist()]
        return np.clip(values, *self.parameter.limits)


def usual_ends(scenario: Scenario, name: str, factors: tuple[float, float]) -> tuple[float, float]:
    """Multiples of the slider's present value, as the equations take them and within bounds."""
    parameter = scenario.model.parameters[name]
    shown = parameter.shown(scenario.parameters[name])
    if shown == 0 or math.isinf(shown):
        # A flow that is switched off has no multiples, so its slider gives the scale.
        ends = sorted(map(parameter.shown, parameter.range))
        if math.isinf(ends[1]):
            ends[1] = 10 * ends[0]
    else:
        ends = sorted(float(f"{shown * factor:.3g}") for factor in factors)
    first, last = np.clip([parameter.stored(end) for end in ends], *parameter.limits).tolist()
    return first, last


def check_runs(scenario: Scenario, spans: list[Span], runs: int) -> None:
    lags = [span.name for span in spans if span.name in scenario.model.lags]
    separate = lags and scenario.schedule.changing
    most = MAX_SEPARATE_RUNS if separate else MAX_RUNS
    if runs > most:
        cause = f" while {scenario.model.label(lags[0])} varies" if separate else ""
        raise InputError(
            "This needs {runs:,} runs, and the limit is {limit:,}{cause}. "
            "Take fewer samples or vary fewer parameters.",
            code="too_many_runs",
            runs=runs,
            limit=most,
            cause=cause,
        )


def curve_days(scenario: Scenario) -> Array:
    """Enough days for a smooth curve over the days shown."""
    return np.linspace(0, scenario.days, min(max(scenario.days, _FEWEST_DAYS), _MOST_DAYS) + 1)


def indicator_values(
    scenario: Scenario, members: Mapping[str, Array], key: str, progress: Progress
) -> Array:
    """NaN where a member has no finite value."""
    if key == "r0":
        values = ensemble_r0(scenario, members)
    else:
        values = ensemble_indicators(scenario, members, progress)[key]
    return np.where(np.isfinite(values), values, np.nan)
