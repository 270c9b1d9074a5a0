"""Finds the parameters in pasted formulas, where bSI is b times two compartments."""

import re
from collections.abc import Collection, Iterable, Iterator

from epidash.analysis.latex import symbol
from epidash.models.expression import CONSTANTS, FUNCTION_SPELLINGS, FUNCTIONS

_WORD = re.compile(r"(?:[0-9.]+(?:[eE][+-]?[0-9]+)?)|([^\W\d][^\W⁰¹²³⁴⁵⁶⁷⁸⁹]*)")
_GREEK = re.compile("[α-ωΓ-Ω]")
_SUBSCRIPT = re.compile(r"_[^\W_α-ωΓ-Ω]+|[0-9₀-₉ₐ-ₜᵢ-ᵥ]*")
_LONGEST_GREEK_NAME = len("epsilon")
# More Latin letters than this in a row are a word, such as birthS.
_MOST_LATIN_FACTORS = 2


def names_used(
    formulas: Iterable[str], compartments: Collection[str], defined: Collection[str]
) -> list[str]:
    """Every name that the formulas are made of, those given first."""
    given = [*compartments, *defined, "N", "t", *sorted(CONSTANTS, key=len)]
    words = [each for formula in formulas for each in _words(formula, given)]
    found = dict.fromkeys(given)
    for word, is_starred in words:
        found |= dict.fromkeys(_names_in(word, compartments, given, is_starred))
    # ab is a product if a and b are names too.
    products = {word for word, _ in words if word.islower() and set(word) <= found.keys() - {word}}
    products -= {word for word, is_starred in words if is_starred or _is_greek_name(word)}
    return [name for name in found if name not in products]


def _words(formula: str, given: Collection[str]) -> Iterator[tuple[str, bool]]:
    """Each new word, less any function at its end, and whether a * touches it."""
    for match in _WORD.finditer(formula):
        word, rest = match[1] or "", formula[match.end() :].lstrip()
        if word in given:
            continue
        if rest.startswith("^") and (len(word) <= 2 or _GREEK.search(word)):
            word = word.removesuffix("e")
        elif rest.startswith("("):
            functions = (*FUNCTIONS, *FUNCTION_SPELLINGS)
            word = word.removesuffix(next((f for f in functions if word.endswith(f)), ""))
        if word and word not in given:
            yield word, "*" in (formula[: match.start()].rstrip()[-1:], rest[:1])


def _names_in(
    word: str, compartments: Collection[str], given: Collection[str], is_starred: bool
) -> list[str]:
    """The coefficients of a product, which papers write before its compartments, or the word."""
    if _is_greek_name(word):
        return [word]
    rest, longest_first = word, sorted([*compartments, "N"], key=len, reverse=True)
    while last := next((name for name in longest_first if _ends_with(rest, name)), None):
        rest = rest.removesuffix(last)
    if not rest:
        return []
    # Someone who writes * for a product means betaH as one name.
    if is_starred and not _GREEK.search(rest):
        return [word]
    is_product = rest != word or _GREEK.search(word) or re.fullmatch(r"[^\W\d_]t", word)
    return (is_product and _coefficients(rest, given)) or [word]


def _ends_with(word: str, name: str) -> bool:
    """Whether `name` is the last factor of `word`, and not a subscript as in mu_I."""
    return word.endswith(name) and not word.removesuffix(name).endswith("_")


def _coefficients(text: str, given: Collection[str]) -> list[str]:
    """The letters of βp or beta_h, each with its subscript. Empty if it is more likely a word."""
    found, latin = [], 0
    while text:
        starts = (text[:length] for length in range(_LONGEST_GREEK_NAME, 1, -1))
        letter = next(filter(_is_greek_name, starts), text[0])
        subscript = _SUBSCRIPT.match(text, len(letter))
        name = letter + (subscript[0] if subscript else "")
        name = max([name, *filter(text.startswith, given)], key=len)
        latin += name not in given and len(letter) == 1 and letter.isascii()
        if latin > _MOST_LATIN_FACTORS or not letter.isalpha():
            return []
        found.append(name)
        text = text.removeprefix(name)
    return found


def _is_greek_name(word: str) -> bool:
    return word.isascii() and symbol(word) == f"\\{word}"
