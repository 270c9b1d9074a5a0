"""What the browser needs to play a run without asking again."""

from typing import Any

import numpy as np

from epidash.models.columns import COMPARTMENTS, DEATHS, INFECTIONS
from epidash.models.equations import Array
from epidash.simulation import phrases, summary
from epidash.simulation.result import Result

# This much of the playing time passes evenly, so that quiet stretches are hurried but not skipped.
_EVEN_SHARE = 0.35


def playback(result: Result, days: list[int]) -> dict[str, Any]:
    """The pace and the running totals on each of `days`, and the milestones."""
    found, scenario = result.indicators, result.scenario
    rows = result.trajectory.rows[result.day_rows][days]
    totals = {"infected": found.initially_infected + rows[:, INFECTIONS]}
    if summary.counts_deaths(result):
        totals["deaths"] = rows[:, DEATHS]
    size = phrases.amount(scenario, found.peak_size or 0, scenario.model.prevalence[0])
    person = scenario.one_person
    marks = (
        ("peak", found.peak_day, f"Peak: {size}"),
        ("end", found.end_day, "End"),
    )
    return {
        "days": days,
        "progress": _progress(np.array(days), rows[:, COMPARTMENTS] / person).round(7).tolist(),
        "totals": {
            key: ((sums / person).round() * person).tolist() for key, sums in totals.items()
        },
        "inShares": scenario.in_shares,
        "milestones": [
            {"key": key, "day": day, "text": f"{text} on day {phrases.day(day)}"}
            for key, day, text in marks
            if day is not None and day <= days[-1]
        ],
    }


def _progress(days: Array, people: Array) -> Array:
    """The share of the playing time that has passed by each day. It slows where curves move."""
    # Movements of less than one person are not worth waiting for.
    spans = np.maximum(np.ptp(people, axis=0), 1)
    movement = (np.abs(np.diff(people, axis=0)) / spans).sum(axis=1)
    even = np.diff(days) / days[-1]
    steps = _EVEN_SHARE * even + (1 - _EVEN_SHARE) * movement / max(movement.sum(), 1)
    return np.concatenate([[0], np.cumsum(steps) / steps.sum()])
