"""What a case file says about its disease and its place. The page suggests these, and no more."""

import functools
import re
from collections.abc import Iterable
from typing import NamedTuple

import babel

from epidash.cases import words
from epidash.cases.choices import MEASURES, Account
from epidash.cases.selection import ADD_UP
from epidash.simulation.countries import country_names
from epidash.simulation.presets import get_preset
from epidash.web.pages.fit.diseases import DISEASES, Disease

_LANGUAGES = ("en", "ru", "fa", "ar", "es", "pt", "fr", "de", "it", "id", "ja", "zh")
_SHORT_NAMES = {"UK": "GBR", "DRC": "COD", "Democratic Republic of the Congo": "COD"}
_MAX_NAME_WORDS = 5
_MAX_PLACE_LETTERS = 120
_SHORT_CODE_LETTERS = 2
_MOST_PLACES = 2 / 3
# Two or three letters in a file's name are more often a word than a country's code.
_MIN_NAME_LETTERS = 4


class Clues(NamedTuple):
    disease: Disease | None
    #: The place that the reader took, or "".
    place: str
    #: The code of a country whose population is known.
    country: str | None

    @property
    def preset(self) -> str | None:
        if self.disease is None:
            return None
        presets = self.disease.presets
        return next((p for p in presets if get_preset(p).country == self.country), presets[0])


def clues_in(file_name: str, account: Account) -> Clues:
    """Looks at the file's name, and at the headings and labels that the reader took."""
    taken = {name: choice.value or "" for name, choice in account.choices.items()}
    names = [taken["place"]] if taken.get("place") else account.only_place
    names = [name for name in names if name != ADD_UP]
    labels = [text for name, text in taken.items() if name.startswith("where.")]
    headings = [taken.get(name, "") for name in (*MEASURES, "sheet")]
    disease = _disease_in([*labels, *headings]) or _disease_in([file_name])
    if not names:
        return Clues(disease, "", _country_in(file_name))
    # A region is not its country, whatever the file is called and whatever else it names.
    place = next((name for name in names if not _countries().get(words.key(name))), names[0])
    is_unsure = len(place) == _SHORT_CODE_LETTERS and not _lists_countries(account)
    country = None if is_unsure else _countries().get(words.key(place))
    return Clues(disease, place[:_MAX_PLACE_LETTERS], country)


def _lists_countries(account: Account) -> bool:
    """Whether most of the file's places are countries. CA is California as well as Canada."""
    places = account.choices["place"].options if "place" in account.choices else []
    known = sum(words.key(place) in _countries() for place in places)
    return known > _MOST_PLACES * len(places)


def _runs_of_words(text: str) -> set[str]:
    """Each word and each run of words, joined as `words.key` joins them."""
    parts = re.findall(r"[^\W\d_]+|\d+", text)
    return {
        words.key("".join(parts[start : start + length]))
        for start in range(len(parts))
        for length in range(1, _MAX_NAME_WORDS + 1)
    }


def _disease_in(texts: Iterable[str]) -> Disease | None:
    """Gives the disease that the texts name, unless they name several."""
    runs = {run for text in texts for run in _runs_of_words(text)}
    named = [each for each in DISEASES if not runs.isdisjoint(map(words.key, each.spellings))]
    return named[0] if len(named) == 1 else None


def _country_in(file_name: str) -> str | None:
    """Gives the country that a file's name has in full, or as a code in capitals."""
    names = {run for run in _runs_of_words(file_name) if len(run) >= _MIN_NAME_LETTERS}
    # "Papua New Guinea" names a country of its own, and not Guinea.
    found = names & _countries().keys()
    found = {name for name in found if not any(name in other for other in found - {name})}
    codes = {_countries()[name] for name in found}
    codes |= country_names().keys() & set(re.findall(r"[^\W\d_]+", file_name))
    return codes.pop() if len(codes) == 1 else None


@functools.cache
def _countries() -> dict[str, str | None]:
    """The code for each spelling of a country. It is None if the population is not known."""
    aliases = babel.core.get_global("territory_aliases")
    known = country_names()
    by_two_letters = {aliases[code][0]: code for code in known if code in aliases}
    spellings = {
        name: by_two_letters.get(territory)
        for language in _LANGUAGES
        for territory, name in babel.Locale(language).territories.items()
    }
    spellings |= by_two_letters | _SHORT_NAMES
    for code, name in known.items():
        spellings |= {code: code, name: code}
    return {words.key(name): code for name, code in spellings.items()}
