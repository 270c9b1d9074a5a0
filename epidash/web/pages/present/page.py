"""The presentation view: one run in large type, to project or to embed in a course page."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from epidash.simulation import summary
from epidash.simulation.presets import get_preset
from epidash.web.components import chart, sidebar
from epidash.web.components.readouts import cards
from epidash.web.components.widgets import options, widget
from epidash.web.figures.diagram import diagram
from epidash.web.figures.main_chart import has_run_in_shares, main_figure
from epidash.web.page import Page
from epidash.web.pages.present import sliders
from epidash.web.pages.present.playback import playback
from epidash.web.workspace import Workspace, run
from epidash.web.workspace.present_state import MAX_PICKS

_USUAL_CARDS = ("r0", "peak", "infected", "deaths")
_QUANTITIES = {
    "compartments": "Compartments",
    "daily": "New each day",
    "totals": "Running totals",
    "rt": "Rt",
}


def layout() -> Component:
    stage = widget(
        "Stage",
        chart.graph("presented"),
        quantities=options(_QUANTITIES.items()),
        mostPicks=MAX_PICKS,
    )
    parts = [stage, widget("Flag", name="is-presenting"), widget("Live", page="present")]
    return html.Div(parts, className="presenting")


def live(workspace: Workspace) -> dict[str, Any]:
    result = run(workspace.scenario)
    scenario = result.scenario
    offered = sliders.offered(scenario)
    flows = diagram(result)
    # The diagram is sent even while hidden, since the browser decides whether there is room.
    return {
        "figures": {"presented": main_figure(workspace, result, tells_outcome=False)},
        "diagram": flows,
        "cards": cards(result),
        "warnings": result.warnings,
        "inShares": has_run_in_shares(workspace, result),
        "perR0": sidebar.readouts(result)["perR0"],
        "stage": {
            "model": scenario.model.name,
            "preset": scenario.preset and get_preset(scenario.preset).name,
            "sliders": [slider._asdict() for slider in offered],
            "usualSliders": sliders.usual(scenario, offered),
            "usualCards": [
                "end" if key == "deaths" and not summary.counts_deaths(result) else key
                for key in _USUAL_CARDS
            ],
            "playback": playback(result, flows["run"]["days"]),
        },
    }


PAGE = Page(
    name="present",
    title="Present",
    layout=layout,
    live=live,
    is_in_menu=False,
    is_embeddable=True,
)
