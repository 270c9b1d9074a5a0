"""A budget of evaluations, which stops a solver that would never finish."""

import itertools
import math
from collections.abc import Callable, Iterator

from epidash.errors import InputError
from epidash.progress import pause

#: A right-hand side calls this at each evaluation. It raises to stop the solver.
Spend = Callable[[], object]

# Evaluations are counted in batches by iterators in C, which costs next to nothing.
_BATCH = 100


class TookLong(Exception):
    """One attempt has used up its patience, though the budget has not run out."""


class StepBudget:
    """The evaluations that several calls of the solver may use between them.

    Each call may have some for free, so that a run is not refused for its length or the number of
    its scheduled changes. Those have limits of their own.
    """

    def __init__(self, calls: float, *, may_chatter: bool = False) -> None:
        self._left = calls
        self._may_chatter = may_chatter

    def spender(self, patience: float = math.inf, free: float = 2 * _BATCH) -> Spend:
        """For one call of the solver. It raises `TookLong` after `patience` evaluations."""
        return itertools.chain.from_iterable(self._batches(patience, free)).__next__

    def _batches(self, patience: float, free: float) -> Iterator[Iterator[None]]:
        used = 0
        while used < patience:
            pause()
            if used >= free:
                if self._left <= 0:
                    raise self._refusal()
                self._left -= _BATCH
            yield itertools.repeat(None, _BATCH)
            used += _BATCH
        raise TookLong

    def _refusal(self) -> InputError:
        cause = "Rates may be too extreme, or a curve may grow without limit."
        if self._may_chatter:
            cause = (
                "A rate that jumps with a compartment's size may be switching on and off without "
                "end. Smooth the jump: for step(I - 500), write (1 + tanh((I - 500) / 20)) / 2."
            )
        return InputError(
            "The solver could not finish this run within its step budget. {cause}",
            code="solver_budget",
            cause=cause,
        )
