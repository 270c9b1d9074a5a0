"""A benchmark's result, and how two contenders are timed fairly on a noisy machine."""

import time
from collections.abc import Callable
from typing import NamedTuple


class Row(NamedTuple):
    what: str
    target: str
    measured: str
    is_met: bool

    def __str__(self) -> str:
        met = "yes" if self.is_met else "**no**"
        return f"| {self.what} | {self.target} | {self.measured} | {met} |"


HEADING = "| What | Target | Measured | Met |\n|---|---|---|---|"


def best_seconds(*contenders: Callable[[], object], rounds: int) -> list[float]:
    """Each one's best time. They take turns, so that a slow spell of the machine hits all."""
    best = [float("inf")] * len(contenders)
    for _ in range(rounds):
        for index, contender in enumerate(contenders):
            began = time.perf_counter()
            contender()
            best[index] = min(best[index], time.perf_counter() - began)
    return best
