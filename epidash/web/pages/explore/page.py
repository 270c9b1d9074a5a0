"""The Explore page: controls on one side, indicators and curves on the other."""

from typing import Any

import dash
from dash import Input, Output, html
from dash.development.base_component import Component

from epidash.simulation import summary
from epidash.web.components import chart, sidebar
from epidash.web.components.readouts import cards, sentences
from epidash.web.components.widgets import run_warnings, text, widget
from epidash.web.figures.diagram import diagram
from epidash.web.figures.main_chart import has_run_in_shares, main_figure
from epidash.web.figures.observed import observed_note
from epidash.web.page import Page
from epidash.web.workspace import Workspace, run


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


def _add_callbacks(app: dash.Dash) -> None:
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


PAGE = Page(
    name="explore",
    title="Explore",
    layout=layout,
    live=live,
    add_callbacks=_add_callbacks,
)
