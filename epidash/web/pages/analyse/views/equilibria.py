"""Where the outbreak can come to rest, and whether it stays there."""

import math
from typing import Any

from dash import html
from dash.development.base_component import Component

from epidash.analysis import long_run_text as words
from epidash.analysis.equilibria import Equilibrium, find_equilibria
from epidash.analysis.result import burns_out
from epidash.simulation import phrases
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.web.components.widgets import text, widget
from epidash.web.figures.style import compartment_colours
from epidash.web.workspace import Workspace, run

TITLE = "Equilibria"
_CHANGES = ("interventions", "pulses", "series")
# Against the most that a compartment holds in the run, less than this is the solver's rounding.
_ROUNDING = 1e-12
_MEANING = (
    "An equilibrium is a state in which every compartment's flows balance. It is stable if "
    "every eigenvalue has a negative real part; conserved totals and compartments that only "
    "count arrivals are left out of that test."
)


def layout(_: Scenario) -> list[Component]:
    tables = [
        widget("Table", id=key, path=["live", key], label=label)
        for key, label in (("stability", "Stability"), ("states", "Sizes at each equilibrium"))
    ]
    return [html.Div(tables, className="equilibria"), text("note", className="hint", glossed=True)]


def live(workspace: Workspace) -> dict[str, Any]:
    result = run(workspace.scenario)
    scenario = result.scenario
    kept = {key: value for key, value in workspace.scenario.items() if key not in _CHANGES}
    unchecked = run(kept if scenario.has_changes else workspace.scenario)
    found = find_equilibria(scenario)
    answer: dict[str, Any] = {"sentence": words.sentence(unchecked, found)}
    if not found:
        return answer
    notes = [
        words.doubling_note(result, found[0]),
        _MEANING,
        "The disease-free state shown is the one at which R₀ is defined." * found[0].continuum,
        words.changes_note(scenario),
    ]
    return answer | {
        "stability": _stability_table(found),
        "states": _state_table(unchecked, found),
        "note": " ".join(filter(None, notes)),
    }


def _names(found: list[Equilibrium]) -> list[str]:
    several = sum(each.kind == "endemic" for each in found) > 1
    return [
        each.kind.capitalize() + (f" {index}" if several and each.kind == "endemic" else "")
        for index, each in enumerate(found, start=found[0].kind == "endemic")
    ]


def _stability_table(found: list[Equilibrium]) -> dict[str, Any]:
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


def _state_table(unchecked: Result, found: list[Equilibrium]) -> dict[str, Any]:
    scenario, model, indicators = unchecked.scenario, unchecked.scenario.model, unchecked.indicators
    states = dict(zip(_names(found), (each.state for each in found), strict=True))
    if burns_out(found) and indicators.outcome != "no-infection":
        ends = indicators.outcome == "ends"
        later = f"After {phrases.duration(indicators.totals_day or scenario.schedule.horizon)}"
        states["When the outbreak ends" if ends else later] = indicators.at_end

    def cell(state: dict[str, float], name: str) -> list[str]:
        if math.isinf(state[name]):
            return ["keeps growing"]
        if model.unit(name):
            highest = unchecked.trajectory.rows[:, model.indexes([name])].max()
            size = state[name] if state[name] > _ROUNDING * highest else 0
            return [phrases.amount_with_unit(scenario, size, name)]
        if scenario.in_shares:
            return [phrases.amount(scenario, state[name])]
        total = sum(filter(math.isfinite, (state[each] for each in model.people)))
        said = phrases.people(state[name])
        return [said if state[name] < 1.5 else f"{said} ({phrases.percent(state[name] / total)})"]

    rows = [
        {
            "colour": colour,
            "cells": [[words.named(model, name)], *(cell(s, name) for s in states.values())],
        }
        for name, colour in compartment_colours(model).items()
    ]
    heading = "People" if len(model.people) == len(model.compartments) else "Compartment"
    return {"columns": [heading, *states], "rows": rows}
