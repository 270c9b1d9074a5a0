"""The Compare page's runs as one daily table, and the heading of its saved chart."""

import pandas as pd

from epidash.simulation.presets import get_preset
from epidash.simulation.tables import daily_table
from epidash.web.exports.csv_files import csv_text, write_csv
from epidash.web.exports.downloads import Download, PageDownload
from epidash.web.exports.pictures import Heading, heading
from epidash.web.pages.compare.runs import compared_runs
from epidash.web.workspace import Workspace


def _comparison_csv(workspace: Workspace) -> Download:
    """A row for each run and day. A compartment that a run's model lacks is left empty."""
    tables = []
    for name, _, result, *_ in compared_runs(workspace):
        table = daily_table(result)
        table.insert(0, "run name", csv_text(name))
        tables.append(table)
    return Download("epidash-comparison.csv", "text/csv", write_csv(pd.concat(tables)))


def picture_heading(workspace: Workspace) -> Heading:
    """Names what all the runs have in common, if anything, and each of their models."""
    scenarios = [each.result.scenario for each in compared_runs(workspace)]
    presets = {scenario.preset for scenario in scenarios}
    title = "A comparison of runs"
    if len(presets) == 1 and (preset := presets.pop()):
        title = f"Runs based on “{get_preset(preset).name}”"
    return heading(title, (scenario.model for scenario in scenarios))


ALL_RUNS = PageDownload("comparison", "All runs (CSV)", _comparison_csv)
