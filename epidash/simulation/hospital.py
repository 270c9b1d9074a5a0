"""A run's patients, and the beds that are free for them.

A model without a hospital has patients too: a share of its current cases. If the scenario does not
give that share, this module assumes the usual one, and the indicators leave the hospital out.
"""

from typing import NamedTuple

import numpy as np

from epidash.models.equations import Array
from epidash.simulation import milestones
from epidash.simulation.rows import Rows
from epidash.simulation.scenario import Scenario
from epidash.simulation.trajectory import Trajectory

#: A round value for teaching, which describes no particular disease.
USUAL_BED_SHARE = 0.05


class Load(NamedTuple):
    #: The most patients at one time.
    peak: float
    #: This and the days are None for a hospital whose beds are not set.
    beds: float | None
    days_over: float | None


def bed_share(scenario: Scenario) -> float:
    """The share of current cases who need a bed, in a model without a hospital."""
    return USUAL_BED_SHARE if scenario.bed_share is None else scenario.bed_share


def patients(trajectory: Rows, rows: Array) -> Array:
    """The people who need a bed, in each of the rows."""
    scenario = trajectory.scenario
    if scenario.model.hospital:
        return rows @ trajectory.summing(scenario.model.hospital)
    return bed_share(scenario) * trajectory.prevalence(rows)


def measure_load(trajectory: Trajectory, span_end: int, peak_cases: float | None) -> Load:
    """Measures the load over the span, which ends at the row `span_end`, and the days shown."""
    scenario = trajectory.scenario
    last_row = max(span_end, int(trajectory.index(scenario.days)))
    counts = patients(trajectory, trajectory.rows[: last_row + 1])
    if scenario.model.hospital:
        top = milestones.find_peak(trajectory, last_row, lambda rows: patients(trajectory, rows))
        peak = float(patients(trajectory, top.row) if top else counts.max())
    else:
        peak = max(bed_share(scenario) * (peak_cases or 0), float(counts.max()))
    beds = scenario.assumed_free_beds
    if beds is None:
        return Load(peak, None, None)
    # The part of each interval in which the straight line between its ends is above the beds.
    above, below = np.maximum(counts - beds, 0), np.maximum(beds - counts, 0)
    over, under = above[:-1] + above[1:], below[:-1] + below[1:]
    part = np.divide(over, over + under, out=np.zeros_like(over), where=over > 0)
    return Load(peak, beds, float(part @ np.diff(trajectory.times[: last_row + 1])))
