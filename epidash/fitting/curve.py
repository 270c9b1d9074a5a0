"""Transmission that changes smoothly over time: a line through levels at evenly spaced days.

A level is a factor on all transmission rates. The levels after day 0 are unknowns of the search,
but a fit's result gives them as a series and not as estimates.
"""

import dataclasses
import math
from collections.abc import Mapping

import numpy as np

from epidash.fitting.observations import Observations
from epidash.fitting.unknowns import CURVE, SCALE, Unknown
from epidash.models.equations import Array

_USUAL_SPACING = 14
_MIN_SEGMENTS, _MAX_SEGMENTS = 5, 52
_REPORTS_PER_SEGMENT = 2
# The usual change in the logarithm of transmission over `_USUAL_SPACING` days.
_USUAL_CHANGE = 0.4


@dataclasses.dataclass(frozen=True)
class Curve:
    #: The day of each level, from day 0 to the last day fitted.
    days: tuple[float, ...]

    @classmethod
    def for_reports(cls, observations: Observations) -> "Curve":
        """Spaces the levels two weeks apart, or as near to that as the reports allow."""
        last = max(observations.last_day, 1.0)
        reports = max(int(each.used.sum()) for each in observations.reports)
        wanted = np.clip(round(last / _USUAL_SPACING), _MIN_SEGMENTS, _MAX_SEGMENTS)
        segments = max(1, min(wanted, reports // _REPORTS_PER_SEGMENT - 1, math.floor(last)))
        return cls(tuple(np.linspace(0, last, segments + 1).round().tolist()))

    @property
    def names(self) -> list[str]:
        """The name of each level's unknown."""
        return [CURVE, *(f"{CURVE}.{day:g}" for day in self.days[1:])]

    def later_levels(self, first: Unknown) -> dict[str, Unknown]:
        return {name: dataclasses.replace(first, name=name) for name in self.names[1:]}

    def roughness(self, names: list[str]) -> Array:
        """The matrix that turns logarithms of the unknowns into the curve's standardised steps.

        The fit adds their squares to its objective, so the curve stays level where data are few.
        """
        picks = np.array([[name == level for name in names] for level in self.names], dtype=float)
        usual = _USUAL_CHANGE * np.sqrt(np.diff(self.days) / _USUAL_SPACING)
        steps: Array = np.diff(picks, axis=0) / usual[:, None]
        return steps


def without_duplicates(
    free: Mapping[str, Unknown], observations: Observations
) -> dict[str, Unknown]:
    """Leaves out the unknowns that would only repeat the curve's level, and notes what it does."""
    scenario = observations.scenario
    rates = scenario.model.transmission
    repeated = {SCALE, *(rates if free.keys() >= set(rates) else ())} & free.keys()
    if repeated:
        names = ", ".join(sorted(repeated))
        observations.notes.append(f"The curve sets transmission, so {names} is not estimated.")
    if scenario.series.keys() & set(rates):
        observations.notes.append("The curve replaces the scenario's series of transmission.")
    return {name: unknown for name, unknown in free.items() if name not in repeated}
