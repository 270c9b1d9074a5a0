"""Pairs each report with the model's counterpart of it, for many candidates at once."""

import dataclasses
from collections.abc import Mapping

import numpy as np

from epidash.errors import InputError
from epidash.fitting.candidates import Candidates, Space
from epidash.fitting.observations import Reports
from epidash.fitting.plan import Plan
from epidash.fitting.settings import COLUMNS
from epidash.fitting.unknowns import CURVE, REPORTED
from epidash.fitting.weekdays import weekday_factors
from epidash.models.columns import DEATHS, INFECTIONS
from epidash.models.equations import Array
from epidash.simulation import phrases
from epidash.simulation.ensemble import INITIAL, Ensemble

PRECISE = 1e-8
_STEP = 1e-4
# Where candidates cannot be solved, halving the batch finds them. This bounds that work.
_MOST_FAILED_RUNS = 24


@dataclasses.dataclass(frozen=True)
class Target:
    """Reports, and the compartments that they are compared with: none for a flow."""

    label: str
    reports: Reports
    compartments: tuple[str, ...] = ()


class Problem:
    """Arrays over reports run through all targets in turn; `parts` has each target's slice."""

    def __init__(self, plan: Plan) -> None:
        self.settings, self.scenario = plan.settings, plan.observations.scenario
        self.notes = list(plan.observations.notes)
        #: What the user asked for. `unknowns` has a curve's later levels after these.
        self.estimated, self.curve = plan.free, plan.curve
        later = plan.curve.later_levels(plan.free[CURVE]) if plan.curve else {}
        self.unknowns = plan.free | later
        self.space = Space(self.unknowns)
        #: Turns a point into the steps of its curve, in units of their usual size.
        self.roughness = np.zeros((0, len(self.unknowns)))
        if plan.curve:
            self.roughness = plan.curve.roughness(self.space.names) * self.space.width
        onsets = self.settings.cases_are == "onsets"
        self.candidates = Candidates(self.scenario, plan.available, onsets, plan.curve)
        self.targets = [t for reports in plan.observations.reports for t in self._targets(reports)]
        everything = [target.reports for target in self.targets]
        edges = np.cumsum([0, *(len(reports.counts) for reports in everything)])
        self.parts = list(map(slice, edges[:-1], edges[1:]))
        self.counts = np.concatenate([reports.counts for reports in everything])
        self.used = np.concatenate([reports.used for reports in everything])
        #: The index of each report's target.
        self.series = np.repeat(np.arange(len(everything)), np.diff(edges))
        moments = np.concatenate(
            [[0.0], *(r.starts for r in everything), *(r.ends for r in everything)]
        )
        self.days = np.unique(moments[moments >= 0])
        #: Why the last candidate that could not be solved failed.
        self.failure = ""
        #: For each target that has a weekly rhythm, by its index: a factor on each report.
        self.weekdays = self._weekdays() if plan.curve else {}

    def _weekdays(self) -> dict[int, Array]:
        found = {}
        for index, target in enumerate(self.targets):
            if (factors := weekday_factors(target.reports)) is not None:
                found[index] = factors
                self.notes.append(
                    f"{target.label}: the fit allows for the day of the week, on which reports "
                    f"run from {factors.min():.0%} to {factors.max():.0%} of the average."
                )
        return found

    def _targets(self, reports: Reports) -> list[Target]:
        label = COLUMNS[reports.column]
        if reports.column == "current_cases":
            return [Target(label, reports, self.scenario.model.prevalence)]
        if reports.column == "new_deaths" or self.settings.objective != "seir-hcd":
            return [Target(label, reports)]
        counted = (reports.tests > 0) & self.settings.use_tests
        if not (counted & reports.used).any():
            reports = dataclasses.replace(reports, tests=reports.tests * np.nan)
        elif not counted.all():
            self.notes.append(f"Cases on {(~counted).sum():,} day(s) without tests were left out.")
            reports = reports.where(counted)
        share = self.settings.asymptomatic
        return [
            Target(
                f"Cases {kind} symptoms ({phrases.percent(part)})",
                dataclasses.replace(reports, counts=part * reports.counts),
                (name,),
            )
            for kind, part, name in (("without", share, "E"), ("with", 1 - share, "I"))
        ]

    def means(self, points: Array, tolerance: float = PRECISE) -> Array:
        """What each point expects, as (points, reports). NaN where it cannot be solved."""
        means = np.full((len(points), len(self.counts)), np.nan)
        batches, failures = self.candidates.batches(self.space.named(points)), 0
        while batches and failures < _MOST_FAILED_RUNS:
            batch = batches.pop()
            values = self.space.named(points[batch])
            try:
                means[batch] = self._expected(self.candidates.ensemble(values, tolerance), values)
            except InputError as error:
                self.failure, failures = str(error), failures + 1
                batches += np.array_split(batch, 2) if len(batch) > 1 else []
        return means

    def possible(self, points: Array) -> np.ndarray:
        """Whether day 0 holds no more than the population."""
        values = self.space.named(points)
        placed = np.zeros(len(points))
        for name in self.scenario.model.people:
            if unknown := self.candidates.available.get(INITIAL + name):
                placed += values.get(unknown.name, unknown.value)
        return placed <= self.scenario.population

    def means_and_slopes(self, point: Array, tolerance: float = PRECISE) -> tuple[Array, Array]:
        """The slopes are (reports, unknowns). One run shares its steps, so they are smooth."""
        above, below = neighbours(point)
        means = self.means(np.vstack([point, above, below]), tolerance)
        rise = means[1 : len(point) + 1] - means[len(point) + 1 :]
        return means[0], np.nan_to_num(rise.T / np.diag(above - below))

    def _expected(self, ensemble: Ensemble, values: Mapping[str, Array]) -> Array:
        rows, model = ensemble.solve_once(self.days), self.scenario.model
        reported = np.reshape(values.get(REPORTED, self.settings.reported), (-1, 1))
        expected = []
        for index, target in enumerate(self.targets):
            reports = target.reports
            at_end = rows[:, np.searchsorted(self.days, reports.ends)]
            is_deaths = reports.column == "new_deaths"
            if target.compartments:
                people = at_end[:, :, model.indexes(target.compartments)].sum(axis=2)
            else:
                counter = DEATHS if is_deaths else INFECTIONS
                before = rows[:, np.searchsorted(self.days, reports.starts), counter]
                people = at_end[:, :, counter] - before
                if not is_deaths and np.isinf(reports.starts[0]):
                    cases = model.prevalence if self.candidates.count_onsets else model.infected
                    first = model.indexes(name for name in cases if name in model.people)
                    people[:, 0] += rows[:, 0, first].sum(axis=1)
            if not is_deaths:
                published = self.settings.objective == "seir-hcd"
                people = people * (self._tested(reports, at_end) if published else reported)
            expected.append(np.maximum(people, 0) * self.weekdays.get(index, 1.0))
        return np.hstack(expected)

    def _tested(self, reports: Reports, rows: Array) -> Array:
        """The published c: tests over the healthy, who are those neither infected nor dead."""
        model = self.scenario.model
        others = [name for name in model.people if name not in (*model.infected, "D")]
        healthy = np.maximum(rows[:, :, model.indexes(others)].sum(axis=2), 1e-9)
        shares = np.minimum(reports.tests / healthy, 1)
        return np.where(np.isnan(reports.tests), self.settings.tested, shares)


def neighbours(point: Array) -> tuple[Array, Array]:
    """A small step up and down each axis, within the cube."""
    steps = _STEP * np.eye(len(point))
    return np.minimum(point + steps, 1), np.maximum(point - steps, 0)
