"""A scenario with every value resolved and checked against its model."""

import dataclasses
import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from epidash.errors import InputError, Place, unknown
from epidash.models.amounts import one_person, people
from epidash.models.definition import Model
from epidash.models.disease_free import Reference, built_in_start, reference_state
from epidash.models.equations import Array
from epidash.models.library import get_model, own_model
from epidash.models.parts import DAYS_PER_YEAR, FREE_BEDS, Flow
from epidash.models.reach import separate_groups
from epidash.models.trials import active_flows, fillable
from epidash.simulation.ages import Ages, resolve_ages
from epidash.simulation.changes_by_age import resolved_intervention, resolved_pulse
from epidash.simulation.countries import get_country
from epidash.simulation.presets import all_presets, get_preset, presets_covering
from epidash.simulation.scenario_format import (
    VERSION,
    Intervention,
    Point,
    Pulse,
    ScenarioInput,
    check_version,
)
from epidash.simulation.schedule import Schedule

#: A scenario's JSON form, which may be incomplete or wrong until `resolve` has read it.
ScenarioData = dict[str, Any]
#: For a model without a hospital, where no country gives a number. It is near the world's average.
USUAL_BEDS_PER_1000 = 3.0
_BED_KEYS = ("beds_per_1000", "beds_free")


@dataclasses.dataclass(frozen=True)
class Scenario:
    model: Model
    #: The model's id, or {"source": its TOML text}.
    model_reference: str | dict[str, str]
    population: float
    parameters: dict[str, float]
    initial: dict[str, float | str]
    days: int
    preset: str | None = None
    country: str | None = None
    start_date: str | None = None
    beds_per_1000: float | None = None
    beds_free: float = 1.0
    interventions: tuple[Intervention, ...] = ()
    pulses: tuple[Pulse, ...] = ()
    series: dict[str, tuple[Point, ...]] = dataclasses.field(default_factory=dict)
    #: The share of current cases who need a bed, in a model without a hospital.
    bed_share: float | None = None
    ages: Ages | None = None
    #: The bed fields that the user gave. They are saved even while no patients are counted.
    given_bed_keys: frozenset[str] = dataclasses.field(default=frozenset(), compare=False)

    @property
    def in_shares(self) -> bool:
        return self.population == 1

    @property
    def one_person(self) -> float:
        return one_person(self.population)

    @cached_property
    def values(self) -> dict[str, float]:
        """What the equations take, before any intervention, and the size of any other group."""
        model, values = self.model, {**self.parameters, "N": self.population}
        if model.uses_free_beds:
            values[FREE_BEDS] = self.free_beds or 0.0
        groups = model.other_groups
        if len(model.susceptible) > 1:
            # A flow whose rate is 0 joins nothing: two towns with no travel are two groups.
            flows = active_flows(model, [values])
            groups = separate_groups(model.remainder, model.susceptible, flows)
        grouped = {*model.people, *model.infected}.union(*groups.values())
        groups = groups | {n: frozenset([n]) for n in model.compartments if n not in grouped}
        return values | {
            first: sum(people(self.initial.get(name, 0), self.population) for name in group)
            for first, group in groups.items()
        }

    @cached_property
    def reference(self) -> Reference:
        """The disease-free state that R0 refers to. Raises UndefinedR0 where there is none."""
        return reference_state(self.model, self.values)

    @cached_property
    def active_flows(self) -> list[Flow]:
        """The flows that can move anyone, on some day of this run."""
        return active_flows(self.model, self.schedule.distinct_values())

    @cached_property
    def strains(self) -> list[frozenset[str]]:
        """For each strain or separate group, the compartments that its epidemic alone can fill."""
        model = self.model
        entries = dict.fromkeys(f.target for f in model.flows if f.target and f.kind == "infection")
        if len(entries) < 2:
            return [frozenset(model.compartments)]
        healthy = model.compartments.keys() - model.infected
        filled = (fillable(model, {*healthy, entry}, [self.values]) for entry in entries)
        return list(dict.fromkeys(map(frozenset, filled)))

    @cached_property
    def out_of_reach(self) -> frozenset[str]:
        """The infected compartments of a strain or a group that no infection ever gets to."""
        model = self.model
        if len({flow.target for flow in model.flows if flow.kind == "infection"}) < 2:
            return frozenset()
        seeded = {name for name, size in zip(model.compartments, self.start, strict=True) if size}
        seeded |= {pulse.target for pulse in self.pulses}
        occupied = fillable(model, seeded, self.schedule.distinct_values())
        return frozenset(model.infected) - occupied

    @cached_property
    def schedule(self) -> Schedule:
        return Schedule(
            self.model, self.values, self.interventions, self.pulses, self.series, self.days
        )

    @cached_property
    def start(self) -> Array:
        """People by compartment on day 0."""
        model, population = self.model, self.population
        built_in = built_in_start(model, self.values)
        named = {name: people(amount, population) for name, amount in self.initial.items()}
        stated_remainder = named.pop(model.remainder, None)
        state: Array = built_in + np.array([named.get(name, 0.0) for name in model.compartments])
        placed = float(state @ model.is_person)
        if (built_in < 0).any():
            raise InputError(
                "The model's own start puts fewer than 0 people in a compartment.",
                code="start_negative",
            )
        if placed > population * (1 + 1e-12):
            parts = zip(model.compartments, state, strict=True)
            listed = ", ".join(
                f"{n} {count:,.12g}" for n, count in parts if count and n in model.people
            )
            raise InputError(
                "The starting state (initial) holds {placed:,.12g} people ({listed}), but at most "
                "the population of {population:,.12g} is allowed.",
                code="start_exceeds_population",
                placed=placed,
                listed=listed,
                population=population,
            )
        remainder = max(population - placed, 0.0)
        if stated_remainder is not None and abs(stated_remainder - remainder) > 1e-6 * population:
            raise InputError(
                "initial.{name} is {stated:,.12g}, but it takes the remainder of the population, "
                "{remainder:,.12g}. Leave it out, or set population to {total:,.12g}.",
                code="remainder_stated",
                name=model.remainder,
                stated=stated_remainder,
                remainder=remainder,
                total=placed + stated_remainder,
            )
        state[model.indexes([model.remainder])] += remainder
        return state

    @property
    def has_changes(self) -> bool:
        return bool(self.interventions or self.pulses or self.series)

    @property
    def counts_patients(self) -> bool:
        return bool(self.model.hospital) or self.bed_share is not None

    @property
    def free_beds(self) -> float | None:
        return self.assumed_free_beds if self.counts_patients else None

    @property
    def assumed_free_beds(self) -> float | None:
        """The free beds, whether or not patients are counted."""
        per_1000 = self.beds_per_1000
        # For a named country, the world's average would pass for its own figure.
        if per_1000 is None and self.model.takes_bed_share and self.country is None:
            per_1000 = USUAL_BEDS_PER_1000
        return None if per_1000 is None else self.population * per_1000 / 1000 * self.beds_free

    def with_parameters(self, changes: Mapping[str, float]) -> "Scenario":
        return dataclasses.replace(self, parameters={**self.parameters, **changes})

    def to_dict(self) -> ScenarioData:
        """The JSON form, complete enough that no later edit of a preset changes its results."""
        bed_keys = _BED_KEYS if self.model.hospital else self.given_bed_keys
        fields = {
            "version": VERSION,
            "model": self.model_reference,
            "preset": self.preset,
            "country": self.country,
            "population": self.population,
            "parameters": dict(self.parameters),
            "initial": {k: v for k, v in self.initial.items() if k != self.model.remainder},
            "days": self.days,
            "start_date": self.start_date,
            "beds_per_1000": self.beds_per_1000 if "beds_per_1000" in bed_keys else None,
            "beds_free": self.beds_free if "beds_free" in bed_keys else None,
            "bed_share": self.bed_share,
            "interventions": [item.to_dict() for item in self.interventions],
            "pulses": [item.to_dict() for item in self.pulses],
            "series": {name: [list(p) for p in points] for name, points in self.series.items()},
            "ages": self.ages and self.ages.to_dict(self.parameters),
        }
        return {key: value for key, value in fields.items() if value is not None}


def resolve(data: object) -> Scenario:
    """Layer the model's defaults, the preset, the country and the explicit fields, and check."""
    check_version(data, "The scenario")
    given = ScenarioInput.read(data, "The scenario")
    reference = given.model
    model = get_model(reference) if isinstance(reference, str) else own_model(reference["source"])
    for name in (*given.parameters, *given.series):
        require_parameter(model, name, "parameters" if name in given.parameters else "series")
    for name in given.initial or ():
        require_compartment(model, name, "initial")

    fields: dict[str, Any] = {"parameters": {}, "initial": None}
    explicit = {
        key: value for key, value in given if key not in ("version", "model", "preset", "ages")
    }
    layers = [_defaults(model), *_preset_layers(given, model), _country(given.country, model)]
    for layer in (*layers, explicit):
        merged = fields["parameters"] | layer.get("parameters", {})
        fields |= {key: value for key, value in layer.items() if value is not None}
        fields["parameters"] = merged
    if given.country and given.beds_per_1000 is None and layers[-1]["beds_per_1000"] is None:
        # The beds of the preset's country are not this one's.
        fields["beds_per_1000"] = model.defaults.beds_per_1000 if model.uses_free_beds else None
    if fields["initial"] is None:
        fields["initial"] = {model.prevalence[0]: one_person(fields["population"])}
    fields["given_bed_keys"] = frozenset(key for key in _BED_KEYS if explicit[key] is not None)
    fields |= _by_age(given, model, fields)
    scenario = Scenario(model=model, model_reference=reference, **fields)
    check(scenario)
    return scenario


def _by_age(given: ScenarioInput, model: Model, fields: Mapping[str, Any]) -> dict[str, Any]:
    """Gives the ages, and the fields that depend on them."""
    ages = None
    if given.ages:
        preset = get_preset(fields["preset"]) if "preset" in fields else None
        country = given.country or (preset.country if preset else None)
        ages = resolve_ages(
            given.ages, model, country, (preset, str(given.model)) if preset else None
        )
    interventions, pulses = enumerate(given.interventions), enumerate(given.pulses)
    return {
        "ages": ages,
        "parameters": {**fields["parameters"], **(ages.means if ages else {})},
        "interventions": tuple(resolved_intervention(x, i, model, ages) for i, x in interventions),
        "pulses": tuple(resolved_pulse(x, i, model, ages) for i, x in pulses),
    }


def _defaults(model: Model) -> dict[str, Any]:
    defaults = model.defaults
    return {
        "population": float(defaults.population),
        "days": defaults.days,
        "beds_per_1000": defaults.beds_per_1000,
        "beds_free": defaults.beds_free,
        "initial": defaults.initial,
        "parameters": {name: parameter.default for name, parameter in model.parameters.items()},
    }


def _preset_layers(given: ScenarioInput, model: Model) -> list[dict[str, Any]]:
    if given.preset is None:
        return []
    covering = presets_covering(given.model) if isinstance(given.model, str) else []
    if isinstance(given.model, str) and given.preset in covering:
        preset = get_preset(given.preset)
        own = preset.models[given.model]
        shared = {"population": preset.population, "days": preset.days, "initial": preset.initial}
        return [
            _country(preset.country, model),
            {"preset": given.preset, "parameters": preset.parameters_for(given.model), **shared},
            {"days": own.days, "initial": own.initial},
        ]
    needs_no_preset = given.parameters.keys() == model.parameters.keys() and all(
        value is not None for value in (given.population, given.initial, given.days)
    )
    if needs_no_preset:
        # A saved scenario must still open where its preset has been renamed or removed.
        return []
    if given.preset not in all_presets():
        raise unknown("preset", given.preset, all_presets())
    raise InputError(
        "The preset {preset!r} does not cover the model {model!r}. Presets that do: {presets}.",
        code="preset_does_not_cover",
        preset=given.preset,
        model=given.model,
        presets=", ".join(covering) or "none",
    )


def _country(code: str | None, model: Model) -> dict[str, Any]:
    if code is None:
        return {}
    country = get_country(code)
    death_rate = model.unit_days / (country.life_expectancy * DAYS_PER_YEAR)
    return {
        "population": country.population,
        "beds_per_1000": country.beds_per_1000,
        "parameters": {n: death_rate for n, p in model.parameters.items() if p.life_expectancy},
    }


def require_parameter(model: Model, name: str, where: str | Place) -> None:
    if name in model.derived:
        sources = sorted(model.equations.depends_on(model.derived[name].formula))
        raise InputError(
            "{where}: {name} is derived. Set what it follows: {sources}.",
            code="parameter_is_derived",
            where=where,
            name=name,
            sources=", ".join(sources),
        )
    if name not in model.parameters:
        raise unknown("parameter", name, model.parameters, where)


def require_compartment(model: Model, name: str, where: str | Place) -> None:
    if name not in model.compartments:
        raise unknown("compartment", name, model.compartments, where)


def check(scenario: Scenario) -> None:
    model = scenario.model
    for name, value in scenario.parameters.items():
        parameter = model.parameters[name]
        if not parameter.admits(value):
            raise InputError(
                "parameters.{name} ({label}) must be {allowed}, not {value!r}.",
                code="parameter_out_of_bounds",
                name=name,
                label=model.label(name),
                allowed=parameter.allowed,
                value=value,
            )
    for name, value in model.equations.derived(scenario.values).items():
        if not math.isfinite(value):
            raise InputError(
                "{name} ({label}) is not finite with these parameters.",
                code="derived_not_finite",
                name=name,
                label=model.label(name),
            ).at("derived", name, "formula")
    for index, intervention in enumerate(scenario.interventions):
        for name in intervention.targets:
            require_parameter(model, name, Place(("interventions", index, "parameter")))
    for index, pulse in enumerate(scenario.pulses):
        require_compartment(model, pulse.source, Place(("pulses", index, "from")))
        require_compartment(model, pulse.target, Place(("pulses", index, "to")))
        if bool(model.unit(pulse.source)) != bool(model.unit(pulse.target)):
            units = [model.unit(name) or "people" for name in (pulse.source, pulse.target)]
            raise InputError(
                "{field} cannot turn {source!r} into {target!r}.",
                code="campaign_mixes_units",
                field=Place(("pulses", index)),
                source=units[0],
                target=units[1],
            )
    if scenario.bed_share is not None and not model.takes_bed_share:
        raise InputError(
            "bed_share is only for a model whose cases are people, and that has no hospital of its "
            "own. Leave it out for {model}.",
            code="bed_share_not_used",
            model=model.name,
        )
    _ = scenario.start
    scenario.schedule.check()
