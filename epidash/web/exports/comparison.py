"""The Compare page's runs as one daily table."""

import pandas as pd

from epidash.simulation.tables import daily_table
from epidash.web.pages.compare import compared_runs
from epidash.web.workspace import Workspace

_READ_AS_FORMULA = ("=", "+", "-", "@", "\t", "\r")


def comparison_csv(workspace: Workspace) -> str:
    """A row for each run and day. A compartment that a run's model lacks is left empty."""
    tables = []
    for name, _, result, *_ in compared_runs(workspace):
        table = daily_table(result)
        # A spreadsheet would otherwise calculate a name such as =1+1.
        shown = f"'{name}" if name.lstrip(" ").startswith(_READ_AS_FORMULA) else name
        table.insert(0, "run name", shown)
        tables.append(table)
    return str(pd.concat(tables).to_csv(index=False, lineterminator="\n"))
