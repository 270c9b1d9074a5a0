"""The values that a search may vary, and the plans that they make."""

import dataclasses
import math
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple, TypeVar

import numpy as np

from epidash.errors import InputError, unknown
from epidash.models.definition import MAX_DAYS
from epidash.models.equations import Array
from epidash.models.switches import DECIMALS
from epidash.simulation.scenario import Scenario, resolve
from epidash.simulation.scenario_format import Intervention, Pulse

Kind = Literal["interventions", "pulses"]
Bounds = Mapping[str, tuple[float, float]]
_Change = TypeVar("_Change", Intervention, Pulse)

#: The fields that `strength_field` chooses among.
STRENGTHS = ("factor", "value", "fraction")
#: A measure must end after it starts, so this stands for a length of 0.
SHORTEST_DAYS = 0.01
# Days are searched evenly up to about this many past the lower bound, and ever more thinly after.
_EVEN_DAYS = 150


class Free(NamedTuple):
    kind: Kind
    place: int
    field: str
    low: float
    high: float

    @property
    def name(self) -> str:
        return f"{self.kind}.{self.place}.{self.field}"

    @property
    def is_day(self) -> bool:
        return self.field in ("start", "days")


class Space:
    """`values` have an entry for each free value. `points` are the same within the unit cube."""

    def __init__(self, scenario: Scenario, bounds: Bounds) -> None:
        self.scenario = scenario
        self.free = [_checked(scenario, name, *ends) for name, ends in bounds.items()]
        self.lows, self.highs = (np.array([f[end] for f in self.free]) for end in (-2, -1))
        self._is_day = np.array([free.is_day for free in self.free])
        self._stretch = np.log1p((self.highs - self.lows) / _EVEN_DAYS)
        for corner in (self.lows, self.highs):
            try:
                resolve(self.plan(corner).to_dict())
            except InputError as error:
                raise error.within("At the bounds in free: {error}") from None

    def places(self, kind: Kind) -> list[int]:
        """The places in the scenario's list of the measures that vary."""
        return sorted({free.place for free in self.free if free.kind == kind})

    @property
    def own(self) -> Array:
        """The values of the user's plan, moved within the bounds."""
        own = [own_value(getattr(self.scenario, f.kind)[f.place], f.field) for f in self.free]
        return np.clip(own, self.lows, self.highs)

    def values(self, points: Array) -> Array:
        evenly = points * (self.highs - self.lows)
        steps = np.where(self._is_day, _EVEN_DAYS * np.expm1(points * self._stretch), evenly)
        return np.where(points < 1, np.clip(self.lows + steps, self.lows, self.highs), self.highs)

    def points(self, values: Array) -> Array:
        steps = np.clip(values, self.lows, self.highs) - self.lows
        along = np.where(self._is_day, np.log1p(steps / _EVEN_DAYS), steps)
        whole = np.where(self._is_day, self._stretch, self.highs - self.lows)
        points: Array = np.clip(along / np.where(whole > 0, whole, 1), 0, 1)
        return points

    def plan(self, values: Array, delay: float = 0) -> Scenario:
        """The scenario with these values, in which the measures that vary begin `delay` later."""
        return dataclasses.replace(
            self.scenario,
            interventions=self.changed("interventions", self.scenario.interventions, values, delay),
            pulses=self.changed("pulses", self.scenario.pulses, values, delay),
        )

    def changed(
        self, kind: Kind, measures: Sequence[_Change], values: Array, delay: float = 0
    ) -> tuple[_Change, ...]:
        chosen: dict[int, dict[str, float]] = {}
        for free, value in zip(self.free, values.tolist(), strict=True):
            if free.kind == kind:
                chosen.setdefault(free.place, {})[free.field] = value
        return tuple(
            _with_fields(measure, chosen[place], delay) if place in chosen else measure
            for place, measure in enumerate(measures)
        )


def own_value(measure: Intervention | Pulse, field: str) -> float:
    if field == "days":
        return math.inf if measure.end is None else measure.end - measure.start
    return float(getattr(measure, field))


def strength_field(measure: Intervention | Pulse) -> str:
    if isinstance(measure, Pulse):
        return "fraction"
    return "value" if measure.factor is None else "factor"


def _with_fields(measure: _Change, fields: dict[str, float], delay: float) -> _Change:
    days = fields.pop("days", own_value(measure, "days"))
    start = round(fields.get("start", measure.start) + delay, DECIMALS)
    end = round(start + days, DECIMALS) if days < math.inf else None
    return measure.model_copy(update={**fields, "start": start, "end": end})


def _checked(scenario: Scenario, name: str, low: float, high: float) -> Free:
    limits = _limits(scenario)
    if not limits:
        raise InputError(
            "The scenario has no intervention and no campaign (pulse), so nothing can vary. "
            "Add one.",
            code="no_measures",
        )
    if name not in limits:
        if (length := name.removesuffix(".end") + ".days") in limits:
            raise InputError(
                "free: a measure's end follows from its start and its length. Use {name!r}.",
                code="end_not_free",
                name=length,
            )
        raise unknown("value", name, limits, "free")
    widest = limits[name]
    if not widest.low <= low <= high <= widest.high:
        raise InputError(
            "free: {name} needs a lower and then an upper bound, both from {lowest:g} to "
            "{highest:g}, not {low:g} and {high:g}.",
            code="bad_bounds",
            name=name,
            lowest=widest.low,
            highest=widest.high,
            low=low,
            high=high,
        )
    if widest.field == "days":
        low, high = max(low, SHORTEST_DAYS), max(high, SHORTEST_DAYS)
    return widest._replace(low=low, high=high)


def _limits(scenario: Scenario) -> dict[str, Free]:
    """Everything that can vary, with the widest bounds that it may have."""
    found = []
    for place, item in enumerate(scenario.interventions):
        field = strength_field(item)
        found += [
            Free("interventions", place, "start", 0, MAX_DAYS),
            Free("interventions", place, "days", 0, item.every or MAX_DAYS),
            Free("interventions", place, field, 0 if field == "factor" else -math.inf, math.inf),
        ]
    for place in range(len(scenario.pulses)):
        found += [
            Free("pulses", place, "start", 0, MAX_DAYS),
            Free("pulses", place, "fraction", 0, 1),
        ]
    return {free.name: free for free in found}
