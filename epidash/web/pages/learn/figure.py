"""A step's chart: the few curves that it is about, with the future hidden until a prediction."""

import datetime as dt
import math
from collections.abc import Iterator
from typing import NamedTuple

from epidash.lessons.format import Prediction
from epidash.lessons.numbers import RunNumbers
from epidash.lessons.stage import Stage
from epidash.models.parts import DAYS_PER_YEAR
from epidash.simulation.result import Result
from epidash.web.figures import overlays, quantities, style
from epidash.web.figures.axes import Panels, ValueAxis, shared_view
from epidash.web.figures.chance import runs_figure, sizes_figure
from epidash.web.figures.observed import observed_traces
from epidash.web.figures.timeline import TimeAxis, line
from epidash.web.workspace import View
from epidash.web.workspace.observed import Observed

_COLOURS = {"prevalence": style.VERMILION, "hospital": style.PINK, "rt": style.VIOLET}
_RUN_COLOURS = (style.GREY, style.SKY, style.GREEN, style.VIOLET, style.ORANGE, style.OLIVE)
_HEADROOM = 1.05
_MIN_YEARS, _MAX_YEAR_TICKS = 3, 5
_LABEL_PIXELS = 20


class _Curve(NamedTuple):
    #: The run's name in the lesson file, or "" for the student's own run.
    run_name: str
    result: Result
    #: The quantity that it shows.
    key: str
    label: str
    colour: str
    look: style.Trace


def observed(stage: Stage) -> tuple[Observed, ...]:
    """Gives the step's data points, if it has any, in the form that a workspace holds."""
    if stage.points is None:
        return ()
    series = Observed(
        measure="current_cases",
        label="Current cases",
        compartments=stage.scenario.model.prevalence,
        start_date=dt.date.fromisoformat(str(stage.scenario.start_date)),
        days=tuple(stage.points.days.tolist()),
        spans=(1,) * len(stage.points.days),
        counts=tuple(stage.points.counts.tolist()),
    )
    return (series,)


def step_figure(stage: Stage, numbers: RunNumbers, pending: Prediction | None) -> style.Figure:
    """Draws a step's chart. `pending` is the prediction that the student has yet to make."""
    chart, result = stage.step.chart, numbers.result
    keys = [f"in:{c}" if c in result.scenario.model.compartments else c for c in chart.curves]
    if pending or not chart.random:
        return _curves_figure(stage, numbers, keys, pending)
    if chart.random == "sizes":
        return sizes_figure(numbers.mixed, numbers.fates)
    if not keys[0].startswith("in:"):
        return runs_figure(numbers.mixed, numbers.random, "prevalence")
    figure = runs_figure(numbers.mixed, numbers.random, keys[0])
    title = chart.label or result.scenario.model.label(keys[0].removeprefix("in:"))
    figure["layout"]["yaxis"]["title"]["text"] = style.plain(title)
    return figure


def _curves_figure(
    stage: Stage, numbers: RunNumbers, keys: list[str], pending: Prediction | None
) -> style.Figure:
    """Draws the quantities `keys` over time, with the step's other runs and its data."""
    chart, result = stage.step.chart, numbers.result
    scenario = result.scenario
    x = TimeAxis(scenario.days, scenario.start_date)
    curves = [*_other_curves(stage, keys[0]), *_own_curves(stage, result, keys)]
    view = shared_view(View(), (curve.result.scenario for curve in curves))
    panels = Panels(quantities.unit(curve.result.scenario.model, curve.key) for curve in curves)
    data = [_trace(curve, x, view, panels, pending) for curve in curves]
    data += observed_traces(observed(stage), scenario, view, panels)

    revision = f"{stage.step.title} {pending is None}"
    layout = x.figure_layout(revision, legend_revision=revision)
    layout["legend"] = layout["legend"] | style.LEGEND_ABOVE
    # The level and the top of the chart belong to the left axis.
    on_left = [k for k in keys if not panels.is_on_right(quantities.unit(scenario.model, k))]
    y = ValueAxis(view, scenario, panels.left_unit, is_ratio=keys == ["rt"])
    panels.add_to(layout, y, quantities.TITLES.get(keys[0] if len(keys) == 1 else "", "People"))
    if not scenario.start_date and scenario.days >= _MIN_YEARS * DAYS_PER_YEAR:
        _count_in_years(layout, scenario.days)
    overlays.mark_changes(layout, scenario, x)
    _lift_labels(layout)
    level = chart.line.at.value(numbers) if chart.line else None
    if chart.line and level is not None and (not pending or pending.preview_line):
        overlays.mark_level(layout, y, level, style.plain(chart.line.label.fill(numbers)))
    if pending:
        # The axis fits only what is drawn, or its height would hint at the answer.
        _mark_unknown(layout, x, pending.preview_days)
        is_blank = not (pending.preview_days or pending.preview_runs or stage.points)
        layout["yaxis"]["visible"] = pending.preview_line or not is_blank
    elif chart.top:
        # A steady axis shows a curve growing. It gives way only to one that would not fit.
        tallest = max((float(quantities.series(result, k)[1].max()) for k in on_left), default=0)
        top = max(chart.top.required(stage.start), _HEADROOM * tallest)
        layout["yaxis"]["range"] = [0, y.at(top)]
    return {"data": data, "layout": layout}


def _other_curves(stage: Stage, key: str) -> Iterator[_Curve]:
    """Lists a dotted curve for each of the step's other runs that has a label."""
    labelled = {name: run.label for name, run in stage.step.runs.items() if run.label}
    for index, (name, label) in enumerate(labelled.items()):
        if quantities.has(other := stage.runs[name].result, key):
            colour = _RUN_COLOURS[index % len(_RUN_COLOURS)]
            yield _Curve(name, other, key, label, colour, {"width": 2.5, "dash": "dot"})


def _own_curves(stage: Stage, result: Result, keys: list[str]) -> Iterator[_Curve]:
    """Lists a curve for each quantity of the student's run. The first is drawn heavier."""
    model = result.scenario.model
    for key in keys:
        if key.startswith("in:"):
            name = key.removeprefix("in:")
            label, colour = model.label(name), style.compartment_colours(model)[name]
        else:
            usual = style.VIOLET if key.endswith("deaths") else style.ORANGE
            label, colour = quantities.TITLES[key], _COLOURS.get(key, usual)
        look: style.Trace = {"width": 2.5}
        if key == keys[0]:
            label, look = stage.step.chart.label or label, {"width": 3, "legendrank": 1}
            if keys != ["rt"]:
                look |= style.filled(colour)
        yield _Curve("", result, key, label, colour, look)


def _trace(
    curve: _Curve, x: TimeAxis, view: View, panels: Panels, pending: Prediction | None
) -> style.Trace:
    """Draws a curve. While a prediction is pending, it stops where the preview ends."""
    y = quantities.value_axis(view, curve.result.scenario, curve.key)
    days, values = quantities.series(curve.result, curve.key)
    if pending and curve.run_name not in pending.preview_runs:
        is_shown = days <= pending.preview_days
        days, values = days[is_shown], values[is_shown]
    uid = style.uid(f"{curve.run_name} {curve.key}")
    label = panels.named(style.plain(curve.label), y.unit)
    trace = line(label, curve.colour, days, values, x, y, uid=uid, **curve.look)
    return trace | panels.place(y.unit)


def _count_in_years(layout: style.Layout, days: int) -> None:
    """Labels the time axis in years."""
    axis, last = layout["xaxis"], int(days // DAYS_PER_YEAR)
    years = range(0, last + 1, math.ceil(last / _MAX_YEAR_TICKS))
    axis["tickvals"] = [year * DAYS_PER_YEAR for year in years]
    axis["ticktext"] = ["0", *(f"{year} year{'s' * (year > 1)}" for year in years[1:])]
    axis["title"]["text"] = ""
    # Only the ticks are years. The chart's table still lists days.
    layout["meta"]["quantities"]["x"] = "Day"


def _lift_labels(layout: style.Layout) -> None:
    """Moves the names of changes to the top edge. A lesson has no handles to keep them beside."""
    by_day: dict[float, list[style.Layout]] = {}
    for label in layout["annotations"]:
        by_day.setdefault(label["x"], []).append(label)
    top = {"y": 1, "yanchor": "bottom", "xshift": 0}
    layout["annotations"] = [
        labels[0]
        | top
        | {"text": ", ".join(label["text"] for label in labels), "yshift": -_LABEL_PIXELS * row}
        for row, labels in enumerate(by_day.values())
    ]
    if by_day:
        layout["legend"]["y"] = 1.06


def _mark_unknown(layout: style.Layout, x: TimeAxis, from_day: float) -> None:
    """Shades the days that are still hidden, and puts a question mark on them."""
    place = {"x0": x.at(from_day), "x1": x.at(x.days), "yref": "paper", "y0": 0, "y1": 1}
    shade = {"fillcolor": style.faded(style.GREY, 0.08), "line": {"width": 0}, "layer": "below"}
    layout["shapes"].append({"type": "rect", **place, **shade})
    middle = {"x": x.at((from_day + x.days) / 2), "yref": "paper", "y": 0.55}
    mark = {"text": "?", "font": {"size": 64}, "opacity": 0.35, "showarrow": False}
    layout["annotations"].append(mark | middle)
