"""The main chart: one run's curves, with its peak and end written on them."""

import dataclasses
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from epidash.models.equations import Array
from epidash.simulation import phrases
from epidash.simulation.result import Result
from epidash.web.figures import overlays, quantities, style
from epidash.web.figures.axes import Panels, ValueAxis, shared_view
from epidash.web.figures.observed import observed_traces
from epidash.web.figures.runs import NamedRun, run_traces, run_units
from epidash.web.figures.timeline import TimeAxis, drawn_rows, line
from epidash.web.workspace import View
from epidash.web.workspace.observed import Observed

# For each view: its axis title, and its quantities, of which the first leads.
_VIEWS = {
    "compartments": ("People", ["prevalence"]),
    "daily": ("New each day", ["new_infections", "new_deaths"]),
    "totals": ("Total since day 0", ["total_infected", "total_deaths"]),
    "rt": (quantities.TITLES["rt"], ["rt"]),
}
_MAX_NAME_LETTERS, _MAX_SYMBOL_LETTERS = 44, 9


class Curve(NamedTuple):
    name: str
    #: Identifies it. If it is short, it is also the name in a phone's legend.
    key: str
    colour: str
    days: Array
    values: Array
    #: The curve that the view is about, which is drawn heavier.
    leads: bool = False
    #: Not infected, so it goes in the lower panel.
    background: bool = False
    dash: str = "solid"
    #: What it counts, if not people.
    unit: str = ""


def curves_figure(
    result: Result,
    view: View,
    others: Sequence[NamedRun] = (),
    observed: Sequence[Observed] = (),
    *,
    tells_outcome: bool = True,
    is_brief: bool = False,
) -> style.Figure:
    """Draws a run's curves. `others` are drawn faintly, on the view's leading quantity alone.

    Without `tells_outcome`, the labels do not say how the run turns out, so a class can guess.
    With `is_brief`, the peak and the end have their numbers only in a saved picture.
    """
    scenario = result.scenario
    view = shared_view(view, [scenario, *(other.result.scenario for other in others)])
    x = TimeAxis(scenario.days, scenario.start_date)
    y = ValueAxis(view, scenario, is_ratio=view.quantity == "rt")
    title, keys = _VIEWS[view.quantity]
    by_compartment = view.quantity == "compartments"
    lines = _compartment_curves(result) if by_compartment else _quantity_curves(result, keys)
    if not view.split:
        lines = [curve._replace(background=False) for curve in lines]
    upper = [curve for curve in lines if not curve.background]
    lower_units = [curve.unit for curve in lines if curve.background]
    panels = Panels([*(curve.unit for curve in upper), *run_units(others, keys[0])], lower_units)
    data = [_trace(curve, x, y, panels) for curve in lines]

    model_key = f"{scenario.model.name} {view.quantity}"
    layout = x.figure_layout(
        f"{model_key} {scenario.preset} {view.log} {view.percent} {bool(lower_units)}", model_key
    )
    panels.add_to(layout, y, title)
    if tells_outcome:
        _mark_milestones(layout, result, x, shows_cases=by_compartment, is_brief=is_brief)
    overlays.mark_changes(layout, scenario, x)
    if by_compartment:
        data += _peak_dot(result, x, y, panels, next(curve for curve in lines if curve.leads))
    if view.quantity == "rt":
        drawable = np.isfinite(lines[0].values).any()
        text = "Above 1 cases grow, below 1 they shrink" if drawable else "Rt is not finite here"
        overlays.mark_level(layout, y, 1, text)
    data += run_traces(others, keys[0], x, view, panels, width=2, opacity=0.8, legendrank=3)
    data += observed_traces(observed, scenario, view, panels)
    return {"data": data, "layout": layout}


def _compartment_curves(result: Result) -> list[Curve]:
    model = result.scenario.model
    colours = style.compartment_colours(model)
    days, rows = drawn_rows(result)
    lines = [
        Curve(
            _legend_name(model.label(name), [name]),
            name,
            colours[name],
            days,
            rows[:, column],
            leads=model.prevalence == (name,),
            background=name not in (*model.infected, *model.prevalence, *model.hospital),
            unit=model.unit(name),
        )
        for column, name in enumerate(model.compartments)
    ]
    for names, label, colour, leads in (
        (model.prevalence, "All cases", style.OLIVE, True),
        (model.hospital, "Beds needed", style.PINK, False),
    ):
        if len(names) > 1:
            total, formula = rows[:, model.indexes(names)].sum(axis=1), "+".join(names)
            curve = Curve(_legend_name(label, names), formula, colour, days, total, leads)
            curve = curve._replace(unit=model.unit(names[0]))
            # Drawn first, the sum does not hide a strain that makes up nearly all of it.
            lines = [curve, *lines] if leads else [*lines, curve._replace(dash="dot")]
    return lines


def _legend_name(label: str, names: Sequence[str]) -> str:
    """Puts the compartments' letters after a label, unless they would read as code."""
    label = overlays.shortened(label, _MAX_NAME_LETTERS)
    letters = "+".join(names)
    return label if letters == label or not _is_readable(letters) else f"{label} ({letters})"


def _is_readable(letters: str) -> bool:
    return "_" not in letters and len(letters) <= _MAX_SYMBOL_LETTERS


def _quantity_curves(result: Result, keys: Sequence[str]) -> list[Curve]:
    colours = [style.VIOLET] if keys == ["rt"] else [style.VERMILION, style.GREY]
    return [
        Curve(name, name, colour, *quantities.series(result, key), leads=key == keys[0])
        for key, colour in zip(keys, colours, strict=True)
        if quantities.has(result, key)
        for name in ["Rt" if key == "rt" else quantities.TITLES[key]]
    ]


def _trace(curve: Curve, x: TimeAxis, y: ValueAxis, panels: Panels) -> style.Trace:
    is_on_right = panels.is_on_right(curve.unit, lower=curve.background)
    short = curve.key if _is_readable(curve.key) else curve.name
    trace = line(
        panels.named(style.plain(curve.name), curve.unit, lower=curve.background),
        curve.colour,
        curve.days,
        curve.values,
        x,
        dataclasses.replace(y, unit=curve.unit),
        width=3 if curve.leads else 2,
        dash="dash" if is_on_right else curve.dash,
        uid=style.uid(curve.key),
        legendgroup=curve.key,
        legendrank=2 if curve.background else 1,
        meta={"short": style.plain(short) + " (right)" * is_on_right},
        **panels.place(curve.unit, lower=curve.background),
    )
    if curve.leads and not (y.is_ratio or y.view.log):
        trace |= style.filled(curve.colour)
    return trace


def _peak_dot(
    result: Result, x: TimeAxis, y: ValueAxis, panels: Panels, curve: Curve
) -> list[style.Trace]:
    day, size = result.indicators.peak_day, result.indicators.peak_size
    if day is None or size is None or day > x.days:
        return []
    dot = {
        "type": "scatter",
        "mode": "markers",
        "name": "Peak",
        "uid": "peak",
        "x": [x.at(day)],
        "y": [dataclasses.replace(y, unit=curve.unit).at(size)],
        "marker": {"color": curve.colour, "size": 10},
        "legendgroup": curve.key,
        "legendrank": 1,
        "showlegend": False,
        "hoverinfo": "skip",
        "cliponaxis": False,
    }
    return [dot | panels.place(curve.unit)]


def _mark_milestones(
    layout: style.Layout, result: Result, x: TimeAxis, *, shows_cases: bool, is_brief: bool
) -> None:
    """The peak's label goes above the plot and the end's inside it, so that they never collide."""
    found, scenario = result.indicators, result.scenario
    size = phrases.amount(scenario, found.peak_size or 0, scenario.model.prevalence[0])
    peak = ("<b>Peak</b>", f" {size}") if shows_cases else ("<b>Most ill</b>", "")
    marks = [(*peak, found.peak_day, "bottom"), ("<b>End</b>", "", found.end_day, "top")]
    for label, amount, day, side in marks:
        if day is None:
            continue
        arrow = " →" if day > x.days else ""
        text = f"{label}{amount} on {phrases.when(day, x.start_date)}{arrow}"
        note = {"name": "milestone", "yref": "paper", "y": 1, "yanchor": side, "showarrow": False}
        # Plotly ignores `pictureText`. Our scripts use it when they save the chart.
        note |= {"text": label + arrow, "pictureText": text} if is_brief else {"text": text}
        if day > x.days:
            note |= {"xref": "paper", "x": 1, "xanchor": "right"}
        else:
            anchor = "left" if day < 0.5 * x.days else "right"
            note |= {"x": x.at(day), "xanchor": anchor, "borderpad": 3}
            position = {"x0": x.at(day), "x1": x.at(day), "yref": "paper", "y0": 0, "y1": 1}
            guide = {"name": "milestone", "type": "line", "line": style.GUIDE_LINE}
            layout["shapes"].append(guide | position)
        layout["annotations"].append(note)
