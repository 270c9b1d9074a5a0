"""The Build page: a model in tables or as text, beside what follows from it."""

from dash import html
from dash.development.base_component import Component

from epidash.web.components import chart
from epidash.web.components.setup import model_options
from epidash.web.components.widgets import text, widget
from epidash.web.page import Page
from epidash.web.pages.build import routes
from epidash.web.pages.build.commands import use_model
from epidash.web.pages.build.preview import Preview, picture_heading, preview
from epidash.web.workspace import Workspace


def layout() -> Component:
    r0 = html.Div(
        [
            html.H2("R₀"),
            text("r0", id="draft-r0", className="amount"),
            text("r0Detail", className="hint"),
        ],
        className="draft-r0",
    )
    shown = [
        widget("DraftDiagram"),
        html.Section(
            [r0, html.Div(chart.graph("preview"), className="plot")], className="panel run"
        ),
        widget("DraftFlows"),
        html.Section([html.H2("Equations"), widget("DraftEquations")], className="panel maths"),
    ]
    editor = [
        widget("DraftBar", models=model_options(), maxBytes=routes.MAX_FILE_BYTES),
        widget("DraftEditor"),
        widget("Remarks"),
    ]
    return html.Div(
        [
            html.Div(editor, className="editor"),
            widget("DraftPreview", shown),
            widget("Flag", name="is-building"),
            widget("Live", page="build"),
        ],
        className="build",
    )


def live(workspace: Workspace) -> Preview:
    return {} if workspace.build.source is None else preview(workspace.build)


PAGE = Page(
    name="build",
    title="Build",
    layout=layout,
    live=live,
    commands=[use_model],
    routes=routes.routes,
    picture_heading=picture_heading,
)
