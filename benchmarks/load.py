"""A class on one server: students who drag while fits run or one of them asks too much."""

import concurrent.futures
import contextlib
import itertools
import random
import statistics
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import psutil

from benchmarks import clients, costly, fitter, lesson_drags, released, rig
from benchmarks.clients import Outcome
from benchmarks.table import Row
from epidash.models.library import model_source
from epidash.simulation.countries import country_names
from epidash.simulation.presets import all_presets
from epidash.simulation.scenario import resolve

_RUNS = 5
_CLASSES = (45, 30, 20, 15)
_REQUESTS = 10_000
_LESSON = "flatten-the-curve"
_TARGET = f"no errors, and a 95th percentile within 10× the idle median, in {_RUNS} runs of {_RUNS}"


def rows() -> Iterator[Row]:
    with released.folder() as old:
        yield cpu_per_answer(old)
        # Smaller classes follow, down to the first that is served well every time.
        for size in _CLASSES:
            yield (row := new_values(size, old if size == _CLASSES[0] else None))
            if row.is_met:
                break
        yield one_lesson(100, old)
        yield beside_costly_client(old)
    with rig.dashboard() as server:
        yield _memory(server)


def cpu_per_answer(old: Path) -> Row:
    def milliseconds(server: rig.Server, is_released: bool) -> float:
        bodies = itertools.islice(clients.new_values(is_released), 150)
        with contextlib.closing(clients.connect(server)) as link:
            before = clients.cpu_seconds(server)
            answered = [clients.ask(link, "explore", body) for body in bodies]
            assert all(answered)
            return 1e3 * (clients.cpu_seconds(server) - before) / len(answered)

    with rig.dashboard() as ours, rig.dashboard(old) as theirs:
        pairs = [(milliseconds(ours, False), milliseconds(theirs, True)) for _ in range(12)][1:]
    ratio = statistics.median(now / before for now, before in pairs)
    now, before = map(statistics.median, zip(*pairs, strict=True))
    return Row(
        "CPU for one answer to a drag, `seihfdr`",
        f"at most 0.6× {released.COMMIT}",
        f"{ratio:.2f}×: {now:.1f} ms against {before:.1f} ms",
        ratio <= 0.6,
    )


def new_values(size: int, old: Path | None) -> Row:
    what = f"{size} clients, {clients.A_SECOND} requests a second, all values new, beside 2 fits"
    return _class(what, partial(clients.class_of, size, "explore", clients.new_values), old)


def one_lesson(size: int, old: Path) -> Row:
    what = f"{size} clients who drag the sliders of one lesson over their steps, beside 2 fits"
    drags = lesson_drags.of_lesson(_LESSON)
    return _class(what, partial(clients.class_of, size, "learn", lambda _: drags()), old)


def _class(what: str, run: Callable[..., Outcome], old: Path | None) -> Row:
    """Each run has a new server, so none starts with the answers of another."""
    fits = [fitter.keep_fitting] * 2
    outcomes = sorted((run(None, fits) for _ in range(_RUNS)), key=lambda each: each.ratio)
    met = sum(each.is_met for each in outcomes)
    measured = f"{met} of {_RUNS}: at best {outcomes[0].ratio:.1f}×, at worst {outcomes[-1]}"
    if errors := sum(each.errors for each in outcomes):
        measured += f"; {errors:,} errors in all"
    if old:
        then = run(old, [partial(fitter.keep_fitting_released, old)] * 2)
        measured += f". {released.COMMIT}, once: {then}"
    return Row(what, _TARGET, measured, met == _RUNS)


def beside_costly_client(old: Path) -> Row:
    run = partial(clients.class_of, 20, "explore", clients.new_values, others=[costly.keep_asking])
    now = run(None)
    return Row(
        "20 clients, while one more repeats the costliest legal requests",
        "no errors, and a 95th percentile within 10× the idle median",
        f"{now}. {released.COMMIT}: {run(old)}",
        now.is_met,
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
        with contextlib.closing(clients.connect(server)) as link:
            return sum(not clients.ask(link, page, clients.body(w)) for w, page in requests)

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
