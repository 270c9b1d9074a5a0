"""The model in symbols: R0 by route, the differential equations and the table of flows."""

import math
from typing import TypedDict

from dash import html
from dash.development.base_component import Component

from epidash.analysis import latex
from epidash.analysis.routes import r0_routes
from epidash.models.definition import Model
from epidash.models.parts import FREE_BEDS
from epidash.simulation import phrases
from epidash.simulation.scenario import Scenario
from epidash.web.components.widgets import text
from epidash.web.pages.analyse import typeset
from epidash.web.pages.analyse.r0_panel import find_formula, r0_panel
from epidash.web.pages.analyse.view import (
    AnalyseView,
    ViewAnswer,
)
from epidash.web.workspace import Workspace, run

# MathJax holds up the page while it works.
_MAX_TYPESET_LENGTH = 12_000


class RoutePart(TypedDict):
    #: The route's part of R0.
    part: str
    #: That part in per cent of R0. It is empty if R0 is 0 or infinite.
    share: str


class EquationsAnswer(ViewAnswer):
    #: In the order of the layout's rows.
    routes: list[RoutePart]
    r0: str
    #: Whether the formula disagrees with R0 at these values.
    formulaFails: bool
    #: The value of each symbol, by its name in the model file.
    values: dict[str, str]


def layout(defaults: Scenario) -> list[Component]:
    model = defaults.model
    equations = [latex.differential_equations(model), latex.derived_quantities(model)]
    source = "\n".join(typeset.displayed(rows) for rows in equations if rows)
    table = latex.transition_table(model)
    if len(source) + len(table) > _MAX_TYPESET_LENGTH:
        note = html.P("This model is too large to typeset here. Its LaTeX is complete.")
        return [r0_panel(model), typeset.panel("Equations", [note], f"{source}\n\n{table}")]
    shown: list[Component] = [
        html.Div(
            typeset.formula(latex.aligned(latex.differential_equations(model, count))),
            className=screen,
        )
        for count, screen in ((5, "on-wide"), (2, "on-narrow"))
    ]
    if model.derived:
        rows = zip(map(model.label, model.derived), equations[1], model.derived, strict=True)
        shown.append(typeset.definitions([("" if a == name else a, row) for a, row, name in rows]))
    return [
        r0_panel(model),
        typeset.panel(f"How each group changes in a {model.time_unit}", shown, source),
        typeset.panel("Flows", [_flows(model)], table),
        html.Section([html.H2("Symbols"), _symbols(model)], className="panel maths"),
    ]


def live(workspace: Workspace) -> EquationsAnswer:
    result = run(workspace.scenario)
    scenario, r0 = result.scenario, result.indicators.r0
    parts = r0_routes(scenario)
    total = sum(parts.values())
    formula = find_formula(scenario.model)
    fails = not isinstance(formula, str) and not formula.gives(r0, scenario.values)
    return {
        "sentence": _sentence(parts, scenario),
        "routes": [
            {
                "part": phrases.ratio(part),
                "share": phrases.percent(part / total) if 0 < total < math.inf else "",
            }
            for part in parts.values()
        ],
        "r0": phrases.ratio(total) if parts else "none",
        "formulaFails": fails,
        "values": {
            name: phrases.number(value, 4 if name != "N" else 12)
            for name, value in scenario.values.items()
        },
    }


def _sentence(parts: dict[str, float], scenario: Scenario) -> str:
    """Gives R0, and the route that adds most to it."""
    total = sum(parts.values())
    if not parts:
        return "These equations say how each group changes; with these values R₀ is undefined."
    if math.isinf(total):
        return "A case never stops infecting others in these equations, so R₀ is infinite."
    sentence = (
        f"By these equations one case infects {phrases.ratio(total)} others while nobody else is "
        f"infected{', before any intervention' if scenario.has_changes else ''}"
        f"{phrases.day_0_rates(scenario.model)}"
    )
    if len(parts) == 1 or not total:
        return f"{sentence}."
    main = max(parts, key=parts.__getitem__)
    return (
        f"{sentence}; the largest route is “{main}”, with {phrases.percent(parts[main] / total)}."
    )


def _flows(model: Model) -> Component:
    """A table of the flows, each with its rate."""
    names = latex.symbols(model)
    rows: list[list[Component | str]] = [
        [flow.arrow, flow.label, typeset.formula(latex.formula(flow.rate.tree, names))]
        for flow in model.flows
    ]
    return typeset.table(["Flow", "What happens", latex.flow_heading(model)], rows)


def _symbols(model: Model) -> Component:
    """A table of the symbols, each with its meaning and its present value."""
    names = latex.symbols(model)
    rows: list[list[Component | str]] = [
        [typeset.formula(names[name]), model.label(name) + (f", in {unit}" if unit else ""), ""]
        for name in model.compartments
        for unit in [model.unit(name)]
    ]
    rows.append([typeset.formula("N"), "Starting population", text("values", "N")])
    if model.equations.uses_time or model.time_unit != "day":
        rows.append([typeset.formula("t"), f"Time since day 0, in {model.time_unit}s", ""])
    if model.uses_free_beds:
        meaning = f"Free hospital beds, {FREE_BEDS} in the model file"
        rows.append([typeset.formula(names[FREE_BEDS]), meaning, text("values", FREE_BEDS)])
    for name, parameter in model.parameters.items():
        words = model.label(name)
        if parameter.is_duration:
            words = f"1 ÷ {words[:1].lower()}{words[1:]}, in {model.time_unit}s"
        rows.append([typeset.formula(names[name]), words, text("values", name)])
    return typeset.table(["Symbol", "Meaning", "Value"], rows)


VIEW = AnalyseView(name="equations", title="Equations", layout=layout, live=live)
