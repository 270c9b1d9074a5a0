"""The three questions that come before a fit: which disease, which population and which period."""

from typing import Literal, TypedDict

from epidash.fitting.examples import get_example
from epidash.fitting.settings import FitSettings
from epidash.models.library import get_model
from epidash.simulation import phrases
from epidash.simulation.countries import get_country
from epidash.simulation.presets import get_preset
from epidash.simulation.scenario import Scenario, resolve
from epidash.web.components.setup import model_options
from epidash.web.components.widgets import Option, options
from epidash.web.pages.fit import period
from epidash.web.pages.fit.clues import Clues
from epidash.web.workspace.fit_state import Answers, FitState

#: The answer that keeps the scenario from Explore. No preset's id can hold a slash.
OWN_SCENARIO = "/own"

Question = Literal["disease", "population", "period"]
NEXT_STEP: dict[Question, str] = {
    "disease": "The counts are read. Next, say which disease they are of.",
    "population": "Next, say which population the counts come from.",
    "period": "The counts have several waves. Next, choose the period to fit.",
}


class Suggestion(TypedDict):
    #: A preset's id or a country's code.
    value: str
    label: str


class Questions(TypedDict):
    """What the controls of the three questions show."""

    #: Those that still need an answer, in order.
    open: list[Question]
    #: The answer in force: a preset's id or `OWN_SCENARIO`.
    disease: str | None
    suggestedPreset: Suggestion | None
    #: Describes the scenario as it stands.
    ownLabel: str
    #: The models to choose from, if there are several.
    models: list[Option]
    suggestedCountry: Suggestion | None
    #: The place that the reader took, or "".
    place: str


def open_questions(
    state: FitState, scenario: Scenario, settings: FitSettings, place: str, *, has_waves: bool
) -> list[Question]:
    """Lists the questions that have no answer, or one that no longer holds."""
    answers = answers_of(state)
    is_answered: dict[Question, bool] = {
        "disease": answers.disease is not None
        and answers.disease in (OWN_SCENARIO, scenario.preset),
        "population": answers.population == scenario.population and answers.place == place,
        "period": answers.whole_period or period.is_narrowed(settings) or not has_waves,
    }
    return [question for question, is_done in is_answered.items() if not is_done]


def answers_of(state: FitState) -> Answers:
    """Gives the user's answers. A built-in example brings its own."""
    if state.source is None or state.source.example is None:
        return state.answers
    scenario = resolve(get_example(state.source.example).scenario)
    given = state.answers
    return Answers(
        disease=given.disease or scenario.preset or OWN_SCENARIO,
        population=given.population or scenario.population,
        place=given.place,
        whole_period=True,
    )


def questions(state: FitState, scenario: Scenario, clues: Clues, left: list[Question]) -> Questions:
    disease = None if "disease" in left else answers_of(state).disease
    preset = country = None
    if clues.disease and clues.preset:
        preset = Suggestion(value=clues.preset, label=clues.disease.name)
    if clues.country:
        known = get_country(clues.country)
        label = f"{known.name}, {phrases.persons(known.population)}"
        country = Suggestion(value=clues.country, label=label)
    name = get_preset(scenario.preset).name if scenario.preset else scenario.model.name
    return Questions(
        open=left,
        disease=disease,
        suggestedPreset=preset,
        ownLabel=f"As on Explore: {name}",
        models=_models_for(disease),
        suggestedCountry=country,
        place=clues.place,
    )


def _models_for(disease: str | None) -> list[Option]:
    """Offers the models that a preset has values for, and any model for the user's own scenario."""
    if disease == OWN_SCENARIO:
        return model_options()
    covered = get_preset(disease).models if disease else {}
    return options((key, get_model(key).name) for key in covered) if len(covered) > 1 else []
