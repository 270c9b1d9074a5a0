"""A fan of curves as one parameter moves, or a heat map of an indicator as two do."""

from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from epidash.analysis.sensitivity import NO_PARAMETERS
from epidash.analysis.spans import Span
from epidash.analysis.sweeps import FAN_CURVES, GRID_SIDE, sweep_one, sweep_two
from epidash.errors import InputError
from epidash.progress import Progress
from epidash.schema import Label, Schema
from epidash.simulation import phrases
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.web.components import chart
from epidash.web.components.widgets import text, widget
from epidash.web.figures.style import plain
from epidash.web.jobs import job_key
from epidash.web.pages.analyse import range_controls
from epidash.web.pages.analyse.figures.sweeps import crosses_threshold, fan_figure, grid_figure
from epidash.web.workspace import Workspace, run

TITLE = "Sweeps"
_PATH = ["analyse", "settings", "sweeps"]
_FACTORS = (0.25, 2.0)


class Settings(Schema):
    first: Label = ""
    second: Label = ""
    spans: range_controls.SpanChoices = {}
    quantity: Label = "prevalence"
    indicator: Label | None = None


def layout(resting: Scenario) -> list[Component]:
    model = resting.model
    if not model.parameters:
        return []
    labels = {name: model.label(name) for name in model.parameters}
    fields = range_controls.span_fields(resting, _PATH, _FACTORS)

    def row(label: str, key: str, choices: dict[str, str], fallback: str) -> Component:
        path = [*_PATH, key]
        parts = [
            range_controls.select(label, path, choices, fallback),
            widget("ChosenSpan", path=path, fallback=fallback, fields=fields),
        ]
        return html.Div(parts, className="swept")

    shown = {
        1: range_controls.quantity_select(model, _PATH),
        2: range_controls.indicator_select("Show", _PATH),
    }
    rows = [
        row("Vary", "first", labels, range_controls.main_parameters(model)[0]),
        row("and", "second", {"": "Nothing else"} | labels, ""),
    ]
    toolbar = [
        html.Div(rows, className="swept-rows"),
        *(widget("When", part, path=["live", "swept"], equals=n) for n, part in shown.items()),
    ]
    plot = html.Div(chart.graph("sweep"), className="plot")
    return [
        html.Div([html.Div(toolbar, className="toolbar"), plot], className="chart varying"),
        text("note", className="hint", glossed=True),
    ]


def _prepare(workspace: Workspace) -> tuple[Settings, Result, list[Span]]:
    settings = Settings.read(workspace.analyse.settings.get("sweeps", {}), "The settings")
    result = run(workspace.scenario)
    scenario, model = result.scenario, result.scenario.model
    known = model.parameters
    names = (
        [settings.first] if settings.first in known else range_controls.main_parameters(model)[:1]
    )
    if settings.second in names:
        raise InputError(f"{model.label(names[0])} is chosen twice. Choose another parameter.")
    names += [settings.second] if settings.second in known else []
    spans = [range_controls.chosen_span(scenario, name, settings.spans, _FACTORS) for name in names]
    return settings, result, spans


def live(workspace: Workspace) -> dict[str, Any]:
    settings, result, spans = _prepare(workspace)
    if not spans:
        return {"sentence": NO_PARAMETERS}
    model = result.scenario.model
    swept = " and ".join(
        f"{range_controls.in_sentence(model.label(s.name))} {range_controls.span_words(s)}"
        for s in spans
    )
    indicators = range_controls.indicator_choice(result, settings.indicator)
    runs = FAN_CURVES if len(spans) == 1 else GRID_SIDE**2
    note = "Choose a second parameter for a heat map."
    if len(spans) == 2:
        note = "A blank cell has no value, such as the peak of a curve that only climbs."
        note += range_controls.indicator_note(result.scenario, indicators["value"])
    return {
        "sentence": f"{runs} runs, with {swept}.",
        "note": f"All other parameters stay as on the sliders. {note}",
        "swept": len(spans),
        "spans": range_controls.usual_spans(result.scenario, _FACTORS),
        "indicators": indicators,
        "job": job_key(workspace.scenario, settings.to_dict()),
    }


def job(workspace: Workspace, progress: Progress) -> dict[str, Any]:
    settings, result, spans = _prepare(workspace)
    if not spans:
        raise InputError(NO_PARAMETERS)
    if len(spans) == 1:
        return _fan(result, spans[0], settings.quantity, progress)
    key = range_controls.indicator_choice(result, settings.indicator)["value"]
    return _grid(result.scenario, spans, key, progress)


def _fan(result: Result, span: Span, quantity: str, progress: Progress) -> dict[str, Any]:
    model = result.scenario.model
    title, compartments = range_controls.chosen_quantity(model, quantity)
    fan = sweep_one(result.scenario, span, compartments, progress)
    # A compartment that only empties is at its highest on day 0, whatever the parameter.
    falls = not fan.people.argmax(axis=1).any()
    levels = fan.people[:, -1] if falls else fan.people.max(axis=1)
    first, last = (
        phrases.amount(result.scenario, size, compartments[0]) for size in levels[[0, -1]]
    )
    change = f"is {last} at both ends" if first == last else f"goes from {first} to {last}"
    cause = range_controls.in_sentence(model.label(span.name))
    sentence = (
        f"As {cause} goes {range_controls.span_words(span)}, the "
        f"{'last' if falls else 'highest'} point of the curve {change}."
    )
    figure = fan_figure(result, fan, title, compartments)
    return {"sentence": sentence, "figures": {"sweep": figure}}


def _grid(scenario: Scenario, spans: list[Span], key: str, progress: Progress) -> dict[str, Any]:
    grid = sweep_two(scenario, spans[0], spans[1], key, progress)
    what = range_controls.indicator_words(key)
    if np.isnan(grid.values).all():
        sentence = f"No run in these ranges has a value for {what}. Choose another indicator."
    else:
        spread = range_controls.indicator_range(
            scenario, key, np.nanmin(grid.values), np.nanmax(grid.values)
        )
        sentence = f"Over these ranges, {what} can be anywhere {spread}."
    if crosses_threshold(grid):
        sentence += (
            " The blue line is R₀ = 1, which divides outbreaks that grow from those that fade."
        )
    elif not np.isnan(grid.r0).any():
        side = "above" if (grid.r0 > 1).any() else "below"
        sentence += f" R₀ stays {side} 1 throughout, so there is no R₀ = 1 line."
    unit = range_controls.indicator_unit(scenario.model, key)
    title = range_controls.INDICATORS[key] + (f" ({plain(unit)})" if unit else "")
    figure = grid_figure(scenario, grid, title, in_percent=scenario.in_shares and unit == "")
    return {"sentence": sentence, "figures": {"sweep": figure}}
