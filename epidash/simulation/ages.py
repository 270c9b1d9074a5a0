"""A scenario's ages, resolved: its bands, and the parameters that differ between them."""

import dataclasses
import functools
import itertools
import math
import re
from collections.abc import Mapping, Sequence

import numpy as np

from epidash.errors import InputError, Place, unknown
from epidash.models.bands import Bands, Setting, reciprocal
from epidash.models.definition import Model
from epidash.models.equations import Array
from epidash.models.library import get_model
from epidash.simulation import world_data
from epidash.simulation.ages_format import AgesInput
from epidash.simulation.presets import Preset

_RANGE = re.compile(r"\s*([0-9]{1,3})\s*(?:\+|[-–]\s*([0-9]{1,3}))\s*")


@dataclasses.dataclass(frozen=True, eq=False)
class Ages:
    given: AgesInput
    bands: Bands
    #: By parameter: each band's value over the scenario's. A slider thus moves all bands together.
    factors: Mapping[str, Array]
    #: The scenario's value of each parameter that the user gave by band: the population's mean.
    means: Mapping[str, float]
    #: Where the ages, the contacts and the preset's values by age come from.
    sources: tuple[str, ...]

    @property
    def from_preset(self) -> bool:
        """Whether the preset gives any of the values by band."""
        return bool(self.factors.keys() - self.means.keys())

    def to_dict(self, parameters: Mapping[str, float]) -> dict[str, object]:
        """The JSON form, with values by band that follow any change of their parameter."""
        data = self.given.to_dict()
        data["bands"] = list(self.given.edges or ())
        for name, mean in self.means.items():
            if parameters[name] != mean:
                data["parameters"][name] = (self.factors[name] * parameters[name]).tolist()
        return {key: value for key, value in data.items() if value}

    def labels_of(self, names: Sequence[str | float], where: Place) -> list[str | float]:
        """Turns labels, lower edges and ranges such as "65+" into the labels of their bands."""
        chosen = {label for name in names for label in self._named(name, where)}
        return [label for label in self.bands.labels if label in chosen]

    def _named(self, name: str | float, where: Place) -> Sequence[str]:
        labels, edges = self.bands.labels, [*(self.given.edges or ()), math.inf]
        if isinstance(name, str) and name in labels:
            return [name]
        if name in edges[:-1]:
            return [labels[edges.index(float(name))]]
        if isinstance(name, str) and (match := _RANGE.fullmatch(name)):
            first, after = int(match[1]), int(match[2]) + 1 if match[2] else math.inf
            if first < after and first in edges and after in edges:
                return labels[edges.index(first) : edges.index(after)]
        raise unknown("band", str(name), labels, where)


def resolve_ages(
    given: AgesInput, model: Model, country: str | None, preset: tuple[Preset, str] | None
) -> Ages:
    """`preset` comes with the id of the model, if it covers that model."""
    edges, factors, sources = given.edges, dict[str, Array](), list[str]()
    if edges and country is None:
        raise InputError(
            "Ages need a country, to take its ages and contacts from. Choose a country, or give "
            "ages its own labels, shares and contacts.",
            code="ages_without_country",
        )
    bands = _bands(
        country if edges else None,
        edges,
        given.labels,
        given.shares,
        given.contacts,
        given.susceptibility,
    )
    if edges and country:
        sources.append(f"Ages: {world_data.DEMOGRAPHY_SOURCE}.")
        sources += [] if given.contacts else [f"{world_data.CONTACTS_SOURCE}."]
        if preset and preset[0].ages:
            factors = _preset_factors(*preset, country, edges)
            sources += [f"{preset[0].ages.source}."] * bool(
                factors.keys() - given.parameters.keys()
            )
    means = {}
    for name, values in given.parameters.items():
        _check_values(model, name, values)
        # A mean of 0 could carry no factors.
        means[name] = float(np.clip(bands.shares @ values, min(values), max(values))) or max(values)
        factors[name] = np.array(values) / means[name] if means[name] else np.ones(len(bands))
    return Ages(given, bands, factors, means, tuple(sources))


def _check_values(model: Model, name: str, values: Sequence[float]) -> None:
    usable = [each for each in model.parameters if each not in model.lags]
    if name not in usable:
        raise unknown("parameter", name, usable, "ages.parameters")
    for value in values:
        if not model.parameters[name].admits(value):
            raise InputError(
                "ages.parameters.{name} ({label}) must be {allowed}, not {value!r}.",
                code="parameter_out_of_bounds",
                name=name,
                label=model.label(name),
                allowed=model.parameters[name].allowed,
                value=value,
            )


@functools.lru_cache(maxsize=32)
def _bands(
    country: str | None,
    edges: tuple[int, ...] | None,
    labels: tuple[str, ...] | None,
    sizes: tuple[float, ...] | None,
    own_contacts: tuple[tuple[float, ...], ...] | None,
    susceptibility: tuple[float, ...] | None,
) -> Bands:
    """Equal arguments give the same object, by which the split model is then found again."""
    contacts: dict[Setting, Array] = {}
    if country and edges:
        labels = _age_labels(edges)
        people, contacts = _in_bands(country, edges)
    else:
        people = np.array(sizes)
    shares = people / people.sum()
    if own_contacts:
        contacts = {"all": np.array(own_contacts)}
    return Bands(
        labels=labels or tuple(f"Group {number + 1}" for number in range(len(shares))),
        shares=shares,
        contacts={setting: reciprocal(each, shares) for setting, each in contacts.items()},
        susceptibility=np.array(susceptibility or np.ones(len(shares))),
        are_ages=bool(edges),
    )


def _age_labels(edges: Sequence[int]) -> tuple[str, ...]:
    closed = (f"{first}-{after - 1}" for first, after in itertools.pairwise(edges))
    return (*closed, f"{edges[-1]}+")


def _in_bands(country: str, edges: Sequence[int]) -> tuple[Array, dict[Setting, Array]]:
    """Adds up a country's people and contacts into bands."""
    groups = np.arange(world_data.CONTACT_GROUPS)
    people = np.add.reduceat(world_data.demography(country).people, groups)
    firsts = np.array(edges) // world_data.GROUP_YEARS
    in_bands: Array = np.add.reduceat(people, firsts)
    contacts = {}
    for setting, matrix in world_data.contacts(country).items():
        totals = np.add.reduceat(np.add.reduceat(matrix * people[:, None], firsts), firsts, axis=1)
        contacts[setting] = totals / in_bands[:, None]
    return in_bands, contacts


def _preset_factors(
    preset: Preset, model_id: str, country: str, edges: Sequence[int]
) -> dict[str, Array]:
    """Averages the preset's values over each band's people, and works out its parameters."""
    assert preset.ages
    people = np.repeat(world_data.demography(country).people, world_data.GROUP_YEARS)
    group_of_year = np.searchsorted(preset.ages.bands, np.arange(len(people)), side="right") - 1
    averages = {
        name: np.add.reduceat(people * np.take(values, group_of_year), edges)
        / np.add.reduceat(people, edges)
        for name, values in preset.ages.values.items()
    }
    usual = {name: each.default for name, each in get_model(model_id).parameters.items()}
    usual |= preset.parameters_for(model_id)
    factors = {}
    for name, formula in preset.models[model_id].by_age.items():
        if not usual[name]:
            raise InputError(
                "The preset gives {name} by age, so its own value for it cannot be 0.",
                code="by_age_of_zero",
                name=name,
            )
        in_bands = (
            {key: each[band] for key, each in averages.items()} for band in range(len(edges))
        )
        values = [formula.evaluate(preset.parameters | each) for each in in_bands]
        factors[name] = np.array(values) / usual[name]
    return factors
