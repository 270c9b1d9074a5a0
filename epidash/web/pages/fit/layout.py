"""The Fit page's frame, which shows one of the three steps in `steps/` at a time."""

from dash import html
from dash.development.base_component import Component

from epidash.web.components import sidebar
from epidash.web.components.widgets import fold, options, widget
from epidash.web.pages.fit.steps import data, questions, result, rt, setup
from epidash.web.pages.fit.steps.parts import SOURCE, Children
from epidash.web.settings import settings

_STEPS = [("data", "Data"), ("setup", "What to fit"), ("result", "Result")]


def layout() -> Component:
    bar = [
        widget("FitSteps", steps=options(_STEPS)),
        widget("Text", path=["fitLoading"], className="fit-loading", role="status"),
        widget("Job", name="fit", manual=True, label="Fit", staleNote=""),
    ]
    main = [
        widget("Problem"),
        widget("Unstored", "A reload will lose your work on this page.", name="fit"),
        widget("FitUnless", data.source_chooser(), path=SOURCE),
        widget(
            "When",
            [_step("data", [*data.preview(), rt.layout()]), _step("setup", setup.layout())],
            path=SOURCE,
        ),
        _step("result", result.layout()),
    ]
    parts = [
        html.Div(bar, className="fit-bar"),
        widget("When", _step("data", data.reading_panel()), path=SOURCE),
        _setup_column(),
        html.Div(main, className="fit-main"),
        widget("FitDrop", maxBytes=settings().max_upload_bytes),
        widget("Live", page="fit"),
    ]
    return widget("FitFrame", parts)


def _setup_column() -> Component:
    """The questions, over the sliders. Callbacks fill those, so they are there in every step."""
    sliders = fold("The model's values", [sidebar.sidebar(has_menus=False)], is_open=False)
    return html.Div([_step("setup", questions.layout()), sliders], className="fit-questions")


def _step(name: str, children: Children) -> Component:
    """Shows the children while this step is open."""
    return widget("FitStep", children, step=name)
