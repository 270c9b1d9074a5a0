"""The choice of model, preset and country, and where their values come from."""

from dash import html
from dash.development.base_component import Component

from epidash.models.library import all_models
from epidash.simulation import phrases
from epidash.simulation.countries import country_names, country_source
from epidash.simulation.presets import all_presets, get_preset
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.web.components.widgets import Option, widget
from epidash.web.workspace.origin import changed_choices

CHANGED_NOTE = "This run departs from the preset."
_OTHER_NAMES = {
    "ARE": "UAE",
    "CIV": "Ivory Coast",
    "COD": "DRC Democratic Republic of the Congo",
    "CPV": "Cape Verde",
    "CZE": "Czechia",
    "GBR": "UK Great Britain England Scotland Wales",
    "MMR": "Burma",
    "NLD": "Holland",
    "SWZ": "Swaziland",
    "TLS": "East Timor",
    "TUR": "Türkiye",
    "USA": "US USA America",
}
STATUS_MEANING = {
    "published": "The preset's values are taken from the publication.",
    "second-hand": "The preset's values were read in someone's copy, not in the publication.",
    "illustrative": "The preset's values were chosen to illustrate, not measured.",
}


def model_options() -> list[Option]:
    """Lists the built-in models by family."""
    return [
        Option(value=key, label=model.name, group=model.family)
        for key, model in all_models().items()
    ]


def country_options() -> list[dict[str, str]]:
    """Lists the countries for the search, with other names that it should find."""
    return [
        {"value": code, "label": name, "otherNames": _OTHER_NAMES.get(code, "")}
        for code, name in country_names().items()
    ]


def choosers() -> Component:
    """Lays out the menus of models, presets and countries."""
    presets = [
        Option(value=key, label=preset.name, group=preset.disease)
        for key, preset in all_presets().items()
    ]
    of_presets = {key: each.country for key, each in all_presets().items() if each.country}
    menus = [
        _chooser("ModelSelect", "model", model_options(), otherwise="Your own model"),
        _chooser("PresetSelect", "preset", presets, otherwise="None"),
        widget("CountryAndAges", countries=country_options(), presetCountries=of_presets),
    ]
    return html.Div(menus, className="choosers")


def _chooser(kind: str, key: str, choices: list[Option], *, otherwise: str) -> Component:
    """Makes the menu for the scenario's `key`. It shows `otherwise` for a value not listed."""
    return widget(
        kind,
        id=key,
        label=key.capitalize(),
        path=["scenario", key],
        command=f"choose_{key}",
        options=choices,
        otherwise=otherwise,
        changedPath=["live", "changedChoices", key],
    )


def start_sentence(result: Result) -> str:
    """Says how many people a run has, and how many of them are infected at first."""
    scenario = result.scenario
    infected = phrases.amount(scenario, result.indicators.initially_infected)
    if scenario.in_shares:
        return f"This run starts with {infected} of people infected."
    return f"This run starts with {infected} infected among {phrases.persons(scenario.population)}."


def sources(scenario: Scenario) -> list[str]:
    """Gives the citations, and says if the run departs from its preset."""
    return citations(scenario) + [CHANGED_NOTE] * changed_choices(scenario)["preset"]


def citations(scenario: Scenario) -> list[str]:
    """Cites the preset, the model and the country's figures."""
    listed = list(scenario.model.sources)
    if scenario.preset:
        preset = get_preset(scenario.preset)
        listed.insert(0, f"{preset.name}: {preset.source}. {STATUS_MEANING[preset.status]}")
    if code := scenario.country or (scenario.preset and get_preset(scenario.preset).country):
        listed.append(country_source(code))
    return listed + list(scenario.ages.sources if scenario.ages else ())


def provenance(scenario: Scenario) -> list[Component]:
    """Lays out where the values come from, and what the model is."""
    model = scenario.model
    about = html.Details(
        [
            html.Summary("About this model and its values"),
            html.P(model.summary),
            *(html.P(note) for note in model.notes),
            html.Ul([*map(html.Li, citations(scenario)), widget("AgeSources")]),
        ],
        className="fold minor",
    )
    if not isinstance(scenario.model_reference, str):
        own = widget("OwnModel", name=model.name)
        notes = [own, widget("FittedNote")]
        return [*notes, about] if model.summary or model.notes or sources(scenario) else notes
    if not scenario.preset:
        return [widget("FittedNote"), about]
    preset = get_preset(scenario.preset)
    note = widget(
        "PresetNote",
        status=preset.status,
        meaning=STATUS_MEANING[preset.status],
        note=preset.note or f"{preset.source}.",
    )
    return [note, about]
