"""Rt from the counts alone, which stands under the counts in the first step."""

from dash import html
from dash.development.base_component import Component

from epidash.web.components.widgets import options, text, widget
from epidash.web.pages.fit.diseases import DISEASES
from epidash.web.pages.fit.steps.parts import chart_of, if_live, unless_live

_ASSUMPTION = (
    "Rt rests on the serial interval: the days from one person's symptoms to those of someone "
    "they infect. It is an assumption, and does not come from your counts. Set it for your disease."
)


def layout() -> Component:
    usual = options(
        (dict(zip(("mean", "sd"), each.serial_interval, strict=True)), each.name)
        for each in DISEASES
        if each.serial_interval
    )
    estimate = [
        html.H2("Rt from the counts"),
        text("rt", "sentence", glossed=True),
        chart_of("fit-rt", ["live", "rt", "chart"]),
        html.P(_ASSUMPTION, className="hint"),
        widget("FitSerialInterval", usual=usual),
        widget("FitList", path=["live", "rt", "notes"], className="fit-notes"),
    ]
    parts = [
        if_live(html.Section(estimate, className="panel fit-counts-rt"), "rt", "chart"),
        unless_live(text("rt", "sentence", className="hint"), "rt", "chart"),
    ]
    return if_live(parts, "rt")
