"""A campaign as one for each band, so that a search can share out its doses."""

import dataclasses

import numpy as np

from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario, resolve
from epidash.simulation.scenario_format import Pulse


def can_split(scenario: Scenario, campaign: Pulse) -> bool:
    ages = scenario.ages
    return ages is not None and len(ages.bands) > 1 and not scenario.model.unit(campaign.source)


def parts_of(scenario: Scenario, place: int) -> list[int]:
    """The campaign, and any that differ from it only in their bands and shares."""

    def rest(pulse: Pulse) -> Pulse:
        return pulse.model_copy(update={"ages": None, "fraction": 0})

    chosen = scenario.pulses[place]
    if chosen.ages is None:
        return [place]
    return [i for i, each in enumerate(scenario.pulses) if each.ages and rest(each) == rest(chosen)]


def doses_given(result: Result, place: int) -> float:
    """The people whom a campaign and its parts move in the days shown."""
    solved, parts = result.solved, parts_of(result.scenario, place)
    schedule, total = solved.scenario.schedule, 0.0
    # A day with a pulse has two rows, but day 0 only the one after it.
    rows_before = [(0.0, solved.scenario.start)]
    rows_before += [
        (float(solved.times[row]), solved.rows[row])
        for row in np.flatnonzero(np.diff(solved.times) == 0)
    ]
    last_day = max(result.scenario.days, result.scenario.pulses[place].start)
    for day, before in (each for each in rows_before if each[0] <= last_day):
        state = before.copy()
        moved = {index: schedule.move(index, state).sum() for index in schedule.pulses_on(day)}
        total += sum(moved.get(index, 0) for index in parts)
    return total


def split(scenario: Scenario, place: int) -> tuple[Scenario, list[int]]:
    """The scenario with a campaign for each band in place of this one, and their places.

    They come last, so that every other campaign keeps its order.
    """
    assert scenario.ages is not None
    places = parts_of(scenario, place)
    parts = [scenario.pulses[index] for index in places]
    others = [each for index, each in enumerate(scenario.pulses) if index not in places]
    # The name of a campaign for some ages may well say which.
    name = None if parts[0].ages else parts[0].name
    by_band = [
        parts[0].model_copy(
            update={"name": name, "ages": [label], "fraction": _share(parts, label)}
        )
        for label in scenario.ages.bands.labels
    ]
    changed = dataclasses.replace(scenario, pulses=(*others, *by_band))
    return resolve(changed.to_dict()), list(range(len(others), len(changed.pulses)))


def _share(parts: list[Pulse], label: str) -> float:
    return next((each.fraction for each in parts if label in (each.bands or [label])), 0.0)
