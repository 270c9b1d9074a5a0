"""The main chart: one run's curves, with its peak and end written on them."""

from typing import Any, NamedTuple

import numpy as np

from epidash.models.equations import Array
from epidash.simulation import phrases, summary
from epidash.simulation.result import Result
from epidash.web.figures import style
from epidash.web.figures.style import Figure, plain
from epidash.web.figures.timeline import TimeAxis, ValueAxis, drawn_rows, line, thinned
from epidash.web.workspace import View

_TITLES = {"daily": "New each day", "totals": "Total since day 0", "rt": "Infections per case (Rt)"}
_UPPER_PANEL, _LOWER_PANEL = [0.4, 1], [0, 0.33]


class Curve(NamedTuple):
    key: str
    name: str
    colour: str
    days: Array
    values: Array
    #: The curve that the view is about, which is drawn heavier.
    leads: bool = False
    #: Not infected, so it goes in the lower panel.
    background: bool = False
    #: The name in a phone's legend.
    short: str = ""


def curves(result: Result, quantity: str) -> list[Curve]:
    if quantity == "daily":
        keep = thinned(list(result.daily[1:].T))
        return _counters(result, "New infections", "New deaths", keep + 1.0, result.daily[1:][keep])
    days, rows = drawn_rows(result)
    if quantity == "totals":
        return _counters(result, "Infections so far", "Deaths so far", days, rows[:, -2:])
    if quantity == "rt":
        return [_rt(result, days, rows)]
    model = result.scenario.model
    colours = style.compartment_colours(model)
    lines = [
        Curve(
            name,
            name if model.label(name) == name else f"{model.label(name)} ({name})",
            colours[name],
            days,
            rows[:, column],
            leads=model.prevalence == (name,),
            background=name not in (*model.infected, *model.prevalence, *model.hospital),
            short=name,
        )
        for column, name in enumerate(model.compartments)
    ]
    if len(model.prevalence) > 1:
        name, total = (
            f"All cases ({' + '.join(model.prevalence)})",
            result.trajectory.prevalence(rows),
        )
        lines.append(Curve("all cases", name, style.OLIVE, days, total, leads=True, short="All"))
    return lines


def _counters(
    result: Result, infections: str, deaths: str, days: Array, both: Array
) -> list[Curve]:
    lines = [Curve("new infections", infections, style.VERMILION, days, both[:, 0], leads=True)]
    if summary.counts_deaths(result):
        lines.append(Curve("new deaths", deaths, style.GREY, days, both[:, 1]))
    return lines


def _rt(result: Result, days: Array, rows: Array) -> Curve:
    # A point just before each change makes it a step, not a slope over the day before.
    jumps = np.flatnonzero(
        np.isin(days, result.scenario.schedule.breaks) & (np.diff(days, prepend=0) > 0)
    )
    days, rows = (
        np.insert(days, jumps, days[jumps] - 1e-7),
        np.insert(rows, jumps, rows[jumps], axis=0),
    )
    rt = result.trajectory.rt_of(days, rows)
    return Curve("effective R", "Rt", style.VIOLET, days, rt, leads=True)


def curves_figure(result: Result, view: View) -> Figure:
    scenario = result.scenario
    x = TimeAxis(scenario.days, scenario.start_date)
    y = ValueAxis(view, scenario.population, counts_people=view.quantity != "rt")
    lines = curves(result, view.quantity)
    split = view.split and any(curve.background for curve in lines)
    data = [_trace(curve, x, y, split) for curve in lines]
    model_key = f"{scenario.model.name} {view.quantity}"
    layout: dict[str, Any] = {
        **style.BASE_LAYOUT,
        "hovermode": "x unified",
        "hoversubplots": "axis",
        "showlegend": True,
        # While these stay the same, Plotly keeps the user's zoom and hidden curves.
        "uirevision": f"{model_key} {scenario.preset} {view.log} {view.percent} {split}",
        "legend": {**style.BASE_LAYOUT["legend"], "uirevision": model_key},
        "xaxis": x.layout(anchor="y2" if split else "y"),
        "yaxis": y.layout(
            _TITLES.get(view.quantity, "Share of people" if view.percent else "People")
        ),
        "shapes": [],
        "annotations": [],
    }
    if split:
        layout["yaxis"] = y.layout("Infected", domain=_UPPER_PANEL)
        layout["yaxis2"] = y.layout("Others", domain=_LOWER_PANEL, nticks=4)
    _mark_milestones(layout, result, x)
    if view.quantity == "compartments":
        data += _peak_dot(result, x, y, next(curve for curve in lines if curve.leads))
    if view.quantity == "rt":
        _mark_threshold(layout, view, lines[0])
    return {"data": data, "layout": layout}


def _trace(curve: Curve, x: TimeAxis, y: ValueAxis, split: bool) -> dict[str, Any]:
    trace = line(
        plain(curve.name),
        curve.colour,
        curve.days,
        curve.values,
        x,
        y,
        width=3 if curve.leads else 2,
    )
    # Plotly builds CSS selectors from a uid, so it cannot be a user's own name.
    trace |= {"uid": "c" + curve.key.encode().hex(), "legendgroup": curve.key}
    trace["meta"] = {"short": plain(curve.short or curve.name)}
    if curve.leads and y.counts_people and not y.view.log:
        trace |= {"fill": "tozeroy", "fillcolor": style.faded(curve.colour, 0.1)}
    if split and curve.background:
        trace["yaxis"] = "y2"
    return trace


def _peak_dot(result: Result, x: TimeAxis, y: ValueAxis, curve: Curve) -> list[dict[str, Any]]:
    day, size = result.indicators.peak_day, result.indicators.peak_size
    if day is None or size is None or day > x.days:
        return []
    dot = {
        "type": "scatter",
        "mode": "markers",
        "name": "Peak",
        "uid": "peak",
        "x": [x.at(day)],
        "y": [y.at(size)],
        "marker": {"color": curve.colour, "size": 10},
        "legendgroup": curve.key,
        "showlegend": False,
        "hoverinfo": "skip",
        "cliponaxis": day > 0,
    }
    return [dot]


def _mark_milestones(layout: dict[str, Any], result: Result, x: TimeAxis) -> None:
    """The peak's label goes above the plot and the end's inside it, so that they never collide."""
    found = result.indicators
    peak = f"<b>Peak</b> {phrases.people(found.peak_size or 0)} on "
    for label, day, side in (
        (peak, found.peak_day, "bottom"),
        ("<b>End</b> on ", found.end_day, "top"),
    ):
        if day is None:
            continue
        text = label + phrases.when(day, x.start_date)
        note = {"yref": "paper", "y": 1, "yanchor": side, "showarrow": False}
        if day > x.days:
            note |= {"text": f"{text} →", "xref": "paper", "x": 1, "xanchor": "right"}
        else:
            anchor = "left" if day < 0.5 * x.days else "right"
            note |= {"text": text, "x": x.at(day), "xanchor": anchor, "borderpad": 3}
            position = {"x0": x.at(day), "x1": x.at(day), "yref": "paper", "y0": 0, "y1": 1}
            layout["shapes"].append({"type": "line", "line": style.GUIDE_LINE, **position})
        layout["annotations"].append(note)


def _mark_threshold(layout: dict[str, Any], view: View, rt: Curve) -> None:
    drawable = np.isfinite(rt.values).any()
    text = (
        "Above 1 cases grow, below 1 they shrink"
        if drawable
        else "Rt is infinite or undefined here"
    )
    mark_level(layout, view, 1, text)


def mark_level(layout: dict[str, Any], view: View, level: float, text: str) -> None:
    """A labelled horizontal line in the upper panel."""
    position = {"xref": "paper", "x0": 0, "x1": 1, "y0": level, "y1": level}
    layout["shapes"].append(
        {"type": "line", "line": style.GUIDE_LINE | {"dash": "dash"}, **position}
    )
    layout["annotations"].append(
        {
            "text": text,
            "xref": "paper",
            "x": 1,
            "xanchor": "right",
            "y": float(np.log10(level)) if view.log else level,
            "yanchor": "bottom",
            "showarrow": False,
        }
    )
