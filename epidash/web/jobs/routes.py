"""The three requests about a job: start, status and drop.

Each names its job by a ticket: 128 random bits that only the job's page knows.
The health check fails while the temporary folder does, since no job can run then.
"""

import logging
import re
from collections.abc import Mapping

import flask

from epidash.errors import InputError
from epidash.web.jobs import Job
from epidash.web.jobs.engines import CeleryEngine, LocalEngine
from epidash.web.jobs.queue import Queue
from epidash.web.jobs.replies import Stopped, encode
from epidash.web.settings import Settings
from epidash.web.storage import UnavailableError, check_folder

_TICKET = re.compile("[0-9a-f]{32}")
_BUSY = encode(Stopped(state="busy", problem="The server is busy. Try again in a moment."))
_LOST = encode(Stopped(state="lost", problem="The server lost this job."))
_log = logging.getLogger(__name__)


def blueprint(jobs: Mapping[str, Job], limits: Settings) -> flask.Blueprint:
    """Makes the routes for these jobs, which a request chooses by name."""
    engine = CeleryEngine(limits) if limits.redis_url else LocalEngine(limits, jobs)
    routes = flask.Blueprint("jobs", __name__)

    @routes.post("/start")
    def start() -> flask.Response:
        """Puts a job in the queue. Repeating the request does not repeat the job."""
        ticket = _ticket()
        has_joined = engine.submit(ticket, flask.request.get_data())
        return _json(_news(engine.queue, ticket) if has_joined else _BUSY)

    @routes.post("/status")
    def status() -> flask.Response:
        """Tells a job's place, progress or answer. A job that nobody asks about is ended."""
        return _json(_news(engine.queue, _ticket()))

    @routes.post("/drop")
    def drop() -> flask.Response:
        """Cancels a job, or frees its answer."""
        engine.queue.drop(_ticket())
        return _json(b"{}")

    @routes.errorhandler(UnavailableError)
    def explain(error: UnavailableError) -> flask.Response:
        return _json(encode(Stopped(state="unavailable", problem=str(error))))

    routes.before_app_request(_check_health)
    return routes


def _check_health() -> flask.Response | None:
    """Answers in place of Dash's /healthz, which always says OK."""
    if flask.request.path == "/healthz":
        try:
            check_folder()
        except InputError as error:
            _log.warning("The health check failed: %s", error)
            # As JSON, by which a page tells the app's own answer from a proxy's.
            body = b'{"problem":"The temporary folder is failing."}'
            return flask.Response(body, 503, mimetype="application/json")
    return None


def _ticket() -> str:
    """Reads the request's ticket, or refuses the request."""
    body = flask.request.get_json()
    ticket = body.get("ticket") if isinstance(body, dict) else None
    if not (isinstance(ticket, str) and _TICKET.fullmatch(ticket)):
        flask.abort(400, "The server cannot read this request. Reload the page.")
    return ticket


def _news(queue: Queue, ticket: str) -> bytes:
    """Looks for the job in the queue and then for its answer, which is stored before it leaves."""
    status = queue.status(ticket)
    return encode(status) if status else queue.answer(ticket) or _LOST


def _json(body: bytes) -> flask.Response:
    return flask.Response(body, mimetype="application/json")
