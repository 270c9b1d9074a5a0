"""Turns values of the unknowns into scenarios: one, or many to be solved together."""

import dataclasses
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from epidash.errors import InputError
from epidash.fitting.curve import Curve
from epidash.fitting.unknowns import CHANGE_DAY, CHANGE_FACTOR, CURVE, SCALE, Unknown
from epidash.models.definition import Model
from epidash.models.equations import Array, Value
from epidash.simulation.ensemble import INITIAL, Ensemble
from epidash.simulation.scenario import Scenario
from epidash.simulation.scenario_format import Intervention
from epidash.simulation.split_ensemble import SplitEnsemble
from epidash.simulation.split_scenario import SplitScenario, as_solved


class Space:
    """Maps the unit cube to the bounds, by ratios, since rates and counts span many orders."""

    def __init__(self, unknowns: Mapping[str, Unknown]) -> None:
        self.names = list(unknowns)
        self.low, self.high = np.array([u.bounds for u in unknowns.values()]).T
        self.is_day = np.array([unknown.is_day for unknown in unknowns.values()])
        self.by_ratio = ~self.is_day & (self.low >= 0)
        # A bound of 0 has no logarithm, so the scale turns linear near it.
        self._shift = np.where(self.low == 0, 0.02 * self.high, 0.0)
        self._origin = self._stretch(self.low)
        self.width = self._stretch(self.high) - self._origin

    def _stretch(self, values: Array) -> Array:
        return np.where(self.by_ratio, np.log(np.maximum(values + self._shift, 1e-300)), values)

    def point(self, values: Array) -> Array:
        return (self._stretch(np.clip(values, self.low, self.high)) - self._origin) / self.width

    def values(self, points: Array) -> Array:
        """For points as (..., unknowns)."""
        stretched = self._origin + np.clip(points, 0, 1) * self.width
        plain = np.exp(np.where(self.by_ratio, stretched, 0)) - self._shift
        inside = np.clip(np.where(self.by_ratio, plain, stretched), self.low, self.high)
        return np.where(points <= 0, self.low, np.where(points >= 1, self.high, inside))

    def named(self, points: Array) -> dict[str, Value]:
        return dict(zip(self.names, self.values(points).T, strict=True))


@dataclasses.dataclass(frozen=True)
class Candidates:
    """`values` below are floats for one candidate, or arrays with an entry for each."""

    base: Scenario
    available: Mapping[str, Unknown]
    count_onsets: bool
    curve: Curve | None = None

    def __post_init__(self) -> None:
        # Refuses a model with no onsets now, or the search would blame the bounds.
        _ = self._counting_model

    def scenario(self, values: Mapping[str, float]) -> Scenario:
        starts = {n.removeprefix(INITIAL): v for n, v in values.items() if n.startswith(INITIAL)}
        return dataclasses.replace(
            self.base.with_parameters(self.parameters(values)),
            initial=self.base.to_dict()["initial"] | starts,
            series=self._series(values),
            interventions=self._interventions(values),
        )

    def batches(self, values: Mapping[str, Array]) -> list[np.ndarray]:
        """The candidates that can be solved together: those whose repeating spells coincide.

        Otherwise each would have to restart at every spell of all the others.
        """
        items = enumerate(self.base.interventions)
        names = (f"interventions.{index}.start" for index, item in items if item.every)
        starts = [values[name] for name in names if name in values]
        if not starts:
            return [np.arange(len(next(iter(values.values()))))]
        distinct, groups = np.unique(np.column_stack(starts), axis=0, return_inverse=True)
        return [np.flatnonzero(groups == group) for group in range(len(distinct))]

    def ensemble(self, values: Mapping[str, Array], tolerance: float) -> Ensemble:
        """For the candidates of one batch."""
        starts = {name: counts for name, counts in values.items() if name.startswith(INITIAL)}
        # The remainder is worked out anew, so this entry only gives the number of members.
        members = {INITIAL + self.base.model.remainder: np.zeros(len(next(iter(values.values()))))}
        scenario = dataclasses.replace(
            self.base,
            model=self.base.model if self.base.ages else self._counting_model,
            initial=self.base.to_dict()["initial"],
            series=self._series(values),
            interventions=self._interventions(values),
        )
        varied = self.parameters(values) | starts | members
        if isinstance(split := as_solved(scenario, self._counting_model), SplitScenario):
            return SplitEnsemble.of(split, varied, tolerance)
        return Ensemble(scenario, varied, tolerance)

    def parameters(self, values: Mapping[str, Value]) -> dict[str, Value]:
        """Those that differ from the base."""
        own = {name: value for name, value in values.items() if name in self.base.parameters}
        for factor in {SCALE, CURVE} & values.keys():
            for name in self.base.model.transmission:
                own[name] = own.get(name, self.base.parameters[name]) * values[factor]
        return own

    def _series(self, values: Mapping[str, Value]) -> dict[str, Any]:
        """The base's series, and one for each transmission rate if it follows a curve."""
        if self.curve is None:
            return self.base.series
        levels = list(zip(self.curve.days, self.curve.names, strict=True))
        series: dict[str, Any] = dict(self.base.series)
        for name in self.base.model.transmission:
            rate = values.get(name, self.base.parameters[name])
            series[name] = tuple((day, rate * values[level]) for day, level in levels)
        return series

    def _interventions(self, values: Mapping[str, Value]) -> tuple[Intervention, ...]:
        items = []
        for index, item in enumerate(self.base.interventions):
            key = f"interventions.{index}."
            changes = {n.removeprefix(key): v for n, v in values.items() if n.startswith(key)}
            if item.every and item.end and "start" in changes:
                start = float(np.ravel(changes["start"])[0])
                changes |= {"start": start, "end": start + item.end - item.start}
            items.append(item.model_copy(update=changes))
        if CHANGE_DAY in values or CHANGE_FACTOR in values:
            day, factor = (
                values.get(name, self.available[name].value) for name in (CHANGE_DAY, CHANGE_FACTOR)
            )
            targets = list(self.base.model.transmission)
            items.append(
                Intervention.model_construct(
                    name="Fitted change", parameter=targets, start=day, factor=factor
                )
            )
        return tuple(items)

    @cached_property
    def _counting_model(self) -> Model:
        """The model, with the flows that make new cases marked for the solver to add up."""
        model = self.base.model
        if not self.count_onsets:
            return model
        ill, flows = model.prevalence, []
        if unit := model.unit(ill[0]):
            raise InputError(
                "{compartments} counts {unit!r}, not people, so there are no onsets to count.",
                code="onsets_not_people",
                compartments=", ".join(ill),
                unit=unit,
            )
        for flow in model.flows:
            is_onset = flow.target in ill and flow.source not in ill
            other = None if flow.kind == "infection" else flow.kind
            flows.append(flow.model_copy(update={"kind": "infection" if is_onset else other}))
        if not any(flow.kind == "infection" for flow in flows):
            raise InputError(
                "No flow enters {compartments}, so there are no onsets to count.",
                code="onsets_without_flow",
                compartments=", ".join(ill),
            )
        fields = {name: getattr(model, name) for name in Model.model_fields}
        fields["flows"] = tuple(flows)
        return Model.model_construct(**fields)
