"""What every page shares: the header, messages, and the choice of page."""

from collections.abc import Sequence
from pathlib import Path

import dash
from dash import Input, Output, dcc, html
from dash.development.base_component import Component

from epidash.web.components import sidebar
from epidash.web.components.actions import header_actions
from epidash.web.components.glossary import glossary
from epidash.web.components.widgets import widget
from epidash.web.page import Page
from epidash.web.server import assets
from epidash.web.server.static_files import font_address
from epidash.web.workspace import Workspace

FIRST_LOAD_SCRIPT = Path(__file__).with_name("first_load.js").read_text("utf-8")

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>
{%metas%}<title>{%title%}</title><link rel="icon" href="{logo}">
<script data-font="{font}">{first_load}</script>
{%css%}{styles}
<style>.brand::before { background-image: url("{logo}"); }</style>
</head>
<body>
<noscript>epidash needs JavaScript.</noscript>
{%app_entry%}
<div id="connection" aria-live="assertive"></div>
<footer>{%config%}{%scripts%}{modules}{%renderer%}</footer>
</body>
</html>"""
# Dash looks for the widgets only once. They are there when the modules have run, which is just
# before DOMContentLoaded.
_START_DASH = """addEventListener("DOMContentLoaded", async () => {
  await epidashSettleFont();
  new DashRenderer();
});"""


def install(app: dash.Dash, pages: Sequence[Page]) -> None:
    app.index_string = _index(app.config.requests_pathname_prefix)
    app.renderer = _START_DASH
    app.layout = html.Div(
        [
            widget("SkipToChart"),
            _header(pages),
            html.Main(id="page"),
            widget("Notices"),
            glossary(),
            # The browser copies parts of its state into these, for Dash callbacks to follow.
            *(dcc.Store(id=f"{name}-state") for name in ("page", "setup", "changes", "view")),
            widget(
                "Start",
                pages=[page.name for page in pages],
                workspaceKeys=list(Workspace.model_fields),
            ),
        ],
        className="app",
    )

    layouts = {page.name: page.layout for page in pages}

    @app.callback(Output("page", "children"), Input("page-state", "data"))
    def show_page(name: object) -> Component:
        if not isinstance(name, str) or name not in layouts:
            raise dash.exceptions.PreventUpdate
        return layouts[name]()

    sidebar.install(app)
    for page in pages:
        if page.add_callbacks:
            page.add_callbacks(app)


def _index(prefix: str) -> str:
    """The page's HTML with our parts filled in. Dash fills in those marked with %."""
    parts = {
        "logo": assets.address(prefix, "logo.svg"),
        "font": font_address(prefix),
        "styles": assets.style_tags(prefix),
        "modules": assets.script_tags(prefix),
        "first_load": FIRST_LOAD_SCRIPT,
    }
    index = _INDEX
    for name, text in parts.items():
        index = index.replace(f"{{{name}}}", text)
    return index


def _header(pages: Sequence[Page]) -> Component:
    downloads = [(page.name, each) for page in pages for each in page.downloads]
    return html.Header(
        [
            html.H1("epidash", className="brand"),
            html.Nav([widget("PageLink", p.title, page=p.name) for p in pages if p.is_in_menu]),
            html.Span("Teaching models, not forecasts", className="tagline"),
            header_actions(downloads),
            widget("GlossaryButton"),
            widget("ThemeSwitch"),
        ],
        className="header",
    )
