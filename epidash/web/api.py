"""The two requests that the page makes outside Dash's callbacks. They are not public.

Dash drops a callback's reply once a newer request has left, which freezes a chart during a drag,
and it cannot tell the page that a request failed. These do neither.
"""

from collections.abc import Callable
from typing import Any

import flask
import orjson

from epidash.errors import InputError, unknown
from epidash.schema import Schema
from epidash.web import commands
from epidash.web.pages import explore
from epidash.web.workspace import Workspace

routes = flask.Blueprint("epidash", __name__)

_LIVE: dict[str, Callable[[Workspace], dict[str, Any]]] = {"explore": explore.live}


class _Request(Schema):
    workspace: Workspace = Workspace()
    argument: Any = None


@routes.post("/live/<page>")
def live(page: str) -> flask.Response:
    """What a page shows for a workspace: its figures and its readouts."""
    if page not in _LIVE:
        raise unknown("page", page, _LIVE)
    return _json(_LIVE[page](_request().workspace))


@routes.post("/command/<name>")
def command(name: str) -> flask.Response:
    """An edit that needs the server, such as choosing a preset: one workspace in, one out."""
    request = _request()
    workspace, notice = commands.apply(name, request.workspace, request.argument)
    return _json({"workspace": workspace.to_dict(), "notice": notice})


@routes.errorhandler(InputError)
def _explain(error: InputError) -> flask.Response:
    # A value out of bounds is an ordinary answer; an error status would be logged in the console.
    return _json({"problem": str(error).encode(errors="replace").decode()})


def _request() -> _Request:
    try:
        return _Request.read(orjson.loads(flask.request.get_data()), "The request")
    except orjson.JSONDecodeError:
        flask.abort(400, "The request is not valid JSON.")


def _json(reply: dict[str, Any]) -> flask.Response:
    body = orjson.dumps(reply, option=orjson.OPT_SERIALIZE_NUMPY)
    return flask.Response(body, mimetype="application/json")
