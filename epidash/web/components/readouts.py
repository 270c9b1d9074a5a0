"""A run's cards and sentences, in the form that a live answer carries them."""

from epidash.simulation import summary
from epidash.simulation.comparison import effect_sentence
from epidash.simulation.result import Result
from epidash.web.workspace.runs import run_without_changes


def cards(result: Result) -> dict[str, dict[str, str]]:
    return {key: card._asdict() for key, card in summary.cards(result).items()}


def sentences(result: Result) -> dict[str, str]:
    untouched = run_without_changes(result)
    return {
        "sentence": summary.sentence(result),
        "effect": effect_sentence(result, untouched) if untouched else "",
        "hospital": summary.hospital_sentence(result),
    }
