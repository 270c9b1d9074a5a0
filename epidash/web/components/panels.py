"""The sidebar's sections of parameters, beds, population and starts, laid out from the fields."""

from collections.abc import Iterable

from dash import html
from dash.development.base_component import Component

from epidash.models.definition import Model
from epidash.simulation.scenario import Scenario
from epidash.web.components import fields
from epidash.web.components.field_types import FieldGroup, ScenarioField
from epidash.web.components.starts import one_click_starts, start_chips
from epidash.web.components.widgets import fold, text, widget

_NO_EXTRA_DEATHS = "The model does not raise deaths when patients outnumber the beds."


def reset_all(defaults: Scenario) -> Component:
    """Makes the row that counts the changed values and can restore them all."""
    keys = [field.key for field in fields.setting_fields(defaults)]
    return widget("ResetAll", defaults=defaults.to_dict(), settingKeys=keys)


def parameter_panel(defaults: Scenario) -> list[Component]:
    """Lays out a section for each group of parameters, and one for the derived values."""
    sections = [
        fold(group.title, _usual_then_rare(group), is_open=True)
        if group.usual
        else fold(group.title, _components(group.rare), is_open=False)
        for group in fields.parameter_groups(defaults)
    ]
    return sections + _derived_values(defaults)


def _derived_values(defaults: Scenario) -> list[Component]:
    model = defaults.model
    names = [name for name in model.equations.derived(defaults.values) if model.derived[name].label]
    rows = [_derived_row(model, name) for name in names]
    return [fold("Derived values", rows, is_open=True)] if rows else []


def _derived_row(model: Model, name: str) -> Component:
    derived = model.derived[name]
    label = widget("Name", label=model.label(name), symbol=derived.symbol or name)
    return html.Div([label, text("derived", name)], className="derived", title=derived.help)


def beds_panel(defaults: Scenario) -> list[Component]:
    """Lays out the hospital beds and their load, if the model has a hospital."""
    parts = _components(fields.bed_fields(defaults))
    if not parts:
        return []
    parts.append(text("hospital", id="hospital-load", className="readout"))
    if note := beds_note(defaults.model):
        parts.append(html.P(note, className="hint"))
    return [fold("Hospital beds", parts, is_open=True)]


def beds_note(model: Model) -> str:
    """Warns that the beds change no rate, which readers might expect. Empty if they do."""
    return "" if model.uses_free_beds else _NO_EXTRA_DEATHS


def start_panel(defaults: Scenario) -> list[Component]:
    """Lays out the population, the time and the amounts on day 0."""
    model, starts = defaults.model, fields.start_group(defaults)
    numbers = _components(fields.population_and_time_fields(defaults))
    date = widget("DateBox", path=["scenario", "start_date"], label="Date of day 0 (optional)")
    chips = start_chips(model, one_click_starts(model))
    return [
        fold("Population and time", [*numbers, date], is_open=True),
        fold(starts.title, [chips, *_usual_then_rare(starts)], is_open=True),
    ]


def _usual_then_rare(group: FieldGroup) -> list[Component]:
    parts = _components(group.usual)
    if group.rare:
        title = f"{len(group.rare)} more"
        parts.append(fold(title, _components(group.rare), is_open=False, minor=True))
    return parts


def _components(described: Iterable[ScenarioField]) -> list[Component]:
    return [field.component() for field in described]
