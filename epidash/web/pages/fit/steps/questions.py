"""The side column of the second step: three questions, and how transmission varies."""

from dash import html
from dash.development.base_component import Component

from epidash.models.definition import MAX_POPULATION
from epidash.simulation.presets import Preset, all_presets
from epidash.web.components.setup import country_options
from epidash.web.components.widgets import options, widget
from epidash.web.pages.fit.questions import Question
from epidash.web.pages.fit.steps.parts import if_live
from epidash.web.workspace.fit_state import Transmission

_TRANSMISSION: dict[Transmission, str] = {
    "steady": "Constant",
    "change": "Changes once",
    "curve": "Changes over time",
}


def layout() -> list[Component]:
    presets = options((key, _with_disease(each)) for key, each in all_presets().items())
    disease = widget("FitDisease", presets=presets)
    population = widget("FitPopulation", countries=country_options(), most=MAX_POPULATION)
    transmission = [
        html.H2("Transmission"),
        widget("FitTransmission", options=options(_TRANSMISSION.items())),
    ]
    return [
        _question("disease", "Which disease?", disease),
        _question("population", "Which population?", population),
        _question("period", "Which period?", widget("FitPeriod")),
        if_live(html.Section(transmission, className="fit-question"), "transmission"),
    ]


def _with_disease(preset: Preset) -> str:
    """Names a preset so that its disease shows in the closed menu, and only once."""
    is_named = preset.disease.casefold() in preset.name.casefold()
    return preset.name if is_named else f"{preset.disease} · {preset.name}"


def _question(name: Question, title: str, controls: Component) -> Component:
    return widget("FitQuestion", controls, name=name, title=title)
