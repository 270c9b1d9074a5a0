"""The Analyse page: the sidebar, and one of the views in `views/`. Only that one is computed."""

import dataclasses
import secrets
from collections.abc import Mapping

import dash
from dash import Input, Output, html
from dash.development.base_component import Component

from epidash.progress import Progress
from epidash.simulation.scenario import Scenario
from epidash.web.components import sidebar
from epidash.web.components.widgets import options, run_warnings, text, widget
from epidash.web.page import Page
from epidash.web.pages.analyse.even_mixing import ages_note, workspace_for
from epidash.web.pages.analyse.view import AnalyseView, JobAnswer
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

#: The views under each tab. A link stores only the name of the open view.
TABS = {
    "Structure": (diagram.VIEW, equations.VIEW),
    "Long run": (equilibria.VIEW, phase.VIEW, threshold.VIEW),
    "What matters": (elasticities.VIEW, sensitivity.VIEW, sweeps.VIEW),
    "Uncertainty": (ranges.VIEW, chance.VIEW),
}
VIEWS = {view.name: view for views in TABS.values() for view in views}
_OPEN_VIEW = ["analyse", "view"]


def layout() -> Component:
    tabs = [
        {"label": label, "views": options((view.name, view.title) for view in views)}
        for label, views in TABS.items()
    ]
    results = [
        widget("ViewTabs", path=_OPEN_VIEW, tabs=tabs),
        run_warnings(),
        html.Div(id="view", className="view"),
    ]
    return html.Div(
        [sidebar.sidebar(), html.Div(results, className="results")], className="explore analyse"
    )


def _find_view(name: str) -> AnalyseView:
    """The view with this name, or the first if a link names one that does not exist."""
    return VIEWS.get(name, diagram.VIEW)


def _view_layout(name: str, defaults: Scenario) -> Component:
    """Builds a view. It hides itself as soon as the user opens another."""
    view = _find_view(name)
    # Each rendering starts with empty charts, so a new id makes the widgets ask for answers again.
    render_id = secrets.token_hex(4)
    job = [widget("Job", name=view.name, renderId=render_id)] if view.job else []
    parts = [
        text("agesNote", className="ages-note", glossed=True),
        widget("Sentence"),
        *job,
        html.Div([widget("Problem"), *view.layout(defaults)], className="view-body"),
        widget("Live", page="analyse", renderId=render_id),
    ]
    return widget("When", parts, path=_OPEN_VIEW, equals=name)


def _add_callbacks(app: dash.Dash) -> None:
    @app.callback(Output("view", "children"), Input("view-state", "data"))
    def show_view(chosen: object) -> Component:
        if not isinstance(chosen, dict):
            raise dash.exceptions.PreventUpdate
        return _view_layout(str(chosen.get("view")), sidebar.chosen_defaults(chosen.get("setup")))


def live(workspace: Workspace) -> Mapping[str, object]:
    """The open view's answer, together with the sidebar's readouts."""
    view = _find_view(workspace.analyse.view)
    return {
        **view.live(workspace_for(view, workspace)),
        **sidebar.readouts(run(workspace.scenario)),
        "agesNote": ages_note(view, workspace),
    }


@dataclasses.dataclass(frozen=True)
class _ViewJob:
    """Runs a view's job on the same scenario as its live answer. A closure could not be pickled."""

    name: str

    def __call__(self, workspace: Workspace, progress: Progress) -> JobAnswer:
        view = VIEWS[self.name]
        assert view.job
        return view.job(workspace_for(view, workspace), progress)


JOBS = {name: _ViewJob(name) for name, view in VIEWS.items() if view.job}

PAGE = Page(
    name="analyse",
    title="Analyse",
    layout=layout,
    live=live,
    jobs=JOBS,
    add_callbacks=_add_callbacks,
)
