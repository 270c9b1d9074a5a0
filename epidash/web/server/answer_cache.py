"""Remembers live answers as they were sent, since a class drags one slider over the same steps.

It stands in front of Flask, so a repeated request costs no parsing, solving or compressing.
"""

import contextlib
import hashlib
import io
import secrets
import threading
import weakref
from collections.abc import Iterable
from typing import Any, NamedTuple
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

import cachetools

from epidash.web.storage import DiskStorage, UnavailableError, shared_storage

#: A route sets this in the request's environment if its reply may be sent again.
KEEP = "epidash.keep"
_ROUTE = "/_epidash/live/"
# A whole class asks for the same few answers of a lesson at once, so workers share those.
_SHARED_ROUTE = f"{_ROUTE}learn"
_MOST_SHARED_BYTES, _SHARED_SECONDS = 50_000_000, 3 * 3600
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
        # The folder outlives the server, whose code and lessons may change. Workers inherit this.
        self._start = secrets.token_hex(8)
        self._lock = threading.Lock()
        self._asking: weakref.WeakValueDictionary[bytes, threading.Lock] = (
            weakref.WeakValueDictionary()
        )
        self._replies: cachetools.LRUCache[bytes, _Reply] = cachetools.LRUCache(
            _MOST_BYTES, getsizeof=lambda reply: len(reply.body) + _BYTES_BESIDE_BODY
        )

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if (key := _key(environ)) is None:
            return self._app(environ, start_response)
        with self._lock:
            reply = self._replies.get(key)
            asking = self._asking.setdefault(key, threading.Lock())
        if reply is None:
            # Those who ask the same at the same time wait for the first one's answer.
            with asking:
                reply = self._find(key, environ)
        start_response(reply.status, list(reply.headers))
        return [reply.body]

    def _find(self, key: bytes, environ: WSGIEnvironment) -> _Reply:
        is_shared = environ["PATH_INFO"].endswith(_SHARED_ROUTE)
        with self._lock:
            reply = self._replies.get(key)
        if reply is None and is_shared:
            reply = self._stored(key)
        if reply is None:
            reply = self._ask(environ)
            if not environ.get(KEEP) or len(reply.body) > _MOST_ENTRY_BYTES:
                return reply
            if is_shared:
                self._store(key, reply)
        with self._lock:
            self._replies[key] = reply
        return reply

    def _stored(self, key: bytes) -> _Reply | None:
        with contextlib.suppress(UnavailableError):
            reply: _Reply | None = _storage().get(self._start + key.hex())
            return reply
        return None

    def _store(self, key: bytes, reply: _Reply) -> None:
        with contextlib.suppress(UnavailableError):
            _storage().set(self._start + key.hex(), reply, _SHARED_SECONDS)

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


def _storage() -> DiskStorage:
    return shared_storage("answers", _MOST_SHARED_BYTES)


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
