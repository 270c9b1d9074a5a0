"""Where the outbreak can come to rest, and whether it stays there."""

import math

from dash import html
from dash.development.base_component import Component

from epidash.analysis import long_run_text as words
from epidash.analysis.equilibria import Equilibrium, find_equilibria
from epidash.analysis.result import burns_out
from epidash.simulation import phrases
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.web.components.table import Cell, Row, Table
from epidash.web.components.widgets import text, widget
from epidash.web.figures.style import compartment_colours
from epidash.web.pages.analyse.view import (
    AnalyseView,
    ViewAnswer,
)
from epidash.web.workspace import Workspace, run
from epidash.web.workspace.runs import OVER_TIME

# Against the most that a compartment holds in the run, less than this is the solver's rounding.
_ROUNDING = 1e-12
_MEANING = (
    "An equilibrium is a state in which every compartment's flows balance. It is stable if "
    "every eigenvalue has a negative real part; conserved totals and compartments that only "
    "count arrivals are left out of that test."
)


class EquilibriaAnswer(ViewAnswer, total=False):
    """The tables are left out if no equilibrium is found."""

    #: A row for each equilibrium.
    stability: Table
    #: A row for each compartment, with its size at each equilibrium.
    states: Table


def layout(_: Scenario) -> list[Component]:
    tables = [
        widget("Table", id=key, path=["live", key], label=label)
        for key, label in (("stability", "Stability"), ("states", "Sizes at each equilibrium"))
    ]
    return [html.Div(tables, className="equilibria"), text("note", className="hint", glossed=True)]


def live(workspace: Workspace) -> EquilibriaAnswer:
    result = run(workspace.scenario)
    scenario = result.scenario
    kept = {key: value for key, value in workspace.scenario.items() if key not in OVER_TIME}
    untouched = run(kept if scenario.has_changes else workspace.scenario)
    found = find_equilibria(scenario)
    sentence = words.sentence(untouched, found)
    if not found:
        return {"sentence": sentence}
    notes = [
        words.doubling_note(result, found[0]),
        _MEANING,
        "The disease-free state shown is the one at which R₀ is defined." * found[0].continuum,
        words.changes_note(scenario),
    ]
    return {
        "sentence": sentence,
        "stability": _stability_table(found),
        "states": _state_table(untouched, found),
        "note": " ".join(filter(None, notes)),
    }


def _names(found: list[Equilibrium]) -> list[str]:
    """A name for each equilibrium. Endemic ones are numbered if there are several."""
    several = sum(each.kind == "endemic" for each in found) > 1
    return [
        each.kind.capitalize() + (f" {index}" if several and each.kind == "endemic" else "")
        for index, each in enumerate(found, start=found[0].kind == "endemic")
    ]


def _stability_table(found: list[Equilibrium]) -> Table:
    rows = [
        [
            [name, "one of a continuum" if each.continuum else ""],
            [words.verdict(each), words.behaviour(each)],
            [", ".join(words.eigenvalue_list(each)).replace("± ", "±\u00a0")],
        ]
        for name, each in zip(_names(found), found, strict=True)
    ]
    columns = ["Equilibrium", "Stability", "Eigenvalues, per day"]
    return {"columns": columns, "rows": [{"cells": cells} for cells in rows]}


def _state_table(untouched: Result, found: list[Equilibrium]) -> Table:
    """The sizes at each equilibrium, and where an outbreak that burns out leaves them."""
    scenario, indicators = untouched.scenario, untouched.indicators
    model = scenario.model
    states = dict(zip(_names(found), (each.state for each in found), strict=True))
    if burns_out(found) and indicators.outcome != "no-infection":
        ends = indicators.outcome == "ends"
        later = f"After {phrases.duration(indicators.totals_day or scenario.schedule.horizon)}"
        states["When the outbreak ends" if ends else later] = indicators.at_end

    def cell(state: dict[str, float], name: str) -> Cell:
        if math.isinf(state[name]):
            return ["keeps growing"]
        if model.unit(name):
            highest = untouched.trajectory.rows[:, model.indexes([name])].max()
            size = state[name] if state[name] > _ROUNDING * highest else 0
            return [phrases.amount_with_unit(scenario, size, name)]
        if scenario.in_shares:
            return [phrases.amount(scenario, state[name])]
        total = sum(filter(math.isfinite, (state[each] for each in model.people)))
        people = phrases.people(state[name])
        return [
            people if state[name] < 1.5 else f"{people} ({phrases.percent(state[name] / total)})"
        ]

    rows: list[Row] = [
        {
            "colour": colour,
            "cells": [[words.named(model, name)], *(cell(s, name) for s in states.values())],
        }
        for name, colour in compartment_colours(model).items()
    ]
    heading = "People" if len(model.people) == len(model.compartments) else "Compartment"
    return {"columns": [heading, *states], "rows": rows}


VIEW = AnalyseView(name="equilibria", title="Equilibria", layout=layout, live=live)
