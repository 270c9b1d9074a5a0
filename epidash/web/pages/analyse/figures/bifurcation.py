"""The long run against one parameter: endemic levels or the final size."""

import math

import numpy as np

from epidash.analysis.threshold import Scan, on_log_scale
from epidash.models.equations import Array
from epidash.simulation import phrases
from epidash.simulation.scenario import Scenario
from epidash.web.figures import style


class Diagram:
    """Takes the parameter's values as stored, and draws them as its slider shows them."""

    def __init__(self, scenario: Scenario, found: Scan, values: Array) -> None:
        self._scenario, self._found, self._values = scenario, found, values
        self._parameter = scenario.model.parameters[found.name]
        self._x = np.array([self._parameter.shown(value) for value in values])
        colours = style.compartment_colours(scenario.model)
        self._colour = colours[scenario.model.prevalence[0]]

    def endemic(self, levels: Array, stable: np.ndarray, now: list[float]) -> style.Figure:
        fades, grows = self._sides()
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
        return self._figure(data, f"{style.plain(unit) or 'People ill'} in the long run", now, unit)

    def final_size(self, sizes: Array, now: float) -> style.Figure:
        data = self._line("Final size", sizes, self._colour)
        return self._figure(data, "Infections within 20 years", [now], "")

    def _sides(self) -> tuple[np.ndarray, np.ndarray]:
        """Where R0 is below 1, and where above."""
        found = self._found
        knots = np.append(found.values, [crossing.value for crossing in found.crossings])
        signs = np.append(np.sign(found.r0 - 1), np.zeros(len(found.crossings)))
        order = np.argsort(knots)
        side = np.interp(self._values, knots[order], signs[order])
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
        self, data: list[style.Trace], title: str, now: list[float], counted: str
    ) -> style.Figure:
        name, parameter = self._found.name, self._parameter
        is_log = on_log_scale(parameter)
        current = parameter.shown(self._scenario.parameters[name])
        if math.isfinite(current) and (current > 0 or not is_log):
            dot = {
                "type": "scatter",
                "mode": "markers",
                "name": "This scenario",
                "x": [current] * len(now),
                "y": now,
                "marker": {"color": style.ACCENT, "size": 13},
                "cliponaxis": False,
            }
            data = [*data, dot]
        ticks, amount = style.amount_formats(self._scenario, counted)
        hover = f"%{{y:{amount}}} at %{{x:.3~g}}<extra>%{{fullData.name}}</extra>"
        data = [trace | {"hovertemplate": hover} for trace in data]
        place = math.log10 if is_log else float
        low, high = place(self._x.min()), place(self._x.max())
        shapes, labels = [], []
        for crossing in self._found.crossings:
            if not self._values[0] <= crossing.value <= self._values[-1]:
                continue
            x = parameter.shown(crossing.value)
            ends = {"x0": x, "x1": x, "y0": 0, "y1": 1, "yref": "paper"}
            shapes.append({"type": "line", "line": style.GUIDE_LINE, **ends})
            side = "left" if place(x) < (low + high) / 2 else "right"
            text = style.plain(f"R₀ = 1 at {phrases.quantity(parameter, crossing.value)}")
            spot = {"x": place(x), "y": 1, "yref": "paper", "xanchor": side, "yanchor": "top"}
            labels.append({"text": text, "showarrow": False, **spot})
        unit = f", {parameter.shown_unit}" if parameter.shown_unit else ""
        x_title = style.plain(self._scenario.model.label(name) + unit)
        scale = {"type": "log", "dtick": 1} if is_log else {"type": "linear"}
        layout = {
            **style.BASE_LAYOUT,
            "showlegend": True,
            "legend": style.LEGEND_ABOVE,
            "xaxis": style.axis(x_title, range=[low, high], exponentformat="power", **scale),
            "yaxis": style.axis(title, rangemode="normal" if len(data) > 2 else "tozero", **ticks),
            "shapes": shapes,
            "annotations": labels,
        }
        return {"data": data, "layout": layout}
