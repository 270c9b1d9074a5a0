"""The long run against one parameter: endemic levels or the final size."""

import itertools
import math

import numpy as np

from epidash.analysis.threshold import Scan, Window
from epidash.models.equations import Array
from epidash.simulation import phrases
from epidash.simulation.scenario import Scenario
from epidash.web.figures import style

# The y axis ends at this multiple of the highest curve, which leaves room for the labels.
_HEADROOM = 1.22
_LABEL_HEIGHT = 38
# A side of the threshold gets a label if it has this share of the axis.
_MIN_LABELLED_SIDE = 0.18


class Diagram:
    """Takes the parameter's values as stored, and draws them as its slider shows them."""

    def __init__(self, scenario: Scenario, found: Scan, window: Window, values: Array) -> None:
        self._scenario, self._found, self._window, self._values = scenario, found, window, values
        self._parameter = scenario.model.parameters[found.name]
        self._x = np.array([self._parameter.shown(value) for value in values])
        marks = sorted(self._parameter.shown(crossing.value) for crossing in found.crossings)
        self._marks = [mark for mark in marks if window.low <= mark <= window.high]
        colours = style.compartment_colours(scenario.model)
        self._colour = colours[scenario.model.prevalence[0]]

    def endemic(self, levels: Array, stable: np.ndarray, now: list[float]) -> style.Figure:
        fades, grows = self._sides(self._values)
        data = [
            *self._line("Disease-free, stable", np.where(fades, 0, np.nan), style.SKY),
            *self._line("Disease-free, unstable", np.where(grows, 0, np.nan), style.SKY, "dash"),
        ]
        unstable = np.isfinite(levels) & ~stable
        # One point further, so that a branch has no gap where its stability changes.
        reach = unstable.copy()
        reach[:, 1:] |= unstable[:, :-1]
        reach[:, :-1] |= unstable[:, 1:]
        data += self._line("Endemic, stable", np.where(stable, levels, np.nan), self._colour)
        data += self._line(
            "Endemic, unstable", np.where(reach, levels, np.nan), self._colour, "dash"
        )
        unit = self._scenario.model.unit(self._scenario.model.prevalence[0])
        title = f"{style.plain(unit) or 'People ill'} in the long run"
        return self._figure(data, title, levels, now, unit)

    def final_size(self, sizes: Array, from_few: Array | None, now: float) -> style.Figure:
        data = self._line("Final size", sizes, self._colour)
        if from_few is not None:
            data += self._line("From a few first cases", from_few, style.VIOLET, "dot")
            sizes = np.append(sizes, from_few)
        return self._figure(data, "Infections within 20 years", sizes, [now], "")

    def _sides(self, values: Array) -> tuple[np.ndarray, np.ndarray]:
        """At which of the values R0 is below 1, and at which above."""
        found = self._found
        knots = np.append(found.values, [crossing.value for crossing in found.crossings])
        signs = np.append(np.sign(found.r0 - 1), np.zeros(len(found.crossings)))
        order = np.argsort(knots)
        side = np.interp(values, knots[order], signs[order])
        return side <= 0, side > 0

    def _line(self, name: str, y: Array, colour: str, dash: str = "solid") -> list[style.Trace]:
        if np.isnan(y).all():
            return []
        branches = np.pad(np.atleast_2d(y), ((0, 0), (0, 1)), constant_values=np.nan)
        trace = {
            "type": "scatter",
            "mode": "lines",
            "name": name,
            "x": style.packed(np.tile(np.append(self._x, np.nan), len(branches))),
            "y": style.packed(branches.ravel()),
            "line": {"color": colour, "width": 3, "dash": dash},
        }
        return [trace]

    def _figure(
        self, data: list[style.Trace], title: str, levels: Array, now: list[float], counted: str
    ) -> style.Figure:
        ticks, amount = style.amount_formats(self._scenario, counted)
        hover = f"%{{y:{amount}}} at %{{x:.3~g}}<extra>%{{fullData.name}}</extra>"
        heights = np.append(levels, now)
        top = float(heights[np.isfinite(heights)].max(initial=0)) or 1.0
        sides = self._side_spans()
        layout = {
            **style.BASE_LAYOUT,
            "showlegend": True,
            "legend": style.LEGEND_ABOVE | {"y": 1.07 if sides else 1.02},
            "xaxis": self._x_axis(),
            "yaxis": style.axis(title, range=[-0.04 * top, _HEADROOM * top], **ticks),
            "shapes": self._shapes(sides),
            "annotations": [*self._threshold_labels(), *self._side_labels(sides)],
        }
        traces = [trace | {"hovertemplate": hover} for trace in (*data, *self._dot(now))]
        return {"data": traces, "layout": layout}

    def _dot(self, levels: list[float]) -> list[style.Trace]:
        """Marks the scenario's own value, if the axis can hold it."""
        current = self._parameter.shown(self._scenario.parameters[self._found.name])
        if not math.isfinite(current) or (current <= 0 and self._window.is_log):
            return []
        dot = {
            "type": "scatter",
            "mode": "markers",
            "name": "This scenario",
            "x": [current] * len(levels),
            "y": levels,
            "marker": {"color": style.ACCENT, "size": 13},
            "cliponaxis": False,
        }
        return [dot]

    def _x_axis(self) -> style.Axis:
        window, unit = self._window, self._parameter.shown_unit
        title = self._scenario.model.label(self._found.name) + (f", {unit}" if unit else "")
        ends = [self._on_axis(window.low), self._on_axis(window.high)]
        if not window.is_log:
            return style.axis(style.plain(title), type="linear", range=ends, exponentformat="power")
        is_short = ends[1] - ends[0] < 3
        # "D2" is a tick at 1, 2 and 5 times each power of ten.
        ticks = {"dtick": "D2", "tickformat": ",.6~g"} if is_short else {"dtick": 1}
        title = style.plain(f"{title} (log scale)")
        return style.axis(title, type="log", range=ends, exponentformat="power", **ticks)

    def _on_axis(self, shown: float) -> float:
        """Plotly takes an axis's ends and a label's place as logarithms on a log scale."""
        return math.log10(shown) if self._window.is_log else shown

    def _side_spans(self) -> list[tuple[float, float, bool]]:
        """Cuts the axis at the thresholds. Each part has its ends, and whether R0 is below 1."""
        if not self._marks:
            return []
        spans = list(itertools.pairwise([self._window.low, *self._marks, self._window.high]))
        fades, _ = self._sides(np.array([self._parameter.stored(sum(span) / 2) for span in spans]))
        return [(*span, bool(is_below)) for span, is_below in zip(spans, fades, strict=True)]

    def _shapes(self, sides: list[tuple[float, float, bool]]) -> list[style.Layout]:
        """Shades where R0 is below 1, and draws a line at each threshold."""
        upright = {"y0": 0, "y1": 1, "yref": "paper", "layer": "below"}
        shade = {"type": "rect", "fillcolor": style.faded(style.GREY, 0.13), "line": {"width": 0}}
        line = {"type": "line", "line": {"color": style.GREY, "width": 2}}
        return [
            *({**shade, **upright, "x0": x0, "x1": x1} for x0, x1, is_below in sides if is_below),
            *({**line, **upright, "x0": mark, "x1": mark} for mark in self._marks),
        ]

    def _threshold_labels(self) -> list[style.Layout]:
        at_top = {"y": 1, "yref": "paper", "yanchor": "top", "showarrow": False}
        if not self._marks:
            return [
                {**at_top, "text": "<b>No threshold on this axis</b>", "x": 0.5, "xref": "paper"}
            ]
        labels = []
        for row, mark in enumerate(self._marks):
            value = phrases.quantity(self._parameter, self._parameter.stored(mark))
            side, gap = ("left", 4) if self._window.place(mark) < 0.5 else ("right", -4)
            spot = {"x": self._on_axis(mark), "xshift": gap, "yshift": -row * _LABEL_HEIGHT}
            text = f"<b>Threshold: R₀ = 1</b><br>at {style.plain(value)}"
            labels.append({**at_top, **spot, "text": text, "xanchor": side, "align": side})
        return labels

    def _side_labels(self, sides: list[tuple[float, float, bool]]) -> list[style.Layout]:
        """Names each side of a threshold, above the plot, where no curve can cross it."""
        above = {"xref": "paper", "y": 1, "yref": "paper", "yanchor": "bottom"}
        labels = []
        for low, high, is_below in sides:
            left, right = self._window.place(low), self._window.place(high)
            if right - left >= _MIN_LABELLED_SIDE:
                text = style.plain("R₀ < 1" if is_below else "R₀ > 1")
                spot = {"x": (left + right) / 2, "xanchor": "center"}
                labels.append({**above, **spot, "text": text, "showarrow": False})
        return labels
