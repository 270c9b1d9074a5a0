"""The flow diagram, with the people in each box and along each arrow on any day."""

from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from epidash.models.columns import INFECTIONS
from epidash.simulation import phrases
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.web.components.chart import flow_diagram
from epidash.web.figures.diagram import daily_flows, diagram
from epidash.web.pages.analyse.view import (
    AnalyseView,
    ViewAnswer,
)
from epidash.web.workspace import Workspace, run


class DiagramAnswer(ViewAnswer):
    #: What the Diagram widget draws.
    diagram: Mapping[str, object]


def layout(_: Scenario) -> list[Component]:
    return [html.Div(flow_diagram(), className="chart")]


def live(workspace: Workspace) -> DiagramAnswer:
    result = run(workspace.scenario)
    return {"sentence": _sentence(result), "diagram": diagram(result)}


def _sentence(result: Result) -> str:
    scenario = result.scenario
    opening = f"People move between {len(scenario.model.people)} groups"
    flows = daily_flows(result)
    infections = scenario.model.equations.counted_stoichiometry[INFECTIONS] @ flows.rates
    fastest = int(infections.argmax())
    if not infections[fastest] > 0:
        return f"{opening} along the arrows, but in the days shown nobody new is infected."
    day = int(flows.days[fastest])
    changes = (*scenario.interventions, *scenario.pulses)
    is_cut_short = any(day < change.start <= day + 1 for change in changes)
    return (
        f"{opening} along the arrows; in the days shown, infection is fastest on "
        f"{phrases.when(day, scenario.start_date)}"
        f"{', just before an intervention' * is_cut_short}, at "
        f"{phrases.amount_with_unit(scenario, infections[fastest])} a day."
    )


VIEW = AnalyseView(name="diagram", title="Diagram", layout=layout, live=live, works_by_age=True)
