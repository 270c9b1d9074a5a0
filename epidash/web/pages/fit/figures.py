"""The Fit page's charts: a panel for each series, over one time axis."""

import dataclasses
from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from epidash.fitting.observations import Observations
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
_RESIDUAL_SHARE = 0.2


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
        "hovertemplate": "%{y:,.1~f}",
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


def preview_figure(cases: pd.DataFrame) -> style.Figure:
    """The counts as they were read."""
    if "date" in cases:
        x = TimeAxis(1, "1970-01-01")
        days = cases["date"].to_numpy("datetime64[D]").astype(float)
    else:
        x, days = TimeAxis(1), cases["day"].to_numpy(float)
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


def setup_figure(seen: Observations, settings: FitSettings, result: Result) -> style.Figure:
    """The window's data, against the scenario as its sliders stand."""
    scenario, trajectory = seen.scenario, result.trajectory
    x = TimeAxis(scenario.days, scenario.start_date)
    panels = []
    for reports in seen.reports:
        column, ends, periods = reports.column, reports.ends, reports.spans
        compartments = scenario.model.prevalence if column == "current_cases" else ()
        if compartments:
            curve = trajectory.prevalence(trajectory.rows)
            expected = np.interp(ends, trajectory.times, curve)
        else:
            total = trajectory.rows[:, DEATHS if column == "new_deaths" else INFECTIONS]
            before, after = np.interp([ends - periods, ends], trajectory.times, total)
            expected = after - before
            if column == "new_cases" and np.isinf(reports.starts[0]):
                expected[0] += result.indicators.initially_infected
        expected = expected * (1 if column == "new_deaths" else settings.reported)
        title, divisors, drawn = _per_day(COLUMNS[column], periods)
        counts, colour = (
            (reports.counts / divisors)[drawn],
            series_colour(scenario, column, compartments),
        )
        traces = _observed_dots(x, ends[drawn], counts, ~reports.used[drawn], colour)
        # The published objective compares cases with compartments, not with this flow.
        if settings.objective != "seir-hcd" or column == "new_deaths":
            line = {"color": style.ACCENT, "width": 2}
            rates = (expected / divisors)[drawn]
            traces.append(_trace("The sliders", x, ends[drawn], rates, line=line))
        # The data keep their place while a slider moves.
        top = 1.3 * max(counts.max(), 1)
        panels.append(_Panel(title, traces, {"range": [min(counts.min(), -0.03 * top), top]}))
    return _stacked(panels, x, 0.14)


def result_figure(fit: Fit) -> style.Figure:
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
        edge = {"line": {"width": 0}, "legendgroup": "band"}
        filled = {"fill": "tonexty", "fillcolor": style.faded(colour, 0.16)}
        traces = [
            _trace("Band's low end", x, days, low, showlegend=False, **edge),
            _trace("95% band", x, days, high, **edge, **filled),
            _trace("Fit", x, days, fitted, line={"color": colour, "width": 2.5}),
            *_observed_dots(x, days, observed, held, colour),
        ]
        panels.append(_Panel(title, traces))
        misses += _observed_dots(x, days, np.array(series.residuals)[drawn], held, colour)
    title = "Residuals, in standard deviations"
    panels.append(_Panel(title, misses, {"nticks": 4}, _RESIDUAL_SHARE))
    figure = _stacked(panels, x, 0.075)
    stripe = {"xref": "paper", "x0": 0, "x1": 1, "yref": f"y{len(panels)}", "y0": -2, "y1": 2}
    shade = {"fillcolor": style.faded(style.GREY, 0.1), "line": {"width": 0}, "layer": "below"}
    figure["layout"]["shapes"].append({"type": "rect", **stripe, **shade})
    return figure
