"""The header's buttons: present, pin and share."""

from collections.abc import Sequence
from typing import Protocol

from dash import html
from dash.development.base_component import Component

from epidash.simulation.files import MAX_FILE_BYTES
from epidash.web.components.widgets import widget


class MenuDownload(Protocol):
    """What the menu needs of a page's download."""

    @property
    def kind(self) -> str: ...
    @property
    def label(self) -> str: ...
    @property
    def replaces(self) -> str: ...


def header_actions(page_downloads: Sequence[tuple[str, MenuDownload]]) -> Component:
    """Lays out the header's buttons.

    `page_downloads` lists each download that one page adds, after the name of that page.
    """

    def download(kind: str, label: str) -> Component:
        by_page = {page: each.kind for page, each in page_downloads if each.replaces == kind}
        return widget("Download", label, kind=kind, kindByPage=by_page)

    ways_to_share = [
        widget("CopyLink"),
        widget("QrCode"),
        html.Hr(),
        download("scenario", "Save scenario"),
        widget("LoadFile", "Load scenario…", maxBytes=MAX_FILE_BYTES),
        html.Hr(),
        *(
            widget("When", download(each.kind, each.label), path=["page"], equals=page)
            for page, each in page_downloads
            if each.label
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
