"""The hospital beds: their fields, and their section of the sidebar."""

from dash import html
from dash.development.base_component import Component

from epidash.models.definition import Model
from epidash.simulation.countries import get_country
from epidash.simulation.hospital import USUAL_BED_SHARE
from epidash.simulation.scenario import USUAL_BEDS_PER_1000, Scenario
from epidash.web.components.field_types import FieldProps, ScenarioField, setting_field
from epidash.web.components.widgets import section, text

_NO_EXTRA_DEATHS = "The model does not raise deaths when patients outnumber the beds."


def bed_fields(defaults: Scenario) -> list[ScenarioField]:
    """Describes the hospital beds. A model whose cases are not people may have none."""
    model = defaults.model
    if model.hospital:
        beds = _beds_props()
        beds["optional"] = defaults.beds_per_1000 is None and not model.uses_free_beds
        return [
            setting_field("beds_per_1000", defaults.beds_per_1000, beds),
            setting_field("beds_free", defaults.beds_free, _free_props()),
        ]
    if not model.takes_bed_share:
        return []
    share = _share_props(
        "Cases who need a bed",
        "The share of current cases who are patients. The usual value is made up for teaching.",
    )
    share["range"] = (0, 0.3)
    per_1000 = USUAL_BEDS_PER_1000 if defaults.beds_per_1000 is None else defaults.beds_per_1000
    if defaults.assumed_free_beds is None:
        beds_field = setting_field("beds_per_1000", None, {**_beds_props(), "optional": True})
    else:
        beds_field = _assumed_field("beds_per_1000", per_1000, _beds_props())
    return [
        _assumed_field("bed_share", USUAL_BED_SHARE, share),
        beds_field,
        _assumed_field("beds_free", defaults.beds_free, _free_props()),
    ]


def _assumed_field(key: str, usual: float, props: FieldProps) -> ScenarioField:
    """Describes a number that the scenario leaves out until the user sets it."""
    props["fallback"] = usual
    return setting_field(key, usual, props)


def _beds_props() -> FieldProps:
    return FieldProps(
        label="Hospital beds",
        help="Beds for every 1,000 people. A country sets this, if its figure is known.",
        unit="per 1,000",
        range=(0, 20),
        limits=(0, 1000),
    )


def _free_props() -> FieldProps:
    return _share_props("Share of beds free", "The share of beds that other patients do not need.")


def _share_props(label: str, meaning: str) -> FieldProps:
    return FieldProps(
        label=label, help=meaning, unit="%", show="percent", range=(0, 1), limits=(0, 1)
    )


def beds_panel(defaults: Scenario) -> list[Component]:
    """Lays out the hospital beds and their load, if the model has patients."""
    parts = [field.component() for field in bed_fields(defaults)]
    if not parts:
        return []
    if missing := _missing_beds(defaults):
        parts.insert(0, html.P(missing, className="hint"))
    parts.append(text("hospital", id="hospital-load", className="readout"))
    if note := beds_note(defaults.model):
        parts.append(html.P(note, className="hint"))
    return [section("Hospital beds", parts)]


def _missing_beds(defaults: Scenario) -> str:
    """Says so if there is no figure for the beds of the chosen country."""
    country = get_country(defaults.country) if defaults.country else None
    if country is None or country.beds_per_1000 is not None:
        return ""
    if defaults.beds_per_1000 is None:
        return f"There is no figure for the beds of {country.name}. Type your own."
    return f"There is no figure for the beds of {country.name}. These start as the model's own."


def beds_note(model: Model) -> str:
    """Warns that the beds change no rate, which readers might expect. Empty if they do."""
    return "" if model.uses_free_beds else _NO_EXTRA_DEATHS
