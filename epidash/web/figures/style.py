"""Colours, axes and array packing that all figures share.

Figures are the same in light and dark: backgrounds are clear, and the style sheet colours text.
"""

import base64
import html
import itertools
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from epidash.models.definition import Model
from epidash.simulation.scenario import Scenario

# Plotly's own JSON, whose schema has thousands of keys.
Figure = dict[str, Any]
Trace = dict[str, Any]
Layout = dict[str, Any]
Axis = dict[str, Any]

# Okabe and Ito's palette for colour-blind readers, with a violet and a grey that show on dark.
ORANGE, VERMILION, SKY, GREEN, PINK = "#e69f00", "#d55e00", "#45a5e0", "#009e73", "#cc79a7"
VIOLET, GREY, OLIVE = "#7e62dc", "#808896", "#a39a12"
PALETTE = (VERMILION, SKY, GREEN, VIOLET, ORANGE, PINK, GREY, OLIVE)
_BY_LETTER = {"S": SKY, "E": ORANGE, "I": VERMILION, "R": GREEN, "H": PINK, "F": VIOLET, "D": GREY}
_BY_LETTER |= {"C": VIOLET, "M": PINK, "U": ORANGE, "W": VIOLET, "V": GREEN}
ACCENT = "#3d7fe0"
#: By position among the pinned runs. The current run has the accent. These are far from the
#: compartments' colours, and show on light and on dark.
RUN_COLOURS = (
    "#c9309a",
    "#00a8b4",
    "#a8744c",
    "#3a9410",
    "#d62850",
    "#d86cd8",
    "#6b7a3a",
    "#8468a8",
)
GRID = "rgba(128,136,150,0.18)"
CLEAR = "rgba(0,0,0,0)"
GUIDE_LINE = {"color": GREY, "width": 1, "dash": "dot"}
LEGEND_ABOVE = {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "traceorder": "normal"}

BASE_LAYOUT: Layout = {
    "paper_bgcolor": CLEAR,
    "plot_bgcolor": CLEAR,
    "font": {"family": "Inter, system-ui, 'Segoe UI', sans-serif", "size": 13, "color": "#39414f"},
    "margin": {"l": 68, "r": 16, "t": 26, "b": 44},
    "modebar": {"bgcolor": CLEAR, "color": GREY, "activecolor": ACCENT},
    "hoverlabel": {"bgcolor": "#ffffff", "bordercolor": GREY, "namelength": -1},
    "legend": {"x": 1.01, "y": 1, "yanchor": "top", "tracegroupgap": 0, "traceorder": "normal"},
}
EMPTY_FIGURE: Figure = {
    "data": [],
    "layout": {**BASE_LAYOUT, "xaxis": {"visible": False}, "yaxis": {"visible": False}},
}


def compartment_colours(model: Model) -> dict[str, str]:
    """One colour per compartment: its own, its letter's, or the next that the model lacks."""
    colours: dict[str, str] = {}
    for name, compartment in model.compartments.items():
        if compartment.colour:
            colours[name] = compartment.colour
        elif name in _BY_LETTER and _BY_LETTER[name] not in colours.values():
            colours[name] = _BY_LETTER[name]
    for name in model.compartments:
        # Sh and I1 take the colours of S and I, if those are free.
        if name not in colours and (usual := _BY_LETTER.get(name[0])) not in (
            None,
            *colours.values(),
        ):
            colours[name] = str(usual)
    spare = itertools.cycle(sorted(PALETTE, key=lambda colour: colour in colours.values()))
    return {name: colours.get(name) or next(spare) for name in model.compartments}


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def filled(colour: str) -> Trace:
    """Shades the area under the curve that a chart is about."""
    return {"fill": "tozeroy", "fillcolor": faded(colour, 0.1)}


def plain(text: str) -> str:
    """Users' text for a Plotly label, which would otherwise read tags and %{…} in it."""
    return html.escape(text, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def uid(key: str) -> str:
    """A trace's identity. Plotly builds CSS selectors from it, so it cannot be a user's text."""
    return "t" + key.encode().hex()


def packed(values: ArrayLike, dtype: str = "f4") -> dict[str, str]:
    """A Plotly typed array: a quarter the size of JSON numbers, and far quicker to write."""
    with np.errstate(over="ignore"):
        array = np.asarray(values, dtype=f"<{dtype}")
    return {"dtype": dtype, "bdata": base64.b64encode(array.tobytes()).decode()}


def amount_formats(scenario: Scenario, unit: str = "") -> tuple[dict[str, str], str]:
    """An axis's settings and a hover's number format, for amounts that are drawn unscaled."""
    if scenario.in_shares and not unit:
        return {"tickformat": ".8~%"}, ".3~p"
    return {}, ",.3~r" if unit else ",.0f"


def axis(title: str = "", **settings: Any) -> Axis:
    return {
        "title": {"text": title, "standoff": 6, "font": {"size": 13}},
        "ticklabelstandoff": 4,
        "gridcolor": GRID,
        "zerolinecolor": faded(GREY, 0.5),
        **settings,
    }
