"""The sliders, generated from a model. Their resting values are the preset's and the country's."""

import math
from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from epidash.models.definition import MAX_DAYS, MAX_POPULATION, Model
from epidash.models.parts import Parameter
from epidash.simulation import phrases
from epidash.simulation.indicators import reproduction_number
from epidash.simulation.scenario import Scenario
from epidash.web.components.widgets import fold, text, widget

_INFECTIOUS_STARTS = (0.1, 1, 5, 10, 20)
_EXPOSED_STARTS = ((4, 1), (10, 5), (15, 5), (20, 10))

#: A label, and the amounts on day 0 that it sets.
Start = tuple[str, dict[str, float | str]]


def parameter_props(name: str, parameter: Parameter) -> dict[str, Any]:
    """How a number field shows a parameter, whichever path it edits."""
    symbol = parameter.symbol or name
    return {
        "label": parameter.label or name,
        "symbol": f"1/{symbol}" if parameter.is_duration else symbol,
        "help": parameter.help,
        "unit": parameter.shown_unit,
        "show": parameter.display,
        "range": parameter.range,
        "log": parameter.log,
        "limits": [limit if math.isfinite(limit) else None for limit in parameter.limits],
    }


def parameter_field(scenario: Scenario, name: str) -> Component:
    return widget(
        "Field",
        path=["scenario", "parameters", name],
        resting=scenario.parameters[name],
        **parameter_props(name, scenario.model.parameters[name]),
    )


def parameter_panel(scenario: Scenario) -> list[Component]:
    model = scenario.model
    groups: dict[str, list[str]] = {}
    for name, parameter in model.parameters.items():
        # A delay does nothing until its parameter changes, so it sits with the interventions.
        if name not in model.lags:
            groups.setdefault(parameter.group, []).append(name)
    sections: list[Component] = []
    for title, names in groups.items():
        rare = [parameter_field(scenario, n) for n in names if model.parameters[n].folded]
        usual = [parameter_field(scenario, n) for n in names if not model.parameters[n].folded]
        if not sections:
            usual = [*_r0_field(scenario), *usual]
        more = [fold(f"{len(rare)} more", rare, is_open=False, minor=True)] if rare else []
        sections.append(fold(title, usual + more if usual else rare, is_open=bool(usual)))
    return sections + _derived(scenario)


def _r0_field(scenario: Scenario) -> list[Component]:
    r0, _ = reproduction_number(scenario)
    if not scenario.model.transmission or r0 is None or math.isinf(r0):
        return []
    field = widget(
        "R0Field",
        label="Reproduction number",
        symbol="R_0",
        help="How many people one case infects when nobody is immune"
        f"{phrases.day_0_rates(scenario.model)}. "
        "Setting it scales all transmission rates together.",
        range=[0, 5 if r0 < 4 else 10 if r0 < 8 else 20],
        limits=[0, None],
    )
    return [field]


def _derived(scenario: Scenario) -> list[Component]:
    model = scenario.model
    rows = [
        html.Div(
            [
                widget("Name", label=model.label(name), symbol=model.derived[name].symbol or name),
                text("derived", name),
            ],
            className="derived",
            title=model.derived[name].help,
        )
        for name in model.equations.derived(scenario.values)
        if model.derived[name].label
    ]
    return [fold("Derived values", rows, is_open=True)] if rows else []


def start_panel(scenario: Scenario) -> list[Component]:
    model = scenario.model
    population = widget(
        "Field",
        path=["scenario", "population"],
        resting=scenario.population,
        label="Population",
        symbol="N",
        help="Everyone on day 0. With 1, all numbers are shares of the population.",
        unit="people",
        show="count",
        range=[100, 1e10],
        limits=[1, MAX_POPULATION],
        log=True,
    )
    days = widget(
        "Field",
        path=["scenario", "days"],
        resting=scenario.days,
        label="Days shown",
        help="The length of the chart. The indicators look further ahead where they need to.",
        unit="days",
        show="count",
        whole=True,
        range=[10, MAX_DAYS],
        limits=[1, MAX_DAYS],
        log=True,
    )
    date = widget("DateBox", path=["scenario", "start_date"], label="Date of day 0 (optional)")
    fields = {
        name: widget(
            "StartField",
            path=["scenario", "initial", name],
            resting=scenario.initial.get(name, 0),
            label=model.label(name),
            symbol=name,
            counted=model.unit(name) or None,
            help=_start_help(model, name),
        )
        for name in model.compartments
        if name != model.remainder
    }
    starts = one_click_starts(model)
    usual = {*scenario.initial, *(name for _, start in starts for name in start)}
    rare = [field for name, field in fields.items() if name not in usual]
    start = [
        start_chips(model, starts),
        *(field for name, field in fields.items() if name in usual),
    ]
    if rare:
        start.append(fold(f"{len(rare)} more", rare, is_open=False, minor=True))
    return [
        fold("Population and time", [population, days, date], is_open=True),
        fold("On day 0", start, is_open=True),
    ]


def _start_help(model: Model, name: str) -> str:
    own = model.compartments[name].start
    on_top = f", on top of the model's own {own.text}" if own else ""
    if unit := model.unit(name):
        return f"{name} on day 0, in {unit}{on_top}. It is no part of the population."
    return f"People in {name} on day 0{on_top}. Everyone not placed starts in {model.remainder}."


def start_chips(model: Model, starts: Sequence[Start]) -> Component:
    listed = [{"label": label, "start": start} for label, start in starts]
    return widget("Starts", infected=model.infected, people=model.people, options=listed)


def one_click_starts(model: Model) -> list[Start]:
    """The starts of Yausheva 2016, for whichever compartments play the parts of E and I."""
    ill = next((n for n in (*model.prevalence, *model.infected) if n in model.people), None)
    if ill is None:
        return [(f"{model.prevalence[0]} = 1", {model.prevalence[0]: 1})]
    starts: list[Start] = [("One case", {ill: 1})]
    starts += [(f"{ill} {share}%", {ill: f"{share}%"}) for share in _INFECTIOUS_STARTS]
    entries = (flow.target for flow in model.flows if flow.kind == "infection")
    entry = next((name for name in entries if name in model.people), None)
    if entry and entry != ill:
        starts += [
            (f"{entry} {exposed}%, {ill} {share}%", {entry: f"{exposed}%", ill: f"{share}%"})
            for exposed, share in _EXPOSED_STARTS
        ]
    return starts


def transmission_per_r0(scenario: Scenario, r0: float | None) -> dict[str, float] | None:
    """The transmission rates that give R0 = 1. The browser multiplies them by the R0 asked for."""
    model = scenario.model
    if r0 == 0:
        # Zero rates have no proportions to keep, so the model's own stand in.
        defaults = {name: model.parameters[name].default for name in model.transmission}
        scenario = scenario.with_parameters(defaults)
        r0, _ = reproduction_number(scenario)
    if not r0 or math.isinf(r0):
        return None
    return {name: scenario.parameters[name] / r0 for name in model.transmission}
