"""A run's cards, sentences and rates, in the form that a live answer carries them."""

import math
from typing import TypedDict

from epidash.simulation import summary
from epidash.simulation.comparison import effect_sentence
from epidash.simulation.indicators import reproduction_number
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.web.workspace.runs import run_without_changes


class CardText(TypedDict):
    """The three lines of a card."""

    title: str
    value: str
    detail: str


def cards(result: Result) -> dict[str, CardText]:
    """Gives every indicator's card, by its key in `summary.TITLES`."""
    return {
        key: CardText(title=card.title, value=card.value, detail=card.detail)
        for key, card in summary.cards(result).items()
    }


def effect_of_changes(result: Result) -> str:
    """Says how the run differs from doing nothing. Empty if it has no changes."""
    untouched = run_without_changes(result)
    return effect_sentence(result, untouched) if untouched else ""


def sentences(result: Result) -> list[str]:
    """Gives all that Explore says of a run: its course, its changes' effect, and its beds."""
    return [summary.sentence(result), effect_of_changes(result), summary.hospital_sentence(result)]


def transmission_per_r0(scenario: Scenario, r0: float | None) -> dict[str, float] | None:
    """Gives the transmission rates for R0 = 1. The browser multiplies them by the R0 asked for."""
    model = scenario.model
    if r0 == 0:
        # Zero rates have no proportions to keep, so the model's own stand in.
        defaults = {name: model.parameters[name].default for name in model.transmission}
        scenario = scenario.with_parameters(defaults)
        r0, _ = reproduction_number(scenario)
    if not r0 or math.isinf(r0):
        return None
    return {name: scenario.parameters[name] / r0 for name in model.transmission}
