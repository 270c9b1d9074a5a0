"""Scenarios resolved and solved, and remembered for the next request."""

import threading
from collections.abc import Sequence

import cachetools
import orjson

from epidash.errors import InputError
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario, ScenarioData, resolve

#: The keys that hold a scenario's changes: all that it changes over time.
OVER_TIME = ("interventions", "pulses", "series")
_CACHE_BYTES = 24_000_000


@cachetools.cached(cachetools.LRUCache(64), key=orjson.dumps, lock=threading.Lock())
def resolved_scenario(scenario: ScenarioData) -> Scenario:
    """Checks and completes a scenario. An answer asks twice: for the run and for the link."""
    return resolve(scenario)


def _size(result: Result) -> int:
    # The floor bounds the number of entries, each of which may keep a user's model alive.
    return max(2 * result.solved.rows.nbytes, _CACHE_BYTES // 100)


@cachetools.cached(
    cachetools.LRUCache(_CACHE_BYTES, getsizeof=_size), key=orjson.dumps, lock=threading.Lock()
)
def run(scenario: ScenarioData) -> Result:
    """Solves a scenario. Pinned runs come again unchanged with every step of a drag."""
    return Result(resolved_scenario(scenario))


def run_together(scenarios: Sequence[ScenarioData]) -> list[Result]:
    """Solves the scenarios, all as long as the longest. That changes none of their numbers."""
    days = max(resolved_scenario(scenario).days for scenario in scenarios)
    return [run(scenario | {"days": days}) for scenario in scenarios]


def run_without_changes(result: Result) -> Result | None:
    """Solves the same scenario with nothing done. Gives None if it has no changes."""
    if not result.scenario.has_changes:
        return None
    try:
        return run({k: v for k, v in result.scenario.to_dict().items() if k not in OVER_TIME})
    except InputError:
        # The run that was asked for is still good when only its counterfactual cannot be solved.
        return None
