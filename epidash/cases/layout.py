"""Finds the table in a grid, and puts one time on each of its rows."""

import collections
import dataclasses
import itertools

import numpy as np
import pandas as pd

from epidash.cases import dates, words
from epidash.cases.choices import Account, Options
from epidash.cases.numbers import ascii_digits, is_missing, is_number
from epidash.errors import InputError, quote, unknown

#: The name of the counts in a file whose dates run across.
UNNAMED = "value"
_SAMPLE = 300
_TIME_TOPICS = ("date", "day", "week", "month", "year")


@dataclasses.dataclass
class Table:
    """Rows are indexed by their line in the file."""

    #: Dates, or day numbers.
    when: pd.Series
    labels: pd.DataFrame
    counts: pd.DataFrame
    #: What stands above the table, which may say what it counts.
    title: str
    period: str | None = None

    def rows(self, keep: pd.Series | np.ndarray) -> "Table":
        mask = np.asarray(keep)
        parts = {"when": self.when[mask], "labels": self.labels[mask], "counts": self.counts[mask]}
        return dataclasses.replace(self, **parts)


def find_table(grid: pd.DataFrame, options: Options, account: Account) -> Table:
    if grid.shape[1] < 2:
        raise InputError("The file has one column. It needs a date or a day, and a count.")
    top = grid.iloc[: max(10, min(_SAMPLE, 60_000 // grid.shape[1]))]
    is_date = top.map(lambda cell: dates.shape(cell) is not None and not _is_large(cell)).to_numpy(
        bool
    )
    across = int(is_date.sum(axis=1).argmax())
    dated = is_date[across]
    if (
        dated.sum() >= 2
        and is_date[across + 1 :, dated].sum() < dated.sum() / 2
        and len(grid) > across + 1
    ):
        header, body = across, grid.iloc[across + 1 :]
        names = _names(top.iloc[across].tolist())
        time_column, body = "date", _melted(body.set_axis(names, axis=1), dated, top.iloc[across])
        is_wide = True
    else:
        first = _first_data_row(top, is_date)
        found = _header_row(top, first)
        body = grid.iloc[first:].set_axis(_headings(top, found), axis=1)
        header, is_wide = first if found is None else found, False
    title = " ".join(top.iloc[:header].to_numpy().ravel().tolist())[:500]
    if header:
        account.notes.append(f"{_lines(top.index[:header])} above the table skipped.")
    cells, time_columns = (
        (body[time_column], [time_column]) if is_wide else _time_cells(body, options, account)
    )
    when, period = _times(cells, body, options, account)
    others = body.drop(columns=time_columns)
    numeric = [name for name in others if _holds_numbers(others[name][when.notna().to_numpy()])]
    if is_wide:
        numeric = [UNNAMED]
    timelike = [name for name in others if _is_time_column(name, others[name]) and name != UNNAMED]
    counts = others[[name for name in numeric if name not in timelike]]
    if counts.columns.empty:
        raise InputError("The file has no column of counts. It needs a count for each date.")
    labels = others.drop(columns=[*numeric, *timelike])
    table = Table(when, labels, counts, title, period)
    return _without_undated(table, cells, account)


def _is_large(cell: str) -> bool:
    """20200315 in a row of counts is a count, so a run of digits needs a heading to be a date."""
    return cell.isdigit()


def _lines(numbers: pd.Index) -> str:
    unique = numbers.unique()
    listed = ", ".join(map(str, unique[:6])) + (
        f" and {len(unique) - 6:,} more" * (len(unique) > 6)
    )
    return f"Line{'s' * (len(unique) > 1)} {listed}"


def _first_data_row(top: pd.DataFrame, is_date: np.ndarray) -> int:
    is_count = top.map(is_number).to_numpy(bool)
    keyed = (
        is_date if is_date.sum(axis=0).max() > 1 or (len(top) < 3 and is_date.any()) else is_count
    )
    valid = keyed[:, keyed.sum(axis=0).argmax()]
    if not valid.any():
        raise InputError("The file has no dates or day numbers with counts beside them.")
    starts = np.flatnonzero(valid & ~np.append(False, valid[:-1])).tolist()
    widths = (top.to_numpy() != "").sum(axis=1)
    # A title can hold a date or a number too, but no row of headings stands above it.
    headed = (
        start
        for start in starts
        if start and not is_count[start - 1].any() and widths[start - 1] >= max(2, widths[start])
    )
    first = next(headed, starts[0])
    return starts[0] if valid[:first].sum() > 3 else int(first)


def _header_row(top: pd.DataFrame, first: int) -> int | None:
    """The nearest row above the data that names columns, not a row of tags, units or totals."""
    filled = (top.iloc[max(first - 4, 0) : first] != "").sum(axis=1).tolist()
    above = [first - back for back, count in enumerate(reversed(filled), 1) if count >= 2]
    named = [row for row in above if not any(is_number(c) for c in top.iloc[row])]
    untagged = [row for row in named if sum(c.startswith("#") for c in top.iloc[row]) < 2]
    nearest = untagged or named or above
    return nearest[0] if nearest else None


def _headings(top: pd.DataFrame, header: int | None) -> list[str]:
    if header is None:
        return _names([""] * top.shape[1])
    cells: list[str] = top.iloc[header].tolist()
    above: list[str] = top.iloc[header - 1].tolist() if header else []
    if len(set(cells)) < len(cells) and sum(map(bool, above)) > 1:
        # Merged cells above the headings, such as a place over its cases and its deaths.
        groups = itertools.accumulate(above, lambda group, cell: cell or group)
        cells = [f"{group} {cell}".strip() for group, cell in zip(groups, cells, strict=True)]
    return _names(cells)


def _names(cells: list[str]) -> list[str]:
    seen: collections.Counter[str] = collections.Counter()
    names = []
    for position, cell in enumerate(cells, 1):
        name = " ".join(cell.split())[:200] or f"column {position}"
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({position})")
    return names


def _melted(body: pd.DataFrame, dated: np.ndarray, header: pd.Series) -> pd.DataFrame:
    labels = body.loc[:, ~dated].rename(columns={"date": "date (label)", UNNAMED: "value (label)"})
    long = labels.iloc[np.repeat(np.arange(len(body)), dated.sum())]
    return long.assign(
        date=pd.array(np.tile(header.to_numpy()[dated], len(body)), dtype=object),
        **{UNNAMED: pd.array(body.loc[:, dated].to_numpy().ravel(), dtype=object)},
    )


def _spread(cells: pd.Series) -> list[str]:
    """A sample of a column's different cells, from all along it."""
    different = cells.unique()
    return [cell for cell in different[:: len(different) // 60 + 1] if not is_missing(cell)]


def _holds_numbers(cells: pd.Series) -> bool:
    sample = _spread(cells)
    return bool(sample) and sum(map(is_number, sample)) >= 0.6 * len(sample)


def _holds_dates(name: str, cells: pd.Series) -> bool:
    sample = _spread(cells)
    named = words.says(name, *_TIME_TOPICS) or name == "column 1"
    found = sum(dates.shape(cell) is not None and (named or not _is_large(cell)) for cell in sample)
    return bool(found) and found >= 0.5 * len(sample)


def _names_time(name: str, *topics: str) -> bool:
    return words.says(name, *topics) and words.meaning(name).measure is None


def _is_time_column(name: str, cells: pd.Series) -> bool:
    return any(words.says_only(name, topic) for topic in _TIME_TOPICS) or _holds_dates(name, cells)


def _time_cells(
    body: pd.DataFrame, options: Options, account: Account
) -> tuple[pd.Series, list[str]]:
    """Each row's time as text, and the columns that it came from."""
    names = list(body.columns)
    dated = [name for name in names if _holds_dates(name, body[name])]
    named = {
        t: [n for n in names if _names_time(n, t) and _holds_numbers(body[n])] for t in _TIME_TOPICS
    }
    offered = list(
        dict.fromkeys([*dated, *named["date"], *named["day"], *named["week"], *names[:30]])
    )
    if options.date:
        chosen = column_named(options.date, names, "date")
    elif dated:
        chosen = _main_date_column(body, dated, account)
    elif named["year"] and (named["week"] or named["month"]):
        parts = [named["year"][0], *(named["week"][:1] or [*named["month"][:1], *named["day"][:1]])]
        joint = "-W" if named["week"] else "-"
        padded = [body[part].map(lambda cell: cell.zfill(2) if cell else "?") for part in parts]
        account.notes.append(f"Dates were put together from {', '.join(map(quote, parts))}.")
        return padded[0].str.cat(padded[1:], sep=joint).rename(parts[1]), parts
    elif candidates := [*named["date"], *named["day"], *named["week"]]:
        chosen = candidates[0]
    elif names[0] == "column 1" and _holds_numbers(body[names[0]]) and len(names) == 2:
        chosen = names[0]
    else:
        hint = "Which column holds the date or the day number? A date needs its year."
        account.ask("date", hint, offered)
    account.settle("date", chosen, dict.fromkeys([chosen, *offered]))
    return body[chosen], [chosen]


def _main_date_column(body: pd.DataFrame, dated: list[str], account: Account) -> str:
    variety = {name: body[name].nunique() for name in dated}
    # A week beside a date, or a time stamp of the download, has far fewer different values.
    rivals = [name for name in dated if variety[name] > max(variety.values()) / 2]
    plain = [name for name in rivals if words.says_only(name, "date")]
    if len(plain) == 1:
        return plain[0]
    if len(body[rivals].drop_duplicates()) > variety[rivals[0]]:
        account.ask("date", "Several columns hold different dates. Which one counts?", rivals)
    return rivals[0]


def column_named(wanted: str, names: list[str], argument: str) -> str:
    matches = (
        [wanted] if wanted in names else [n for n in names if words.key(n) == words.key(wanted)]
    )
    if not matches:
        raise unknown("column", wanted, names, argument)
    return matches[0]


def _times(
    cells: pd.Series, body: pd.DataFrame, options: Options, account: Account
) -> tuple[pd.Series, str | None]:
    name, different = str(cells.name), cells.unique().tolist()
    if _holds_dates(name, cells):
        text = "".join([*map(str, body.columns[:50]), *different[:5]])
        is_persian = any("\u0600" <= letter <= "\u06ff" for letter in text)
        found = dates.read_dates(different, name, is_persian, options, account)
        stamps = {cell: np.datetime64(date, "s") for cell, date in found.by_cell.items() if date}
        return pd.to_datetime(cells.map(stamps)), found.period
    numbers = {
        c: pd.to_numeric(ascii_digits(c).replace(",", "."), errors="coerce") for c in different
    }
    numbers = {cell: float(number) for cell, number in numbers.items() if np.isfinite(number)}
    if not numbers:
        example = next((cell for cell in different if cell), "")
        raise InputError(
            f"{quote(example)} in {quote(name)} is not a date with a year, or a day number."
        )
    if serial := dates.serial_reader(numbers.values()):
        account.notes.append(f"The numbers in {quote(name)} were read as a spreadsheet's dates.")
        return pd.to_datetime(
            cells.map({c: np.datetime64(serial(n), "s") for c, n in numbers.items()})
        ), None
    if max(map(abs, numbers.values())) > 100_000:
        raise InputError(
            f"The numbers in {quote(name)} are too large to be days, and are not dates."
        )
    if words.says(name, "week"):
        account.notes.append("Week numbers were turned into days: week 1 ends on day 7.")
        return 7 * cells.map(numbers).astype(float), None
    return cells.map(numbers).astype(float), None


def _without_undated(table: Table, cells: pd.Series, account: Account) -> Table:
    """Totals and footnotes go. A mistyped date is an error, or its count would be lost."""
    undated = table.when.isna().to_numpy()
    if not undated.any():
        return table
    suspects = zip(
        cells[undated].items(), table.counts[undated].itertuples(index=False), strict=True
    )
    for (line, cell), counts in itertools.islice(suspects, 10_000):
        is_attempt = ascii_digits(cell)[:1].isdigit() or dates.shape(cell)
        if is_attempt and not words.says(cell, "whole") and any(map(is_number, counts)):
            raise InputError(
                f"Line {line}: {quote(cell)} is not a date in the same form as the others."
            )
    account.notes.append(f"{_lines(cells.index[undated])} without a date skipped.")
    return table.rows(~undated)
