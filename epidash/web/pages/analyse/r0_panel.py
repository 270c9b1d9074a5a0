"""The Equations view's panel for R0: its formula, and the part that each route adds."""

import threading
from typing import TYPE_CHECKING

import cachetools
from dash import html
from dash.development.base_component import Component

from epidash.analysis import latex
from epidash.analysis.routes import route_names
from epidash.models.definition import Model
from epidash.simulation import phrases
from epidash.web.components.widgets import text, widget
from epidash.web.figures import style
from epidash.web.figures.diagram import infection_colour
from epidash.web.pages.analyse import typeset

if TYPE_CHECKING:
    from epidash.analysis.r0_formula import R0Formula


def find_formula(model: Model) -> "R0Formula | str":
    """The model's formula for R0, or the reason why it has none."""
    return _cached_formula(model)[1]


# The entry keeps its model alive, so no other can take its id.
@cachetools.cached(cachetools.LRUCache(32), key=id, lock=threading.Lock())
def _cached_formula(model: Model) -> tuple[Model, "R0Formula | str"]:
    from epidash.analysis.algebra import NoFormula  # SymPy is slow to import.
    from epidash.analysis.r0_formula import r0_formula

    try:
        return model, r0_formula(model)
    except NoFormula as reason:
        return model, str(reason)


def r0_panel(model: Model) -> Component:
    """Builds the panel. The live answer fills in its numbers."""
    title = f"R₀, the infections that one case causes{phrases.day_0_rates(model)}"
    found = find_formula(model)
    if isinstance(found, str):
        note = html.P(f"No formula is shown, because {found}.", className="hint")
        return typeset.panel(title, [_routes(model, {}), note], "")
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
        typeset.definitions(where),
        *(_group_size(model, name, found.symbols[name]) for name in found.groups),
        widget("When", warning, path=["live", "formulaFails"]),
    ]
    first, *others = parts.values()
    rows = [("R_0", first), *(("", f"+ {part}") for part in others), *(row for _, row in where)]
    return typeset.panel(title, shown, typeset.displayed(rows))


def _group_size(model: Model, name: str, symbol: str) -> Component:
    """Defines the symbol for a group's size as the sum of its compartments."""
    members = [each for each in model.compartments if each in model.other_groups.get(name, [name])]
    total = " + ".join(latex.symbols(model)[each] for each in members)
    return typeset.definitions([("Group size on day 0", (symbol, total))])


def _routes(model: Model, formulas: dict[str, str]) -> Component:
    """A row for each route and one for their sum, or a single line if there is one route."""
    flows = {name: model.flows[index] for index, name in route_names(model).items()}
    colours = style.compartment_colours(model)
    total = text("r0", id="r0-total", className="amount")
    if len(flows) < 2:
        shown = [typeset.formula(f"R_0 = {formula} =") for formula in formulas.values()] or [
            typeset.formula("R_0 =")
        ]
        return html.Div([*shown, total], className="r0-alone")
    rows = [
        html.Div(
            [
                html.Span(name[:1].upper() + name[1:], className="route-name"),
                typeset.formula(formulas[name]) if name in formulas else html.Div(className="math"),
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
