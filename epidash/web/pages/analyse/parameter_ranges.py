"""The ranges over which the Sweeps and Ranges views vary parameters."""

import collections
from typing import Annotated, TypedDict

from pydantic import Field

from epidash.analysis.spans import Span, usual_ends
from epidash.models.definition import Model
from epidash.schema import Label, Number, Schema
from epidash.simulation import phrases
from epidash.simulation.scenario import Scenario
from epidash.web.components.fields import parameter_props
from epidash.web.components.widgets import Path

# Links store a view's ranges under this key.
_STORED_KEY = "spans"

#: A default range runs between these two multiples of the slider's value.
Factors = tuple[float, float]
#: The two ends of a range, as the equations take them.
Ends = tuple[float, float]


class RangeChoice(Schema):
    """Ends as the equations take them. One that is left out follows the parameter's slider."""

    low: Number | None = None
    high: Number | None = None
    varied: bool | None = None


#: By "model.parameter", since one name can mean different things in two models.
RangeChoices = Annotated[dict[Label, RangeChoice], Field(max_length=1000, alias=_STORED_KEY)]


class RangeField(TypedDict):
    """One parameter, as the ChosenRange and RangeList widgets take it."""

    name: str
    label: str
    symbol: str
    unit: str
    #: How a value is shown and typed, such as "percent".
    show: str
    #: The lowest and highest value allowed. None is no limit.
    limits: tuple[float | None, float | None]
    #: Where the browser's state holds its `RangeChoice`.
    path: Path
    #: Shown until the first live answer arrives.
    defaultEnds: Ends


def range_fields(defaults: Scenario, settings_path: Path, factors: Factors) -> list[RangeField]:
    """Describes the two boxes of each parameter's range."""
    fields = []
    for name, parameter in defaults.model.parameters.items():
        props = parameter_props(name, parameter)
        field = RangeField(
            name=name,
            label=defaults.model.label(name),
            symbol=props["symbol"],
            unit=props["unit"],
            show=props["show"],
            limits=props["limits"],
            path=[*settings_path, _STORED_KEY, _choice_key(defaults, name)],
            defaultEnds=usual_ends(defaults, name, factors),
        )
        fields.append(field)
    return fields


def default_ends(scenario: Scenario, factors: Factors) -> dict[str, Ends]:
    """The ends that each parameter's boxes show until something is typed in them."""
    return {name: usual_ends(scenario, name, factors) for name in scenario.model.parameters}


def choice_for(scenario: Scenario, name: str, choices: RangeChoices) -> RangeChoice:
    """What the user has set for this parameter of this model."""
    return choices.get(_choice_key(scenario, name), RangeChoice())


def chosen_range(scenario: Scenario, name: str, choices: RangeChoices, factors: Factors) -> Span:
    """The parameter's range, checked: the ends that were typed, or else the default ones."""
    choice = choice_for(scenario, name, choices)
    default_low, default_high = usual_ends(scenario, name, factors)
    low = default_low if choice.low is None else choice.low
    high = default_high if choice.high is None else choice.high
    return Span.between(scenario, name, (low, high))


def _choice_key(scenario: Scenario, name: str) -> str:
    reference = scenario.model_reference
    return f"{reference if isinstance(reference, str) else 'own'}.{name}"


def main_parameters(model: Model) -> list[str]:
    """Every parameter, with the first of each group of sliders ahead and the rarely used last."""
    seen_in_group: collections.Counter[str] = collections.Counter()
    rank = {}
    for name, parameter in model.parameters.items():
        seen_in_group[parameter.group] += 1
        is_rare = parameter.folded or name in model.lags or not parameter.default
        rank[name] = (is_rare, parameter.life_expectancy, seen_in_group[parameter.group])
    return sorted(rank, key=rank.__getitem__)


def range_words(varied: Span) -> str:
    """The range as "from … to …", in its slider's unit."""
    low, high = (phrases.number(end, 4) for end in (varied.low, varied.high))
    unit = varied.parameter.shown_unit
    return f"from {low} to {high}{'' if unit == '%' else ' '}{unit}".strip()
