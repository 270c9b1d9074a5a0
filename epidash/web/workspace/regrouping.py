"""Restates what is given by band for other bands. Groups of one's own are matched by label."""

from collections.abc import Sequence

import numpy as np

from epidash.models.equations import Array
from epidash.simulation import world_data
from epidash.simulation.presets import get_preset
from epidash.simulation.scenario import Scenario


def country_of(scenario: Scenario) -> str | None:
    """Gives the country that a scenario would take its ages from: its own, or its preset's."""
    return scenario.country or (get_preset(scenario.preset).country if scenario.preset else None)


def uses_country_ages(scenario: Scenario) -> bool:
    return scenario.ages is not None and scenario.ages.given.edges is not None


class Regrouping:
    """The way from the bands of one scenario to those of another. Either may have none."""

    def __init__(self, old: Scenario, new: Scenario) -> None:
        self._old = old.ages.bands.labels if old.ages else ()
        self._new = new.ages.bands.labels if new.ages else ()
        #: The share of each new band's people who were in each old band. None if that is unknown.
        self._shares = _overlap(old, new)

    def labels(self, chosen: Sequence[str]) -> list[str] | None:
        """Names the new bands that hold exactly the chosen bands' people, if there are such."""
        if set(chosen) <= set(self._new):
            return list(chosen)
        if self._shares is None:
            return None
        inside = self._shares @ np.isin(self._old, chosen)
        if not np.allclose(inside, inside.round()):
            return None
        return [label for label, share in zip(self._new, inside.round(), strict=True) if share]

    def values(self, values: Sequence[float]) -> list[float] | None:
        """Gives each new band the mean of its people's old values."""
        if self._shares is None:
            return None
        means = np.clip(self._shares @ values, min(values), max(values))
        return [float(mean) for mean in means]

    def blends(self, values: Sequence[float]) -> bool:
        """Whether a new band joins people whose values differed."""
        if self._shares is None:
            return False
        return any(len(set(np.compress(row > 0, values))) > 1 for row in self._shares)


def _overlap(old: Scenario, new: Scenario) -> Array | None:
    if old.ages is None or new.ages is None:
        return None
    before, after = old.ages.bands.labels, new.ages.bands.labels
    if set(after) <= set(before):
        return np.array([[float(each == label) for each in before] for label in after])
    old_edges, new_edges, country = old.ages.given.edges, new.ages.given.edges, country_of(new)
    if not (old_edges and new_edges and country):
        return None
    people = world_data.demography(country).people
    ages = world_data.GROUP_YEARS * np.arange(len(people))
    places = tuple(np.searchsorted(each, ages, side="right") - 1 for each in (new_edges, old_edges))
    counts = np.zeros((len(after), len(before)))
    np.add.at(counts, places, people)
    shares: Array = counts / counts.sum(axis=1, keepdims=True)
    return shares
