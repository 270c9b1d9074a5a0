"""What every page shares: the header, messages, and the choice of page."""

from pathlib import Path
from typing import Any

import dash
from dash import Input, Output, dcc, html
from dash.development.base_component import Component

from epidash.web import jobs
from epidash.web.components import sidebar
from epidash.web.components.actions import header_actions
from epidash.web.components.glossary import glossary
from epidash.web.components.widgets import widget
from epidash.web.pages import analyse, build, compare, explore, fit, learn, present
from epidash.web.static_files import asset_address, font_address

_IN_MENU = {
    "explore": explore,
    "learn": learn,
    "compare": compare,
    "analyse": analyse,
    "fit": fit,
    "build": build,
}
PAGES = {**_IN_MENU, "present": present}

FIRST_LOAD_SCRIPT = Path(__file__).with_name("first_load.js").read_text("utf-8")

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>
{%metas%}<title>{%title%}</title><link rel="icon" href="{logo}">
<script data-font="{font}">{first_load}</script>
{%css%}
<style>.brand::before { background-image: url("{logo}"); }</style>
</head>
<body>
<noscript>epidash needs JavaScript.</noscript>
{%app_entry%}
<div id="connection" aria-live="assertive"></div>
<footer>{%config%}{%scripts%}{%renderer%}</footer>
</body>
</html>"""


def install(app: dash.Dash) -> None:
    index = _INDEX.replace("{logo}", asset_address(app, "logo.svg"))
    index = index.replace("{font}", font_address(app.config.requests_pathname_prefix))
    app.index_string = index.replace("{first_load}", FIRST_LOAD_SCRIPT)
    app.renderer = "epidashSettleFont().then(() => new DashRenderer());"
    app.layout = html.Div(
        [
            widget("SkipToChart"),
            _header(),
            html.Main(id="page"),
            widget("Notices"),
            glossary(),
            # The browser copies parts of its state into these, for Dash callbacks to follow.
            *(dcc.Store(id=f"{name}-state") for name in ("page", "setup", "plan", "view")),
            *jobs.stores(),
            widget("Start", pages=list(PAGES)),
        ],
        className="app",
    )

    @app.callback(Output("page", "children"), Input("page-state", "data"))
    def show_page(name: Any) -> Any:
        return PAGES[name].layout() if isinstance(name, str) and name in PAGES else dash.no_update

    sidebar.install(app)
    jobs.install(app, {**analyse.JOBS, "fit": fit.job})
    for page in PAGES.values():
        page.install(app)


def _header() -> Component:
    return html.Header(
        [
            html.H1("epidash", className="brand"),
            html.Nav([widget("PageLink", p.TITLE, page=name) for name, p in _IN_MENU.items()]),
            html.Span("Teaching models, not forecasts", className="tagline"),
            header_actions(),
            widget("GlossaryButton"),
            widget("ThemeSwitch"),
        ],
        className="header",
    )
