"""The choice of how transmission varies, as a list of values to estimate."""

from collections.abc import Sequence

from epidash.fitting.observations import Observations
from epidash.fitting.settings import FitSettings
from epidash.fitting.unknowns import (
    CHANGE_DAY,
    CHANGE_FACTOR,
    CURVE,
    REPORTED,
    SCALE,
    all_unknowns,
    default_free,
)
from epidash.fitting.waves import Course, wave_count
from epidash.simulation.scenario import Scenario
from epidash.web.workspace.fit_state import Transmission

_CHANGE = (CHANGE_DAY, CHANGE_FACTOR)


def can_vary(scenario: Scenario, settings: FitSettings) -> bool:
    """Whether there is a choice. The published objective has its own values to estimate."""
    return settings.objective != "seir-hcd" and CURVE in all_unknowns(scenario, settings)


def kind_of(free: Sequence[str]) -> Transmission:
    """Tells how transmission varies when these values are estimated."""
    if CURVE in free:
        return "curve"
    moves_a_change = any(name in _CHANGE or name.startswith("interventions.") for name in free)
    return "change" if moves_a_change else "steady"


def usual_free(seen: Observations, settings: FitSettings, wanted: Transmission | None) -> list[str]:
    """The usual values to estimate, if transmission varies as `wanted`. None suits the data."""
    scenario, usual = seen.scenario, default_free(seen, settings)
    if not can_vary(scenario, settings):
        return usual
    if wanted is None and (_needs_curve(seen) or (CHANGE_DAY in usual and _turns_slowly(seen))):
        wanted = "curve"
    if wanted in (None, kind_of(usual)):
        return usual
    steady = [name for name in usual if kind_of([name]) == "steady"]
    if wanted == "steady":
        return steady
    # A fall in cases is now explained by transmission, and not by unseen immunity.
    rest = [name for name in steady if name != REPORTED]
    if wanted == "change":
        return [*rest, *_CHANGE]
    return [CURVE, *(name for name in rest if name not in (SCALE, *scenario.model.transmission))]


def _turns_slowly(seen: Observations) -> bool:
    """Whether the peak is too round for one change in transmission, which gives a sharp one."""
    reports = seen.reports[0]
    return Course.of(reports.where(reports.used)).has_rounded_peak()


def _needs_curve(seen: Observations) -> bool:
    """Whether transmission is a series already, or the counts have waves that nothing explains."""
    scenario, reports = seen.scenario, seen.reports[0]
    if scenario.series.keys() & set(scenario.model.transmission):
        return True
    has_own_cause = scenario.has_changes or scenario.model.equations.uses_time
    return not has_own_cause and wave_count(reports.where(reports.used)) > 1
