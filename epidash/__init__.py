"""Compartmental epidemic models: a dashboard, a command line and this small Python API."""

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

from epidash.analysis.result import Analysis, analyse
from epidash.errors import InputError
from epidash.simulation.result import Result
from epidash.simulation.scenario import resolve

# pandas and the optimisers are slow to import, so the functions that need them do it.
if TYPE_CHECKING:
    import datetime as dt

    import pandas as pd

    from epidash.cases.choices import Kind, TimeUnit
    from epidash.fitting.result import Fit
    from epidash.fitting.settings import Column, Objective
    from epidash.planning.plan import Plan

__all__ = ["InputError", "analyze", "estimate_rt", "fit", "optimize", "read_cases", "simulate"]


def simulate(scenario: Mapping[str, Any]) -> Result:
    """Run a scenario, such as `{"model": "sir", "preset": "liberia-2014"}`.

    The result has a daily `table`, the run's `indicators`, and `warnings` about likely slips.
    Bad input raises `InputError`.
    """
    return Result(resolve(scenario))


def analyze(scenario: Mapping[str, Any]) -> Analysis:
    """Explain a scenario, with its parameters before any intervention.

    The result has `r0`, `r0_routes`, `r0_elasticities`, `equilibria` and `final_size`.
    """
    return analyse(resolve(scenario))


def read_cases(
    path: str | os.PathLike[str],
    place: str | None = None,
    *,
    where: Mapping[str, str] | None = None,
    date: str | Sequence[str] | None = None,
    time_unit: "TimeUnit | None" = None,
    weeks: Literal["iso", "mmwr"] | None = None,
    cases: str | None = None,
    deaths: str | None = None,
    tests: str | None = None,
    current: str | None = None,
    kind: "Kind | Mapping[str, Kind] | None" = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    dated_by: Literal["start", "end"] | None = None,
    calendar: Literal["gregorian", "solar-hijri"] | None = None,
    decimal: Literal[".", ","] | None = None,
    repeats: Literal["sum", "last"] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> "pd.DataFrame":
    """Read one place's counts from a CSV, TSV, Excel, ODS or JSON file, in time order.

    A list with a row for each patient is counted by date. What is left out is worked out from the
    file. Where that is ambiguous, an `InputError` names the argument that settles it. The result's
    `attrs["notes"]` say which columns were taken, the period and the totals.
    """
    from epidash.cases.reader import read_path

    return read_path(
        path,
        place=place,
        where=where or {},
        date=date,
        time_unit=time_unit,
        weeks=weeks,
        cases=cases,
        deaths=deaths,
        tests=tests,
        current=current,
        kind=kind,
        date_order=date_order,
        dated_by=dated_by,
        calendar=calendar,
        decimal=decimal,
        repeats=repeats,
        sheet=sheet,
        encoding=encoding,
    )


def fit(
    scenario: Mapping[str, Any],
    cases: "pd.DataFrame",
    free: Sequence[str] | None = None,
    objective: "Objective" = "negative-binomial",
    seed: int = 0,
    *,
    bounds: Mapping[str, tuple[float, float]] | None = None,
    series: "Sequence[Column] | None" = None,
    first: "dt.date | str | float | None" = None,
    last: "dt.date | str | float | None" = None,
    hold_out: int = 0,
    cases_are: Literal["infections", "onsets"] = "infections",
    reported: float = 1.0,
    asymptomatic: float = 0.42,
    tested: float = 1.0,
    use_tests: bool = True,
) -> "Fit":
    """Estimate the values named in `free`, such as "beta" and "initial.E", from case counts.

    The result has `estimates`, 95% `intervals`, the `objective`'s value, the fitted `scenario`
    and `warnings`. Dates count from the scenario's `start_date`.
    """
    from epidash.fitting.engine import run_fit
    from epidash.fitting.settings import FitSettings

    settings = {
        "free": free,
        "objective": objective,
        "seed": seed,
        "bounds": bounds or {},
        "series": series,
        "first": first,
        "last": last,
        "hold_out": hold_out,
        "cases_are": cases_are,
        "reported": reported,
        "asymptomatic": asymptomatic,
        "tested": tested,
        "use_tests": use_tests,
    }
    return run_fit(resolve(scenario), cases, FitSettings.read(settings, "fit"))


def optimize(
    scenario: Mapping[str, Any],
    free: Mapping[str, tuple[float, float]],
    minimize: str,
    at_most: Mapping[str, float] | None = None,
    seed: int = 0,
) -> "Plan":
    """Find the timing and strength of measures that make a quantity such as "peak_size" lowest.

    `free` gives bounds, as in `{"interventions.0.start": (0, 200)}`, and `at_most` limits, as in
    `{"hospital_peak": 43600}`. The result has the best `scenario`, its free `values`, the
    `objective`'s value, whether it is `feasible` within the limits, and `warnings`.
    """
    from epidash.planning.aims import read_request
    from epidash.planning.plan import answer_request

    return answer_request(resolve(scenario), read_request(free, minimize, at_most, seed))[0]


def estimate_rt(
    cases: "pd.DataFrame | Sequence[float]",
    serial_interval: Sequence[float] | Mapping[str, float],
    window: int = 7,
) -> "pd.DataFrame":
    """Estimate Rt from daily counts, with no model (Cori and others 2013).

    `serial_interval` is a list of weights from day 0, or `{"mean": 4.7, "sd": 2.9}`. The result
    has the `date` or `day` on which each window ends, `rt`, and its 95% interval `low` to `high`.
    """
    from epidash.fitting.rt import rt_from_counts

    return rt_from_counts(cases, serial_interval, window)
