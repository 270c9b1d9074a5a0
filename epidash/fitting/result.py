"""What a fit found."""

import dataclasses
import math
from typing import Any, Literal

from epidash.fitting.settings import Column, FitSettings
from epidash.fitting.unknowns import Unknown
from epidash.record import Record

Interval = tuple[float, float]
Grade = Literal["good", "doubtful", "failed"]
Remedy = Literal["curve", "change", "first-wave"]


@dataclasses.dataclass(frozen=True)
class HoldOut(Record):
    """Mean absolute errors, in people, over the reports that the fit did not see."""

    reports: int
    error: float
    #: Of the forecast "same as the last period".
    naive_error: float
    #: How many of the reports lie in the predictive band.
    covered: int


@dataclasses.dataclass(frozen=True)
class SeriesFit(Record):
    """One fitted series. Every list has an entry for each report."""

    #: The published SEIR-HCD objective splits "new_cases" in two series.
    column: Column
    label: str
    #: What current cases, or a part of the published objective, are compared with. Else empty.
    compartments: list[str]
    #: The scenario's day on which each report ends.
    days: list[float]
    #: How many days each report covers; 0 for a count at one moment.
    spans: list[float]
    #: Of `days`, as ISO dates. None without a start date.
    dates: list[str] | None
    observed: list[float]
    fitted: list[float]
    # The 95% predictive band: where a report should fall, noise included.
    low: list[float]
    high: list[float]
    #: Observed minus fitted, in standard deviations of the noise.
    residuals: list[float]
    held_out: list[bool]
    hold_out: HoldOut | None
    #: The negative binomial's k, in variance = mean + mean²/k.
    dispersion: float | None


@dataclasses.dataclass(frozen=True)
class Verdict(Record):
    #: The estimates of a "failed" fit mean little. A "doubtful" one has warnings.
    grade: Grade
    #: The same in words.
    text: str
    #: What is likeliest to mend a failed fit: to free "transmission.curve", to free a change in
    #: transmission, or to fit only the first wave.
    remedy: Remedy | None
    #: If so, the fit's `r0` is the reproduction number of its first days, and not the disease's.
    starts_mid_outbreak: bool


@dataclasses.dataclass(frozen=True)
class Fit(Record):
    #: By name, as the equations take them. `unknowns[name].quantity` shows them as sliders do.
    estimates: dict[str, float]
    #: 95% intervals. None where the method supports none, and then a warning says why.
    intervals: dict[str, Interval | None]
    #: The negative log-likelihood, the sum of squares or the published J.
    objective: float
    #: Resolved, with the estimates in it, a start date if the data have dates, and enough days.
    scenario: dict[str, Any]
    warnings: list[str]
    #: How the data were used: the day 0 chosen, reports left out or merged.
    notes: list[str]
    r0: float | None
    r0_interval: Interval | None
    #: Comparable between fits to the same reports with the same objective. None for "seir-hcd".
    aic: float | None
    #: The share of the model's cases that are reported, fitted or fixed.
    reported: float
    series: list[SeriesFit]
    unknowns: dict[str, Unknown]
    #: With `free`, `bounds` and `series` filled in.
    settings: FitSettings
    verdict: Verdict

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON values, with each of `unknowns` as its label."""
        return {
            **self,
            "r0": self.r0 if self.r0 is not None and math.isfinite(self.r0) else None,
            "series": [dataclasses.asdict(series) for series in self.series],
            "unknowns": {name: unknown.label for name, unknown in self.unknowns.items()},
            "settings": self.settings.to_dict(),
            "verdict": dict(self.verdict),
        }
