"""Says in plain words where a fit should not be trusted."""

from collections.abc import Iterator

import numpy as np

from epidash.fitting.noise import Noise
from epidash.fitting.uncertainty import Uncertainty
from epidash.simulation import phrases

R0_UNKNOWN = "R₀ has no interval, because it depends on values that these data do not pin down."


def cautions(uncertainty: Uncertainty) -> Iterator[str]:
    problem = uncertainty.problem
    unknowns = list(problem.unknowns.values())
    names = np.array([f"{u.label} ({u.name})" if u.label != u.name else u.name for u in unknowns])
    is_asked = np.isin(problem.space.names, list(problem.estimated))
    for index in np.flatnonzero(uncertainty.on_bound & is_asked):
        unknown = unknowns[index]
        bound = unknown.bounds[round(uncertainty.point[index])]
        endless = bound == 0 and unknown.quantity.is_duration
        shown = "a rate of 0" if endless else phrases.quantity(unknown.quantity, bound)
        shown = "1 day" if shown == "1 days" else shown
        yield (
            f"{names[index]} ended on its bound, {shown}. The bound chose this value, not the "
            "data, so it has no interval. Widen the bound, or hold the value fixed."
        )
    entangled = uncertainty.entangled & is_asked
    if entangled.sum() < 2:
        entangled = np.zeros_like(entangled)
    else:
        yield (
            f"{_listed(names[entangled])} cannot be told apart: a change in one can be made up "
            "for by the others, so they have no intervals. Fix one at a known value, or add data."
        )
    if (vague := uncertainty.loose & ~entangled & ~uncertainty.on_bound & is_asked).any():
        yield (
            f"These data say too little about {_listed(names[vague])} to give an interval: "
            "very different values fit about as well."
        )
    if correlation := uncertainty.autocorrelation:
        widening = np.sqrt((1 + correlation) / (1 - correlation))
        yield (
            "The data run above or below the curve for stretches (autocorrelation "
            f"{correlation:.2f}), so the model misses part of their shape. Intervals were made "
            f"{widening:.1f} times wider for it, and may still be too narrow."
        )


def beats_a_flat_line(uncertainty: Uncertainty, noise: Noise, objective: float) -> bool:
    """`noise` is adapted to the flat line: the same count every day, in each series."""
    problem = uncertainty.problem
    flat = []
    for target in problem.targets:
        reports = target.reports.where(target.reports.used)
        days = np.where(reports.spans > 0, reports.spans, 1)
        flat.append(days * max(reports.counts.sum() / days.sum(), 0))
    flat_aic = noise.aic(noise.adapt(np.concatenate(flat)), len(flat))
    # A gain of under 2 in AIC is no evidence.
    return noise.aic(objective, uncertainty.size) <= flat_aic - 2


def _listed(names: np.ndarray) -> str:
    *first, last = names.tolist()
    return f"{', '.join(first)} and {last}" if first else str(last)
