"""An ensemble of a scenario with ages. It solves the bands, and gives the totals over them."""

import dataclasses
from collections.abc import Mapping
from functools import cached_property

from epidash.models.equations import Array
from epidash.simulation.ensemble import Ensemble
from epidash.simulation.split_scenario import SplitScenario


@dataclasses.dataclass(frozen=True)
class SplitEnsemble(Ensemble):
    scenario: SplitScenario

    @classmethod
    def of(
        cls, scenario: SplitScenario, varied: Mapping[str, Array], tolerance: float
    ) -> "SplitEnsemble":
        """`varied` has the plain scenario's names."""
        return cls(scenario, {**varied, **scenario.band_values(varied)}, tolerance)

    @cached_property
    def start(self) -> Array:
        scenario = self.scenario
        members = Ensemble(scenario.plain, self.varied).start - scenario.plain.start[:, None]
        start: Array = scenario.start[:, None] + scenario.layout.spread(members[:, None])
        return start.clip(min=0)

    def solve_once(self, days: Array) -> Array:
        totals: Array = super().solve_once(days) @ self.scenario.layout.merging
        return totals
