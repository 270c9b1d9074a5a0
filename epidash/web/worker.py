"""The Celery worker: `celery -A epidash.web.worker worker`."""

from celery import signals  # type: ignore[import-untyped]
from celery.worker import consumer, state  # type: ignore[import-untyped]
from kombu import Connection

from epidash.errors import InputError
from epidash.web.app import JOBS, check_content
from epidash.web.jobs.engines import TASK, CeleryEngine
from epidash.web.jobs.runner import Runner
from epidash.web.settings import settings

_BEAT_SECONDS = 1.0


class _PromptConsumer(consumer.Consumer):  # type: ignore[misc]
    """Looks for a missing Redis every second. Celery's own pauses grow to half a minute."""

    def ensure_connected(self, conn: Connection) -> object:
        conn.ensure_connection(interval_start=1, interval_step=0, callback=state.maybe_shutdown)
        return super().ensure_connected(conn)


try:
    if not settings().redis_url:
        raise InputError(
            "A worker needs EPIDASH_REDIS_URL, the same as the web server's.",
            code="worker_needs_redis",
        )
    check_content()
    engine = CeleryEngine(settings())
except InputError as error:
    raise SystemExit(str(error)) from None

runner = Runner(engine.queue, JOBS)
app = engine.app
app.conf.worker_consumer = _PromptConsumer


@app.task(name=TASK)
def run_due() -> None:
    runner.run_due()


@signals.worker_init.connect
def _start(**_: object) -> None:
    runner.start(engine.call_worker, _BEAT_SECONDS, rests=False)


@signals.worker_shutting_down.connect
def _end_jobs(**_: object) -> None:
    """Ends the jobs, which Celery would wait for. Their pages ask again."""
    runner.stopping.set()


@signals.worker_shutdown.connect
def _leave(**_: object) -> None:
    runner.stop()
