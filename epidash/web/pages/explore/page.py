"""The Explore page: controls on one side, indicators and curves on the other."""

import math
from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from epidash.simulation import summary
from epidash.web.components import chart, sidebar
from epidash.web.components.age_tables import AgeTables, tables_in_view
from epidash.web.components.player import Playback, playback
from epidash.web.components.readouts import CardText, cards, effect_of_changes
from epidash.web.components.widgets import opener, run_warnings, text, when_opened, widget
from epidash.web.exports import facts
from epidash.web.figures import style
from epidash.web.figures.diagram import diagram
from epidash.web.figures.main_chart import has_run_in_shares, main_figure
from epidash.web.figures.observed import observed_note
from epidash.web.jobs import job_key
from epidash.web.page import Page
from epidash.web.pages.explore.best_plan.form import Form, FormView
from epidash.web.pages.explore.best_plan.job import best_plan, use_plan
from epidash.web.workspace import Workspace, run

_FIRST_CARDS = ("r0", "peak", "end")
_LAST_CARDS = ("herd", "growth")
# Every answer to a drag carries the player's stops, so there are few.
_MAX_STOPS = 120


class ExploreAnswer(sidebar.SidebarReadouts):
    """The live answer."""

    #: By the id of their graph.
    figures: dict[str, style.Figure]
    #: None unless it is shown in place of the chart.
    diagram: Mapping[str, object] | None
    #: By indicator.
    cards: dict[str, CardText]
    #: Whether the fourth card is Deaths, and not Ever infected.
    countsDeaths: bool
    #: Names the model and the preset on a phone, where their menus are far down.
    title: str
    #: The course of the outbreak.
    sentence: str
    #: How the run differs from doing nothing, or "".
    effect: str
    #: Whether to offer the chart of patients and beds beside that sentence.
    offersPatients: bool
    #: A note on the user's data points, or "" if there are none.
    observed: str
    #: Whether the chart can only be in per cent.
    inShares: bool
    playback: Playback
    #: None unless the chart is by age.
    byAge: AgeTables | None
    #: None unless "Find the best…" is open.
    planForm: FormView | None
    #: Names the inputs of its search, or is None while that cannot run.
    job: str | None


def layout() -> Component:
    results = html.Div(
        [
            text("title", className="run-title"),
            *_numbers(),
            run_warnings(),
            _chart(),
            widget("RemoveObserved"),
            widget("Legend", graph="curves", className="key"),
        ],
        className="results",
    )
    plan = [widget("PlanPanel", chart.graph("trade-off"), graph="trade-off"), widget("PlanDialog")]
    return html.Div(
        [sidebar.sidebar(), results, *plan, widget("Live", page="explore")],
        className="explore home",
    )


def _numbers() -> list[Component]:
    """Lays out the cards and the sentences. All but the main ones wait behind More numbers."""
    main = [*map(_card, _FIRST_CARDS), *_card_by_model("deaths", otherwise="infected")]
    others = [*_card_by_model("infected", otherwise="deaths"), *map(_card, _LAST_CARDS)]
    all_cards = [*main, when_opened("numbers", others)]
    sentences = [widget("Course"), text("effect", className="effect", glossed=True)]
    return [
        html.Div(all_cards, className="cards"),
        html.Div(
            [
                html.Div(sentences, id="summary", className="summary", role="status"),
                widget("ShowPatients"),
                opener("numbers", "More numbers"),
            ],
            className="under-cards",
        ),
    ]


def _chart() -> Component:
    """Lays out the player, the switches and the curves, with what can lie over the curves."""
    flows = [chart.flow_diagram(), widget("Flag", name="shows-diagram")]
    layers = [
        chart.graph("curves"),
        widget("DayCursor", graph="curves"),
        widget("Handles"),
        widget("When", flows, path=["view", "quantity"], equals="diagram"),
        widget("Problem"),
    ]
    bar = [widget("PlayerControls"), opener("chart-options", "Chart options")]
    return html.Div(
        [
            html.Div(bar, className="chart-bar"),
            when_opened("chart-options", chart.view_switches()),
            html.Div(layers, className="plot"),
            widget("AgeTables"),
        ],
        className="chart",
    )


def _card(key: str) -> Component:
    return widget("IndicatorCard", indicator=key, title=summary.TITLES[key])


def _card_by_model(key: str, *, otherwise: str) -> list[Component]:
    """Shows the card `key` if the model counts deaths, and else the other one."""
    path = ["live", "countsDeaths"]
    return [widget("When", _card(key), path=path), widget("Unless", _card(otherwise), path=path)]


def live(workspace: Workspace) -> ExploreAnswer:
    """Solves the scenario, and gives its chart, cards and sentences."""
    result = run(workspace.scenario)
    main_cards = (*_FIRST_CARDS, "deaths" if summary.counts_deaths(result) else "infected")
    stops = _stops(result.scenario.days)
    form = Form(result, workspace.plan).view() if workspace.plan.measure else None
    can_search = form is not None and not form["problem"]
    return {
        **sidebar.readouts(result, shows_more=workspace.shows("settings")),
        "figures": {"curves": main_figure(workspace, result)},
        "diagram": diagram(result) if workspace.view.quantity == "diagram" else None,
        "cards": cards(result, summary.TITLES if workspace.shows("numbers") else main_cards),
        "countsDeaths": summary.counts_deaths(result),
        "title": " · ".join([*facts.origin_names(result.scenario), result.scenario.model.name]),
        "sentence": summary.sentence(result),
        "effect": effect_of_changes(result),
        "offersPatients": result.scenario.has_changes and result.hospital_load is not None,
        "observed": observed_note(workspace.observed, result.scenario, workspace.view),
        "inShares": has_run_in_shares(workspace, result),
        "playback": playback(result, stops),
        "byAge": tables_in_view(result, workspace.view, stops),
        "planForm": form,
        "job": job_key(workspace.scenario, workspace.plan.to_dict()) if can_search else None,
    }


def _stops(days: int) -> list[int]:
    """Spreads the days on which the player can stop over the days shown."""
    return [*range(0, days, math.ceil(days / _MAX_STOPS)), days]


PAGE = Page(
    name="explore",
    title="Explore",
    layout=layout,
    live=live,
    commands=[use_plan],
    jobs={"best_plan": best_plan},
)
