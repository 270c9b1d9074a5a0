"""How long work reports on itself, and lets its caller interrupt it."""

import contextlib
from collections.abc import Callable, Iterator
from contextvars import ContextVar

#: Called now and then with the share of the work done, from 0 to 1. It may raise to stop the work.
Progress = Callable[[float], None]


def ignore_progress(_: float) -> None:
    return None


def within(progress: Progress, first: float, share: float, index: int, count: int) -> Progress:
    """Reports step `index` of `count`, which together take `share` of the work after `first`."""
    return lambda done: progress(first + share * (index + min(done, 1)) / count)


_check: ContextVar[Callable[[], object] | None] = ContextVar("check", default=None)


@contextlib.contextmanager
def pausing(check: Callable[[], object]) -> Iterator[None]:
    """Makes long work inside call `check` every few milliseconds, as each solve does.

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
