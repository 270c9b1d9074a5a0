"""Writes the tables back into a model's text. Whatever they do not show stays as it was."""

import contextlib
import copy
import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

from epidash.analysis.latex import symbol
from epidash.errors import InputError, quote
from epidash.models.definition import COMPARTMENT_LISTS, NAMED_SECTIONS, read_toml
from epidash.models.expression import renamed
from epidash.models.parts import constant
from epidash.web.editor.state import EditorState, Row, Tables
from epidash.web.editor.tables import read_tables
from epidash.web.editor.toml_text import rewrite

Data = dict[str, Any]
_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")


def draft_text(draft: EditorState) -> str:
    """The draft as a model file. An error's path is (table, row, column)."""
    source, tables = draft.source or "", draft.tables
    if tables is None:
        return source
    data = read_toml(source)
    before = read_tables(data)
    if tables == before:
        return source
    _check_names(tables)
    rows = {name: filled(getattr(tables, name)) for name in (*NAMED_SECTIONS, "flows")}
    for section, entries in rows.items():
        _write_rows(data, section, entries, getattr(before, section))
    _write_cells(data, tables.about, before.about, ["name"])
    defaults = data.get("defaults", {})
    _write_cells(defaults, tables.about, before.about, ["population", "days"])
    moves = _moves(before, tables)
    _write_roles(data, defaults, rows["compartments"], before.compartments, moves)
    if defaults:
        data["defaults"] = defaults
    _follow(data, moves)
    return rewrite(source, data, {name: [row.origin for row in rows[name]] for name in rows})


def filled(rows: Iterable[Row]) -> list[Row]:
    return [row for row in rows if not row.is_blank]


def _check_names(tables: Tables) -> None:
    taken = set()
    for section in NAMED_SECTIONS:
        for index, row in enumerate(getattr(tables, section)):
            name = row.text("name")
            if not row.is_blank and (not name or name in taken):
                message = f"Two rows are named {quote(name)}." if name else "A row needs a name."
                raise InputError(message).at(section, index, "name")
            taken.add(name)


def _moves(before: Tables, after: Tables) -> dict[str, str | None]:
    """The new name of whatever was renamed, and None for what is gone."""
    moves: dict[str, str | None] = {}
    for section in NAMED_SECTIONS:
        rows = getattr(after, section)
        now = {row.text("name"): row.text("name") for row in rows if row.origin is None}
        now |= {row.origin: row.text("name") for row in rows}
        moves |= {row.origin: now.get(row.origin) for row in getattr(before, section)}
    return {old: new for old, new in moves.items() if old != new}


def _write_rows(data: Data, section: str, rows: Sequence[Row], before: Sequence[Row]) -> None:
    unedited = {row.origin: row for row in before}
    entries = []
    for row in rows:
        old = unedited.get(row.origin, Row())
        entry = copy.deepcopy(data[section][row.origin]) if row.origin in unedited else {}
        if section == "compartments":
            entry = _compartment(entry, row, old)
        elif section == "flows":
            _write_cells(entry, row, old, ["from", "to", "rate", "kind", "label"])
        else:
            _write_quantity(entry, row, old, is_parameter=section == "parameters")
        entries.append(entry)
    names = [row.text("name") for row in rows]
    data[section] = entries if section == "flows" else dict(zip(names, entries, strict=True))
    if not entries:
        del data[section]


def _compartment(entry: Data | str, row: Row, old: Row) -> Data | str:
    if entry and row.text("label") == old.text("label"):
        return entry
    label = row.text("label")
    return {**entry, "label": label} if entry and isinstance(entry, dict) else label


def _write_quantity(entry: Data, row: Row, old: Row, *, is_parameter: bool) -> None:
    _write_cells(entry, row, old, ["label", "show", "default", "formula"])
    # β would go on standing for a beta that is now called lambda.
    is_renamed = row.text("name") != old.text("name")
    if is_renamed and symbol(str(entry.get("symbol"))) == symbol(old.text("name")):
        entry.pop("symbol", None)
    ends = [row.text("low"), row.text("high")]
    if is_parameter and (ends != [old.text("low"), old.text("high")] or not all(ends)):
        usual = _usual_range(row)
        entry["range"] = [_number(end) if end else usual[i] for i, end in enumerate(ends)]


def _usual_range(row: Row) -> tuple[float, float]:
    """For a slider whose ends are left blank: round numbers with the value well inside."""
    value = 0.0
    with contextlib.suppress(InputError):
        value = constant(row.text("default"))
    is_share = row.text("default").endswith("%") and 0 <= value <= 1
    if row.text("show") == "percent" or is_share or not 0 < abs(value) < 1e300:
        return (0, 1)
    far = _number(f"{4 * abs(value):.1g}")
    near = _number(f"{value / 4:.1g}") if row.text("show") in ("days", "years") else 0
    return (-far if value < 0 else near, far)


def _write_cells(entry: Data, row: Row, old: Row, columns: Iterable[str]) -> None:
    for column in columns:
        if (text := row.text(column)) == old.text(column):
            continue
        if text:
            read = {"default": _number, "population": _count, "days": _count}.get(column)
            entry[column] = read(text) if read else text
        else:
            entry.pop(column, None)


def _number(text: str) -> Any:
    """A number if the text is one. Anything else stays text, for the model's checks to judge."""
    if not _NUMBER.fullmatch(text) or not math.isfinite(value := float(text)):
        return text
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def _count(text: str) -> Any:
    """People or days, whose thousands may be grouped. In a rate, 1,250 could be a decimal."""
    is_grouped = re.fullmatch(r"[1-9][0-9]{0,2}([\s,_][0-9]{3})+", text)
    return _number(re.sub(r"\D", "", text) if is_grouped else text)


def _write_roles(
    data: Data,
    defaults: Data,
    rows: Sequence[Row],
    before: Sequence[Row],
    moves: dict[str, str | None],
) -> None:
    """The columns that a file keeps elsewhere: who is infected or ill, and the start."""
    shown = {row.origin for row in before}
    for key in COMPARTMENT_LISTS:
        listed = data.get(key, [])
        if not isinstance(listed, list):
            continue
        kept = [new for old in listed if (new := moves.get(str(old), old)) is not None]
        if key != "hospital":
            ticked = {row.text("name"): bool(row.cells.get(key)) for row in rows}
            kept = [name for name in kept if ticked.get(str(name), True)]
            kept += [name for name, is_ticked in ticked.items() if is_ticked and name not in kept]
        if kept != listed:
            data[key] = kept
    stray = {k: v for k, v in defaults.get("initial", {}).items() if k not in shown}
    typed = {row.text("name"): _count(row.text("initial")) for row in rows if row.text("initial")}
    if "initial" in defaults or typed != {str(name): 1 for name in data.get("prevalence", [])[:1]}:
        defaults["initial"] = stray | typed


def _follow(data: Data, moves: dict[str, str | None]) -> None:
    """Carries renaming and removal into the keys that no table shows."""
    names = {old: new for old, new in moves.items() if new}
    for entry in data.get("compartments", {}).values():
        if isinstance(entry, dict) and isinstance(entry.get("start"), str):
            entry["start"] = renamed(entry["start"], names)
    for entry in data.get("parameters", {}).values():
        _follow_key(entry, "lag", moves)
    measures = data.get("measures")
    if moves and isinstance(measures, list) and all(isinstance(m, dict) for m in measures):
        keys = ("parameter", "from", "to")
        data["measures"] = [m for m in measures if all(_follow_key(m, k, moves) for k in keys)]
        if not data["measures"]:
            del data["measures"]


def _follow_key(entry: Data, key: str, moves: dict[str, str | None]) -> bool:
    """False if the key named only things that are gone. It is then removed."""
    if key not in entry:
        return True
    is_list = isinstance(entry[key], list)
    moved = [moves.get(str(name), name) for name in (entry[key] if is_list else [entry[key]])]
    if kept := [name for name in moved if name is not None]:
        entry[key] = kept if is_list else kept[0]
    else:
        del entry[key]
    return bool(kept)
