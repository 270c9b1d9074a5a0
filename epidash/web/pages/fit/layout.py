"""The Fit page's three steps: data, what to fit, and the result."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from epidash.cases.public import PUBLIC_SERIES
from epidash.fitting.examples import all_examples
from epidash.models.definition import MAX_DAYS
from epidash.web.components import chart, sidebar
from epidash.web.components.widgets import Path, fold, options, run_warnings, text, widget
from epidash.web.settings import settings
from epidash.web.workspace.fit_state import PageSettings

_STEPS = [("data", "Data"), ("setup", "What to fit"), ("result", "Result")]
_STALE = {"data": "the data", "scenario": "the model or its values", "settings": "what to fit"}
_SOURCE, _SETTINGS, _RESULT = ["fit", "source"], ["fit", "settings"], ["fitResult"]


def page() -> Component:
    bar = [
        widget("FitSteps", steps=options(_STEPS)),
        widget("Text", path=["fitLoading"], className="fit-loading", role="status"),
        widget("Job", name="fit", manual=True, label="Fit", staleNote=""),
    ]
    main = [
        widget("Problem"),
        widget("FitUnless", _start(), path=_SOURCE),
        widget("When", [_step("data", _data()), _step("setup", _setup())], path=_SOURCE),
        _step("result", _result()),
    ]
    parts = [
        html.Div(bar, className="fit-bar"),
        widget("When", _step("data", _reading()), path=_SOURCE),
        sidebar.sidebar(),
        html.Div(main, className="fit-main"),
        widget("FitDrop", mostBytes=settings().max_upload_bytes),
        widget("Live", page="fit"),
    ]
    return widget("FitFrame", parts)


def _step(name: str, children: Any) -> Component:
    return widget("FitStep", children, step=name)


def _if(children: Any, *path: str) -> Component:
    return widget("When", children, path=["live", *path])


def _chart(name: str, path: Path) -> Component:
    return html.Div(widget("FitChart", chart.graph(name), chart=name, path=path), className="chart")


def _start() -> Component:
    def source(route: str, title: str, detail: str, verb: str) -> Component:
        return widget("FitSource", route=route, title=title, detail=detail, waiting=f"{verb}…")

    examples = [
        source(f"example/{key}", each.name, each.source, "Opening the example")
        for key, each in all_examples().items()
    ]
    public = [
        source(f"public/{key}", each.name, each.credit, "Downloading")
        for key, each in PUBLIC_SERIES.items()
    ]
    parts = [
        html.H2("Fit a model to case counts"),
        html.P("Find the values that follow your counts best, and see how sure they are."),
        widget("FitUpload", mostBytes=settings().max_upload_bytes),
        html.H2("Or try an example"),
        html.Div(examples, className="sources"),
        html.H2("Or download a public series"),
        html.Div(public, className="sources"),
    ]
    return html.Div(parts, className="fit-start")


def _reading() -> Component:
    name = widget("Text", path=[*_SOURCE, "name"])
    parts = [
        html.Div([name, widget("FitChangeData")], className="fit-file"),
        widget("Text", path=[*_SOURCE, "credit"], className="hint"),
        widget("FitUnderstood"),
    ]
    return html.Div(parts, className="fit-side")


def _status(*actions: Component) -> list[Component]:
    ready = text("ready", otherwise="Reading the data…", role="status")
    needs = text("needs", id="fit-needs", role="status")
    return [
        widget(
            "FitUnless", html.Div([ready, *actions], className="fit-say"), path=["live", "needs"]
        ),
        _if(html.Div([needs, *actions], className="fit-say fit-warnings"), "needs"),
    ]


def _data() -> list[Component]:
    onward = _if(widget("FitGo", "Choose what to fit →", step="setup"), "data", "isRead")
    return [
        *_status(onward),
        widget("FitCards", path=["live", "data", "cards"]),
        _if(_chart("fit-preview", ["live", "preview"]), "data", "isRead"),
    ]


def _number(key: str, label: str, meaning: str, **props: Any) -> Component:
    usual = getattr(PageSettings(), key)
    path = [*_SETTINGS, key]
    return widget("Field", path=path, fallback=usual, label=label, help=meaning, **props)


def _settings() -> list[Component]:
    ends = (("first", "From"), ("last", "To"))
    dates = [widget("DateBox", path=[*_SETTINGS, key], label=label) for key, label in ends]
    anywhere = {"optional": True, "limits": [None, None]}
    days = [_number(f"{k}_day", f"{label} day", "Empty for all.", **anywhere) for k, label in ends]
    share = {"show": "percent", "unit": "%"}
    whole = {"show": "count", "whole": True}
    tests = options([(True, "From the tests"), (False, "The constant above")])
    published = [
        _number(
            "asymptomatic",
            "Cases without symptoms",
            "The share of detected cases that is compared with E.",
            limits=[0, 1],
            **share,
        ),
        _number(
            "tested",
            "Share tested, c",
            "Used where tests are not counted.",
            limits=[1e-9, 1],
            **share,
        ),
        _if(
            widget("Select", label="Take c", path=[*_SETTINGS, "use_tests"], options=tests),
            "objective",
            "hasTests",
        ),
    ]
    reported = _number(
        "reported",
        "Cases reported",
        "The share of all cases that the data hold, unless it is estimated.",
        limits=[1e-4, 1],
        **share,
    )
    rare = [
        widget("FitUnless", reported, path=["live", "objective", "isPublished"]),
        _number(
            "hold_out",
            "Hold out the last",
            "These days are hidden from the fit, to test its forecast.",
            unit="days",
            limits=[0, MAX_DAYS],
            **whole,
        ),
        _number("seed", "Seed", "The same seed gives the same fit.", limits=[0, 999_999], **whole),
    ]
    return [
        html.H2("Compare with"),
        widget("Select", label="Counts", path=[*_SETTINGS, "series"], live="series"),
        _if(dates, "data", "hasDates"),
        widget("FitUnless", days, path=["live", "data", "hasDates"]),
        widget("Select", label="Objective", path=[*_SETTINGS, "objective"], live="objective"),
        text("objective", "hint", className="hint", glossed=True),
        _if(published, "objective", "isPublished"),
        fold("More settings", rare, is_open=False, minor=True),
        widget("FitList", path=["live", "notes"], className="fit-notes"),
    ]


def _setup() -> list[Component]:
    unknowns = [
        html.H2("Estimate"),
        html.P(
            "Ticked values are searched between their bounds. The rest keep their sliders' values.",
            className="hint",
        ),
        widget("FitUnknowns"),
    ]
    panels = [
        html.Div(unknowns, className="panel"),
        html.Div(_settings(), className="panel fit-settings"),
    ]
    return [
        *_status(),
        run_warnings(),
        _chart("fit-setup", ["live", "window"]),
        html.Div(panels, className="fit-columns"),
    ]


def _result() -> Component:
    said = widget("Text", path=[*_RESULT, "sentence"], role="status")
    findings = [
        widget(
            "FitList", path=[*_RESULT, "warnings"], title="Read with care", className="fit-warnings"
        ),
        widget("Table", id="fit-estimates", path=[*_RESULT, "estimates"], label="Estimates"),
        widget("FitHistory"),
        widget("FitList", path=[*_RESULT, "notes"], className="fit-notes"),
    ]
    outcome = [_chart("fit-result", [*_RESULT, "chart"]), html.Div(findings)]
    parts = [
        widget("FitStale", reasons=_STALE),
        _if(text("needs", className="fit-warnings"), "needs"),
        html.Div([said, widget("FitActions")], className="fit-say"),
        widget("FitCards", path=[*_RESULT, "cards"]),
        html.Div(outcome, className="fit-columns fit-outcome"),
    ]
    return widget("When", parts, path=_RESULT)
