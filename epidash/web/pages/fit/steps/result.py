"""The last step: the fitted values, and how far to trust them."""

from dash import html
from dash.development.base_component import Component

from epidash.web.components.widgets import text, widget
from epidash.web.pages.fit.steps.parts import chart_of, if_live

_RESULT = ["fitResult"]
# Words for each of the `InputKeys`.
_INPUT_WORDS = {
    "data": "the data",
    "scenario": "the model or its values",
    "settings": "what to fit",
}


def layout() -> Component:
    sentence = widget("Text", path=[*_RESULT, "sentence"], role="status")
    findings = [
        widget(
            "FitList", path=[*_RESULT, "warnings"], title="Read with care", className="fit-warnings"
        ),
        widget("Table", id="fit-estimates", path=[*_RESULT, "estimates"], label="Estimates"),
        widget("FitHistory"),
        widget("FitList", path=[*_RESULT, "notes"], className="fit-notes"),
    ]
    outcome = [chart_of("fit-result", [*_RESULT, "chart"]), html.Div(findings)]
    parts = [
        widget("FitStale", inputWords=_INPUT_WORDS),
        if_live(text("needs", className="fit-warnings"), "needs"),
        html.Div([sentence, widget("FitActions")], className="fit-say"),
        widget("FitCards", path=[*_RESULT, "cards"]),
        html.Div(outcome, className="fit-columns fit-outcome"),
    ]
    return widget("When", parts, path=_RESULT)
