"""The Analyse page: the sidebar, and one of the views in `views/`. Only that one is computed."""

import secrets
from typing import Any

import dash
from dash import Input, Output, html
from dash.development.base_component import Component

from epidash.web.components import sidebar
from epidash.web.components.widgets import options, run_warnings, widget
from epidash.web.jobs import Job
from epidash.web.page import Page
from epidash.web.pages.analyse.views import (
    chance,
    diagram,
    elasticities,
    equations,
    equilibria,
    phase,
    ranges,
    sensitivity,
    sweeps,
    threshold,
)
from epidash.web.workspace import Workspace, run

VIEWS = {
    "diagram": diagram,
    "equations": equations,
    "equilibria": equilibria,
    "phase": phase,
    "threshold": threshold,
    "elasticities": elasticities,
    "sensitivity": sensitivity,
    "sweeps": sweeps,
    "ranges": ranges,
    "chance": chance,
}
JOBS: dict[str, Job] = {name: view.job for name, view in VIEWS.items() if hasattr(view, "job")}
_OPEN_VIEW = ["analyse", "view"]


def layout() -> Component:
    tabs = options((name, view.TITLE) for name, view in VIEWS.items())
    results = [
        widget("Segmented", label="View", path=_OPEN_VIEW, options=tabs, className="tabs"),
        run_warnings(),
        html.Div(id="view", className="view"),
    ]
    return html.Div(
        [sidebar.sidebar(), html.Div(results, className="results")], className="explore analyse"
    )


def _add_callbacks(app: dash.Dash) -> None:
    @app.callback(Output("view", "children"), Input("view-state", "data"))
    def show_view(chosen: Any) -> Any:
        if not isinstance(chosen, dict):
            return dash.no_update
        asked = str(chosen.get("view"))
        name = asked if asked in VIEWS else next(iter(VIEWS))
        # A new build has empty charts, so it has to ask for its answers again.
        build = secrets.token_hex(4)
        parts = [
            widget("Sentence"),
            *([widget("Job", name=name, build=build)] if name in JOBS else []),
            html.Div(
                [
                    widget("Problem"),
                    *VIEWS[name].layout(sidebar.resting_scenario(chosen.get("setup"))),
                ],
                className="view-body",
            ),
            widget("Live", page="analyse", build=build),
        ]
        return widget("When", parts, path=_OPEN_VIEW, equals=asked)


def live(workspace: Workspace) -> dict[str, Any]:
    view = VIEWS.get(workspace.analyse.view, next(iter(VIEWS.values())))
    return {**view.live(workspace), **sidebar.readouts(run(workspace.scenario))}


PAGE = Page(
    name="analyse",
    title="Analyse",
    layout=layout,
    live=live,
    jobs=JOBS,
    add_callbacks=_add_callbacks,
)
