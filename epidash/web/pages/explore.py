"""The Explore page: controls on one side, indicators and curves on the other."""

from typing import Any

import dash
from dash import Input, Output, html
from dash.development.base_component import Component

from epidash.errors import InputError
from epidash.simulation import phrases, summary
from epidash.simulation.comparison import effect_sentence
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.web.commands.choices import OVER_TIME, baseline
from epidash.web.components import chart, controls, setup, what_if
from epidash.web.components.widgets import fold, text, widget
from epidash.web.figures import style
from epidash.web.figures.curves import curves_figure
from epidash.web.figures.runs import NamedRun
from epidash.web.workspace import Workspace, run

TITLE = "Explore"


def layout() -> Component:
    pins = fold("Pinned runs", [widget("Pins", colours=style.RUN_COLOURS)], is_open=True)
    sidebar = html.Div(
        [
            html.Section(
                [setup.choosers(), html.Div(id="provenance", className="provenance")],
                className="setup",
            ),
            widget(
                "Current",
                [
                    html.Div([html.Div(id="adder"), html.Div(id="changes")], className="what-if"),
                    widget("When", pins, path=["pins", 0]),
                    *(html.Div(id=part) for part in ("reset-all", "parameters", "start")),
                ],
                className="controls",
            ),
        ],
        className="sidebar",
    )
    results = html.Div(
        [
            html.Div([_card(key) for key in summary.TITLES], className="cards"),
            html.Div(
                [text("sentence"), text("effect", className="effect")],
                id="summary",
                className="summary",
                role="status",
            ),
            html.Div(
                [
                    chart.view_switches(),
                    html.Div(
                        [chart.graph("curves"), widget("Handles"), widget("Problem")],
                        className="plot",
                    ),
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
    parts = ("provenance", "key", "adder", "reset-all", "parameters", "start")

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
            what_if.adder(resting.model),
            widget("ResetAll", resting=resting.to_dict()),
            controls.parameter_panel(resting),
            [*what_if.beds(resting), *controls.start_panel(resting)],
        )

    @app.callback(Output("changes", "children"), Input("plan-state", "data"))
    def show_changes(data: dict[str, Any] | None) -> Any:
        try:
            plan = what_if.Plan.read(data, "The plan")
            return what_if.panel(baseline(plan.setup), plan)
        except InputError:
            raise dash.exceptions.PreventUpdate from None


def live(workspace: Workspace) -> dict[str, Any]:
    result = run(workspace.scenario)
    others = [
        NamedRun(pin.name, colour, run(pin.scenario | {"days": result.scenario.days}), "dash")
        for pin, colour in zip(workspace.pins, style.RUN_COLOURS, strict=False)
    ]
    if untouched := _without_changes(result):
        others.insert(0, NamedRun("Doing nothing", style.VERMILION, untouched, "dot"))
    return {
        "figures": {"curves": curves_figure(result, workspace.view, others)},
        "cards": {key: card._asdict() for key, card in summary.cards(result).items()},
        **sentences(result),
        "derived": _derived(result.scenario),
        "perR0": controls.transmission_per_r0(result.scenario, result.indicators.r0),
    }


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


def _derived(scenario: Scenario) -> dict[str, str]:
    model = scenario.model
    return {
        name: phrases.quantity(model.derived[name], float(value))
        for name, value in model.equations.derived(scenario.values).items()
    }
