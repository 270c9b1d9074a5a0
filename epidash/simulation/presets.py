"""Presets, read from the presets/ folder."""

import functools
from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from epidash import content
from epidash.errors import THIS_FIELD, InputError, unknown
from epidash.models.amounts import Amount
from epidash.models.definition import Days, Population
from epidash.models.expression import CONSTANTS, Expression
from epidash.models.library import get_model
from epidash.models.parts import Constant, Formula
from epidash.resources import data_folder
from epidash.schema import Label, Prose, Schema, WholeNumber
from epidash.simulation.countries import get_country


class PresetAges(Schema):
    """Quantities that depend on age. A model's `by_age` turns them into its parameters."""

    source: Prose
    #: The lower edge of each age group, in years.
    bands: Annotated[tuple[WholeNumber, ...], Field(min_length=2)]
    values: dict[str, tuple[Constant, ...]]

    @model_validator(mode="after")
    def _check_lengths(self) -> Self:
        is_rising = self.bands[0] == 0 and list(self.bands) == sorted(set(self.bands))
        if not is_rising or any(len(each) != len(self.bands) for each in self.values.values()):
            raise InputError(
                "{field} needs bands that rise from 0, and one of each value for every band.",
                code="ages_lengths",
                field=THIS_FIELD,
            )
        return self


class PresetForModel(Schema):
    """What one model takes in place of the preset's shared values, which its formulas may use."""

    parameters: dict[str, Formula] = {}
    initial: dict[str, Amount] | None = None
    days: Days | None = None
    # With ages on. These formulas may also use the values under the preset's `ages`.
    by_age: dict[str, Formula] = {}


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
    ages: PresetAges | None = None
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
        by_age = [*preset.parameters, *(preset.ages.values if preset.ages else ())]
        _check_formulas(model_id, "parameters", own.parameters, list(preset.parameters))
        _check_formulas(model_id, "by_age", own.by_age, by_age)
    return preset


def _check_formulas(
    model_id: str, key: str, formulas: Mapping[str, Expression], known: list[str]
) -> None:
    where, parameters = f"models.{model_id}.{key}", get_model(model_id).parameters
    for name, formula in formulas.items():
        if name not in parameters:
            raise unknown("parameter", name, parameters, where)
        for used in formula.names - {*known, *CONSTANTS}:
            raise unknown("name", used, known, f"{where}.{name}")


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
