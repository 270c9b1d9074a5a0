"""The choice of which indicator a view explains, and the words for each indicator."""

from dash.development.base_component import Component

from epidash.models.definition import Model
from epidash.simulation import phrases
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.web.components.live_select import LiveOptions
from epidash.web.components.widgets import Path, options, widget
from epidash.web.figures import quantities

TITLES = {
    "peak_size": "Peak",
    "peak_day": "Day of the peak",
    "total_infected": "Total infections",
    "total_deaths": "Deaths",
    "end_day": "Day of the end",
    "r0": "R₀",
}
_TOTALS = ("total_infected", "total_deaths")
_DAYS = ("peak_day", "end_day")


def select(label: str, settings_path: Path) -> Component:
    """The control for a view's `indicator` setting. The live answer's `indicators` fills it."""
    return widget("Select", label=label, path=[*settings_path, "indicator"], live="indicators")


def choice(result: Result, asked: str | None) -> LiveOptions[str]:
    """The indicators that this model has, and the one in force."""
    has_deaths = any(flow.kind == "death" for flow in result.scenario.model.flows)
    offered = {key: title for key, title in TITLES.items() if has_deaths or key != "total_deaths"}
    default = "peak_size" if result.indicators.peak_day else "total_infected"
    return LiveOptions(
        options=options(offered.items()), value=asked if asked in offered else default
    )


def words(key: str) -> str:
    """The indicator's name within a sentence."""
    return TITLES[key] if key == "r0" else f"the {TITLES[key].lower()}"


def note(scenario: Scenario, key: str) -> str:
    """A sentence to append that says how far a total runs. Other indicators need none."""
    if key not in _TOTALS:
        return ""
    longest = phrases.duration(scenario.schedule.horizon)
    return f" Totals run to the end of the outbreak, {longest} at most."


def unit(model: Model, key: str) -> str | None:
    """What the indicator counts: "" for people, and None for a day or a ratio."""
    if key == "peak_size":
        return quantities.unit(model, "prevalence")
    return "" if key in _TOTALS else None


def range_words(scenario: Scenario, key: str, low: float, high: float) -> str:
    """Two values of the indicator, as "from … to …"."""
    if key == "r0":
        return f"from {phrases.ratio(low)} to {phrases.ratio(high)}"
    if key in _DAYS:
        return f"from day {phrases.day(low)} to day {phrases.day(high)}"
    if key in _TOTALS:
        return f"from {phrases.amount(scenario, low)} to {phrases.amount(scenario, high)}"
    ill = scenario.model.prevalence[0]
    highest = phrases.amount_with_unit(scenario, high, ill)
    return f"from {phrases.amount(scenario, low, ill)} to {highest}"
