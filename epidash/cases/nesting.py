"""Regions that lie within others in the same file, so that adding all up counts people twice."""

import numpy as np
import pandas as pd
from scipy.optimize import nnls

from epidash.cases import words

_MOST_LEVELS = 12
_MOST_PLACES, _MOST_TRIED, _MOST_DATES = 400, 20, 400
# With fewer different counts than this, a sum can match by chance.
_FEWEST_DIFFERENT = 4
_SAME_SUM = 0.001


def names_levels(name: str, labels: pd.Series) -> bool:
    """Whether a column says what kind of area each row is, as "Nation" and "District" do."""
    different = [label for label in labels.unique() if label]
    if not 1 < len(different) <= _MOST_LEVELS:
        return False
    return is_headed_as_level(name) or sum(words.says_only(x, "place") for x in different) > 1


def is_headed_as_level(name: str) -> bool:
    """True of "Area type", but not of "Admin level 1", which holds the names of places."""
    if words.says(name, "code") or any(map(str.isdigit, name)):
        return False
    return words.says(name, "level") and (words.says(name, "place") or words.says(name, "grain"))


def sum_of_others(when: pd.Series, labels: pd.Series, sizes: pd.Series) -> str | None:
    """A label whose count is, on every date, the sum of those of several other labels."""
    if not 2 < labels.nunique() <= _MOST_PLACES:
        return None
    wide = sizes.groupby([when.to_numpy(), labels.to_numpy()]).sum().unstack(fill_value=0)
    wide = wide.iloc[:: len(wide) // _MOST_DATES + 1]
    wide = wide[wide.sum().sort_values(ascending=False).index]
    counts = wide.to_numpy(float)
    for position in range(min(_MOST_TRIED, wide.shape[1] - 2)):
        whole, smaller = counts[:, position], counts[:, position + 1 :]
        smaller = smaller[:, smaller.any(axis=0)]
        if len(set(whole)) < _FEWEST_DIFFERENT or not smaller.size:
            continue
        for is_part in (_largest_that_fit(whole, smaller), _by_least_squares(whole, smaller)):
            missed = np.abs(whole - smaller[:, is_part].sum(axis=1)).sum()
            if is_part.sum() > 1 and missed <= _SAME_SUM * whole.sum():
                return str(wide.columns[position])
    return None


def _largest_that_fit(whole: np.ndarray, parts: np.ndarray) -> np.ndarray:
    """Finds the parts also where there are more places than dates."""
    is_part = np.zeros(parts.shape[1], bool)
    for position, part in enumerate(parts.T):
        if (part <= whole).all():
            whole, is_part[position] = whole - part, True
    return is_part


def _by_least_squares(whole: np.ndarray, parts: np.ndarray) -> np.ndarray:
    """Finds the parts also where a place outside the whole would fit in it."""
    try:
        return np.asarray(nnls(parts, whole)[0] > 0.5)
    except (RuntimeError, ValueError):
        return np.zeros(parts.shape[1], bool)
