"""The main part of the second step: the charts of the period, and the expert settings."""

from dash import html
from dash.development.base_component import Component

from epidash.models.definition import MAX_DAYS
from epidash.web.components import chart
from epidash.web.components.widgets import fold, options, run_warnings, text, widget
from epidash.web.pages.fit.steps.parts import chart_of, if_live, status, unless_live
from epidash.web.workspace.fit_state import PageSettings

_SETTINGS = ["fit", "settings"]
_OVERVIEW = "fit-overview"
_MAX_SEED = 999_999


def layout() -> list[Component]:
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
    overview = widget("FitPeriodChart", chart.graph(_OVERVIEW), graph=_OVERVIEW)
    return [
        *status(),
        unless_live(run_warnings(), "asks"),
        if_live(html.Div(overview, className="chart fit-overview"), "overview"),
        if_live(chart_of("fit-setup", ["live", "window"]), "window"),
        fold("Expert settings", [html.Div(panels, className="fit-columns")], is_open=False),
    ]


def _settings() -> list[Component]:
    return [
        html.H2("Compare with"),
        widget("Select", label="Counts", path=[*_SETTINGS, "series"], live="series"),
        widget("Select", label="Objective", path=[*_SETTINGS, "objective"], live="objective"),
        text("objective", "hint", className="hint", glossed=True),
        if_live(_published_objective_settings(), "objective", "isPublished"),
        fold("More settings", _rare_settings(), is_open=False, minor=True),
        widget("FitList", path=["live", "notes"], className="fit-notes"),
    ]


def _published_objective_settings() -> list[Component]:
    choices = options([(True, "From the tests"), (False, "The constant above")])
    use_tests = widget("Select", label="Take c", path=[*_SETTINGS, "use_tests"], options=choices)
    return [
        _share(
            "asymptomatic",
            "Cases without symptoms",
            "The share of detected cases that is compared with E.",
            lowest=0,
        ),
        _share("tested", "Share tested, c", "Used where tests are not counted.", lowest=1e-9),
        if_live(use_tests, "objective", "hasTests"),
    ]


def _rare_settings() -> list[Component]:
    reported = _share(
        "reported",
        "Cases reported",
        "The share of all cases that the data hold, unless it is estimated.",
        lowest=1e-4,
    )
    return [
        unless_live(reported, "objective", "isPublished"),
        _count(
            "hold_out",
            "Hold out the last",
            "These days are hidden from the fit, to test its forecast.",
            highest=MAX_DAYS,
            unit="days",
        ),
        _count("seed", "Seed", "The same seed gives the same fit.", highest=_MAX_SEED),
    ]


def _share(key: str, label: str, meaning: str, *, lowest: float) -> Component:
    return _number(key, label, meaning, show="percent", unit="%", limits=[lowest, 1])


def _count(
    key: str, label: str, meaning: str, *, highest: int, unit: str | None = None
) -> Component:
    return _number(key, label, meaning, show="count", whole=True, unit=unit, limits=[0, highest])


def _number(key: str, label: str, meaning: str, **props: object) -> Component:
    """A number box for one of the `PageSettings`."""
    default = getattr(PageSettings(), key)
    path = [*_SETTINGS, key]
    return widget("Field", path=path, fallback=default, label=label, help=meaning, **props)
