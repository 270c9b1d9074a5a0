"""Small parts of a layout that several views use."""

from collections.abc import Iterable

from dash import html
from dash.development.base_component import Component

from epidash.web.components import chart
from epidash.web.components.widgets import Path, options, widget


def select(
    label: str, path: Path, choices: Iterable[tuple[object, str]], fallback: object
) -> Component:
    """A list of fixed choices, which shows `fallback` until the user picks one."""
    return widget("Select", label=label, path=path, options=options(choices), fallback=fallback)


def plot(graph_id: str) -> Component:
    """An empty chart, which an answer fills by its id."""
    return html.Div(chart.graph(graph_id), className="plot")
