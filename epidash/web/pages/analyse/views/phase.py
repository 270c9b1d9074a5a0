"""One compartment against another, from several starts."""

from typing import Annotated, TypedDict

import numpy as np
from dash import html
from dash.development.base_component import Component
from pydantic import Field

from epidash.analysis.equilibria import find_equilibria
from epidash.analysis.long_run_text import named
from epidash.analysis.phase import Plane
from epidash.models.definition import MAX_POPULATION, Model
from epidash.schema import Label, Number, Schema
from epidash.simulation import phrases
from epidash.simulation.scenario import Scenario
from epidash.web.components.live_select import LiveOptions
from epidash.web.components.widgets import options, text, widget
from epidash.web.pages.analyse.controls import plot
from epidash.web.pages.analyse.figures.phase import phase_figure
from epidash.web.pages.analyse.view import AnalyseView, ViewAnswer, read_settings, settings_path
from epidash.web.workspace import Workspace, run

_NAME = "phase"
MAX_STARTS = 8
_PATH = settings_path(_NAME)
_GRAPH = "phase-plane"

_Share = Annotated[Number, Field(ge=0, le=MAX_POPULATION)]


class Settings(Schema):
    x: Label = ""
    y: Label = ""
    #: Amounts per person in two compartments. A start shows only on the plane of those two.
    starts: Annotated[tuple[dict[Label, _Share], ...], Field(max_length=MAX_STARTS)] = ()


class StartBox(TypedDict):
    """How the form for a new start asks for one compartment."""

    label: str
    #: The amount that a typed 1 stands for.
    scale: float


class PlaneAxes(TypedDict):
    """What the PlaneStarts widget needs to turn a click or a form into a start."""

    #: The compartment across, then the one up.
    names: list[str]
    population: float
    #: In the order of `names`.
    boxes: list[StartBox]


class PhaseAnswer(ViewAnswer):
    #: The compartments that each axis may show.
    across: LiveOptions[str]
    up: LiveOptions[str]
    plane: PlaneAxes


def layout(_: Scenario) -> list[Component]:
    toolbar = [
        widget("Select", label="Across", path=[*_PATH, "x"], live="across"),
        widget("Select", label="Up", path=[*_PATH, "y"], live="up"),
        widget("PlaneStarts", graph=_GRAPH, path=[*_PATH, "starts"], maxStarts=MAX_STARTS),
    ]
    parts = [
        html.Div(toolbar, className="toolbar"),
        plot(_GRAPH),
    ]
    return [
        html.Div(parts, className="chart long-run"),
        text("note", className="hint steady", glossed=True),
    ]


def live(workspace: Workspace) -> PhaseAnswer:
    settings = read_settings(Settings, workspace, _NAME)
    result = run(workspace.scenario)
    scenario, model = result.scenario, result.scenario.model
    x, y = _axes(model, settings)
    plane = Plane(result, x, y)
    added = [
        scenario.population * np.array([start[x], start[y]])
        for start in settings.starts
        if start.keys() == {x, y}
    ]
    labels = {name: named(model, name) for name in model.compartments}
    return {
        "sentence": (
            f"Each curve follows {labels[y]} against {labels[x]} for "
            f"{phrases.duration(scenario.days)} from its dot. Click the chart to add a start."
        ),
        "note": _note(plane),
        "across": {"value": x, "options": options(labels.items())},
        "up": {"value": y, "options": options(pair for pair in labels.items() if pair[0] != x)},
        "plane": {
            "names": [x, y],
            "population": scenario.population,
            "boxes": [_box(scenario, x), _box(scenario, y)],
        },
        "figures": {_GRAPH: phase_figure(plane, added, find_equilibria(scenario))},
    }


def _box(scenario: Scenario, name: str) -> StartBox:
    if unit := scenario.model.unit(name):
        return {"label": f"{name}, in {unit}", "scale": 1}
    if scenario.in_shares:
        return {"label": f"Per cent of people in {name}", "scale": 0.01}
    return {"label": f"People in {name}", "scale": 1}


def _axes(model: Model, settings: Settings) -> tuple[str, str]:
    """The two compartments to draw: the chosen ones, where the model has them."""
    x = settings.x if settings.x in model.compartments else model.remainder
    wanted = (settings.y, *model.prevalence, *model.compartments)
    return x, next(name for name in wanted if name in model.compartments and name != x)


def _note(plane: Plane) -> str:
    """Explains the arrows or their absence, and what a new start leaves unsaid."""
    x, y = plane.names
    if plane.is_whole_system:
        note = (
            "Arrows show which way the state moves; on a nullcline, one compartment stands still."
        )
    elif plane.is_line:
        total = "the same total" if plane.scenario.model.unit(x) else "the population"
        note = f"{x} and {y} always add up to {total}, so every path keeps to one line."
    else:
        cause = "the day" if plane.scenario.model.equations.uses_time else "other compartments"
        note = (
            f"How {x} and {y} change also depends on {cause}, so there is no direction field "
            "or nullcline, and paths may cross."
        )
    if plane.filler:
        note += f" At a new start, {plane.filler} takes whoever is left over."
    elif not plane.is_line:
        note += " At a new start, any other compartment is as on day 0."
    if plane.scenario.has_changes:
        note += " Only this scenario's own path has the interventions."
    return note


VIEW = AnalyseView(name=_NAME, title="Phase plane", layout=layout, live=live)
