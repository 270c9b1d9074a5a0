"""One job in a process of its own, at low priority, watched by the thread that started it."""

import logging
import math
import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from typing import Any

import multiprocess
import orjson
from multiprocess import forkserver

from epidash.errors import InputError
from epidash.progress import Progress
from epidash.web.storage import UnavailableError

_NICENESS = 15
_REPORT_SECONDS = 0.2
_UNEXPECTED = "The server could not work this out. Change a value, or try again."
_starting = threading.Lock()
_log = logging.getLogger(__name__)

Work = Callable[[Progress, Any], dict[str, Any]]


def run(
    work: Work, request: bytes, seconds: int, is_wanted: Callable[[float], bool]
) -> bytes | None:
    """The answer as JSON, or None if the process died or `is_wanted(share)` said to stop."""
    # A fork of a threaded server would inherit its held locks.
    processes = multiprocess.get_context("spawn" if sys.platform == "win32" else "forkserver")
    ours, theirs = processes.Pipe()
    process = processes.Process(target=_work, args=(work, request, seconds, theirs), daemon=True)
    with ours:
        try:
            with theirs, _starting:
                if sys.platform != "win32":
                    _start_fork_server()
                process.start()
        except (EOFError, OSError) as error:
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


def _start_fork_server() -> None:
    """Its imports take seconds, so it too must give way to sliders. Jobs inherit its priority."""
    forkserver.set_forkserver_preload(["epidash.web.app"])
    forkserver.ensure_running()
    pid = forkserver._forkserver._forkserver_pid
    os.setpriority(os.PRIO_PROCESS, pid, os.getpriority(os.PRIO_PROCESS, 0) + _NICENESS)


def _watch(pipe: Any, seconds: int, is_wanted: Callable[[float], bool]) -> bytes | None:
    deadline, share = time.monotonic() + seconds, 0.0
    while is_wanted(share):
        if pipe.poll(_REPORT_SECONDS):
            kind, value = pipe.recv()
            if kind == "answer":
                return bytes(value)
            if kind == "error":
                _log.error("A job failed.\n%s", value)
                return orjson.dumps({"problem": _UNEXPECTED})
            share = value
        if time.monotonic() > deadline:
            unit = "second" if seconds == 1 else "seconds"
            problem = f"This took over {seconds} {unit}, the limit. Ask for less."
            return orjson.dumps({"problem": problem})
    return None


def _work(work: Work, request: bytes, seconds: int, pipe: Any) -> None:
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
        try:
            answer = work(progress, orjson.loads(request))
        except UnavailableError as error:
            answer = {"interruption": str(error), "isLost": True}
        except InputError as error:
            answer = {"problem": str(error).encode(errors="replace").decode()}
        pipe.send(("answer", orjson.dumps(answer, option=orjson.OPT_SERIALIZE_NUMPY)))
    except Exception:  # noqa: BLE001 - the watcher logs it, and tells the user in plain words.
        pipe.send(("error", traceback.format_exc()))


def _exit_with_watcher(pipe: Any) -> None:
    """The watcher never writes, so the pipe turns readable only once it has gone."""
    try:
        pipe.poll(None)
    finally:
        os._exit(1)
