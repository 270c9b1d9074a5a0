"""Whether a series holds new counts, a running total or rolling sums."""

import dataclasses
import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from epidash.cases import words
from epidash.cases.choices import Account, Kind, Options
from epidash.cases.words import Meaning
from epidash.errors import quote

_SAME_TOTAL = 1e-3
_WEEK = 7
# Not "week 12", which numbers a report.
_A_WEEK = re.compile(r"\b(week|7 days?)\b(?! \d)")
_CONVINCING_VALUES = 20
_ENOUGH_TO_SLOW = 8
# Shares of the peak.
_WELL_BELOW_PEAK, _DEEP_FALLS, _CORRECTIONS = 0.7, 0.25, 0.01
# Shares of the steps from one date to the next.
_FEW_FALLS, _MANY_FALLS, _UNEVEN_STEPS, _MOSTLY_STILL = 0.1, 0.2, 0.15, 0.5
_HARDLY_FALLS = 0.04


class Source(NamedTuple):
    """Where one series is: a column, and where rows count different things, the rows' label."""

    name: str
    meaning: Meaning
    column: str
    label: str | None = None
    #: Further columns whose counts are added to those of the first.
    added: tuple[str, ...] = ()

    @property
    def columns(self) -> tuple[str, ...]:
        return (self.column, *self.added)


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
    has_slowed = len(counts) >= _ENOUGH_TO_SLOW and _has_slowed(steps)
    is_long = len(counts) >= _CONVINCING_VALUES and (np.diff(steps) < -1).mean() > _UNEVEN_STEPS
    return "cumulative" if seldom_falls and (has_slowed or is_long) else None


def _has_slowed(steps: np.ndarray) -> bool:
    return bool(2 * steps[-3:].sum() < np.sort(steps)[-3:].sum())


def _only_rises(values: pd.Series) -> bool:
    """For so long, and so unlike the growth of an outbreak, that a word for new is in doubt."""
    steps = np.diff(values.dropna().to_numpy())
    rises, falls = (steps > 0).sum(), (steps < 0).sum()
    enough = _CONVINCING_VALUES * (1 if _has_slowed(steps) else 2)
    return rises >= enough and falls <= _HARDLY_FALLS * rises and shape_of(values) == "cumulative"


def adds_up_to(new: pd.Series, total: pd.Series) -> bool:
    running = total.dropna()
    if running.empty:
        return False
    rises = (running.iloc[-1], running.iloc[-1] - running.iloc[0] + new.fillna(0).iloc[0])
    return any(abs(new.sum() - rise) <= _SAME_TOTAL * rise for rise in rises)


def day_numbers(times: pd.Index) -> np.ndarray:
    """Dates as days since 1970."""
    if isinstance(times, pd.DatetimeIndex):
        return np.asarray(times, "datetime64[D]").astype(float)
    return np.asarray(times, float)


def _could_be_sums(values: pd.Series, length: int) -> bool:
    """Whether some daily counts, none of them negative, have these rolling sums."""
    sums = values.dropna()
    if (np.diff(day_numbers(sums.index)) != 1).any():
        return False
    # Each step is one day's count less that of `length` days before. So the deepest fall along
    # every `length`th step is the least that a day of the first sum can have held.
    steps = np.diff(sums.to_numpy())
    needed = -sum(
        steps[day::length].cumsum().min(initial=0) for day in range(min(length, len(steps)))
    )
    return bool(needed <= sums.iloc[0] + _CORRECTIONS * sums.max())


def without_overlaps(sums: pd.Series, name: str, account: Account) -> pd.Series:
    """Of rolling sums, those that count each day once, back from the last."""
    length, days = words.summed_days(name) or _WEEK, day_numbers(sums.index)
    account.notes.append(
        f"{quote(name)} was read as sums of {length} days, so one date in {length} was kept."
    )
    return sums[(days[-1:] - days) % length == 0]


@dataclasses.dataclass
class KindFinder:
    available: list[Source]
    #: A source's counts in time order, before anything is differenced.
    preview: Callable[[Source], pd.Series]
    #: The file's name and title.
    context: str
    options: Options
    account: Account

    def kinds(self, chosen: dict[str, Source]) -> dict[str, Kind]:
        found: dict[str, Kind] = {}
        for measure, source in chosen.items():
            if measure == "current":
                found[measure] = "current"
                continue
            offered = ["new", "cumulative", *(["current"] if measure == "cases" else []), "rolling"]
            kind = self.options.kind_of(measure)
            if kind not in offered:
                kind = self._kind(source, chosen, found)
                if kind != "cumulative":
                    kind = self._rolling(measure, source, offered) or kind
            if kind is None:
                counts = f"the {measure} in {quote(source.name)}"
                question = (
                    f"Are {counts} new in each period, a running total, or those ill at the time?"
                )
                if measure != "cases":
                    question = f"Are {counts} new in each period, or a running total?"
                self.account.ask(f"kind.{measure}", question, offered)
            found[measure] = kind
            self.account.settle(f"kind.{measure}", kind, offered)
        return found

    def has_total(self, source: Source) -> bool:
        """Whether a running total beside new counts shows that none of them is missing."""
        return any(
            other != source
            and other.meaning.measure == source.meaning.measure
            and other.meaning.measure
            and other.meaning.kind != "new"
            and other.meaning.rest in ("", source.meaning.rest)
            and adds_up_to(self.preview(source), self.preview(other))
            for other in self.available
        )

    def _rolling(self, measure: str, source: Source, offered: list[str]) -> Kind | None:
        """Counts "for the week" that come more often than weekly overlap."""
        values = self.preview(source)
        gaps = np.diff(day_numbers(values.index[values > 0]))
        length = words.summed_days(source.name)
        if not gaps.size or 2 * np.median(gaps) > (length or _WEEK):
            return None
        if length:
            may_be_total = source.meaning.is_doubtful and values.dropna().is_monotonic_increasing
            if may_be_total or _only_rises(values) or self.has_total(source):
                return None
            # Bare numbers for the time may count weeks.
            if isinstance(values.index, pd.DatetimeIndex) and _could_be_sums(values, length):
                return "rolling"
        is_weekly = words.says(self.context, "weekly") or _A_WEEK.search(words.folded(self.context))
        if length or (is_weekly and not source.meaning.measure and not source.meaning.kind):
            question = (
                f"Are the {measure} in {quote(source.name)} rolling sums of {length or _WEEK} "
                "days, as their name suggests, or new since the row before?"
            )
            self.account.ask(f"kind.{measure}", question, dict.fromkeys(["rolling", *offered]))
        return None

    def _kind(
        self, source: Source, chosen: dict[str, Source], found: dict[str, Kind]
    ) -> Kind | None:
        values = self.preview(source).dropna()
        looks = shape_of(values)
        stated = source.meaning.kind if source.meaning.measure or not source.meaning.rest else None
        if not source.meaning.measure and not stated and words.says(self.context, "running"):
            stated = "cumulative"
        if stated == "cumulative":
            # "Total" may also mean all districts together.
            has_fallen = values.any() and values.iloc[-1] < _WELL_BELOW_PEAK * values.max()
            return None if has_fallen or (looks == "new" and values.any()) else "cumulative"
        if stated == "new":
            return self._said_to_be_new(source, values, looks)
        if looks == "new" and words.says_only(source.label or source.column, "unclear"):
            return None
        # Unmarked columns of one file are nearly always of one kind, so a mismatch needs evidence.
        unmarked = (kind for other, kind in found.items() if chosen[other].meaning.kind is None)
        sibling = next((kind for kind in unmarked if kind in ("new", "cumulative")), None)
        if sibling and looks != sibling and values.nunique() < _CONVINCING_VALUES:
            return sibling if looks is None or not values.any() else None
        return looks or sibling or ("new" if len(values) == 1 else None)

    def _said_to_be_new(self, source: Source, values: pd.Series, looks: Kind | None) -> Kind | None:
        is_doubtful, only_rises = source.meaning.is_doubtful, _only_rises(values)
        could_be_total = looks == "cumulative" or (looks is None and values.is_monotonic_increasing)
        is_suspect = only_rises or (is_doubtful and could_be_total and len(values) > 1)
        if not is_suspect or self.has_total(source):
            return "new"
        if is_doubtful and only_rises:
            self.account.notes.append(
                f"{quote(source.name)} only rises, so it was read as a running total."
            )
            return "cumulative"
        return None
