"""The sidebar that edits the scenario, on every page that shows one."""

from typing import Any

import dash
from dash import Input, Output, html
from dash.development.base_component import Component

from epidash.errors import InputError
from epidash.simulation import phrases, summary
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.web.components import controls, setup, what_if
from epidash.web.components.widgets import fold, widget
from epidash.web.figures import style
from epidash.web.workspace.commands.choices import baseline


def sidebar() -> Component:
    pins = fold("Pinned runs", [widget("Pins", colours=style.RUN_COLOURS)], is_open=True)
    choices = [setup.choosers(), html.Div(id="provenance", className="provenance")]
    values = [
        html.Div([html.Div(id="adder"), html.Div(id="changes")], className="what-if"),
        widget("When", pins, path=["pins", 0]),
        *(html.Div(id=part) for part in ("reset-all", "parameters", "start")),
    ]
    return html.Div(
        [html.Section(choices, className="setup"), widget("Current", values, className="controls")],
        className="sidebar",
    )


def resting_scenario(chosen: Any) -> Scenario:
    """The scenario that controls are built for. A callback leaves the page as it is without one."""
    try:
        return baseline(chosen if isinstance(chosen, dict) else {})
    except InputError:
        raise dash.exceptions.PreventUpdate from None


def install(app: dash.Dash) -> None:
    parts = ("provenance", "adder", "reset-all", "parameters", "start")

    @app.callback([Output(part, "children") for part in parts], Input("setup-state", "data"))
    def show_controls(chosen: Any) -> Any:
        resting = resting_scenario(chosen)
        return (
            setup.provenance(resting),
            what_if.adder(resting.model),
            widget("ResetAll", resting=resting.to_dict()),
            controls.parameter_panel(resting),
            [*what_if.beds(resting), *controls.start_panel(resting)],
        )

    @app.callback(Output("changes", "children"), Input("plan-state", "data"))
    def show_changes(data: Any) -> Any:
        try:
            plan = what_if.Plan.read(data, "The plan")
            return what_if.panel(resting_scenario(plan.setup), plan)
        except InputError:
            raise dash.exceptions.PreventUpdate from None


def readouts(result: Result) -> dict[str, Any]:
    """What every page with the sidebar adds to its live answer."""
    scenario, model = result.scenario, result.scenario.model
    return {
        "derived": {
            name: phrases.quantity(model.derived[name], float(value))
            for name, value in model.equations.derived(scenario.values).items()
        },
        "perR0": controls.transmission_per_r0(scenario, result.indicators.r0),
        "hospital": summary.hospital_sentence(result),
        "warnings": result.warnings,
    }
