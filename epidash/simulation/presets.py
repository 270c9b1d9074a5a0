"""Presets and countries, read from the presets/ folder."""

import functools
import tomllib
from collections.abc import Mapping
from typing import Annotated, Literal

from pydantic import Field

from epidash import content
from epidash.errors import InputError, unknown
from epidash.models.amounts import Amount
from epidash.models.definition import Days, Population
from epidash.models.expression import CONSTANTS
from epidash.models.library import get_model
from epidash.models.parts import Constant, Formula
from epidash.resources import data_folder
from epidash.schema import Label, Number, Prose, Schema, WholeNumber


class Country(Schema):
    name: Label
    population: Population
    life_expectancy: Annotated[Number, Field(gt=0)]
    beds_per_1000: Annotated[Number, Field(ge=0)]
    beds_year: WholeNumber


class Countries(Schema):
    source: Prose
    countries: dict[str, Country]


class PresetForModel(Schema):
    """What one model takes in place of the preset's shared values, which its formulas may use."""

    parameters: dict[str, Formula] = {}
    initial: dict[str, Amount] | None = None
    days: Days | None = None


class Preset(Schema):
    name: Label
    disease: Label
    status: Literal["published", "second-hand", "illustrative"]
    source: Prose
    note: Prose = ""
    order: WholeNumber = 1000
    # Supplies hospital beds, and any population or life expectancy that the preset leaves out.
    country: str | None = None
    population: Population | None = None
    days: Days | None = None
    initial: dict[str, Amount] | None = None
    # Each covered model takes those of these that it has.
    parameters: dict[str, Constant] = {}
    # The first is the one the preset opens with.
    models: Annotated[dict[str, PresetForModel], Field(min_length=1)]

    def parameters_for(self, model_id: str) -> dict[str, float]:
        known = get_model(model_id).parameters
        own = self.models[model_id].parameters
        shared = {name: value for name, value in self.parameters.items() if name in known}
        return shared | {name: formula.evaluate(self.parameters) for name, formula in own.items()}


def _parse_preset(text: str) -> Preset:
    preset = Preset.read(content.read_toml(text), "The preset")
    if preset.country:
        get_country(preset.country)
    usable = [name for model_id in preset.models for name in get_model(model_id).parameters]
    usable += [
        n for own in preset.models.values() for f in own.parameters.values() for n in f.names
    ]
    for name in preset.parameters:
        if name not in usable:
            raise unknown("parameter", name, dict.fromkeys(usable), "parameters")
    for model_id, own in preset.models.items():
        for name, formula in own.parameters.items():
            where = f"models.{model_id}.parameters"
            if name not in get_model(model_id).parameters:
                raise unknown("parameter", name, get_model(model_id).parameters, where)
            for used in formula.names - preset.parameters.keys() - CONSTANTS.keys():
                raise unknown("name", used, preset.parameters, f"{where}.{name}")
    return preset


@functools.cache
def all_presets() -> Mapping[str, Preset]:
    presets = content.load("presets", data_folder("presets") / "outbreaks", _parse_preset)
    return dict(sorted(presets.items(), key=lambda item: (item[1].order, item[0])))


def get_preset(preset_id: str) -> Preset:
    if preset_id not in all_presets():
        raise unknown("preset", preset_id, all_presets())
    return all_presets()[preset_id]


def presets_covering(model_id: str) -> list[str]:
    return [key for key, preset in all_presets().items() if model_id in preset.models]


@functools.cache
def country_table() -> Countries:
    path = data_folder("presets") / "countries.toml"
    return Countries.read(tomllib.loads(path.read_text("utf-8")), path.name)


def get_country(code: str) -> Country:
    countries = country_table().countries
    if code not in countries:
        by_name = {country.name.casefold(): key for key, country in countries.items()}
        if code.casefold() in by_name:
            raise InputError(
                "Give the country {name!r} by its code, {country}.",
                code="country_by_name",
                name=code,
                country=by_name[code.casefold()],
            )
        raise unknown("country", code, countries)
    return countries[code]
