"""Refuses a request of the wrong shape before a route sees it, and words every refusal."""

import logging
from typing import Any

import dash
import flask
import orjson
from flask.json.provider import DefaultJSONProvider
from markupsafe import escape
from werkzeug.exceptions import HTTPException

from epidash.errors import InputError, quote
from epidash.web.http_messages import whole_body

_MAX_BYTES = 4_000_000
_MAX_DEPTH = 32
_CALLBACKS = "/_dash-update-component"
_UPLOAD = "/_epidash/fit/upload"
_CALLBACK_KEYS = {"output", "outputs", "inputs", "state", "changedPropIds", "parsedChangedPropsIds"}
_WORDING = {
    404: "There is nothing at this address.",
    413: f"That is too large for the server, which takes {_MAX_BYTES // 10**6} MB at a time.",
    500: "The server failed at this. Its log says why.",
}
_ERROR_PAGE = """<!DOCTYPE html>
<html lang="en"><title>epidash</title><link rel="icon" href="data:,">
<meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark">
<body style="margin: 2rem; font-family: system-ui, sans-serif">
<p>{problem}</p><p><a href="{home}">Open epidash</a></p></body></html>"""

_log = logging.getLogger(__name__)


def install(app: dash.Dash) -> None:
    server = app.server
    server.config["MAX_CONTENT_LENGTH"] = _MAX_BYTES
    server.json = _CheckedJSON(server)

    @server.before_request
    def check_body() -> None:
        request = flask.request
        if request.method != "POST" or request.routing_exception:
            return
        # Dash would inflate a compressed body to far more than the limit.
        if request.content_encoding:
            flask.abort(415, "The request must not be compressed.")
        # An upload has a limit of its own. A body of unstated length is cut at the limit.
        if request.path != _UPLOAD and len(whole_body()) == _MAX_BYTES != request.content_length:
            flask.abort(413)
        if request.path == _CALLBACKS:
            # Dash fails when it compares such text with its signatures.
            if not all(text.isascii() for _, text in request.args.items(multi=True)):
                flask.abort(400, "The request's address is damaged.")
            _check_callback(request.get_json(), app.callback_map)

    @server.errorhandler(InputError)
    def refuse_input(error: InputError) -> flask.Response:
        return _refusal(400, str(error), app.get_relative_path("/"))

    @server.errorhandler(HTTPException)
    def refuse(error: HTTPException) -> flask.Response:
        status = error.code or 500
        problem = _WORDING.get(status, str(error.description))
        response = _refusal(status, problem, app.get_relative_path("/"))
        response.allow.update(getattr(error, "valid_methods", None) or ())
        return response


def _refusal(status: int, problem: str, home: str) -> flask.Response:
    request = flask.request
    _log.info("%d for %s %s", status, request.method, quote(request.path))
    problem = problem.encode(errors="replace").decode()
    if "text/html" in request.headers.get("Accept", ""):
        return flask.Response(_ERROR_PAGE.format(problem=escape(problem), home=home), status)
    return flask.Response(orjson.dumps({"problem": problem}), status, mimetype="application/json")


class _CheckedJSON(DefaultJSONProvider):
    """Reads every JSON body, Dash's included. It lets no NaN, lone surrogate or vast integer in."""

    def loads(self, s: str | bytes, **kwargs: Any) -> Any:
        try:
            body = orjson.loads(s)
        except orjson.JSONDecodeError:
            flask.abort(400, "The request is not valid JSON.")
        if _is_too_deep(body):
            flask.abort(400, f"The request is nested more than {_MAX_DEPTH} deep.")
        return body


def _is_too_deep(body: Any) -> bool:
    level: list[Any] = [[body]]
    for _ in range(_MAX_DEPTH + 1):
        parts = (part.values() if isinstance(part, dict) else part for part in level)
        level = [item for part in parts for item in part if isinstance(item, dict | list)]
        if not level:
            return False
    return True


def _check_callback(body: Any, callbacks: dict[str, Any]) -> None:
    """Dash trusts the body to describe one of its callbacks, and fails where it does not."""
    if not isinstance(body, dict) or not body.keys() <= _CALLBACK_KEYS:
        flask.abort(400, "The request is not a callback.")
    name = body.get("output")
    callback = callbacks.get(name, {}) if isinstance(name, str) else {}
    if "callback" not in callback:
        flask.abort(400, f"There is no callback for {quote(name)}.")
    output, changed = callback["output"], body.get("changedPropIds", [])
    outputs = [each.to_dict() for each in output] if isinstance(output, list) else output.to_dict()
    if not (
        (body.get("outputs") == outputs or callback.get("no_output"))
        and _without_values(body.get("inputs")) == callback["inputs"]
        and _without_values(body.get("state", [])) == callback["state"]
        and isinstance(changed, list)
        and all(
            item in [f"{i['id']}.{i['property']}" for i in callback["inputs"]] for item in changed
        )
    ):
        flask.abort(400, f"The request does not fit the callback for {quote(name)}.")


def _without_values(given: Any) -> list[dict[str, Any]] | None:
    if not isinstance(given, list) or not all(isinstance(item, dict) for item in given):
        return None
    return [{key: part for key, part in item.items() if key != "value"} for item in given]
