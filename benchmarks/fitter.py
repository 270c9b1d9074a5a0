"""A student who clicks Fit, without the browser, which would be on another machine."""

import contextlib
import http.client
import secrets
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import orjson

from benchmarks import released, rig

_POLL_SECONDS = 0.4


def post(server: rig.Server, path: str, body: Any) -> Any:
    with contextlib.closing(http.client.HTTPConnection("127.0.0.1", server.port, 60)) as link:
        link.request("POST", path, orjson.dumps(body), {"Content-Type": "application/json"})
        return orjson.loads(link.getresponse().read())


def example(server: rig.Server, key: str) -> Any:
    return post(server, f"/_epidash/fit/example/{key}", None)


def fit(server: rig.Server, workspace: Any) -> tuple[float, list[float]]:
    """Starts a fit and polls as a page does. Gives the seconds to the result, and of each poll."""
    began, polls, ticket = time.perf_counter(), [], secrets.token_hex(16)
    request = {"name": "fit", "workspace": workspace, "ticket": ticket}
    reply = post(server, "/_epidash/job/start", request)
    while reply["state"] in ("waiting", "running"):
        time.sleep(_POLL_SECONDS)
        asked = time.perf_counter()
        reply = post(server, "/_epidash/job/status", {"ticket": ticket})
        polls.append(time.perf_counter() - asked)
    assert "fitted" in reply.get("result", {}), reply
    return time.perf_counter() - began, polls


def keep_fitting(server: rig.Server, until: float) -> None:
    """Fits the COVID-like example again as soon as there is a result."""
    workspace = example(server, "covid-simulated")
    with contextlib.suppress(OSError, http.client.HTTPException):  # The run is over.
        while time.monotonic() < until:
            fit(server, workspace)


def keep_fitting_released(code: Path, server: rig.Server, until: float) -> None:
    """The same for the released commit, whose own client knows how its jobs are asked for."""
    script = (
        f"from benchmarks import fitter, rig\nserver = rig.Server{tuple(server)}\n"
        "workspace = fitter.example(server, 'covid-simulated')\n"
        "while True: fitter.fit(server, workspace)"
    )
    command, environment = [sys.executable, "-c", script], released.environment(code)
    with contextlib.suppress(subprocess.TimeoutExpired):
        seconds = until - time.monotonic()
        subprocess.run(command, cwd=code, env=environment, timeout=seconds, check=False)
