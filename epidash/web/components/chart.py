"""A Plotly chart in the dashboard's style, and the switches that choose what it shows."""

from dash import dcc, html
from dash.development.base_component import Component

from epidash.web.components.widgets import options, segmented, widget
from epidash.web.figures import by_age, patients
from epidash.web.figures.style import EMPTY_FIGURE, Figure

#: What the main chart can show: each value of the view's `quantity`, and its label.
QUANTITIES = (
    ("compartments", "Compartments"),
    (patients.KEY, patients.LABEL),
    ("daily", "New each day"),
    ("totals", "Running totals"),
    ("rt", "Rt"),
    (by_age.KEY, by_age.LABEL),
)
_CONFIG: dcc.Graph.Config = {
    "modeBarButtons": [["resetScale2d"]],
    "displaylogo": False,
    "showTips": False,
    "doubleClick": "reset",
}


def graph(graph_id: str, figure: Figure | None = None) -> Component:
    """Places a chart. The live answer fills it from its "figures", under `graph_id`."""
    drawn = dcc.Graph(
        id=graph_id,
        figure=figure or EMPTY_FIGURE,
        config=_CONFIG,
        responsive=True,
        className="graph",
    )
    return widget("Chart", drawn, graph=graph_id)


def flow_diagram() -> Component:
    """Draws the "diagram" of the live answer, with a slider for the day."""
    return widget("Diagram", id="diagram")


def scale_switches() -> list[Component]:
    """Makes the switches between linear and log, and between people and per cent."""
    return [
        segmented("Scale", ["view", "log"], [(False, "Linear"), (True, "Log")]),
        widget("UnitSwitch"),
    ]


def view_switches() -> Component:
    """Lays out the switches above Explore's chart."""
    quantities = [*QUANTITIES, ("diagram", "Diagram")]
    panels = segmented("Panels", ["view", "split"], [(True, "Two panels"), (False, "One")])
    return html.Div(
        [
            widget("QuantitySwitch", options=options(quantities)),
            html.Div(
                [
                    widget("When", panels, path=["view", "quantity"], equals="compartments"),
                    *scale_switches(),
                ],
                className="switches",
            ),
        ],
        className="toolbar",
    )
