"""A run's cards, sentences and rates, in the form that a live answer carries them."""

from collections.abc import Collection
from typing import TypedDict

from epidash.simulation import summary
from epidash.simulation.comparison import effect_sentence
from epidash.simulation.result import Result
from epidash.web.workspace.runs import run_without_changes


class CardText(TypedDict):
    """The three lines of a card."""

    title: str
    value: str
    detail: str


def cards(result: Result, keys: Collection[str] = summary.TITLES) -> dict[str, CardText]:
    """Gives indicators' cards, by their keys in `summary.TITLES`."""
    return {
        key: CardText(title=card.title, value=card.value, detail=card.detail)
        for key, card in summary.cards(result, keys).items()
    }


def effect_of_changes(result: Result) -> str:
    """Says how the run differs from doing nothing. Empty if it has no changes."""
    untouched = run_without_changes(result)
    return effect_sentence(result, untouched) if untouched else ""


def sentences(result: Result) -> list[str]:
    """Gives all that Explore says of a run: its course, its changes' effect, and its beds."""
    return [summary.sentence(result), effect_of_changes(result), summary.hospital_sentence(result)]
