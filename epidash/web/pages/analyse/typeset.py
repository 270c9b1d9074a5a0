"""Panels, tables and formulas, for the Equations view."""

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from epidash.analysis import latex
from epidash.web.components.widgets import fold, widget


def definitions(rows: Sequence[tuple[str, tuple[str, str]]]) -> Component:
    """Lists definitions. Each row is some words, and the two sides of an equation."""
    cells = [(html.Span(words), formula(f"{left} = {right}")) for words, (left, right) in rows]
    return html.Div([cell for pair in cells for cell in pair], className="definitions")


def table(headings: Sequence[str], rows: Sequence[Sequence[Component | str]]) -> Component:
    """A table that scrolls sideways on a narrow screen."""
    head = html.Thead(html.Tr([html.Th(heading, scope="col") for heading in headings]))
    body = html.Tbody([html.Tr([html.Td(cell) for cell in row]) for row in rows])
    return html.Div(html.Table([head, body]), className="scrolls")


def panel(title: str, children: Sequence[Component], source: str) -> Component:
    """A section with a title. Its LaTeX `source`, if it has any, is folded away to be copied."""
    box = widget("CopyBox", text=source, label=f"LaTeX: {title}")
    copy = [fold("LaTeX", [box], is_open=False, minor=True)] if source else []
    return html.Section([html.H2(title), *children, *copy], className="panel maths")


def displayed(rows: Sequence[tuple[str, str]]) -> str:
    """LaTeX for a block of equations, each given as its two sides."""
    return f"\\[\n{latex.aligned(rows)}\n\\]"


def formula(source: str) -> Component:
    """Typesets LaTeX. It must come from latex.py, which lets none of a user's markup through."""
    return widget("Formula", source=source)
