"""Reads a case file into one table of counts over time."""

import functools
import os
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from epidash.cases import (
    broken_cells,
    delays,
    line_lists,
    patients,
    places,
    result,
    selection,
    series,
    words,
)
from epidash.cases.choices import Account, Kind, Options
from epidash.cases.grid import MAX_BYTES, read_grid
from epidash.cases.kinds import KindFinder, Source, day_numbers, without_overlaps
from epidash.cases.layout import Table, find_table
from epidash.cases.numbers import read_numbers, rough_numbers
from epidash.cases.result import COLUMNS
from epidash.errors import InputError, quote

# More copied rows than this are a list of single cases, not slips of the hand.
_MOST_COPIES = 0.2


def read_path(path: str | os.PathLike[str], **arguments: Any) -> pd.DataFrame:
    options = Options.read(arguments, "read_cases")
    try:
        with Path(path).open("rb") as stream:
            content = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(
            "Cannot read {file}: {reason}.",
            code="case_file_unreadable",
            file=path,
            reason=error.strerror,
        ) from None
    return read_content(content, Path(path).name, options, Account())


def read_content(content: bytes, name: str, options: Options, account: Account) -> pd.DataFrame:
    """Fills `account` as it goes, so that it holds what was understood even after a question.

    `result.frame` describes the result's `attrs`.
    """
    grid = read_grid(content, options, account)
    if (rows := patients.find(grid, options, account)) is not None:
        return line_lists.count(rows, options, account)
    with broken_cells.as_likely_cause(grid):
        table = find_table(grid, options, account)
    _refuse_broken_labels(table, options)
    table = selection.apply_where(table, options, account)
    selection.require_rows(table)
    measures = selection.measure_column(table)
    table, placed_columns = places.one_place(table, measures, options, account)
    columns = placed_columns or (series.count_columns(table) if measures else list(table.counts))
    place = options.place if placed_columns else None
    available = series.sources(table, columns or list(table.counts), measures, place)
    if not options.named_counts:
        available = _calculated(available, table)
    _refuse_lost_counts(available, table, options)
    available += series.sums(available, options)

    yardstick = min(available, key=lambda source: source.meaning.measure != "cases")
    sizes = rough_numbers(table.counts[yardstick.column])
    table, parts = selection.without_overlap(table, sizes, measures, options, account)

    @functools.cache
    def entries(source: Source) -> pd.DataFrame:
        rows = table if measures is None else table.rows(table.labels[measures] == source.label)
        values = pd.concat(
            [read_numbers(rows.counts[c], source.name, options, account) for c in source.columns],
            axis=1,
        ).sum(axis=1, min_count=1)
        part = rows.labels.groupby(parts).ngroup().to_numpy() if parts else 0
        return pd.DataFrame(
            {"when": rows.when.to_numpy(), "part": part, "value": values.to_numpy()}
        )

    @functools.cache
    def preview(source: Source) -> pd.Series:
        wide = entries(source).groupby(["when", "part"])["value"].max().unstack()
        return (wide.ffill() if parts else wide).sum(axis=1, min_count=1)

    context = f"{Path(name).stem} {table.title}"
    chosen = series.Chooser(available, preview, context, options, account).choose()
    for measure, source in chosen.items():
        account.taken[measure] = list(source.columns)
        for column in source.columns:
            broken_cells.refuse_broken(table.counts[column], source.name)
    finder = KindFinder(available, preview, context, options, account)
    kinds = finder.kinds(chosen)
    counts, unbroken = {}, {}
    for measure, source in chosen.items():
        kind = kinds[measure]
        column = COLUMNS["current" if kind == "current" else measure]
        values = _over_time(entries(source), source.name, kind, options, account)
        counts[column], days = result.Counts(values, kind, source.name), day_numbers(values.index)
        has_gaps = kind == "new" and (np.diff(days) > 1).any()
        if kind == "cumulative" or (has_gaps and finder.has_total(source)):
            # As text, because pandas copies attrs deeply at every step.
            unbroken[column] = " ".join(map(str, days))
    frame = result.frame(counts, table.period, table.unit, account)
    frame.attrs["unbroken"] = unbroken
    frame.attrs["incomplete"] = delays.of_counts(
        pd.Index(frame.iloc[:, 0]),
        frame.attrs["time_source"] or "",
        frame.attrs["sources"].get("new_cases", ""),
    )
    return frame


def _calculated(available: list[Source], table: Table) -> list[Source]:
    """Leaves out a column of formulas without results, if another holds the same measure."""
    lacking = {
        name
        for name in {s.column for s in available}
        if broken_cells.is_uncalculated(table.counts[name])
    }
    held = {s.meaning.measure for s in available if s.column not in lacking}
    return [s for s in available if s.column not in lacking or s.meaning.measure not in held]


def _refuse_broken_labels(table: Table, options: Options) -> None:
    """A row whose place or other label is broken would be lost, or added to the wrong sum."""
    filters = set(map(words.key, options.where))
    for name in map(str, table.labels):
        labels = table.labels[name]
        broken = list(filter(broken_cells.is_broken, labels.unique()))
        if not broken:
            continue
        whole = table.rows(~labels.isin(broken))
        is_read = words.key(name) in filters or words.says(name, "place", "part")
        if is_read or selection.splits(whole if len(whole.when) else table, name):
            broken_cells.refuse_broken(labels, name)


def _refuse_lost_counts(available: list[Source], table: Table, options: Options) -> None:
    """A column of nothing but broken cells would be passed over as empty."""
    lost = [s for s in available if broken_cells.has_only_broken(table.counts[s.column])]
    held = {s.meaning.measure for s in available if s not in lost and not s.meaning.rest}
    for source in lost:
        measure = source.meaning.measure
        if measure in {"cases", "deaths"} - held and getattr(options, str(measure)) is None:
            broken_cells.refuse_broken(table.counts[source.column], source.name)


def _over_time(
    entries: pd.DataFrame, name: str, kind: Kind, options: Options, account: Account
) -> pd.Series:
    """One count for each date that has any, with the parts added up."""
    entries = entries.dropna()
    if len(entries) > 1 and entries["when"].iloc[0] > entries["when"].iloc[-1]:
        entries = entries.iloc[::-1]
    keys = ["when", "part"]
    repeated = entries.duplicated(keys)
    method = options.repeats or "last"
    if repeated.any():
        copies = entries.duplicated()
        when = str(entries["when"][repeated].iloc[0]).removesuffix(" 00:00:00")
        few = repeated.mean() <= _MOST_COPIES or repeated.sum() == 1
        if not options.repeats and not (few and (kind != "new" or copies.equals(repeated))):
            question = f"{when} has several counts in {quote(name)}. Add them up, or keep the last?"
            account.ask("repeats", question, ["sum", "last"])
        account.settle("repeats", method, ["sum", "last"])
        did = "added up" if method == "sum" else "replaced by the last"
        account.notes.append(f"Repeated dates in {quote(name)}, such as {when}, were {did}.")
    wide = entries.groupby(keys)["value"].agg(method).unstack()
    # A part that is silent on a date keeps its running total, but adds no new cases.
    totals = (wide if kind in ("new", "rolling") else wide.ffill()).sum(axis=1)
    if kind == "rolling":
        totals = without_overlaps(totals, name, account)
    counts = totals.diff().fillna(totals) if kind == "cumulative" else totals
    if (totals % 1 != 0).any():
        account.notes.append(f"{quote(name)} has fractions. Check that it counts people.")
    if corrections := int((counts < 0).sum()):
        account.notes.append(
            f"{quote(name)} has {corrections} downward correction(s), kept as they are."
        )
    return counts
