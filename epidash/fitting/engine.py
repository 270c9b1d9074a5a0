"""Runs a fit, from checked settings to its result."""

import dataclasses
import datetime as dt
import math

import numpy as np
import pandas as pd

from epidash.fitting.cautions import R0_UNKNOWN, beats_a_flat_line, cautions
from epidash.fitting.curve_search import best_curve_point
from epidash.fitting.noise import NegativeBinomial, Noise, Squares
from epidash.fitting.observations import Reports
from epidash.fitting.plan import check_fit
from epidash.fitting.problem import Problem
from epidash.fitting.result import Fit, HoldOut, SeriesFit
from epidash.fitting.search import best_point
from epidash.fitting.settings import FitSettings
from epidash.fitting.uncertainty import Uncertainty, assess
from epidash.fitting.unknowns import REPORTED
from epidash.fitting.verdict import judge
from epidash.models.equations import Array
from epidash.progress import Progress, ignore_progress
from epidash.simulation.scenario import Scenario, resolve

# Daily reports rise and fall with the days of the week.
_NAIVE_DAYS = 7


def run_fit(
    scenario: Scenario,
    cases: pd.DataFrame,
    settings: FitSettings,
    progress: Progress = ignore_progress,
) -> Fit:
    problem = Problem(check_fit(scenario, cases, settings))
    noise = _noise(problem)
    search = best_curve_point if problem.curve else best_point
    point = search(problem, noise, progress)
    # The search nears a bound without ever reaching it.
    point = np.where(np.minimum(point, 1 - point) < 1e-6, point.round(), point)
    means, slopes = problem.means_and_slopes(point)
    objective = noise.adapt(means[problem.used])
    uncertainty = assess(problem, noise, point, means, slopes)
    values = {name: float(value) for name, value in problem.space.named(point).items()}
    estimates, intervals = {n: values[n] for n in problem.estimated}, uncertainty.intervals()
    fitted = problem.candidates.scenario(values)
    fitted = dataclasses.replace(fitted, days=max(fitted.days, math.ceil(problem.days[-1])))
    r0, r0_interval, r0_was_fitted = uncertainty.r0()
    warnings = list(cautions(uncertainty))
    if r0_was_fitted and r0_interval is None:
        warnings.append(R0_UNKNOWN)
    is_flat = not beats_a_flat_line(uncertainty, _noise(problem), objective)
    verdict, overall = judge(problem, means, is_flat=is_flat, has_cautions=bool(warnings))
    band = uncertainty.band()
    progress(1.0)
    return Fit(
        estimates=estimates,
        intervals={name: intervals[name] for name in estimates},
        objective=objective,
        scenario=resolve(fitted.to_dict()).to_dict(),
        warnings=overall + warnings,
        notes=problem.notes,
        r0=r0,
        r0_interval=r0_interval,
        # The published objective uses each count of cases twice, so it is no likelihood.
        aic=None if settings.objective == "seir-hcd" else noise.aic(objective, uncertainty.size),
        reported=estimates.get(REPORTED, settings.reported),
        series=[_series(uncertainty, band, index) for index in range(len(problem.targets))],
        unknowns=problem.estimated,
        settings=problem.settings,
        verdict=verdict,
    )


def _noise(problem: Problem) -> Noise:
    counts = problem.counts[problem.used]
    if problem.settings.objective == "negative-binomial":
        return NegativeBinomial(counts, problem.series[problem.used])
    return Squares(counts)


def _series(uncertainty: Uncertainty, band: Array, index: int) -> SeriesFit:
    problem = uncertainty.problem
    target, part = problem.targets[index], problem.parts[index]
    reports, means, (low, high) = target.reports, uncertainty.means[part], band[:, part]
    dates = None
    if start_date := problem.scenario.start_date:
        zero = dt.date.fromisoformat(start_date)
        dates = [(zero + dt.timedelta(days=day)).isoformat() for day in reports.ends]
    dispersions = uncertainty.dispersions
    return SeriesFit(
        column=reports.column,
        label=target.label,
        compartments=list(target.compartments),
        days=reports.ends.tolist(),
        spans=reports.spans.tolist(),
        dates=dates,
        observed=reports.counts.tolist(),
        fitted=means.tolist(),
        low=low.tolist(),
        high=high.tolist(),
        residuals=((reports.counts - means) / uncertainty.deviations[part]).tolist(),
        held_out=(~reports.used).tolist(),
        hold_out=None if reports.used.all() else _hold_out(reports, means, low, high),
        dispersion=None if dispersions is None else float(dispersions[part][0]),
    )


def _hold_out(reports: Reports, means: Array, low: Array, high: Array) -> HoldOut:
    hidden = ~reports.used
    seen, unseen = reports.where(reports.used), reports.where(hidden)
    if reports.column == "current_cases":
        naive = np.full(len(unseen.counts), seen.counts[-1])
    else:
        recent = seen.where(seen.ends > seen.ends[-1] - _NAIVE_DAYS)
        naive = unseen.spans * recent.counts.sum() / recent.spans.sum()
    return HoldOut(
        reports=len(naive),
        error=float(np.abs(unseen.counts - means[hidden]).mean()),
        naive_error=float(np.abs(unseen.counts - naive).mean()),
        covered=int(((low <= reports.counts) & (reports.counts <= high))[hidden].sum()),
    )
