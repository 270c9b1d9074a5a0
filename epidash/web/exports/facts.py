"""A scenario written out row by row, for the workbook and the report."""

from typing import NamedTuple

from epidash.models.parts import Parameter, Quantity
from epidash.simulation import phrases
from epidash.simulation.countries import get_country
from epidash.simulation.presets import get_preset
from epidash.simulation.scenario import Scenario
from epidash.simulation.scenario_format import Dated
from epidash.web.workspace.change_names import CONTACTS
from epidash.web.workspace.origin import changed_choices

SHARE = "share of people"


class Fact(NamedTuple):
    label: str
    name: str
    value: float | str
    unit: str
    #: The value as the page words it.
    shown: str
    #: For a duration: the rate that the equations use in its place.
    rate: str = ""


class Change(NamedTuple):
    name: str
    effect: str
    when: str


def title(scenario: Scenario) -> str:
    """Names the model, and where its values come from."""
    return " · ".join([scenario.model.name, *origin_names(scenario)])


def origin_names(scenario: Scenario) -> list[str]:
    """Names the preset and the country, as far as they still describe the run."""
    parts, changed = [], changed_choices(scenario)
    if scenario.preset:
        name = get_preset(scenario.preset).name
        parts.append(f"{name} (changed)" if changed["preset"] else name)
    if scenario.country and not changed["country"]:
        parts.append(f"population of {get_country(scenario.country).name}")
    return parts


def facts(scenario: Scenario) -> list[Fact]:
    """The scenario's values: its parameters, its population and its start."""
    model = scenario.model
    kinds = {**model.parameters, **model.derived}
    derived = model.equations.derived(scenario.values)
    values = scenario.parameters | {n: float(v) for n, v in derived.items() if kinds[n].label}
    rows = [_quantity_fact(model.label(n), n, kinds[n], value) for n, value in values.items()]

    def count(label: str, name: str, size: float, unit: str, *, is_share: bool = False) -> Fact:
        if is_share:
            return Fact(label, name, size, SHARE, f"{phrases.number(100 * size, 6)}% of people")
        said = f"{size:,.0f}" if size >= 1000 else phrases.number(size, 4)
        return Fact(label, name, size, unit, f"{said} {phrases.unit_after(said, unit)}")

    in_shares = scenario.in_shares
    rows.append(count("Population", "N", scenario.population, "people", is_share=in_shares))
    for name, size in zip(model.compartments, scenario.start.tolist(), strict=True):
        if size:
            label, unit = f"{model.label(name)} on day 0", model.unit(name)
            rows.append(count(label, name, size, unit or "people", is_share=in_shares and not unit))
    if scenario.bed_share is not None:
        said = f"{phrases.number(100 * scenario.bed_share, 6)}%"
        rows.append(Fact("Cases who need a bed", "", scenario.bed_share, "share of cases", said))
    if scenario.free_beds is not None:
        rows.append(count("Free hospital beds", "", scenario.free_beds, "beds", is_share=in_shares))
    if scenario.ages:
        labels = ", ".join(scenario.ages.bands.labels)
        rows.append(
            Fact("Ages" if scenario.ages.bands.are_ages else "Groups", "", labels, "", labels)
        )
    if model.time_unit != "day":
        rows.append(Fact("Time unit of the rates", "", model.time_unit, "", model.time_unit))
    if scenario.start_date:
        rows.append(
            Fact("Day 0", "", scenario.start_date, "", phrases.date(scenario.start_date, 0))
        )
    return rows


def _quantity_fact(label: str, name: str, kind: Quantity, value: float) -> Fact:
    """Gives the value that the label names, which for a duration is not the stored rate."""
    shown = phrases.quantity(kind, value)
    if not kind.is_duration:
        return Fact(label, name, value, kind.unit, shown)
    rate = f"{name} = {value:.12g} {kind.unit}".strip()
    return Fact(label, f"1/{name}", kind.shown(value), kind.shown_unit, shown, rate)


def _share_of_usual(parameter: Parameter, factor: float) -> str:
    """Words a factor as a share of the usual value. Doubling a rate halves a duration."""
    if parameter.is_duration and not factor:
        return "endless"
    share = 1 / factor if parameter.is_duration else factor
    return f"{phrases.number(100 * share, 4)}% of usual"


def _only_in(item: Dated) -> str:
    return f" (only {', '.join(item.bands)})" if item.bands else ""


def changes(scenario: Scenario) -> list[Change]:
    """The scenario's interventions, campaigns and series, in words."""
    model = scenario.model

    def active_days(item: Dated) -> str:
        until = "" if item.end is None else f" until {phrases.when(item.end, scenario.start_date)}"
        return f"{phrases.when(item.start, scenario.start_date)}{until}"

    rows = []
    for item in scenario.interventions:
        effects = [
            f"{model.label(name)}: "
            + (
                _share_of_usual(model.parameters[name], item.factor or 0)
                if item.value is None
                else phrases.quantity(model.parameters[name], item.value)
            )
            for name in item.targets
        ]
        if item.setting:
            left = phrases.number(100 * (item.factor or 0), 4)
            effects = [f"{CONTACTS[item.setting]}: {left}% of usual"]
        when = f"from {active_days(item)}" + (
            f", and again {phrases.every(item.every)}" if item.every else ""
        )
        rows.append(Change(item.name or "Intervention", "; ".join(effects) + _only_in(item), when))
    for pulse in scenario.pulses:
        effect = (
            f"{phrases.number(100 * pulse.fraction, 4)}% of {model.label(pulse.source)} "
            f"move to {model.label(pulse.target)}"
        )
        repeat = f"{phrases.every(pulse.every)} from" if pulse.every else "on"
        rows.append(
            Change(
                pulse.name or "Campaign", effect + _only_in(pulse), f"{repeat} {active_days(pulse)}"
            )
        )
    for name, points in scenario.series.items():
        listed = "; ".join(
            f"day {day:g}: {phrases.quantity(model.parameters[name], value)}"
            for day, value in points
        )
        rows.append(Change(model.label(name), listed, "throughout"))
    return rows
