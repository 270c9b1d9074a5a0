"""A card for each change (an intervention, campaign or series), and the menu that adds one."""

from typing import TypedDict

from dash import html
from dash.development.base_component import Component
from pydantic import Field

from epidash.models.definition import MAX_DAYS, Model
from epidash.schema import Schema
from epidash.simulation.scenario import Scenario, ScenarioData, require_parameter
from epidash.simulation.scenario_format import MAX_PULSES
from epidash.web.components.change_fields import (
    ChangeFields,
    campaign_fields,
    delay_fields,
    intervention_fields,
)
from epidash.web.components.widgets import Option, Path, options, widget
from epidash.web.workspace.commands.what_if import FEWER_CONTACTS


class _InterventionShape(Schema):
    targets: tuple[str, ...]
    by_factor: bool = Field(alias="byFactor")
    has_setting: bool = Field(False, alias="hasSetting")


class ChangesShape(Schema):
    """A scenario's changes without their numbers, as the browser sends them.

    The cards read their numbers from the browser's state, so a drag does not rebuild them.
    """

    #: The scenario's model, preset and country.
    setup: ScenarioData
    interventions: tuple[_InterventionShape, ...]
    #: How many campaigns there are.
    pulses: int
    #: The parameters that follow a series.
    series: tuple[str, ...]


class _CompartmentOption(Option):
    #: What the compartment counts, or "" for people. A campaign cannot mix units.
    unit: str


class _NamedChange(TypedDict):
    value: str
    label: str
    help: str


def panel(defaults: Scenario, shape: ChangesShape) -> list[Component]:
    """Lays out a card for each change, and then the delays that the changes are subject to."""
    model = defaults.model
    changing = {*shape.series, *(name for each in shape.interventions for name in each.targets)}
    for name in changing:
        require_parameter(model, name, "The changes")
    return [
        *(_intervention_card(model, index, each) for index, each in enumerate(shape.interventions)),
        *(_campaign_card(model, index) for index in range(min(shape.pulses, MAX_PULSES))),
        *(_series_card(model, name) for name in shape.series),
        *(field.component() for field in delay_fields(defaults, changing)),
    ]


def adder(model: Model) -> Component:
    """Makes the menu that adds a change. The command `add_change` reads its values."""
    named = [
        _NamedChange(value=f"measure:{index}", label=measure.name, help=measure.help)
        for index, measure in enumerate(model.measures)
    ]
    if model.transmission:
        fewer = "People meet fewer others, so each case infects fewer."
        named.insert(0, _NamedChange(value="contacts", label=FEWER_CONTACTS, help=fewer))
    parameters = options((n, model.label(n)) for n in model.parameters if n not in model.lags)
    items = widget("ChangeChoices", named=named, parameters=parameters)
    return widget("Menu", items, label="Add an intervention")


def _intervention_card(model: Model, index: int, shape: _InterventionShape) -> Component:
    path: Path = ["scenario", "interventions", index]
    fields = intervention_fields(
        model, index, shape.targets, by_factor=shape.by_factor, has_setting=shape.has_setting
    )
    days = _days(fields, fields.end.component(), _repeat_box("RepeatField", path))
    body = [fields.strength.component(), widget("ChangeBands", path=path), days]
    actions = [widget("FindBest", path=path)]
    if len(shape.targets) == 1 and not shape.has_setting:
        other = "value" if shape.by_factor else "factor"
        words = "Give a value instead" if shape.by_factor else "Give a percentage instead"
        actions.append(
            widget("Action", words, command="switch_effect", argument=[index, other], look="link")
        )
    body.append(html.Div(actions, className="change-actions"))
    return _card(path, _name_box(path, fields.strength.props["label"]), body)


def _campaign_card(model: Model, index: int) -> Component:
    path: Path = ["scenario", "pulses", index]
    fields = campaign_fields(index)
    compartments = [
        _CompartmentOption(value=name, label=model.label(name), group="", unit=model.unit(name))
        for name in model.compartments
    ]
    not_people = [name for name in model.compartments if model.unit(name)]
    body = [
        fields.strength.component(),
        widget("ChangeBands", path=path, notPeople=not_people),
        _days(fields, widget("CampaignEndField", **fields.end.props), _repeat_box("Field", path)),
        widget("CampaignEnds", path=path, compartments=compartments),
        html.Div(widget("FindBest", path=path), className="change-actions"),
    ]
    return _card(path, _name_box(path, "Campaign"), body)


def _series_card(model: Model, name: str) -> Component:
    parameter = model.parameters[name]
    unit = f" ({parameter.shown_unit})" if parameter.shown_unit else ""
    box = widget(
        "SeriesBox",
        name=name,
        show=parameter.display,
        label=f"Type or paste two columns: day or date, and value{unit}. They replace the slider.",
    )
    return _card(["scenario", "series", name], html.Strong(model.label(name)), [box])


def _card(path: Path, title: Component, body: list[Component]) -> Component:
    heading = html.Div([title, widget("Remove", path=path)], className="change-title")
    return widget("ChangeCard", [heading, *body], path=path)


def _name_box(path: Path, placeholder: str) -> Component:
    return widget("TextBox", path=[*path, "name"], label="Name", placeholder=placeholder)


def _days(fields: ChangeFields, end_box: Component, repeat_box: Component) -> Component:
    boxes = [fields.start.component(), end_box, repeat_box]
    return html.Div(boxes, className="change-days")


def _repeat_box(kind: str, path: Path) -> Component:
    return widget(
        kind,
        path=[*path, "every"],
        label="Repeat every",
        unit="days",
        show="count",
        limits=[1, MAX_DAYS],
        optional=True,
        placeholder="once",
    )
