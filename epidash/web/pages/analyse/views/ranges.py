"""Parameters known only to a range: the bands they give, and which of them causes the spread."""

from typing import Literal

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
from epidash.web.components.live_select import LiveOptions
from epidash.web.components.widgets import text, widget
from epidash.web.figures.style import EMPTY_FIGURE
from epidash.web.jobs import job_key
from epidash.web.pages.analyse import indicators, parameter_ranges
from epidash.web.pages.analyse.controls import plot, select
from epidash.web.pages.analyse.figures.ranges import bands_figure, sobol_figure
from epidash.web.pages.analyse.quantity_choice import chosen_quantity, quantity_select
from epidash.web.pages.analyse.view import (
    AnalyseView,
    JobAnswer,
    ViewAnswer,
    read_settings,
    settings_path,
)
from epidash.web.pages.analyse.wording import in_sentence
from epidash.web.workspace import Workspace, run

_NAME = "ranges"
_PATH = settings_path(_NAME)
_FACTORS = (0.8, 1.2)
_VARIED_AT_FIRST = 4
_GRAPHS = ("bands", "sobol")
_NOTHING_VARIED = "Add a parameter to give it a range."
# The share of the job's time that the bands take.
_BANDS_SHARE = 0.15


class Settings(Schema):
    ranges: parameter_ranges.RangeChoices = {}
    quantity: Label = "prevalence"
    indicator: Label | None = None
    samples: Literal[64, 256, 1024] = 256


class RangesAnswer(ViewAnswer, total=False):
    """A model without parameters has only the sentence."""

    #: By parameter, the ends to show where none are typed.
    defaultEnds: dict[str, parameter_ranges.Ends]
    indicators: LiveOptions[str]


def layout(defaults: Scenario) -> list[Component]:
    model = defaults.model
    if not model.parameters:
        return []
    fields = parameter_ranges.range_fields(defaults, _PATH, _FACTORS)
    samples = {count: f"{count:,}" for count in (64, 256, 1024)}
    toolbar = [
        quantity_select(model, _PATH),
        indicators.select("Explain", _PATH),
        select("Samples", [*_PATH, "samples"], samples.items(), Settings().samples),
    ]
    plots = [plot(name) for name in _GRAPHS]
    return [
        widget("RangeList", fields=fields, variedAtFirst=_varied_at_first(model)),
        html.Div(
            [html.Div(toolbar, className="toolbar"), html.Div(plots, className="side-by-side")],
            className="chart varying",
        ),
        text("note", className="hint", glossed=True),
    ]


def _varied_at_first(model: Model) -> list[str]:
    return parameter_ranges.main_parameters(model)[:_VARIED_AT_FIRST]


def _prepare(workspace: Workspace) -> tuple[Settings, Result, list[Span]]:
    """Reads the settings and the ranges, and refuses them if they need too many runs."""
    settings = read_settings(Settings, workspace, _NAME)
    result = run(workspace.scenario)
    scenario, at_first = result.scenario, _varied_at_first(result.scenario.model)
    ranges = []
    for name in scenario.model.parameters:
        is_varied = parameter_ranges.choice_for(scenario, name, settings.ranges).varied
        if is_varied is None:
            is_varied = name in at_first
        if is_varied:
            ranges.append(parameter_ranges.chosen_range(scenario, name, settings.ranges, _FACTORS))
    check_runs(scenario, ranges, runs_needed(ranges, settings.samples))
    return settings, result, ranges


def live(workspace: Workspace) -> RangesAnswer:
    settings, result, ranges = _prepare(workspace)
    if not result.scenario.model.parameters:
        return {"sentence": NO_PARAMETERS}
    choice = indicators.choice(result, settings.indicator)
    default_ends = parameter_ranges.default_ends(result.scenario, _FACTORS)
    if not ranges:
        return {
            "sentence": _NOTHING_VARIED,
            "defaultEnds": default_ends,
            "indicators": choice,
            "figures": dict.fromkeys(_GRAPHS, EMPTY_FIGURE),
        }
    runs = runs_needed(ranges, settings.samples)
    return {
        "sentence": f"{runs:,} runs, with values drawn from the ranges below.",
        "note": "Every value in a range is equally likely. Bands hold the middle 50% and 90% of "
        "runs on each day. Bars are Sobol indices, first-order and total, with 95% intervals."
        + indicators.note(result.scenario, choice["value"]),
        "defaultEnds": default_ends,
        "indicators": choice,
        "job": job_key(workspace.scenario, settings.to_dict()),
    }


def job(workspace: Workspace, progress: Progress) -> JobAnswer:
    settings, result, ranges = _prepare(workspace)
    if not ranges:
        raise InputError(_NOTHING_VARIED, code="nothing_varied")
    scenario, model, samples = result.scenario, result.scenario.model, settings.samples
    title, compartments = chosen_quantity(model, settings.quantity)
    key = indicators.choice(result, settings.indicator)["value"]
    spread = bands(scenario, ranges, compartments, samples, _part_of(progress, 0, _BANDS_SHARE))
    found = sobol(scenario, ranges, key, samples, _part_of(progress, _BANDS_SHARE, 1))
    names = [varied.name for varied in ranges]
    figures = {
        "bands": bands_figure(result, spread, title, compartments),
        "sobol": sobol_figure(model, names, found),
    }
    return {"sentence": _sentence(scenario, names, key, found), "figures": figures}


def _part_of(progress: Progress, start: float, end: float) -> Progress:
    """Reports one step's progress as the part of the whole from `start` to `end`."""
    return lambda share: progress(start + share * (end - start))


def _sentence(scenario: Scenario, names: list[str], key: str, found: Sobol) -> str:
    """Gives the spread of the indicator, and the parameters that cause most of it."""
    model, what = scenario.model, indicators.words(key)
    if found.missing:
        return (
            f"{phrases.percent(found.missing)} of the runs have no value for {what}, so its spread "
            "cannot be shared out. Narrow the ranges, or explain another indicator."
        )
    if found.total_order is None:
        return f"These ranges make no difference to {what}."
    low, high = np.percentile(found.values, [5, 95])
    between = indicators.range_words(scenario, key, low, high)
    spread = f"Nine runs in ten put {what} anywhere {between}."
    if len(names) == 1:
        return spread
    total = found.total_order
    top, next_best = np.argsort(-total.estimate)[:2]
    if total.low[top] > total.high[next_best]:
        return f"{spread} {model.label(names[top])} adds the most uncertainty."
    second = in_sentence(model.label(names[next_best]))
    return f"{spread} {model.label(names[top])} and {second} add the most uncertainty."


VIEW = AnalyseView(name=_NAME, title="Ranges", layout=layout, live=live, job=job)
