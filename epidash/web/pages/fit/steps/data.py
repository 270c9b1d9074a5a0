"""The first step: choosing case counts, and checking how they were read."""

from dash import html
from dash.development.base_component import Component

from epidash.cases.public import PUBLIC_SERIES
from epidash.fitting.examples import all_examples
from epidash.web.components.widgets import widget
from epidash.web.pages.fit.steps.parts import (
    SOURCE,
    chart_of,
    if_live,
    status,
    unless_live,
)
from epidash.web.pages.fit.uploads import KEEP_HOURS
from epidash.web.settings import settings


def source_chooser() -> Component:
    """Offers an upload, the examples and the public series. It shows until one is chosen."""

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
        widget("FitUpload", maxBytes=settings().max_upload_bytes, keepHours=KEEP_HOURS),
        html.H2("Or try an example"),
        html.Div(examples, className="sources"),
        html.H2("Or download a public series"),
        html.Div(public, className="sources"),
    ]
    return html.Div(parts, className="fit-start")


def reading_panel() -> Component:
    """The side panel: the file's name, and the controls that correct how it was read."""
    name = widget("Text", path=[*SOURCE, "name"])
    parts = [
        html.Div([name, widget("FitChangeData")], className="fit-file"),
        widget("Text", path=[*SOURCE, "credit"], className="hint"),
        widget("FitUploadKept", keepHours=KEEP_HOURS),
        widget("FitReadingControls"),
    ]
    return html.Div(parts, className="fit-side")


def preview() -> list[Component]:
    """The totals, the file's first rows, and a chart of the counts as they were read."""
    onward = if_live(
        widget("FitStepButton", "Choose what to fit →", step="setup"), "data", "isRead"
    )
    return [
        unless_live(status(onward), "data", "isPending"),
        if_live(widget("FitReadingProgress"), "data", "isPending"),
        widget("FitCards", path=["live", "data", "cards"]),
        widget("FitFirstRows"),
        if_live(chart_of("fit-preview", ["live", "preview"]), "data", "isRead"),
    ]
