"""The requests that bring case counts to the Fit page."""

from typing import TypedDict

import flask

from epidash.errors import InputError
from epidash.web.http_messages import json_reply, whole_body
from epidash.web.pages.fit import sources, uploads
from epidash.web.settings import settings

routes = flask.Blueprint("fit", __name__)
routes.record_once(lambda _: uploads.start_sweeping())


class UploadStatus(TypedDict):
    #: Whether the server still has the file.
    isKept: bool


@routes.post("/fit/upload")
def upload() -> flask.Response:
    """Takes a file, which is the whole body. No other request may be this large."""
    max_bytes = settings().max_upload_bytes
    flask.request.max_content_length = max_bytes + 1
    too_large = (flask.request.content_length or 0) > max_bytes
    if too_large or len(content := whole_body()) > max_bytes:
        raise InputError(
            "A case file may be at most {limit} MB.",
            code="case_file_too_large",
            limit=settings().max_upload_mb,
        )
    return json_reply(sources.from_upload(content, flask.request.args.get("name", "")))


@routes.post("/fit/example/<key>")
def example(key: str) -> flask.Response:
    return json_reply(sources.from_example(key))


@routes.post("/fit/public/<series_id>")
def public_series(series_id: str) -> flask.Response:
    return json_reply(sources.from_public(series_id))


@routes.post("/fit/keep")
def keep_upload() -> flask.Response:
    """Tells whether an upload is still on the server, and starts its time afresh."""
    return json_reply(UploadStatus(isKept=uploads.files().keep(_token())))


@routes.post("/fit/forget")
def forget_upload() -> flask.Response:
    """Deletes an upload at once."""
    sources.forget(_token())
    return json_reply(UploadStatus(isKept=False))


def _token() -> str:
    body = flask.request.get_json()
    token = body.get("token") if isinstance(body, dict) else None
    if not (isinstance(token, str) and token.isascii() and token.isalnum()):
        flask.abort(400, "The request has no token.")
    return token
