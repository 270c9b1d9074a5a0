"""Keeps uploads on the server for a while, so that each is sent once, and then deletes them."""

import contextlib
import functools
import hashlib
import os
import secrets
import sqlite3
import sys
import threading
import time
from pathlib import Path

from epidash.errors import InputError
from epidash.web.settings import settings
from epidash.web.storage import DiskStorage, RedisStorage, private_folder, redis_storage

KEEP_HOURS = 4
_SWEEP_SECONDS = 60
# Short of the time that the page states, to leave room for the sweep.
_KEEP_SECONDS = KEEP_HOURS * 3600 - 2 * _SWEEP_SECONDS
_MAX_BYTES = 500_000_000
_FINGERPRINT_LENGTH = 16


class Store:
    """Values that expire when left unused, and make room for newer ones."""

    def __init__(self, place: Path | RedisStorage, max_bytes: int = _MAX_BYTES) -> None:
        """`max_bytes` bounds a folder. Redis has its own `maxmemory`."""
        self._storage = (
            DiskStorage(place, max_bytes, as_files=True) if isinstance(place, Path) else place
        )

    def get(self, key: str) -> bytes | None:
        return self._storage.get(f"upload:{key}") if self.keep(key) else None

    def keep(self, key: str) -> bool:
        """Starts a value's time afresh, and tells whether it is still there."""
        return self._storage.touch(f"upload:{key}", _KEEP_SECONDS)

    def set(self, key: str, value: bytes) -> None:
        self._storage.set(f"upload:{key}", value, _KEEP_SECONDS)

    def delete(self, key: str) -> None:
        self._storage.delete(f"upload:{key}")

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
    """The uploads and their readings, which every web server and job can reach."""
    url = settings().redis_url
    return Store(redis_storage(url)) if url else _on_disk()


def spare_copies() -> Store | None:
    """With Redis, this machine's copies of the counts. They keep sliders live while it is away."""
    return _on_disk() if settings().redis_url else None


@functools.cache
def _on_disk() -> Store:
    return Store(private_folder("uploads"))


def sweep(folder: Path) -> None:
    """Deletes what has expired. Otherwise it would stay on the disk until the next upload."""
    if folder.is_dir():
        with contextlib.closing(DiskStorage(folder, _MAX_BYTES, as_files=True)) as storage:
            storage.remove_expired()


@functools.cache
def start_sweeping() -> None:
    """Sweeps now and every minute, for as long as this process lives."""
    busy = threading.Lock()
    if sys.platform != "win32":
        # A worker that is forked during a sweep would inherit the database's locks.
        os.register_at_fork(
            before=busy.acquire, after_in_parent=busy.release, after_in_child=busy.release
        )

    def keep_sweeping() -> None:
        while True:
            with busy, contextlib.suppress(InputError, OSError, sqlite3.Error):
                sweep(private_folder("uploads"))
            time.sleep(_SWEEP_SECONDS)

    threading.Thread(target=keep_sweeping, name="sweep uploads", daemon=True).start()
