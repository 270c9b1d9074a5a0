"""How long work reports on itself."""

from collections.abc import Callable

#: Called now and then with the share of the work done, from 0 to 1. It may raise to stop the work.
Progress = Callable[[float], None]


def ignore_progress(_: float) -> None:
    return None


def within(progress: Progress, first: float, share: float, index: int, count: int) -> Progress:
    """Reports step `index` of `count`, which together take `share` of the work after `first`."""
    return lambda done: progress(first + share * (index + min(done, 1)) / count)
