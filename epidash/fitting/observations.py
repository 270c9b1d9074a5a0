"""Puts a table of counts on a scenario's time axis, with the interval that each count covers."""

import dataclasses
import datetime as dt
from collections.abc import Mapping
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from epidash.errors import InputError
from epidash.fitting import spans
from epidash.fitting.settings import COLUMNS, Column, FitSettings
from epidash.models.definition import Model
from epidash.models.equations import Array
from epidash.models.library import all_models
from epidash.simulation import phrases
from epidash.simulation.scenario import Scenario

MAX_REPORTS = 2000
MAX_FIT_DAYS = 3650
_MOST_PEOPLE = 1e12
_EPOCH = dt.date(1970, 1, 1)


@dataclasses.dataclass(frozen=True)
class Reports:
    """One column. A count covers the days after its start, up to and with its end."""

    column: Column
    #: Minus infinity for a count of everything so far; the same as `ends` for current cases.
    starts: Array
    ends: Array
    counts: Array
    #: Tests on the same date, or NaN.
    tests: Array
    #: False where held out.
    used: NDArray[np.bool_]

    @property
    def spans(self) -> Array:
        return self.ends - np.maximum(self.starts, 0)

    def where(self, keep: NDArray[np.bool_]) -> Self:
        arrays = (self.starts, self.ends, self.counts, self.tests)
        starts, ends, counts, tests = (values[keep] for values in arrays)
        return type(self)(self.column, starts, ends, counts, tests, self.used[keep])


@dataclasses.dataclass(frozen=True)
class Observations:
    #: With a start date, if the data have dates.
    scenario: Scenario
    reports: list[Reports]
    notes: list[str]

    @property
    def last_day(self) -> float:
        """The last that is fitted."""
        return max(float(reports.ends[reports.used][-1]) for reports in self.reports)


def usable_columns(model: Model, cases: pd.DataFrame) -> list[Column]:
    """Those that the data have and the model has a counterpart for."""
    kinds = {flow.kind for flow in model.flows if not model.unit(flow.source or str(flow.target))}
    lacking = {"new_cases": "infection" not in kinds, "new_deaths": "death" not in kinds}
    return [c for c in COLUMNS if c in cases and cases[c].notna().any() and not lacking.get(c)]


def all_reports(cases: pd.DataFrame, column: Column) -> tuple[Reports, bool, list[str]]:
    """Gives one column with no model in mind, whether it has dates, and notes on its gaps.

    Its days are as `day_number` counts them if it has dates. It has no negative counts.
    """
    frame, dated = _in_time_order(cases)
    notes: list[str] = []
    reports = _reports(frame, column, cases.attrs, dated, np.ones(len(frame), bool), notes)
    return _without_corrections(reports, notes), dated, notes


def first_incomplete_day(cases: pd.DataFrame) -> float:
    """The first day that still waits for late reports, or infinity. Dates are `day_number`s."""
    incomplete = cases.attrs.get("incomplete")
    return float(incomplete["first_day"]) if incomplete else np.inf


def incomplete_note(cases: pd.DataFrame, last_day: float) -> str:
    """Says which counts are incomplete, if those up to `last_day` include any."""
    incomplete = cases.attrs.get("incomplete")
    return str(incomplete["note"]) if incomplete and last_day >= incomplete["first_day"] else ""


def date_of(day: float) -> str:
    """The date of a `day_number`."""
    return (_EPOCH + dt.timedelta(days=day)).isoformat()


def observe(scenario: Scenario, cases: pd.DataFrame, settings: FitSettings) -> Observations:
    if not isinstance(cases, pd.DataFrame):
        raise InputError(
            "cases must be a DataFrame, as read_cases gives, not {cases!r}.",
            code="cases_not_a_table",
            cases=cases,
        )
    if scenario.in_shares:
        raise InputError(
            "Counts need a population. A population of 1 means shares, so set it to the number of "
            "people that the counts come from, and give the start in people or per cent.",
            code="fit_needs_population",
        )
    frame, dated = _in_time_order(cases)
    notes: list[str] = []
    columns = _columns(scenario.model, frame, settings, notes)
    inside = _window(frame.index.to_numpy(), dated, settings)
    found = [_reports(frame, column, cases.attrs, dated, inside, notes) for column in columns]
    if late := incomplete_note(cases, max(reports.ends[-1] for reports in found)):
        notes.append(f"{late} They pull the curve down, so end the period before them.")
    zero = 0.0
    if dated:
        if scenario.start_date is None:
            date = date_of(_day_zero(found))
            scenario = dataclasses.replace(scenario, start_date=date)
            notes.append(f"Day 0 is {phrases.date(date, 0)}, just before the first cases fitted.")
        zero = day_number(str(scenario.start_date))
    found = [_from_day_zero(reports, zero, settings, notes) for reports in found]
    last = max(reports.ends[-1] for reports in found)
    if last > MAX_FIT_DAYS:
        raise InputError(
            "The data end on day {last:,.0f}, and a fit may span at most {limit:,} days. "
            "Move the start date closer to the data, or narrow the window.",
            code="fit_too_long",
            last=last,
            limit=MAX_FIT_DAYS,
        )
    found = [dataclasses.replace(r, used=r.ends <= last - settings.hold_out) for r in found]
    if settings.objective == "negative-binomial":
        found = [_without_corrections(reports, notes) for reports in found]
    for reports in found:
        _require_enough(reports)
    return Observations(scenario, found, notes)


def day_number(date: str) -> float:
    """Counts days from 1 January 1970."""
    return float((dt.date.fromisoformat(date) - _EPOCH).days)


def _in_time_order(cases: pd.DataFrame) -> tuple[pd.DataFrame, bool]:
    """The counts indexed by day number (since 1970 for dates), and whether they have dates."""
    if "date" not in cases and "day" not in cases:
        has_dates = isinstance(cases.index, pd.DatetimeIndex)
        if not has_dates and cases.index.name not in ("date", "day"):
            raise InputError("cases needs a 'date' or a 'day' column.", code="cases_without_time")
        cases = cases.rename_axis("date" if has_dates else cases.index.name).reset_index()
    dated = "date" in cases
    if dated:
        dates = pd.to_datetime(
            cases["date"].astype(str).str[:10], format="%Y-%m-%d", errors="coerce"
        )
        when = (dates - pd.Timestamp(_EPOCH)).dt.days.to_numpy(float)
    else:
        when = pd.to_numeric(cases["day"], errors="coerce").to_numpy(float)
    name, wanted = ("date", "dates such as 2020-05-02") if dated else ("day", "numbers")
    if not np.isfinite(when).all():
        bad = cases[name].iloc[int(np.argmin(np.isfinite(when)))]
        raise InputError(
            "cases.{name} must hold {wanted}, not {value!r}.",
            code="cases_bad_time",
            name=name,
            wanted=wanted,
            value=str(bad),
        )
    frame = pd.DataFrame(index=pd.Index(when))
    if frame.index.has_duplicates:
        twice = cases[name][frame.index.duplicated()].iloc[0]
        raise InputError(
            "cases lists {time} twice. Keep one place, one row a {name}.",
            code="cases_time_twice",
            time=str(twice)[:10],
            name=name,
        )
    for column in (*COLUMNS, "new_tests"):
        if column in cases:
            counts = pd.to_numeric(cases[column], errors="coerce").astype(float)
            if (wrong := cases[column].notna() & ~(counts.abs() <= _MOST_PEOPLE)).any():
                bad = cases[column][wrong].iloc[0]
                raise InputError(
                    "cases.{column} must hold counts, not {value!r}.",
                    code="counts_invalid",
                    column=column,
                    value=str(bad),
                )
            frame[column] = counts.to_numpy()
    return frame.sort_index(), dated


def _columns(
    model: Model, frame: pd.DataFrame, settings: FitSettings, notes: list[str]
) -> list[Column]:
    usable = usable_columns(model, frame)
    wanted = usable[:1] if settings.series is None else [c for c in COLUMNS if c in settings.series]
    if settings.objective == "seir-hcd":
        wanted = ["new_cases", "new_deaths"]
    for column in wanted or list(COLUMNS):
        has_counts = column in frame and frame[column].notna().any()
        if has_counts and column not in usable:
            raise _without_flow(model, column)
        if wanted and not has_counts:
            raise InputError(
                "This fit needs {column}, and the data have none.",
                code="counts_missing",
                column=column,
            )
    if not wanted:
        raise InputError(
            "A fit needs at least one series of counts: {columns}.",
            code="no_counts",
            columns=", ".join(COLUMNS),
        )
    if settings.series is None and (spare := [c for c in usable if c not in wanted]):
        notes.append(f"Not fitted: {' and '.join(COLUMNS[c].lower() for c in spare)}.")
    return wanted


def _without_flow(model: Model, column: Column) -> InputError:
    """Names the simplest built-in model that has what this one lacks."""
    kind = "death" if column == "new_deaths" else "infection"
    serves = next(key for key, m in all_models().items() if any(f.kind == kind for f in m.flows))
    return InputError(
        "{model} has no flow to compare {column} with. Choose a model that counts them, such as "
        "{other} ({other_id}).",
        code="counts_without_flow",
        model=model.name,
        column=column,
        other=all_models()[serves].name,
        other_id=serves,
    )


def _window(when: Array, dated: bool, settings: FitSettings) -> NDArray[np.bool_]:
    ends = []
    for name, end, default in (("first", settings.first, -np.inf), ("last", settings.last, np.inf)):
        if end is not None and isinstance(end, str) != dated:
            wanted = "a date" if dated else "a day's number"
            raise InputError(
                "{name} must be {wanted}, as in the data, not {end!r}.",
                code="window_end_kind",
                name=name,
                wanted=wanted,
                end=end,
            )
        ends.append(default if end is None else day_number(end) if isinstance(end, str) else end)
    return (ends[0] <= when) & (when <= ends[1])


def _reports(
    frame: pd.DataFrame,
    column: Column,
    attrs: Mapping[Any, Any],
    dated: bool,
    inside: NDArray[np.bool_],
    notes: list[str],
) -> Reports:
    when, counts = frame.index.to_numpy(float), frame[column].to_numpy(float)
    starts, ends = spans.covered(when, counts, column, attrs, dated)
    present = ~np.isnan(counts)
    if column != "current_cases":
        starts, padding = spans.without_padding(starts, ends, counts)
        present &= ~padding
        notes += spans.remarks(starts, ends, present & inside, COLUMNS[column])
    tests = frame["new_tests"].to_numpy(float) if "new_tests" in frame else when * np.nan
    reports = Reports(column, starts, ends, counts, tests, present).where(present & inside)
    # No deaths at all is information; no cases at all leaves nothing to fit.
    if not (len(reports.counts) if column == "new_deaths" else (reports.counts > 0).any()):
        raise InputError(
            "The window holds no {series}. Widen it.",
            code="window_empty",
            series=COLUMNS[column].lower(),
        )
    return reports


def _day_zero(found: list[Reports]) -> float:
    """Where the first report with any cases begins."""
    days = []
    for reports in found:
        for first in np.flatnonzero(reports.counts > 0)[:1]:
            start, end = reports.starts[first], reports.ends[first]
            gap = np.diff(reports.ends[:2]).max(initial=1)
            days.append(start if -np.inf < start < end else end - gap)
    return float(min(days, default=found[0].ends[0] - 1))


def _from_day_zero(
    reports: Reports, zero: float, settings: FitSettings, notes: list[str]
) -> Reports:
    label = COLUMNS[reports.column]
    starts, ends = reports.starts - zero, reports.ends - zero
    if starts[0] < 0 < ends[0]:
        starts[0] = -np.inf
    reports = dataclasses.replace(reports, starts=starts, ends=ends)
    keep = (starts >= 0) | (np.isinf(starts) & (ends >= 0))
    if not keep.any():
        raise InputError(
            "All {series} come before day 0. Set an earlier start date.",
            code="counts_before_start",
            series=label.lower(),
        )
    if early := np.count_nonzero(reports.counts[~keep]):
        notes.append(f"{label}: {early:,} report(s) from before day 0 were left out.")
    if settings.objective == "seir-hcd":
        daily = ends - starts == 1
        if (keep & daily).sum() < keep.sum() / 2:
            raise InputError(
                "The published SEIR-HCD objective needs daily counts.",
                code="objective_needs_daily_counts",
            )
        if longer := int((keep & ~daily).sum()):
            notes.append(f"{label}: {longer:,} report(s) of more than one day were left out.")
        keep &= daily
    if keep.sum() > MAX_REPORTS:
        raise InputError(
            "{series} has {count:,} reports, and a fit takes at most {limit:,}. Narrow the window.",
            code="too_many_reports",
            series=label,
            count=keep.sum(),
            limit=MAX_REPORTS,
        )
    return reports.where(keep)


def _without_corrections(reports: Reports, notes: list[str]) -> Reports:
    """Merges each negative count with the reports before it, which it corrects."""
    corrections = int((reports.counts < 0).sum())
    if not corrections:
        return reports
    starts, counts, kept = reports.starts.copy(), reports.counts.copy(), list[int]()
    dropped = 0
    for index in range(len(counts)):
        merged = len(kept)
        while counts[index] < 0 and merged and reports.column != "current_cases":
            before = kept[merged - 1]
            # A held-out correction must not reach back into what is fitted.
            if reports.ends[before] != starts[index] or reports.used[before] != reports.used[index]:
                break
            starts[index], counts[index] = starts[before], counts[index] + counts[before]
            merged -= 1
        if counts[index] >= 0:
            kept[merged:] = [index]
        else:
            dropped += 1
    label = COLUMNS[reports.column]
    if corrections > dropped:
        notes.append(
            f"{label}: {corrections - dropped} downward correction(s) were merged with the "
            "reports before them, which keeps the total."
        )
    if dropped:
        notes.append(f"{label}: {dropped} negative count(s) could not be merged and were left out.")
    merged_reports = dataclasses.replace(reports, starts=starts, counts=counts)
    return merged_reports.where(np.isin(np.arange(len(counts)), kept))


def _require_enough(reports: Reports) -> None:
    if (count := int(reports.used.sum())) < 3:
        remedy = "Widen the window" if reports.used.all() else "Hold out fewer days"
        raise InputError(
            "{series} has {count} report(s) to fit, and needs 3. {remedy}.",
            code="too_few_reports",
            series=COLUMNS[reports.column],
            count=count,
            remedy=remedy,
        )
