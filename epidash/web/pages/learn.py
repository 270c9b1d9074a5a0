"""The Learn page."""

from typing import Any

import dash
from dash import html
from dash.development.base_component import Component

from epidash.web.components.widgets import widget
from epidash.web.workspace import Workspace

TITLE = "Learn"


def layout() -> Component:
    return html.Div([widget("Live", page="learn")])


def install(app: dash.Dash) -> None:
    pass


def live(workspace: Workspace) -> dict[str, Any]:
    return {}
