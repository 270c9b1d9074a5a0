"""What the views that vary parameters share: their ranges, and the choice of what to look at."""

import math
from collections.abc import Mapping
from typing import Annotated, Any

from dash.development.base_component import Component
from pydantic import Field

from epidash.analysis.spans import Span, usual_ends
from epidash.models.definition import Model
from epidash.progress import Progress
from epidash.schema import Label, Number, Schema
from epidash.simulation import phrases
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.web.components.controls import parameter_props
from epidash.web.components.widgets import Path, options, widget
from epidash.web.figures import quantities

INDICATORS = {
    "peak_size": "Peak",
    "peak_day": "Day of the peak",
    "total_infected": "Total infections",
    "total_deaths": "Deaths",
    "end_day": "Day of the end",
    "r0": "R₀",
}
Factors = tuple[float, float]


class SpanChoice(Schema):
    """Ends as the equations take them. One that is left out follows the parameter's slider."""

    low: Number | None = None
    high: Number | None = None
    varied: bool | None = None


#: By "model.parameter", since one name can mean different things in two models.
SpanChoices = Annotated[dict[Label, SpanChoice], Field(max_length=1000)]


def span_key(scenario: Scenario, name: str) -> str:
    reference = scenario.model_reference
    return f"{reference if isinstance(reference, str) else 'own'}.{name}"


def chosen_span(scenario: Scenario, name: str, choices: SpanChoices, factors: Factors) -> Span:
    choice = choices.get(span_key(scenario, name), SpanChoice())
    low, high = usual_ends(scenario, name, factors)
    ends = (low if choice.low is None else choice.low, high if choice.high is None else choice.high)
    return Span.between(scenario, name, ends)


def usual_spans(scenario: Scenario, factors: Factors) -> dict[str, tuple[float, float]]:
    """For the live answer's "spans", which the boxes show until something is typed in them."""
    return {name: usual_ends(scenario, name, factors) for name in scenario.model.parameters}


def span_fields(resting: Scenario, path: Path, factors: Factors) -> list[dict[str, Any]]:
    """Each parameter as the widgets in assets/js/pages/analyse/spans.mjs take it."""
    return [
        {key: parameter_props(name, parameter)[key] for key in ("symbol", "unit", "show", "limits")}
        | {
            "name": name,
            "label": resting.model.label(name),
            "path": [*path, "spans", span_key(resting, name)],
            "usual": usual_ends(resting, name, factors),
        }
        for name, parameter in resting.model.parameters.items()
    ]


def main_parameters(model: Model) -> list[str]:
    """Every parameter, with the first of each group of sliders ahead and the rarely used last."""
    seen: dict[str, int] = {}
    rank = {}
    for name, parameter in model.parameters.items():
        seen[parameter.group] = seen.get(parameter.group, 0) + 1
        is_rare = parameter.folded or name in model.lags or not parameter.default
        rank[name] = (is_rare, parameter.life_expectancy, seen[parameter.group])
    return sorted(rank, key=rank.__getitem__)


def select(label: str, path: Path, choices: Mapping[Any, str], fallback: Any) -> Component:
    listed = options(choices.items())
    return widget("Select", label=label, path=path, options=listed, fallback=fallback)


def quantity_select(model: Model, path: Path) -> Component:
    return select("Show", [*path, "quantity"], _quantities(model), "prevalence")


def chosen_quantity(model: Model, key: str) -> tuple[str, tuple[str, ...]]:
    """Its title, and the compartments that add up to it."""
    titles = _quantities(model)
    if key == "prevalence" or key not in titles:
        return titles["prevalence"], model.prevalence
    return titles[key], (key.removeprefix("in:"),)


def _quantities(model: Model) -> dict[str, str]:
    titles = {"prevalence": "Current cases"} | {
        f"in:{n}": model.label(n) for n in model.compartments
    }
    units = {key: quantities.unit(model, key) for key in titles}
    return {
        key: f"{title} ({units[key]})" if units[key] else title for key, title in titles.items()
    }


def indicator_select(label: str, path: Path) -> Component:
    """Takes its options from the live answer's "indicators": see `indicator_choice`."""
    return widget("Select", label=label, path=[*path, "indicator"], live="indicators")


def indicator_choice(result: Result, asked: str | None) -> dict[str, Any]:
    """The indicators that this model has, and the one in force."""
    has_deaths = any(flow.kind == "death" for flow in result.scenario.model.flows)
    offered = {k: title for k, title in INDICATORS.items() if has_deaths or k != "total_deaths"}
    usual = "peak_size" if result.indicators.peak_day else "total_infected"
    return {"options": options(offered.items()), "value": asked if asked in offered else usual}


def indicator_words(key: str) -> str:
    """The indicator within a sentence."""
    title = INDICATORS[key]
    return title if key == "r0" else f"the {title.lower()}"


def indicator_note(scenario: Scenario, key: str) -> str:
    longest = phrases.duration(scenario.schedule.horizon)
    return f" Totals run to the end of the outbreak, {longest} at most." if "total" in key else ""


def indicator_unit(model: Model, key: str) -> str | None:
    """What the indicator counts: "" for people, and None for a day or a ratio."""
    if key == "peak_size":
        return quantities.unit(model, "prevalence")
    return "" if "total" in key else None


def indicator_range(scenario: Scenario, key: str, low: float, high: float) -> str:
    if key == "r0":
        return f"from {phrases.ratio(low)} to {phrases.ratio(high)}"
    if key.endswith("day"):
        return f"from day {phrases.day(low)} to day {phrases.day(high)}"
    if key != "peak_size":
        return f"from {phrases.amount(scenario, low)} to {phrases.amount(scenario, high)}"
    ill = scenario.model.prevalence[0]
    highest = phrases.amount_with_unit(scenario, high, ill)
    return f"from {phrases.amount(scenario, low, ill)} to {highest}"


def in_sentence(label: str) -> str:
    """A label without its opening capital, unless that starts an abbreviation."""
    return label[0].lower() + label[1:] if label[1:2].islower() else label


def span_words(span: Span) -> str:
    low, high = (phrases.number(end, 4) for end in (span.low, span.high))
    unit = span.parameter.shown_unit
    return f"from {low} to {high}{'' if unit == '%' else ' '}{unit}".strip()


def has_finite_r0(result: Result) -> bool:
    return result.indicators.r0 is not None and math.isfinite(result.indicators.r0)


def part_of(progress: Progress, start: float, end: float) -> Progress:
    return lambda share: progress(start + share * (end - start))
