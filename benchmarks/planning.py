"""The search for the best plan."""

import time

import epidash
from benchmarks.table import Row

_LOCKDOWN = {"parameter": ["alpha_E", "alpha_I"], "start": 30, "end": 90, "factor": 0.5}
_SCENARIO = {"model": "seir-hcd", "preset": "covid-2020", "interventions": [_LOCKDOWN]}
_FREE = {"interventions.0.start": (0, 200), "interventions.0.factor": (0, 1)}
_AIMS: dict[str, dict[str, float]] = {
    "peak_size": {},
    "hospital_peak": {},
    "total_infected": {},
    "total_deaths": {},
    "effort": {"hospital_peak": 43_600},
}


def two_free_values() -> Row:
    seconds = {aim: min(_cpu_seconds(aim) for _ in range(3)) for aim in _AIMS}
    slowest = max(seconds, key=seconds.__getitem__)
    return Row(
        "The best start and strength, `seir-hcd`, for each of five aims",
        "under 3 s of CPU",
        f"{min(seconds.values()):.1f} s to {seconds[slowest]:.1f} s (`{slowest}`)",
        seconds[slowest] < 3,
    )


def _cpu_seconds(aim: str) -> float:
    began = time.process_time()
    epidash.optimize(_SCENARIO, _FREE, aim, _AIMS[aim])
    return time.process_time() - began
