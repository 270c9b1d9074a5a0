"""Takes jobs from the queue and runs them, in a web worker or in a Celery worker."""

import contextlib
import secrets
import threading
import time
from collections.abc import Callable, Mapping

from epidash.web.jobs import Job, process
from epidash.web.jobs.queue import RUNNER_SECONDS, Queue
from epidash.web.storage import UnavailableError

_STOP_SECONDS = 1.0


class Runner:
    """It beats to tell the queue that it is alive, and holds a claim on each job that it runs."""

    def __init__(self, queue: Queue, jobs: Mapping[str, Job]) -> None:
        self.name = secrets.token_hex(8)
        self.stopping = threading.Event()
        self._queue = queue
        self._jobs = jobs
        self._claims: set[str] = set()
        self._news = threading.Event()

    def start(self, on_due: Callable[[], object], seconds: float, rests: bool) -> None:
        """Beats every so many seconds, and calls `on_due` to have `run_due` called elsewhere.

        A runner that `rests` stops beating while it has no jobs, until `wake`.
        """

        def beat() -> None:
            while not self.stopping.is_set():
                self._news.clear()
                has_jobs = True
                with contextlib.suppress(UnavailableError):
                    has_jobs, is_due = self._queue.beat(self.name, self._claims)
                    if is_due:
                        on_due()
                self._news.wait(None if rests and not has_jobs else seconds)

        threading.Thread(target=beat, daemon=True).start()

    def wake(self) -> None:
        self._news.set()

    def run_due(self) -> None:
        """Runs jobs one after another, for as long as the next is this runner's to start."""
        with contextlib.suppress(UnavailableError):
            while not self.stopping.is_set() and self._run_next():
                pass

    def _run_next(self) -> bool:
        """Claims and runs one job, and tells whether there was one."""
        claim = secrets.token_hex(8)
        # Held before it is in the queue, where a beat would take it for one that has ended.
        self._claims.add(claim)
        try:
            ticket = self._queue.claim(self.name, claim)
            if ticket is None:
                return False
            request = self._queue.take_request(ticket)
            self._queue.finish(ticket, claim, request and self._run(request, claim))
            return True
        finally:
            self._claims.discard(claim)

    def _run(self, request: bytes, claim: str) -> bytes | None:
        """Runs a job until it ends, is dropped, or the storage has been away for too long."""
        confirmed = time.monotonic()

        def is_wanted(share: float) -> bool:
            nonlocal confirmed
            with contextlib.suppress(UnavailableError):
                if not self._queue.report(claim, share):
                    return False
                confirmed = time.monotonic()
            return not self.stopping.is_set() and time.monotonic() - confirmed < RUNNER_SECONDS

        return process.run(self._jobs, request, self._queue.limits.job_seconds, is_wanted)

    def stop(self) -> None:
        """Ends this runner's jobs and frees their places, so that their pages ask again at once."""
        self.stopping.set()
        deadline = time.monotonic() + _STOP_SECONDS
        while self._claims and time.monotonic() < deadline:
            time.sleep(0.02)
        with contextlib.suppress(UnavailableError):
            self._queue.leave(self.name)
