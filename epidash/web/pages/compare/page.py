"""The Compare page: pinned runs on one chart with their differences, or a published comparison."""

from dash import html
from dash.development.base_component import Component

from epidash.simulation.presets import get_preset
from epidash.simulation.study import the_study
from epidash.web.components import chart
from epidash.web.components.widgets import options, run_warnings, text, widget
from epidash.web.figures import style
from epidash.web.page import Page
from epidash.web.pages.compare.commands import pin_study
from epidash.web.pages.compare.export import ALL_RUNS
from epidash.web.pages.compare.live import live
from epidash.web.pages.compare.tables import start_label


def layout() -> Component:
    own = [
        html.H2("Your runs"),
        html.P("Pin runs as you explore. Any models can be compared.", className="hint"),
        widget("Pins", colours=style.RUN_COLOURS),
    ]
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
            html.Div([*own, *_study_chooser()], className="sidebar"),
            html.Div(results, className="results"),
            widget("Live", page="compare"),
        ],
        className="compare",
    )


def _study_chooser() -> list[Component]:
    study = the_study()
    parts: list[Component] = [
        html.H2(study.name),
        html.P(
            "A thesis that set four models of Ebola side by side. Pick a start.", className="hint"
        ),
    ]
    for preset in study.presets:
        starts = options(
            ({"preset": preset, "start": index}, start_label(shares))
            for index, shares in enumerate(study.starts)
        )
        name = get_preset(preset).name
        parts += [
            html.H3(name),
            widget("Chips", label=name, path=["compare", "study"], options=starts),
        ]
    keep = widget("Action", "Pin these runs to change them", command="pin_study", look="link")
    own = options([(None, "Back to your runs")])
    back = widget("Chips", label="Runs", path=["compare", "study"], options=own)
    actions = html.Div([keep, back], className="study-actions")
    return [*parts, widget("When", actions, path=["compare", "study"])]


PAGE = Page(
    name="compare",
    title="Compare",
    layout=layout,
    live=live,
    commands=[pin_study],
    downloads=[ALL_RUNS],
)
