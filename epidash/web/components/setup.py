"""The choice of model, preset and country, and where their values come from."""


from dash import html
from dash.development.base_component import Component

from epidash.models.library import all_models
from epidash.simulation.presets import all_presets, country_table, get_country, get_preset
from epidash.simulation.scenario import Scenario
from epidash.web.components.widgets import Option, options, widget

STATUS_MEANING = {
    "published": "The values are taken from the publication.",
    "second-hand": "The values were read in someone's copy, not in the publication.",
    "illustrative": "The values were chosen to illustrate, not measured.",
}


def model_options() -> list[Option]:
    return [o for k, m in all_models().items() for o in options([(k, m.name)], m.family)]


def choosers() -> Component:
    presets = [o for k, p in all_presets().items() for o in options([(k, p.name)], p.disease)]
    by_name = sorted(country_table().countries.items(), key=lambda item: item[1].name)
    countries = options([("", "As in the preset"), *((k, c.name) for k, c in by_name)])
    return html.Div(
        [
            widget(
                "ModelSelect" if key == "model" else "Select",
                id=key,
                label=key.capitalize(),
                path=["scenario", key],
                command=f"choose_{key}",
                options=choices,
                otherwise=otherwise,
            )
            for key, choices, otherwise in (
                ("model", model_options(), "Your own model"),
                ("preset", presets, "None"),
                ("country", countries, ""),
            )
        ],
        className="choosers",
    )


def sources(scenario: Scenario) -> list[str]:
    listed = list(scenario.model.sources)
    if scenario.preset:
        preset = get_preset(scenario.preset)
        listed.insert(0, f"{preset.name}: {preset.source}. {STATUS_MEANING[preset.status]}")
    if code := scenario.country or (scenario.preset and get_preset(scenario.preset).country):
        country = get_country(code)
        listed.append(
            f"{country.name}: {country_table().source.rstrip('.')}. "
            f"Hospital beds as of {country.beds_year}."
        )
    return listed


def provenance(scenario: Scenario) -> list[Component]:
    model = scenario.model
    about = html.Details(
        [
            html.Summary("About this model"),
            html.P(model.summary),
            *(html.P(note) for note in model.notes),
            html.Ul([html.Li(source) for source in sources(scenario)]),
        ],
        className="fold minor",
    )
    if not isinstance(scenario.model_reference, str):
        own = widget("OwnModel", name=model.name)
        return [own, about] if model.summary or model.notes or sources(scenario) else [own]
    if not scenario.preset:
        return [about]
    preset = get_preset(scenario.preset)
    badge = html.Span(
        preset.status, className=f"badge {preset.status}", title=STATUS_MEANING[preset.status]
    )
    return [html.P([badge, f" {preset.source}. ", html.Strong(preset.note)]), about]
