"""The shape of a series of counts: its rate on each day, its waves, and how it starts."""

import dataclasses
import itertools
from typing import NamedTuple, Self

import numpy as np
import pandas as pd
from scipy.signal import find_peaks

from epidash.fitting.observations import Reports, all_reports, date_of
from epidash.fitting.settings import Column
from epidash.models.equations import Array

_SMOOTHING_DAYS = 7
# A series with fewer days than this many windows is smoothed less, or its one wave would vanish.
_MIN_WINDOWS = 8
# A wave stands this many times higher than the troughs beside it, and clear of chance.
_PROMINENCE = 2.0
_STANDARD_DEVIATIONS = 4
_LEAST_SHARE_OF_HIGHEST = 0.01
# The trough between two waves lasts this many reports, though it need not exceed these days.
_LULL_REPORTS, _LONGEST_LULL_DAYS = 7, 42
# As shares of its peak: where a wave begins and where it is over.
_BEGINS_AT, _OVER_AT = 0.002, 0.04
# Counts that start at this share of their first peak have missed the outbreak's early growth.
_MID_OUTBREAK, _MID_OUTBREAK_IF_RISING = 0.15, 0.4
_LEAST_EARLY_COUNT = 10
_LEAST_REPORTS = 3
# With fewer cases than this in the highest week, chance hides the shape of a peak.
_LEAST_CLEAR_PEAK = 200
_OVERSHOOT, _TURNS_TRIED = 1.02, 60
# A `Course` has an entry for each day.
_MOST_DAYS = 100_000


class Wave(NamedTuple):
    """Positions in a `Course`."""

    first: int
    peak: int
    last: int


@dataclasses.dataclass(frozen=True)
class Course:
    """Counts spread evenly over the days that they cover. Missing days are interpolated."""

    days: Array
    rates: Array
    #: The days that a usual report covers.
    span: float

    @classmethod
    def of(cls, reports: Reports, counts: Array | None = None) -> Self:
        """`counts` takes the place of the reports' own, as the fitted ones may."""
        counts = reports.counts if counts is None else counts
        # Nobody knows over how many days the first of a running total built up.
        known = np.isfinite(reports.starts) | (len(counts) == 1)
        starts, ends, counts = reports.starts[known], reports.ends[known], counts[known]
        spans = np.maximum(ends - np.where(np.isfinite(starts), starts, ends), 1)
        days = np.arange(np.ceil(ends[0] - spans[0] + 1), ends[-1] + 1)
        rates = counts / spans
        own = np.minimum(np.searchsorted(ends, days), len(ends) - 1)
        is_covered = days > ends[own] - spans[own]
        filled = np.where(is_covered, rates[own], np.interp(days, ends, rates))
        return cls(days, filled, float(np.median(spans)))

    @property
    def window(self) -> int:
        """The days over which `smoothed` averages."""
        return int(np.clip(len(self.days) // _MIN_WINDOWS, 1, _SMOOTHING_DAYS))

    @property
    def smoothed(self) -> Array:
        means = pd.Series(self.rates).rolling(self.window, center=True, min_periods=1).mean()
        rates: Array = means.clip(lower=0).to_numpy(float)
        return rates

    def waves(self) -> list[Wave]:
        """Finds the waves. The first may be past its peak, and the last may still be rising."""
        totals = self.smoothed * max(self.window, self.span)
        padded = np.pad(totals, 1)
        peaks, found = find_peaks(padded, prominence=0)
        rises, heights = found["prominences"], padded[peaks]
        is_wave = (rises >= (1 - 1 / _PROMINENCE) * heights) & (
            rises >= _STANDARD_DEVIATIONS * np.sqrt(heights)
        )
        is_wave &= heights >= _LEAST_SHARE_OF_HIGHEST * totals.max()
        tops = self._apart((peaks[is_wave] - 1).tolist(), totals) or [int(totals.argmax())]
        troughs = [a + int(totals[a:b].argmin()) for a, b in itertools.pairwise(tops)]
        bounds = zip([0, *troughs], tops, [*troughs, len(totals) - 1], strict=True)
        return [_trimmed(Wave(*each), totals) for each in bounds]

    def _apart(self, tops: list[int], totals: Array) -> list[int]:
        """Keeps the higher of two peaks with only a short dip between them.

        Late reports and holidays leave such dips.
        """
        lull = min(max(2 * self.window, _LULL_REPORTS * self.span), _LONGEST_LULL_DAYS)
        kept: list[int] = []
        for top in tops:
            highest = top
            while kept:
                level = min(totals[kept[-1]], totals[highest]) / _PROMINENCE
                if (totals[kept[-1] : highest] <= level).sum() >= lull:
                    break
                highest = max(kept.pop(), highest, key=lambda day: totals[day])
            kept.append(highest)
        return kept

    def has_rounded_peak(self) -> bool:
        """Whether steady growth and then steady decline would overshoot the peak."""
        totals = self.smoothed * max(self.window, self.span)
        if totals.max() < _LEAST_CLEAR_PEAK:
            return False
        days = np.flatnonzero(totals >= _BEGINS_AT * totals.max())
        logs, lines = np.log(totals[days]), []
        for turn in np.linspace(days[0], days[-1], _TURNS_TRIED)[1:-1]:
            terms = np.column_stack([np.ones(len(days)), days, np.abs(days - turn)])
            lines.append(terms @ np.linalg.lstsq(terms, logs)[0])
        best = min(lines, key=lambda line: np.square(line - logs).sum())
        peak = pd.Series(np.exp(best)).rolling(self.window, min_periods=1).mean().max()
        return bool(peak > _OVERSHOOT * totals.max())

    def starts_mid_outbreak(self) -> bool:
        """Whether the first counts are already a large part of the first wave's height."""
        peak = self.waves()[0].peak
        early = self.rates[: max(round(self.span), min(self.window, 3))]
        is_rising = peak >= len(self.days) - max(self.window, self.span)
        share = _MID_OUTBREAK_IF_RISING if is_rising else _MID_OUTBREAK
        is_high = early.mean() >= share * self.smoothed[peak]
        return bool(is_high and early.sum() >= _LEAST_EARLY_COUNT)


def wave_count(reports: Reports) -> int:
    """Counts the waves. Reports that are too few or too far apart to tell count as one."""
    if len(reports.counts) < _LEAST_REPORTS or np.ptp(reports.ends) > _MOST_DAYS:
        return 1
    return len(Course.of(reports).waves())


def first_wave(cases: pd.DataFrame, column: Column) -> tuple[str, str] | tuple[float, float] | None:
    """Gives the first wave's ends, as a fit's `first` and `last`. None if it is the only one."""
    if not (cases[column] > 0).any():
        return None
    reports, dated, _ = all_reports(cases, column)
    if wave_count(reports) < 2:
        return None
    course = Course.of(reports)
    first = course.waves()[0]
    start = float(course.days[first.first] if first.first else min(course.days[0], reports.ends[0]))
    end = float(course.days[first.last])
    return (date_of(start), date_of(end)) if dated else (start, end)


def _trimmed(wave: Wave, totals: Array) -> Wave:
    """Cuts the quiet days from both ends of a wave."""
    first, peak, last = wave
    before = np.flatnonzero(totals[first:peak] <= _BEGINS_AT * totals[peak])
    after = np.flatnonzero(totals[peak : last + 1] <= _OVER_AT * totals[peak])
    return Wave(
        first + int(before[-1]) if before.size else first,
        peak,
        peak + int(after[0]) if after.size else last,
    )
