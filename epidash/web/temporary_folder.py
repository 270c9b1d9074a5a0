"""The server's private folder, and the caches in it.

Any part of it may vanish while the server runs: systemd deletes what has been idle for ten days.
"""

import contextlib
import getpass
import logging
import os
import sqlite3
import stat
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from pathlib import Path

import diskcache

from epidash.errors import InputError

# SQLite's database, its log and the log's index. Each is of no use without the others.
_DATABASE_FILES = ("cache.db", "cache.db-wal", "cache.db-shm")
_VALUE_FILES = "??/??/*.val"
# Plain SQLITE_ERROR is what a missing table gives.
_DAMAGE = {"SQLITE_CORRUPT", "SQLITE_NOTADB", "SQLITE_ERROR", "SQLITE_IOERR_SHORT_READ"}
_windows_lock = threading.Lock()
_log = logging.getLogger(__name__)


def root() -> Path:
    user = getpass.getuser() if sys.platform == "win32" else os.getuid()
    return Path(tempfile.gettempdir()) / f"epidash-{user}"


def is_own(folder: Path) -> bool:
    """Whether this is a real folder, in which no other user can have put anything."""
    try:
        status = folder.lstat()
    except (FileNotFoundError, NotADirectoryError):
        return False
    if sys.platform == "win32":
        return folder.is_dir()
    is_ours = stat.S_ISDIR(status.st_mode) and status.st_uid == os.getuid()
    return is_ours and not status.st_mode & 0o022


def make_private(folder: Path) -> None:
    """Makes a folder for this user alone if it is missing, since what it holds is unpickled."""
    if not folder.parent.exists():
        folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with contextlib.suppress(FileExistsError):
        folder.mkdir(mode=0o700)
    if not is_own(folder):
        raise InputError(
            "{folder} is open to other users, or is not a folder. Remove it, or set TMPDIR.",
            code="folder_not_private",
            folder=folder,
        )
    # If it vanishes during a write, diskcache makes it again, readable by all.
    if sys.platform != "win32" and folder.stat().st_mode & 0o077:
        folder.chmod(0o700)


class RenewingCache:
    """Lends each thread a cache, and starts an empty one when the files are gone or damaged."""

    def __init__(self, folder: Path, open_cache: Callable[[], diskcache.Cache]) -> None:
        self._folder = folder
        self._database_paths = [folder / name for name in _DATABASE_FILES]
        self._open_cache = open_cache
        #: This thread's `cache`, and the `inodes` of the files that it has open.
        self._held = threading.local()

    @contextlib.contextmanager
    def lent(self) -> Iterator[diskcache.Cache]:
        # An open database goes on working on deleted files, which no other process can see.
        if getattr(self._held, "inodes", None) != self._inodes():
            self._renew()
        try:
            yield self._held.cache
        except sqlite3.DatabaseError as error:
            if _is_damage(error):
                self._renew()
            raise

    def close(self) -> None:
        if hasattr(self._held, "cache"):
            self._held.cache.close()
            del self._held.cache, self._held.inodes

    def _inodes(self) -> list[int | None]:
        return [_inode(path) for path in self._database_paths]

    def _renew(self) -> None:
        make_private(self._folder.parent)
        with _locked(self._folder.parent):
            database = self._inodes()[0]
            held = getattr(self._held, "inodes", [None])[0]
            # Any other database is one that a thread or process has made since.
            if database in (None, held):
                self._empty()
            self.close()
            try:
                cache = self._open_cache()
            except sqlite3.DatabaseError as error:
                if not _is_damage(error):
                    raise
                self._empty()
                cache = self._open_cache()
            self._held.cache, self._held.inodes = cache, self._inodes()

    def _empty(self) -> None:
        """Deletes the values too. Without their database they would never expire."""
        if sys.platform == "win32":
            self.close()  # Windows deletes no open file. Elsewhere, closing would write to it.
        paths = [*self._database_paths, *self._folder.glob(_VALUE_FILES)]
        if any(path.exists() for path in paths):
            _log.warning("%s has lost files or is damaged, so it starts empty.", self._folder)
        for path in paths:
            path.unlink(missing_ok=True)


def _inode(path: Path) -> int | None:
    try:
        return path.stat().st_ino
    except (FileNotFoundError, NotADirectoryError):
        return None


def _is_damage(error: sqlite3.DatabaseError) -> bool:
    return getattr(error, "sqlite_errorname", None) in _DAMAGE


@contextlib.contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Keeps one web worker from emptying the cache that another is making."""
    if sys.platform == "win32":  # There the server is one process.
        with _windows_lock:
            yield
    else:
        import fcntl

        # The folder is its own lock, since a lock file could be deleted too.
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            with contextlib.suppress(OSError):  # NFS locks only files that are open for writing.
                fcntl.flock(descriptor, fcntl.LOCK_EX)
            yield
        finally:
            os.close(descriptor)
