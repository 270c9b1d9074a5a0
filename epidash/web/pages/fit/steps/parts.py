"""Parts of a layout that several steps use."""

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from epidash.web.components import chart
from epidash.web.components.widgets import Path, text, widget

#: Where the browser's state holds the source of the data.
SOURCE = ["fit", "source"]

Children = Component | Sequence[Component]


def if_live(children: Children, *path: str) -> Component:
    """Shows the children while this part of the live answer is set."""
    return widget("When", children, path=["live", *path])


def unless_live(children: Children, *path: str) -> Component:
    """Shows the children while this part of the live answer is not set."""
    return widget("FitUnless", children, path=["live", *path])


def chart_of(graph_id: str, path: Path) -> Component:
    """A chart of the figure that the browser's state holds at `path`."""
    drawn = widget("FitChart", chart.graph(graph_id), graph=graph_id, path=path)
    return html.Div(drawn, className="chart")


def status(*actions: Component) -> list[Component]:
    """Says that the fit is ready, or what it still needs. The actions stand beside the words."""
    said = [
        if_live(text("asks"), "asks"),
        unless_live(text("ready", otherwise="Reading the data…"), "asks"),
    ]
    ready = html.Div(said, role="status")
    needs = text("needs", id="fit-needs", role="status")
    return [
        unless_live(html.Div([ready, *actions], className="fit-say"), "needs"),
        if_live(
            html.Div([needs, widget("FitOtherModel"), *actions], className="fit-say fit-warnings"),
            "needs",
        ),
    ]
