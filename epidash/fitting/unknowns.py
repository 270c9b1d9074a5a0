"""All that a fit can estimate in a scenario, and what it estimates unless told."""

import dataclasses
import math
from collections.abc import Iterator, Sequence

import numpy as np

from epidash.errors import InputError, unknown
from epidash.fitting.observations import Observations, Reports
from epidash.fitting.settings import FitSettings
from epidash.models.amounts import people
from epidash.models.definition import Model
from epidash.models.parts import Quantity
from epidash.simulation.ensemble import INITIAL
from epidash.simulation.scenario import Scenario

SCALE = "transmission.scale"
#: Transmission that changes smoothly. Its own value is the curve's level on day 0.
CURVE = "transmission.curve"
REPORTED = "share.reported"
# Freeing either of these adds an intervention on transmission.
CHANGE_DAY = "change.day"
CHANGE_FACTOR = "change.factor"
#: These are no part of a scenario, and have no value until they are estimated.
ADDED_BY_FIT = (SCALE, CURVE, CHANGE_DAY, CHANGE_FACTOR)

PUBLISHED_BOUNDS = {
    **dict.fromkeys(("alpha_E", "alpha_I", "kappa", "beta", "nu", "epsilon_CH"), (0.0, 1.0)),
    "mu": (0.0001, 0.1),
    "initial.E": (1.0, 800.0),
}
# An outbreak that turns before this share has been reported did not run out of susceptibles.
_FEW = 0.02


@dataclasses.dataclass(frozen=True)
class Unknown:
    name: str
    #: "Parameters", "Day 0", "Transmission and reporting" or "Interventions".
    group: str
    #: Its label, and how it is shown: `quantity.shown(value)`, `phrases.quantity(quantity, value)`.
    quantity: Quantity
    #: In the scenario as it stands.
    value: float
    bounds: tuple[float, float]
    #: What no bound may cross.
    limits: tuple[float, float] = (0.0, math.inf)
    is_day: bool = False

    @property
    def label(self) -> str:
        return self.quantity.label


def suits_published_objective(model: Model) -> bool:
    names = {*model.parameters, *(INITIAL + name for name in model.compartments)}
    # The published bounds are rates per day.
    return model.time_unit == "day" and names >= {*PUBLISHED_BOUNDS, "initial.I", "initial.D"}


def all_unknowns(
    scenario: Scenario, settings: FitSettings, last_day: float | None = None
) -> dict[str, Unknown]:
    """With default bounds. `last_day` is the last one fitted, which bounds a change's day."""
    found = [
        *_parameters(scenario),
        *_starts(scenario),
        *_scales(scenario, settings),
        *_interventions(scenario, max(last_day or scenario.days, 1.0)),
    ]
    published = PUBLISHED_BOUNDS if settings.objective == "seir-hcd" else {}
    return {u.name: dataclasses.replace(u, bounds=published.get(u.name, u.bounds)) for u in found}


def _parameters(scenario: Scenario) -> Iterator[Unknown]:
    model = scenario.model
    for name, parameter in model.parameters.items():
        if name in model.lags or name in scenario.series:
            continue
        value, limits = scenario.parameters[name], parameter.limits
        around = (*parameter.range, value / 2, value * 2)
        bounds = (max(min(around), limits[0]), min(max(around), limits[1]))
        quantity = parameter.model_copy(update={"label": model.label(name)})
        yield Unknown(name, "Parameters", quantity, value, bounds, limits)


def _starts(scenario: Scenario) -> Iterator[Unknown]:
    model, population = scenario.model, scenario.population
    for name in model.compartments:
        if name == model.remainder:
            continue
        value, unit = people(scenario.initial.get(name, 0.0), population), model.unit(name)
        low, share = (0.01, 0.2) if name in model.infected else (0.0, 0.9)
        bounds, limit = (low, max(share * population, value)), population
        if unit:
            # The population says nothing of another unit's scale, but the scenario's start does.
            bounds = (value / 100, value * 100) if value else (low, 100 * population)
            limit = math.inf
        quantity = Quantity(label=f"{model.label(name)[:100]} on day 0", unit=unit or "people")
        yield Unknown(INITIAL + name, "Day 0", quantity, value, bounds, (0.0, limit))


def _scales(scenario: Scenario, settings: FitSettings) -> Iterator[Unknown]:
    group, model = "Transmission and reporting", scenario.model
    rates = {name: scenario.parameters[name] for name in model.transmission}
    if any(rates.values()) and not rates.keys() & scenario.series.keys():
        most = min(model.parameters[n].limits[1] / rate for n, rate in rates.items() if rate)
        quantity = Quantity(label="Scale on transmission", unit="times")
        yield Unknown(SCALE, group, quantity, 1.0, (0.1, min(10.0, most)), (0.0, most))
    if any(rates.values()):
        most = min(model.parameters[n].limits[1] / rate for n, rate in rates.items() if rate)
        quantity = Quantity(
            label="Transmission that changes over time",
            unit="times its value before the fit, on day 0",
        )
        yield Unknown(CURVE, group, quantity, 1.0, (0.005, min(50.0, most)), (0.0, most))
    if settings.objective != "seir-hcd":
        quantity = Quantity(label="Share of cases reported", show="percent")
        yield Unknown(REPORTED, group, quantity, settings.reported, (0.0001, 1.0), (0.0, 1.0))


def _interventions(scenario: Scenario, last_day: float) -> Iterator[Unknown]:
    group, model = "Interventions", scenario.model
    for index, item in enumerate(scenario.interventions):
        key, title = f"interventions.{index}.", (item.name or f"Intervention {index + 1}")[:90]
        latest = math.inf if item.end is None or item.every else 0.9999 * item.end
        day, days = Quantity(label=f"{title}: first day"), (0.0, min(last_day, latest))
        yield Unknown(key + "start", group, day, item.start, days, (0.0, latest), is_day=True)
        if item.factor is not None:
            quantity = Quantity(label=f"{title}: level after it", show="percent")
            bounds = (0.0, max(2.0, 2 * item.factor))
            yield Unknown(key + "factor", group, quantity, item.factor, bounds)
        elif item.value is not None:
            target = model.parameters[item.targets[0]]
            quantity = target.model_copy(update={"label": f"{title}: value after it"})
            bounds = (min(target.range[0], item.value), max(target.range[1], item.value))
            yield Unknown(key + "value", group, quantity, item.value, bounds, target.limits)
    if model.transmission:
        day = Quantity(label="Day transmission changes")
        yield Unknown(CHANGE_DAY, group, day, last_day / 2, (0.0, last_day), is_day=True)
        quantity = Quantity(label="Transmission after the change", show="percent")
        yield Unknown(CHANGE_FACTOR, group, quantity, 0.5, (0.0, 2.0))


def default_free(observations: Observations, settings: FitSettings) -> list[str]:
    """Few enough for the data to pin, and enough to follow their rise and fall."""
    if settings.objective == "seir-hcd":
        return list(PUBLISHED_BOUNDS)
    scenario, model = observations.scenario, observations.scenario.model
    known = all_unknowns(scenario, settings)
    by_column = {reports.column: reports for reports in observations.reports}
    free = [model.transmission[0] if len(model.transmission) == 1 else SCALE]
    if not model.transmission:
        free = _drivers(model, [f.kind == "infection" for f in model.flows])[:1]
    starts = [INITIAL + name for name in sorted(model.infected, key=lambda n: bool(model.unit(n)))]
    free += [name for name in starts if known[name].value][:3] or starts[:1]
    if "current_cases" in by_column:
        ill = model.prevalence
        free += _drivers(model, [f.source in ill and f.target not in ill for f in model.flows])[:1]
    first = observations.reports[0]
    if _has_turned(first):
        free += _causes_of_a_turn(scenario, first)
    if "new_deaths" in by_column and len(by_column) > 1:
        deadly = _drivers(model, [flow.kind == "death" for flow in model.flows])
        free += sorted(deadly, key=lambda name: model.parameters[name].show != "percent")[:1]
    most = max(1, sum(int(reports.used.sum()) for reports in observations.reports) - 2)
    return [name for name in dict.fromkeys(free) if name in known][:most]


def _drivers(model: Model, chosen: Sequence[bool]) -> list[str]:
    """The parameters of the chosen flows."""
    rates = (flow.rate for flow, wanted in zip(model.flows, chosen, strict=True) if wanted)
    names = {name for rate in rates for name in model.equations.depends_on(rate)}
    return [name for name in model.parameters if name in names]


def _has_turned(reports: Reports) -> bool:
    rates = (reports.counts / np.maximum(reports.spans, 1))[reports.used]
    means = [part.mean() for part in np.array_split(rates, min(len(rates), 8))]
    return bool(means[-1] < 0.7 * max(means))


def _causes_of_a_turn(scenario: Scenario, reports: Reports) -> list[str]:
    if scenario.interventions:
        return ["interventions.0.factor", "interventions.0.value"]
    counts = reports.counts[reports.used]
    size = counts.max() if reports.column == "current_cases" else counts.sum()
    if size < _FEW * scenario.population and not scenario.series:
        return [CHANGE_DAY, CHANGE_FACTOR]
    return [REPORTED] if reports.column == "new_cases" else []


def chosen_unknowns(observations: Observations, settings: FitSettings) -> dict[str, Unknown]:
    """The free ones, with the user's bounds."""
    known = all_unknowns(observations.scenario, settings, observations.last_day)
    names = default_free(observations, settings) if settings.free is None else settings.free
    if not names:
        raise InputError(
            "Choose at least one value to estimate (free).", code="nothing_to_estimate"
        )
    for where, listed in (("free", names), ("bounds", settings.bounds)):
        for name in listed:
            if name not in known:
                raise unknown("value to estimate", name, known, where)
    chosen = {}
    for name in names:
        item = known[name]
        low, high = settings.bounds.get(name, item.bounds)
        if not item.limits[0] <= low < high <= item.limits[1]:
            raise InputError(
                "bounds.{name} ({label}) needs a lower bound below its upper one, both from "
                "{lowest:g} to {highest:g}, not {low:g} and {high:g}.",
                code="bad_bounds",
                name=name,
                label=item.label,
                lowest=item.limits[0],
                highest=item.limits[1],
                low=low,
                high=high,
            )
        chosen[name] = dataclasses.replace(item, bounds=(low, high))
    return chosen
