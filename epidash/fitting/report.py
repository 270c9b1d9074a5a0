"""A fit as rows of text and numbers."""

from collections.abc import Iterator

from epidash.fitting.result import Fit
from epidash.fitting.settings import OBJECTIVES
from epidash.simulation import phrases


def estimate_rows(fit: Fit) -> Iterator[tuple[str, str, str, str]]:
    """Label, name, estimate and interval, in the sliders' units."""
    for name, unknown in fit.unknowns.items():
        quantity, ends = unknown.quantity, fit.intervals[name]
        shown = [phrases.number(end) for end in sorted(map(quantity.shown, ends or ()))]
        estimate = phrases.quantity(quantity, fit.estimates[name])
        yield unknown.label, name, estimate, " to ".join(shown) or "none"
    if fit.r0 is not None:
        interval = " to ".join(map(phrases.ratio, fit.r0_interval or ()))
        yield "R₀", "", phrases.ratio(fit.r0), interval or "none"


def score_lines(fit: Fit) -> Iterator[str]:
    aic = "" if fit.aic is None else f", AIC {fit.aic:,.1f}"
    yield f"{OBJECTIVES[fit.settings.objective]} objective {fit.objective:,.1f}{aic}."
    for series in fit.series:
        if score := series.hold_out:
            yield (
                f"{series.label}, {score.reports} held out: off by {phrases.number(score.error)} "
                f'on average, against {phrases.number(score.naive_error)} for "same as the last '
                f'period". The band holds {score.covered} of them.'
            )


def csv_rows(fit: Fit) -> Iterator[tuple[object, ...]]:
    """Estimates as the equations take them. A missing value is an empty cell."""
    yield "name", "estimate", "low", "high"
    for name, value in fit.estimates.items():
        yield name, value, *(fit.intervals[name] or (None, None))
    yield "R0", fit.r0, *(fit.r0_interval or (None, None))
    yield "objective", fit.objective, None, None
    yield "AIC", fit.aic, None, None
