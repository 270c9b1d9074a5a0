"""Changes the values in a TOML text, and keeps its comments and layout."""

import contextlib
import json
import re
import tomllib
from collections.abc import Mapping, MutableMapping, Sequence
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, InlineTable, Table

from epidash.models.parts import NAMED_SECTIONS
from epidash.models.positions import comments

#: By section, where each of its entries was before: a name, a position, or None if it is new.
Origins = Mapping[str, Sequence[str | int | None]]


def rewrite(source: str, data: dict[str, Any], origins: Origins) -> str:
    """`source`, changed so that it holds `data`."""
    if _holds(source, data):
        return source
    # tomlkit cannot edit every layout, such as a table that is spread over the file.
    with contextlib.suppress(TOMLKitError, ValueError, LookupError, TypeError, AttributeError):
        document = tomlkit.parse(_with_rows_moved(source, data, origins))
        _update(document, data, depth=0)
        text = _spaced(tomlkit.dumps(document), data)
        if _holds(text, data):
            return text
    return "".join(f"{comment}\n" for comment in comments(source)) + tomlkit.dumps(data)


def _holds(text: str, data: dict[str, Any]) -> bool:
    def fingerprint(found: dict[str, Any]) -> str:
        # The order of compartments and of derived quantities has a meaning.
        sections = (found.get(section) for section in NAMED_SECTIONS)
        order = [list(section) for section in sections if isinstance(section, dict)]
        return json.dumps([found, order], sort_keys=True, default=str)

    return fingerprint(tomllib.loads(text)) == fingerprint(data)


def _spaced(text: str, data: dict[str, Any]) -> str:
    spaced = re.sub(r"(?m)^([^#\n].*\n)(?=\[[\w\[])", r"\1\n", text).rstrip("\n") + "\n"
    # What looks like a heading may be a line of a note.
    return spaced if _holds(spaced, data) else text


def _with_rows_moved(source: str, data: dict[str, Any], origins: Origins) -> str:
    """Removes and renames entries first, so that the others keep their own comments."""
    before = tomllib.loads(source)
    moved = [
        section
        for section, kept in origins.items()
        if before.get(section) and _keys(before[section]) != _unmoved(data.get(section, ()), kept)
    ]
    if not moved:
        return source
    document: Any = tomlkit.parse(source)
    for section in moved:
        entries = document[section]
        for key in reversed(_keys(before[section])):
            if key not in origins[section]:
                del entries[key]
        if isinstance(entries, Table | InlineTable):
            _rename(entries, dict(zip(origins[section], data.get(section, ()), strict=True)))
    return tomlkit.dumps(document)


def _keys(entries: Any) -> list[Any]:
    return list(entries if isinstance(entries, dict) else range(len(entries)))


def _unmoved(entries: Any, origins: Sequence[str | int | None]) -> list[Any]:
    return [key for key, origin in zip(_keys(entries), origins, strict=True) if key == origin]


def _rename(table: Table | InlineTable, names: Mapping[Any, str]) -> None:
    body = table.value.body
    for index, (key, item) in enumerate(body):
        if key is not None and names.get(key.key, key.key) != key.key:
            new = tomlkit.key(names[key.key])
            if isinstance(item, Table):
                new.sep = key.sep
                item.invalidate_display_name()
            body[index] = (new, item)


def _update(table: MutableMapping[str, Any], data: Mapping[str, Any], depth: int) -> None:
    for key in [key for key in table if key not in data]:
        del table[key]
    for key, value in data.items():
        old = table.get(key)
        if isinstance(old, MutableMapping) and isinstance(value, dict):
            _update(old, value, depth + 1)
        elif isinstance(old, list) and _is_rows(value) and (old or isinstance(old, AoT)):
            del old[len(value) :]
            for row, wanted in zip(old, value, strict=False):
                _update(row, wanted, depth + 1)
            for wanted in value[len(old) :]:
                old.append(wanted if isinstance(old, AoT) else _inline(wanted))
        elif key not in table or old != value:
            is_short = isinstance(table, InlineTable) or (depth > 0 and key == "initial")
            table[key] = _inline(value) if is_short and isinstance(value, dict) else value


def _is_rows(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(x, dict) for x in value)


def _inline(values: dict[str, Any]) -> InlineTable:
    table = tomlkit.inline_table()
    table.update(values)
    return table
