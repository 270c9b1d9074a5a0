"""Each kind of download, by name."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from epidash.errors import unknown
from epidash.simulation.files import write_scenario_file
from epidash.simulation.tables import daily_table
from epidash.web.components.readouts import sentences
from epidash.web.exports import by_age
from epidash.web.exports.csv_files import write_csv
from epidash.web.exports.report import report
from epidash.web.exports.sizes import check_tables
from epidash.web.exports.workbook import workbook
from epidash.web.workspace import Workspace, run
from epidash.web.workspace.runs import run_pinned

_KINDS = {
    "scenario": ("json", "application/json"),
    "csv": ("csv", "text/csv"),
    "daily-by-age": ("daily-by-age.csv", "text/csv"),
    "totals-by-age": ("totals-by-age.csv", "text/csv"),
    "xlsx": ("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    "report": ("html", "text/html"),
}


class Download(NamedTuple):
    name: str
    media_type: str
    content: bytes


class PageDownload(NamedTuple):
    """A download that one page adds to the Share menu."""

    kind: str
    #: Takes the workspace, and the chart if it replaces the report.
    make: Callable[[Workspace, str], Download]
    #: It has either an item of its own in the menu, or the item of the usual kind that it replaces.
    label: str = ""
    replaces: str = ""


def download(
    kind: str, workspace: Workspace, chart_svg: str, of_pages: Sequence[PageDownload] = ()
) -> Download:
    """Makes the file of that kind. Only a report uses the chart."""
    makers = {each.kind: each.make for each in of_pages}
    if kind in makers:
        return makers[kind](workspace, chart_svg)
    if kind not in _KINDS:
        raise unknown("download", kind, [*_KINDS, *makers])
    result = run(workspace.scenario)
    if kind == "scenario":
        content = write_scenario_file(result.scenario).encode()
    elif kind == "csv":
        check_tables([result])
        content = write_csv(daily_table(result))
    elif kind == "daily-by-age":
        check_tables([result], by_age=True)
        content = by_age.daily_csv(result)
    elif kind == "totals-by-age":
        content = by_age.totals_csv(result)
    else:
        pinned = [(pin.name, run_pinned(pin.scenario)) for pin in workspace.pins]
        is_workbook = kind == "xlsx"
        content = (
            workbook(result, pinned)
            if is_workbook
            else report(result, pinned, sentences(result), chart_svg)
        )
    reference = result.scenario.model_reference
    words = ["epidash", reference if isinstance(reference, str) else "", result.scenario.preset]
    stem = re.sub(r"[^A-Za-z0-9]+", "-", " ".join(filter(None, words)))
    return named_file(stem, kind, content)


def named_file(stem: str, kind: str, content: bytes) -> Download:
    """Gives content the extension and the media type of one of the usual kinds."""
    extension, media_type = _KINDS[kind]
    return Download(f"{stem}.{extension}", media_type, content)
