"""The value axes of a chart over time: what each counts, and where it stands."""

import dataclasses
import itertools
from collections.abc import Iterable
from typing import Any

import numpy as np

from epidash.models.equations import Array
from epidash.simulation.scenario import Scenario
from epidash.web.figures.style import Axis, Layout, axis, packed, plain
from epidash.web.workspace import View

# A log axis stops here; below it, a curve is a rounding of nobody.
_FEWEST_PEOPLE = 0.1
_LOWEST_RATIO = 1e-3
# Other units have no natural "one", so their log axes span at least this much of the curve.
_UNIT_DEPTH = 1e-6
_UPPER_PANEL, _LOWER_PANEL = [0.4, 1], [0, 0.33]
_RIGHT_AXIS_PIXELS = 62


@dataclasses.dataclass(frozen=True)
class ValueAxis:
    view: View
    scenario: Scenario
    #: What it counts, if not people.
    unit: str = ""
    #: True for Rt, which counts nothing.
    is_ratio: bool = False

    @property
    def counts_people(self) -> bool:
        return not (self.unit or self.is_ratio)

    @property
    def in_percent(self) -> bool:
        return self.counts_people and (self.view.percent or self.scenario.in_shares)

    def at(self, values: Any) -> Any:
        return values * (100 / self.scenario.population) if self.in_percent else values

    def packed(self, values: Array) -> dict[str, str]:
        drawable = np.isfinite(values)
        if self.view.log:
            drawable &= (values >= self._log_floor(values)) & (values > 0)
        return packed(np.where(drawable, self.at(values), np.nan))

    def _log_floor(self, values: Array) -> float:
        if self.unit:
            return min(_FEWEST_PEOPLE, _UNIT_DEPTH * float(values.max(initial=0)))
        return _LOWEST_RATIO if self.is_ratio else _FEWEST_PEOPLE * self.scenario.one_person

    def hover(self, values: Array) -> str:
        if self.in_percent:
            return "%{y:.3~g}%" if self.scenario.in_shares else "%{y:.3~f}%"
        is_large = not self.is_ratio and values.max(initial=0) >= 1000
        if self.unit:
            return f"%{{y:{',.0f' if is_large else '.3~g'}}} {plain(self.unit)}"
        return "%{y:,.0f}" if is_large else "%{y:,.2~f}"

    def layout(self, title: str, **settings: Any) -> Axis:
        if self.in_percent and self.scenario.in_shares:
            notation = {"exponentformat": "none", "automargin": self.view.log}
        elif self.in_percent:
            notation = {"exponentformat": "B" if self.view.log else "none"}
        else:
            notation = {"exponentformat": "power" if self.unit and self.view.log else "B"}
        return axis(
            title,
            type="log" if self.view.log else "linear",
            rangemode="tozero",
            ticksuffix="%" if self.in_percent else "",
            minexponent=4 if self.in_percent else 3,
            minorloglabels="complete",
            **notation,
            **settings,
        )


def shared_view(view: View, scenarios: Iterable[Scenario]) -> View:
    """The view for runs on one chart: in per cent if any is in shares, as it has no people."""
    in_shares = any(scenario.in_shares for scenario in scenarios)
    return view.model_copy(update={"percent": True}) if in_shares else view


class Panels:
    """One or two panels, each with an axis for every unit in it.

    People ("") are on the left, or else the first unit. The other units are on the right.
    """

    def __init__(self, upper: Iterable[str], lower: Iterable[str] = ()) -> None:
        #: By panel and unit: the axis's number, and its column on the right (-1 for the left).
        self._axes: dict[tuple[bool, str], tuple[str, int]] = {}
        numbers = map(str, itertools.count(3))
        for is_lower, units in ((False, upper), (True, lower)):
            for column, unit in enumerate(sorted(dict.fromkeys(units), key=bool), -1):
                number = next(numbers) if column >= 0 else "2" if is_lower else ""
                self._axes[is_lower, unit] = (number, column)
        self.left_unit = next(iter(self._axes))[1]
        self._is_split = any(is_lower for is_lower, _ in self._axes)

    def has(self, unit: str) -> bool:
        """Whether the upper panel has an axis for the unit."""
        return (False, unit) in self._axes

    def place(self, unit: str, *, lower: bool = False) -> dict[str, str]:
        """What puts a trace on the axis of its unit."""
        number, _ = self._axes[lower, unit]
        return {"yaxis": f"y{number}"} if number else {}

    def is_on_right(self, unit: str, *, lower: bool = False) -> bool:
        return self._axes[lower, unit][1] >= 0

    def named(self, name: str, unit: str, *, lower: bool = False) -> str:
        """A curve's name in the legend, with the axis to read it on if that is not the left one."""
        if not self.is_on_right(unit, lower=lower):
            return name
        has_several = any(column > 0 for _, column in self._axes.values())
        return f"{name}, {plain(unit) if has_several else 'right axis'}"

    def add_to(self, layout: Layout, y: ValueAxis, title: str) -> None:
        """Adds the axes. `title` is that of people, and other units are their own titles."""
        quantities, columns = {}, {}
        for (is_lower, unit), (number, column) in self._axes.items():
            quantities[f"y{number}"] = words = plain(unit) or title
            settings: Axis = {}
            if column >= 0:
                settings |= _on_right("y2" if is_lower else "y", column)
                columns[f"yaxis{number}"] = column
            elif self._is_split:
                settings["domain"] = _LOWER_PANEL if is_lower else _UPPER_PANEL
                words = plain(unit) or ("Others" if is_lower else "Infected")
            if is_lower:
                settings["nticks"] = 4
            layout[f"yaxis{number}"] = dataclasses.replace(y, unit=unit).layout(words, **settings)
        layout["meta"] = {**layout.get("meta", {}), "quantities": quantities}
        if self._is_split:
            layout["xaxis"]["anchor"] = "y2"
        if columns:
            layout["meta"]["rightAxes"] = columns
            room = _RIGHT_AXIS_PIXELS * (max(columns.values()) + 1)
            layout["margin"] = layout["margin"] | {"r": room}
            if layout["legend"].get("orientation") != "h":
                beyond_the_axes = {"xref": "container", "x": 1, "xanchor": "right"}
                layout["legend"] = layout["legend"] | beyond_the_axes


def _on_right(overlaid: str, column: int) -> Axis:
    place = {"anchor": "free", "position": 1, "shift": _RIGHT_AXIS_PIXELS * column}
    bare = {"showgrid": False, "zeroline": False, "tickmode": "auto", "nticks": 7}
    return {"overlaying": overlaid, "side": "right", "automargin": True, **place, **bare}
