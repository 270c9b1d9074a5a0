"""Follows many plans through the whole epidemic, rebounds included, for their peaks and totals."""

import dataclasses
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from epidash.models.columns import DEATHS, INFECTIONS, with_zero_totals
from epidash.models.definition import MAX_DAYS
from epidash.models.equations import Array
from epidash.models.reproduction import linearise
from epidash.planning.aims import Outcome
from epidash.simulation.hospital import bed_share
from epidash.simulation.lockstep import Leg, Lockstep
from epidash.simulation.scenario import Scenario
from epidash.simulation.schedule import Schedule
from epidash.simulation.split_scenario import as_solved
from epidash.simulation.trajectory import FILLING_DAYS

#: The solver's tolerances: for a wide search, for a local one, and for the figures reported.
ROUGH, CLOSE, FINE = 1e-4, 1e-5, 1e-6
# Rows are this share of the fastest process's time apart, which puts peaks within about 0.01%.
_SPACING = 0.15
_SPACING_DAYS = (0.01, 2)
_ROWS_A_LEG = 400
_EMPTIED = 1e-6
# In people. Fewer infected than this change nothing but the day on which a rebound comes.
_DORMANT = 1e-3


class Followed(NamedTuple):
    #: As (plans, parts). A peak has a part for each phase of the plan, and a total has one.
    outcomes: dict[Outcome, Array]
    #: As (plans, campaigns).
    moved: Array
    work: int


class Judge:
    """`scenario` is a typical plan, and `solved` its form with any ages split."""

    def __init__(self, scenario: Scenario, solved: Scenario, horizon: float) -> None:
        self._solved, self._horizon = solved, horizon
        model = solved.model
        #: Whether the epidemic has an end. If not, plans are judged up to the horizon.
        self.runs_out = _runs_out(scenario)
        feeding = {*scenario.model.susceptible, *scenario.model.stages}
        self._pulses_feed = any(pulse.target in feeding for pulse in scenario.pulses)
        cases, patients, self._in_stages = (
            with_zero_totals([name in names for name in model.compartments])
            for names in (model.prevalence, model.hospital, model.stages)
        )
        self._heights = np.column_stack(
            [cases, patients if model.hospital else bed_share(scenario) * cases, self._in_stages]
        )
        self._spacing = float(np.clip(_SPACING / _fastest_rate(solved), *_SPACING_DAYS))

    def follow(
        self, schedules: Sequence[Schedule], edges: Array, tolerance: float, *, all_doses: bool
    ) -> Followed:
        """`edges` are each plan's days, in order, on which one of its phases gives way to the next.

        Without `all_doses`, a campaign is not followed past the end of the epidemic.
        """
        runs = Lockstep(self._solved, schedules, tolerance)
        count = len(schedules)
        edges = np.column_stack([np.zeros(count), edges, np.full(count, np.inf)])
        peaks = np.zeros((count, edges.shape[1] - 1, self._heights.shape[1]))
        ends = self.runs_out & (runs.last_break <= self._horizon)
        last_days = np.where(ends, runs.last_break + MAX_DAYS, self._horizon)
        going, fading = np.arange(count), np.zeros(count, dtype=bool)
        lengths = np.full(count, FILLING_DAYS)
        while going.size:
            limits = np.minimum(runs.days + lengths, last_days)[going]
            spacing = np.maximum(lengths[going] / _ROWS_A_LEG, self._spacing)
            leg = runs.advance(going, limits, spacing, fading[going])
            peaks[going] = np.maximum(peaks[going], self._peaks_by_phase(leg, edges[going]))
            is_over = runs.days >= last_days
            if self.runs_out:
                is_past = runs.days >= runs.last_break
                calm = going[is_past[going]] if self._pulses_feed else going
                fading[calm] = runs.highest_rt(calm) < 1
                is_empty = runs.state @ self._in_stages <= _EMPTIED * peaks[:, :, -1].max(axis=1)
                is_over |= is_empty & fading & (is_past | (not all_doses))
                # With nothing more scheduled, waiting for a rebound would only cost time.
                waiting = going[(is_past & ~fading)[going]]
                runs.raise_infected(waiting, _DORMANT * self._solved.one_person)
            going = going[~is_over[going]]
            # A wave that is long in coming is also slow, so legs grow with the wait.
            lengths = np.maximum(_ROWS_A_LEG * self._spacing, (runs.days - runs.last_break) * ends)
        outcomes: dict[Outcome, Array] = {
            "peak_size": peaks[:, :, 0],
            "hospital_peak": peaks[:, :, 1],
            "total_infected": runs.state[:, [INFECTIONS]],
            "total_deaths": runs.state[:, [DEATHS]],
        }
        return Followed(outcomes, runs.moved, runs.work)

    def _peaks_by_phase(self, leg: Leg, edges: Array) -> Array:
        """As (plans, phases, quantities). A phase includes both its ends, and so is never empty."""
        heights = leg.rows @ self._heights
        first, last = leg.first_days[:, None], leg.last_days[:, None]
        begins, ends = edges[:, :-1], edges[:, 1:]
        middle = (first + last) / 2
        readings = ((first, heights[0]), (last, heights[-1]), (middle, _highest(heights)))
        peaks: Array = np.max(
            [((begins <= day) & (day <= ends))[..., None] * top[:, None] for day, top in readings],
            axis=0,
        )
        return peaks


def outcome_of(scenario: Scenario, name: Outcome, horizon: int) -> float:
    """One outcome of a scenario as it stands, judged as a search would judge it."""
    solved = as_solved(dataclasses.replace(scenario, days=horizon))
    followed = Judge(scenario, solved, horizon).follow(
        [solved.schedule], np.empty((1, 0)), FINE, all_doses=False
    )
    return float(followed.outcomes[name].max())


def _highest(heights: Array) -> Array:
    """The top of the parabola through the highest of evenly spaced rows and its neighbours."""
    centre = heights.argmax(axis=0).clip(1, len(heights) - 2)[None]
    before, here, after = (np.take_along_axis(heights, centre + i, axis=0)[0] for i in (-1, 0, 1))
    slope, bend = (after - before) / 2, before - 2 * here + after
    has_top = np.abs(slope) < -bend
    top = here - slope**2 / (2 * np.where(has_top, bend, -np.inf))
    highest: Array = np.maximum(top, np.maximum(before, after))
    return highest


def _runs_out(scenario: Scenario) -> bool:
    """Whether only the disease moves anyone, and nobody becomes susceptible again."""
    model = scenario.model
    return not model.equations.uses_time and all(
        flow.target not in model.susceptible
        and (flow.kind == "infection" or (flow.source or flow.target) in model.stages)
        for flow in scenario.active_flows
    )


def _fastest_rate(solved: Scenario) -> float:
    new, moves = linearise(solved.model, 0.0, solved.start, solved.values)
    matrices = np.nan_to_num(np.concatenate([new - moves, moves]), posinf=0, neginf=0)
    return float(np.abs(np.linalg.eigvals(matrices)).max()) or 1e-9
