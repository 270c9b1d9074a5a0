"""The values of a scenario that a lesson can set or put on a slider, by name."""

import copy
import functools
import math
import operator
from collections.abc import Collection, Mapping
from typing import Any

from epidash.errors import InputError
from epidash.models.parts import Constant
from epidash.schema import Schema
from epidash.simulation.indicators import reproduction_number
from epidash.simulation.scenario import Scenario, resolve

R0 = "r0"
Path = tuple[str | int, ...]

_LISTS = {
    "intervention": ("interventions", ("start", "end", "factor", "value")),
    "campaign": ("pulses", ("start", "fraction")),
}


class _Target(Schema):
    r0: Constant


def paths(scenario: Scenario) -> dict[str, Path]:
    """Each name, and where its value is in the scenario's JSON form. R0 has no one place."""
    model, data = scenario.model, scenario.to_dict()
    found: dict[str, Path] = {name: ("parameters", name) for name in model.parameters}
    found |= {f"initial.{c}": ("initial", c) for c in model.compartments if c != model.remainder}
    for word, (key, fields) in _LISTS.items():
        for index, item in enumerate(data[key]):
            found |= {f"{word}{index + 1}.{f}": (key, index, f) for f in fields if f in item}
    return found


def value_at(data: Any, path: Path) -> Any:
    return functools.reduce(operator.getitem, path, data)


def with_values(
    scenario: Scenario, values: Mapping[str, Any], keeping_length: Collection[str] = ()
) -> Scenario:
    """R0 is set last, because the other values may change it."""
    data, known = copy.deepcopy(scenario.to_dict()), paths(scenario)
    for name, value in values.items():
        if name != R0:
            value_at(data, known[name][:-1])[known[name][-1]] = value
    for index in moving_whole(scenario, keeping_length):
        item, moved = scenario.interventions[index], data["interventions"][index]
        if f"intervention{index + 1}.end" not in values and isinstance(moved["start"], int | float):
            moved["end"] += moved["start"] - item.start
    changed = resolve(data)
    return _with_r0(changed, values[R0]) if R0 in values else changed


def moving_whole(scenario: Scenario, keeping_length: Collection[str]) -> list[int]:
    """The interventions whose end moves with their start: those named, and those that repeat."""
    return [
        index
        for index, item in enumerate(scenario.interventions)
        if item.end and (item.every or f"intervention{index + 1}.start" in keeping_length)
    ]


def layered(*layers: Mapping[str, Any]) -> Scenario:
    """Later keys replace earlier ones, but `parameters` add up until the model changes."""
    data: dict[str, Any] = {}
    for layer in layers:
        old, new = data.get("parameters", {}), layer.get("parameters", {})
        if layer.get("model", data.get("model")) != data.get("model"):
            old = {}
        data |= layer
        data["parameters"] = old | new if isinstance(old, dict) and isinstance(new, dict) else new
    r0 = _Target.read({R0: data.pop(R0)}, R0).r0 if R0 in data else None
    scenario = resolve(data)
    return scenario if r0 is None else _with_r0(scenario, r0)


def scalable_r0(scenario: Scenario) -> float:
    r0, _ = reproduction_number(scenario)
    if not (scenario.model.transmission and r0 and math.isfinite(r0)):
        raise InputError(
            "r0 cannot be set, because it does not follow from transmission here.",
            code="r0_not_settable",
        )
    return r0


def _with_r0(scenario: Scenario, r0: float) -> Scenario:
    if r0 < 0:
        raise InputError("r0 must be at least 0, not {r0!r}.", code="r0_negative", r0=r0)
    factor = r0 / scalable_r0(scenario)
    rates = {name: scenario.parameters[name] * factor for name in scenario.model.transmission}
    return resolve(scenario.with_parameters(rates).to_dict())
