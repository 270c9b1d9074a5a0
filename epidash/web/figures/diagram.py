"""What the Diagram widget draws: a model's shapes, and a run's numbers day by day."""

import dataclasses
import threading
from typing import NamedTuple, TypedDict

import cachetools
import numpy as np

from epidash.analysis.diagram import lay_out
from epidash.analysis.routes import spreaders
from epidash.models.columns import COMPARTMENTS
from epidash.models.definition import Model
from epidash.models.equations import Array
from epidash.models.parts import Flow
from epidash.simulation.result import Result
from epidash.web.figures import style

_MOST_NUMBERS = 20_000
_MOST_DAYS = 1100

#: An `epidash.analysis.diagram.Diagram` as plain data.
DiagramLayout = dict[str, object]


class DiagramCompartment(TypedDict):
    name: str
    label: str
    colour: str
    unit: str


class DiagramFlow(TypedDict):
    label: str
    kind: str | None
    unit: str
    colour: str | None


class DiagramRun(TypedDict):
    days: list[int]
    busiest: int
    inShares: bool
    startDate: str | None
    people: str
    rates: str


class BareDiagram(TypedDict):
    """assets/js/charts/diagram-data.d.ts describes the same keys for the browser."""

    name: str
    compartments: list[DiagramCompartment]
    flows: list[DiagramFlow]
    wide: DiagramLayout
    tall: DiagramLayout


class DiagramWithRun(BareDiagram):
    run: DiagramRun


def diagram(result: Result) -> DiagramWithRun:
    """The diagram of a run's model, with the run's numbers."""
    return {**bare_diagram(result.scenario.model), "run": _run(result)}


# The entry keeps its model alive, so no other can take its id.
@cachetools.cached(cachetools.LRUCache(32), key=id, lock=threading.Lock())
def _laid_out(model: Model) -> tuple[Model, list[DiagramLayout]]:
    layouts = [lay_out(model, tall=tall) for tall in (False, True)]
    return model, [dataclasses.asdict(layout, dict_factory=_plain) for layout in layouts]


def _plain(fields: list[tuple[str, object]]) -> DiagramLayout:
    return {name: list(value) if isinstance(value, tuple) else value for name, value in fields}


def bare_diagram(model: Model) -> BareDiagram:
    """The diagram with no run: boxes, arrows and words."""
    wide, tall = _laid_out(model)[1]
    colours = style.compartment_colours(model)
    return {
        "name": model.name,
        "compartments": [
            {"name": name, "label": model.label(name), "colour": colour, "unit": model.unit(name)}
            for name, colour in colours.items()
        ],
        "flows": [
            {
                "label": f"{flow.label} ({flow.arrow})" if flow.label else flow.arrow,
                "kind": flow.kind,
                "unit": model.unit(flow.source or str(flow.target)),
                "colour": infection_colour(model, flow, colours),
            }
            for flow in model.flows
        ],
        "wide": wide,
        "tall": tall,
    }


def infection_colour(model: Model, flow: Flow, colours: dict[str, str]) -> str | None:
    """An infection has the colour of the compartment that causes it."""
    if flow.kind != "infection":
        return None
    return colours[(spreaders(model, flow) or [str(flow.target)])[0]]


class DailyFlows(NamedTuple):
    """The run at the start of each day that the diagram can show."""

    days: np.ndarray
    #: The day with the most cases.
    busiest: int
    #: A row for each day.
    people: Array
    #: A row for each flow.
    rates: Array


def _run(result: Result) -> DiagramRun:
    days, busiest, people, rates = daily_flows(result)
    return {
        "days": days.tolist(),
        "busiest": busiest,
        "inShares": result.scenario.in_shares,
        "startDate": result.scenario.start_date,
        # Day by day: every compartment, or every flow.
        "people": style.packed(people)["bdata"],
        "rates": style.packed(rates.T)["bdata"],
    }


def daily_flows(result: Result) -> DailyFlows:
    """Gives the numbers in the boxes and on the arrows. A long run has them for fewer days."""
    scenario, trajectory = result.scenario, result.trajectory
    model = scenario.model
    rows = trajectory.rows[result.day_rows]
    busiest = int(trajectory.prevalence(rows).argmax())
    most = min(_MOST_DAYS, _MOST_NUMBERS // (len(model.compartments) + len(model.flows)))
    stride = -(-len(rows) // most)
    changes = [np.ceil(day) for day in scenario.schedule.breaks if day <= scenario.days][:50]
    days = np.unique([*range(0, len(rows), stride), *changes, busiest, scenario.days]).astype(int)
    people, rates = rows[days, COMPARTMENTS], result.flow_rates(result.day_rows[days])
    return DailyFlows(days, busiest, people, rates)
