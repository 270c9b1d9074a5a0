"""Which addresses exist, with or without the URL prefix in front."""

from collections.abc import Collection, Iterable
from urllib.parse import quote
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

import flask
from werkzeug.utils import redirect

_CATCH_ALL = "/<path:path>"


def install(server: flask.Flask, prefix: str, page_names: Collection[str]) -> None:
    # Its redirect would name the host that the proxy called, not the one that the user did.
    server.url_map.merge_slashes = False
    server.before_request(lambda: _refuse_unknown_page(page_names))
    if prefix != "/":
        server.wsgi_app = _accepting(prefix, server.wsgi_app)  # type: ignore[method-assign,assignment]


def requested_page() -> str:
    return flask.request.path.removeprefix("/").removesuffix("/")


def _refuse_unknown_page(page_names: Collection[str]) -> None:
    """Answers 404, where Dash would answer every address with the app."""
    if flask.request.endpoint == _CATCH_ALL and requested_page() not in page_names:
        flask.abort(404)


def _accepting(prefix: str, application: WSGIApplication) -> WSGIApplication:
    """Routes have no prefix, so that a proxy may either strip it or pass it on."""
    bare = prefix.removesuffix("/")

    def answer(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if path == bare:
            query = quote(environ.get("QUERY_STRING", ""), safe="%&=+", encoding="latin-1")
            return redirect(prefix + (query and f"?{query}"))(environ, start_response)
        if path.startswith(prefix):
            environ["PATH_INFO"] = path.removeprefix(bare)
        return application(environ, start_response)

    return answer
