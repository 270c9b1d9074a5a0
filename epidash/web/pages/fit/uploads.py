"""Keeps uploads on the server for a while, so that each is sent once and parsed once."""

import functools
import hashlib
import secrets
from pathlib import Path
from typing import Any

from epidash.web.settings import settings
from epidash.web.storage import DiskStorage, RedisStorage, private_folder, redis_storage

KEEP_HOURS = 4
_KEEP_SECONDS = KEEP_HOURS * 3600
_MAX_BYTES = 500_000_000
_FINGERPRINT_LENGTH = 16


class Store:
    """Values that expire when left unused, and make room for newer ones."""

    def __init__(self, place: Path | RedisStorage, max_bytes: int = _MAX_BYTES) -> None:
        """`max_bytes` bounds a folder. Redis has its own `maxmemory`."""
        self._storage = DiskStorage(place, max_bytes) if isinstance(place, Path) else place

    def get(self, key: str) -> Any:
        return self._storage.get(f"upload:{key}") if self.keep(key) else None

    def keep(self, key: str) -> bool:
        """Starts a value's time afresh, and tells whether it is still there."""
        return self._storage.touch(f"upload:{key}", _KEEP_SECONDS)

    def set(self, key: str, value: Any) -> None:
        self._storage.set(f"upload:{key}", value, _KEEP_SECONDS)

    def add(self, content: bytes) -> str:
        """Stores a file under a new token, which is all that it takes to read it."""
        token = hashlib.sha256(content).hexdigest()[:_FINGERPRINT_LENGTH] + secrets.token_hex(16)
        self.set(token, content)
        return token


def fingerprint(token: str) -> str:
    """The part of a token that stays the same when the same file is sent again."""
    return token[:_FINGERPRINT_LENGTH]


@functools.cache
def files() -> Store:
    url = settings().redis_url
    return Store(redis_storage(url)) if url else _on_disk()


def readings() -> Store:
    """Parsed tables stay on each machine: they are pickled, and read at each move of a slider."""
    return _on_disk() if settings().redis_url else files()


@functools.cache
def _on_disk() -> Store:
    return Store(private_folder("uploads"))
