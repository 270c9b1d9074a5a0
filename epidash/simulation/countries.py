"""Countries: those of presets/countries.toml, and all others that `world_data` has."""

import functools
import tomllib
from collections.abc import Mapping
from typing import Annotated

from pydantic import Field

from epidash.errors import InputError, unknown
from epidash.models.definition import Population
from epidash.resources import data_folder
from epidash.schema import Label, Number, Prose, Schema, WholeNumber
from epidash.simulation import world_data


class Country(Schema):
    name: Label
    population: Population
    life_expectancy: Annotated[Number, Field(gt=0)]
    #: Only the countries of our own table have these two.
    beds_per_1000: Annotated[Number, Field(ge=0)] | None = None
    beds_year: WholeNumber | None = None


class Countries(Schema):
    source: Prose
    countries: dict[str, Country]


@functools.cache
def country_table() -> Countries:
    """Our own table, whose figures take the place of those in `world_data`."""
    path = data_folder("presets") / "countries.toml"
    return Countries.read(tomllib.loads(path.read_text("utf-8")), path.name)


@functools.cache
def country_names() -> Mapping[str, str]:
    """Gives every country's name by its code, in the order of the names."""
    own = {code: country.name for code, country in country_table().countries.items()}
    return dict(sorted((world_data.country_names() | own).items(), key=lambda item: item[1]))


def get_country(code: str) -> Country:
    if own := country_table().countries.get(code):
        return own
    names = country_names()
    if code not in names:
        by_name = {name.casefold(): key for key, name in names.items()}
        if code.casefold() in by_name:
            raise InputError(
                "Give the country {name!r} by its code, {country}.",
                code="country_by_name",
                name=code,
                country=by_name[code.casefold()],
            )
        raise unknown("country", code, names)
    people, life_expectancy = world_data.demography(code)
    return Country(
        name=names[code], population=round(people.sum()), life_expectancy=round(life_expectancy, 1)
    )


def country_source(code: str) -> str:
    """Says where a country's figures come from."""
    country = get_country(code)
    if country.beds_year is None:
        return f"{country.name}: {world_data.DEMOGRAPHY_SOURCE}. There is no figure for its beds."
    source = country_table().source.rstrip(".")
    return f"{country.name}: {source}. Hospital beds as of {country.beds_year}."
