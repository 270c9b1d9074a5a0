"""The objectives, as models of how reports scatter around what the model expects."""

import math
from typing import Protocol

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import gammaln, xlogy

from epidash.models.equations import Array

# Keeps the likelihood finite where the model expects nobody and somebody is reported.
_LEAST_MEAN = 1e-4
# At the upper end the noise is Poisson's.
_DISPERSIONS = (0.05, 1e7)
_COARSE_DISPERSIONS = np.geomspace(0.1, 1e4, 11)


class Noise(Protocol):
    """Holds the fitted reports. `means` has an entry for each."""

    def scores(self, means: Array) -> Array:
        """The objective for each row of means, well enough to rank them."""

    def adapt(self, means: Array) -> float:
        """Estimates the size of the noise around these means, and returns the objective."""

    def residuals(self, means: Array) -> tuple[Array, Array]:
        """Terms whose squares add up to the objective at that size, and their slopes by means."""

    def aic(self, objective: float, estimated: float) -> float: ...


class Squares:
    def __init__(self, counts: Array) -> None:
        self.counts = counts

    def scores(self, means: Array) -> Array:
        total: Array = np.square(means - self.counts).sum(axis=-1)
        return total

    def adapt(self, means: Array) -> float:
        return float(self.scores(means))

    def residuals(self, means: Array) -> tuple[Array, Array]:
        return means - self.counts, np.ones(len(means))

    def aic(self, objective: float, estimated: float) -> float:
        """For normal noise of one size, which is estimated too."""
        count = len(self.counts)
        variance = max(objective / count, 1e-12)
        return count * (math.log(2 * math.pi * variance) + 1) + 2 * (estimated + 1)


class NegativeBinomial:
    """Variance is mean + mean²/k, with a k for each series."""

    def __init__(self, counts: Array, series: np.ndarray) -> None:
        self.counts, self._series = counts, series
        self._members = [series == index for index in range(series.max() + 1)]
        self.dispersions = np.ones(len(self._members))

    def scores(self, means: Array) -> Array:
        total = np.zeros(len(means))
        for own in self._members:
            counts, expected = self.counts[own], means[:, own]
            total += np.min([_surprise(counts, expected, k) for k in _COARSE_DISPERSIONS], axis=0)
        return total

    def adapt(self, means: Array) -> float:
        total = 0.0
        for index, own in enumerate(self._members):
            best = minimize_scalar(
                lambda log_k, counts, expected: _surprise(counts, expected, math.exp(log_k)),
                bounds=np.log(_DISPERSIONS),
                args=(self.counts[own], means[own]),
            )
            self.dispersions[index] = math.exp(best.x)
            total += float(best.fun)
        return total

    def residuals(self, means: Array) -> tuple[Array, Array]:
        """Deviance residuals."""
        counts, k, means = self.counts, self.dispersions[self._series], means + _LEAST_MEAN
        half = xlogy(counts, counts / means) - (counts + k) * np.log1p(
            (counts - means) / (means + k)
        )
        residuals = np.sign(means - counts) * np.sqrt(2 * np.maximum(half, 0))
        variances = means + means**2 / k
        close = np.abs(residuals) < 1e-4
        slopes = (means - counts) / variances / np.where(close, 1, residuals)
        return residuals, np.where(close, variances**-0.5, slopes)

    def aic(self, objective: float, estimated: float) -> float:
        return 2 * objective + 2 * (estimated + len(self._members))


def variances(means: Array, dispersions: Array) -> Array:
    return means + _LEAST_MEAN + means**2 / dispersions


def _surprise(counts: Array, means: Array, k: float) -> Array:
    """The negative log-likelihood, summed over the last axis."""
    means = means + _LEAST_MEAN
    ways = (gammaln(counts + k) - gammaln(k) - gammaln(counts + 1)).sum()
    terms = k * np.log1p(means / k) + counts * np.log1p(k / means)
    total: Array = terms.sum(axis=-1) - ways
    return total
