"""Chooses among the series that could each hold one measure, or finds that the user must."""

import dataclasses
import itertools
from collections.abc import Callable

import numpy as np
import pandas as pd

from epidash.cases import words
from epidash.cases.choices import JOINT, Account
from epidash.cases.kinds import Source, adds_up_to, day_numbers, shape_of
from epidash.errors import quote

_DEFINITIONS = ("confirmed", "probable", "suspected")
_MOST_COMPARED, _MOST_LISTED = 12, 5
_SAME_COUNTS = 0.001
# New counts often leave out the corrections that a running total has.
_CORRECTIONS = 0.1
# So many reports of nothing, while a rival reports cases, show that a column is no longer kept.
_IDLE_REPORTS = 3


def _definition(source: Source) -> set[str]:
    return {topic for topic in _DEFINITIONS if words.says(source.name, topic)}


def _is_defined(source: Source) -> bool:
    """Whether the words beside "cases" are only those of a case definition."""
    unread = source.meaning.rest.split()
    known = (*_DEFINITIONS, "test_type", "whole")
    return all(words.says(word, "and", *known) or len(word) <= 2 for word in unread) and words.says(
        source.meaning.rest, *known
    )


@dataclasses.dataclass
class Contest:
    sources: list[Source]
    #: A source's counts in time order, before anything is differenced.
    preview: Callable[[Source], pd.Series]
    account: Account

    def offered(self) -> list[str]:
        """The likeliest first. Columns that may each hold a part are also offered as a sum."""
        parts = self._candidates()
        definitions = [_definition(source) for source in parts]
        are_parts = all(
            source.label is None
            and len(definition) < 2
            and (definition or words.says(source.name, "subset", "test_type", "remainder"))
            for source, definition in zip(parts, definitions, strict=True)
        )
        is_one_kind = len({source.meaning.kind for source in parts}) == 1
        differ = len({(s.meaning.rest, words.says(s.name, "test_type")) for s in parts}) == len(
            parts
        )
        names = [source.name for source in parts]
        if are_parts and is_one_kind and differ and 1 < len(parts) <= _MOST_COMPARED:
            names.append(JOINT.join(names))
        return list(dict.fromkeys([*names, *(source.name for source in self.sources)]))

    def winner(self, cases: Source | None) -> Source | None:
        """The source to take, or None if they disagree. Deaths follow the `cases`' definition."""
        candidates = self._candidates()
        if cases and len({frozenset(_definition(source)) for source in candidates}) > 1:
            alike = [source for source in candidates if _definition(source) == _definition(cases)]
            going = [s for s in alike if not any(self._stops_before(s, o) for o in candidates)]
            candidates = going or candidates
        if len(candidates) > _MOST_COMPARED:
            return None
        agreeing = self._agreeing(candidates)
        best = self._most_complete(agreeing) if agreeing else None
        if best is None:
            return None
        others = [source for source in self.sources if source not in agreeing]
        wider = (
            s
            for s in others[:_MOST_COMPARED]
            if s.meaning.rest and not words.says(s.name, "subset")
        )
        if any(self._stops_before(best, s) and self._size(s) > self._size(best) for s in wider):
            return None
        if others:
            listed = ", ".join(quote(source.name) for source in others[:_MOST_LISTED])
            more = ", …" if len(others) > _MOST_LISTED else ""
            self.account.notes.append(f"{quote(best.name)} was taken, and not {listed}{more}.")
        return best

    def lone_new(self) -> Source | None:
        """The one source of new counts, unless it stops early."""
        candidates = self._candidates()
        new = [source for source in candidates if self._kinds(source) == ("new",)]
        goes_on = len(new) == 1 and not any(self._stops_before(new[0], o) for o in candidates)
        return new[0] if goes_on else None

    def _candidates(self) -> list[Source]:
        """Those that may hold all of the measure, and not just one part or one sum of it."""
        plain = [source for source in self.sources if not source.meaning.rest]
        if not plain:
            return self.sources
        plain = [source for source in plain if not words.summed_days(source.name)] or plain
        untyped = [source for source in plain if not words.says(source.name, "test_type")]
        is_narrow = not untyped or all(map(_definition, untyped))
        largest = max(map(self._size, untyped or plain))
        defined = [
            source
            for source in self.sources
            if source not in untyped and (source in plain or _is_defined(source))
            if self._size(source) > largest * (1 + _SAME_COUNTS)
            or not untyped
            or (is_narrow and _definition(source) - {"confirmed"})
        ]
        return [*untyped, *defined]

    def _agreeing(self, candidates: list[Source]) -> list[Source]:
        """The candidates that give the same counts, or none if another one is as likely."""
        group = {candidates[0]}
        pairs = [pair for pair in itertools.combinations(candidates, 2) if self._agree(*pair)]
        if pairs:
            group = set(pairs[0])
        for pair in pairs * 2:
            if group & set(pair):
                group |= set(pair)
        members = [source for source in candidates if source in group]
        # Two of one kind that differ are not made the same by a third that is near both.
        for first, second in itertools.combinations(members, 2):
            if (first, second) not in pairs and self._kinds(first) == self._kinds(second):
                return []
        outside = [source for source in candidates if source not in group]
        if not outside:
            return members
        # New counts that add up to a running total vouch for it against one stray namesake.
        is_vouched = len({self._kinds(source) for source in members}) > 1
        wordings = [(_definition(s), words.found_in(s.name, "cases")) for s in members]
        stray = outside[0]
        is_namesake = (_definition(stray), words.found_in(stray.name, "cases")) in wordings
        is_marked = words.says(stray.name, "count") and not stray.meaning.kind
        return members if is_vouched and len(outside) == 1 and is_namesake and is_marked else []

    def _most_complete(self, agreeing: list[Source]) -> Source | None:
        going = [s for s in agreeing if not any(self._stops_before(s, o) for o in agreeing)]
        if not going:
            return None
        going.sort(key=lambda source: -self.preview(source).count())
        new = next((s for s in going if self._is_new(s, agreeing)), None)
        total = next((s for s in going if not self._is_new(s, agreeing)), None)
        best = new or going[0]
        if new and total and not adds_up_to(self.preview(new), self.preview(total)):
            best = total
            self.account.notes.append(
                f"{quote(new.name)} does not add up to {quote(total.name)}, so the running total "
                "was taken."
            )
        for stopped in (source for source in agreeing if source not in going):
            # Neither is complete if the one that goes on began after the other had cases.
            begins = self.preview(best).first_valid_index()
            if best is new and (self.preview(stopped).loc[:begins].iloc[:-1] > 0).any():
                return None
            self.account.notes.append(
                f"{quote(stopped.name)} stops early, so {quote(best.name)} was taken."
            )
        return best

    def _is_new(self, source: Source, agreeing: list[Source]) -> bool:
        if len(kinds := self._kinds(source)) == 1:
            return kinds == ("new",)
        # Of new counts and their running total, the new counts have the smaller sum.
        return any(self.preview(source).sum() < self.preview(other).sum() for other in agreeing)

    def _kinds(self, source: Source) -> tuple[str, ...]:
        """The kinds that a source may be of. "Total" may also mean all districts together."""
        looks = shape_of(self.preview(source))
        kind = "new" if looks == "new" else source.meaning.kind or looks
        return (kind,) if kind else ("new", "cumulative")

    def _size(self, source: Source) -> float:
        values = self.preview(source).dropna()
        is_total = "cumulative" in self._kinds(source)
        return float(values.max() if is_total else values.sum())

    def _stops_before(self, source: Source, other: Source) -> bool:
        """Whether the other has cases after this one has ended, or has fallen silent for good."""
        if source == other:
            return False
        own, others = self._active_times(source), self._active_times(other)
        if (others > self.preview(source).last_valid_index()).any():
            return True
        return bool((others > own[-1]).sum() >= _IDLE_REPORTS if len(own) else len(others))

    def _active_times(self, source: Source) -> pd.Index:
        values = self.preview(source).dropna()
        if "cumulative" in self._kinds(source):
            values = values.diff().fillna(values)
        return values.index[values > 0]

    def _agree(self, first: Source, second: Source) -> bool:
        """Whether two give the same counts, for as long as both are kept."""
        both = pd.DataFrame({"first": self.preview(first), "second": self.preview(second)})
        for source, other in ((first, second), (second, first)):
            if self._stops_before(source, other) and len(active := self._active_times(source)):
                both = both.loc[: active[-1]]
        shared = both.dropna()
        if shared.empty:
            return False
        differences = (shared["first"] - shared["second"]).abs().sum()
        if differences <= _SAME_COUNTS * shared["first"].abs().sum():
            return True
        if _definition(first) - {"confirmed"} != _definition(second) - {"confirmed"}:
            return False
        both = both.loc[shared.index[0] : shared.index[-1]]
        return any(
            "new" in self._kinds(new)
            and "cumulative" in self._kinds(total)
            and _rises_by(both[total_name], both[new_name])
            for new, total, new_name, total_name in (
                (first, second, "first", "second"),
                (second, first, "second", "first"),
            )
        )


def _rises_by(total: pd.Series, new: pd.Series) -> bool:
    """Whether a running total rises by about the new counts, or by more where some are missing."""
    rise, added = total.iloc[-1] - total.iloc[0], new.iloc[1:].sum()
    gaps = np.diff(day_numbers(new.index))
    has_holes = new.hasnans or (len(gaps) > 0 and gaps.max() > 1.5 * gaps.min())
    return bool(abs(rise - added) <= _CORRECTIONS * abs(rise) or (has_holes and added < rise))
