"""Remembers live answers as they were sent, since a class drags one slider over the same steps.

It stands in front of Flask, so a repeated request costs no parsing, solving or compressing.
"""

import hashlib
import io
import threading
from collections.abc import Iterable
from typing import Any, NamedTuple
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

import cachetools

#: A route sets this in the request's environment if its reply may be sent again.
KEEP = "epidash.keep"
_ROUTE = "/_epidash/live/"
_MOST_BYTES = 8_000_000
_MOST_ENTRY_BYTES = 200_000
_BYTES_BESIDE_BODY = 1500
# All else in a request that can change its reply.
_VARY = ("PATH_INFO", "HTTP_ACCEPT_ENCODING", "HTTP_CONTENT_ENCODING")


class _Reply(NamedTuple):
    status: str
    headers: list[tuple[str, str]]
    body: bytes


class AnswerCache:
    def __init__(self, app: WSGIApplication) -> None:
        self._app = app
        self._lock = threading.Lock()
        self._replies: cachetools.LRUCache[bytes, _Reply] = cachetools.LRUCache(
            _MOST_BYTES, getsizeof=lambda reply: len(reply.body) + _BYTES_BESIDE_BODY
        )

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if (key := _key(environ)) is None:
            return self._app(environ, start_response)
        with self._lock:
            reply = self._replies.get(key)
        if reply is None:
            reply = self._ask(environ)
            if environ.get(KEEP) and len(reply.body) <= _MOST_ENTRY_BYTES:
                with self._lock:
                    self._replies[key] = reply
        start_response(reply.status, list(reply.headers))
        return [reply.body]

    def _ask(self, environ: WSGIEnvironment) -> _Reply:
        started: list[Any] = []

        def remember_start(status: str, headers: list[tuple[str, str]], *_: Any) -> Any:
            started[:] = status, headers

        chunks = self._app(environ, remember_start)
        try:
            body = b"".join(chunks)
        finally:
            if hasattr(chunks, "close"):
                chunks.close()
        return _Reply(started[0], started[1], body)


def _key(environ: WSGIEnvironment) -> bytes | None:
    """Names a small live request, whose body it reads and puts back. None for any other."""
    length = environ.get("CONTENT_LENGTH", "")
    is_small = length.isdecimal() and len(length) < 10 and int(length) <= _MOST_ENTRY_BYTES
    if not (is_small and environ["REQUEST_METHOD"] == "POST" and _ROUTE in environ["PATH_INFO"]):
        return None
    body = environ["wsgi.input"].read(int(length))
    environ["wsgi.input"] = io.BytesIO(body)
    heading = repr([length, *map(environ.get, _VARY)]).encode()
    return hashlib.blake2b(heading + body, digest_size=20).digest()
