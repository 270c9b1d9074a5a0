"""Data points over the main chart, in the quantity that the chart shows."""

import datetime as dt
from collections.abc import Sequence

import numpy as np

from epidash.models.equations import Array
from epidash.simulation import phrases
from epidash.simulation.scenario import Scenario
from epidash.web.figures import style
from epidash.web.figures.axes import Panels, ValueAxis
from epidash.web.figures.timeline import TimeAxis, line
from epidash.web.workspace import View
from epidash.web.workspace.observed import Observed

_Points = tuple[Array, Array, Array]


def series_colour(scenario: Scenario, measure: str, compartments: Sequence[str]) -> str:
    if len(compartments) == 1:
        return style.compartment_colours(scenario.model)[compartments[0]]
    return style.OLIVE if compartments else style.GREY if "deaths" in measure else style.VERMILION


def _points(series: Observed, scenario: Scenario, quantity: str) -> _Points | None:
    """Days, people and the width of each report, or None where the view has no counterpart."""
    if scenario.in_shares:
        return None
    days, spans = np.array(series.days), np.array(series.spans)
    people = np.array(series.counts) / series.share
    if series.start_date and scenario.start_date:
        days += (series.start_date - dt.date.fromisoformat(scenario.start_date)).days
    if series.measure == "current_cases":
        model = scenario.model
        has_them = all(
            name in model.compartments and model.unit(name) == model.unit(model.prevalence[0])
            for name in series.compartments
        )
        return (days, people, 0 * spans) if quantity == "compartments" and has_them else None
    days, spans, people = days[spans > 0], spans[spans > 0], people[spans > 0]
    if quantity == "daily":
        # The curve gives each day's count at that day's end.
        return days - (spans - 1) / 2, people / spans, np.maximum(spans - 1, 0)
    is_unbroken = np.allclose(days, np.cumsum(spans))
    return (days, np.cumsum(people), 0 * spans) if quantity == "totals" and is_unbroken else None


def observed_traces(
    observed: Sequence[Observed], scenario: Scenario, view: View, panels: Panels
) -> list[style.Trace]:
    x = TimeAxis(scenario.days, scenario.start_date)
    traces = []
    for index, series in enumerate(observed):
        if (points := _points(series, scenario, view.quantity)) is None:
            continue
        days, people, widths = points
        compartments = series.compartments if series.measure == "current_cases" else ()
        colour = series_colour(scenario, series.measure, compartments)
        y = ValueAxis(view, scenario, scenario.model.unit(compartments[0]) if compartments else "")
        if not panels.has(y.unit):
            continue
        trace: style.Trace = {
            "type": "scatter",
            "mode": "markers",
            "name": style.plain(f"Data: {series.label[:1].lower()}{series.label[1:]}"),
            "uid": f"observed{index}",
            "x": x.packed(days),
            "y": y.packed(people),
            "marker": {"color": colour, "size": 7 if len(days) < 80 else 4},
            "hovertemplate": y.hover(people),
            "legendgroup": f"observed{index}",
            "legendrank": 2,
            "meta": {"short": "Data"},
            **panels.place(y.unit),
        }
        traces.append(trace)
        if widths.any():
            # Drawn as one broken line, because Plotly has no error bars on a date axis.
            ends = np.column_stack([days - widths / 2, days + widths / 2, days]).ravel()
            levels = np.column_stack([people, people, people * np.nan]).ravel()
            quiet = {"showlegend": False, "hoverinfo": "skip", "hovertemplate": ""}
            bars = line("", colour, ends, levels, x, y, width=1, uid=f"spans{index}", **quiet)
            traces.append(bars | {"legendgroup": trace["legendgroup"]})
    return traces


def observed_note(observed: Sequence[Observed], scenario: Scenario, view: View) -> str:
    if observed and scenario.in_shares:
        return "Your data are counts, so they need a population above 1 to be drawn."
    # Without ages, the compartments stand in for the chart by age.
    drawn = "compartments" if view.quantity == "ages" and not scenario.ages else view.quantity
    shown = [each for each in observed if _points(each, scenario, drawn) is not None]
    if not shown:
        views = {"compartments": "Compartments", "daily": "New each day"}
        for quantity, title in views.items():
            if any(_points(each, scenario, quantity) is not None for each in observed):
                return f"Your data are drawn under “{title}”."
        return "This model has no counterpart for your data." if observed else ""
    note = "Dots are your data"
    if view.quantity == "daily" and any(max(each.spans) > 1 for each in shown):
        note += ", as a daily average over each report's days"
    if (share := min(each.share for each in shown)) < 1:
        note += f", with cases scaled up because only {phrases.percent(share)} are reported"
    return f"{note}."
