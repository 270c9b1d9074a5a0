"""The diseases that the page knows by name, with the preset and the serial interval of each."""

from typing import NamedTuple


class Disease(NamedTuple):
    name: str
    #: What a file may call it, in lower case.
    spellings: tuple[str, ...]
    #: The first is suggested, unless another is from the file's country.
    presets: tuple[str, ...]
    #: The mean and the standard deviation, in days. docs/fit-page.md has the sources.
    serial_interval: tuple[float, float] | None = None


DISEASES = (
    Disease(
        "Influenza",
        ("influenza", "flu", "grippe", "gripe", "h1n1", "грипп"),
        ("influenza",),
        (2.6, 1.5),
    ),
    Disease(
        "COVID-19",
        ("covid", "coronavirus", "sarscov", "ncov", "ковид"),
        ("covid-19", "covid-2020"),
        (4.7, 2.9),
    ),
    Disease(
        "Measles",
        ("measles", "masern", "rougeole", "sarampión", "morbillo", "корь"),
        ("measles",),
        (14.9, 3.9),
    ),
    Disease(
        "Ebola",
        ("ebola", "evd", "эбола"),
        ("sierra-leone-2014", "liberia-2014", "dr-congo-1995"),
        (15.3, 9.3),
    ),
    Disease("Cholera", ("cholera", "choléra", "cólera", "холера"), ("cholera-town",)),
    Disease("Dengue", ("dengue",), ("dengue-town",)),
    Disease("Malaria", ("malaria", "paludisme", "малярия"), ("malaria-village",)),
    Disease("Tuberculosis", ("tuberculosis", "tuberculose"), ("tuberculosis-untreated",)),
)
