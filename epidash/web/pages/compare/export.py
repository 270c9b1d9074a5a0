"""The Compare page's runs as one daily table."""

import pandas as pd

from epidash.simulation.tables import daily_table
from epidash.web.exports.csv_files import csv_text, write_csv
from epidash.web.exports.downloads import Download, PageDownload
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


ALL_RUNS = PageDownload("comparison", "All runs (CSV)", _comparison_csv)
