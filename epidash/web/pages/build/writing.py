"""Writes the tables back into a model's text. Whatever they do not show stays as it was."""

import copy
from collections.abc import Iterable, Sequence
from typing import Any

from epidash.analysis.latex import symbol
from epidash.errors import InputError
from epidash.models.definition import read_toml
from epidash.models.expression import renamed
from epidash.models.parts import COMPARTMENT_LISTS, NAMED_SECTIONS
from epidash.web.pages.build.equation_files import with_roles
from epidash.web.pages.build.numbers import Scale, count
from epidash.web.pages.build.parameter_cells import write_numbers
from epidash.web.pages.build.tables import read_tables, up_to_date, usual_start
from epidash.web.pages.build.toml_text import rewrite
from epidash.web.workspace.build_state import Draft, Row, Tables

Data = dict[str, Any]


def draft_text(draft: Draft) -> str:
    """The draft as a model file. An error's path is (table, row, column)."""
    source, tables = draft.source or "", draft.tables
    if tables is None:
        return source
    data = read_toml(source)
    before, tables = read_tables(data), up_to_date(tables, data)
    if tables == before:
        return source
    _check_names(tables)
    # What the tables show of a file with equations becomes part of it.
    data = with_roles(data)
    for section in (*NAMED_SECTIONS, "flows"):
        _write_rows(data, section, tables, before)
    rows = {name: filled(getattr(tables, name)) for name in (*NAMED_SECTIONS, "flows")}
    if before.has_equations:
        _write_equations(data, rows["compartments"], before.compartments)
    _write_cells(data, tables.about, before.about, ["name", "time_unit"])
    defaults = data.get("defaults", {})
    _write_cells(defaults, tables.about, before.about, ["population", "days"])
    moves = _moves(before, tables)
    _write_roles(data, defaults, rows["compartments"], before.compartments, moves)
    if defaults:
        data["defaults"] = defaults
    _follow(data, moves)
    origins = {name: [row.origin for row in rows[name]] for name in rows}
    by_name = {row.text("name"): row.origin for row in rows["compartments"]}
    origins["equations"] = [by_name[name] for name in data.get("equations", ())]
    return rewrite(source, data, origins)


def filled(rows: Iterable[Row]) -> list[Row]:
    return [row for row in rows if not row.is_blank]


def _check_names(tables: Tables) -> None:
    taken = set()
    for section in NAMED_SECTIONS:
        for index, row in enumerate(getattr(tables, section)):
            name = row.text("name")
            cell = (section, index, "name")
            if not row.is_blank and not name:
                raise InputError("A row needs a name.", code="row_without_name").at(*cell)
            if not row.is_blank and name in taken:
                error = InputError("Two rows are named {name!r}.", code="row_name_twice", name=name)
                raise error.at(*cell)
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


def _write_rows(data: Data, section: str, tables: Tables, before: Tables) -> None:
    unedited = {row.origin: row for row in getattr(before, section)}
    entries: dict[str | int, Data | str] = {}
    for index, row in enumerate(getattr(tables, section)):
        if row.is_blank:
            continue
        old = unedited.get(row.origin, Row())
        entry = copy.deepcopy(data[section][row.origin]) if row.origin in unedited else {}
        if section == "compartments":
            entry = _compartment(entry, row, old)
        elif section == "flows":
            _write_cells(entry, row, old, ["from", "to", "rate", "kind", "label"])
        else:
            _write_quantity(entry, row, old)
        if section == "parameters":
            try:
                _write_parameter(entry, row, tables.time_unit, before.time_unit)
            except InputError as error:
                raise error.at(section, index, *error.path) from None
        entries[index if section == "flows" else row.text("name")] = entry
    data[section] = list(entries.values()) if section == "flows" else entries
    if not entries:
        del data[section]


def _compartment(entry: Data | str, row: Row, old: Row) -> Data | str:
    fields = entry if isinstance(entry, dict) else {"label": entry}
    is_table = isinstance(entry, dict) and bool(entry)
    if not entry or row.text("label") != old.text("label"):
        fields["label"] = row.text("label")
    _write_cells(fields, row, old, ["unit"])
    return fields if is_table or "unit" in fields else str(fields["label"])


def _write_quantity(entry: Data, row: Row, old: Row) -> None:
    _write_cells(entry, row, old, ["label", "show", "formula"])
    # β would go on standing for a beta that is now called lambda.
    is_renamed = row.text("name") != old.text("name")
    if is_renamed and symbol(str(entry.get("symbol"))) == symbol(old.text("name")):
        entry.pop("symbol", None)


def _write_parameter(entry: Data, row: Row, time_unit: str, former_time_unit: str) -> None:
    scale = Scale(row.text("show"), time_unit)
    write_numbers(entry, row, scale)
    # 14 days stay 14 days under another time unit, so the rate and its unit have changed.
    if scale.is_duration and entry.get("unit") == f"per {former_time_unit}":
        entry["unit"] = f"per {time_unit}"


def _write_equations(data: Data, rows: Sequence[Row], before: Sequence[Row]) -> None:
    """In the text's order, and with its own value wherever a cell was not edited."""
    written = data["equations"]
    place = {name: index for index, name in enumerate(written)}
    shown = {row.origin: row.text("equation") for row in before}
    data["equations"] = {
        row.text("name"): written[row.origin] if text == shown.get(row.origin) else text
        for row in sorted(rows, key=lambda row: place.get(row.origin, len(place)))
        if (text := row.text("equation"))
    }


def _write_cells(entry: Data, row: Row, old: Row, columns: Iterable[str]) -> None:
    for column in columns:
        if (text := row.text(column)) == old.text(column):
            continue
        if text:
            entry[column] = count(text) if column in ("population", "days") else text
        else:
            entry.pop(column, None)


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
    typed = {row.text("name"): count(row.text("initial")) for row in rows if row.text("initial")}
    if "initial" in defaults or typed != usual_start(data | {"defaults": defaults}):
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
