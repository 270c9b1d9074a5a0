"""The Explore page: controls on one side, indicators and curves on the other."""

from typing import Any

import dash
from dash import Input, Output, html
from dash.development.base_component import Component

from epidash.errors import InputError
from epidash.simulation import summary
from epidash.simulation.comparison import effect_sentence
from epidash.simulation.result import Result
from epidash.web.commands.choices import OVER_TIME
from epidash.web.components import chart, sidebar
from epidash.web.components.widgets import run_warnings, text, widget
from epidash.web.figures import style
from epidash.web.figures.curves import curves_figure
from epidash.web.figures.diagram import diagram
from epidash.web.figures.observed import observed_note
from epidash.web.figures.runs import NamedRun
from epidash.web.workspace import Workspace, run

TITLE = "Explore"


def layout() -> Component:
    flows = [chart.flow_diagram(), widget("Flag", name="shows-diagram")]
    over_curves = widget("When", flows, path=["view", "quantity"], equals="diagram")
    results = html.Div(
        [
            html.Div([_card(key) for key in summary.TITLES], className="cards"),
            html.Div(
                [text("sentence", glossed=True), text("effect", className="effect", glossed=True)],
                id="summary",
                className="summary",
                role="status",
            ),
            run_warnings(),
            html.Div(
                [
                    chart.view_switches(),
                    html.Div(
                        [chart.graph("curves"), widget("Handles"), over_curves, widget("Problem")],
                        className="plot",
                    ),
                ],
                className="chart",
            ),
            widget("RemoveObserved"),
            html.Div(id="key", className="key"),
        ],
        className="results",
    )
    return html.Div(
        [sidebar.sidebar(), results, widget("Live", page="explore")], className="explore"
    )


def _card(key: str) -> Component:
    return html.Div(
        [
            text(
                "cards",
                key,
                "title",
                otherwise=summary.TITLES[key],
                className="card-title",
                glossed=True,
            ),
            text("cards", key, "value", className="card-value"),
            text("cards", key, "detail", className="card-detail"),
        ],
        id=f"indicator-{key}",
        className="card",
    )


def install(app: dash.Dash) -> None:
    @app.callback(Output("key", "children"), Input("setup-state", "data"))
    def show_key(chosen: Any) -> Any:
        return chart.colour_key(sidebar.resting_scenario(chosen).model)


def live(workspace: Workspace) -> dict[str, Any]:
    result = run(workspace.scenario)
    return {
        "figures": {"curves": main_figure(workspace, result)},
        "observed": observed_note(workspace.observed, result.scenario, workspace.view),
        **({"diagram": diagram(result)} if workspace.view.quantity == "diagram" else {}),
        "cards": cards(result),
        "inShares": has_run_in_shares(workspace, result),
        **sentences(result),
        **sidebar.readouts(result),
    }


def main_figure(workspace: Workspace, result: Result) -> style.Figure:
    """The run's curves, with the pinned runs, doing nothing, and any data."""
    others = [
        NamedRun(pin.name, colour, run(pin.scenario | {"days": result.scenario.days}), "dash")
        for pin, colour in zip(workspace.pins, style.RUN_COLOURS, strict=False)
    ]
    if untouched := _without_changes(result):
        others.insert(0, NamedRun("Doing nothing", style.VERMILION, untouched, "dot"))
    view = workspace.view
    if view.quantity == "diagram":
        # Reports and saved images still need a chart.
        view = view.model_copy(update={"quantity": "compartments"})
    figure = curves_figure(result, view, others, workspace.observed)
    if untouched and any(trace["uid"].startswith("observed") for trace in figure["data"]):
        # An unchecked outbreak would flatten the data, so it waits in the legend.
        for trace in figure["data"]:
            if trace["name"] == others[0].name:
                trace["visible"] = "legendonly"
    return figure


def has_run_in_shares(workspace: Workspace, result: Result) -> bool:
    """Whether the main chart can only be in per cent."""
    pinned = (run(pin.scenario | {"days": result.scenario.days}) for pin in workspace.pins)
    return any(each.scenario.in_shares for each in (result, *pinned))


def cards(result: Result) -> dict[str, dict[str, str]]:
    return {key: card._asdict() for key, card in summary.cards(result).items()}


def sentences(result: Result) -> dict[str, str]:
    untouched = _without_changes(result)
    return {
        "sentence": summary.sentence(result),
        "effect": effect_sentence(result, untouched) if untouched else "",
        "hospital": summary.hospital_sentence(result),
    }


def _without_changes(result: Result) -> Result | None:
    if not result.scenario.has_changes:
        return None
    try:
        return run({k: v for k, v in result.scenario.to_dict().items() if k not in OVER_TIME})
    except InputError:
        # The run that was asked for is still good when only its counterfactual cannot be solved.
        return None
