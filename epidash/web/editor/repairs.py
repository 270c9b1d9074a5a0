"""The changes that one click on an error or a warning makes to a draft's text."""

import re
from typing import Any

from epidash.errors import InputError, KeyPath
from epidash.models.definition import read_toml
from epidash.models.expression import Operation, parse, renamed
from epidash.models.positions import locate
from epidash.schema import Schema
from epidash.web.editor.toml_text import rewrite

_NEW_PARAMETER = {"default": 0.1, "range": [0, 1]}


class Repair(Schema):
    label: str
    action: str
    path: KeyPath = ()
    name: str = ""
    replacement: str = ""


def repaired(text: str, repair: Repair) -> str:
    data = read_toml(text)
    if repair.action == "rename key" and (place := locate(text, repair.path)):
        rest = re.sub(rf"\b{re.escape(repair.name)}\b", "\0", text[place.start :], count=1)
        return text[: place.start] + rest.replace("\0", repair.replacement)
    try:
        _change(data, repair)
    except (LookupError, TypeError, AttributeError):
        raise InputError("The draft has changed since, so that repair no longer fits.") from None
    return rewrite(text, data, {})


def _change(data: dict[str, Any], repair: Repair) -> None:
    if repair.action == "add parameter":
        data.setdefault("parameters", {}).setdefault(repair.name, _NEW_PARAMETER)
        return
    entry: Any = data
    key = repair.path[-1]
    for step in repair.path[:-1]:
        entry = entry[step]
    match repair.action:
        case "replace":
            entry[key] = _replaced(entry[key], repair.name, repair.replacement)
        case "drains":
            tree = parse(rate := str(entry["rate"])).tree
            is_sum = isinstance(tree, Operation) and tree.operator in ("+", "-")
            entry["rate"] = f"{f'({rate})' if is_sum else rate} * {entry['from']}"
        case "unmarked":
            entry["kind"] = "infection"
            _mark_infected(data, entry["to"])
        case "mark infected":
            _mark_infected(data, entry["to"])
        case "respell":
            if str(entry[key]) != repair.name:
                raise LookupError
            entry[key] = repair.replacement
        case "twice":
            del entry["kind"]


def _mark_infected(data: dict[str, Any], name: str) -> None:
    if name not in data["infected"]:
        data["infected"] = [*data["infected"], name]


def _replaced(value: Any, name: str, replacement: str) -> Any:
    if isinstance(value, list):
        return [_replaced(each, name, replacement) for each in value]
    if isinstance(value, dict):
        return {_replaced(key, name, replacement): each for key, each in value.items()}
    if value == name:
        return replacement
    return renamed(value, {name: replacement})
