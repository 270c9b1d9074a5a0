"""The last step: the verdict, the fitted values, and how far to trust them."""

from dash import html
from dash.development.base_component import Component

from epidash.web.components.widgets import fold, text, widget
from epidash.web.pages.fit.steps.parts import chart_of, if_live

_RESULT = ["fitResult"]
# Words for each of the `InputKeys`.
_INPUT_WORDS = {
    "data": "the data",
    "scenario": "the model or its values",
    "settings": "what to fit",
}


def layout() -> Component:
    has_failed = [*_RESULT, "hasFailed"]
    estimates = widget("Table", id="fit-estimates", path=[*_RESULT, "estimates"], label="Estimates")
    details = [
        widget("When", estimates, path=has_failed),
        widget("Table", id="fit-scores", path=[*_RESULT, "scores"], label="Scores"),
        widget("FitHistory"),
        widget("FitList", path=[*_RESULT, "notes"], className="fit-notes"),
    ]
    findings = [
        widget("FitCards", path=[*_RESULT, "cards"]),
        widget(
            "FitList", path=[*_RESULT, "warnings"], title="Read with care", className="fit-warnings"
        ),
        widget("Unless", estimates, path=has_failed),
        widget("Table", id="fit-held", path=[*_RESULT, "held"], label="Held values"),
        fold("Details", details, is_open=False),
    ]
    outcome = [chart_of("fit-result", [*_RESULT, "chart"]), html.Div(findings)]
    parts = [
        widget("FitStale", inputWords=_INPUT_WORDS),
        if_live(text("needs", className="fit-warnings"), "needs"),
        widget("FitVerdict"),
        html.Div(outcome, className="fit-columns fit-outcome"),
    ]
    return widget("When", parts, path=_RESULT)
