"""Elasticities as a tornado chart, and local sensitivities as a heat map and as curves."""

import dataclasses
from collections.abc import Mapping

import numpy as np

from epidash.models.equations import Array
from epidash.simulation.scenario import Scenario
from epidash.web.figures import style
from epidash.web.figures.timeline import TimeAxis
from epidash.web.pages.analyse.figures import parameters

_PANEL_GAP = 0.02
# Keeps a negligible effect from filling its panel.
_MIN_REACH = 0.1
_CURVES_AT_FIRST = 5
_DASHES = ("solid", "dash", "dot")
# See-through in the middle, so that no effect is the colour of the page in light and dark.
_DIVERGING = [
    [0, style.faded(style.SKY, 0.65)],
    [0.5, style.faded(style.SKY, 0.03)],
    [0.5001, style.faded(style.VERMILION, 0.03)],
    [1, style.faded(style.VERMILION, 0.8)],
]


def tornado_figure(
    scenario: Scenario, panels: Mapping[str, Array], order: np.ndarray
) -> style.Figure:
    """`panels` has, by title, a value for each parameter. `order` lists them from the top."""
    model = scenario.model
    names = [list(model.parameters)[index] for index in order]
    layout = parameters.rows_layout(model, names, {"l": 20, "r": 16, "t": 34, "b": 12})
    layout["annotations"], data = [], []
    width = (1 + _PANEL_GAP) / len(panels)
    for position, (title, by_parameter) in enumerate(panels.items()):
        values = by_parameter[order].round(3) + 0.0
        number = str(position + 1) if position else ""
        reach = 1.02 * max(float(np.nanmax(np.abs(values))), _MIN_REACH)
        left, right = position * width, min((position + 1) * width - _PANEL_GAP, 1)
        layout[f"xaxis{number}"] = style.axis(
            domain=[left, right],
            range=[-reach, reach],
            showticklabels=False,
            showgrid=False,
            fixedrange=True,
        )
        layout["annotations"].append(
            {"text": f"<b>{title}</b>", "showarrow": False, "xref": "paper", "yref": "paper"}
            | {"x": (left + right) / 2, "xanchor": "center", "y": 1, "yanchor": "bottom"}
        )
        said = ["none" if np.isnan(v) else f"{parameters.signed(v)}%" for v in values]
        rows = {"xaxis": f"x{number}", "y": list(range(len(names)))}
        data.append(
            {
                "type": "bar",
                "orientation": "h",
                "name": title,
                **rows,
                "x": np.nan_to_num(values).tolist(),
                "width": min(0.7, 0.1 * len(names)),
                "hovertext": said,
                "marker": {"color": [style.VERMILION if v > 0 else style.SKY for v in values]},
                "customdata": [style.plain(model.label(name)) for name in names],
                "hovertemplate": f"%{{customdata}} +1%<br>{title} %{{hovertext}}<extra></extra>",
            }
        )
        # Across the axis from its bar, a number has room however narrow the screen.
        data.append(
            {"type": "scatter", "mode": "text", **rows, "x": [0] * len(names), "hoverinfo": "skip"}
            | {"text": [f"\N{NO-BREAK SPACE}{words}\N{NO-BREAK SPACE}" for words in said]}
            | {"textposition": ["middle left" if v >= 0 else "middle right" for v in values]}
            | {"cliponaxis": False}
        )
    stripe = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "layer": "below"}
    stripe |= {"fillcolor": style.faded(style.GREY, 0.07), "line": {"width": 0}}
    layout["shapes"] = [stripe | {"y0": y - 0.5, "y1": y + 0.5} for y in range(0, len(names), 2)]
    layout["meta"]["phone"] |= {"font": layout["font"] | {"size": 9}}
    return {"data": data, "layout": layout}


@dataclasses.dataclass(frozen=True)
class Reading:
    """How sensitivities are to be read."""

    scenario: Scenario
    day: float
    as_rates: bool
    #: Whether different parameters' values are in the same unit.
    comparable: bool


def heat_figure(reading: Reading, values: Array) -> style.Figure:
    """`values` is (parameters, compartments), on the reading's day."""
    model, as_rates = reading.scenario.model, reading.as_rates
    sizes = np.nan_to_num(np.abs(values))
    largest = sizes.max(axis=None if reading.comparable else 1, keepdims=True)
    # Next to the largest, these are the solver's rounding.
    values = np.where(sizes < 1e-7 * largest, values * 0, values)

    def brief(value: float) -> str:
        if reading.comparable and abs(value) < 10:
            return parameters.signed(round(value, 2)).removeprefix("+")
        for size, letter in ((1e12, "T"), (1e9, "B"), (1e6, "M"), (1e3, "k")):
            if abs(value) >= size:
                return f"{parameters.signed(value / size)}{letter}".removeprefix("+")
        if 0 < abs(value) < 0.01:
            return f"{value:.0e}".replace("e-0", "e-").replace("-", "−")
        return parameters.signed(value).removeprefix("+")

    def hover(name: str, compartment: str, value: float) -> str:
        said = "nobody here yet, or any more" if np.isnan(value) else parameters.signed(value, 4)
        cause = parameters.words(model, name, as_rate=as_rates)
        return f"{style.plain(cause)}<br>{style.plain(model.label(compartment))}: {said}"

    heat = {
        "type": "heatmap",
        "z": np.nan_to_num(values / np.where(largest > 0, largest, 1)).tolist(),
        "zmin": -1,
        "zmax": 1,
        "colorscale": _DIVERGING,
        "showscale": False,
        "xgap": 2,
        "ygap": 2,
        "text": [["–" if np.isnan(value) else brief(value) for value in row] for row in values],
        "texttemplate": "%{text}",
        "textfont": {"size": 10},
        "customdata": [
            [hover(name, *cell) for cell in zip(model.compartments, row, strict=True)]
            for name, row in zip(model.parameters, values, strict=True)
        ],
        "hovertemplate": "%{customdata}<extra></extra>",
    }
    margin = {"l": 20, "r": 6, "t": 30, "b": 10}
    layout = parameters.rows_layout(model, list(model.parameters), margin, as_rates=as_rates)
    layout["xaxis"] = style.axis(
        side="top",
        ticks="",
        tickvals=list(range(len(model.compartments))),
        ticktext=list(model.compartments),
        showgrid=False,
        zeroline=False,
        fixedrange=True,
    )
    return {"data": [heat], "layout": layout}


def curves_figure(
    reading: Reading, days: Array, values: Array, strongest: np.ndarray, title: str
) -> style.Figure:
    """`values` is (parameters, days). All but the first few of `strongest` start hidden."""
    scenario, model = reading.scenario, reading.scenario.model
    x = TimeAxis(scenario.days, scenario.start_date)
    data = []
    for rank, index in enumerate(strongest):
        name = list(model.parameters)[index]
        lap, colour = divmod(rank, len(style.PALETTE))
        said = style.plain(parameters.words(model, name, as_rate=reading.as_rates))
        data.append(
            {
                "type": "scatter",
                "mode": "lines",
                "name": parameters.symbol(model, name, as_rate=reading.as_rates),
                "x": x.packed(days),
                "y": style.packed(values[index]),
                "line": {"color": style.PALETTE[colour], "dash": _DASHES[lap % len(_DASHES)]},
                "visible": True if rank < _CURVES_AT_FIRST else "legendonly",
                "hovertemplate": f"{said}: %{{y:,.3~r}}<extra></extra>",
            }
        )
    layout = x.figure_layout(f"{model.name} {title}", legend_revision=str(strongest))
    layout["legend"] = layout["legend"] | {"font": {"size": 12}, "itemwidth": 30}
    layout["margin"] = layout["margin"] | {"l": 56}
    layout["yaxis"] = style.axis(style.plain(title), exponentformat="B", automargin=True)
    on_day = {"x0": x.at(reading.day), "x1": x.at(reading.day), "yref": "paper", "y0": 0, "y1": 1}
    layout["shapes"] = [{"type": "line", "line": style.GUIDE_LINE, **on_day}]
    across = {"orientation": "h", "x": 0, "y": -0.12, "yanchor": "top"}
    layout["meta"] = {"phone": {"legend": across, "margin": {"l": 54, "r": 10, "t": 22, "b": 40}}}
    return {"data": data, "layout": layout}
