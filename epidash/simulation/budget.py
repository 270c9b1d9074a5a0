"""Limits on a solver's work: a budget of evaluations, and a way for the caller to interrupt."""

import contextlib
import itertools
import math
from collections.abc import Callable, Iterator
from contextvars import ContextVar

from epidash.errors import InputError

#: A right-hand side calls this at each evaluation. It raises to stop the solver.
Spend = Callable[[], object]

# Evaluations are counted in batches by iterators in C, which costs next to nothing.
_BATCH = 200

_check: ContextVar[Callable[[], object] | None] = ContextVar("check", default=None)


@contextlib.contextmanager
def pausing(check: Callable[[], object]) -> Iterator[None]:
    """Makes every solve inside call `check`, at each restart and every few hundred evaluations.

    `check` may wait, or raise to stop the work. It should not raise an `InputError` or another
    `ValueError`, which callers take for a fault of the model. It replaces any outer check.
    """
    token = _check.set(check)
    try:
        yield
    finally:
        _check.reset(token)


def pause() -> None:
    """Calls the check that `pausing` has set, if there is one."""
    if check := _check.get():
        check()


class TookLong(Exception):
    """One attempt has used up its patience, though the budget has not run out."""


class StepBudget:
    """The evaluations that several calls of the solver may use between them.

    Only whole batches are charged. So a restart that takes a few steps is free, and a run is not
    refused for the number of its scheduled changes, which has limits of its own.
    """

    def __init__(self, calls: float, *, may_chatter: bool = False) -> None:
        self._left = calls
        self._may_chatter = may_chatter

    def spender(self, patience: float = math.inf) -> Spend:
        """For one call of the solver. It raises `TookLong` after `patience` evaluations."""
        return itertools.chain.from_iterable(self._batches(patience)).__next__

    def _batches(self, patience: float) -> Iterator[Iterator[None]]:
        while patience > 0:
            pause()
            if self._left <= 0:
                raise self._refusal()
            yield itertools.repeat(None, _BATCH)
            self._left -= _BATCH
            patience -= _BATCH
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
