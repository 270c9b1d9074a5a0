"""The layout of a row of a run: each compartment in order, and then two running totals."""

from typing import Final

import numpy as np
from numpy.typing import ArrayLike, NDArray

#: How many totals follow the compartments.
TOTAL_COUNT: Final = 2
COMPARTMENTS: Final = slice(None, -TOTAL_COUNT)
TOTALS: Final = slice(-TOTAL_COUNT, None)
#: People's infections since day 0.
INFECTIONS: Final = -2
#: Deaths from the disease since day 0.
DEATHS: Final = -1


def with_zero_totals(sizes: ArrayLike) -> NDArray[np.float64]:
    """A row from the compartments' sizes. For many rows, each is a column of `sizes`."""
    compartments = np.asarray(sizes, dtype=float)
    return np.concatenate([compartments, np.zeros((TOTAL_COUNT, *compartments.shape[1:]))])
