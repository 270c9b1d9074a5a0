"""Scenario files: JSON, as any editor saves it."""

import json
from typing import Any

from epidash.errors import InputError
from epidash.simulation.scenario import Scenario

MAX_FILE_BYTES = 1_000_000


def read_scenario_file(content: bytes) -> dict[str, Any]:
    if len(content) > MAX_FILE_BYTES:
        raise InputError(
            "A scenario file may be at most {limit} MB.",
            code="scenario_too_large",
            limit=MAX_FILE_BYTES // 10**6,
        )
    try:
        # Given bytes, json detects UTF-8, UTF-16 and UTF-32, with or without a byte-order mark.
        data = json.loads(content, object_pairs_hook=_without_repeats)
    except UnicodeDecodeError:
        raise InputError(
            "The scenario file is not Unicode text. Save it as UTF-8 JSON.",
            code="scenario_not_unicode",
        ) from None
    except json.JSONDecodeError as error:
        raise InputError(
            "The scenario file is not valid JSON at line {line}, column {column}: {reason}.",
            code="scenario_not_json",
            line=error.lineno,
            column=error.colno,
            reason=error.msg,
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError(
            "The scenario file is nested too deeply or has a huge number.", code="scenario_too_deep"
        ) from None
    if not isinstance(data, dict):
        raise InputError(
            'A scenario file holds one JSON object, such as {{"model": "sir"}}.',
            code="scenario_not_an_object",
        )
    return data


def write_scenario_file(scenario: Scenario) -> str:
    return json.dumps(scenario.to_dict(), indent=2, ensure_ascii=False) + "\n"


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, value in pairs:
        if key in data:
            raise InputError(
                "The scenario file gives {key!r} twice. Keep one.",
                code="scenario_key_twice",
                key=key,
            )
        data[key] = value
    return data
