"""A solution as numbers, and the ways to read them."""

from collections.abc import Sequence

import numpy as np

from epidash.models.columns import with_zero_totals
from epidash.models.equations import Array
from epidash.simulation.scenario import Scenario


class Rows:
    """Rows of (compartments, infections so far, deaths so far). A pulse has two: before, after."""

    def __init__(self, scenario: Scenario, times: Array, rows: Array) -> None:
        self.scenario, self.times, self.rows = scenario, times, rows
        model = scenario.model
        self._in_infected, self._in_prevalence = map(
            self.summing, (model.infected, model.prevalence)
        )

    def index(self, day: Array | float) -> np.ndarray:
        """The last row on or before a day: on a pulse's day, the one after it."""
        return np.asarray(np.searchsorted(self.times, day, side="right") - 1)

    def summing(self, names: Sequence[str]) -> Array:
        """The weights that add up these compartments in a row."""
        return with_zero_totals([name in names for name in self.scenario.model.compartments])

    def prevalence(self, rows: Array) -> Array:
        return rows @ self._in_prevalence

    def cases(self, rows: Array) -> Array:
        """Prevalence in whole people, also where the numbers are shares."""
        return self.prevalence(rows) / self.scenario.one_person

    def infected(self, rows: Array) -> Array:
        return rows @ self._in_infected
