"""What charts over time share: the day axis, and lines drawn from a run."""

import dataclasses
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from epidash.models.equations import Array
from epidash.simulation.result import Result
from epidash.web.figures.axes import ValueAxis
from epidash.web.figures.style import BASE_LAYOUT, GREY, Axis, Layout, Trace, axis, packed

_MOST_POINTS = 1500
_MS_PER_DAY = 86_400_000
# Day before month, as in the sentences.
_DATE_TICKS = [
    {"dtickrange": [None, 27 * _MS_PER_DAY], "value": "%-d %b\n%Y"},
    {"dtickrange": [28 * _MS_PER_DAY, "M11"], "value": "%b\n%Y"},
    {"dtickrange": ["M12", None], "value": "%Y"},
]


@dataclasses.dataclass(frozen=True)
class TimeAxis:
    days: int
    start_date: str | None = None

    @cached_property
    def _origin(self) -> float:
        return float(np.datetime64(self.start_date, "ms").astype(np.int64))

    def at(self, day: Any) -> Any:
        """A day's position: itself, or on a date axis its milliseconds since 1970."""
        return self._origin + day * _MS_PER_DAY if self.start_date else day

    def packed(self, days: Array) -> dict[str, str]:
        return packed(self.at(days), "f8" if self.start_date else "f4")

    def figure_layout(self, revision: str, legend_revision: str) -> Layout:
        """While its revisions stay the same, Plotly keeps the user's zoom and hidden curves."""
        return {
            **BASE_LAYOUT,
            "hovermode": "x unified",
            "hoversubplots": "axis",
            "showlegend": True,
            "uirevision": revision,
            "legend": {**BASE_LAYOUT["legend"], "uirevision": legend_revision},
            "xaxis": self.layout(),
            "shapes": [],
            "annotations": [],
        }

    def layout(self, **settings: Any) -> Axis:
        common = {
            "range": [self.at(0), self.at(self.days)],
            "zeroline": False,
            "spikecolor": GREY,
            "spikethickness": 1,
            "uirevision": f"{self.days} {self.start_date}",
            **settings,
        }
        if self.start_date:
            return axis(
                type="date",
                hoverformat="%-d %b %Y",
                tickformatstops=_DATE_TICKS,
                tickangle=0,
                **common,
            )
        hover = {"text": "Day %{x:,.5~r}"}
        days = axis("Day", type="linear", tickformat=",~r", unifiedhovertitle=hover, **common)
        # Plotly ignores this key. It tells our scripts what the axis counts, whatever its title.
        return days | {"countsDays": True}


def line(
    name: str, colour: str, days: Array, values: Array, x: TimeAxis, y: ValueAxis, **style: Any
) -> Trace:
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": x.packed(days),
        "y": y.packed(values),
        "line": {
            "color": colour,
            "width": style.pop("width", 2),
            "dash": style.pop("dash", "solid"),
        },
        "hovertemplate": y.hover(values),
        **style,
    }


def drawn_rows(result: Result) -> tuple[Array, Array]:
    """The days and the rows to draw."""
    indexes = drawn_indexes(result)
    return result.trajectory.times[indexes], result.trajectory.rows[indexes]


def drawn_indexes(result: Result) -> np.ndarray:
    """The rows to draw: whole days where that looks smooth, with both sides of a jump."""
    trajectory, scenario = result.trajectory, result.scenario
    count = int(trajectory.index(scenario.days)) + 1
    times, indexes = trajectory.times[:count], np.arange(count)
    peak_day = result.indicators.peak_day
    # The rows between whole days matter only on a short axis or in a very fast outbreak.
    if scenario.days > 100 and not (peak_day and peak_day < 3):
        indexes = indexes[(times % 1 == 0) | np.isin(times, scenario.schedule.breaks)]
    rows = trajectory.rows[indexes]
    drawn: np.ndarray = indexes[thinned([trajectory.prevalence(rows), rows[:, 0]])]
    return drawn


def thinned(curves: Sequence[Array]) -> np.ndarray:
    """Indexes of few enough points to draw quickly, with every crest and trough among them."""
    count = len(curves[0])
    if count <= _MOST_POINTS:
        return np.arange(count)
    width = -(-count * (2 * len(curves) + 1) // _MOST_POINTS)
    starts = np.arange(0, count, width)
    chosen = [starts, np.array([count - 1])]
    for curve in curves:
        buckets = np.pad(curve, (0, -count % width), mode="edge").reshape(-1, width)
        chosen += [starts + buckets.argmax(axis=1), starts + buckets.argmin(axis=1)]
    return np.unique(np.concatenate(chosen))
