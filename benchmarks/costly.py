"""One client who asks for the costliest things that the limits allow, as fast as a browser can."""

import concurrent.futures
import contextlib
import http.client
import itertools
import math
import random
import secrets
import time
from collections.abc import Iterator
from typing import Any

import orjson

from benchmarks import fitter, rig
from epidash.models.definition import MAX_DAYS
from epidash.simulation.scenario_format import MAX_SERIES_POINTS
from epidash.web.workspace import MAX_PINS

_CONNECTIONS = 6
_POLL_SECONDS = 0.3


def chain_model(size: int = 50) -> dict[str, str]:
    """As many compartments as a model may have: an illness in stages, and immunity that fades."""
    ill = [f"I{number}" for number in range(size - 2)]
    lines = ['name = "Chain"', f"infected = {ill}", f"prevalence = {ill[:8]}", "[compartments]"]
    lines += [f'{name} = "{name}"' for name in ("S", *ill, "R")]
    for name, value in {"beta": 0.3, "g": 4, "w": 0.003}.items():
        lines += [f"[parameters.{name}]", f"default = {value}", f"range = [0, {3 * value}]"]
    flows = [(a, b, f"g * {a}") for a, b in itertools.pairwise([*ill, "R"])] + [("R", "S", "w * R")]
    for source, target, rate in [*flows, ("S", ill[0], f"beta * S * ({' + '.join(ill)}) / N")]:
        lines += ["[[flows]]", f'from = "{source}"', f'to = "{target}"', f'rate = "{rate}"']
    return {"source": "\n".join([*lines, 'kind = "infection"'])}


def _requests() -> Iterator[tuple[str, dict[str, Any]]]:
    """Routes and workspaces, with a new value in each."""

    def campaign(model: str, every: int, days: int) -> dict[str, Any]:
        pulse = {"from": "S", "to": "R", "start": 1, "every": every}
        return {
            "model": model,
            "days": days,
            "pulses": [pulse | {"fraction": random.random() / 99}],
        }

    def pinned(*arguments: Any) -> dict[str, Any]:
        pins = [{"name": "", "scenario": campaign(*arguments)} for _ in range(MAX_PINS)]
        return {"scenario": campaign(*arguments), "pins": pins}

    while True:
        moved = {"days": MAX_DAYS, "population": random.uniform(1e6, 2e6)}
        points = [[day, 0.15 + 0.05 * math.sin(day)] for day in range(MAX_SERIES_POINTS)]
        ages = {"country": "ITA", "ages": {"bands": list(range(0, 80, 5))}}
        yield "live/explore", pinned("sirs", 1, 365)
        yield "export/xlsx", {"scenario": {"model": chain_model(), **moved}}
        yield "live/compare", pinned("seihfdr", 7, MAX_DAYS)
        yield (
            "live/explore",
            {"scenario": {"model": "seihfdr", "series": {"beta_I": points}, **moved}},
        )
        yield "live/explore", {"scenario": {"model": chain_model(), **ages, **moved}}
        yield "export/daily-by-age", {"scenario": {"model": "seihfdr", **ages, **moved}}


def keep_asking(server: rig.Server, until: float) -> None:
    with concurrent.futures.ThreadPoolExecutor(_CONNECTIONS) as pool:
        for first in range(_CONNECTIONS):
            pool.submit(_ask_in_turn, server, first, until)


def _ask_in_turn(server: rig.Server, first: int, until: float) -> None:
    for route, workspace in itertools.islice(_requests(), first, None):
        if time.monotonic() > until:
            return
        with contextlib.suppress(OSError, http.client.HTTPException, orjson.JSONDecodeError):
            if fitter.post(server, f"/_epidash/{route}", {"workspace": workspace}).get("needsJob"):
                _start_job(server, workspace | {"deferred": {"route": route}})


def _start_job(server: rig.Server, workspace: dict[str, Any]) -> None:
    """It does not wait for the answer, as a user who goes on dragging does not."""
    ticket = {"ticket": secrets.token_hex(16)}
    fitter.post(
        server, "/_epidash/job/start", {"name": "request", "workspace": workspace, **ticket}
    )
    for _ in range(3):
        time.sleep(_POLL_SECONDS)
        fitter.post(server, "/_epidash/job/status", ticket)
    fitter.post(server, "/_epidash/job/drop", ticket)
