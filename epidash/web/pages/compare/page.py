"""The Compare page: pinned runs on one chart with their differences, or a published comparison."""

from dash import html
from dash.development.base_component import Component

from epidash.web.components import chart
from epidash.web.components.widgets import run_warnings, text, widget
from epidash.web.page import Page
from epidash.web.pages.compare.commands import pin_study
from epidash.web.pages.compare.export import DOWNLOADS, picture_heading
from epidash.web.pages.compare.live import live
from epidash.web.pages.compare.panels import sidebar


def layout() -> Component:
    toolbar = [
        widget("Select", label="Show", path=["compare", "quantity"], live="quantities"),
        widget("Select", label="Baseline", path=["compare", "baseline"], live="baselines"),
        html.Div(chart.scale_switches(), className="switches"),
    ]
    results = [
        text("sentence", className="summary", role="status", glossed=True),
        run_warnings(),
        html.Div(
            [
                html.Div(toolbar, className="toolbar"),
                html.Div([chart.graph("comparison"), widget("Problem")], className="plot"),
            ],
            className="chart",
        ),
        widget("Table", id="comparison-table", path=["live", "table"], label="Indicators by run"),
        text("note", className="hint"),
    ]
    return html.Div(
        [
            sidebar(),
            html.Div(results, className="results"),
            widget("Live", page="compare"),
        ],
        className="compare",
    )


PAGE = Page(
    name="compare",
    title="Compare",
    layout=layout,
    live=live,
    commands=[pin_study],
    downloads=DOWNLOADS,
    picture_heading=picture_heading,
)
