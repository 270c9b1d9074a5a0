"""The types that describe a scenario field: one number of a scenario that a user can set."""

import dataclasses
from collections.abc import Sequence
from typing import Literal, NotRequired, TypedDict

from dash.development.base_component import Component

from epidash.web.components.widgets import Path, widget

#: The widgets that can edit a field. assets/js/sidebar/ has all but the plain Field.
FieldWidget = Literal["Field", "R0Field", "StartField", "DayField"]
#: What a field is about. Present lists its sliders by this.
Topic = Literal["parameter", "change", "start", "setting"]


class FieldProps(TypedDict):
    """What a field's widget is given. Numbers are as the scenario stores them, not as shown."""

    label: str
    #: The value's place in the browser's state. R0 has none, because it follows from the rates.
    path: NotRequired[Path]
    #: Follows the label. "β_I" is drawn with a subscript.
    symbol: NotRequired[str]
    help: NotRequired[str]
    unit: NotRequired[str]
    #: Names the conversion for display, such as "count", "percent" or "days".
    show: NotRequired[str]
    #: The slider's ends. Without them there is only a box to type in.
    range: NotRequired[tuple[float, float]]
    #: The least and the most that can be typed. None means no limit.
    limits: NotRequired[tuple[float | None, float | None]]
    #: Whether the slider has a logarithmic scale.
    log: NotRequired[bool]
    #: Whether only whole numbers are allowed.
    whole: NotRequired[bool]
    #: Whether the box may be left empty.
    optional: NotRequired[bool]
    #: What an empty box says.
    placeholder: NotRequired[str]
    #: The value that Reset restores. A start may be a share, such as "4%".
    defaultValue: NotRequired[float | str]
    #: The value to show while the scenario has none.
    fallback: NotRequired[float]
    #: For a start: what its compartment counts, if not people.
    counted: NotRequired[str]
    #: For an intervention's first day: whether its end moves with it.
    keepsLength: NotRequired[bool]


@dataclasses.dataclass(frozen=True, kw_only=True)
class ScenarioField:
    #: Names the field among Present's sliders, as in "parameters.gamma". Links store it.
    key: str
    topic: Topic
    props: FieldProps
    kind: FieldWidget = "Field"

    @property
    def place(self) -> tuple[str | int, ...]:
        """The keys that lead to the value in the scenario's JSON form. R0 has none."""
        return tuple(self.props.get("path", ())[1:])

    def component(self) -> Component:
        """Makes the widget that edits this field."""
        return widget(self.kind, **self.props)


@dataclasses.dataclass(frozen=True)
class FieldGroup:
    """The fields of one section of the sidebar."""

    title: str
    usual: Sequence[ScenarioField]
    #: These come last, and are never among the main sliders.
    rare: Sequence[ScenarioField] = ()

    @property
    def fields(self) -> list[ScenarioField]:
        return [*self.usual, *self.rare]


def setting_field(key: str, default: float | None, props: FieldProps) -> ScenarioField:
    """Describes the number that a scenario stores under `key`."""
    props["path"] = ["scenario", key]
    if default is not None:
        props["defaultValue"] = default
    return ScenarioField(key=key, topic="setting", props=props)
