"""The requests that the page makes outside Dash's callbacks. They are not public.

Dash drops a callback's reply once a newer request has left, which freezes a chart during a drag,
and it cannot tell the page that a request failed. These do neither.
"""

import io
import re
from typing import Any

import flask
import orjson
import segno

from epidash.errors import InputError, unknown
from epidash.schema import Schema
from epidash.web import commands, crowding, links
from epidash.web.checks import whole_body
from epidash.web.exports.downloads import download
from epidash.web.fit import sources
from epidash.web.settings import settings
from epidash.web.shell import PAGES
from epidash.web.workspace import Workspace

routes = flask.Blueprint("epidash", __name__)

_LIST_ITEMS = {"interventions": "Intervention", "pulses": "Campaign"}


class _Request(Schema):
    workspace: Workspace = Workspace()
    argument: Any = None


@routes.post("/live/<page>")
def live(page: str) -> flask.Response:
    """What a page shows for a workspace: its figures and its readouts."""
    if page not in PAGES:
        raise unknown("page", page, PAGES)
    workspace = _request().workspace
    with crowding.taking_turns():
        return _json({**PAGES[page].live(workspace), "link": links.encode(workspace)})


@routes.post("/command/<name>")
def command(name: str) -> flask.Response:
    """An edit that needs the server, such as choosing a preset: one workspace in, one out."""
    request = _request()
    workspace, notice = commands.apply(name, request.workspace, request.argument)
    return _json({"workspace": workspace.to_dict(), "notice": notice})


@routes.post("/export/<kind>")
def export(kind: str) -> flask.Response:
    request = _request()
    file = download(kind, request.workspace, chart_svg=str(request.argument or ""))
    stream = io.BytesIO(file.content)
    return flask.send_file(
        stream, file.media_type, as_attachment=True, download_name=file.name, max_age=0
    )


@routes.post("/fit/upload")
def upload() -> flask.Response:
    """The body is the file itself. No other request may be this large."""
    most = settings().max_upload_bytes
    flask.request.max_content_length = most + 1
    too_large = (flask.request.content_length or 0) > most
    if too_large or len(content := whole_body()) > most:
        raise InputError(f"A case file may be at most {settings().max_upload_mb} MB.")
    return _json(sources.from_upload(content, flask.request.args.get("name", "")))


@routes.post("/fit/example/<key>")
def example(key: str) -> flask.Response:
    return _json(sources.from_example(key))


@routes.post("/fit/public/<series_id>")
def public_series(series_id: str) -> flask.Response:
    return _json(sources.from_public(series_id))


@routes.post("/link")
def link() -> flask.Response:
    return _json({"link": links.encode(_request().workspace)})


@routes.post("/qr")
def qr_code() -> flask.Response:
    try:
        code = segno.make_qr(str(_request().argument), error="l")
    except segno.DataOverflowError:
        raise InputError(
            "This link is too long for a QR code. Copy it, or remove a pinned run or a series."
        ) from None
    return _json({"image": code.svg_data_uri(light="#fff", omitsize=True, encode_minimal=False)})


@routes.errorhandler(InputError)
def _explain(error: InputError) -> flask.Response:
    message = re.sub(
        rf"({'|'.join(_LIST_ITEMS)})\[(\d+)\]\.?",
        lambda item: f"{_LIST_ITEMS[item[1]]} {int(item[2]) + 1}" + ", " * item[0].endswith("."),
        str(error),
    )
    # A value out of bounds is an ordinary answer; an error status would be logged in the console.
    return _json({"problem": message.encode(errors="replace").decode()})


def _request() -> _Request:
    return _Request.read(flask.request.get_json(force=True), "The request")


def _json(reply: dict[str, Any]) -> flask.Response:
    body = orjson.dumps(reply, option=orjson.OPT_SERIALIZE_NUMPY)
    return flask.Response(body, mimetype="application/json")
