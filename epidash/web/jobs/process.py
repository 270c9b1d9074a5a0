"""One job in a process of its own, at low priority, watched by the thread that started it."""

import importlib
import logging
import math
import multiprocessing
import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Mapping
from multiprocessing.connection import Connection

import orjson

from epidash.errors import InputError, unknown
from epidash.progress import Progress
from epidash.schema import Schema
from epidash.web.jobs import Job, fork_server
from epidash.web.jobs.replies import Done, Overdue, Stopped, encode
from epidash.web.storage import UnavailableError
from epidash.web.workspace import Workspace

_LOW_PRIORITY = "epidash.web.jobs.low_priority"
_REPORT_SECONDS = 0.2
_UNEXPECTED = "The server could not work this out. Change a value, or try again."
_starting = threading.Lock()
_log = logging.getLogger(__name__)

if sys.platform == "win32":
    _processes = multiprocessing.get_context("spawn")
else:
    # A fork of a threaded server would inherit its held locks.
    _processes = multiprocessing.get_context("forkserver")


class _Request(Schema):
    name: str
    workspace: Workspace
    ticket: str


def run(
    jobs: Mapping[str, Job], request: bytes, seconds: int, is_wanted: Callable[[float], bool]
) -> bytes | None:
    """Runs the job that the request names, for at most so many seconds.

    Gives the answer as JSON, or None if the process died or `is_wanted(share)` said to stop.
    """
    # The fork server's imports take seconds, so it lowers its priority first. Jobs inherit both.
    modules = [_LOW_PRIORITY, __name__, *(job.__module__ for job in jobs.values())]
    _processes.set_forkserver_preload(modules)
    ours, theirs = _processes.Pipe()
    process = _processes.Process(target=_main, args=(jobs, request, seconds, theirs), daemon=True)
    with ours:
        try:
            with theirs, _starting:
                if sys.platform != "win32":
                    fork_server.prepare()
                process.start()
        except (EOFError, OSError, InputError) as error:
            _log.error("A job's process could not start: %s", error)
            return None
        try:
            return _watch(ours, seconds, is_wanted)
        except (EOFError, OSError):
            _log.warning("A job's process died.")
            return None
        finally:
            process.kill()
            process.join()


def _watch(pipe: Connection, seconds: int, is_wanted: Callable[[float], bool]) -> bytes | None:
    """Reads the process's messages until it answers, runs out of time or is no longer wanted."""
    deadline, share = time.monotonic() + seconds, 0.0
    while is_wanted(share):
        if pipe.poll(_REPORT_SECONDS):
            kind, value = pipe.recv()
            if kind == "answer":
                return bytes(value)
            if kind == "error":
                _log.error("A job failed.\n%s", value)
                return encode(Stopped(state="failed", problem=_UNEXPECTED))
            share = value
        if time.monotonic() > deadline:
            unit = "second" if seconds == 1 else "seconds"
            problem = f"This took over {seconds} {unit}, the limit. Try fewer runs, days or values."
            return encode(Overdue(state="failed", problem=problem, isOverdue=True))
    return None


def _main(jobs: Mapping[str, Job], request: bytes, seconds: int, pipe: Connection) -> None:
    """Runs in the job's process, and sends the watcher its progress and then its answer."""
    importlib.import_module(_LOW_PRIORITY)  # In case the fork server could not find it.
    if sys.platform != "win32":
        # Ctrl-C reaches the whole group, and it is the server's to handle.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        # The kernel ends an orphan that is too deep in native code for the thread below to run.
        signal.alarm(seconds + 10)
    threading.Thread(target=_exit_with_watcher, args=(pipe,), daemon=True).start()
    reported = time.monotonic()

    def progress(share: float) -> None:
        nonlocal reported
        if time.monotonic() - reported > _REPORT_SECONDS and math.isfinite(share):
            reported = time.monotonic()
            pipe.send(("share", float(share)))

    try:
        pipe.send(("answer", encode(_answer(jobs, request, progress))))
    except Exception:  # noqa: BLE001 - the watcher logs it, and tells the user in plain words.
        pipe.send(("error", traceback.format_exc()))


def _answer(jobs: Mapping[str, Job], request: bytes, progress: Progress) -> Done | Stopped:
    """Checks the request, and does the work."""
    try:
        asked = _Request.read(orjson.loads(request), "The job")
        if asked.name not in jobs:
            raise unknown("job", asked.name, jobs)
        return Done(state="done", result=jobs[asked.name](asked.workspace, progress))
    except UnavailableError as error:
        return Stopped(state="lost", problem=str(error))
    except InputError as error:
        return Stopped(state="failed", problem=str(error).encode(errors="replace").decode())


def _exit_with_watcher(pipe: Connection) -> None:
    """Ends the process when its watcher has gone, which is when the pipe turns readable."""
    try:
        pipe.poll(None)
    finally:
        os._exit(1)
