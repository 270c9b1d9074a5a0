"""Judges a fit as a whole: how well its curve follows the counts, and what might mend it."""

import math

import numpy as np

from epidash.fitting.problem import Problem
from epidash.fitting.result import Remedy, Verdict
from epidash.fitting.unknowns import CHANGE_DAY, CURVE
from epidash.fitting.waves import Course
from epidash.models.equations import Array
from epidash.simulation import phrases

_FAR_FROM_PEAK = 1.5
_STANDARD_DEVIATIONS = 3
# The share of all counts that the curve may put in the wrong week, beyond what chance would.
_MOST_MISPLACED = 0.35
_NEAR_PEAK, _LEAST_OUTBREAK = 0.5, 30
_FLAT_LINE = (
    "The fit is no better than a flat line, so its estimates mean little. Check the "
    "population and the start date, estimate other values, or try another model."
)
_MID_OUTBREAK = (
    "The counts start in the middle of an outbreak. Some people were already immune or careful by "
    "then, so the estimate describes those days, and is no R₀."
)


def judge(
    problem: Problem, means: Array, *, is_flat: bool, has_cautions: bool
) -> tuple[Verdict, list[str]]:
    """Gives the verdict, and the warnings on the curve as a whole."""
    courses = []
    for target, part in zip(problem.targets, problem.parts, strict=True):
        used = target.reports.used
        reports = target.reports.where(used)
        courses.append((target, Course.of(reports), Course.of(reports, means[part][used])))
    failures = [_FLAT_LINE] * is_flat
    for target, observed, fitted in courses:
        is_level = target.reports.column == "current_cases"
        miss = _missed_peak(observed, fitted, is_level=is_level) or _missed_shape(observed, fitted)
        failures += [f"{target.label}: {miss}"] * bool(miss)

    first = courses[0][1]
    is_late = first.starts_mid_outbreak() or (not failures and _shows_no_growth(courses[0][2]))
    if failures:
        text = "The model does not follow these counts, so its estimates mean little."
        verdict = Verdict("failed", text, _remedy(problem, first), is_late)
    elif is_late:
        text = "The model follows these counts, but they start too late to give R₀."
        verdict = Verdict("doubtful", text, None, is_late)
    elif has_cautions:
        text = "The model follows these counts, but read the warnings before you use its values."
        verdict = Verdict("doubtful", text, None, is_late)
    else:
        verdict = Verdict("good", "The model follows these counts well.", None, is_late)
    return verdict, failures + [_MID_OUTBREAK] * is_late


def _shows_no_growth(fitted: Course) -> bool:
    """Whether the curve starts near its peak. Small counts can hide a late start until fitted."""
    rates = fitted.smoothed
    return bool(rates[0] >= _NEAR_PEAK * rates.max() and rates.sum() >= _LEAST_OUTBREAK)


def _missed_peak(observed: Course, fitted: Course, *, is_level: bool) -> str:
    seen, expected = float(observed.smoothed.max()), float(fitted.smoothed.max())
    low, high = sorted((seen, expected))
    chance = math.sqrt(high / max(observed.window, observed.span))
    if high <= _FAR_FROM_PEAK * low or high - low <= _STANDARD_DEVIATIONS * chance:
        return ""
    unit = "people" if is_level else "a day"
    days = round(max(observed.window, observed.span))
    counts = f"Averaged over {days} days, the counts" if days > 1 else "The counts"
    return (
        f"the curve misses the peak by far. {counts} reach about {phrases.people(seen)} {unit}, "
        f"and the curve {phrases.people(expected)}."
    )


def _missed_shape(observed: Course, fitted: Course) -> str:
    seen, expected = observed.smoothed, fitted.smoothed
    chance = np.sqrt(np.maximum(seen, expected) / max(observed.window, observed.span))
    misplaced = np.maximum(np.abs(seen - expected) - chance, 0).sum() / max(seen.sum(), 1)
    if misplaced <= _MOST_MISPLACED:
        return ""
    return f"the curve is off by about {misplaced:.0%} of the counts in a typical week."


def _remedy(problem: Problem, observed: Course) -> Remedy | None:
    available, has_waves = problem.candidates.available, len(observed.waves()) > 1
    if CURVE not in available or CURVE in problem.estimated:
        return "first-wave" if has_waves else None
    has_change = CHANGE_DAY in problem.estimated or problem.scenario.interventions
    return "curve" if has_waves or has_change else "change"
