"""A step's sliders, as the kinds and properties of the fields that the other pages use too."""

from typing import Any

from epidash.lessons import settings
from epidash.lessons.format import Slider
from epidash.lessons.stage import Stage
from epidash.web.components.controls import parameter_props

_SHARE = {"show": "percent", "unit": "%", "range": [0, 1], "limits": [0, 1]}


def slider_props(stage: Stage, slider: Slider) -> dict[str, Any]:
    props = _usual_props(stage, slider)
    if slider.label:
        props["label"] = slider.label
    if slider.range:
        props |= {"range": slider.range, "limits": slider.range}
    return props


def _usual_props(stage: Stage, slider: Slider) -> dict[str, Any]:
    scenario, model = stage.scenario, stage.scenario.model
    if slider.name == settings.R0:
        highest = 5 if settings.scalable_r0(scenario) < 4 else 20
        names = {"kind": "R0Field", "label": "Reproduction number", "symbol": "R_0"}
        return names | {"range": [0, highest], "limits": [0, None]}
    path = settings.paths(scenario)[slider.name]
    section, name = path[0], str(path[-1])
    field: dict[str, Any] = {"kind": "Field", "path": ["scenario", *path]}
    if section == "parameters":
        return field | parameter_props(name, model.parameters[name])
    if section == "initial":
        amount = scenario.initial.get(name, 0)
        field["label"] = f"{model.label(name)} on day 0"
        if slider.range and not isinstance(amount, str):
            if model.unit(name) or scenario.in_shares:
                measure = {"unit": model.unit(name) or "%", "fallback": 0}
                return field | measure | {"show": "value" if model.unit(name) else "percent"}
            return field | {"show": "count", "unit": "people", "whole": True, "fallback": 0}
        return field | {"kind": "StartField", "resting": amount, "counted": model.unit(name)}
    change = (scenario.pulses if section == "pulses" else scenario.interventions)[int(path[1])]
    title = change.name or ("Campaign" if section == "pulses" else "Intervention")
    if name in ("start", "end"):
        days = {"range": [0, scenario.days], "limits": [0, None], "show": "count", "whole": True}
        if change.every and section == "interventions":
            field["kind"] = "DayField"
        return field | days | {"label": f"{title}: {name} day"}
    if name == "fraction":
        return field | _SHARE | {"label": f"{title}: share reached"}
    target = scenario.interventions[int(path[1])].targets[0]
    if name == "value":
        return field | parameter_props(target, model.parameters[target])
    factor = scenario.interventions[int(path[1])].factor or 0
    wide = {"range": [0, 1 if factor <= 1 else 2 * factor], "limits": [0, None]}
    return field | _SHARE | wide | {"label": f"{title}: share of the usual rate"}
