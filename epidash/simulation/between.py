"""Rows between two grid points by a polynomial, which is far quicker than solving again."""

import math

import numpy as np

from epidash.models.equations import Array

_NODES = np.arange(-3, 5)
_SHARES = np.linspace(0, 1, 65)
_LAGRANGE = np.array(
    [np.prod([(_SHARES - m) / (n - m) for m in _NODES if m != n], axis=0) for n in _NODES]
).T
_SEVENTH_DIFFERENCE = np.array([(-1.0) ** k * math.comb(7, k) for k in range(8)])
# The polynomial's error is under a hundredth of that difference, and so at the solver's own level.
_SMOOTH = 1e-6


def days(first: float, last: float) -> Array:
    """The even steps of `interpolated`."""
    finer = first + (last - first) * _SHARES
    finer[-1] = last
    return finer


def interpolated(times: Array, rows: Array, row: int) -> Array | None:
    """From a row to the next in even steps, or None near a jump, a bend or a fast change."""
    first, last = row + _NODES[0], row + _NODES[-1] + 1
    if first < 0 or last > len(times):
        return None
    gaps, near = times[first + 1 : last] - times[first : last - 1], rows[first:last]
    if len(set(gaps.tolist())) > 1:
        return None
    if not (np.abs(_SEVENTH_DIFFERENCE @ near) <= _SMOOTH * rows[row]).all():
        return None
    finer: Array = _LAGRANGE @ near
    return finer
