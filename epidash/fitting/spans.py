"""Which days each count covers: those after its start, up to and with its end."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from epidash.cases.units import DAYS_IN
from epidash.fitting.settings import Column
from epidash.models.equations import Array

_WEEK = 7
# Against the usual gap: one that has room for a missing report, and one that is still usual.
_LONG_GAP, _USUAL_WITHIN = 1.5, 0.15
_MOSTLY, _NEARLY_ALL = 0.6, 0.8
# How many long gaps in a row show a slower rhythm, and how many do whatever their length.
_FEW_GAPS, _MANY_GAPS = 3, 6


def covered(
    when: Array, counts: Array, column: Column, attrs: Mapping[Any, Any], dated: bool
) -> tuple[Array, Array]:
    """The starts and the ends. A start of minus infinity stands for everything so far."""
    period = attrs.get("period") if dated else None
    ends, present = _ends(when, period), ~np.isnan(counts)
    if column == "current_cases":
        return ends, ends
    starts = when - (1 if period else _row_lengths(when, counts, attrs.get("time_unit")))
    is_total = attrs.get("kinds", {}).get(column) == "cumulative"
    reported = _as_read(when[present], attrs.get("unbroken", {}).get(column, ""))
    if reported is None and is_total:
        reported = when[present]
    if reported is not None:
        first = -np.inf if is_total else starts[present][0]
        before = np.concatenate([[first], _ends(reported, period)])
        starts[present] = before[np.searchsorted(reported, when[present])]
    return starts, ends


def _ends(when: Array, period: str | None) -> Array:
    if period == "month":
        return np.asarray(when - 1 + pd.to_datetime(when, unit="D").days_in_month, float)
    return when + (_WEEK - 1 if period else 0)


def _as_read(when: Array, record: str) -> Array | None:
    """The days of all the file's reports, if these are a selection of them and not regrouped."""
    reported = np.array(record.split(), float)
    if not len(when) or not np.isin(when, reported).all():
        return None
    steps = np.diff(np.searchsorted(reported, when))
    return reported if 2 * (steps == 1).sum() >= len(steps) else None


def _row_lengths(when: Array, counts: Array, unit: str | None) -> Array:
    step, gaps = DAYS_IN.get(unit or "day", 1), np.diff(when)
    is_one_step = np.abs(gaps - step) < 1
    # A numbered week or month holds its own count, unless the rows have since been regrouped.
    if step > 1 and (not len(gaps) or (is_one_step.any() and gaps.min() > step - 1)):
        return np.concatenate([[round(step)], np.where(is_one_step, gaps, round(step))])
    lengths, present = _lengths(when, counts), ~np.isnan(counts)
    # A file with a row for every day leaves those between its weekly reports empty.
    if np.median(lengths) == 1:
        lengths[present] = _lengths(when[present], counts[present])
    return lengths


def _lengths(when: Array, counts: Array) -> Array:
    """The days that each new count covers. Where reports are regular, a gap is a missing one."""
    gaps = np.diff(when)
    if not len(gaps):
        return np.ones(len(when))
    sizes, often = np.unique(gaps, return_counts=True)
    daily = sizes[often.argmax()] == 1
    usual = 1.0 if daily else float(np.quantile(gaps, 0.5, method="lower"))
    begins_evenly = len(gaps) >= _FEW_GAPS and np.ptp(gaps[:_FEW_GAPS]) == 0
    lengths = np.concatenate([[min(gaps[0], usual) if begins_evenly else usual], gaps])
    if not daily and np.mean(np.abs(gaps - usual) <= _USUAL_WITHIN * usual) < _MOSTLY:
        return lengths
    is_long = gaps >= _LONG_GAP * usual
    lone = is_long.copy()
    edges = np.flatnonzero(np.diff(is_long, prepend=False, append=False))
    for first, last in zip(edges[::2], edges[1::2], strict=True):
        if last - first < len(gaps) and _is_slower_rhythm(gaps[first:last], usual):
            slower = _lengths(when[first : last + 1], counts[first : last + 1])
            begin = first + (first > 0)
            lengths[begin : last + 1], lone[first:last] = slower[begin - first :], False
    after = np.flatnonzero(lone) + 1
    if not _catch_up(counts, after, lengths / usual):
        lengths[after] = usual
    return lengths


def _is_slower_rhythm(gaps: Array, usual: float) -> bool:
    """Whether long gaps in a row are too many to be reports that went missing by chance."""
    is_weekly = (gaps == _WEEK).sum() > 1
    is_far_apart = len(gaps) >= _FEW_GAPS and np.median(gaps) >= _FEW_GAPS * usual
    return bool(is_weekly or is_far_apart or len(gaps) >= _MANY_GAPS)


def _catch_up(counts: Array, after: NDArray[np.intp], sizes: Array) -> bool:
    """Whether the counts after gaps are large enough to hold them, as Monday's hold the weekend."""
    after = after[after < len(counts) - 1]
    found, beside = counts[after], (counts[after - 1] + counts[after + 1]) / 2
    telling = (found > 0) & (beside > 0)
    # Halfway, on a logarithmic scale, between one report's worth and the whole gap's.
    is_large = found[telling] > beside[telling] * np.sqrt(sizes[after][telling])
    return bool(len(is_large) > _FEW_GAPS and is_large.mean() >= _NEARLY_ALL)


def without_padding(starts: Array, ends: Array, counts: Array) -> tuple[Array, NDArray[np.bool_]]:
    """The starts once weekly counts take in the six zeros before each, and those zeros' rows."""
    starts, padding = starts.copy(), np.zeros(len(counts), bool)
    weekly = {
        row
        for row in np.flatnonzero(counts >= _WEEK)
        if row >= _WEEK - 1
        and not counts[row - _WEEK + 1 : row].any()
        and ends[row] - ends[row - _WEEK + 1] == _WEEK - 1
    }
    for row in weekly:
        if weekly & {row - _WEEK, row + _WEEK}:
            starts[row], padding[row - _WEEK + 1 : row] = starts[row - _WEEK + 1], True
    return starts, padding


def remarks(starts: Array, ends: Array, used: NDArray[np.bool_], label: str) -> list[str]:
    """How gaps were taken, since the dates alone do not show it."""
    starts, ends = starts[used], ends[used]
    lengths, found = (ends - starts)[1:], []
    if missing := int((starts[1:] > ends[:-1]).sum()):
        found.append(f"{label}: {missing:,} gap(s) between reports were taken as missing data.")
    if (lengths == 1).any() and (longer := int((lengths > 1).sum())):
        found.append(f"{label}: {longer:,} report(s) were taken to cover more than one day.")
    return found
