"""Reads a case file into one table of counts over time."""

import functools
import os
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from epidash.cases import broken_cells, selection, series, words
from epidash.cases.choices import Account, Kind, Options
from epidash.cases.grid import MAX_BYTES, read_grid
from epidash.cases.kinds import KindFinder, Source, day_numbers, without_overlaps
from epidash.cases.layout import Table, find_table
from epidash.cases.numbers import read_numbers, rough_numbers
from epidash.errors import InputError, quote

COLUMNS = {
    "cases": "new_cases",
    "deaths": "new_deaths",
    "tests": "new_tests",
    "current": "current_cases",
}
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

    In the result's `attrs`: "notes"; "kinds" by column; "period", which is "week" or "month"
    where a date is the first day of what its count covers, and None where it is the last; and
    "unbroken", the days of each column whose counts are known to cover all since the one before.
    """
    table = find_table(read_grid(content, options, account), options, account)
    table = selection.apply_where(table, options, account)
    selection.require_rows(table)
    measures = selection.measure_column(table)
    table, placed_columns = _one_place(table, measures, options, account)
    columns = placed_columns or (series.count_columns(table) if measures else list(table.counts))
    place = options.place if placed_columns else None
    available = series.sources(table, columns or list(table.counts), measures, place)
    if not options.named_counts:
        available = _calculated(available, table)

    yardstick = min(available, key=lambda source: source.meaning.measure != "cases")
    sizes = rough_numbers(table.counts[yardstick.column])
    table, parts = selection.without_overlap(table, sizes, measures, options, account)

    @functools.cache
    def entries(source: Source) -> pd.DataFrame:
        rows = table if measures is None else table.rows(table.labels[measures] == source.label)
        values = read_numbers(rows.counts[source.column], source.name, options, account)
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
    for source in chosen.values():
        broken_cells.refuse_broken(table.counts[source.column], source.name)
    finder = KindFinder(available, preview, context, options, account)
    kinds = finder.kinds(chosen)
    counts, unbroken = {}, {}
    for measure, source in chosen.items():
        kind = kinds[measure]
        column = COLUMNS["current" if kind == "current" else measure]
        values = _over_time(entries(source), source.name, kind, options, account)
        counts[column], days = (values, kind), day_numbers(values.index)
        has_gaps = kind == "new" and (np.diff(days) > 1).any()
        if kind == "cumulative" or (has_gaps and finder.has_total(source)):
            # As text, because pandas copies attrs deeply at every step.
            unbroken[column] = " ".join(map(str, days))
    frame = _frame(counts, table, account)
    frame.attrs["unbroken"] = unbroken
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


def _one_place(
    table: Table, measures: str | None, options: Options, account: Account
) -> tuple[Table, list[str] | None]:
    """The place's rows, and its columns where places stand in the headings."""
    columns = selection.place_columns(table, measures)
    in_rows = selection.places(table, columns)
    in_headings = series.heading_places(table, measures)
    plain = [m for m in map(words.meaning, series.count_columns(table)) if not m.rest]
    by_heading = len(in_headings) > 1 and not plain and len(in_rows) < 2
    known = list(in_headings) if by_heading else in_rows
    if len(in_rows) > 1:
        known = [*known, selection.ADD_UP]
    place = options.place
    if place is None:
        narrowed = {words.key(name) for name in options.where} & set(map(words.key, columns))
        told = any(getattr(options, measure) for measure in COLUMNS) if by_heading else narrowed
        if not told and (by_heading or any(table.labels[name].nunique() > 1 for name in columns)):
            if by_heading and not measures and not _share_places(in_headings):
                return table, None
            selection.ask_for_place(None, known, account)
        return table, None
    if known:
        account.settle(
            "place", next((p for p in known if words.key(p) == words.key(place)), place), known
        )
    if place == selection.ADD_UP and place in known:
        return table, None
    if rows := selection.in_place(table, place, columns, account):
        return rows, None
    by_name = {name: [name] for name in table.counts}
    for shown, names in (by_name | in_headings).items():
        if words.key(shown) == words.key(place):
            return table, names
    if known:
        selection.ask_for_place(place, known, account)
    account.notes.append(f"The file names no place, so all of it was taken as {quote(place)}.")
    return table, None


def _share_places(in_headings: dict[str, list[str]]) -> bool:
    """Whether the headings' other words are places, not "suspected cases" beside "lab deaths"."""
    measures = [words.meaning(name).measure for names in in_headings.values() for name in names]
    all_alike = len(set(measures)) < len(measures) and len(in_headings) > 2
    return all_alike or all(len(names) > 1 for names in in_headings.values())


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


def _frame(
    counts: dict[str, tuple[pd.Series, Kind]], table: Table, account: Account
) -> pd.DataFrame:
    ordered = {column: counts[column][0] for column in COLUMNS.values() if column in counts}
    frame = pd.DataFrame(ordered).sort_index()
    if frame.empty:
        raise InputError("The chosen columns have no counts.", code="columns_without_counts")
    has_dates = pd.api.types.is_datetime64_any_dtype(table.when)
    if not has_dates and (frame.index % 1 == 0).all():
        frame.index = frame.index.astype(int)
    frame = frame.rename_axis("date" if has_dates else "day").reset_index()
    kinds = {column: kind for column, (_, kind) in counts.items()}
    frame.attrs = {"notes": list(account.notes), "kinds": kinds, "period": table.period}
    return frame
