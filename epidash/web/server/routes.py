"""The requests that the page makes outside Dash's callbacks. They are not public.

Dash drops a callback's reply once a newer request has left, which freezes a chart during a drag,
and it cannot tell the page that a request failed. These do neither.
"""

import io
from collections.abc import Sequence

import flask
import segno

from epidash.errors import InputError, Message, Place, dotted
from epidash.web.exports.downloads import Download
from epidash.web.http_messages import json_reply
from epidash.web.page import Page
from epidash.web.server import answer_cache
from epidash.web.server.answers import KINDS, REPEATABLE, Answer, Answers
from epidash.web.server.posted import read_posted
from epidash.web.turns import TooSlow, taking_turns
from epidash.web.workspace import links

_LIST_ITEMS = {"interventions": "Intervention {number}", "pulses": "Campaign {number}"}
# By code: the errors whose usual words speak of a file's keys, and not of the page's controls.
_PAGE_WORDING = {
    "start_exceeds_population": "The numbers on day 0 add up to {placed:,.12g} people, which is "
    "more than the population of {population:,.12g}. Raise the population, or lower the numbers "
    "under “On day 0”.",
}


def blueprint(pages: Sequence[Page]) -> flask.Blueprint:
    """The routes that every page uses, and each page's own."""
    routes = flask.Blueprint("epidash", __name__)
    answers = Answers(pages)

    @routes.post(f"/<any({', '.join(map(repr, KINDS))}):kind>/<name>")
    def answer(kind: str, name: str) -> flask.Response:
        posted = read_posted()
        try:
            with taking_turns():
                return _reply(answers.to(kind, name, posted.workspace, posted.argument))
        except TooSlow:
            return json_reply({"needsJob": True})

    routes.post("/link")(_link)
    routes.post("/qr")(_qr_code)
    routes.register_error_handler(InputError, _explain)
    for page_routes in filter(None, (page.routes for page in pages)):
        routes.register_blueprint(page_routes)
    return routes


def _reply(answer: Answer) -> flask.Response:
    if isinstance(answer, Download):
        stream, name = io.BytesIO(answer.content), answer.name
        return flask.send_file(
            stream, answer.media_type, as_attachment=True, download_name=name, max_age=0
        )
    flask.request.environ[answer_cache.KEEP] = answer.get(REPEATABLE)
    return json_reply(answer)


def _link() -> flask.Response:
    return json_reply({"link": links.encode(read_posted().workspace.following_r0())})


def _qr_code() -> flask.Response:
    try:
        code = segno.make_qr(str(read_posted().argument), error="l")
    except segno.DataOverflowError:
        raise InputError(
            "This link is too long for a QR code. Copy it, or remove a pinned run or a series.",
            code="link_too_long_for_qr",
        ) from None
    return json_reply(
        {"image": code.svg_data_uri(light="#fff", omitsize=True, encode_minimal=False)}
    )


def _explain(error: InputError) -> flask.Response:
    """Answers with the error's message, in which places have the names that the page shows."""
    if wording := _PAGE_WORDING.get(error.code):
        error = error.reworded(Message(wording, error.values), error.prefixes)
    message = str(error.map_values(_as_on_page))
    # A value out of bounds is an ordinary answer; an error status would be logged in the console.
    return json_reply({"problem": message.encode(errors="replace").decode()})


def _as_on_page(value: object) -> object:
    """Names the place interventions[0].start "Intervention 1, start". Other values stay."""
    match value:
        case Place((str(key), int(index), *rest)) if key in _LIST_ITEMS:
            item = _LIST_ITEMS[key].format(number=index + 1)
            return f"{item}, {dotted(tuple(rest))}" if rest else item
    return value
