"""What ranges of parameters do to a run: bands around its curve, and Sobol indices.

Parameters are independent, and uniform over their spans. The same input gives the same result.
"""

import dataclasses
from collections.abc import Sequence

import numpy as np

from epidash.analysis.spans import Span, curve_days, indicator_values
from epidash.models.equations import Array
from epidash.progress import Progress, ignore_progress
from epidash.simulation.ensemble import solve_ensemble
from epidash.simulation.scenario import Scenario

PERCENTILES = (5, 25, 50, 75, 95)
_SEED = 1
_RESAMPLES = 500
# A relative spread this small is the solver's error, not the parameters' doing.
_NO_SPREAD = 1e-6


@dataclasses.dataclass(frozen=True)
class Bands:
    days: Array
    #: By percentile, over the days.
    people: dict[int, Array]


@dataclasses.dataclass(frozen=True)
class Indices:
    """Shares of the variance, by span, with the ends of their 95% intervals."""

    estimate: Array
    low: Array
    high: Array


@dataclasses.dataclass(frozen=True)
class Sobol:
    #: The indicator in each independent sample, NaN where it has none.
    values: Array
    #: The share of all runs without the indicator.
    missing: float
    #: Both None if the indicator is missing in some runs, or the same in all.
    first_order: Indices | None = None
    total_order: Indices | None = None


def runs_needed(spans: Sequence[Span], samples: int) -> int:
    return samples * (len(spans) + 2)


def bands(
    scenario: Scenario,
    spans: Sequence[Span],
    compartments: Sequence[str],
    samples: int,
    progress: Progress = ignore_progress,
) -> Bands:
    """Percentiles, day by day, of the sum of `compartments`."""
    days, columns = curve_days(scenario), scenario.model.indexes(compartments)
    members = _members(spans, np.hstack(_two_samples(len(spans), samples)))
    people = solve_ensemble(
        scenario, members, days, progress, lambda rows: rows[:, :, columns].sum(axis=2)
    )
    levels = np.percentile(people, PERCENTILES, axis=0)
    return Bands(days, dict(zip(PERCENTILES, levels, strict=True)))


def sobol(
    scenario: Scenario,
    spans: Sequence[Span],
    indicator: str,
    samples: int,
    progress: Progress = ignore_progress,
) -> Sobol:
    """Saltelli's scheme: samples A and B, then A with each parameter in turn taken from B."""
    a, b = _two_samples(len(spans), samples)
    mixed = [np.where(row[:, None], b, a) for row in np.eye(len(spans), dtype=bool)]
    members = _members(spans, np.hstack([a, b, *mixed]))
    outputs = indicator_values(scenario, members, indicator, progress).reshape(-1, samples)
    values, missing = outputs[:2].ravel(), float(np.isnan(outputs).mean())
    if missing or np.ptp(values) <= _NO_SPREAD * np.abs(values).max():
        return Sobol(values, missing)
    return Sobol(values, missing, *_indices(outputs))


def _indices(outputs: Array) -> list[Indices]:
    from scipy.stats import sobol_indices  # Slow to import, and only this job needs it.

    # SciPy's own bootstrap takes no seed, so resamples go in as further outputs of the function.
    samples = outputs.shape[1]
    picks = np.random.default_rng(_SEED).integers(samples, size=(_RESAMPLES + 1, samples))
    picks[0] = np.arange(samples)
    drawn = outputs[:, picks]
    found = sobol_indices(func={"f_A": drawn[0], "f_B": drawn[1], "f_AB": drawn[2:]}, n=samples)
    orders = (order.reshape(len(picks), -1) for order in (found.first_order, found.total_order))
    return [Indices(order[0], *np.percentile(order[1:], [2.5, 97.5], axis=0)) for order in orders]


def _two_samples(count: int, samples: int) -> tuple[Array, Array]:
    from scipy.stats import qmc

    points = qmc.Sobol(2 * count, rng=_SEED).random(samples).T
    return points[:count], points[count:]


def _members(spans: Sequence[Span], shares: Array) -> dict[str, Array]:
    return {span.name: span.values_at(row) for span, row in zip(spans, shares, strict=True)}
