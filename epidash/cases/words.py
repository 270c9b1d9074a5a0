"""What a heading or a label says, in the languages of words.toml."""

import functools
import itertools
import re
import tomllib
import unicodedata
from pathlib import Path
from typing import NamedTuple

from epidash.cases.numbers import FOOTNOTE_MARK

# More than the columns of the widest file, whose headings are each looked at several times.
_REMEMBERED = 32_768
_CAMEL_HUMP = re.compile(r"(?<=[a-zà-ÿа-я])(?=[A-ZÀ-ÞА-Я])|(?<=[^\W\d_]{2})(?=\d)")
_GLUED = re.compile(
    r"\b(new|total|cumulative|cum|daily|anzahl|num)(?=cases|conf|deaths|tests|today|total|fall|todes)"
)
# Not any number of days: "deaths within 28 days" says who counts.
_LAST_DAYS = re.compile(
    r"\b(?:(?:last|past|previous) (\d+)|(7|14)) ?(?:d|days?|tage|дн\w*|dias|jours)\b"
)
_UNSPACED = re.compile("[\u3040-\u9fff\uac00-\ud7af]")
# Persian text is often typed with the Arabic forms of these letters.
_SAME_LETTERS = str.maketrans("يكىıł", "یکیil")
_MEANINGS = ("other", "deaths", "current", "cases", "tests", "new", "cumulative", "running")
_ABOUT_COUNTS = ("cases", "deaths", "tests", "current", "new", "cumulative", "count", "filler")


class Meaning(NamedTuple):
    #: "cases", "deaths", "tests", "current", "other", or None where the words do not say.
    measure: str | None
    #: "new", "cumulative" or None.
    kind: str | None
    #: The words that were not understood, which may name a place.
    rest: str
    #: Whether the word for new may mean something else: "Daily total", "New Zealand cases".
    is_doubtful: bool = False


@functools.lru_cache(maxsize=_REMEMBERED)
def folded(text: str) -> str:
    """Lower case, without accents or punctuation."""
    spaced = _CAMEL_HUMP.sub(" ", FOOTNOTE_MARK.sub("", text)).replace("%", " percent ")
    letters = unicodedata.normalize("NFKD", spaced.casefold().translate(_SAME_LETTERS))
    kept = (c if c.isalnum() else "" if unicodedata.category(c)[0] == "M" else " " for c in letters)
    return _GLUED.sub(r"\1 ", unicodedata.normalize("NFC", " ".join("".join(kept).split())))


def key(text: str) -> str:
    """What stays the same however a name is spaced or cased: Sierra Leone, SierraLeone."""
    return folded(text).replace(" ", "")


def label_key(label: str) -> str:
    """What labels share if they differ only in case and spaces. Signs count: O+ is not O-."""
    return " ".join(label.casefold().split())


@functools.cache
def _patterns() -> dict[str, re.Pattern[str]]:
    def pattern(entry: str) -> str:
        words = [folded(word) + r"\w*" * word.endswith("*") for word in entry.split("_")]
        return " ".join(words) if _UNSPACED.search(entry) else rf"\b{' '.join(words)}\b"

    lists = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
    return {
        topic: re.compile("|".join(map(pattern, sorted(entries.split(), key=len, reverse=True))))
        for topic, entries in lists.items()
    }


def says(text: str, *topics: str) -> bool:
    words = folded(text)
    return any(_patterns()[topic].search(words) for topic in topics)


def found_in(text: str, topic: str) -> set[str]:
    """The words of a topic that a text has."""
    return set(_patterns()[topic].findall(folded(text)))


def says_only(text: str, topic: str) -> bool:
    return bool(_patterns()[topic].fullmatch(folded(text)))


@functools.lru_cache(maxsize=_REMEMBERED)
def meaning(text: str) -> Meaning:
    rest = _patterns()["novel"].sub("covid", folded(text))
    found = {topic for topic in _MEANINGS if _patterns()[topic].search(rest)}
    if _is_bound(rest):
        found.add("other")
    # "Cases tested" are tests, while "positive tests" and "cases by antigen test" are cases.
    if {"tests", "cases"} <= found and says(rest, "tested") and not says(rest, "positive"):
        found.remove("cases")
    order = ("other", "deaths", "current", "cases", "tests")
    measure = next((topic for topic in order if topic in found), None)
    if measure == "other" and _is_per_period(rest):
        return meaning(re.sub(r"\bper (day|week|month)\b", "new", rest))._replace(kind="new")
    kinds = found & {"new", "cumulative"}
    # "Total new cases" are new, while "daily cumulative cases" are a running total.
    if len(kinds) == 2:
        kinds = {"cumulative" if "running" in found else "new"}
    kind = next(iter(kinds), None)
    spans = [match.span() for topic in _ABOUT_COUNTS for match in _patterns()[topic].finditer(rest)]
    unread = (" " if any(a <= i < b for a, b in spans) else c for i, c in enumerate(rest))
    others = "".join(unread).split()
    # A joining word that joins nothing is a code, as in "cases_DE" and "cases_IN".
    if not others and says_only(last := rest.rpartition(" ")[2], "joining"):
        others = [last]
    return Meaning(measure, kind, " ".join(others), kind == "new" and _is_doubtful(rest, others))


def _is_bound(text: str) -> bool:
    """True of "lower", "upper limit" and "lower 95", but not of "Lower Saxony"."""
    for word, after in itertools.pairwise([*text.split(), ""]):
        if says_only(word, "bound"):
            is_word = after.isalpha() and len(after) > 2
            if not is_word or says(after, "after_bound", *_ABOUT_COUNTS):
                return True
    return False


def _is_doubtful(text: str, unread: list[str]) -> bool:
    pairs = list(itertools.pairwise(word for word in text.split() if not says(word, "filler")))
    if any(says_only(first, "namesake") and second in unread for first, second in pairs):
        return True
    is_total_of_new = any(
        says(first, "cumulative") and says(second, "new") for first, second in pairs
    )
    return says(text, "cumulative") and not is_total_of_new


def without(text: str, name: str) -> str:
    """A heading less a name in it, however that is spaced."""
    return re.sub(rf"\b{' ?'.join(key(name))}\b", "", folded(text), count=1)


def summed_days(text: str) -> int | None:
    """How many days a heading says that each count sums: "weekly", "in the last 14 days"."""
    plain = folded(text)
    if says(text, "average"):
        return None
    if match := _LAST_DAYS.search(plain):
        return int(match[1] or match[2]) or None
    if re.search(r"\b(bi ?weekly|fortnight)", plain):
        return 14
    return 7 if says(text, "weekly") or re.search(r"\b(per|last|past) week\b", plain) else None


def _is_per_period(words: str) -> bool:
    return bool(re.search(r"\bper (day|week|month)\b", words))
