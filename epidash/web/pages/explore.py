"""The Explore page: controls on one side, indicators and curves on the other."""

from typing import Any

import dash
from dash import Input, Output, html
from dash.development.base_component import Component

from epidash.errors import InputError
from epidash.simulation import phrases, summary
from epidash.simulation.scenario import Scenario
from epidash.web.commands import baseline
from epidash.web.components import chart, controls, setup
from epidash.web.components.widgets import text, widget
from epidash.web.figures.curves import curves_figure
from epidash.web.workspace import Workspace, run


def layout() -> Component:
    sidebar = html.Div(
        [
            html.Section(
                [setup.choosers(), html.Div(id="provenance", className="provenance")],
                className="setup",
            ),
            widget(
                "Current",
                [html.Div(id="reset-all"), html.Div(id="parameters"), html.Div(id="start")],
                className="controls",
            ),
        ],
        className="sidebar",
    )
    results = html.Div(
        [
            html.Div([_card(key) for key in summary.TITLES], className="cards"),
            text("sentence", id="summary", className="summary", role="status"),
            html.Div(
                [
                    chart.view_switches(),
                    html.Div([chart.graph("curves"), widget("Problem")], className="plot"),
                ],
                className="chart",
            ),
            html.Div(id="key", className="key"),
        ],
        className="results",
    )
    return html.Div([sidebar, results, widget("Live", page="explore")], className="explore")


def _card(key: str) -> Component:
    return html.Div(
        [
            text("cards", key, "title", otherwise=summary.TITLES[key], className="card-title"),
            text("cards", key, "value", className="card-value"),
            text("cards", key, "detail", className="card-detail"),
        ],
        id=f"indicator-{key}",
        className="card",
    )


def install(app: dash.Dash) -> None:
    parts = ("provenance", "key", "reset-all", "parameters", "start")

    @app.callback(
        [Output(part, "children") for part in parts],
        Input("setup-state", "data"),
    )
    def show_controls(chosen: dict[str, Any] | None) -> Any:
        try:
            resting = baseline(chosen or {})
        except InputError:
            raise dash.exceptions.PreventUpdate from None
        return (
            setup.provenance(resting),
            chart.colour_key(resting.model),
            widget("ResetAll", resting=resting.to_dict()),
            controls.parameter_panel(resting),
            controls.start_panel(resting),
        )


def live(workspace: Workspace) -> dict[str, Any]:
    result = run(workspace.scenario)
    return {
        "figures": {"curves": curves_figure(result, workspace.view)},
        "cards": {key: card._asdict() for key, card in summary.cards(result).items()},
        "sentence": summary.sentence(result),
        "derived": _derived(result.scenario),
        "perR0": controls.transmission_per_r0(result.scenario, result.indicators.r0),
    }


def _derived(scenario: Scenario) -> dict[str, str]:
    model = scenario.model
    return {
        name: phrases.quantity(model.derived[name], float(value))
        for name, value in model.equations.derived(scenario.values).items()
    }
