"""A scenario whose measures vary, and the figures by which any of its plans is judged."""

import math
from collections.abc import Collection, Sequence

import numpy as np

from epidash.errors import InputError
from epidash.models.columns import DEATHS
from epidash.models.definition import MAX_DAYS
from epidash.models.equations import Array
from epidash.models.parts import DAYS_PER_YEAR
from epidash.planning.aims import Quantity
from epidash.planning.effort import cuts, days_in_force
from epidash.planning.outcomes import FINE, Judge
from epidash.planning.space import Bounds, Space
from epidash.simulation.scenario import Scenario
from epidash.simulation.scenario_format import Intervention
from epidash.simulation.schedule import Schedule
from epidash.simulation.split_scenario import as_solved, in_given_order

#: Each quantity as (plans, parts). Its value is its largest part: a peak has one for each phase.
Figures = dict[Quantity, Array]

# How long a rebound is waited for after the last measure, where the disease never dies out.
_AFTERMATH_DAYS = 10 * DAYS_PER_YEAR
_NUMBERS_AT_ONCE = 20_000


class Problem:
    def __init__(self, scenario: Scenario, bounds: Bounds, wanted: Collection[Quantity]) -> None:
        self.space = space = Space(scenario, bounds)
        _check_counted(scenario, wanted)
        self._counts_doses = "doses" in wanted
        typical = space.plan((space.lows + space.highs) / 2)
        self._solved = as_solved(typical)
        self._interventions = in_given_order(typical, self._solved)
        #: The day up to which plans are judged if the disease stays, and effort is counted.
        self.horizon = _horizon(space.plan(space.highs))
        self._judge = Judge(typical, self._solved, self.horizon)
        self.runs_out = self._judge.runs_out
        #: The evaluations of the model that the last call of `figures` took.
        self.work = 0

    @property
    def is_endless(self) -> bool:
        """Whether an intervention that varies goes on, or repeats, for ever."""
        items = (self._interventions[place] for place in self.space.places("interventions"))
        return any(item.end is None or item.every for item in items)

    @property
    def has_endless_campaign(self) -> bool:
        pulses = (self._solved.pulses[place] for place in self.space.places("pulses"))
        return any(pulse.every and pulse.end is None for pulse in pulses)

    def figures(
        self, values: Array, tolerance: float = FINE, delays: Sequence[float] | None = None
    ) -> Figures:
        """For a row of `values` for each plan. The measures that vary may begin `delays` later."""
        shifts = np.zeros(len(values)) if delays is None else np.asarray(delays, dtype=float)
        # The solver's band for a plan is as wide as its model, so memory grows with the square.
        count = math.ceil(len(values) * len(self._solved.model.compartments) / _NUMBERS_AT_ONCE)
        self.work = 0
        batches = [
            self._figures(values[batch], shifts[batch], tolerance)
            for batch in np.array_split(np.arange(len(values)), count)
        ]
        return {name: np.concatenate([each[name] for each in batches]) for name in batches[0]}

    def costs(self, values: Array) -> Figures:
        """What the measures that vary cost in each plan, as far as that takes no solving."""
        places = self.space.places("interventions")
        plans = [self._changed(row, 0) for row in values] if places else []
        cut, days = np.zeros((2, len(values), len(places)))
        for column, place in enumerate(places):
            variants = [plan[place] for plan in plans]
            cut[:, column] = cuts(self._solved, variants)
            days[:, column] = [days_in_force(item, self.horizon) for item in variants]
        costs: Figures = {"effort": cut * days, "cut": cut, "days": days}
        free, pulses = self.space.free, self._solved.pulses
        varied = {f.place: values[:, i] for i, f in enumerate(free) if f.field == "fraction"}
        costs["share"] = np.zeros((len(values), len(pulses)))
        for place in self.space.places("pulses"):
            costs["share"][:, place] = varied.get(place, pulses[place].fraction)
        return {name: each.sum(axis=1, keepdims=True) for name, each in costs.items()}

    def _changed(self, values: Array, delay: float) -> tuple[Intervention, ...]:
        return self.space.changed("interventions", self._interventions, values, delay)

    def _figures(self, values: Array, delays: Array, tolerance: float) -> Figures:
        solved, space = self._solved, self.space
        varied, campaigns = space.places("interventions"), space.places("pulses")
        schedules, edges = [], []
        for row, delay in zip(values, delays.tolist(), strict=True):
            items = self._changed(row, delay)
            pulses = space.changed("pulses", solved.pulses, row, delay)
            schedule = Schedule(
                solved.model, solved.values, items, pulses, solved.series, self.horizon
            )
            schedules.append(schedule)
            days = [day for place in varied for day in schedule.first_spell(items[place])]
            edges.append(sorted([*days, *(pulses[place].start for place in campaigns)]))
        followed = self._judge.follow(
            schedules, np.array(edges), tolerance, all_doses=self._counts_doses
        )
        self.work += followed.work
        figures = self.costs(values)
        figures["doses"] = followed.moved[:, campaigns].sum(axis=1, keepdims=True)
        for name, parts in followed.outcomes.items():
            figures[name] = parts
        return figures


def _horizon(latest: Scenario) -> int:
    days = [item.end or item.start for item in (*latest.interventions, *latest.pulses)]
    days += [points[-1][0] for points in latest.series.values()]
    return math.ceil(min(max(latest.schedule.horizon, max(days) + _AFTERMATH_DAYS), MAX_DAYS))


def _check_counted(scenario: Scenario, wanted: Collection[Quantity]) -> None:
    model = scenario.model
    if "hospital_peak" in wanted and not scenario.counts_patients:
        raise InputError(
            "The model {model} has no hospital, so it has no hospital_peak. Use peak_size, or give "
            "the scenario a bed_share: the share of current cases who need a bed."
            if model.takes_bed_share
            else "The model {model} has no hospital, so it has no hospital_peak. Use peak_size.",
            code="aim_without_patients",
            model=model.name,
        )
    if "total_deaths" in wanted and not model.equations.counted_stoichiometry[DEATHS].any():
        raise InputError(
            "Nobody dies of the disease in the model {model}, so it has no total_deaths. "
            "Use total_infected, or a model with deaths.",
            code="aim_without_deaths",
            model=model.name,
        )
