"""Intervals from the curvature of the objective at its best point, where that supports any."""

import dataclasses
import math

import numpy as np
from scipy import stats

from epidash.fitting.noise import NegativeBinomial, Noise, variances
from epidash.fitting.problem import Problem, neighbours
from epidash.fitting.result import Interval
from epidash.fitting.weekdays import WEEK
from epidash.models.equations import Array
from epidash.simulation.ensemble_indicators import ensemble_r0

# In the unit cube.
ON_BOUND = 2e-3
# What is known of a direction that the data ignore: a standard deviation of 30 cubes.
_VAGUE = 1e-3
# An interval whose ends differ by more than this factor is too wide for a quadratic to describe.
_WIDEST_RATIO = 30
# An estimate that the others make this many times less certain is entangled with them.
_ENTANGLED = 5
_MOST_CORRELATION = 0.95
_DRAWS = 2000


@dataclasses.dataclass(frozen=True)
class Uncertainty:
    """Arrays over unknowns, in the unit cube, and over all reports, held out or not."""

    problem: Problem
    point: Array
    means: Array
    slopes: Array
    #: Of the noise on each report.
    deviations: Array
    #: The negative binomial's k for each report.
    dispersions: Array | None
    covariance: Array
    #: The standard error of each unknown, if all others were known.
    alone: Array
    #: Student's t for 95%.
    reach: float
    #: Between successive residuals; 0 unless it is significant.
    autocorrelation: float
    #: How many values were estimated, for the AIC.
    size: float

    @property
    def errors(self) -> Array:
        return np.sqrt(np.diag(self.covariance))

    @property
    def on_bound(self) -> np.ndarray:
        return np.asarray(np.minimum(self.point, 1 - self.point) < ON_BOUND)

    @property
    def loose(self) -> np.ndarray:
        space, widths = self.problem.space, 2 * self.reach * self.errors
        too_wide = space.by_ratio & (widths * space.width > math.log(_WIDEST_RATIO))
        return np.asarray(too_wide | (widths > 1))

    @property
    def entangled(self) -> np.ndarray:
        return np.asarray(self.loose & (self.errors > _ENTANGLED * self.alone))

    def intervals(self) -> dict[str, Interval | None]:
        space, margins = self.problem.space, self.reach * self.errors
        for index in np.flatnonzero(space.is_day):
            least = self._resolution(space.values(self.point)[index]) / space.width[index]
            margins[index] = max(margins[index], least)
        ends = space.values(np.array([self.point - margins, self.point + margins])).T.tolist()
        return {
            name: None if unsupported else (low, high)
            for name, (low, high), unsupported in zip(
                space.names, ends, self.on_bound | self.loose, strict=True
            )
        }

    def _resolution(self, day: float) -> float:
        """Infections jump at a change, and no curvature places a jump within its own report."""
        reports = self.problem.targets[0].reports
        if reports.column != "new_cases" or self.problem.candidates.count_onsets:
            return 0.0
        return float(reports.spans[np.searchsorted(reports.ends[:-1], day)])

    def r0(self) -> tuple[float | None, Interval | None, bool]:
        """R0, its interval by the delta method, and whether it depends on any unknown."""
        problem, size = self.problem, len(self.point)
        above, below = neighbours(self.point)
        values = problem.space.named(np.vstack([self.point, above, below]))
        varied = problem.candidates.parameters(values)
        # An ensemble must vary something, even where no parameter is free.
        members = varied or {f"initial.{problem.scenario.model.remainder}": np.zeros(2 * size + 1)}
        numbers = ensemble_r0(problem.scenario, members)
        r0 = None if np.isnan(numbers[0]) else float(numbers[0])
        if r0 is None or not (np.isfinite(numbers) & (numbers > 0)).all():
            return r0, None, False
        gradient = np.log(numbers[1 : size + 1] / numbers[size + 1 :]) / np.diag(above - below)
        matters = np.abs(gradient) > 1e-6
        margin = self.reach * math.sqrt(max(float(gradient @ self.covariance @ gradient), 0))
        # A bound holds R0 in place, and a quadratic cannot follow it along a curved ridge.
        doubtful = self.on_bound[matters].any() or (self.loose[matters].any() and margin > 0.5)
        if doubtful or not matters.any() or 2 * margin > math.log(_WIDEST_RATIO):
            return r0, None, bool(matters.any())
        return r0, (r0 * math.exp(-margin), r0 * math.exp(margin)), True

    def band(self) -> Array:
        """The 2.5% and 97.5% points of new reports, with the estimates' uncertainty in them."""
        rng = np.random.default_rng(self.problem.settings.seed)
        errors = np.sqrt(np.maximum(((self.slopes @ self.covariance) * self.slopes).sum(axis=1), 0))
        if self.dispersions is None:
            margins = self.reach * np.hypot(errors, self.deviations)
            return np.array([np.maximum(self.means - margins, 0), self.means + margins])
        spreads = np.minimum(errors / np.maximum(self.means, 1e-9), 3)
        # The same evenly spread draws serve every report, which keeps the band smooth.
        shares = (np.arange(_DRAWS) + 0.5) / _DRAWS
        shifts, band = stats.norm.ppf(rng.permutation(shares)), np.empty((2, len(errors)))
        for part in self.problem.parts:
            k = self.dispersions[part][0]
            scatter = stats.gamma.ppf(shares, k) / k
            rates = self.means[part, None] * np.exp(spreads[part, None] * shifts) * scatter
            band[:, part] = np.quantile(
                rng.poisson(np.minimum(rates, 1e15)), [0.025, 0.975], axis=1
            )
        return band


def assess(
    problem: Problem, noise: Noise, point: Array, means: Array, slopes: Array
) -> Uncertainty:
    used, errors = problem.used, problem.counts - means
    count = int(used.sum())
    freedom = max(count - len(point), 1)
    dispersions = None
    if isinstance(noise, NegativeBinomial):
        # A fitted curve lies closer to its data than the truth does, which flatters k.
        dispersions = noise.dispersions[problem.series] * freedom / count
        deviations = weights = np.sqrt(variances(means, dispersions))
    else:
        squares = [np.mean(errors[part][used[part]] ** 2) for part in problem.parts]
        deviations = np.sqrt(np.maximum(squares, 1e-12) * count / freedom)[problem.series]
        weights = np.full(len(means), math.sqrt(np.mean(deviations[used] ** 2)))
    # A curve's smoothness counts as further observations, of steps that are 0.
    design = np.vstack([(slopes / weights[:, None])[used], problem.roughness])
    left, strengths, right = np.linalg.svd(design, full_matrices=False)
    # Anything this far below the strongest direction is the error of the slopes themselves.
    strengths[strengths < 1e-6 * strengths[0]] = 0
    information = strengths**2 + _VAGUE
    covariance = (right.T / information) @ right
    if dispersions is None:
        # Large counts scatter more than small ones, so each report brings its own variance (HC3).
        leverage = np.minimum(left**2 @ (strengths**2 / information), 0.9)
        own = np.ones(len(design))
        own[:count] = (errors / weights)[used] / (1 - leverage[:count])
        pulls = (left * own[:, None] * (strengths / information)) @ right
        covariance = pulls.T @ pulls + (right.T * _VAGUE / information**2) @ right
    correlation = _autocorrelation(problem, errors / deviations)
    widening = (1 + correlation) / (1 - correlation)
    return Uncertainty(
        problem=problem,
        point=point,
        means=means,
        slopes=slopes,
        deviations=deviations,
        dispersions=dispersions,
        covariance=covariance * widening,
        alone=np.sqrt(widening / (np.square(design).sum(axis=0) + _VAGUE)),
        reach=float(stats.t.ppf(0.975, freedom)),
        autocorrelation=correlation,
        size=_size(problem, left[:count] ** 2 @ (strengths**2 / information)),
    )


def _size(problem: Problem, leverages: Array) -> float:
    """A curve's levels are tied together, so they count only as far as the data move them."""
    if problem.curve is None:
        return len(problem.unknowns)
    return float(leverages.sum()) + (WEEK - 1) * len(problem.weekdays)


def _autocorrelation(problem: Problem, residuals: Array) -> float:
    """The strongest at lag 1 in any series, beyond what chance gives."""
    strongest = 0.0
    for part in problem.parts:
        own = residuals[part][problem.used[part]]
        # Smaller residuals are the solver's own error, on data without noise.
        if np.abs(own).max() > 1e-3:
            correlation = float(own[1:] @ own[:-1] / (own @ own))
            if correlation > max(0.3, 2 / math.sqrt(len(own))):
                strongest = max(strongest, min(correlation, _MOST_CORRELATION))
    return strongest
