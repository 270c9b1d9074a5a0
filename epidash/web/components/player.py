"""What the browser needs to play a run without asking again.

A page that plays its run puts `playback(...)` in its live answer, under "playback". Its layout then
places the widgets PlayButton or PlayerControls, and a DayCursor beside the chart.
"""

from typing import Literal, TypedDict

import numpy as np

from epidash.models.columns import COMPARTMENTS, DEATHS, INFECTIONS
from epidash.models.equations import Array
from epidash.simulation import phrases, summary
from epidash.simulation.result import Result

# This much of the playing time passes evenly, so that quiet stretches are hurried but not skipped.
_EVEN_SHARE = 0.35


class Milestone(TypedDict):
    """A label that appears on the chart once playing reaches its day."""

    key: Literal["peak", "end"]
    day: float
    text: str


class Playback(TypedDict):
    #: The days that playing can stop on.
    days: list[int]
    #: The share of the playing time that has passed by each of those days.
    progress: list[float]
    #: The running totals on each of those days, by the key of their card.
    totals: dict[str, list[float]]
    #: Whether the totals are shares of the population.
    inShares: bool
    milestones: list[Milestone]


def playback(result: Result, days: list[int]) -> Playback:
    """Gives the pace and the running totals on each of `days`, and the milestones."""
    rows = result.trajectory.rows[result.day_rows][days]
    totals = {"infected": result.indicators.initially_infected + rows[:, INFECTIONS]}
    if summary.counts_deaths(result):
        totals["deaths"] = rows[:, DEATHS]
    person = result.scenario.one_person
    return Playback(
        days=days,
        progress=_progress(np.array(days), rows[:, COMPARTMENTS] / person).round(7).tolist(),
        totals={key: ((sums / person).round() * person).tolist() for key, sums in totals.items()},
        inShares=result.scenario.in_shares,
        milestones=[each for each in _milestones(result) if each["day"] <= days[-1]],
    )


def _milestones(result: Result) -> list[Milestone]:
    found, scenario = result.indicators, result.scenario
    milestones = []
    if found.peak_day is not None:
        size = phrases.amount(scenario, found.peak_size or 0, scenario.model.prevalence[0])
        text = f"Peak: {size} on day {phrases.day(found.peak_day)}"
        milestones.append(Milestone(key="peak", day=found.peak_day, text=text))
    if found.end_day is not None:
        text = f"End on day {phrases.day(found.end_day)}"
        milestones.append(Milestone(key="end", day=found.end_day, text=text))
    return milestones


def _progress(days: Array, people: Array) -> Array:
    """Gives the share of the playing time that has passed by each day.

    Playing slows where the curves move.
    """
    # Movements of less than one person are not worth waiting for.
    heights = np.maximum(np.ptp(people, axis=0), 1)
    movement = (np.abs(np.diff(people, axis=0)) / heights).sum(axis=1)
    even = np.diff(days) / days[-1]
    steps = _EVEN_SHARE * even + (1 - _EVEN_SHARE) * movement / max(movement.sum(), 1)
    return np.concatenate([[0], np.cumsum(steps) / steps.sum()])
