"""The Celery worker: `celery -A epidash.web.worker worker`."""

from typing import Any

from celery import signals  # type: ignore[import-untyped]
from celery.worker import consumer, state  # type: ignore[import-untyped]

from epidash.errors import InputError
from epidash.web import jobs
from epidash.web.app import create_app
from epidash.web.jobs.managers import TASK, RedisManager
from epidash.web.jobs.runner import Runner
from epidash.web.settings import settings

_BEAT_SECONDS = 1.0


class _PromptConsumer(consumer.Consumer):  # type: ignore[misc]
    """Looks for a missing Redis every second. Celery's own pauses grow to half a minute."""

    def ensure_connected(self, conn: Any) -> Any:
        conn.ensure_connection(interval_start=1, interval_step=0, callback=state.maybe_shutdown)
        return super().ensure_connected(conn)


def _manager() -> RedisManager:
    try:
        if not settings().redis_url:
            raise InputError("A worker needs EPIDASH_REDIS_URL, the same as the web server's.")
        manager: RedisManager = create_app().server.extensions[jobs.EXTENSION]
    except InputError as error:
        raise SystemExit(str(error)) from None
    return manager


manager = _manager()
runner = Runner(manager.queue, manager.work)
app = manager.handle
app.conf.worker_consumer = _PromptConsumer


@app.task(name=TASK)
def run_due() -> None:
    runner.run_due()


@signals.worker_init.connect
def _start(**_: Any) -> None:
    runner.start(manager.call_worker, _BEAT_SECONDS, rests=False)


@signals.worker_shutting_down.connect
def _end_jobs(**_: Any) -> None:
    """Celery would wait for them. Their pages ask again, and another worker may answer."""
    runner.stopping.set()


@signals.worker_shutdown.connect
def _leave(**_: Any) -> None:
    runner.stop()
