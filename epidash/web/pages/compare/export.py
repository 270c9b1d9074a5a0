"""The Compare page's downloads, and the heading of its saved chart."""

from collections.abc import Sequence

import pandas as pd

from epidash.simulation.presets import get_preset
from epidash.simulation.tables import daily_table
from epidash.web.exports.csv_files import csv_text, write_csv
from epidash.web.exports.downloads import Download, PageDownload, named_file
from epidash.web.exports.pictures import Heading, heading
from epidash.web.exports.report import comparison_report
from epidash.web.exports.sheets import Sheet, write_xlsx
from epidash.web.exports.sizes import check_tables
from epidash.web.exports.workbook import Column, comparison_sheets, counted
from epidash.web.figures.runs import NamedRun
from epidash.web.pages.compare.runs import compared_runs
from epidash.web.pages.compare.tables import (
    DIFFERENCES,
    baseline_of,
    comparable_differences,
    findings_of,
)
from epidash.web.workspace import Workspace

_FILE_STEM = "epidash-comparison"


def _comparison_csv(workspace: Workspace, _chart: str) -> Download:
    """A row for each run and day. A compartment that a run's model lacks is left empty."""
    tables, runs = [], compared_runs(workspace)
    check_tables([each.result for each in runs])
    for name, _, result, *_ in runs:
        table = daily_table(result)
        table.insert(0, "run name", csv_text(name))
        tables.append(table)
    return named_file(_FILE_STEM, "csv", write_csv(pd.concat(tables)))


def _comparison_workbook(workspace: Workspace, _chart: str) -> Download:
    """The page's table as it is worded there, and then every run's numbers in full."""
    runs, asked = compared_runs(workspace), workspace.compare
    findings = findings_of(runs, asked)
    rows = [[_in_one_line(cell) for cell in row["cells"]] for row in findings["table"]["rows"]]
    rows += [[], [findings["sentence"]], [findings["note"]]]
    has_baseline = not asked.study and len(runs) > 1
    baseline = runs[baseline_of(runs, asked)]
    differences = [_differences(each, baseline) if has_baseline else {} for each in runs]
    sheets = [
        Sheet("Comparison", findings["table"]["columns"], rows, 26),
        *comparison_sheets([(each.name, each.result) for each in runs], differences),
    ]
    return named_file(_FILE_STEM, "xlsx", write_xlsx(sheets))


def _in_one_line(cell: Sequence[str]) -> str:
    text, *small_print = cell
    return f"{text} ({small_print[0]})" if text and small_print else "".join(cell)


def _differences(named: NamedRun, baseline: NamedRun) -> Column:
    scenario = baseline.result.scenario
    people, cases = counted(scenario), counted(scenario, scenario.model.prevalence[0])
    values = comparable_differences(named.result, baseline.result)
    rows = zip(DIFFERENCES, (people, people, cases, "days"), values, strict=True)
    return {
        ("Baseline", ""): baseline.name,
        **{(f"{label} ({unit})", ""): value for label, unit, value in rows},
    }


def _comparison_report(workspace: Workspace, chart_svg: str) -> Download:
    runs = compared_runs(workspace)
    findings = findings_of(runs, workspace.compare)
    named = [(each.name, each.result) for each in runs]
    content = comparison_report(_title(runs), findings, named, chart_svg)
    return named_file(_FILE_STEM, "report", content)


def picture_heading(workspace: Workspace) -> Heading:
    """Names what all the runs have in common, if anything, and each of their models."""
    runs = compared_runs(workspace)
    return heading(_title(runs), (each.result.scenario.model for each in runs))


def _title(runs: Sequence[NamedRun]) -> str:
    presets = {each.result.scenario.preset for each in runs}
    if len(presets) == 1 and (preset := presets.pop()):
        return f"Runs based on “{get_preset(preset).name}”"
    return "A comparison of runs"


DOWNLOADS = [
    PageDownload("comparison", _comparison_csv, label="All runs (CSV)"),
    PageDownload("comparison-xlsx", _comparison_workbook, replaces="xlsx"),
    PageDownload("comparison-report", _comparison_report, replaces="report"),
]
