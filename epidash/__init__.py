"""Compartmental epidemic models: a dashboard, a command line and this small Python API."""

from collections.abc import Mapping
from typing import Any

from epidash.analysis.result import Analysis, analyse
from epidash.errors import InputError
from epidash.simulation.result import Result
from epidash.simulation.scenario import resolve

__all__ = ["InputError", "analyze", "simulate"]


def simulate(scenario: Mapping[str, Any]) -> Result:
    """Run a scenario, such as `{"model": "sir", "preset": "liberia-2014"}`.

    The result has a daily `table` and the run's `indicators`. Bad input raises `InputError`.
    """
    return Result(resolve(scenario))


def analyze(scenario: Mapping[str, Any]) -> Analysis:
    """Explain a scenario, with its parameters before any intervention.

    The result has `r0`, `r0_routes`, `r0_elasticities`, `equilibria` and `final_size`.
    """
    return analyse(resolve(scenario))
