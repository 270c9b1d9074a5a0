"""The Fit page's charts: a panel for each series, over one time axis."""

import dataclasses
from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from epidash.fitting.observations import Observations, Reports
from epidash.fitting.result import Fit
from epidash.fitting.settings import COLUMNS, FitSettings
from epidash.models.columns import DEATHS, INFECTIONS
from epidash.models.equations import Array
from epidash.simulation.result import Result
from epidash.simulation.scenario import resolve
from epidash.web.figures import style
from epidash.web.figures.observed import series_colour
from epidash.web.figures.timeline import TimeAxis, thinned
from epidash.web.pages.fit.reading_controls import SERIES

_COLOURS = {"new_deaths": style.GREY, "new_tests": style.SKY}
_Mask = NDArray[np.bool_]
_RESIDUAL_SHARE, _RT_SHARE = 0.15, 0.24
_COUNT, _RATIO = "%{y:,.1~f}", "%{y:.2f}"


@dataclasses.dataclass(frozen=True)
class _Panel:
    title: str
    traces: list[style.Trace]
    axis: style.Layout = dataclasses.field(default_factory=dict)
    #: Of the chart's height. Panels without one divide the rest.
    share: float = 0


def _trace(name: str, x: TimeAxis, days: Array, values: Array, **more: object) -> style.Trace:
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "legendgroup": name,
        "x": x.packed(days),
        "y": style.packed(values),
        "hovertemplate": _COUNT,
        **more,
    }


def _dots(
    name: str, x: TimeAxis, days: Array, values: Array, colour: str, *, hollow: bool = False
) -> style.Trace:
    size = 7 if len(days) < 80 else 4.5
    marker = {"color": colour, "size": size, "symbol": "circle-open" if hollow else "circle"}
    return _trace(name, x, days, values, mode="markers", marker=marker)


def _stacked(
    panels: Sequence[_Panel], x: TimeAxis, gap: float, *, legend: bool = True
) -> style.Figure:
    """One figure with the panels from the top down, and `gap` of its height between them."""
    layout = x.figure_layout("", "")
    del layout["uirevision"], layout["xaxis"]["range"], layout["xaxis"]["uirevision"]
    layout["showlegend"] = legend
    layout["legend"] = {"orientation": "h", "x": 1, "xanchor": "auto", "y": 1, "yanchor": "bottom"}
    layout["margin"] = {"l": 56, "r": 24, "t": 30, "b": 44}
    rest = 1 - gap * (len(panels) - 1) - sum(panel.share for panel in panels)
    usual = rest / max(sum(not panel.share for panel in panels), 1)
    data, named, top = [], set(), 1.0
    for number, panel in enumerate(panels, 1):
        suffix, bottom = str(number) * (number > 1), max(top - (panel.share or usual), 0)
        common: style.Layout = {"domain": [bottom, top], "rangemode": "tozero", "nticks": 5}
        layout[f"yaxis{suffix}"] = style.axis(**(common | panel.axis))
        layout["xaxis"]["anchor"] = f"y{suffix}"
        corner = {"xref": "paper", "x": 0, "yref": "paper", "y": top, "yanchor": "bottom"}
        title = f"<b>{style.plain(panel.title)}</b>"
        layout["annotations"].append({"text": title, "showarrow": False, "borderpad": 0, **corner})
        for trace in panel.traces:
            data.append({"showlegend": trace["name"] not in named, **trace, "yaxis": f"y{suffix}"})
            if data[-1]["showlegend"]:
                named.add(trace["name"])
        top = bottom - gap
    # A phone's legend goes below the dates.
    layout["meta"] = {"phone": {"margin": {"l": 44, "r": 10, "t": 26, "b": 68 if legend else 44}}}
    layout["meta"]["quantities"] = {
        f"y{str(number) * (number > 1)}": style.plain(panel.title)
        for number, panel in enumerate(panels, 1)
    }
    return {"data": data, "layout": layout}


def day_numbers(table: pd.DataFrame) -> Array:
    """The day of each row. Dates count from 1970."""
    times = table["date"].to_numpy("datetime64[D]") if "date" in table else table["day"]
    return np.asarray(times).astype(float)


def _axis_for(table: pd.DataFrame) -> TimeAxis:
    """The axis on which `day_numbers` lie."""
    return TimeAxis(1, "1970-01-01" if "date" in table else None)


def overview_figure(cases: pd.DataFrame, column: str, ends: tuple[float, float]) -> style.Figure:
    """One series from end to end, on which the period is chosen. It cannot be zoomed."""
    x, present = _axis_for(cases), cases[cases[column].notna()]
    days, values = day_numbers(present), present[column].to_numpy(float).clip(0)
    keep, colour = thinned([values]), _COLOURS.get(column, style.VERMILION)
    look = {"fill": "tozeroy", "fillcolor": style.faded(colour, 0.25)}
    line = {"color": colour, "width": 1}
    trace = _trace(SERIES[column], x, days[keep], values[keep], line=line, **look)
    # The labels stand clear of the first handle.
    axis = {"nticks": 3, "fixedrange": True, "ticklabelstandoff": 6}
    panel = _Panel("All the data", [trace], axis)
    figure = _stacked([panel], x, 0, legend=False)
    figure["layout"]["xaxis"] |= {"range": [x.at(end) for end in ends], "fixedrange": True}
    return figure


def rt_figure(table: pd.DataFrame) -> style.Figure:
    """Rt from the counts, with its band."""
    x, days = _axis_for(table), day_numbers(table)
    rt, low, high = (table[name].to_numpy(float) for name in ("rt", "low", "high"))
    line = {"color": style.VIOLET, "width": 2}
    traces = [
        *_band(x, days, np.nan_to_num(low), np.nan_to_num(high), style.VIOLET, _RATIO),
        _trace("Rt", x, days, rt, line=line, hovertemplate=_RATIO),
    ]
    # The first few estimates can be so high that they would flatten all the others.
    top = min(1.1 * np.nanmax(high), 2 * np.nanquantile(rt, 0.95))
    figure = _stacked([_Panel("Rt", traces, {"range": [0, max(top, 2)]})], x, 0)
    figure["layout"]["shapes"].append(_line_at_one("y"))
    return figure


def _band(
    x: TimeAxis, days: Array, low: Array, high: Array, colour: str, hover: str = _COUNT
) -> list[style.Trace]:
    edge = {"line": {"width": 0}, "legendgroup": "band", "hovertemplate": hover}
    filled = {"fill": "tonexty", "fillcolor": style.faded(colour, 0.2)}
    return [
        _trace("Band's low end", x, days, low, showlegend=False, **edge),
        _trace("95% band", x, days, high, **edge, **filled),
    ]


def _line_at_one(axis: str) -> style.Layout:
    across = {"xref": "paper", "x0": 0, "x1": 1, "yref": axis, "y0": 1, "y1": 1}
    return {"type": "line", **across, "line": {"color": style.GREY, "width": 1.5, "dash": "dash"}}


def preview_figure(cases: pd.DataFrame) -> style.Figure:
    """The counts as they were read."""
    x, days = _axis_for(cases), day_numbers(cases)
    panels = []
    for column, title in SERIES.items():
        if column in cases and (present := cases[column].notna().to_numpy()).any():
            values = cases[column].to_numpy(float)[present]
            keep, colour = thinned([values]), _COLOURS.get(column, style.VERMILION)
            trace = _dots(title, x, days[present][keep], values[keep], colour)
            trace |= {"mode": "lines+markers", "line": {"color": style.faded(colour, 0.35)}}
            each = "" if column == "current_cases" else " in each report"
            panels.append(_Panel(title + each, [trace]))
    return _stacked(panels, x, 0.09, legend=False)


def _per_day(title: str, periods: Array) -> tuple[str, Array, _Mask]:
    """Gives a panel's title, what to divide each report by, and which reports to draw.

    Reports whose periods differ in length can be compared only as rates.
    """
    lengths = np.unique(periods[periods > 0])
    if not len(lengths):
        return title, np.ones(len(periods)), np.full(len(periods), True)
    if len(lengths) == 1:
        each = {1: "a day", 7: "a week"}.get(lengths[0], f"in {lengths[0]:g} days")
        return f"{title} {each}", np.ones(len(periods)), periods > 0
    return f"{title} a day (each report's average)", np.maximum(periods, 1e-9), periods > 0


def _observed_dots(
    x: TimeAxis, days: Array, values: Array, held: _Mask, colour: str
) -> list[style.Trace]:
    dots = [_dots("Data", x, days[~held], values[~held], colour)]
    if held.any():
        dots.append(_dots("Held out", x, days[held], values[held], colour, hollow=True))
    return dots


def setup_figure(seen: Observations, settings: FitSettings, result: Result | None) -> style.Figure:
    """The period's data and, if it is given, the run of the scenario as its sliders stand."""
    scenario = seen.scenario
    x = TimeAxis(scenario.days, scenario.start_date)
    panels = []
    for reports in seen.reports:
        column, ends = reports.column, reports.ends
        compartments = scenario.model.prevalence if column == "current_cases" else ()
        title, divisors, drawn = _per_day(COLUMNS[column], reports.spans)
        counts = (reports.counts / divisors)[drawn]
        colour = series_colour(scenario, column, compartments)
        traces = _observed_dots(x, ends[drawn], counts, ~reports.used[drawn], colour)
        # The published objective compares cases with compartments, not with this flow.
        if result and (settings.objective != "seir-hcd" or column == "new_deaths"):
            share = 1 if column == "new_deaths" else settings.reported
            rates = (share * _expected(reports, result) / divisors)[drawn]
            line = {"color": style.ACCENT, "width": 2}
            traces.append(_trace("Before the fit", x, ends[drawn], rates, line=line))
        # The data keep their place while a slider moves.
        top = 1.3 * max(counts.max(), 1)
        panels.append(_Panel(title, traces, {"range": [min(counts.min(), -0.03 * top), top]}))
    return _stacked(panels, x, 0.14)


def _expected(reports: Reports, result: Result) -> Array:
    """What a run gives for each report."""
    trajectory, ends = result.trajectory, reports.ends
    if reports.column == "current_cases":
        return np.interp(ends, trajectory.times, trajectory.prevalence(trajectory.rows))
    total = trajectory.rows[:, DEATHS if reports.column == "new_deaths" else INFECTIONS]
    before, after = np.interp([ends - reports.spans, ends], trajectory.times, total)
    expected: Array = after - before
    if reports.column == "new_cases" and np.isinf(reports.starts[0]):
        expected[0] += result.indicators.initially_infected
    return expected


def result_figure(fit: Fit, rt: tuple[Array, Array] | None) -> style.Figure:
    """The fit over its data, and the residuals. `rt` has days and values for a panel between."""
    scenario = resolve(fit.scenario)
    x = TimeAxis(scenario.days, scenario.start_date)
    panels, misses = [], []
    for series in fit.series:
        title, divisors, drawn = _per_day(series.label, np.array(series.spans))
        days, held = np.array(series.days)[drawn], np.array(series.held_out)[drawn]
        observed, fitted, low, high = (
            (np.array(values) / divisors)[drawn]
            for values in (series.observed, series.fitted, series.low, series.high)
        )
        colour = series_colour(scenario, series.column, series.compartments)
        traces = [
            *_band(x, days, low, high, colour),
            _trace("Fit", x, days, fitted, line={"color": colour, "width": 2.5}),
            *_observed_dots(x, days, observed, held, colour),
        ]
        panels.append(_Panel(title, traces))
        misses += _observed_dots(x, days, np.array(series.residuals)[drawn], held, colour)
    if rt:
        line = {"color": style.VIOLET, "width": 2.5}
        trace = _trace("Rt", x, *rt, line=line, hovertemplate=_RATIO, showlegend=False)
        panels.append(_Panel("Rt of the fitted model", [trace], {"nticks": 4}, _RT_SHARE))
    title = "Residuals, in standard deviations"
    panels.append(_Panel(title, misses, {"nticks": 4}, _RESIDUAL_SHARE))
    figure = _stacked(panels, x, 0.075)
    stripe = {"xref": "paper", "x0": 0, "x1": 1, "yref": f"y{len(panels)}", "y0": -2, "y1": 2}
    shade = {"fillcolor": style.faded(style.GREY, 0.1), "line": {"width": 0}, "layer": "below"}
    figure["layout"]["shapes"].append({"type": "rect", **stripe, **shade})
    if rt:
        figure["layout"]["shapes"].append(_line_at_one(f"y{len(panels) - 1}"))
    return figure
