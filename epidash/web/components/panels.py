"""The sidebar's main sliders and its further settings, laid out from the fields."""

from collections.abc import Iterable

from dash import html
from dash.development.base_component import Component

from epidash.models.definition import Model
from epidash.simulation.scenario import Scenario
from epidash.web.components import ages, beds, fields
from epidash.web.components.field_types import ScenarioField
from epidash.web.components.starts import one_click_starts, start_chips
from epidash.web.components.widgets import section, text, widget
from epidash.web.workspace.origin import defaults_of


def reset_all(defaults: Scenario) -> Component:
    """Makes the row that counts the changes, with Undo and Reset all."""
    settings = [*fields.population_and_time_fields(defaults), *beds.bed_fields(defaults)]
    keys = [field.key for field in settings]
    original = defaults_of(defaults.to_dict(), country=None).to_dict()
    return widget("ResetAll", defaults=defaults.to_dict(), original=original, settingKeys=keys)


def main_panel(defaults: Scenario) -> list[Component]:
    """Lays out the sliders of the first screen."""
    parts: list[Component] = []
    for field in fields.main_fields(defaults):
        parts.append(_component(field))
        if field.key == fields.R0_KEY:
            parts.append(widget("HoldSwitch"))
    return parts


def more_settings(defaults: Scenario) -> list[Component]:
    """Lays out every setting that is not on the first screen."""
    return [
        *_start_sections(defaults),
        ages.ages_panel(defaults),
        *_parameter_sections(defaults),
        *_derived_values(defaults),
        *beds.beds_panel(defaults),
    ]


def _parameter_sections(defaults: Scenario) -> list[Component]:
    main = {field.key for field in fields.main_fields(defaults)}
    others = {
        group.title: [field for field in group.fields if field.key not in main]
        for group in fields.parameter_groups(defaults)
    }
    return [section(title, _components(listed)) for title, listed in others.items() if listed]


def _derived_values(defaults: Scenario) -> list[Component]:
    model = defaults.model
    names = [name for name in model.equations.derived(defaults.values) if model.derived[name].label]
    rows = [_derived_row(model, name) for name in names]
    return [section("Derived values", rows)] if rows else []


def _derived_row(model: Model, name: str) -> Component:
    derived = model.derived[name]
    label = widget("Name", label=model.label(name), symbol=derived.symbol or name)
    return html.Div([label, text("derived", name)], className="derived", title=derived.help)


def _start_sections(defaults: Scenario) -> list[Component]:
    """Lays out the population, the time and the amounts on day 0."""
    model, starts = defaults.model, fields.start_group(defaults)
    numbers = _components(fields.population_and_time_fields(defaults))
    date = widget("DateBox", path=["scenario", "start_date"], label="Date of day 0 (optional)")
    chips = start_chips(model, one_click_starts(model))
    return [
        section("Population and time", [*numbers, date]),
        section(starts.title, [chips, *_components(starts.fields)]),
    ]


def _components(described: Iterable[ScenarioField]) -> list[Component]:
    return [_component(field) for field in described]


def _component(field: ScenarioField) -> Component:
    """Makes a field's widget. That of a parameter also says if it differs by band."""
    if field.place[:1] == ("parameters",):
        return widget("ParameterField", name=field.place[1], **field.props)
    return field.component()
