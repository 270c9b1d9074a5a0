"""Which series of a table holds which measure."""

import dataclasses
import re
from collections.abc import Callable

import pandas as pd

from epidash.cases import rivals, words
from epidash.cases.choices import JOINT, Account, Options
from epidash.cases.columns import column_named
from epidash.cases.kinds import Source
from epidash.cases.layout import Table
from epidash.errors import quote

_MOST_LISTED, _MOST_COMPARED = 5, 100
_SCALE = re.compile(r"\b(in |en )?(thousands|millions|milliers|тыс)\b", re.IGNORECASE)
_NOUNS = {"cases": "cases", "deaths": "deaths", "tests": "tests", "current": "current cases"}


def count_columns(table: Table) -> list[str]:
    return [name for name in table.counts if words.meaning(name).measure != "other"]


def heading_places(table: Table, measures: str | None) -> dict[str, list[str]]:
    """Columns by the place in their heading: "Moscow", or "Cases_Liberia" and "Deaths_Liberia"."""
    found: dict[str, tuple[str, list[str]]] = {}
    for name in count_columns(table):
        measure, _, rest, _ = words.meaning(name)
        shown = name if measure is None or measures else _as_written(rest, name)
        if len(rest) > 1 and not name.startswith("column "):
            found.setdefault(words.key(shown), (shown, []))[1].append(name)
    return dict(found.values())


def _as_written(rest: str, heading: str) -> str:
    parts = re.findall(r"[^\W_]+", heading)
    # "New" in New York and "de" in Rio de Janeiro are also words about counts.
    inside = [
        i for i, part in enumerate(parts) if set(words.folded(part).split()) & set(rest.split())
    ]
    if not inside:
        return rest
    before = parts[inside[0] - 1] if inside[0] else ""
    first = inside[0] - (before.istitle() and words.says_only(before, "namesake"))
    return " ".join(parts[first : inside[-1] + 1])


def sources(
    table: Table, columns: list[str], measures: str | None, place: str | None
) -> list[Source]:
    """`place` is the one in the columns' headings, whose words say nothing about the counts."""
    if measures is None:
        if place is None:
            return [Source(name, words.meaning(name), name) for name in columns]
        return [Source(name, _meaning_beside(place, name), name) for name in columns]
    found = []
    for label in table.labels[measures].unique():
        for column in columns:
            meaning = words.meaning(label)
            if meaning.measure is None and meaning.kind and not meaning.rest:
                meaning = meaning._replace(measure="cases")  # "total", beside "died".
            if place is None:
                meaning = meaning._replace(kind=words.meaning(column).kind or meaning.kind)
            name = label if len(columns) == 1 else f"{label}: {column}"
            found.append(Source(name, meaning, column, label))
    return found


def sums(available: list[Source], options: Options) -> list[Source]:
    """The sums of columns that the arguments ask for, as in "confirmed + probable"."""
    by_name = {source.name: source for source in available if source.label is None}
    found = []
    for name in options.named_counts:
        first, *others = name.split(JOINT)
        if others and name not in by_name and by_name.keys() >= {first, *others}:
            meaning = by_name[first].meaning._replace(rest="")
            found.append(Source(name, meaning, first, added=tuple(others)))
    return found


def _meaning_beside(place: str, heading: str) -> words.Meaning:
    whole, remainder = words.meaning(heading), words.meaning(words.without(heading, place))
    # A whole heading, such as "Deaths_Liberia", may be given as the place.
    return (whole if whole.measure and not remainder.measure else remainder)._replace(rest="")


@dataclasses.dataclass
class Chooser:
    available: list[Source]
    #: A source's counts in time order, before anything is differenced.
    preview: Callable[[Source], pd.Series]
    #: The file's name and title.
    context: str
    options: Options
    account: Account

    def choose(self) -> dict[str, Source]:
        names = [source.name for source in self.available]
        given = {m: name for m in _NOUNS if (name := getattr(self.options, m)) is not None}
        chosen = {
            measure: self.available[names.index(column_named(name, names, measure))]
            for measure, name in given.items()
            if name
        }
        for measure in _NOUNS:
            self.account.settle(
                measure, chosen[measure].name if measure in chosen else "", ["", *names]
            )
        for measure in _NOUNS:
            if measure not in given and (best := self._best(measure, chosen)):
                self._check_qualifier(measure, best, names)
                chosen[measure] = best
                self.account.choices[measure].value = best.name
        if not any(given.values()) and not chosen.keys() & {"cases", "current"}:
            chosen |= self._unlabelled(chosen)
        if scale := _SCALE.search(" ".join([self.context, *(s.name for s in chosen.values())])):
            self.account.notes.append(
                f"The file says {quote(scale[0])}, but its counts were not multiplied. "
                "A fit needs counts of people."
            )
        unread = [
            s.name for s in self.available if not s.meaning.measure and s not in chosen.values()
        ]
        if unread and "deaths" not in chosen.keys() | given.keys():
            listed = ", ".join(map(quote, unread[:_MOST_LISTED])) + ", …" * (
                len(unread) > _MOST_LISTED
            )
            self.account.notes.append(
                f"No deaths were found. Not understood, and left out: {listed}."
            )
        return chosen

    def _check_qualifier(self, measure: str, source: Source, names: list[str]) -> None:
        """Severe cases are not all the cases, and words that are not known may say the same."""
        if words.says(source.meaning.rest, "subset", "test_type"):
            noun = _NOUNS[measure]
            question = f"{quote(source.name)} may not be all the {noun}. Which column holds them?"
            self.account.ask(measure, question, dict.fromkeys([source.name, *names, ""]))
        if source.meaning.rest:
            self.account.notes.append(
                f"{quote(source.name)} was taken as all the {_NOUNS[measure]}."
            )

    def _best(self, measure: str, taken: dict[str, Source]) -> Source | None:
        fitting = [
            s for s in self.available if s.meaning.measure == measure and s not in taken.values()
        ]
        # Thousands of columns, one for each place, need not all be read to choose among them.
        fitting.sort(key=lambda source: bool(source.meaning.rest))
        compared = [s for s in fitting[:_MOST_COMPARED] if self.preview(s).notna().any()]
        fitting, further = compared, [source.name for source in fitting[_MOST_COMPARED:]]
        if all(source.meaning.rest for source in fitting):
            is_extra = measure in ("tests", "current") and (taken or len(fitting) > 1)
            if is_extra or not fitting:
                return None  # Extras are worth having only where they are clear.
        if measure == "cases":
            fitting += self._other_definitions(fitting[0])
        contest = rivals.Contest(fitting, self.preview, self.account)
        # Tests are compared with cases day by day, so a total's long first step would mislead.
        if measure == "tests" and len(fitting) > 1 and (daily := contest.lone_new()):
            return daily
        best = contest.winner(taken.get("cases"))
        if best or measure == "tests":
            return best
        holder = "columns" if fitting[0].label is None else "rows"
        question = f"Several {holder} could hold the {_NOUNS[measure]}, and they differ. Which one?"
        return self.account.ask(measure, question, [*contest.offered(), *further, ""])

    def _other_definitions(self, cases: Source) -> list[Source]:
        """Beside cases, "Probable" and "Suspected" are cases too, if they are kept as long."""
        return [
            source
            for source in self.available
            if source.meaning.measure is None
            and any(words.says_only(source.meaning.rest, t) for t in ("probable", "suspected"))
            and self.preview(source).last_valid_index() == self.preview(cases).last_valid_index()
        ]

    def _unlabelled(self, chosen: dict[str, Source]) -> dict[str, Source]:
        """Counts whose heading does not say what they count."""
        unnamed = [source for source in self.available if source.meaning.measure is None]
        if chosen and not unnamed:
            return {}
        said = [m for m in ("deaths", "cases", "tests") if words.says(self.context, m)]
        if said == ["deaths", "cases"] and not re.search(
            r"\b(and|cases)\b", words.folded(self.context)
        ):
            said = ["deaths"]  # "Confirmed deaths".
        is_a_count = len(unnamed) == 1 and unnamed[0].meaning.rest in ("", "column")
        measure = (
            "cases" if is_a_count and (chosen or not said) else said[0] if len(said) == 1 else None
        )
        if len(unnamed) != 1 or measure is None or measure in chosen:
            question = (
                "The file does not say which counts are cases. (For deaths, name them as deaths.)"
            )
            names = [source.name for source in unnamed or self.available]
            if self.options.cases == "" and chosen:
                return {}
            self.account.ask("cases", question, [*names, ""])
        has_fractions = (self.preview(unnamed[0]).dropna() % 1 != 0).any()
        if words.says(self.context, "rate") and (
            has_fractions or "per" in words.folded(self.context).split()
        ):
            question = (
                f"The file's name or title speaks of rates, and a fit needs counts of people. "
                f"Does {quote(unnamed[0].name)} hold the {_NOUNS[measure]} as counts?"
            )
            self.account.ask(measure, question, [unnamed[0].name, ""])
        self.account.choices[measure].value = unnamed[0].name
        reason = (
            "the file's name or title says so" if said == [measure] else "nothing says otherwise"
        )
        self.account.notes.append(f"{quote(unnamed[0].name)} was taken as {measure}: {reason}.")
        return {measure: unnamed[0]}
