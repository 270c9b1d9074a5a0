"""A class on one server: 30 students who drag while fits run, and the workers' memory."""

import concurrent.futures
import contextlib
import http.client
import itertools
import random
import statistics
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
import orjson
import psutil

from benchmarks import fitter, rig
from benchmarks.table import Row
from epidash.models.library import model_source
from epidash.simulation.countries import country_names
from epidash.simulation.presets import all_presets
from epidash.simulation.scenario import resolve

_A_SECOND, _SECONDS, _FITS = 5, 60, 2
_REQUESTS = 10_000
_HEADERS = {"Content-Type": "application/json", "Accept-Encoding": "gzip, deflate, br, zstd"}
_EBOLA = resolve({"model": "seihfdr", "preset": "sierra-leone-2014"}).to_dict()
# Every answer that holds curves is far larger than any that holds a problem.
_LEAST_BYTES = 1000


def rows() -> Iterator[Row]:
    # The smaller class shows how much room there is on a slow machine.
    for clients in (30, 20):
        with rig.dashboard() as server:
            yield _class(server, clients)
    with rig.dashboard() as server:
        yield _memory(server)


def _connect(server: rig.Server) -> http.client.HTTPConnection:
    return http.client.HTTPConnection("127.0.0.1", server.port, timeout=20)


def _ask(link: http.client.HTTPConnection, workspace: dict[str, Any], page: str) -> bool:
    try:
        body = orjson.dumps({"workspace": workspace})
        link.request("POST", f"/_epidash/live/{page}", body, _HEADERS)
        answer = link.getresponse()
        return len(answer.read()) > _LEAST_BYTES and answer.status == 200
    except (OSError, http.client.HTTPException):
        link.close()
        return False


def _drag(server: rig.Server, seconds: float) -> list[float]:
    """Each request's time from when it was due, so that a backlog counts. An error is infinite."""
    link, times = _connect(server), []
    began = time.perf_counter() + random.random()
    for step in range(int(seconds * _A_SECOND)):
        due = began + (step + random.random() / 2) / _A_SECOND
        time.sleep(max(due - time.perf_counter(), 0))
        # No two values are the same, so no answer comes from a cache.
        moved = _EBOLA["parameters"] | {"beta_I": random.uniform(0.08, 0.3)}
        is_good = _ask(link, {"scenario": _EBOLA | {"parameters": moved}}, "explore")
        times.append(time.perf_counter() - due if is_good else np.inf)
    return times


def _keep_fitting(server: rig.Server, workspace: Any, until: float) -> int:
    """Fits again as soon as there is a result, and counts those that came in time."""
    started = 0
    while time.monotonic() < until:
        fitter.fit(server, workspace)
        started += 1
    return started - 1


def _cpu_seconds(server: rig.Server) -> float:
    return sum(sum(worker.cpu_times()[:2]) for worker in psutil.Process(server.pid).children())


def _class(server: rig.Server, clients: int) -> Row:
    with concurrent.futures.ThreadPoolExecutor(clients + _FITS) as pool:
        list(pool.map(_drag, [server] * 8, [1] * 8))  # Every worker has then run once.
        idle = statistics.median(_drag(server, 10))
        workspace, until = fitter.example(server, "covid-simulated"), time.monotonic() + _SECONDS
        fits = [pool.submit(_keep_fitting, server, workspace, until) for _ in range(_FITS)]
        before = _cpu_seconds(server)
        times = np.concatenate([*pool.map(_drag, [server] * clients, [_SECONDS] * clients)])
        cpu = (_cpu_seconds(server) - before) / len(times)
        finished = sum(fit.result() for fit in fits)
    errors, slow = np.isinf(times).sum(), float(np.percentile(times, 95))
    return Row(
        f"{clients} clients at {_A_SECOND} requests a second for {_SECONDS} s, beside {_FITS} fits",
        "no errors; 95th percentile at most 10× the idle median",
        f"{errors} errors in {len(times):,}; {slow / idle:.1f}×: {slow * 1e3:.0f} ms against "
        f"{idle * 1e3:.1f} ms; {cpu * 1e3:.1f} ms of CPU each; {finished} fits finished",
        not errors and slow <= 10 * idle,
    )


def _varied() -> Iterator[tuple[dict[str, Any], str]]:
    """Every preset and model, on three pages. Some are new models, and some have ages."""
    draw = random.Random(0)
    pairs = [(key, model) for key, preset in all_presets().items() for model in preset.models]
    for count, (preset, model) in enumerate(itertools.cycle(pairs)):
        scenario = resolve({"model": model, "preset": preset}).to_dict()
        scenario["parameters"] = {
            name: value * draw.uniform(0.9, 1) for name, value in scenario["parameters"].items()
        }
        scenario["days"] = draw.choice([30, 365, 730, 3650])
        if count % 10 == 0:
            scenario["model"] = {"source": f"{model_source(model)}\n# {count}"}
        if count % 20 == 5:
            scenario |= {"ages": True, "country": draw.choice(list(country_names()))}
        quantity = draw.choice(["compartments", "daily", "totals", "rt", "diagram"])
        page = draw.choice(["explore", "explore", "compare", "analyse"])
        yield {"scenario": scenario, "view": {"quantity": quantity}}, page


def _memory(server: rig.Server) -> Row:
    def send(requests: list[tuple[dict[str, Any], str]]) -> int:
        with contextlib.closing(_connect(server)) as link:
            return sum(not _ask(link, *request) for request in requests)

    requests, largest, errors = _varied(), [], 0
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        for _ in range(10):
            batches = [[*itertools.islice(requests, 50)] for _ in range(_REQUESTS // 500)]
            errors += sum(pool.map(send, batches))
            workers = psutil.Process(server.pid).children()
            largest.append(max(worker.memory_info().rss for worker in workers) / 2**20)
    return Row(
        f"A worker's memory over {_REQUESTS:,} varied requests",
        "at most 270 MB, and flat",
        f"{largest[1]:.0f} MB after 2,000, {largest[4]:.0f} MB after 5,000 and "
        f"{largest[-1]:.0f} MB after all; {errors} errors",
        max(largest) <= 270 and largest[-1] <= 1.05 * largest[4] and not errors,
    )
