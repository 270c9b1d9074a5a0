"""What processes share: a cache in the temporary folder on one machine, or Redis across several."""

import contextlib
import functools
import getpass
import logging
import os
import re
import sqlite3
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import diskcache

from epidash.errors import InputError

_MAX_BYTES = 200_000_000
REDIS_TIMEOUT_SECONDS = 1.0
_REST_SECONDS = 1.0
_NO_REDIS = "The server cannot reach Redis, which holds its jobs and uploads."
# Strict, since a password with a bare "/" in it would be taken for a path, and logged as one.
_REDIS_URL = re.compile(r"rediss?://[^/?#]+(/\d*)?(\?[^@#]*)?")
_log = logging.getLogger(__name__)

T = TypeVar("T")
#: Takes a value and the storage's clock, and gives the new value and a result. It may be repeated.
Edit = Callable[[bytes | None, float], tuple[bytes, T]]


class UnavailableError(InputError):
    """The storage is away for now, so the same request may work later."""


def private_folder(name: str) -> Path:
    """A folder for this user's workers alone, since what it holds is unpickled."""
    user = getpass.getuser() if sys.platform == "win32" else os.getuid()
    root = Path(tempfile.gettempdir()) / f"epidash-{user}"
    root.mkdir(mode=0o700, exist_ok=True)
    status = root.lstat()
    if sys.platform != "win32" and (status.st_uid != user or status.st_mode & 0o077):
        raise InputError(
            "{folder} is open to other users. Remove it, or set TMPDIR.",
            code="folder_not_private",
            folder=root,
        )
    return root / name


class _ForgivingDisk(diskcache.Disk):  # type: ignore[misc]
    """Gives None for a value that cannot be unpickled, as for one that is missing.

    The folder outlives an upgrade, so a value may name a class that has moved or changed.
    """

    def fetch(self, mode: int, filename: str | None, value: object, read: bool) -> object:
        try:
            return super().fetch(mode, filename, value, read)
        except Exception as error:  # noqa: BLE001 - unpickling runs code, which may raise anything.
            _log.info("A stored value cannot be read, so it counts as missing: %r", error)
            return None


class DiskStorage:
    """Values in a folder that one machine's processes share. The oldest make room for new ones."""

    def __init__(
        self, folder: Path, max_bytes: int = _MAX_BYTES, *, as_files: bool = False
    ) -> None:
        """With `as_files`, no value enters the database, where a deleted one leaves traces."""
        layout = {"disk_min_file_size": 0} if as_files else {}
        self._cache = diskcache.Cache(folder, size_limit=max_bytes, disk=_ForgivingDisk, **layout)

    @contextlib.contextmanager
    def _reached(self) -> Iterator[diskcache.Cache]:
        try:
            yield self._cache
        except (OSError, sqlite3.OperationalError, diskcache.Timeout) as error:
            _log.warning("The temporary folder failed: %s", error)
            raise UnavailableError(
                "The server's temporary folder is full or failing.", code="folder_failing"
            ) from None

    def get(self, key: str) -> Any:
        with self._reached() as cache:
            return cache.get(key)

    def set(self, key: str, value: Any, seconds: int) -> None:
        with self._reached() as cache:
            cache.set(key, value, seconds)

    def touch(self, key: str, seconds: int) -> bool:
        with self._reached() as cache:
            return bool(cache.touch(key, seconds))

    def delete(self, key: str) -> None:
        with self._reached() as cache:
            cache.delete(key)

    def remove_expired(self) -> None:
        with self._reached() as cache:
            cache.expire()

    def close(self) -> None:
        self._cache.close()

    def get_with_time(self, key: str) -> tuple[bytes | None, float]:
        return self.get(key), time.time()

    def edit(self, key: str, change: Edit[T]) -> T:
        with self._reached() as cache, cache.transact():
            value, result = change(cache.get(key), time.time())
            cache.set(key, value)
        return result


class RedisStorage:
    """Holds only bytes, so nothing that comes from the network is unpickled."""

    def __init__(self, url: str) -> None:
        import redis
        from redis.backoff import NoBackoff
        from redis.retry import Retry

        # Neither this message nor any other quotes the address, which may hold a password.
        malformed = InputError(
            "EPIDASH_REDIS_URL must look like redis://:password@host:6379/0, or start with "
            "rediss:// for TLS. Percent-encode any punctuation in the password.",
            code="bad_redis_url",
        )
        if not _REDIS_URL.fullmatch(url):
            raise malformed
        try:
            self._client = redis.Redis.from_url(
                url,
                socket_timeout=REDIS_TIMEOUT_SECONDS,
                socket_connect_timeout=REDIS_TIMEOUT_SECONDS,
                retry=Retry(NoBackoff(), 0),
            )
        except ValueError:
            raise malformed from None
        self._failed_at: float | None = None
        self._probing = threading.Lock()

    @contextlib.contextmanager
    def _reached(self) -> Iterator[Any]:
        """Lends the client. After a failure only one thread tries, so the others serve sliders."""
        import redis

        failed_at = self._failed_at
        if failed_at is not None and (
            time.monotonic() - failed_at < _REST_SECONDS or not self._probing.acquire(False)
        ):
            raise UnavailableError(_NO_REDIS, code="redis_unavailable")
        try:
            yield self._client
            self._failed_at = None
        except redis.OutOfMemoryError:
            raise UnavailableError(
                "Redis, which holds jobs and uploads, is full.", code="redis_full"
            ) from None
        except redis.RedisError as error:
            if self._failed_at is None:
                _log.warning("Redis cannot be used: %s", type(error).__name__)
            self._failed_at = time.monotonic()
            raise UnavailableError(_NO_REDIS, code="redis_unavailable") from None
        finally:
            if failed_at is not None:
                self._probing.release()

    def get(self, key: str) -> Any:
        with self._reached() as client:
            return client.get(_named(key))

    def set(self, key: str, value: bytes, seconds: int) -> None:
        with self._reached() as client:
            client.set(_named(key), value, ex=seconds)

    def touch(self, key: str, seconds: int) -> bool:
        with self._reached() as client:
            return bool(client.expire(_named(key), seconds))

    def delete(self, key: str) -> None:
        with self._reached() as client:
            client.delete(_named(key))

    def get_with_time(self, key: str) -> tuple[bytes | None, float]:
        """Reads a value and Redis's clock, since those of several machines may disagree."""
        with self._reached() as client:
            value, clock = client.pipeline(transaction=False).get(_named(key)).time().execute()
        return value, clock[0] + clock[1] / 1e6

    def edit(self, key: str, change: Edit[T]) -> T:
        """Changes a value in one step. It does not expire, so a full Redis never evicts it."""

        def attempt(pipeline: Any) -> T:
            clock = pipeline.time()
            value, result = change(pipeline.get(_named(key)), clock[0] + clock[1] / 1e6)
            pipeline.multi()
            pipeline.set(_named(key), value)
            return result

        with self._reached() as client:
            result: T = client.transaction(attempt, _named(key), value_from_callable=True)
        return result


Storage = DiskStorage | RedisStorage


def _named(key: str) -> str:
    return f"epidash:{key}"


@functools.cache
def redis_storage(url: str) -> RedisStorage:
    """Gives the process's one client, so that jobs and uploads learn of a failure together."""
    return RedisStorage(url)
