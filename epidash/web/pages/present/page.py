"""The presentation view: one run in large type, to project or to embed in a course page."""

from collections.abc import Mapping
from typing import TypedDict

from dash import html
from dash.development.base_component import Component

from epidash.simulation import summary
from epidash.simulation.result import Result
from epidash.web.components import chart
from epidash.web.components.age_tables import AgeTables, tables_in_view
from epidash.web.components.player import Playback, playback
from epidash.web.components.readouts import CardText, cards
from epidash.web.components.widgets import options, widget
from epidash.web.exports import facts
from epidash.web.figures import style
from epidash.web.figures.diagram import diagram
from epidash.web.figures.main_chart import has_run_in_shares, main_figure
from epidash.web.page import Page
from epidash.web.pages.present import sliders
from epidash.web.workspace import Workspace, run
from epidash.web.workspace.held import transmission_per_r0
from epidash.web.workspace.present_state import MAX_PICKS

_GRAPH = "presented"
# A lesson's step is drawn from the Learn page's live answer, which gives its chart this id.
_STEP_GRAPH = "lesson-chart"


class PresentationView(TypedDict):
    #: The names of the model and the preset, for the heading.
    model: str
    preset: str | None
    #: Every slider that can be picked.
    sliders: list[sliders.Slider]
    #: The keys of the sliders and the cards to show until the teacher picks some.
    usualSliders: list[str]
    usualCards: list[str]


class PresentAnswer(TypedDict):
    """The live answer."""

    #: By the id of their graph.
    figures: dict[str, style.Figure]
    #: Sent even while it is hidden, because the browser decides whether there is room for it.
    diagram: Mapping[str, object]
    #: Every card that can be picked, by key.
    cards: dict[str, CardText]
    warnings: list[str]
    #: Whether the chart can only be in per cent.
    inShares: bool
    #: The transmission rates that give R0 = 1, for the R0 slider.
    perR0: dict[str, float] | None
    playback: Playback
    #: None unless the chart is by age.
    byAge: AgeTables | None
    presentation: PresentationView


def layout() -> Component:
    presentation = widget(
        "Presentation",
        [chart.graph(_GRAPH), chart.graph(_STEP_GRAPH)],
        graph=_GRAPH,
        stepGraph=_STEP_GRAPH,
        quantities=options(chart.QUANTITIES),
        maxPicks=MAX_PICKS,
    )
    return html.Div([widget("Flag", name="is-presenting"), presentation], className="presenting")


def live(workspace: Workspace) -> PresentAnswer:
    """Gives the whole run, which the browser then reveals day by day."""
    result = run(workspace.scenario)
    flows = diagram(result)
    return PresentAnswer(
        figures={_GRAPH: main_figure(workspace, result, tells_outcome=False)},
        diagram=flows,
        cards=cards(result),
        warnings=result.warnings,
        inShares=has_run_in_shares(workspace, result),
        perR0=transmission_per_r0(result.scenario, result.indicators.r0),
        playback=playback(result, flows["run"]["days"]),
        byAge=tables_in_view(result, workspace.view, flows["run"]["days"]),
        presentation=_presentation(result),
    )


def _presentation(result: Result) -> PresentationView:
    scenario = result.scenario
    offered = sliders.offered_fields(scenario)
    last_card = "deaths" if summary.counts_deaths(result) else "end"
    return PresentationView(
        model=scenario.model.name,
        preset=" · ".join(facts.origin_names(scenario)) or None,
        sliders=[sliders.as_slider(field) for field in offered],
        usualSliders=sliders.usual_keys(scenario, offered),
        usualCards=["r0", "peak", "infected", last_card],
    )


PAGE = Page(
    name="present",
    title="Present",
    layout=layout,
    live=live,
    is_in_menu=False,
    is_embeddable=True,
)
