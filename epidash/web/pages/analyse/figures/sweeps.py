"""A fan of curves for one parameter, and a heat map for two."""

from collections.abc import Sequence

import numpy as np

from epidash.analysis.sweeps import Fan, Grid
from epidash.simulation import phrases
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.web.figures import style
from epidash.web.figures.axes import ValueAxis
from epidash.web.figures.timeline import TimeAxis, drawn_rows, line
from epidash.web.pages.analyse.figures import parameters
from epidash.web.workspace import View

_SEQUENTIAL = [[0, style.faded(style.ORANGE, 0.08)], [0.5, style.ORANGE], [1, "#b5330a"]]
# Even steps from blue to orange, all of which show on light and on dark.
_RAMP = (style.SKY, style.VIOLET, style.PINK, style.ORANGE)


def present_line(result: Result, compartments: Sequence[str]) -> style.Trace:
    """The scenario as the sliders have it, to compare varied runs with."""
    scenario = result.scenario
    x = TimeAxis(scenario.days, scenario.start_date)
    y = ValueAxis(View(), scenario, scenario.model.unit(compartments[0]))
    days, rows = drawn_rows(result)
    people = rows[:, scenario.model.indexes(compartments)].sum(axis=1)
    return line("Your values", style.GREY, days, people, x, y, dash="dot", width=2.5)


def fan_figure(result: Result, fan: Fan, title: str, compartments: Sequence[str]) -> style.Figure:
    scenario, parameter = result.scenario, fan.span.parameter
    x = TimeAxis(scenario.days, scenario.start_date)
    y = ValueAxis(View(), scenario, scenario.model.unit(compartments[0]))
    data = []
    for index, (shown, r0, people) in enumerate(zip(fan.shown, fan.r0, fan.people, strict=True)):
        value = style.plain(phrases.quantity(parameter, parameter.stored(float(f"{shown:.3g}"))))
        name = value if np.isnan(r0) else f"{value}, R₀ {phrases.ratio(r0)}"
        colour = _ramp(index / (len(fan.shown) - 1))
        data.append(line(name, colour, fan.days, people, x, y, meta={"short": value}))
    layout = x.figure_layout(f"{scenario.model.name} {compartments}", legend_revision=fan.span.name)
    layout["yaxis"] = y.layout(style.plain(title))
    return {"data": [*data, present_line(result, compartments)], "layout": layout}


def _ramp(share: float) -> str:
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in _RAMP])
    places = np.linspace(0, 1, len(stops))
    return "#" + bytes(round(np.interp(share, places, part)) for part in stops.T).hex()


def crosses_threshold(grid: Grid) -> bool:
    return bool((grid.r0 < 1).any() and (grid.r0 > 1).any())


def grid_figure(scenario: Scenario, grid: Grid, title: str, *, in_percent: bool) -> style.Figure:
    """`in_percent` is for values that are shares of the population."""
    mark = "%" * in_percent
    model, ranges = scenario.model, (grid.across, grid.up)
    across, up = (parameters.with_unit(model, varied.name) for varied in ranges)
    place = f"{across}: %{{x:.3~g}}<br>{up}: %{{y:.3~g}}"
    axes = {"x": grid.x.tolist(), "y": grid.y.tolist()}
    data = [
        {
            "type": "heatmap",
            **axes,
            "z": (grid.values * (100 if in_percent else 1)).tolist(),
            "colorscale": _SEQUENTIAL,
            "colorbar": {"thickness": 12, "outlinewidth": 0, "exponentformat": "B"}
            | {"title": {"text": title, "side": "right"}, "ticksuffix": mark},
            "showlegend": False,
            "hoverongaps": False,
            "hovertemplate": f"{place}<br><b>{title}: %{{z:,.3~r}}{mark}</b><extra></extra>",
        }
    ]
    if crosses_threshold(grid):
        data.append(
            {
                "type": "contour",
                "name": "R₀ = 1",
                **axes,
                "z": grid.r0.tolist(),
                "contours": {"coloring": "none", "start": 1, "end": 1, "size": 1},
                "line": {"color": style.ACCENT, "width": 3},
                "showlegend": True,
                "hoverinfo": "skip",
            }
        )
    now = [varied.parameter.shown(scenario.parameters[varied.name]) for varied in ranges]
    if all(varied.low <= value <= varied.high for varied, value in zip(ranges, now, strict=True)):
        data.append(
            {
                "type": "scatter",
                "mode": "markers",
                "name": "Your values",
                "x": now[:1],
                "y": now[1:],
                "marker": {"size": 11, "color": "#fff", "line": {"color": "#1b2230", "width": 2}},
                "hovertemplate": f"Your values<br>{place}<extra></extra>",
            }
        )
    bare = {"showgrid": False, "zeroline": False, "exponentformat": "e", "automargin": True}
    legend = style.LEGEND_ABOVE
    layout = {
        **style.BASE_LAYOUT,
        "showlegend": True,
        "legend": legend,
        "xaxis": style.axis(across, range=[grid.across.low, grid.across.high], **bare),
        "yaxis": style.axis(up, range=[grid.up.low, grid.up.high], **bare),
        "meta": {"phone": {"legend": legend, "margin": {"l": 50, "r": 10, "t": 30, "b": 44}}},
    }
    return {"data": data, "layout": layout}
