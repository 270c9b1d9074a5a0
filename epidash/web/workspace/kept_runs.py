"""Slow runs, kept in the temporary folder for all of this machine's workers and jobs."""

import contextlib
import functools
import hashlib
from pathlib import Path

import orjson

import epidash
from epidash.models.library import model_source
from epidash.simulation.result import Result, Solution
from epidash.simulation.scenario import Scenario
from epidash.web.storage import DiskStorage, UnavailableError, shared_storage

_MOST_BYTES = 300_000_000
_SECONDS = 3600


def load(scenario: Scenario) -> Result | None:
    with contextlib.suppress(UnavailableError):
        if isinstance(solution := _storage().get(_key(scenario)), Solution):
            return Result(scenario, solution)
    return None


def save(result: Result) -> None:
    """A folder that fails only makes the run slow again."""
    with contextlib.suppress(UnavailableError):
        _storage().set(_key(result.scenario), result.solution(), _SECONDS)


def _storage() -> DiskStorage:
    return shared_storage("runs", _MOST_BYTES)


def _key(scenario: Scenario) -> str:
    """The folder outlives an upgrade and an edit of a model's file, so both are in the key."""
    reference = scenario.model_reference
    source = model_source(reference) if isinstance(reference, str) else ""
    described = [_engine_stamp(), source, scenario.to_dict()]
    return hashlib.sha256(orjson.dumps(described, option=orjson.OPT_SORT_KEYS)).hexdigest()


@functools.cache
def _engine_stamp() -> str:
    package = Path(epidash.__file__).parent
    files = sorted(
        file for name in ("models", "simulation") for file in (package / name).glob("*.py")
    )
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()
