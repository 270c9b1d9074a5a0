"""Reading a request's body and writing a reply, for the server's routes and the pages' own."""

from collections.abc import Mapping

import flask
import orjson
from werkzeug.exceptions import HTTPException


def whole_body() -> bytes:
    """Reads the body, and refuses one that is cut off.

    gunicorn hands over half a body without a word, and half a case file may read well.
    """
    try:
        body = flask.request.get_data()
    except HTTPException:
        raise
    except Exception:  # noqa: BLE001 (each server has its own errors for broken chunks)
        flask.abort(400, "The request's body is damaged.")
    if len(body) < (flask.request.content_length or 0):
        flask.abort(400, "The request's body is cut off.")
    return body


def json_reply(reply: Mapping[str, object]) -> flask.Response:
    body = orjson.dumps(reply, option=orjson.OPT_SERIALIZE_NUMPY)
    return flask.Response(body, mimetype="application/json")
