"""The chips that set the amounts on day 0 with one click."""

from collections.abc import Sequence
from typing import TypedDict

from dash.development.base_component import Component

from epidash.models.definition import Model
from epidash.web.components.widgets import widget

# In per cent of the population: the infectious alone, then the exposed and the infectious.
_INFECTIOUS_STARTS = (0.1, 1, 5, 10, 20)
_EXPOSED_STARTS = ((4, 1), (10, 5), (15, 5), (20, 10))


class Start(TypedDict):
    label: str
    #: The amounts on day 0, by compartment: a count, or a share such as "4%".
    start: dict[str, float | str]


def start_chips(model: Model, starts: Sequence[Start]) -> Component:
    return widget("Starts", infected=model.infected, people=model.people, options=starts)


def one_click_starts(model: Model) -> list[Start]:
    """Gives the starts of Yausheva 2016, for whichever compartments play the parts of E and I."""
    ill = next((n for n in (*model.prevalence, *model.infected) if n in model.people), None)
    if ill is None:
        return [Start(label=f"{model.prevalence[0]} = 1", start={model.prevalence[0]: 1})]
    starts = [Start(label="One case", start={ill: 1})]
    starts += [_start_in_percent({ill: share}) for share in _INFECTIOUS_STARTS]
    entries = (flow.target for flow in model.flows if flow.kind == "infection")
    entry = next((name for name in entries if name in model.people), None)
    if entry and entry != ill:
        starts += [
            _start_in_percent({entry: exposed, ill: share}) for exposed, share in _EXPOSED_STARTS
        ]
    return starts


def _start_in_percent(shares: dict[str, float]) -> Start:
    return Start(
        label=", ".join(f"{name} {share}%" for name, share in shares.items()),
        start={name: f"{share}%" for name, share in shares.items()},
    )
