"""Parameters known only to a range: the bands they give, and which of them causes the spread."""

from typing import Any, Literal

import numpy as np
from dash import html
from dash.development.base_component import Component

from epidash.analysis.sensitivity import NO_PARAMETERS
from epidash.analysis.spans import Span, check_runs
from epidash.analysis.uncertainty import Sobol, bands, runs_needed, sobol
from epidash.errors import InputError
from epidash.models.definition import Model
from epidash.progress import Progress
from epidash.schema import Label, Schema
from epidash.simulation import phrases
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.web.components import chart
from epidash.web.components.widgets import text, widget
from epidash.web.figures.style import EMPTY_FIGURE
from epidash.web.jobs import job_key
from epidash.web.pages.analyse import range_controls
from epidash.web.pages.analyse.figures.ranges import bands_figure, sobol_figure
from epidash.web.workspace import Workspace, run

TITLE = "Ranges"
_PATH = ["analyse", "settings", "ranges"]
_FACTORS = (0.8, 1.2)
_VARIED_AT_FIRST = 4
_GRAPHS = ("bands", "sobol")


class Settings(Schema):
    spans: range_controls.SpanChoices = {}
    quantity: Label = "prevalence"
    indicator: Label | None = None
    samples: Literal[64, 256, 1024] = 256


def layout(resting: Scenario) -> list[Component]:
    model = resting.model
    if not model.parameters:
        return []
    fields = range_controls.span_fields(resting, _PATH, _FACTORS)
    samples = {count: f"{count:,}" for count in (64, 256, 1024)}
    toolbar = [
        range_controls.quantity_select(model, _PATH),
        range_controls.indicator_select("Explain", _PATH),
        range_controls.select("Samples", [*_PATH, "samples"], samples, Settings().samples),
    ]
    plots = [html.Div(chart.graph(name), className="plot") for name in _GRAPHS]
    return [
        widget("SpanList", fields=fields, usual=_usually_varied(model)),
        html.Div(
            [html.Div(toolbar, className="toolbar"), html.Div(plots, className="side-by-side")],
            className="chart varying",
        ),
        text("note", className="hint", glossed=True),
    ]


def _usually_varied(model: Model) -> list[str]:
    return range_controls.main_parameters(model)[:_VARIED_AT_FIRST]


def _prepare(workspace: Workspace) -> tuple[Settings, Result, list[Span]]:
    settings = Settings.read(workspace.analyse.settings.get("ranges", {}), "The settings")
    result = run(workspace.scenario)
    scenario, usual = result.scenario, _usually_varied(result.scenario.model)
    spans = []
    for name in scenario.model.parameters:
        varied = settings.spans.get(
            range_controls.span_key(scenario, name), range_controls.SpanChoice()
        ).varied
        if name in usual if varied is None else varied:
            spans.append(range_controls.chosen_span(scenario, name, settings.spans, _FACTORS))
    check_runs(scenario, spans, runs_needed(spans, settings.samples))
    return settings, result, spans


def live(workspace: Workspace) -> dict[str, Any]:
    settings, result, spans = _prepare(workspace)
    if not result.scenario.model.parameters:
        return {"sentence": NO_PARAMETERS}
    indicators = range_controls.indicator_choice(result, settings.indicator)
    controls = {
        "spans": range_controls.usual_spans(result.scenario, _FACTORS),
        "indicators": indicators,
    }
    if not spans:
        figures = dict.fromkeys(_GRAPHS, EMPTY_FIGURE)
        return controls | {"sentence": "Add a parameter to give it a range.", "figures": figures}
    runs = runs_needed(spans, settings.samples)
    return controls | {
        "sentence": f"{runs:,} runs, with values drawn from the ranges below.",
        "note": "Every value in a range is equally likely. Bands hold the middle 50% and 90% of "
        "runs on each day. Bars are Sobol indices, first-order and total, with 95% intervals."
        + range_controls.indicator_note(result.scenario, indicators["value"]),
        "job": job_key(workspace.scenario, settings.to_dict()),
    }


def job(workspace: Workspace, progress: Progress) -> dict[str, Any]:
    settings, result, spans = _prepare(workspace)
    if not spans:
        raise InputError("Add a parameter to give it a range.")
    scenario, model = result.scenario, result.scenario.model
    title, compartments = range_controls.chosen_quantity(model, settings.quantity)
    key = range_controls.indicator_choice(result, settings.indicator)["value"]
    spread = bands(
        scenario, spans, compartments, settings.samples, range_controls.part_of(progress, 0, 0.15)
    )
    found = sobol(scenario, spans, key, settings.samples, range_controls.part_of(progress, 0.15, 1))
    names = [span.name for span in spans]
    figures = {
        "bands": bands_figure(result, spread, title, compartments),
        "sobol": sobol_figure(model, names, found),
    }
    return {"sentence": _sentence(scenario, names, key, found), "figures": figures}


def _sentence(scenario: Scenario, names: list[str], key: str, found: Sobol) -> str:
    model, what = scenario.model, range_controls.indicator_words(key)
    if found.missing:
        return (
            f"{phrases.percent(found.missing)} of the runs have no value for {what}, so its spread "
            "cannot be shared out. Narrow the ranges, or explain another indicator."
        )
    if found.total_order is None:
        return f"These ranges make no difference to {what}."
    low, high = np.percentile(found.values, [5, 95])
    between = range_controls.indicator_range(scenario, key, low, high)
    spread = f"Nine runs in ten put {what} anywhere {between}."
    if len(names) == 1:
        return spread
    total = found.total_order
    top, next_best = np.argsort(-total.estimate)[:2]
    if total.low[top] > total.high[next_best]:
        return f"{spread} {model.label(names[top])} adds the most uncertainty."
    second = range_controls.in_sentence(model.label(names[next_best]))
    return f"{spread} {model.label(names[top])} and {second} add the most uncertainty."
