"""What keeps sliders quick when a whole class drags at once."""

import contextlib
import threading
from collections.abc import Iterator
from typing import Any

THREADS = 4
# Several ordinary answers long. A slow model then runs beside the others, and not before them.
_LONGEST_WAIT_SECONDS = 0.05

_turn = threading.Lock()
_in_hand: set[object] = set()


@contextlib.contextmanager
def taking_turns() -> Iterator[None]:
    """Threads that share the interpreter finish sooner one by one than interleaved."""
    has_turn = _turn.acquire(timeout=_LONGEST_WAIT_SECONDS)
    try:
        yield
    finally:
        if has_turn:
            _turn.release()


def pre_request(_: Any, request: Any) -> None:
    """A kept connection stays with its worker, so a full worker lets go for an idler to accept."""
    _in_hand.add(request)
    if len(_in_hand) >= THREADS:
        request.force_close()


def post_request(_: Any, request: Any) -> None:
    _in_hand.discard(request)
