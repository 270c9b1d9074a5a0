"""The Compare page: pinned runs on one chart with their differences, or a published comparison."""

from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from epidash.simulation.presets import get_preset
from epidash.simulation.study import study_runs, the_study
from epidash.web.components import chart
from epidash.web.components.widgets import options, run_warnings, text, widget
from epidash.web.figures import quantities, style
from epidash.web.figures.runs import NamedRun, comparison_figure
from epidash.web.page import Page
from epidash.web.pages.compare.commands import pin_study
from epidash.web.pages.compare.export import ALL_RUNS
from epidash.web.pages.compare.runs import compared_runs
from epidash.web.pages.compare.tables import own_table, start_label, study_table
from epidash.web.workspace import Workspace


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


def live(workspace: Workspace) -> dict[str, Any]:
    choice, runs = workspace.compare.study, compared_runs(workspace)
    titles = quantities.titles(each.result for each in runs)
    key = workspace.compare.quantity if workspace.compare.quantity in titles else "prevalence"
    shown = {
        "figures": {"comparison": comparison_figure(runs, key, workspace.view)},
        "quantities": {"options": options(titles.items()), "value": key},
        "inShares": any(each.result.scenario.in_shares for each in runs),
        "warnings": _warnings(runs),
    }
    if choice:
        published = study_runs(choice.preset, choice.start)
        return shown | study_table(runs, published, choice.preset, choice.start)
    baseline = workspace.compare.baseline if workspace.compare.baseline < len(runs) else 0
    names = options(enumerate(each.name for each in runs))
    return shown | own_table(runs, baseline) | {"baselines": {"options": names, "value": baseline}}


def _warnings(runs: Sequence[NamedRun]) -> list[str]:
    """Each warning once, after the names of its runs unless it is about them all."""
    names: dict[str, list[str]] = {}
    for each in runs:
        for warning in dict.fromkeys(each.result.warnings):
            names.setdefault(warning, []).append(f"“{each.name}”")
    return [
        warning if len(listed) == len(runs) else f"{', '.join(listed)}: {warning}"
        for warning, listed in names.items()
    ]


PAGE = Page(
    name="compare",
    title="Compare",
    layout=layout,
    live=live,
    commands=[pin_study],
    downloads=[ALL_RUNS],
)
