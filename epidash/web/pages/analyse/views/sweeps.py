"""A fan of curves as one parameter moves, or a heat map of an indicator as two do."""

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
from epidash.web.components.live_select import LiveOptions
from epidash.web.components.widgets import text, widget
from epidash.web.figures.style import plain
from epidash.web.jobs import job_key
from epidash.web.pages.analyse import indicators, parameter_ranges
from epidash.web.pages.analyse.controls import plot, select
from epidash.web.pages.analyse.figures.sweeps import crosses_threshold, fan_figure, grid_figure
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

_NAME = "sweeps"
_PATH = settings_path(_NAME)
_FACTORS = (0.25, 2.0)


class Settings(Schema):
    first: Label = ""
    second: Label = ""
    ranges: parameter_ranges.RangeChoices = {}
    quantity: Label = "prevalence"
    indicator: Label | None = None


class SweepsAnswer(ViewAnswer, total=False):
    """A model without parameters has only the sentence."""

    #: How many parameters vary: 1 for a fan of curves, and 2 for a heat map.
    swept: int
    #: By parameter, the ends to show where none are typed.
    defaultEnds: dict[str, parameter_ranges.Ends]
    indicators: LiveOptions[str]


def layout(defaults: Scenario) -> list[Component]:
    model = defaults.model
    if not model.parameters:
        return []
    labels = {name: model.label(name) for name in model.parameters}
    fields = parameter_ranges.range_fields(defaults, _PATH, _FACTORS)

    def row(label: str, key: str, choices: dict[str, str], fallback: str) -> Component:
        path = [*_PATH, key]
        parts = [
            select(label, path, choices.items(), fallback),
            widget("ChosenRange", path=path, fallback=fallback, fields=fields),
        ]
        return html.Div(parts, className="swept")

    shown = {
        1: quantity_select(model, _PATH),
        2: indicators.select("Show", _PATH),
    }
    rows = [
        row("Vary", "first", labels, parameter_ranges.main_parameters(model)[0]),
        row("and", "second", {"": "Nothing else"} | labels, ""),
    ]
    toolbar = [
        html.Div(rows, className="swept-rows"),
        *(widget("When", part, path=["live", "swept"], equals=n) for n, part in shown.items()),
    ]
    return [
        html.Div(
            [html.Div(toolbar, className="toolbar"), plot("sweep")], className="chart varying"
        ),
        text("note", className="hint", glossed=True),
    ]


def _prepare(workspace: Workspace) -> tuple[Settings, Result, list[Span]]:
    """Reads the settings, and the ranges of the one or two chosen parameters."""
    settings = read_settings(Settings, workspace, _NAME)
    result = run(workspace.scenario)
    scenario, model = result.scenario, result.scenario.model
    known = model.parameters
    names = (
        [settings.first] if settings.first in known else parameter_ranges.main_parameters(model)[:1]
    )
    if settings.second in names:
        raise InputError(
            "{label} is chosen twice. Choose another parameter.",
            code="parameter_chosen_twice",
            label=model.label(names[0]),
        )
    names += [settings.second] if settings.second in known else []
    ranges = [
        parameter_ranges.chosen_range(scenario, name, settings.ranges, _FACTORS) for name in names
    ]
    return settings, result, ranges


def live(workspace: Workspace) -> SweepsAnswer:
    settings, result, ranges = _prepare(workspace)
    if not ranges:
        return {"sentence": NO_PARAMETERS}
    model = result.scenario.model
    swept = " and ".join(
        f"{in_sentence(model.label(each.name))} {parameter_ranges.range_words(each)}"
        for each in ranges
    )
    choice = indicators.choice(result, settings.indicator)
    runs = FAN_CURVES if len(ranges) == 1 else GRID_SIDE**2
    note = "Choose a second parameter for a heat map."
    if len(ranges) == 2:
        note = "A blank cell has no value, such as the peak of a curve that only climbs."
        note += indicators.note(result.scenario, choice["value"])
    return {
        "sentence": f"{runs} runs, with {swept}.",
        "note": f"All other parameters stay as on the sliders. {note}",
        "swept": len(ranges),
        "defaultEnds": parameter_ranges.default_ends(result.scenario, _FACTORS),
        "indicators": choice,
        "job": job_key(workspace.scenario, settings.to_dict()),
    }


def job(workspace: Workspace, progress: Progress) -> JobAnswer:
    settings, result, ranges = _prepare(workspace)
    if not ranges:
        raise InputError(NO_PARAMETERS, code="no_parameters")
    if len(ranges) == 1:
        return _fan(result, ranges[0], settings.quantity, progress)
    key = indicators.choice(result, settings.indicator)["value"]
    return _grid(result.scenario, ranges, key, progress)


def _fan(result: Result, varied: Span, quantity: str, progress: Progress) -> JobAnswer:
    """Draws a curve for each of several values of one parameter."""
    model = result.scenario.model
    title, compartments = chosen_quantity(model, quantity)
    fan = sweep_one(result.scenario, varied, compartments, progress)
    # A compartment that only empties is at its highest on day 0, whatever the parameter.
    falls = not fan.people.argmax(axis=1).any()
    levels = fan.people[:, -1] if falls else fan.people.max(axis=1)
    first, last = (
        phrases.amount(result.scenario, size, compartments[0]) for size in levels[[0, -1]]
    )
    change = f"is {last} at both ends" if first == last else f"goes from {first} to {last}"
    cause = in_sentence(model.label(varied.name))
    sentence = (
        f"As {cause} goes {parameter_ranges.range_words(varied)}, the "
        f"{'last' if falls else 'highest'} point of the curve {change}."
    )
    figure = fan_figure(result, fan, title, compartments)
    return {"sentence": sentence, "figures": {"sweep": figure}}


def _grid(scenario: Scenario, ranges: list[Span], key: str, progress: Progress) -> JobAnswer:
    """Draws an indicator over the ranges of two parameters."""
    grid = sweep_two(scenario, ranges[0], ranges[1], key, progress)
    what = indicators.words(key)
    if np.isnan(grid.values).all():
        sentence = f"No run in these ranges has a value for {what}. Choose another indicator."
    else:
        spread = indicators.range_words(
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
    unit = indicators.unit(scenario.model, key)
    title = indicators.TITLES[key] + (f" ({plain(unit)})" if unit else "")
    figure = grid_figure(scenario, grid, title, in_percent=scenario.in_shares and unit == "")
    return {"sentence": sentence, "figures": {"sweep": figure}}


VIEW = AnalyseView(name=_NAME, title="Sweeps", layout=layout, live=live, job=job)
