"""The sliders that a teacher can pick. They are the sidebar's own, so the two never disagree."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from dash.development.base_component import Component

from epidash.simulation.scenario import Scenario
from epidash.web.components import controls, what_if
from epidash.web.workspace.commands.choices import baseline

_FIELDS = ("Field", "R0Field", "StartField", "DayField")
_GROUPS = {
    "r0": "Parameters",
    "parameters": "Parameters",
    "interventions": "Interventions",
    "pulses": "Interventions",
    "initial": "On day 0",
}
_FEWEST_USUAL, _MOST_USUAL = 3, 5


class Slider(NamedTuple):
    #: "r0", or the value's place in the scenario, as in "parameters.gamma".
    key: str
    group: str
    #: The widget that draws it.
    kind: str
    props: dict[str, Any]


def offered(scenario: Scenario) -> list[Slider]:
    data = scenario.to_dict()
    resting = baseline(data)
    shapes = [
        {"targets": change.targets, "by_factor": change.factor is not None}
        for change in scenario.interventions
    ]
    plan = {"setup": {}, "interventions": shapes, "pulses": len(scenario.pulses)}
    panels = [
        controls.parameter_panel(resting),
        what_if.panel(resting, what_if.Plan.read(plan | {"series": [*scenario.series]}, "Plan")),
        controls.start_panel(resting),
        what_if.beds(resting),
    ]
    sliders = (_slider(scenario, kind, props) for kind, props in _fields(panels))
    # A series replaces its parameter's slider.
    replaced = {f"parameters.{name}" for name in scenario.series}
    return [slider for slider in sliders if slider and slider.key not in replaced]


def usual(scenario: Scenario, sliders: list[Slider]) -> list[str]:
    """R0, the interventions and the values already changed; then the model's main parameters."""
    model, data = scenario.model, scenario.to_dict()
    keys = [slider.key for slider in sliders]
    # R0 stands for the transmission rates, which move with it.
    covered = {f"parameters.{name}" for name in model.transmission if "r0" in keys}
    planned = [key for key in keys if key == "r0" or key.endswith((".start", ".strength"))]
    planned = [key for key in planned if not key.startswith(("parameters.", "initial."))]
    changed = [slider.key for slider in sliders if _is_changed(data, slider.props)]
    main = [f"parameters.{name}" for name, each in model.parameters.items() if not each.folded]
    wanted, spare = ([k for k in part if k not in covered] for part in (planned + changed, main))
    ranked = [key for key in dict.fromkeys(wanted + spare) if key in keys]
    return ranked[: min(max(len(wanted), _FEWEST_USUAL), _MOST_USUAL)]


def _fields(part: Any) -> Iterator[tuple[str, dict[str, Any]]]:
    if isinstance(part, list):
        for each in part:
            yield from _fields(each)
    elif isinstance(part, Component):
        plain = part.to_plotly_json()
        if plain["type"] in _FIELDS:
            yield plain["type"], plain["props"]
        yield from _fields(plain["props"].get("children"))


def _slider(scenario: Scenario, kind: str, props: dict[str, Any]) -> Slider | None:
    place = props["path"][1:] if "path" in props else ["r0"]
    if place[0] in ("interventions", "pulses"):
        part, index, field = place
        item = getattr(scenario, part)[index]
        name = item.name or (
            "Campaign" if part == "pulses" else scenario.model.label(item.targets[0])
        )
        if field == "every" or (field == "end" and item.end is None):
            return None
        if kind == "DayField":
            # The ranges keep a start before its end.
            first = 0 if field == "start" else math.floor(item.start) + 1
            last = math.ceil(item.end) - 1 if field == "start" and item.end else scenario.days
            if part == "interventions" and item.every:
                # A spell that repeats moves as a whole, and must end before the next begins.
                last = scenario.days if field == "start" else math.floor(item.start + item.every)
            props = props | {"range": [first, max(last, first + 1)], "whole": True}
        else:
            place = [part, index, "strength"]
        if name != props["label"]:
            props = props | {"label": f"{name}: {props['label'][0].lower()}{props['label'][1:]}"}
    group = _GROUPS.get(place[0], "Population, time and beds")
    return Slider(".".join(map(str, place)), group, kind, props)


def _is_changed(scenario: dict[str, Any], props: dict[str, Any]) -> bool:
    # The length of the chart is how a scenario is looked at, not something to experiment with.
    if "resting" not in props or props["path"][1] == "days":
        return False
    _, part, *name = props["path"]
    return bool(
        (scenario[part].get(name[0], 0) if name else scenario.get(part)) != props["resting"]
    )
