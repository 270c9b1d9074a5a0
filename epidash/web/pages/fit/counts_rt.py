"""Rt straight from the counts, as the first step shows it."""

import math
import threading
from typing import NotRequired, TypedDict

import cachetools
import pandas as pd

from epidash.errors import InputError
from epidash.fitting.observations import first_incomplete_day
from epidash.fitting.rt import rt_from_counts
from epidash.simulation import phrases
from epidash.web.figures.style import Figure
from epidash.web.pages.fit.cards import moment
from epidash.web.pages.fit.diseases import Disease
from epidash.web.pages.fit.figures import day_numbers, rt_figure
from epidash.web.workspace.fit_state import SerialInterval

WINDOW_DAYS = 7
# For a disease that the file does not name.
_ROUND_INTERVAL = (5.0, 3.0)
# With an interval this wide and this high, an estimate is more the method's prior than the counts.
_VAGUE_RATIO, _VAGUE_HIGH = 4, 2
_LEFT_OUT = "The last days are left out, because their counts may be incomplete."
_TOO_EARLY = "It is too early to give Rt, because the counts of the last days may be incomplete."
_REASONS = {
    "counts_missing": "Rt needs new cases, and the data have none.",
    "too_few_days_for_rt": "Rt needs counts for more than a week.",
}


class CountsRt(TypedDict):
    #: The serial interval that is assumed, in days.
    mean: float
    sd: float
    #: The latest estimate, or why there is none.
    sentence: str
    chart: NotRequired[Figure]
    notes: NotRequired[list[str]]


def counts_rt(
    cases: pd.DataFrame, given: SerialInterval, disease: Disease | None, data_key: str
) -> CountsRt:
    """Estimates Rt with the user's serial interval, or else with that of the file's disease."""
    mean, sd = (disease and disease.serial_interval) or _ROUND_INTERVAL
    return _estimate(cases, given.mean or mean, given.sd or sd, data_key)


@cachetools.cached(cachetools.LRUCache(32), key=lambda _, *rest: rest, lock=threading.Lock())
def _estimate(cases: pd.DataFrame, mean: float, sd: float, _data_key: str) -> CountsRt:
    try:
        table = rt_from_counts(cases, {"mean": mean, "sd": sd}, WINDOW_DAYS)
    except InputError as error:
        return CountsRt(mean=mean, sd=sd, sentence=_REASONS.get(error.code, str(error)))
    notes = list(table.attrs["notes"])
    is_complete = day_numbers(table) < first_incomplete_day(cases)
    if not is_complete.any():
        return CountsRt(mean=mean, sd=sd, sentence=_TOO_EARLY)
    table = table[is_complete].copy()
    is_vague = (table["high"] > _VAGUE_RATIO * table["low"]) & (table["high"] > _VAGUE_HIGH)
    if is_vague.any():
        table.loc[is_vague, ["rt", "low", "high"]] = math.nan
        notes.append("Rt is left out for weeks with too few cases to tell.")
    known = table.dropna()
    if known.empty:
        return CountsRt(mean=mean, sd=sd, sentence="These counts are too few to give Rt.")
    when, rt, low, high = known.iloc[-1]
    sentence = (
        f"In the week to {moment(when)}, Rt was {phrases.ratio(rt)}, with a 95% interval of "
        f"{phrases.ratio(low)} to {phrases.ratio(high)}. Above 1, cases grow. "
        f"This assumes a serial interval of {phrases.number(mean)} days."
    )
    if not is_complete.all():
        sentence += f" {_LEFT_OUT}"
    return CountsRt(mean=mean, sd=sd, sentence=sentence, chart=rt_figure(table), notes=notes)
