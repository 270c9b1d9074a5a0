"""The threads of a web worker, and how connections are spread over the workers."""

from typing import Any

#: One computes at a time: see `turns`. The others let quick and remembered answers pass the rest.
THREADS = 12
_BUSY_REQUESTS = 4

_in_hand: set[object] = set()


def pre_request(_: Any, request: Any) -> None:
    """A kept connection stays with its worker, so a busy worker lets go for an idler to accept."""
    _in_hand.add(request)
    if len(_in_hand) >= _BUSY_REQUESTS:
        request.force_close()


def post_request(_: Any, request: Any) -> None:
    _in_hand.discard(request)
