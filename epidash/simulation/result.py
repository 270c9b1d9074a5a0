"""Runs a scenario."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from epidash.models.columns import COMPARTMENTS, TOTALS
from epidash.models.equations import Array
from epidash.simulation.hospital import Load, measure_load
from epidash.simulation.indicators import Indicators, measure
from epidash.simulation.scenario import Scenario
from epidash.simulation.span import find_span
from epidash.simulation.trajectory import Trajectory
from epidash.simulation.warnings import model_warnings, run_warnings

if TYPE_CHECKING:
    import pandas as pd


class Result:
    """A finished run. `table`, `indicators` and `warnings` are public; the rest may change."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.trajectory = Trajectory(scenario)
        self.trajectory.extend(scenario.days)
        self.trajectory.renew_budget()
        self._span = find_span(self.trajectory)
        self.indicators: Indicators = measure(self.trajectory, self._span)

    @cached_property
    def hospital_load(self) -> Load | None:
        """The patients against the beds, with the usual values for any that the scenario lacks."""
        found = self.indicators
        if found.hospital_peak is not None:
            return Load(found.hospital_peak, self.scenario.free_beds, found.days_over_capacity)
        if not self.scenario.model.takes_bed_share:
            return None
        return measure_load(self.trajectory, self._span.last_row, found.peak_size)

    @cached_property
    def warnings(self) -> list[str]:
        """Likely slips in the model or its values, each a sentence."""
        return model_warnings(self.scenario) + run_warnings(self.trajectory, self.indicators)

    @cached_property
    def takes_off(self) -> bool:
        """Whether Rt is above 1 at some time up to the peak, or to the horizon if there is none."""
        trajectory, peak_day = self.trajectory, self.indicators.peak_day
        if trajectory.rt_at(0) > 1:
            return True
        count = (
            int(trajectory.index(self.scenario.schedule.horizon if peak_day is None else peak_day))
            + 1
        )
        every = slice(0, count, -(-count // 200))
        return bool((trajectory.rt_of(trajectory.times[every], trajectory.rows[every]) > 1).any())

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

        times, rows = self.trajectory.times[self.day_rows], self.trajectory.rows[self.day_rows]
        return pd.DataFrame(
            np.column_stack(
                [rows[:, COMPARTMENTS], self.daily, self.trajectory.rt_of(times, rows)]
            ),
            index=pd.RangeIndex(len(rows), name="day"),
            columns=[*self.scenario.model.compartments, "new_infections", "new_deaths", "Rt"],
        )
