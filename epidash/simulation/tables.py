"""A run's daily table, in the form that leaves the program."""

from typing import TYPE_CHECKING

import numpy as np

from epidash.errors import InputError
from epidash.simulation.result import Result

if TYPE_CHECKING:
    import pandas as pd


def daily_table(result: Result, *, by_age: bool = False) -> "pd.DataFrame":
    """The result's table with the day as a column, and the date where there is a start date."""
    indexed = result.daily_by_age if by_age else result.table
    if indexed is None:
        raise InputError(
            "A table by age needs a scenario with ages. Switch them on.", code="change_needs_ages"
        )
    table = indexed.reset_index()
    if start_date := result.scenario.start_date:
        dates = np.datetime64(start_date) + table["day"].to_numpy()
        table.insert(1, "date", dates.astype(object))
    return table


def daily_csv(result: Result) -> str:
    return str(daily_table(result).to_csv(index=False, lineterminator="\n"))
