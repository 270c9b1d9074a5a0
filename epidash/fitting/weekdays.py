"""The weekly rhythm of daily reports, such as few on Mondays and many on Fridays."""

import numpy as np
import pandas as pd
from scipy import stats

from epidash.fitting.observations import Reports
from epidash.models.equations import Array

WEEK = 7
_MIN_WEEKS = 3
_SIGNIFICANCE = 0.01
_LEAST_FACTOR = 0.01


def weekday_factors(reports: Reports) -> Array | None:
    """Gives each report its weekday's share of an average day. None if weekdays do not differ.

    The counts are compared with the mean of the week around them. Held-out reports are not used.
    """
    is_daily = reports.spans == 1
    seen = reports.where(is_daily & reports.used)
    if len(seen.counts) < WEEK * (_MIN_WEEKS + 1):
        return None
    counts = pd.Series(seen.counts, index=seen.ends.round().astype(int))
    counts = counts.reindex(range(counts.index[0], counts.index[-1] + 1))
    around = counts.rolling(WEEK, center=True).mean()
    ratios = (counts / around)[around >= 1]
    groups = [ratios[ratios.index % WEEK == weekday].to_numpy() for weekday in range(WEEK)]
    if min(map(len, groups)) < _MIN_WEEKS or np.ptp(ratios) < _LEAST_FACTOR:
        return None
    if not stats.kruskal(*groups).pvalue < _SIGNIFICANCE:
        return None
    factors = np.maximum([group.mean() for group in groups], _LEAST_FACTOR)
    weekdays = reports.ends.round().astype(int) % WEEK
    return np.where(is_daily, (factors / factors.mean())[weekdays], 1.0)
