"""The header's buttons: present, pin and share."""

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from epidash.simulation.files import MAX_FILE_BYTES
from epidash.web.components.widgets import widget


def header_actions(page_downloads: Sequence[tuple[str, str, str]]) -> Component:
    """Lays out the header's buttons.

    `page_downloads` lists the page, kind and label of each download that one page adds.
    """

    def download(kind: str, label: str) -> Component:
        return widget("Download", label, kind=kind)

    ways_to_share = [
        widget("CopyLink"),
        widget("QrCode"),
        html.Hr(),
        download("scenario", "Save scenario"),
        widget("LoadFile", "Load scenario…", maxBytes=MAX_FILE_BYTES),
        html.Hr(),
        *(
            widget("When", download(kind, label), path=["page"], equals=page)
            for page, kind, label in page_downloads
        ),
        download("csv", "Daily table (CSV)"),
        widget(
            "When",
            [
                download("daily-by-age", "Daily table by age (CSV)"),
                download("totals-by-age", "Totals by age (CSV)"),
            ],
            path=["scenario", "ages"],
        ),
        download("xlsx", "Workbook (XLSX)"),
        download("png", "Chart (PNG)"),
        download("svg", "Chart (SVG)"),
        download("report", "Report (HTML)"),
    ]
    return html.Div(
        [
            widget("PresentButton"),
            widget("Menu", widget("PinForm"), label="Pin run"),
            widget("Menu", ways_to_share, label="Share"),
        ],
        className="header-actions",
    )
