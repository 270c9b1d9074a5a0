"""The changes that one click on an error or a warning makes to a draft's text."""

import dataclasses
import re
from typing import Any, Literal

from epidash.content import TomlData
from epidash.errors import InputError, KeyPath
from epidash.models.definition import read_toml
from epidash.models.expression import Operation, parse, renamed
from epidash.models.pairing import with_flows
from epidash.models.positions import locate
from epidash.web.pages.build.equation_files import with_roles
from epidash.web.pages.build.pasted_values import Value
from epidash.web.pages.build.toml_text import rewrite
from epidash.web.pages.build.unit_repair import give_unit

_NEW_PARAMETER = {"default": 0.1, "range": [0, 1]}


Action = Literal[
    "add parameter",
    "as flows",
    "convert rate",
    "drains",
    "give unit",
    "infected",
    "mark infected",
    "not ill",
    "relabel rate",
    "rename key",
    "replace",
    "respell",
    "twice",
    "unmarked",
]


@dataclasses.dataclass(frozen=True)
class Repair:
    """A button under a remark. The browser sends it back as it is when it is clicked."""

    label: str
    action: Action
    #: The value in the text that it changes.
    path: KeyPath = ()
    #: The name, unit or text that it acts on.
    name: str = ""
    #: The compartments that it acts on, if there may be several.
    names: tuple[str, ...] = ()
    replacement: str = ""


def repaired(text: str, repair: Repair) -> str:
    data = read_toml(text)
    if repair.action == "rename key" and (place := locate(text, repair.path)):
        rest = re.sub(rf"\b{re.escape(repair.name)}\b", "\0", text[place.start :], count=1)
        return text[: place.start] + rest.replace("\0", repair.replacement)
    if repair.action == "as flows":
        return rewrite(text, with_flows(data), {})
    try:
        if repair.action == "infected":
            data = with_roles(data)
            _mark_infected(data, repair.name)
        elif repair.action == "give unit":
            give_unit(data, repair.name)
        elif repair.action == "not ill":
            data = with_roles(data)
            data["prevalence"] = [name for name in data["prevalence"] if name not in repair.names]
        elif repair.action in ("convert rate", "relabel rate"):
            _change_unit(data, repair)
        else:
            _change(data, repair)
    except (LookupError, TypeError, AttributeError):
        raise InputError(
            "The draft has changed since, so that repair no longer fits.", code="repair_outdated"
        ) from None
    return rewrite(text, data, {})


def _change(data: TomlData, repair: Repair) -> None:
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


def _change_unit(data: TomlData, repair: Repair) -> None:
    """Gives a rate the model's time unit, and converts its numbers unless they are in it."""
    name, unit, wanted = repair.path[1], repair.name, repair.replacement
    entry = data["parameters"][name]
    if unit not in entry["unit"].lower():
        raise LookupError
    entry["unit"] = f"per {wanted}"
    if repair.action == "relabel rate":
        return

    def converted(amount: Any) -> Any:
        return amount and Value(amount, unit, is_rate=True).in_unit(wanted)

    entry["default"] = converted(entry["default"])
    for key in entry.keys() & {"range", "bounds"}:
        entry[key] = [converted(end) for end in entry[key]]
    for measure in data.get("measures", ()):
        if "value" in measure and measure.get("parameter") in (name, [name]):
            measure["value"] = converted(measure["value"])


def _mark_infected(data: TomlData, name: str) -> None:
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
