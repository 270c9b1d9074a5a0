"""The table that a reading ends in, with a record of where its numbers came from."""

from typing import NamedTuple

import pandas as pd

from epidash.cases.choices import Account, Kind
from epidash.errors import InputError, quote

COLUMNS = {
    "cases": "new_cases",
    "deaths": "new_deaths",
    "tests": "new_tests",
    "current": "current_cases",
}
_SUMMARIES = {
    "new": "{what} were read from {source}: {amount} in all, from {first} to {last}.",
    "cumulative": (
        "{what} were read from the running total {source}: {amount} in all, from {first} to {last}."
    ),
    "rolling": (
        "{what} were read from the rolling sums {source}: {amount} in all, from {first} to {last}."
    ),
    "current": "{what} were read from {source}: {amount} at most, from {first} to {last}.",
    "line-list": "{what} are rows counted by {source}: {amount} in all, from {first} to {last}.",
}


class Counts(NamedTuple):
    #: By date or by day.
    values: pd.Series
    #: How the file gave them.
    kind: Kind
    #: The column, or the rows' label, that they came from.
    source: str


def frame(
    counts: dict[str, Counts], period: str | None, unit: str | None, account: Account
) -> pd.DataFrame:
    """The counts side by side, in time order.

    Its `attrs` have the "notes", and by column the "kinds", "sources" and "totals". "time_source"
    names the file's time, which runs from "first" to "last". "period" is "week" or "month" where a
    date is the first day of what its count covers. "time_unit" is the step of numbered times.
    "line_list" says whether the file's rows were patients. The caller may fill "unbroken" with the
    days of each column whose counts are known to cover all since the one before, and
    "incomplete" with a `delays.Incomplete`.
    """
    counts = {column: counts[column] for column in COLUMNS.values() if column in counts}
    table = pd.DataFrame({column: found.values for column, found in counts.items()}).sort_index()
    if table.empty:
        raise InputError("The chosen columns have no counts.", code="columns_without_counts")
    has_dates = isinstance(table.index, pd.DatetimeIndex)
    if not has_dates and (table.index % 1 == 0).all():
        table.index = table.index.astype(int)
    time = account.choices["date"].value if "date" in account.choices else None
    summary = [
        f"The time was read from {quote(time) if time else 'the headings'}.",
        *(_summary(column, found) for column, found in counts.items() if len(found.values)),
    ]
    attrs = {
        "notes": [*account.notes, " ".join(summary)],
        "kinds": {column: found.kind for column, found in counts.items()},
        "sources": {column: found.source for column, found in counts.items()},
        "totals": {c: float(table[c].sum()) for c in counts if c != COLUMNS["current"]},
        "time_source": time,
        "first": _written(table.index[0]),
        "last": _written(table.index[-1]),
        "period": period,
        "time_unit": unit,
        "line_list": account.is_line_list,
        "unbroken": {},
        "incomplete": None,
    }
    table = table.rename_axis("date" if has_dates else "day").reset_index()
    table.attrs.update(attrs.items())
    return table


def _summary(column: str, counts: Counts) -> str:
    values = counts.values
    amount = values.max() if counts.kind == "current" else values.sum()
    return _SUMMARIES[counts.kind].format(
        what=column.removeprefix("new_").replace("_", " ").capitalize(),
        source=quote(counts.source),
        amount=f"{amount:,.2f}".removesuffix(".00"),
        first=_written(values.index.min()),
        last=_written(values.index.max()),
    )


def _written(time: pd.Timestamp | float) -> str:
    return time.date().isoformat() if isinstance(time, pd.Timestamp) else f"day {time:g}"
