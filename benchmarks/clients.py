"""Students who drag a slider at a steady pace, without their browsers."""

import concurrent.futures
import contextlib
import http.client
import random
import statistics
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import orjson
import psutil

from benchmarks import rig
from epidash.simulation.scenario import resolve

A_SECOND, SECONDS = 5, 30
_HEADERS = {"Content-Type": "application/json", "Accept-Encoding": "gzip, deflate, br, zstd"}
_EBOLA = resolve({"model": "seihfdr", "preset": "sierra-leone-2014"}).to_dict()
# Every answer that holds curves is far larger than any that holds a problem.
_LEAST_BYTES = 1000
# A class does not take hold of its sliders in the same instant.
_ARRIVAL_SECONDS = 10

#: Gives one student's requests. It is told whether the server is the released commit.
Drags = Callable[[bool], Iterator[bytes]]
#: Keeps a server busy in some other way, until a time of the monotonic clock.
Other = Callable[[rig.Server, float], None]


class Outcome(NamedTuple):
    errors: int
    #: In seconds: the 95th percentile, and the median of one student alone.
    slow: float
    idle: float

    @property
    def ratio(self) -> float:
        return self.slow / self.idle

    @property
    def is_met(self) -> bool:
        return not self.errors and self.ratio <= 10

    def __str__(self) -> str:
        times = f"{self.slow * 1e3:,.0f} ms against {self.idle * 1e3:.1f} ms"
        return f"{self.ratio:,.1f}× ({times}), with {self.errors:,} errors"


def connect(server: rig.Server) -> http.client.HTTPConnection:
    return http.client.HTTPConnection("127.0.0.1", server.port, timeout=20)


def body(workspace: Mapping[str, object]) -> bytes:
    return orjson.dumps({"workspace": workspace})


def ask(link: http.client.HTTPConnection, page: str, request: bytes) -> bool:
    try:
        link.request("POST", f"/_epidash/live/{page}", request, _HEADERS)
        answer = link.getresponse()
        return len(answer.read()) > _LEAST_BYTES and answer.status == 200
    except (OSError, http.client.HTTPException):
        link.close()
        return False


def cpu_seconds(server: rig.Server) -> float:
    return sum(sum(worker.cpu_times()[:2]) for worker in psutil.Process(server.pid).children())


def new_values(is_released: bool) -> Iterator[bytes]:
    """Explore as it first opens. No two values are the same, so no answer comes from a cache."""
    folded: dict[str, object] = {} if is_released else {"opened": {}}
    while True:
        moved = _EBOLA["parameters"] | {"beta_I": random.uniform(0.08, 0.3)}
        yield body({"scenario": _EBOLA | {"parameters": moved}, **folded})


def class_of(
    size: int, page: str, drags: Drags, code: Path | None, others: Sequence[Other]
) -> Outcome:
    """Starts a server, of the present code or of that in a folder, and has a class drag on it."""
    is_released = code is not None
    with rig.dashboard(code) as server, concurrent.futures.ThreadPoolExecutor(size) as pool:

        def student(seconds: float) -> list[float]:
            return _drag(server, page, drags(is_released), seconds)

        # Every worker has then run once.
        list(pool.map(lambda _: _drag(server, "explore", new_values(is_released), 1), range(8)))
        idle = statistics.median(student(6))
        until = time.monotonic() + SECONDS + _ARRIVAL_SECONDS
        busy = [
            threading.Thread(target=other, args=(server, until), daemon=True) for other in others
        ]
        for thread in busy:
            thread.start()
        times = np.concatenate([*pool.map(student, [SECONDS] * size)])
        for thread in busy:
            thread.join(max(until - time.monotonic(), 0) + 1)
    slow = float(np.percentile(times, 95, method="nearest"))
    return Outcome(int(np.isinf(times).sum()), slow, idle)


def _drag(server: rig.Server, page: str, requests: Iterator[bytes], seconds: float) -> list[float]:
    """Each request's time from when it was due, so that a backlog counts. An error is infinite."""
    times, began = [], time.perf_counter() + min(_ARRIVAL_SECONDS, seconds / 3) * random.random()
    with contextlib.closing(connect(server)) as link:
        for step, request in zip(range(int(seconds * A_SECOND)), requests, strict=False):
            due = began + (step + random.random() / 2) / A_SECOND
            time.sleep(max(due - time.perf_counter(), 0))
            # A swamped server is not waited for: what is left counts as late as it is by then.
            is_good = time.perf_counter() > began + 1.5 * seconds or ask(link, page, request)
            times.append(time.perf_counter() - due if is_good else np.inf)
    return times
