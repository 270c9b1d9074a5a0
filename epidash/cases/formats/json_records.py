"""JSON, in the shapes that APIs give it: lists of records, and counts keyed by date.

A file may hold several tables at any depth. Each is named by the keys that lead to it, and is
chosen like a workbook's sheet.
"""

import contextlib
import datetime as dt
import itertools
import json
import re
from typing import Any

import pandas as pd

from epidash.cases import dates, words
from epidash.cases.choices import Account, Options
from epidash.cases.columns import TIME_TOPICS, is_plain_date
from epidash.cases.formats.limits import check_size
from epidash.cases.formats.sheet import as_text
from epidash.errors import InputError, quote, unknown

Record = dict[str, Any]
#: By the keys that lead to them.
Tables = dict[tuple[str, ...], list[Record]]

_OPENING = re.compile(r'\s*[\[{]\s*[\[{"\]}]')
_SPACE = re.compile(r"\s*")
_TOP = "(top level)"
_SAMPLE = 20
_MANY_PARTS = 6
# Seconds or milliseconds since 1970, from 1973 to 2096. No count or yyyymmdd is written so.
_SECONDS, _MILLISECONDS = range(10**8, 4 * 10**9), range(10**11, 4 * 10**12)


def is_json(text: str) -> bool:
    return _OPENING.match(text) is not None


def read_json(text: str, options: Options, account: Account) -> pd.DataFrame:
    """The records as a grid, whose first row holds the names of their fields."""
    try:
        found = _tables(_parsed(text))
    except RecursionError:
        found = {}
    found = {path: records for path, records in found.items() if _is_table(records)}
    timed = {path: records for path, records in found.items() if _time_fields(records)}
    # Without any dates, the reader asks which field holds the time.
    tables = {".".join(path) or _TOP: records for path, records in (timed or found).items()}
    if not tables:
        raise InputError(
            "This JSON file is not a table. It needs a list of records, or counts keyed by date.",
            code="case_file_not_a_table",
        )
    return _grid(tables[_chosen(tables, options, account)], account)


def _is_table(records: list[Record]) -> bool:
    """A lone record without a date is a setting or a description."""
    if len(records) == 1 and not any(is_plain_date(str(value)) for value in records[0].values()):
        return False
    return any(len(record) > 1 for record in records)


def _parsed(text: str) -> Any:
    """One value, or the list of those that follow one another, as in JSON Lines."""
    decoder, values, position = json.JSONDecoder(parse_constant=lambda _: None), [], 0
    try:
        while (space := _SPACE.match(text, position)) and space.end() < len(text):
            value, position = decoder.raw_decode(text, space.end())
            values.append(value)
    except ValueError as error:
        raise InputError(
            "This JSON file is damaged or cut off at line {line}, column {column}.",
            code="json_damaged",
            line=getattr(error, "lineno", text.count("\n", 0, position) + 1),
            column=getattr(error, "colno", 1),
        ) from None
    return values[0] if len(values) == 1 else values


def _chosen(tables: dict[str, list[Record]], options: Options, account: Account) -> str:
    if options.sheet is not None and options.sheet not in tables:
        raise unknown("sheet", options.sheet, tables)
    # A single dated record beside the table only describes the file.
    likely = [name for name, records in tables.items() if len(records) > 1] or list(tables)
    if options.sheet is None and len(likely) > 1:
        account.ask("sheet", "Which part of the file holds the counts?", likely)
    name = likely[0] if options.sheet is None else options.sheet
    if len(tables) > 1:
        account.settle("sheet", name, tables)
    return name


def _tables(node: Any) -> Tables:
    if isinstance(node, list):
        return _in_list(node)
    if not isinstance(node, dict) or not node:
        return {}
    if _is_keyed_by_date(node):
        return _in_list([each for key, value in node.items() for each in _dated(key, value)])
    if records := _from_columns(node):
        return {(): records}
    return _in_parts(node)


def _in_list(items: list[Any]) -> Tables:
    """The list's own records, and the tables inside them."""
    are_rows = bool(items) and all(isinstance(item, list) for item in items)
    if are_rows and not any(isinstance(cell, dict | list) for cell in items[0]):
        return {(): _from_rows(items)}
    tables: Tables = {}
    for item in items:
        own = _flattened(item) if isinstance(item, dict) else {}
        if own:
            tables.setdefault((), []).append(own)
        if isinstance(item, list) or (isinstance(item, dict) and _has_collections(item)):
            for path, records in _tables(item).items():
                tables.setdefault(path or ("[]",), []).extend(_labelled(records, own))
    return tables


def _in_parts(node: Record) -> Tables:
    """The tables under an object's keys. Those of one form are joined, as for several places."""
    series = {
        key: part
        for key, part in node.items()
        if isinstance(part, dict) and _is_keyed_by_date(part) and not _has_collections(part)
    }
    tables: Tables = {}
    if series:
        check_size(max(map(len, series.values())), len(series))
        by_date: dict[str, Record] = {}
        for key, counts in series.items():
            for date, count in counts.items():
                by_date.setdefault(date, {"date": date})[key] = count
        tables[()] = list(by_date.values())
    by_path: dict[tuple[str, ...], dict[str, list[Record]]] = {}
    for key, part in node.items():
        for path, records in ({} if key in series else _tables(part)).items():
            by_path.setdefault(path, {})[key] = records
    for path, parts in by_path.items():
        if not _are_alike(parts):
            tables |= {(key, *path): records for key, records in parts.items()}
            continue
        are_measures = all(words.meaning(key).measure for key in parts)
        heading = "measure" if are_measures else "place"
        tables[("*", *path)] = [
            {heading: key} | record
            for key, records in parts.items()
            for record in _labelled(records, _flattened(node[key]) if path else {})
        ]
    return tables


def _are_alike(parts: dict[str, list[Record]]) -> bool:
    if len(parts) < 2 or not all(map(_time_fields, parts.values())):
        return False
    fields = {frozenset(records[0]) for records in parts.values()}
    return len(fields) == 1 or len(parts) >= _MANY_PARTS


def _has_collections(node: Record) -> bool:
    return any(isinstance(value, dict | list) for value in node.values())


def _is_keyed_by_date(node: Record) -> bool:
    keys = list(itertools.islice(node, _SAMPLE))
    dated = [key for key in keys if key[:1].isdigit() or is_plain_date(key)]
    found = sum(bool(dates.shape(key) or _moment(key, _MILLISECONDS)) for key in dated)
    return 2 * found > len(keys)


def _dated(date: str, value: Any) -> list[Record]:
    """The records of one date, which holds a count, a record, or a record for each place."""
    if not isinstance(value, dict):
        return [{"date": date, "count": value}]
    if all(isinstance(part, dict) and _is_name(key) for key, part in value.items()):
        return [{"date": date, "place": key} | part for key, part in value.items()]
    return [{"date": date} | value]


def _is_name(key: str) -> bool:
    """Whether a key may name a place, unlike "deaths" or "total"."""
    meaning = words.meaning(key)
    return meaning.measure is None and bool(meaning.rest)


def _from_columns(node: Record) -> list[Record]:
    """Records from a list for each field, or from rows beside a list of their headings."""
    lists = {key: part for key, part in node.items() if isinstance(part, list) and part}
    columns = {key: part for key, part in lists.items() if not isinstance(part[0], dict | list)}
    rows = [part for part in lists.values() if isinstance(part[0], list)]
    if len(rows) == 1 and all(isinstance(row, list) for row in rows[0]):
        for names in columns.values():
            if len(names) == len(rows[0][0]) and all(isinstance(name, str) for name in names):
                return _from_rows([names, *rows[0]])
    parts = list(node.values())
    if all(isinstance(part, dict) and "0" in part for part in parts):
        # pandas keys each column by the numbers of its rows.
        columns = {key: [part.get(row) for row in parts[0]] for key, part in node.items()}
    elif len(lists) > len(columns):
        return []
    if len(columns) < 2 or len(set(map(len, columns.values()))) > 1:
        return []
    return _from_rows([list(columns), *map(list, zip(*columns.values(), strict=True))])


def _from_rows(rows: list[Any]) -> list[Record]:
    is_headed = len(rows) > 1 and all(isinstance(cell, str) for cell in rows[0])
    is_headed = is_headed and not any(map(is_plain_date, rows[0]))
    names = rows[0] if is_headed else [f"column {n}" for n in range(1, len(rows[0]) + 1)]
    return [_flattened(dict(zip(names, row, strict=False))) for row in rows[is_headed:]]


def _flattened(node: Any) -> Record:
    """An object's plain values. {"cases": {"new": 3}} gives the field "cases new"."""
    if not isinstance(node, dict):
        return {}
    flat: Record = {}
    for key, value in node.items():
        if isinstance(value, dict):
            inner = {} if _is_keyed_by_date(value) else _flattened(value)
            # GeoJSON and ArcGIS wrap all of a record's fields.
            prefix = "" if key in ("attributes", "properties", "fields") else f"{key} "
            flat |= {prefix + name: each for name, each in inner.items()}
        elif not isinstance(value, list):
            flat[key] = value
    return flat


def _labelled(records: list[Record], owner: Record) -> list[Record]:
    """Adds the names that the records' owner has, and its date if they have none."""
    if not owner:
        return records
    times = _time_fields([owner])
    labels = {k: v for k, v in owner.items() if isinstance(v, str) and k not in times}
    if not _time_fields(records):
        labels |= {name: owner[name] for name in times}
    check_size(len(records), len(labels))
    return [labels | record for record in records]


def _names_time(field: str) -> bool:
    is_time = words.says(field, *TIME_TOPICS) or "time" in field.lower()
    return is_time and words.meaning(field).measure is None


def _time_fields(records: list[Record]) -> set[str]:
    return {
        field
        for record in records[:2]
        for field, value in record.items()
        if (isinstance(value, str) and is_plain_date(value)) or (value and _names_time(field))
    }


def _moment(value: Any, scale: range) -> dt.datetime | None:
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        if (number := int(value)) in scale:
            return dt.datetime.fromtimestamp(number / (1 if scale is _SECONDS else 1000), dt.UTC)
    return None


def _grid(records: list[Record], account: Account) -> pd.DataFrame:
    fields = list(dict.fromkeys(itertools.chain.from_iterable(records)))
    check_size(len(records), len(fields))
    columns = []
    for field in fields:
        values = [record.get(field) for record in records]
        if _names_time(field) or field == "column 1":
            values = _without_timestamps(values, field, account)
        columns.append([as_text(field), *("" if v is None else as_text(v) for v in values)])
    return pd.DataFrame(list(zip(*columns, strict=True)), dtype=object)


def _without_timestamps(values: list[Any], field: str, account: Account) -> list[Any]:
    for scale in (_MILLISECONDS, _SECONDS):
        if any(values) and all(_moment(value, scale) for value in values if value):
            moments = [_moment(value, scale) for value in values]
            account.notes.append(f"The timestamps in {quote(field)} were read as dates in UTC.")
            return [moment and moment.date() for moment in moments]
    return values
