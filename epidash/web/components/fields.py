"""The description of each scenario field. The sidebar, Present and Learn are built from these.

`defaults` is the scenario whose values Reset restores: the model's, the preset's and the country's.
change_fields.py describes the fields of interventions and campaigns.
"""

import math

from epidash.models.definition import MAX_DAYS, MAX_POPULATION, Model
from epidash.models.parts import Parameter
from epidash.simulation import phrases
from epidash.simulation.indicators import reproduction_number
from epidash.simulation.scenario import Scenario
from epidash.web.components.field_types import FieldGroup, FieldProps, ScenarioField, setting_field
from epidash.web.components.starts import one_click_starts

R0_KEY = "r0"
_MAX_MAIN_FIELDS = 4


def parameter_groups(defaults: Scenario) -> list[FieldGroup]:
    """Describes the parameters, in the model's own groups. R0 leads the first group."""
    model = defaults.model
    names_by_title: dict[str, list[str]] = {}
    for name, parameter in model.parameters.items():
        # A delay does nothing until its parameter changes, so it sits with the interventions.
        if name not in model.lags:
            names_by_title.setdefault(parameter.group, []).append(name)
    groups: list[FieldGroup] = []
    for title, names in names_by_title.items():
        usual = [parameter_field(defaults, n) for n in names if not model.parameters[n].folded]
        rare = [parameter_field(defaults, n) for n in names if model.parameters[n].folded]
        if not groups and (r0 := _settable_r0(defaults)) is not None:
            usual.insert(0, r0_field(model, r0))
            usual[0].props["defaultValue"] = r0
        groups.append(FieldGroup(title, usual, rare))
    return groups


def main_fields(defaults: Scenario) -> list[ScenarioField]:
    """Picks the few fields of the first screen: R0, and the model's first parameters."""
    rates = defaults.model.transmission
    usual = [field for group in parameter_groups(defaults) for field in group.usual]
    if len(rates) > 1 and usual and usual[0].key == R0_KEY:
        # R0 stands for them all.
        usual = [field for field in usual if field.key not in map(parameter_key, rates)]
    return usual[:_MAX_MAIN_FIELDS]


def parameter_key(name: str) -> str:
    return f"parameters.{name}"


def parameter_field(defaults: Scenario, name: str) -> ScenarioField:
    props = parameter_props(name, defaults.model.parameters[name])
    props["path"] = ["scenario", "parameters", name]
    props["defaultValue"] = defaults.parameters[name]
    return ScenarioField(key=parameter_key(name), topic="parameter", props=props)


def parameter_props(name: str, parameter: Parameter) -> FieldProps:
    """Says how a number field shows a parameter, whichever path it edits."""
    symbol = parameter.symbol or name
    low, high = (limit if math.isfinite(limit) else None for limit in parameter.limits)
    return FieldProps(
        label=parameter.label or name,
        symbol=f"1/{symbol}" if parameter.is_duration else symbol,
        help=parameter.help,
        unit=parameter.shown_unit,
        show=parameter.display,
        range=parameter.range,
        log=parameter.log,
        limits=(low, high),
    )


def r0_field(model: Model, default_r0: float) -> ScenarioField:
    """Describes R0. Its slider leaves room above `default_r0`."""
    props = FieldProps(
        label="Reproduction number",
        symbol="R_0",
        help=f"How many people one case infects when nobody is immune{phrases.day_0_rates(model)}. "
        "Once you set it, the transmission rates follow.",
        range=(0, _r0_slider_end(default_r0)),
        limits=(0, None),
    )
    return ScenarioField(key=R0_KEY, topic="parameter", kind="R0Field", props=props)


def _r0_slider_end(default_r0: float) -> float:
    if default_r0 < 4:
        return 5
    return 10 if default_r0 < 8 else 20


def _settable_r0(scenario: Scenario) -> float | None:
    """Gives R0, or None if scaling the transmission rates cannot set it."""
    r0, _ = reproduction_number(scenario)
    if not scenario.model.transmission or r0 is None or math.isinf(r0):
        return None
    return r0


def population_and_time_fields(defaults: Scenario) -> list[ScenarioField]:
    return [
        setting_field(
            "population",
            defaults.population,
            FieldProps(
                label="Population",
                symbol="N",
                help="Everyone on day 0. With 1, all numbers are shares of the population.",
                unit="people",
                show="count",
                range=(100, 1e10),
                limits=(1, MAX_POPULATION),
                log=True,
            ),
        ),
        setting_field(
            "days",
            defaults.days,
            FieldProps(
                label="Days shown",
                help="The length of the chart. "
                "The indicators look further ahead where they need to.",
                unit="days",
                show="count",
                whole=True,
                range=(10, MAX_DAYS),
                limits=(1, MAX_DAYS),
                log=True,
            ),
        ),
    ]


def start_group(defaults: Scenario) -> FieldGroup:
    """Describes the amounts on day 0. The usual ones are those that a preset or a chip fills."""
    model = defaults.model
    filled = set(defaults.initial).union(*(each["start"] for each in one_click_starts(model)))
    names = [name for name in model.compartments if name != model.remainder]
    return FieldGroup(
        "On day 0",
        usual=[start_field(defaults, name) for name in names if name in filled],
        rare=[start_field(defaults, name) for name in names if name not in filled],
    )


def start_field(defaults: Scenario, compartment: str) -> ScenarioField:
    """Describes one amount on day 0. Its widget picks the range, which follows the population."""
    model = defaults.model
    props = FieldProps(
        path=["scenario", "initial", compartment],
        defaultValue=defaults.initial.get(compartment, 0),
        label=model.label(compartment),
        symbol=compartment,
        help=_start_help(model, compartment),
    )
    if unit := model.unit(compartment):
        props["counted"] = unit
    return ScenarioField(
        key=f"initial.{compartment}", topic="start", kind="StartField", props=props
    )


def _start_help(model: Model, name: str) -> str:
    own = model.compartments[name].start
    on_top = f", on top of the model's own {own.text}" if own else ""
    if unit := model.unit(name):
        return f"{name} on day 0, in {unit}{on_top}. It is no part of the population."
    return f"People in {name} on day 0{on_top}. Everyone not placed starts in {model.remainder}."
