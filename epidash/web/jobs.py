"""Slow work, run as a Dash background callback in a process of its own."""

import getpass
import hashlib
import os
import sys
import tempfile
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import dash
import diskcache
import multiprocess
import orjson
from dash import Input, Output, dcc
from dash.development.base_component import Component

from epidash.errors import InputError, unknown
from epidash.progress import Progress
from epidash.schema import Schema
from epidash.web.workspace import Workspace

MAX_SECONDS = 120
_POLL_MS = 300
_REPORT_SECONDS = 0.2
_KEEP_SECONDS = 600
_NICENESS = 10

Job = Callable[[Workspace, Progress], dict[str, Any]]


class _Request(Schema):
    name: str
    workspace: Workspace
    #: Comes back with the answer, so that the browser can tell which request it is for.
    ticket: int


def job_key(*inputs: Any) -> str:
    """Names a job's inputs. The browser runs the job again when this changes."""
    return hashlib.sha256(orjson.dumps(inputs, option=orjson.OPT_SORT_KEYS)).hexdigest()[:16]


def stores() -> list[Component]:
    return [dcc.Store(id=f"job-{part}") for part in ("request", "cancel", "progress", "answer")]


def private_folder(name: str) -> Path:
    """A folder for this user's workers alone, since what it holds is unpickled."""
    user = getpass.getuser() if sys.platform == "win32" else os.getuid()
    root = Path(tempfile.gettempdir()) / f"epidash-{user}"
    root.mkdir(mode=0o700, exist_ok=True)
    status = root.lstat()
    if sys.platform != "win32" and (status.st_uid != user or status.st_mode & 0o077):
        raise InputError(f"{root} is open to other users. Remove it, or set TMPDIR.")
    return root / name


class _Manager(dash.DiskcacheManager):
    """Starts jobs from a clean process: a fork of a threaded server inherits its held locks."""

    def call_job_fn(self, key: str, job_fn: Any, args: Any, context: Any) -> Any:
        processes = multiprocess.get_context("spawn" if sys.platform == "win32" else "forkserver")
        if sys.platform != "win32":
            processes.set_forkserver_preload(["epidash.web.app"])
        arguments = (key, self._make_progress_key(key), args, context, self.expire)
        process = processes.Process(target=job_fn, args=arguments, daemon=True)
        process.start()
        return process.pid


def install(app: dash.Dash, jobs: Mapping[str, Job]) -> None:
    @app.callback(
        Output("job-answer", "data"),
        Input("job-request", "data"),
        background=True,
        manager=_Manager(diskcache.Cache(private_folder("jobs")), expire=_KEEP_SECONDS),
        interval=_POLL_MS,
        progress=Output("job-progress", "data"),
        cancel=Input("job-cancel", "data"),
        prevent_initial_call=True,
    )
    def run_job(set_progress: Callable[[Any], None], data: Any) -> Any:
        return _answer(jobs, data, set_progress)

    for part in ("progress", "answer"):
        app.clientside_callback(
            dash.ClientsideFunction("epidash", f"job_{part}"),
            Input(f"job-{part}", "data"),
            prevent_initial_call=True,
        )


def _answer(jobs: Mapping[str, Job], data: Any, set_progress: Callable[[Any], None]) -> Any:
    if sys.platform != "win32":
        os.nice(_NICENESS)
    started = reported = time.monotonic()
    ticket = data.get("ticket") if isinstance(data, dict) else None

    def progress(share: float) -> None:
        nonlocal reported
        now = time.monotonic()
        if now - started > MAX_SECONDS:
            raise InputError(f"This took over {MAX_SECONDS} seconds, the limit. Ask for less.")
        if now - reported > _REPORT_SECONDS:
            reported = now
            set_progress({"ticket": ticket, "share": float(share)})

    try:
        request = _Request.read(data, "The job")
        if request.name not in jobs:
            raise unknown("job", request.name, jobs)
        answer = jobs[request.name](request.workspace, progress)
    except InputError as error:
        answer = {"problem": str(error)}
    # Plain JSON types, so that arrays need not be pickled or encoded twice.
    return orjson.loads(
        orjson.dumps(answer | {"ticket": ticket}, option=orjson.OPT_SERIALIZE_NUMPY)
    )
