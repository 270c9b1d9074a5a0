"""The sliders that a teacher can pick: the sidebar's fields, named to stand on their own."""

import dataclasses
import math
from typing import TypedDict

from epidash.simulation.scenario import Scenario, ScenarioData
from epidash.simulation.scenario_format import Intervention, Pulse
from epidash.web.components import fields
from epidash.web.components.beds import bed_fields
from epidash.web.components.change_fields import ChangeFields, delay_fields, fields_of_changes
from epidash.web.components.field_types import FieldProps, FieldWidget, ScenarioField, Topic
from epidash.web.workspace.change_names import bands_note, change_name
from epidash.web.workspace.origin import defaults_of

_HEADINGS: dict[Topic, str] = {
    "parameter": "Parameters",
    "change": "Interventions",
    "start": "On day 0",
    "setting": "Population, time and beds",
}
_MIN_USUAL, _MAX_USUAL = 3, 5


class Slider(TypedDict):
    #: The field's key, which links store.
    key: str
    #: The heading that it is listed under.
    group: str
    #: The widget that draws it.
    kind: FieldWidget
    props: FieldProps


def as_slider(field: ScenarioField) -> Slider:
    return Slider(key=field.key, group=_HEADINGS[field.topic], kind=field.kind, props=field.props)


def offered_fields(scenario: Scenario) -> list[ScenarioField]:
    """Lists every field that can be picked."""
    defaults = defaults_of(scenario.to_dict())
    offered = [field for group in fields.parameter_groups(defaults) for field in group.fields]
    for change, described in fields_of_changes(scenario):
        offered += _change_sliders(scenario, change, described)
    targets = [name for change in scenario.interventions for name in change.targets]
    offered += delay_fields(defaults, [*targets, *scenario.series])
    offered += fields.population_and_time_fields(defaults)
    offered += fields.start_group(defaults).fields
    offered += bed_fields(defaults)
    # A series replaces its parameter's slider, and so do the user's values by band.
    by_band = scenario.ages.means if scenario.ages else {}
    replaced = {fields.parameter_key(name) for name in (*scenario.series, *by_band)}
    if by_band.keys() & set(scenario.model.transmission):
        replaced.add(fields.R0_KEY)
    return [field for field in offered if field.key not in replaced]


def _change_sliders(
    scenario: Scenario, change: Intervention | Pulse, described: ChangeFields
) -> list[ScenarioField]:
    """Gives a change's days their sliders, whose ranges keep the start before the end."""
    last_start = math.ceil(change.end) - 1 if change.end else scenario.days
    last_end = scenario.days
    if isinstance(change, Intervention) and change.every:
        # A spell that repeats moves as a whole, and must end before the next begins.
        last_start, last_end = scenario.days, math.floor(change.start + change.every)
    sliders = [described.strength, _with_day_range(described.start, 0, last_start)]
    if change.end is not None:
        sliders.append(_with_day_range(described.end, math.floor(change.start) + 1, last_end))
    name = change_name(scenario.model, change) + bands_note(scenario, change)
    return [_with_name(slider, name) for slider in sliders]


def _with_day_range(field: ScenarioField, first: int, last: int) -> ScenarioField:
    props: FieldProps = {**field.props, "range": (first, max(last, first + 1)), "whole": True}
    return dataclasses.replace(field, props=props)


def _with_name(field: ScenarioField, name: str) -> ScenarioField:
    """Puts a change's name before a label, because no card around the slider shows it."""
    label = field.props["label"]
    if label == name:
        return field
    props: FieldProps = {**field.props, "label": f"{name}: {label[0].lower()}{label[1:]}"}
    return dataclasses.replace(field, props=props)


def usual_keys(scenario: Scenario, offered: list[ScenarioField]) -> list[str]:
    """Chooses the sliders to show until the teacher picks some.

    First come R0, each change's strength and start, and the values that are not at their defaults.
    The model's main parameters fill any room that is left.
    """
    model, data = scenario.model, scenario.to_dict()
    keys = {field.key for field in offered}
    wanted, covered = [], set()
    if fields.R0_KEY in keys:
        wanted.append(fields.R0_KEY)
        # R0 stands for the transmission rates, which move with it.
        covered = {fields.parameter_key(name) for name in model.transmission}
    for _, described in fields_of_changes(scenario):
        wanted += [described.strength.key, described.start.key]
    wanted += [f.key for f in offered if f.key not in covered and _is_changed(f, data)]
    main = [fields.parameter_key(n) for n, each in model.parameters.items() if not each.folded]
    spare = [key for key in main if key in keys and key not in covered and key not in wanted]
    count = min(max(len(wanted), _MIN_USUAL), _MAX_USUAL)
    return (wanted + spare)[:count]


def _is_changed(field: ScenarioField, scenario: ScenarioData) -> bool:
    # The length of the chart is how a scenario is looked at, not something to experiment with.
    if "defaultValue" not in field.props or not field.place or field.key == "days":
        return False
    section, *names = map(str, field.place)
    value = scenario[section].get(names[0], 0) if names else scenario.get(section)
    if value is None:
        value = field.props.get("fallback")
    return bool(value != field.props["defaultValue"])
