"""How long work reports on itself."""

from collections.abc import Callable

#: Called now and then with the share of the work done, from 0 to 1. It may raise to stop the work.
Progress = Callable[[float], None]


def ignore_progress(_: float) -> None:
    return None
