"""How the requests of one web worker share its interpreter, so that no user stalls another.

Threads finish sooner one by one than interleaved, so each takes a turn. The solver pauses every few
hundred evaluations, and there a request gives way to any that has had less time. One that goes on
too long is stopped, and its page asks for it again as a job.
"""

import contextlib
import heapq
import itertools
import threading
import time
from collections.abc import Iterator
from contextvars import ContextVar

from epidash.progress import pausing

#: In seconds of CPU. Past each, a request gives way to those short of it. Past the last it is slow.
_RANKS = (0.02, 0.06, 0.25)
MOST_CPU_SECONDS = 2.0
_MOST_SECONDS = 10.0
#: Slow requests may hold only so many of the worker's threads.
MOST_SLOW = 2
# Work that cannot pause for this long, such as reading a large model, runs beside the others.
_PATIENCE_SECONDS = 0.05


class TooSlow(Exception):
    """This request must be a job. It is no ValueError, which would pass for a model's fault."""


class _Queue:
    """The requests that wait for the turn, by rank and then in order of arrival."""

    def __init__(self) -> None:
        self.holder: _Request | None = None
        self.slow_places = threading.Semaphore(MOST_SLOW)
        self._waiting: list[tuple[int, int, threading.Event]] = []
        self._arrivals = itertools.count()
        self._lock = threading.Lock()

    def has_quicker_than(self, rank: int) -> bool:
        return any(waiting < rank for waiting, *_ in self._waiting[:1])

    def take(self, request: "_Request") -> None:
        with self._lock:
            if self.holder is None and not self._waiting:
                self.holder = request
                return
            called = threading.Event()
            entry = (request.rank, request.number or next(self._arrivals), called)
            request.number = entry[1]
            heapq.heappush(self._waiting, entry)
            self._release(request)
        while True:
            called.wait(_PATIENCE_SECONDS)
            with self._lock:
                called.clear()
                is_free = self.holder is None or self.holder.is_silent
                if is_free and self._waiting[0] is entry:
                    heapq.heappop(self._waiting)
                    self.holder, request.heard_at = request, time.monotonic()
                    return

    def release(self, request: "_Request") -> None:
        with self._lock:
            self._release(request)

    def _release(self, request: "_Request") -> None:
        if self.holder is request or self.holder is None:
            self.holder = None
            if self._waiting:
                self._waiting[0][-1].set()


_queue = _Queue()
_is_bounded = ContextVar("is_bounded", default=False)


class _Request:
    def __init__(self) -> None:
        self.rank = self.number = 0
        self.is_slow = False
        self._began = self.heard_at = time.monotonic()
        self._cpu_before = time.thread_time()

    @property
    def is_silent(self) -> bool:
        return time.monotonic() - self.heard_at > _PATIENCE_SECONDS

    def pause(self) -> None:
        self.heard_at = time.monotonic()
        if self.heard_at - self._began > _RANKS[0]:
            used = time.thread_time() - self._cpu_before
            self.rank = sum(used > limit for limit in _RANKS)
            if self.rank == len(_RANKS) and not self.is_slow:
                self.is_slow = _queue.slow_places.acquire(blocking=False)
                if not self.is_slow:
                    raise TooSlow
            if used > MOST_CPU_SECONDS or self.heard_at - self._began > _MOST_SECONDS:
                raise TooSlow
        if _queue.holder is not self or _queue.has_quicker_than(self.rank):
            _queue.take(self)


@contextlib.contextmanager
def taking_turns() -> Iterator[None]:
    """Does a request's work in its turns. Raises `TooSlow` if that takes too long."""
    request, token = _Request(), _is_bounded.set(True)
    _queue.take(request)
    try:
        with pausing(request.pause):
            yield
    finally:
        _is_bounded.reset(token)
        _queue.release(request)
        if request.is_slow:
            _queue.slow_places.release()


def is_in_request() -> bool:
    return _is_bounded.get()


def require_job() -> None:
    """For work that is known to be slow, or to need much memory."""
    if is_in_request():
        raise TooSlow
