"""What processes share: a cache in the temporary folder on one machine, or Redis across several."""

import contextlib
import functools
import io
import logging
import os
import secrets
import sqlite3
import threading
import time
import weakref
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import diskcache

from epidash.errors import InputError
from epidash.web import redis_url, temporary_folder

_MAX_BYTES = 200_000_000
# Redis's time-out covers a whole command. A piece takes a second at 1 Mbit/s.
_PIECE_BYTES = 125_000
_DRAFT_SECONDS = 60
_REST_SECONDS = 1.0
_NO_REDIS = "The server cannot reach Redis, which holds its jobs and uploads."
_REDIS_FULL = "Redis, which holds jobs and uploads, is full."
_FOLDER_FAILING = "The server's temporary folder is full or failing."
_disk_storages: "weakref.WeakSet[DiskStorage]" = weakref.WeakSet()
_disk_storages_lock = threading.Lock()
_log = logging.getLogger(__name__)

T = TypeVar("T")
#: Takes a value and the storage's clock, and gives the new value and a result. It may be repeated.
Edit = Callable[[bytes | None, float], tuple[bytes, T]]


class UnavailableError(InputError):
    """The storage is away for now, so the same request may work later."""


def private_folder(name: str) -> Path:
    """A folder for this user's workers alone, since what it holds is unpickled."""
    try:
        root = temporary_folder.root()
        temporary_folder.make_private(root)
    except OSError as error:
        raise UnavailableError(
            "The server cannot make its temporary folder: {reason}.",
            code="folder_failing",
            reason=str(error),
        ) from None
    return root / name


def check_folder() -> None:
    """Mends the temporary folder if need be, and raises InputError if it cannot be written to."""
    root = private_folder("jobs").parent
    with _disk_storages_lock:
        storages = [each for each in _disk_storages if each.folder.parent == root]
    # With Redis, a web worker has none until its first upload.
    for storage in storages or [_probe(root)]:
        storage.set("health", b"1", _DRAFT_SECONDS)
        storage.delete("health")


@functools.cache
def _probe(root: Path) -> "DiskStorage":
    return DiskStorage(root / "health")


def shared_storage(name: str, max_bytes: int) -> "DiskStorage":
    """Gives this process's handle on a cache that all of the machine's processes use."""
    return _storage_in(private_folder(name), max_bytes, os.getpid())


@functools.cache
def _storage_in(folder: Path, max_bytes: int, _process: int) -> "DiskStorage":
    return DiskStorage(folder, max_bytes)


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
        opening = functools.partial(
            diskcache.Cache, folder, size_limit=max_bytes, disk=_ForgivingDisk, **layout
        )
        self.folder = folder
        self._cache = temporary_folder.RenewingCache(folder, opening)
        self._failure: str | None = None
        with _disk_storages_lock:
            _disk_storages.add(self)

    @contextlib.contextmanager
    def _reached(self) -> Iterator[diskcache.Cache]:
        try:
            with self._cache.lent() as cache:
                yield cache
            self._failure = None
        except (OSError, sqlite3.DatabaseError, diskcache.Timeout, InputError) as error:
            if self._failure != repr(error):  # A runner tries ten times a second.
                _log.warning("The temporary folder failed: %s: %s", type(error).__name__, error)
            self._failure = repr(error)
            raise UnavailableError(_FOLDER_FAILING, code="folder_failing") from None

    def get(self, key: str) -> Any:
        with self._reached() as cache:
            return cache.get(key)

    def set(self, key: str, value: Any, seconds: int) -> None:
        with self._reached() as cache:
            cache.set(key, value, seconds)

    def touch(self, key: str, seconds: int) -> bool:
        with self._reached() as cache:
            # The database may still list a value whose file has been deleted.
            value = cache.get(key, read=True)
            if isinstance(value, io.IOBase):
                value.close()
            return value is not None and bool(cache.touch(key, seconds))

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

        self.address = redis_url.read(url)
        self._client = redis.Redis.from_url(
            self.address.url,
            retry=Retry(NoBackoff(), 0),
            **self.address.options,
            **self.address.tls,
        )
        self._failure: str | None = None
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
            self._failed_at = self._failure = None
        except redis.OutOfMemoryError:
            raise UnavailableError(_REDIS_FULL, code="redis_full") from None
        except redis.RedisError as error:
            failure = self.address.without_secrets(f"{type(error).__name__}: {error}")
            if failure != self._failure:
                _log.warning("Redis cannot be used: %s", failure)
            self._failure = failure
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
            if len(value) <= _PIECE_BYTES:
                client.set(_named(key), value, ex=seconds)
            else:
                _set_in_pieces(client, _named(key), value, seconds)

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


def _set_in_pieces(client: Any, name: str, value: bytes, seconds: int) -> None:
    """Waits for an answer to each piece, which tells a slow link from a dead Redis.

    The pieces go into a draft, so that nobody reads half a value.
    """
    import redis

    draft = _named(f"draft:{secrets.token_hex(16)}")
    for start in range(0, len(value), _PIECE_BYTES):
        piece = value[start : start + _PIECE_BYTES]
        step = client.pipeline().append(draft, piece).expire(draft, _DRAFT_SECONDS)
        if step.execute()[0] != start + len(piece):
            client.delete(draft)
            raise redis.OutOfMemoryError  # Redis has evicted the draft.
    client.pipeline().expire(draft, seconds).rename(draft, name).execute()


@functools.cache
def redis_storage(url: str) -> RedisStorage:
    """Gives the process's one client, so that jobs and uploads learn of a failure together."""
    return RedisStorage(url)
