"""Dash's two managers of background callbacks, with a queue between a request and its process.

Dash's own name a job by its process id, start it at once, and cannot tell a lost job from a
cancelled one. Here a job is named by its ticket, 128 random bits that only its page knows.
"""

import contextlib
import re
import secrets
import ssl
import threading
import time
from typing import Any

import dash
import multiprocess.util
import orjson

from epidash.web import storage
from epidash.web.jobs.process import Work
from epidash.web.jobs.queue import Queue
from epidash.web.jobs.runner import Runner
from epidash.web.settings import Settings
from epidash.web.storage import UnavailableError

TASK = "epidash.run_due"
_BEAT_SECONDS = 0.1
_TICKET = re.compile("[0-9a-f]{32}")
_LOST = {"interruption": "The server lost this job.", "isLost": True}
# Dash's first reply can carry only a handle, so a refusal travels in that to the first poll.
_REFUSALS: dict[str, dict[str, Any]] = {
    "malformed": {"problem": "The server cannot read this request. Reload the page."},
    "full": {"problem": "The server is busy. Try again in a moment.", "isBusy": True},
}


def ticket_of(request: Any) -> str | None:
    ticket = request.get("ticket") if isinstance(request, dict) else None
    return ticket if isinstance(ticket, str) and _TICKET.fullmatch(ticket) else None


class _Queued:
    """What Dash calls. A key is "ticket-nonce", and a job's handle is "outcome-nonce"."""

    UNDEFINED: object
    queue: Queue
    work: Work

    def _submit(self, ticket: str, request: bytes) -> bool:
        raise NotImplementedError

    def get_or_create_signing_secret(self, generate: Any) -> bytes:
        """Fixed, so that replicas agree even if they start while Redis is down or emptied.

        It guards nothing: a forged handle reaches no process, and no job without its ticket.
        """
        return b"epidash"

    def make_job_fn(self, fn: Any, progress: Any, key: Any = None) -> Any:
        self.work = fn
        return fn

    def build_cache_key(self, fn: Any, args: Any, *_: Any, **__: Any) -> str:
        return f"{ticket_of(args[0]) or ''}-{secrets.token_hex(8)}"

    def call_job_fn(self, key: str, job_fn: Any, args: Any, context: Any) -> str:
        ticket, _, nonce = key.partition("-")
        outcome = "malformed"
        try:
            if ticket:
                outcome = "queued" if self._submit(ticket, orjson.dumps(args[0])) else "full"
        except UnavailableError:
            outcome = "unavailable"
        except orjson.JSONEncodeError:
            pass
        return f"{outcome}-{nonce}"

    def get_progress(self, key: str) -> list[dict[str, Any]] | None:
        ticket = key.partition("-")[0]
        with contextlib.suppress(UnavailableError):
            if status := self.queue.status(ticket):
                # The time makes each poll news to the page, which listens for silence.
                return [status | {"ticket": ticket, "at": time.time()}]
        return None

    def get_result(self, key: str, job: str | None) -> Any:
        ticket, outcome = key.partition("-")[0], (job or "").partition("-")[0]
        if outcome in _REFUSALS:
            return _REFUSALS[outcome] | {"ticket": ticket}
        try:
            # In this order, because a job's answer is stored before it leaves the queue.
            if self.queue.status(ticket):
                return self.UNDEFINED
            stored = self.queue.answer(ticket)
            answer = orjson.loads(stored) if stored else _LOST
            if not stored and outcome == "unavailable":
                answer = {"interruption": "The server could not store this job."}
        except UnavailableError as error:
            answer = {"interruption": str(error)}
        return answer | {"ticket": ticket, "at": time.time()}

    def job_running(self, job: Any) -> bool:
        """Polling ends with an answer, which `get_result` gives even for a lost job."""
        return True

    def terminate_job(self, job: Any) -> None:
        """Dash would end the job that a page is asking for again. Pages cancel by ticket."""

    def get_updated_props(self, key: Any) -> dict[str, Any]:
        return {}


class LocalManager(_Queued, dash.DiskcacheManager):
    """A job runs under the web worker that accepted it, once the machine's queue allows."""

    def __init__(self, limits: Settings) -> None:
        disk = storage.DiskStorage(storage.private_folder("jobs"))
        self.queue = Queue(disk, limits)
        self._runner: Runner | None = None
        self._lock = threading.Lock()
        super().__init__(disk.cache)

    def _submit(self, ticket: str, request: bytes) -> bool:
        runner = self._own_runner()
        has_joined = self.queue.join(ticket, request, runner.name)
        runner.wake()
        return has_joined

    def _own_runner(self) -> Runner:
        """Made at first use, since a server forks its workers after it has built the app."""
        with self._lock:
            if self._runner is None:
                runner = self._runner = Runner(self.queue, self.work)
                runner.start(
                    lambda: threading.Thread(target=runner.run_due, daemon=True).start(),
                    _BEAT_SECONDS,
                    rests=True,
                )
                # Runs at exit before multiprocess waits for its children, as atexit would not.
                multiprocess.util.Finalize(None, runner.stop, exitpriority=0)
            return self._runner


class RedisManager(_Queued, dash.CeleryManager):
    """A Celery task takes the first job in the queue, so a lost or repeated task does no harm."""

    def __init__(self, limits: Settings) -> None:
        self.queue = Queue(storage.redis_storage(limits.redis_url), limits)
        super().__init__(_celery_app(limits))

    def _submit(self, ticket: str, request: bytes) -> bool:
        has_joined = self.queue.join(ticket, request)
        if self.queue.status(ticket) == {"share": 0}:
            self.call_worker()
        return has_joined

    def call_worker(self) -> None:
        from kombu.exceptions import KombuError
        from redis import RedisError

        # A worker with room calls again at its next beat.
        with contextlib.suppress(KombuError, RedisError, OSError):
            self.handle.send_task(TASK, retry=False, ignore_result=True)


def _celery_app(limits: Settings) -> Any:
    import celery  # type: ignore[import-untyped]

    app = celery.Celery("epidash", broker=limits.redis_url, set_as_current=False)
    is_encrypted = limits.redis_url.startswith("rediss:")
    app.conf.update(
        # Dash insists on a backend, but answers go to the queue's storage.
        result_backend="cache+memory://",
        task_ignore_result=True,
        task_default_queue="epidash",
        broker_use_ssl={"ssl_cert_reqs": ssl.CERT_REQUIRED} if is_encrypted else False,
        broker_connection_max_retries=None,
        broker_transport_options={
            "socket_timeout": 2 * storage.REDIS_TIMEOUT_SECONDS,
            "socket_connect_timeout": storage.REDIS_TIMEOUT_SECONDS,
            "max_retries": 0,
        },
        # A task only watches its job's process, so a thread is enough.
        worker_pool="threads",
        worker_concurrency=limits.max_jobs,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        # Applies to none of these tasks, but Celery warns until it is set.
        worker_cancel_long_running_tasks_on_connection_loss=True,
    )
    return app
