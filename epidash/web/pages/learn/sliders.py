"""A step's sliders: the sidebar's fields, with the labels and ranges that suit a lesson."""

from epidash.lessons import settings
from epidash.lessons.format import Slider
from epidash.lessons.stage import Stage
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.simulation.scenario_format import Intervention, Pulse
from epidash.web.components import fields
from epidash.web.components.change_fields import ChangeFields, fields_of_changes
from epidash.web.components.field_types import FieldProps, FieldWidget, ScenarioField


class LessonSlider(FieldProps):
    #: The widget that draws it.
    kind: FieldWidget


def slider_props(stage: Stage, slider: Slider) -> LessonSlider:
    """Describes a slider of a step. The lesson file's own label and range come first."""
    props = _usual_props(stage.scenario, slider)
    if slider.label:
        props["label"] = slider.label
    if slider.range:
        props["range"] = props["limits"] = slider.range
    if slider.keeps_length:
        props["kind"], props["keepsLength"] = "DayField", True
    return props


def slider_value(result: Result, slider: Slider) -> float | str:
    """Gives a slider's value in a run. A start may be a share, such as "4%"."""
    if slider.name == settings.R0:
        return result.indicators.r0 or 0
    *parent, key = settings.paths(result.scenario)[slider.name]
    value: float | str = settings.value_at(result.scenario.to_dict(), tuple(parent)).get(key, 0)
    return value


def _usual_props(scenario: Scenario, slider: Slider) -> LessonSlider:
    if slider.name == settings.R0:
        return _without_help(fields.r0_field(scenario.model, settings.scalable_r0(scenario)))
    place = settings.paths(scenario)[slider.name]
    section, name = place[0], str(place[-1])
    if section == "parameters":
        props = _as_described(fields.parameter_field(scenario, name))
        # A step's parameters have no Reset button.
        del props["defaultValue"]
        return props
    if section == "initial":
        return _start_slider(scenario, name, has_own_range=slider.range is not None)
    change, described = next(
        (change, described)
        for change, described in fields_of_changes(scenario)
        if described.start.place[:-1] == place[:-1]
    )
    if name in ("start", "end"):
        return _day_slider(scenario, change, described, name)
    return _strength_slider(scenario, change, described.strength)


def _start_slider(scenario: Scenario, compartment: str, *, has_own_range: bool) -> LessonSlider:
    props = _without_help(fields.start_field(scenario, compartment))
    props["label"] += " on day 0"
    del props["symbol"]
    if not has_own_range or isinstance(props["defaultValue"], str):
        return props
    # A StartField picks its own range and can switch its unit, so a fixed range needs a Field.
    plain = LessonSlider(kind="Field", path=props["path"], label=props["label"], fallback=0)
    if unit := props.get("counted"):
        return {**plain, "show": "value", "unit": unit}
    if scenario.in_shares:
        return {**plain, "show": "percent", "unit": "%"}
    return {**plain, "show": "count", "unit": "people", "whole": True}


def _day_slider(
    scenario: Scenario, change: Intervention | Pulse, described: ChangeFields, edge: str
) -> LessonSlider:
    """Describes a change's "start" or "end" as a slider over the days of the chart."""
    field = described.start if edge == "start" else described.end
    # Only a DayField keeps the length of a repeating spell as its start moves.
    repeats = isinstance(change, Intervention) and change.every
    return LessonSlider(
        kind=field.kind if repeats else "Field",
        path=field.props["path"],
        label=f"{_title(change)}: {edge} day",
        show="count",
        whole=True,
        range=(0, scenario.days),
        limits=(0, None),
    )


def _strength_slider(
    scenario: Scenario, change: Intervention | Pulse, field: ScenarioField
) -> LessonSlider:
    if isinstance(change, Pulse):
        return {**_without_help(field), "label": f"{_title(change)}: share reached"}
    if change.factor is None:
        return {**_as_described(field), "label": scenario.model.label(change.targets[0])}
    # Lessons speak of the rate, even where the sidebar shows its duration.
    return {
        **_without_help(field),
        "label": f"{_title(change)}: share of the usual rate",
        "show": "percent",
        "unit": "%",
        "range": (0, 1 if change.factor <= 1 else 2 * change.factor),
    }


def _title(change: Intervention | Pulse) -> str:
    return change.name or ("Campaign" if isinstance(change, Pulse) else "Intervention")


def _as_described(field: ScenarioField) -> LessonSlider:
    return {**field.props, "kind": field.kind}


def _without_help(field: ScenarioField) -> LessonSlider:
    """Leaves out the sidebar's explanation, because the step's text gives its own."""
    props = _as_described(field)
    del props["help"]
    return props
