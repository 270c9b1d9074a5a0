"""Who runs the jobs: the web workers of one machine, or Celery workers that share a Redis."""

import atexit
import contextlib
import threading
from collections.abc import Mapping

from epidash.web import storage
from epidash.web.jobs import Job
from epidash.web.jobs.queue import Queue
from epidash.web.jobs.replies import Running
from epidash.web.jobs.runner import Runner
from epidash.web.settings import Settings

TASK = "epidash.run_due"
_BEAT_SECONDS = 0.1


class LocalEngine:
    """A job runs under the web worker that accepted it, once the machine's queue allows."""

    def __init__(self, limits: Settings, jobs: Mapping[str, Job]) -> None:
        self.queue = Queue(storage.DiskStorage(storage.private_folder("jobs")), limits)
        self._jobs = jobs
        self._runner: Runner | None = None
        self._lock = threading.Lock()

    def submit(self, ticket: str, request: bytes) -> bool:
        """Puts a job in the queue, and tells whether there was room."""
        runner = self._own_runner()
        has_joined = self.queue.join(ticket, request, runner.name)
        runner.wake()
        return has_joined

    def _own_runner(self) -> Runner:
        """Starts the runner at its first use, since a server forks after it has built the app."""
        with self._lock:
            if self._runner is None:
                runner = self._runner = Runner(self.queue, self._jobs)
                runner.start(
                    lambda: threading.Thread(target=runner.run_due, daemon=True).start(),
                    _BEAT_SECONDS,
                    rests=True,
                )
                # Registered later than multiprocessing's wait for its children, so it runs first.
                atexit.register(runner.stop)
            return self._runner


class CeleryEngine:
    """A Celery task takes the first job in the queue, so a lost or repeated task does no harm."""

    def __init__(self, limits: Settings) -> None:
        import celery  # type: ignore[import-untyped]

        shared = storage.redis_storage(limits.redis_url)
        address = shared.address
        self.queue = Queue(shared, limits)
        self.app = celery.Celery("epidash", broker=address.url, set_as_current=False)
        self.app.conf.update(
            task_ignore_result=True,  # Answers go to the queue's storage.
            task_default_queue="epidash",
            broker_use_ssl=dict(address.tls) or False,
            broker_connection_max_retries=None,
            broker_transport_options={
                **address.options,
                # Redis holds a worker's request for a task for a second.
                "socket_timeout": address.options["socket_timeout"] + 1,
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

    def submit(self, ticket: str, request: bytes) -> bool:
        """Puts a job in the queue, and tells whether there was room."""
        has_joined = self.queue.join(ticket, request)
        if self.queue.status(ticket) == Running(state="running", share=0):
            self.call_worker()
        return has_joined

    def call_worker(self) -> None:
        """Sends the task. If that fails, a worker with room sends it at its next beat."""
        from kombu.exceptions import KombuError
        from redis import RedisError

        with contextlib.suppress(KombuError, RedisError, OSError):
            self.app.send_task(TASK, retry=False, ignore_result=True)
