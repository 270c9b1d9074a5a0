"""The choice of a period: a chart of all the counts, and the first wave among them."""

import math
import threading
from typing import TypedDict

import cachetools
import pandas as pd

from epidash.fitting.observations import day_number
from epidash.fitting.settings import COLUMNS, Column, FitSettings
from epidash.fitting.waves import first_wave
from epidash.simulation import phrases
from epidash.web.figures.style import Figure
from epidash.web.pages.fit.figures import day_numbers, overview_figure
from epidash.web.workspace.fit_state import PageSettings


class Overview(TypedDict):
    """All the counts of one series. Dates are given as days since 1970."""

    #: Changes when the chart does.
    key: str
    chart: Figure
    hasDates: bool
    #: The first and the last day of the data.
    ends: tuple[float, float]
    #: Its first and last day, if there are several waves.
    firstWave: tuple[float, float] | None


def main_column(cases: pd.DataFrame, settings: FitSettings) -> Column | None:
    """The series by which a period is chosen: the first of those to be fitted."""
    columns = settings.series or tuple(COLUMNS)
    return next((c for c in columns if c in cases and cases[c].notna().any()), None)


@cachetools.cached(
    cachetools.LRUCache(32), key=lambda _, column, key: (column, key), lock=threading.Lock()
)
def overview(cases: pd.DataFrame, column: Column, data_key: str) -> Overview:
    """Describes a series. Each step of a drag asks again, so the answer is kept by `data_key`."""
    days = day_numbers(cases)
    ends = (math.floor(days.min()), math.ceil(days.max()))
    wave = None
    if found := first_wave(cases, column):
        first, last = (day_number(end) if isinstance(end, str) else end for end in found)
        wave = (max(first, ends[0]), min(last, ends[1]))
    return Overview(
        key=f"{data_key} {column}",
        chart=overview_figure(cases, column, ends),
        hasDates="date" in cases,
        ends=ends,
        firstWave=wave,
    )


def is_narrowed(settings: FitSettings) -> bool:
    return settings.first is not None or settings.last is not None


def narrowed_to_first_wave(
    page: PageSettings, cases: pd.DataFrame, settings: FitSettings
) -> PageSettings | None:
    """Gives the settings for the first wave of the present period, if that has several."""
    column, days = main_column(cases, settings), day_numbers(cases)
    first, last = (
        default if end is None else day_number(end) if isinstance(end, str) else end
        for end, default in ((settings.first, -math.inf), (settings.last, math.inf))
    )
    wave = first_wave(cases[(first <= days) & (days <= last)], column) if column else None
    if wave is None:
        return None
    names = ("first", "last") if "date" in cases else ("first_day", "last_day")
    return page.model_copy(update=dict(zip(names, wave, strict=True)))


def in_words(first: float, last: float, start_date: str | None) -> str:
    """Words the days of a scenario from `first` to `last`."""
    return f"{phrases.when(first, start_date)} to {phrases.when(last, start_date)}"
