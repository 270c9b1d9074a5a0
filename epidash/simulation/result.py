"""Runs a scenario."""

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from epidash.models.columns import COMPARTMENTS, TOTALS
from epidash.models.equations import Array
from epidash.simulation.band_rows import BandRows
from epidash.simulation.hospital import Load, measure_load
from epidash.simulation.indicators import Indicators, measure
from epidash.simulation.rows import Rows
from epidash.simulation.scenario import Scenario
from epidash.simulation.span import Span, find_span
from epidash.simulation.split_scenario import SplitScenario, as_solved
from epidash.simulation.trajectory import Solved, Trajectory
from epidash.simulation.warnings import model_warnings, run_warnings

if TYPE_CHECKING:
    import pandas as pd


class Solution(NamedTuple):
    """The slow part of a run as plain data, from which the same scenario's result is made again."""

    solved: Solved
    span: Span
    indicators: Indicators


class Result:
    """A finished run. docs/api.md lists its public parts; the rest may change."""

    def __init__(self, scenario: Scenario, solution: Solution | None = None) -> None:
        self.scenario = scenario
        #: With ages, its compartments are those of every band.
        self.solved = solved = Trajectory(as_solved(scenario))
        if solution:
            solved.restore(solution.solved)
            self._span, self._measured = solution.span, solution.indicators
        else:
            solved.extend(scenario.days)
            solved.renew_budget()
            self._span = find_span(solved)
            self._measured = measure(solved, self._span)
        self.indicators: Indicators = self._measured
        #: The scenario's own compartments, summed over any bands.
        self.trajectory: Rows = solved
        #: None without ages.
        self.bands: BandRows | None = None
        if isinstance(solved.scenario, SplitScenario):
            self.bands = BandRows(solved.scenario, solved, self._span.last_row)
            self.trajectory = self.bands.totals()
            self.indicators = self.bands.merged(self.indicators)

    def solution(self) -> Solution:
        return Solution(self.solved.saved(), self._span, self._measured)

    def rt(self, indexes: np.ndarray | slice, days: Array | None = None) -> Array:
        """Rt at some rows of the trajectory. `days` takes the place of the rows' own days."""
        solved = self.solved
        return solved.rt_of(solved.times[indexes] if days is None else days, solved.rows[indexes])

    def flow_rates(self, indexes: np.ndarray) -> Array:
        """People a day along each of the model's flows at some rows, as (flows, rows)."""
        solved = self.solved
        days, scenario = solved.times[indexes], solved.scenario
        states, values = solved.rows[indexes, COMPARTMENTS].T, scenario.schedule.values_at(days)
        rates = scenario.model.equations.rates(days, states, values)
        return self.bands.merged_rates(rates) if self.bands else rates

    @cached_property
    def hospital_load(self) -> Load | None:
        """The patients against the beds, with the usual values for any that the scenario lacks."""
        found = self.indicators
        if found.hospital_peak is not None:
            return Load(found.hospital_peak, self.scenario.free_beds, found.days_over_capacity)
        if not self.scenario.model.takes_bed_share:
            return None
        return measure_load(self.solved, self._span.last_row, found.peak_size)

    @cached_property
    def warnings(self) -> list[str]:
        """Likely slips in the model or its values, each a sentence."""
        found = model_warnings(self.scenario) + run_warnings(self.trajectory, self.indicators)
        return found + (self.bands.warnings() if self.bands else [])

    @cached_property
    def takes_off(self) -> bool:
        """Whether Rt is above 1 at some time up to the peak, or to the horizon if there is none."""
        trajectory, peak_day = self.solved, self.indicators.peak_day
        if self.indicators.doubling_days or trajectory.rt_at(0) > 1:
            return True
        count = (
            int(trajectory.index(self.scenario.schedule.horizon if peak_day is None else peak_day))
            + 1
        )
        every = slice(0, count, -(-count // 200))
        return bool((self.rt(every) > 1).any())

    @cached_property
    def day_rows(self) -> np.ndarray:
        """The trajectory's row for each whole day shown."""
        return self.trajectory.index(np.arange(self.scenario.days + 1.0))

    @cached_property
    def daily(self) -> Array:
        """New infections and deaths in the day that ends on each day shown: none on day 0."""
        totals = self.trajectory.rows[self.day_rows, TOTALS]
        return np.maximum(np.diff(totals, axis=0, prepend=0), 0)

    @cached_property
    def table(self) -> "pd.DataFrame":
        import pandas as pd  # Slow to import, and the page's live runs never need it.

        rows = self.trajectory.rows[self.day_rows]
        return pd.DataFrame(
            np.column_stack([rows[:, COMPARTMENTS], self.daily, self.rt(self.day_rows)]),
            index=pd.RangeIndex(len(rows), name="day"),
            columns=[*self.scenario.model.compartments, "new_infections", "new_deaths", "Rt"],
        )

    @cached_property
    def by_age(self) -> "pd.DataFrame | None":
        """Each band's population, infections and deaths. None without ages."""
        return self.bands.summary_table() if self.bands else None

    @cached_property
    def daily_by_age(self) -> "pd.DataFrame | None":
        """The daily table for each band, indexed by day and band. None without ages."""
        return self.bands.daily_table(self.day_rows) if self.bands else None
