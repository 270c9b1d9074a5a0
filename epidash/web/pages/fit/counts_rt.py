"""Rt straight from the counts, as the first step shows it."""

import threading
from typing import NotRequired, TypedDict

import cachetools
import pandas as pd

from epidash.errors import InputError
from epidash.fitting.rt import rt_from_counts
from epidash.simulation import phrases
from epidash.web.figures.style import Figure
from epidash.web.pages.fit.cards import moment
from epidash.web.pages.fit.diseases import Disease
from epidash.web.pages.fit.figures import rt_figure
from epidash.web.workspace.fit_state import SerialInterval

WINDOW_DAYS = 7
# For a disease that the file does not name.
_ROUND_INTERVAL = (5.0, 3.0)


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
        has_no_cases = error.code == "counts_missing"
        reason = "Rt needs new cases, and the data have none." if has_no_cases else str(error)
        return CountsRt(mean=mean, sd=sd, sentence=reason)
    known = table.dropna()
    if known.empty:
        return CountsRt(mean=mean, sd=sd, sentence="These counts are too few to give Rt.")
    when, rt, low, high = known.iloc[-1]
    sentence = (
        f"In the week to {moment(when)}, Rt was {phrases.ratio(rt)} (95% interval "
        f"{phrases.ratio(low)} to {phrases.ratio(high)}). Above 1, cases grow."
    )
    notes = table.attrs["notes"]
    return CountsRt(mean=mean, sd=sd, sentence=sentence, chart=rt_figure(table), notes=notes)
