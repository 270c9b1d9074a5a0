"""Slow work, run as a Dash background callback. docs/jobs.md describes the parts."""

import hashlib
from collections.abc import Callable, Mapping
from typing import Any

import dash
import flask
import orjson
from dash import Input, Output, dcc
from dash.development.base_component import Component

from epidash.errors import unknown
from epidash.progress import Progress
from epidash.schema import Schema
from epidash.web.jobs.managers import LocalManager, RedisManager, ticket_of
from epidash.web.settings import settings
from epidash.web.storage import UnavailableError
from epidash.web.workspace import Workspace

#: The manager's name among the Flask server's extensions.
EXTENSION = "epidash.jobs"
_POLL_MS = 400

Job = Callable[[Workspace, Progress], Mapping[str, object]]


class _Request(Schema):
    name: str
    workspace: Workspace
    ticket: str
    #: Dash sends a request again only if it differs from the last.
    attempt: int = 0


def job_key(*inputs: Any) -> str:
    """Names a job's inputs. The browser runs the job again when this changes."""
    return hashlib.sha256(orjson.dumps(inputs, option=orjson.OPT_SORT_KEYS)).hexdigest()[:16]


def stores() -> list[Component]:
    return [dcc.Store(id=f"job-{part}") for part in ("request", "progress", "answer")]


def install(app: dash.Dash, jobs: Mapping[str, Job]) -> None:
    manager = RedisManager(settings()) if settings().redis_url else LocalManager(settings())
    app.server.extensions[EXTENSION] = manager

    @app.callback(
        Output("job-answer", "data"),
        Input("job-request", "data"),
        background=True,
        manager=manager,
        interval=_POLL_MS,
        progress=Output("job-progress", "data"),
        prevent_initial_call=True,
    )
    def run_job(progress: Progress, data: Any) -> Mapping[str, object]:
        request = _Request.read(data, "The job")
        if request.name not in jobs:
            raise unknown("job", request.name, jobs)
        return jobs[request.name](request.workspace, progress)

    for part in ("progress", "answer"):
        app.clientside_callback(
            dash.ClientsideFunction("epidash", f"job_{part}"),
            Input(f"job-{part}", "data"),
            prevent_initial_call=True,
        )
    routes = _routes(manager)
    app.server.register_blueprint(routes, url_prefix=f"{app.config.routes_pathname_prefix}_epidash")


def _routes(manager: LocalManager | RedisManager) -> flask.Blueprint:
    routes = flask.Blueprint("jobs", __name__)

    @routes.post("/job/drop")
    def drop() -> dict[str, Any]:
        """Dash's own cancelling misses a job whose first reply is still on its way."""
        ticket = ticket_of(flask.request.get_json())
        if ticket is None:
            flask.abort(400, "The request has no ticket.")
        manager.queue.drop(ticket)
        return {}

    @routes.post("/job/ping")
    def ping() -> dict[str, Any]:
        """Dash does not tell the page that a poll failed, so a page that hears nothing asks."""
        return {}

    @routes.errorhandler(UnavailableError)
    def explain(error: UnavailableError) -> dict[str, Any]:
        return {"problem": str(error)}

    return routes
