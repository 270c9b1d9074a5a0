"""The bands that ranges of parameters give, and each parameter's share of the spread."""

from collections.abc import Sequence

import numpy as np

from epidash.analysis.uncertainty import Bands, Indices, Sobol
from epidash.models.definition import Model
from epidash.simulation.result import Result
from epidash.web.figures import style
from epidash.web.figures.axes import ValueAxis
from epidash.web.figures.timeline import TimeAxis, line
from epidash.web.pages.analyse.figures import parameters
from epidash.web.pages.analyse.figures.sweeps import present_line
from epidash.web.workspace import View


def bands_figure(
    result: Result, bands: Bands, title: str, compartments: Sequence[str]
) -> style.Figure:
    scenario, model = result.scenario, result.scenario.model
    colour = style.compartment_colours(model)[compartments[0]]
    x = TimeAxis(scenario.days, scenario.start_date)
    y = ValueAxis(View(), scenario, model.unit(compartments[0]))
    data = []
    for low, high, opacity in ((5, 95, 0.15), (25, 75, 0.3)):
        name = f"{high - low}% of runs"
        for level in (low, high):
            edge = line(name, colour, bands.days, bands.people[level], x, y, width=0)
            edge["hovertemplate"] += f" ({level}th percentile)<extra></extra>"
            edge |= {"legendgroup": name, "showlegend": level == high}
            if level == high:
                edge |= {"fill": "tonexty", "fillcolor": style.faded(colour, opacity)}
            data.append(edge)
    data.append(line("Median", colour, bands.days, bands.people[50], x, y, width=2.5))
    data.append(present_line(result, compartments))
    layout = x.figure_layout(f"{model.name} {compartments}", legend_revision="ranges")
    layout["legend"] = layout["legend"] | style.LEGEND_ABOVE
    layout["yaxis"] = y.layout(style.plain(title))
    return {"data": data, "layout": layout}


def sobol_figure(model: Model, names: Sequence[str], found: Sobol) -> style.Figure:
    if found.first_order is None or found.total_order is None:
        why = "some runs lack this indicator" if found.missing else "the indicator does not vary"
        note = {"text": f"No Sobol indices:<br>{why}.", "showarrow": False}
        note |= {"xref": "paper", "yref": "paper", "x": 0.5, "y": 0.5}
        return {"data": [], "layout": style.EMPTY_FIGURE["layout"] | {"annotations": [note]}}
    order = np.argsort(-found.total_order.estimate, kind="stable")

    def bars(name: str, colour: str, indices: Indices) -> style.Trace:
        value, low, high = (100 * v[order] for v in (indices.estimate, indices.low, indices.high))
        return {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "x": value.tolist(),
            "y": list(range(len(names))),
            "marker": {"color": colour},
            "error_x": {"array": (high - value).tolist(), "arrayminus": (value - low).tolist()}
            | {"color": style.GREY, "thickness": 1.5, "width": 3},
            "customdata": np.column_stack([low, high]).tolist(),
            "hovertemplate": f"{name}: %{{x:.1f}}%<br>95% interval %{{customdata[0]:.1f}}% to "
            "%{customdata[1]:.1f}%<extra></extra>",
        }

    data = [
        bars("Alone", style.faded(style.SKY, 0.75), found.first_order),
        bars("With interactions", style.faded(style.VIOLET, 0.65), found.total_order),
    ]
    margin = {"l": 20, "r": 16, "t": 30, "b": 44}
    layout = parameters.rows_layout(model, [names[i] for i in order], margin, letters=24)
    legend = style.LEGEND_ABOVE | {"x": 1, "xanchor": "right"}
    layout |= {"showlegend": True, "legend": legend, "bargap": 0.4}
    layout["meta"]["phone"]["legend"] = legend
    layout["xaxis"] = style.axis("Share of the variance", ticksuffix="%", fixedrange=True)
    return {"data": data, "layout": layout}
