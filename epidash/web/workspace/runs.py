"""Scenarios resolved and solved, and remembered for the next request."""

import contextlib
import threading
import time
from collections.abc import Iterator, Sequence
from contextvars import ContextVar

import cachetools
import orjson

from epidash.errors import InputError
from epidash.progress import pause
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario, ScenarioData, resolve
from epidash.web.turns import require_job
from epidash.web.workspace import kept_runs

#: The keys that hold a scenario's changes: all that it changes over time.
OVER_TIME = ("interventions", "pulses", "series")
_CACHE_BYTES = 24_000_000
# A scenario with a long schedule takes several places in the cache.
_BREAKS_A_PLACE = 1000
_BYTES_A_BREAK = 200
# A run with no more days or changes than these is hardly ever slow.
_QUICK_DAYS, _QUICK_BREAKS = 3650, 200
_WORTH_KEEPING_SECONDS = 0.03
_MOST_COMPARTMENTS_AT_ONCE, _MOST_NUMBERS_AT_ONCE = 300, 1_500_000

_keeps_slow_runs = ContextVar("keeps_slow_runs", default=False)


def _places(scenario: Scenario) -> int:
    return 2 + len(scenario.schedule.breaks) // _BREAKS_A_PLACE


@cachetools.cached(
    cachetools.LRUCache(192, getsizeof=_places), key=orjson.dumps, lock=threading.Lock()
)
def resolved_scenario(scenario: ScenarioData) -> Scenario:
    """Checks and completes a scenario. An answer asks twice: for the run and for the link."""
    pause()
    return resolve(scenario)


def _size(result: Result) -> int:
    # The floor bounds the number of entries, each of which may keep a user's model alive.
    size = 2 * result.solved.rows.nbytes + _BYTES_A_BREAK * len(result.scenario.schedule.breaks)
    return min(max(size, _CACHE_BYTES // 100), _CACHE_BYTES)


@cachetools.cached(
    cachetools.LRUCache(_CACHE_BYTES, getsizeof=_size), key=orjson.dumps, lock=threading.Lock()
)
def run(scenario: ScenarioData) -> Result:
    """Solves a scenario, unless this worker remembers it or the machine has kept it."""
    resolved, keeps = resolved_scenario(scenario), _keeps_slow_runs.get()
    is_long = resolved.days > _QUICK_DAYS or len(resolved.schedule.breaks) > _QUICK_BREAKS
    is_large = _is_large(resolved)
    if (keeps or is_long or is_large) and (kept := kept_runs.load(resolved)):
        return kept
    if is_large:
        require_job()
    began = time.thread_time()
    result = Result(resolved)
    if keeps and time.thread_time() - began > _WORTH_KEEPING_SECONDS:
        kept_runs.save(result)
    return result


def _is_large(scenario: Scenario) -> bool:
    """Whether the solver would spend long in native code, where it cannot pause for others."""
    width = len(scenario.model.compartments) * (len(scenario.ages.bands) if scenario.ages else 1)
    return width > _MOST_COMPARTMENTS_AT_ONCE or width * scenario.days > _MOST_NUMBERS_AT_ONCE


@contextlib.contextmanager
def keeping_slow_runs() -> Iterator[None]:
    """For runs that will come again unchanged. Those of a drag would only crowd them out."""
    token = _keeps_slow_runs.set(True)
    try:
        yield
    finally:
        _keeps_slow_runs.reset(token)


def run_pinned(scenario: ScenarioData) -> Result:
    """Solves a run that comes again with every step of a drag."""
    pause()
    with keeping_slow_runs():
        return run(scenario)


def run_together(scenarios: Sequence[ScenarioData]) -> list[Result]:
    """Solves the scenarios, all as long as the longest. That changes none of their numbers."""
    days = max(resolved_scenario(scenario).days for scenario in scenarios)
    return [run_pinned(scenario | {"days": days}) for scenario in scenarios]


def run_without_changes(result: Result) -> Result | None:
    """Solves the same scenario with nothing done. Gives None if it has no changes."""
    if not result.scenario.has_changes:
        return None
    try:
        return run({k: v for k, v in result.scenario.to_dict().items() if k not in OVER_TIME})
    except InputError:
        # The run that was asked for is still good when only its counterfactual cannot be solved.
        return None
