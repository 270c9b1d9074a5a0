"""The model in symbols: R0 by route, the differential equations and the table of flows."""

import math
import threading
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import cachetools
from dash import html
from dash.development.base_component import Component

from epidash.analysis import latex
from epidash.analysis.routes import r0_routes, route_names
from epidash.models.definition import Model
from epidash.models.parts import FREE_BEDS
from epidash.simulation import phrases
from epidash.simulation.scenario import Scenario
from epidash.web.components.widgets import fold, text, widget
from epidash.web.figures import style
from epidash.web.figures.diagram import infection_colour
from epidash.web.workspace import Workspace, run

if TYPE_CHECKING:
    from epidash.analysis.r0_formula import R0Formula

TITLE = "Equations"
# MathJax holds up the page while it works.
_MOST_TYPESET = 12_000


def layout(resting: Scenario) -> list[Component]:
    model = resting.model
    equations = [latex.differential_equations(model), latex.derived_quantities(model)]
    source = "\n".join(_display(rows) for rows in equations if rows)
    table = latex.transition_table(model)
    if len(source) + len(table) > _MOST_TYPESET:
        note = html.P("This model is too large to typeset here. Its LaTeX is complete.")
        return [_r0_panel(model), _panel("Equations", [note], f"{source}\n\n{table}")]
    shown: list[Component] = [
        html.Div(_math(latex.aligned(latex.differential_equations(model, count))), className=screen)
        for count, screen in ((5, "on-wide"), (2, "on-narrow"))
    ]
    if model.derived:
        rows = zip(map(model.label, model.derived), equations[1], model.derived, strict=True)
        shown.append(_definitions([("" if a == name else a, row) for a, row, name in rows]))
    return [
        _r0_panel(model),
        _panel(f"How each group changes in a {model.time_unit}", shown, source),
        _panel("Flows", [_flows(model)], table),
        html.Section([html.H2("Symbols"), _symbols(model)], className="panel maths"),
    ]


def live(workspace: Workspace) -> dict[str, Any]:
    result = run(workspace.scenario)
    scenario, r0 = result.scenario, result.indicators.r0
    parts = r0_routes(scenario)
    total = sum(parts.values())
    formula = _formula(scenario.model)[1]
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


# The entry keeps its model alive, so no other can take its id.
@cachetools.cached(cachetools.LRUCache(32), key=id, lock=threading.Lock())
def _formula(model: Model) -> tuple[Model, "R0Formula | str"]:
    """The formula, or why there is none."""
    from epidash.analysis.algebra import NoFormula  # SymPy is slow to import.
    from epidash.analysis.r0_formula import r0_formula

    try:
        return model, r0_formula(model)
    except NoFormula as reason:
        return model, str(reason)


def _r0_panel(model: Model) -> Component:
    title = f"R₀, the infections that one case causes{phrases.day_0_rates(model)}"
    found = _formula(model)[1]
    if isinstance(found, str):
        note = html.P(f"No formula is shown, because {found}.", className="hint")
        return _panel(title, [_routes(model, {}), note], "")
    parts = {route: latex.formula(tree, found.symbols) for route, tree in found.routes.items()}
    where = [
        (shorthand.meaning, (found.symbols[name], latex.formula(shorthand.tree, found.symbols)))
        for name, shorthand in found.shorthands.items()
    ]
    warning = html.P(
        "The formula does not hold at these values, where a rate in it is zero. "
        "The numbers come from the next-generation matrix.",
        className="hint",
    )
    shown = [
        _routes(model, parts),
        _definitions(where),
        *(_group_size(model, name, found.symbols[name]) for name in found.groups),
        widget("When", warning, path=["live", "formulaFails"]),
    ]
    first, *others = parts.values()
    rows = [("R_0", first), *(("", f"+ {part}") for part in others), *(row for _, row in where)]
    return _panel(title, shown, _display(rows))


def _group_size(model: Model, name: str, symbol: str) -> Component:
    members = [each for each in model.compartments if each in model.other_groups.get(name, [name])]
    total = " + ".join(latex.symbols(model)[each] for each in members)
    return _definitions([("Group size on day 0", (symbol, total))])


def _routes(model: Model, formulas: dict[str, str]) -> Component:
    flows = {name: model.flows[index] for index, name in route_names(model).items()}
    colours = style.compartment_colours(model)
    total = text("r0", id="r0-total", className="amount")
    if len(flows) < 2:
        shown = [_math(f"R_0 = {formula} =") for formula in formulas.values()] or [_math("R_0 =")]
        return html.Div([*shown, total], className="r0-alone")
    rows = [
        html.Div(
            [
                html.Span(name[:1].upper() + name[1:], className="route-name"),
                _math(formulas[name]) if name in formulas else html.Div(className="math"),
                text("routes", index, "part", className="amount"),
                text("routes", index, "share", className="share"),
            ],
            className="route",
            style={"--colour": infection_colour(model, flow, colours)},
        )
        for index, (name, flow) in enumerate(flows.items())
    ]
    whole = [html.Span("R₀, their sum", className="route-name"), total]
    return html.Div([*rows, html.Div(whole, className="route")], id="routes")


def _definitions(rows: Sequence[tuple[str, tuple[str, str]]]) -> Component:
    cells = [(html.Span(words), _math(f"{left} = {right}")) for words, (left, right) in rows]
    return html.Div([cell for pair in cells for cell in pair], className="definitions")


def _flows(model: Model) -> Component:
    names = latex.symbols(model)
    rows = [
        [flow.arrow, flow.label, _math(latex.formula(flow.rate.tree, names))]
        for flow in model.flows
    ]
    return _table(["Flow", "What happens", latex.flow_heading(model)], rows)


def _symbols(model: Model) -> Component:
    names = latex.symbols(model)
    rows: list[list[Any]] = [
        [_math(names[name]), model.label(name) + (f", in {unit}" if unit else ""), ""]
        for name in model.compartments
        for unit in [model.unit(name)]
    ]
    rows.append([_math("N"), "Starting population", text("values", "N")])
    if model.equations.uses_time or model.time_unit != "day":
        rows.append([_math("t"), f"Time since day 0, in {model.time_unit}s", ""])
    if model.uses_free_beds:
        meaning = f"Free hospital beds, {FREE_BEDS} in the model file"
        rows.append([_math(names[FREE_BEDS]), meaning, text("values", FREE_BEDS)])
    for name, parameter in model.parameters.items():
        words = model.label(name)
        if parameter.is_duration:
            words = f"1 ÷ {words[:1].lower()}{words[1:]}, in {model.time_unit}s"
        rows.append([_math(names[name]), words, text("values", name)])
    return _table(["Symbol", "Meaning", "Value"], rows)


def _table(headings: Sequence[str], rows: Sequence[Sequence[Any]]) -> Component:
    head = html.Thead(html.Tr([html.Th(heading, scope="col") for heading in headings]))
    body = html.Tbody([html.Tr([html.Td(cell) for cell in row]) for row in rows])
    return html.Div(html.Table([head, body]), className="scrolls")


def _panel(title: str, children: Sequence[Component], source: str) -> Component:
    box = widget("CopyBox", text=source, label=f"LaTeX: {title}")
    copy = [fold("LaTeX", [box], is_open=False, minor=True)] if source else []
    return html.Section([html.H2(title), *children, *copy], className="panel maths")


def _display(rows: Sequence[tuple[str, str]]) -> str:
    return f"\\[\n{latex.aligned(rows)}\n\\]"


def _math(source: str) -> Component:
    """`source` comes from latex.py, which lets no markup of a user's through."""
    return widget("Formula", source=source)
