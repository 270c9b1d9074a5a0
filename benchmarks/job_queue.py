"""Thirty students click Fit at once while another drags: `python -m benchmarks.job_queue`."""

import concurrent.futures
import contextlib
import random
import time
from collections.abc import Callable

import numpy as np
import psutil

from benchmarks import fitter, rig
from epidash.simulation.scenario import resolve

_STUDENTS = 30
_EBOLA = resolve({"model": "seihfdr", "preset": "sierra-leone-2014"}).to_dict()


def _drag(server: rig.Server, is_over: Callable[[], bool]) -> list[float]:
    times = []
    while not is_over():
        moved = _EBOLA["parameters"] | {"beta_I": random.uniform(0.08, 0.3)}
        body = {"workspace": {"scenario": _EBOLA | {"parameters": moved}}}
        asked = time.perf_counter()
        assert fitter.post(server, "/_epidash/live/explore", body)["figures"]
        times.append(time.perf_counter() - asked)
        time.sleep(0.1)
    return times


def _census(server: rig.Server) -> tuple[int, float]:
    """Running jobs, and the megabytes of all processes with each shared page counted once."""
    master, jobs, size = psutil.Process(server.pid), 0, 0.0
    for process in (master, *master.children(recursive=True)):
        with contextlib.suppress(psutil.NoSuchProcess):
            # A job's parent is a fork server, which has the same low priority.
            jobs += psutil.Process(process.ppid()).nice() > master.nice()
            size += process.memory_full_info().pss / 1e6
    return jobs, size


def _spread(times: list[float]) -> str:
    median, slow = np.percentile(times, [50, 95]) * 1e3
    return f"median {median:.1f} ms, 95th percentile {slow:.1f} ms"


def main() -> None:
    with rig.dashboard() as server, concurrent.futures.ThreadPoolExecutor(_STUDENTS + 1) as pool:
        workspace = fitter.example(server, "ebola-liberia")
        idle_until = time.monotonic() + 8
        idle = _drag(server, lambda: time.monotonic() > idle_until)
        before = _census(server)[1]
        fits = [pool.submit(fitter.fit, server, workspace) for _ in range(_STUDENTS)]
        drag = pool.submit(_drag, server, lambda: all(fit.done() for fit in fits))
        counts = []
        while not drag.done():
            counts.append(_census(server))
            time.sleep(0.5)
        waits, polls = zip(*(fit.result() for fit in fits), strict=True)
        jobs, size = np.max(counts, axis=0)
        left, after = _census(server)
    print(f"Results: the first after {min(waits):.0f} s, the last after {max(waits):.0f} s")
    print(f"Jobs at once: at most {jobs:.0f}, and {left} afterwards")
    print(f"Slider when idle: {_spread(idle)}")
    print(f"Slider meanwhile: {_spread(drag.result())}")
    print(f"Poll: {_spread([seconds for each in polls for seconds in each])}")
    print(f"Memory: {before:.0f} MB before, at most {size:.0f} MB, {after:.0f} MB afterwards")


if __name__ == "__main__":
    main()
