"""Keeps uploads on the server for a while, so that each is sent once and parsed once."""

import functools
import secrets
from pathlib import Path
from typing import Any

import diskcache

from epidash.web.jobs import private_folder

KEEP_HOURS = 4
_MOST_BYTES = 500_000_000


class Store:
    """Values that expire when left unused, and make room for newer ones.

    Several hosts can share uploads by putting Redis behind these methods.
    """

    def __init__(
        self, folder: Path, most_bytes: int = _MOST_BYTES, seconds: float = KEEP_HOURS * 3600
    ) -> None:
        self._cache = diskcache.Cache(folder, size_limit=most_bytes)
        self._seconds = seconds

    def get(self, key: str) -> Any:
        return self._cache.get(key) if self.keep(key) else None

    def keep(self, key: str) -> bool:
        """Starts a value's time afresh, and tells whether it is still there."""
        return bool(self._cache.touch(key, self._seconds))

    def set(self, key: str, value: Any) -> None:
        self._cache.set(key, value, self._seconds)

    def add(self, value: Any) -> str:
        """Stores a value under a new token, which is all that it takes to read it."""
        token = secrets.token_hex(24)
        self.set(token, value)
        return token


@functools.cache
def uploads() -> Store:
    return Store(private_folder("uploads"))
