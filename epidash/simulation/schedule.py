"""What interventions, series and pulses do on each day."""

import bisect
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from epidash.errors import InputError
from epidash.models.definition import Model
from epidash.models.equations import Array, Value
from epidash.models.parts import DAYS_PER_YEAR
from epidash.models.switches import DECIMALS
from epidash.simulation.scenario_format import Intervention, Point, Pulse

LOOK_AHEAD_DAYS = 20 * DAYS_PER_YEAR
MAX_REPEATS = 8000
_JUST_BEFORE = 10.0 ** -(DECIMALS + 2)

_ShareOf = Callable[[Value, float], Value]


class _Window(NamedTuple):
    """The days on which an intervention acts on one parameter."""

    name: str
    item: Intervention
    start: Value
    end: Value

    def covers(self, day: Value) -> Value:
        start, end, every = self.start, self.end, self.item.every
        if every:
            offset = every * np.maximum((day - start + 10.0**-DECIMALS) // every, 0)
            start, end = np.round(start + offset, DECIMALS), np.round(end + offset, DECIMALS)
        return (start <= day) & (day < end)

    def spells(self, last_day: float) -> int:
        """With one past the last day, which tells the end rule that a change is still to come."""
        days = max(last_day - float(np.min(self.start)), 0)
        return int(days // self.item.every) + 2 if self.item.every else 1

    def edges(self, last_day: float) -> list[float]:
        offsets = (self.item.every or 0) * np.arange(self.spells(last_day))
        days = np.add.outer(np.append(self.start, self.end), offsets)
        return list(days.round(DECIMALS).ravel().tolist())


class Schedule:
    """Values, a series' levels, and an intervention's start and strength may be arrays.

    They then have one entry for each member of an ensemble.
    """

    def __init__(
        self,
        model: Model,
        values: Mapping[str, Value],
        interventions: Sequence[Intervention],
        pulses: Sequence[Pulse],
        series: Mapping[str, Sequence[Point]],
        days_shown: int = 0,
    ) -> None:
        self._model = model
        self._base = values
        self._series = {
            name: (self._acting(name, [d for d, _ in points]), np.array([v for _, v in points]))
            for name, points in series.items()
        }
        # Values first, in order of start so that the latest wins; factors multiply on top.
        ordered = sorted(interventions, key=lambda i: (i.value is None, np.min(i.start)))
        self._windows = [
            _Window(
                name, item, *(self._acting(name, d) for d in (item.start, item.end or math.inf))
            )
            for item in ordered
            for name in item.targets
        ]
        #: How far the indicators look, and so how far repeats are laid out.
        self.horizon = max(days_shown, LOOK_AHEAD_DAYS)
        self._campaigns = pulses
        self._pulses: dict[float, list[int]] = {}
        for day, index in _pulse_days(pulses, self.horizon):
            self._pulses.setdefault(day, []).append(index)

        spells = {id(window.item): window.spells(self.horizon) for window in self._windows}
        if sum(spells.values()) > MAX_REPEATS:
            raise InputError(
                "interventions may repeat at most {limit:,} times in 20 years or the days shown. "
                "Repeat them less often.",
                code="too_many_intervention_repeats",
                limit=MAX_REPEATS,
            )
        edges = {day for window in self._windows for day in window.edges(self.horizon)}
        edges |= model.equations.switches.days(values, self.horizon)
        bends = {day for days, levels in self._series.values() for day in _bends(days, levels)}
        #: Days after 0 on which a rate jumps, a parameter bends, or a pulse falls.
        self.breaks = sorted(float(d) for d in {*edges, *bends, *self._pulses} if 0 < d < math.inf)
        self._last_edge = max((day for day in edges | bends if day < math.inf), default=0.0)
        self.changing = {*self._series, *(name for name, *_ in self._windows)}

    @property
    def last_change(self) -> float:
        if self._model.equations.uses_time:
            return math.inf
        return self.breaks[-1] if self.breaks else 0.0

    @property
    def last_rate_change(self) -> float:
        """As `last_change`, but leaving the campaigns out."""
        return math.inf if self._model.equations.uses_time else max(self._last_edge, 0.0)

    def next_break(self, day: float) -> float:
        index = bisect.bisect_right(self.breaks, day)
        return self.breaks[index] if index < len(self.breaks) else math.inf

    def values_at(self, day: Value) -> dict[str, Any]:
        """Every parameter and N on one day, or on each of an array of days."""
        values = dict(self._base)
        for name, (days, levels) in self._series.items():
            values[name] = _level_on(day, days, levels)
        for window in self._windows:
            name, item = window.name, window.item
            changed = item.value if item.factor is None else values[name] * item.factor
            values[name] = np.where(window.covers(day), changed, values[name])
        for name in self.changing:
            if not np.ndim(values[name]):
                values[name] = float(values[name])
        return values

    def line(self, start: float, end: float) -> tuple[dict[str, Any], dict[str, Any]]:
        """Between two breaks: the values at `start`, and the slope of those that a series moves."""
        first = self.values_at(start)
        if not self._series:
            return first, {}
        half = (end - start) / 2
        middle = self.values_at(start + half)
        slopes = {name: (middle[name] - first[name]) / half for name in self._series}
        return first, {name: slope for name, slope in slopes.items() if np.any(slope)}

    def distinct_values(self) -> list[dict[str, Any]]:
        """The values on one day for each set of parameters that are ever 0 together."""
        if not self.changing:
            return [dict(self._base)]
        edges = np.array([0, *self.breaks, (self.breaks or [0])[-1] + 1], dtype=float)
        days = (edges[:-1] + edges[1:]) / 2
        values = self.values_at(days)
        are_zero = np.array([values[name] == 0 for name in self.changing])
        _, firsts = np.unique(are_zero, axis=1, return_index=True)
        return [self.values_at(day) for day in days[firsts].tolist()]

    def first_spell(self, item: Intervention) -> tuple[float, float]:
        """The days on which one of its interventions begins and ends to act, after any delay."""
        window = next(window for window in self._windows if window.item is item)
        return float(window.start), float(window.end)

    def has_pulse(self, day: float) -> bool:
        return day in self._pulses

    def pulses_on(self, day: float) -> Sequence[int]:
        """The places in the scenario's list of the campaigns that have a pulse on this day."""
        return self._pulses.get(day, ())

    def after_pulses(self, day: float, state: Array, share_of: _ShareOf = np.multiply) -> Array:
        state = state.copy()
        for index in self.pulses_on(day):
            self.move(index, state, share_of)
        return state

    def move(self, index: int, state: Array, share_of: _ShareOf = np.multiply) -> Array:
        """Applies one pulse of a campaign in place. Gives those moved, for each of its bands."""
        pulse = self._campaigns[index]
        source, target = (self._model.places(n, pulse.bands) for n in (pulse.source, pulse.target))
        moved: Array = share_of(state[source], pulse.fraction)
        state[source] -= moved
        state[target] += moved
        return moved

    def check(self) -> None:
        """Refuse a schedule that takes a parameter past its bounds on any day."""
        if not self.changing:
            return
        for name in self.changing & self._model.lags:
            raise InputError(
                "{name} is a delay, and cannot itself change over time.",
                code="delay_changes",
                name=name,
            )
        # Values are linear between breaks, so their extremes lie at a break or just before one.
        breaks = np.array(self.breaks)
        days = np.concatenate([[0.0], breaks, breaks - _JUST_BEFORE])
        with np.errstate(all="ignore"):
            values = self.values_at(days)
        for name in sorted(self.changing):
            parameter = self._model.parameters[name]
            low, high = parameter.limits
            inside = (low <= values[name]) & (values[name] <= high) & np.isfinite(values[name])
            if not inside.all():
                first = int(np.argmin(inside))
                cause = "The series" if name in self._series else "An intervention"
                if name in self._series and any(name == window.name for window in self._windows):
                    cause = "The series, with the interventions on it,"
                value, shown = values[name][first], ""
                if parameter.show == "percent":
                    shown = f" That is {100 * value:g}%, and must be {parameter.allowed_as_shown}."
                raise InputError(
                    "{cause} takes {name} ({label}) to {value:g} on day {day:g}, but it must stay "
                    "{allowed}.{shown}",
                    code="change_out_of_bounds",
                    cause=cause,
                    name=name,
                    label=self._model.label(name),
                    value=value,
                    day=days[first],
                    allowed=parameter.allowed,
                    shown=shown,
                )

    def _acting(self, name: str, days: Value) -> Value:
        """The days on which changes made to a parameter on `days` take effect."""
        lag = self._model.parameters[name].lag
        # Jumps a rounding error apart would leave the solver an interval too short to start on.
        return (np.asarray(days, float) + (self._base[lag] if lag else 0)).round(DECIMALS)


def _level_on(day: Value, days: Array, levels: Array) -> Value:
    """Reads a series. Levels as (points, members) can be read on only one day at a time."""
    if levels.ndim == 1:
        return np.interp(day, days, levels)
    before, share = divmod(float(np.interp(day, days, np.arange(len(days)))), 1)
    index = int(before)
    level: Array = (1 - share) * levels[index] + share * levels[min(index + 1, len(days) - 1)]
    return level


def _bends(days: Array, levels: Array) -> Array:
    if levels.ndim > 1:
        return days
    with np.errstate(all="ignore"):
        slopes = np.concatenate([[0], np.diff(levels) / np.diff(days), [0]])
        bends: Array = days[np.diff(slopes) != 0]
    return bends


def _pulse_days(pulses: Sequence[Pulse], last_day: float) -> Iterable[tuple[float, int]]:
    total = 0
    for index, pulse in enumerate(pulses):
        # One repeat past the last day, which tells the end rule that a change is still to come.
        stop = min(pulse.end or math.inf, max(last_day, pulse.start) + (pulse.every or 0) + 1e-6)
        count = math.ceil((stop - pulse.start) / pulse.every) if pulse.every else 1
        total += count
        if total > MAX_REPEATS:
            raise InputError(
                "pulses may repeat at most {limit:,} times in 20 years or the days shown. "
                "Give the campaign an end, or repeat it less often.",
                code="too_many_campaign_repeats",
                limit=MAX_REPEATS,
            )
        for repeat in range(count):
            yield round(pulse.start + repeat * (pulse.every or 0), DECIMALS), index
