"""The hospital beds: their fields, and their section of the sidebar."""

from dash import html
from dash.development.base_component import Component

from epidash.models.definition import Model
from epidash.simulation.scenario import Scenario
from epidash.web.components.field_types import FieldProps, ScenarioField, setting_field
from epidash.web.components.widgets import section, text

_NO_EXTRA_DEATHS = "The model does not raise deaths when patients outnumber the beds."


def bed_fields(defaults: Scenario) -> list[ScenarioField]:
    """Describes the hospital beds. A model with no hospital has none."""
    if not defaults.model.hospital:
        return []
    return [
        setting_field(
            "beds_per_1000",
            defaults.beds_per_1000,
            FieldProps(
                label="Hospital beds",
                help="Beds for every 1,000 people. Choosing a country sets this.",
                unit="per 1,000",
                range=(0, 20),
                limits=(0, 1000),
                optional=defaults.beds_per_1000 is None and not defaults.model.uses_free_beds,
            ),
        ),
        setting_field(
            "beds_free",
            defaults.beds_free,
            FieldProps(
                label="Share of beds free",
                help="The share of beds that other patients do not need.",
                unit="%",
                show="percent",
                range=(0, 1),
                limits=(0, 1),
            ),
        ),
    ]


def beds_panel(defaults: Scenario) -> list[Component]:
    """Lays out the hospital beds and their load, if the model has a hospital."""
    parts = [field.component() for field in bed_fields(defaults)]
    if not parts:
        return []
    parts.append(text("hospital", id="hospital-load", className="readout"))
    if note := beds_note(defaults.model):
        parts.append(html.P(note, className="hint"))
    return [section("Hospital beds", parts)]


def beds_note(model: Model) -> str:
    """Warns that the beds change no rate, which readers might expect. Empty if they do."""
    return "" if model.uses_free_beds else _NO_EXTRA_DEATHS
