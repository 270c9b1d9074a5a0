"""A student who clicks Fit, without the browser, which would be on another machine."""

import contextlib
import http.client
import secrets
import time
import urllib.parse
from typing import Any

import orjson

from benchmarks import rig

_POLL_SECONDS = 0.4


def post(server: rig.Server, path: str, body: Any) -> Any:
    with contextlib.closing(http.client.HTTPConnection("127.0.0.1", server.port, 60)) as link:
        link.request("POST", path, orjson.dumps(body), {"Content-Type": "application/json"})
        return orjson.loads(link.getresponse().read())


def example(server: rig.Server, key: str) -> Any:
    return post(server, f"/_epidash/fit/example/{key}", None)


def fit(server: rig.Server, workspace: Any) -> tuple[float, list[float]]:
    """Asks as Dash's renderer does. Gives the seconds to the result, and those of each poll."""

    def call(value: Any, query: dict[str, str]) -> Any:
        body = {
            "output": "job-answer.data",
            "outputs": {"id": "job-answer", "property": "data"},
            "inputs": [{"id": "job-request", "property": "data", "value": value}],
        }
        return post(server, f"/_dash-update-component?{urllib.parse.urlencode(query)}", body)

    began, polls = time.perf_counter(), []
    reply = call({"name": "fit", "workspace": workspace, "ticket": secrets.token_hex(16)}, {})
    handles = {key: reply[key] for key in ("cacheKey", "job")}
    while "response" not in reply:
        time.sleep(_POLL_SECONDS)
        asked = time.perf_counter()
        reply = call(None, handles)
        polls.append(time.perf_counter() - asked)
    answer = reply["response"]["job-answer"]["data"]
    assert "fitted" in answer, answer
    return time.perf_counter() - began, polls
