"""Which series of a table holds which measure, and whether it is new or cumulative."""

import dataclasses
import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from epidash.cases import words
from epidash.cases.choices import Account, Kind, Options
from epidash.cases.columns import column_named
from epidash.cases.layout import Table
from epidash.cases.words import Meaning
from epidash.errors import quote

_NOUNS = {"cases": "cases", "deaths": "deaths", "tests": "tests", "current": "current cases"}
_SAME_TOTAL = 1e-3
_CONVINCING_VALUES = 20
_ENOUGH_TO_SLOW = 8
# Shares of the peak.
_WELL_BELOW_PEAK, _DEEP_FALLS = 0.7, 0.25
# Shares of the steps from one date to the next.
_FEW_FALLS, _MANY_FALLS, _UNEVEN_STEPS, _MOSTLY_STILL = 0.1, 0.2, 0.15, 0.5


class Source(NamedTuple):
    """Where one series is: a column, and where rows count different things, the rows' label."""

    name: str
    meaning: Meaning
    column: str
    label: str | None = None


def count_columns(table: Table) -> list[str]:
    return [name for name in table.counts if words.meaning(name).measure != "other"]


def heading_places(table: Table, measures: str | None) -> dict[str, list[str]]:
    """Columns by the place in their heading: "Moscow", or "Cases_Liberia" and "Deaths_Liberia"."""
    found: dict[str, tuple[str, list[str]]] = {}
    for name in count_columns(table):
        measure, _, rest = words.meaning(name)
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
    first = inside[0] - (inside[0] > 0 and parts[inside[0] - 1] == "New")
    return " ".join(parts[first : inside[-1] + 1])


def sources(
    table: Table, columns: list[str], measures: str | None, is_placed: bool
) -> list[Source]:
    """`is_placed` says that the columns were chosen by place, which explains their other words."""
    if measures is None:
        meanings = {name: words.meaning(name) for name in columns}
        return [
            Source(name, meaning._replace(rest="") if is_placed else meaning, name)
            for name, meaning in meanings.items()
        ]
    found = []
    for label in table.labels[measures].unique():
        for column in columns:
            meaning = words.meaning(label)
            if meaning.measure is None and meaning.kind and not meaning.rest:
                meaning = meaning._replace(measure="cases")  # "total", beside "died".
            if not is_placed:
                meaning = meaning._replace(kind=words.meaning(column).kind or meaning.kind)
            name = label if len(columns) == 1 else f"{label}: {column}"
            found.append(Source(name, meaning, column, label))
    return found


def shape_of(values: pd.Series) -> Kind | None:
    """What counts in time order look like, or None where they could be either."""
    counts = values.dropna().to_numpy()
    steps = np.diff(counts)
    moves = steps[steps != 0]
    if not moves.size:
        return "new" if not counts.any() else None
    falls = -moves[moves < 0]
    seldom_falls = len(falls) <= _FEW_FALLS * len(moves)
    if counts.min() < 0:
        return "new"
    # A small running total that was once revised stands still at a level above zero.
    if falls.size and counts[-1] > 0 and np.mean((steps == 0) & (counts[1:] > 0)) > _MOSTLY_STILL:
        return "cumulative" if seldom_falls and counts[-1] == counts.max() else None
    if counts[-1] < _WELL_BELOW_PEAK * counts.max():
        # A running total may start again each year, or end on a 0 that stands for "not yet".
        return None if seldom_falls else "new"
    if len(falls) > _MANY_FALLS * len(moves):
        return "new" if falls.sum() > _DEEP_FALLS * counts.max() else None
    # New counts can rise throughout as well, but not for long without a dip or speeding up.
    has_slowed = len(counts) >= _ENOUGH_TO_SLOW and 2 * steps[-3:].sum() < np.sort(steps)[-3:].sum()
    is_long = len(counts) >= _CONVINCING_VALUES and (np.diff(steps) < -1).mean() > _UNEVEN_STEPS
    return "cumulative" if seldom_falls and (has_slowed or is_long) else None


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
                chosen[measure] = best
                self.account.choices[measure].value = best.name
        if not any(given.values()) and not chosen.keys() & {"cases", "current"}:
            chosen |= self._unlabelled(chosen)
        return chosen

    def _best(self, measure: str, taken: dict[str, Source]) -> Source | None:
        fitting = [
            s for s in self.available if s.meaning.measure == measure and s not in taken.values()
        ]
        fitting = [source for source in fitting if self.preview(source).notna().any()]
        plain = [source for source in fitting if not source.meaning.rest]
        if not plain and measure in ("tests", "current") and (taken or len(fitting) > 1):
            return None  # Extras are worth having only where they are clear.
        candidates = plain or fitting
        if len(candidates) < 2:
            return next(iter(candidates), None)
        kinds: dict[str | None, list[Source]] = {}
        for source in candidates:
            kinds.setdefault(source.meaning.kind or shape_of(self.preview(source)), []).append(
                source
            )
        new, total = kinds.get("new", []), kinds.get("cumulative", [])
        if len(new) == 1 and len(total) == 1 and measure != "tests":
            return new[0] if self._accounts_for(new[0], total[0]) else total[0]
        same = all(
            self.preview(source).equals(self.preview(candidates[0])) for source in candidates
        )
        if same:
            return candidates[0]
        unsure = kinds.get(None, [])
        if len(new) == 1 and (total or all(self._accounts_for(new[0], s) for s in unsure)):
            return new[0]
        if len(total) == 1:
            return total[0]
        if measure == "tests":
            return None
        question = f"Several columns could hold the {_NOUNS[measure]}. Which one?"
        return self.account.ask(measure, question, [*(source.name for source in candidates), ""])

    def _accounts_for(self, new: Source, total: Source) -> bool:
        """Whether new counts add up to the running total's rise. If not, they miss corrections."""
        daily, running = self.preview(new), self.preview(total).dropna()
        if shape_of(running) == "new":
            return True
        rises = (running.iloc[-1], running.iloc[-1] - running.iloc[0] + daily.fillna(0).iloc[0])
        return any(abs(daily.sum() - rise) <= _SAME_TOTAL * rise for rise in rises)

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
        self.account.choices[measure].value = unnamed[0].name
        reason = (
            "the file's name or title says so" if said == [measure] else "nothing says otherwise"
        )
        self.account.notes.append(f"{quote(unnamed[0].name)} was taken as {measure}: {reason}.")
        return {measure: unnamed[0]}

    def kinds(self, chosen: dict[str, Source]) -> dict[str, Kind]:
        found: dict[str, Kind] = {}
        for measure, source in chosen.items():
            offered = ["new", "cumulative", *(["current"] if measure == "cases" else [])]
            kind = "current" if measure == "current" else self._kind(measure, source, chosen, found)
            if kind is None:
                counts = f"the {measure} in {quote(source.name)}"
                question = (
                    f"Are {counts} new in each period, a running total, or those ill at the time?"
                )
                if measure != "cases":
                    question = f"Are {counts} new in each period, or a running total?"
                self.account.ask(f"kind.{measure}", question, offered)
            found[measure] = kind
            if measure != "current":
                self.account.settle(f"kind.{measure}", kind, offered)
        return found

    def _kind(
        self, measure: str, source: Source, chosen: dict[str, Source], found: dict[str, Kind]
    ) -> Kind | None:
        given = self.options.kind_of(measure)
        if given and (given != "current" or measure == "cases"):
            return given
        looks = shape_of(self.preview(source))
        stated = source.meaning.kind if source.meaning.measure or not source.meaning.rest else None
        if not source.meaning.measure and not stated and words.says(self.context, "running"):
            stated = "cumulative"
        if stated == "cumulative":
            # "Total" may also mean all districts together.
            values = self.preview(source).dropna()
            has_fallen = values.any() and values.iloc[-1] < _WELL_BELOW_PEAK * values.max()
            return None if has_fallen or (looks == "new" and values.any()) else "cumulative"
        if stated == "new":
            return "new"
        if looks == "new" and words.says_only(source.label or source.column, "unclear"):
            return None
        # Unmarked columns of one file are nearly always of one kind, so a mismatch needs evidence.
        unmarked = (kind for other, kind in found.items() if chosen[other].meaning.kind is None)
        sibling = next((kind for kind in unmarked if kind != "current"), None)
        if sibling and looks != sibling and self.preview(source).nunique() < _CONVINCING_VALUES:
            return sibling if looks is None or not self.preview(source).any() else None
        looks = looks or sibling
        return looks or ("new" if self.preview(source).count() == 1 else None)
