"""R0, peak, end and totals for every member of an ensemble, by the rules of a single run.

They are read off a grid for all members at once. The few members that a grid cannot do justice
to, such as a spike between two points, are measured as single runs.
"""

import contextlib
from collections.abc import Mapping

import numpy as np

from epidash.models.columns import COMPARTMENTS, TOTALS
from epidash.models.disease_free import UndefinedR0, reference_state
from epidash.models.equations import Array
from epidash.models.reproduction import reproduction_numbers
from epidash.progress import Progress, ignore_progress
from epidash.simulation.ensemble import Ensemble
from epidash.simulation.indicators import reproduction_number
from epidash.simulation.milestones import LEVEL, PLATEAU, QUIET_DAYS, UNDER_ONE
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.simulation.span import EMPTIED, UNRESOLVED
from epidash.simulation.trajectory import GRID

_KEYS = ("peak_day", "peak_size", "end_day", "total_infected", "total_deaths")
# Most runs end early, so only those that have not are solved further.
_EARLY_HORIZONS = (800, 2400)
_DAYS = GRID[(GRID <= 800) | (GRID % 2 == 0)]
_JUST_BEFORE = 1e-7
# The relative change over one grid step above which a cubic no longer fits a peak to 1e-4.
_SHARP = 0.1
_RT_EVERY = 32


def ensemble_r0(scenario: Scenario, members: Mapping[str, Array]) -> Array:
    """NaN where R0 is undefined."""
    ensemble, model = Ensemble.checked(scenario, members), scenario.model
    has_groups = len(model.susceptible) > 1 or len(model.people) < len(model.compartments)
    if (
        has_groups
        or scenario.ages
        or model.other_groups
        or reproduction_number(scenario)[0] is None
    ):
        each = (reproduction_number(ensemble.member(i))[0] for i in range(len(ensemble)))
        return np.array(list(each), dtype=float)
    states = ensemble.built_in.copy()
    states[model.indexes(model.infected)] = 0
    states[model.indexes([model.remainder])] += scenario.population - states.sum(axis=0)
    rates = model.equations.bound_rates(ensemble.values)(0.0, states)
    change = np.abs(model.equations.stoichiometry @ rates).max(axis=0)
    for index in np.flatnonzero(~(change <= 1e-13 * np.abs(rates).sum(axis=0))):
        states[:, index] = np.nan
        with contextlib.suppress(UndefinedR0):
            states[:, index] = reference_state(model, ensemble.member(int(index)).values).state
    r0 = reproduction_numbers(model, 0.0, states, ensemble.values)
    return np.where(np.isnan(states[0]), np.nan, r0)


def ensemble_indicators(
    scenario: Scenario, members: Mapping[str, Array], progress: Progress = ignore_progress
) -> dict[str, Array]:
    """By indicator, a value for each member: NaN where it has none."""
    ensemble = Ensemble.checked(scenario, members)
    found = np.full((len(ensemble), len(_KEYS)), np.nan)
    for chunk in ensemble.chunks(800):
        pending = np.arange(chunk.start, chunk.stop)
        schedule = ensemble.subset(chunk).schedule
        last_change = min(schedule.last_change, schedule.horizon)
        shortest = min(max(last_change + QUIET_DAYS, scenario.days), schedule.horizon)
        for horizon in (*_EARLY_HORIZONS, schedule.horizon):
            if not pending.size or horizon < shortest:
                continue
            breaks = np.array([day for day in schedule.breaks if day <= horizon])
            days = np.unique(
                np.concatenate(
                    [[0, horizon], _DAYS[horizon >= _DAYS], breaks, breaks - _JUST_BEFORE]
                )
            )
            done = np.zeros(len(pending), dtype=bool)
            for part in ensemble.subset(pending).chunks(len(days)):
                progress(chunk.start / len(ensemble))
                some = ensemble.subset(pending[part])
                found[pending[part]], done[part] = _read(some, days, last_change)
            pending = pending[~done]
        for index in np.flatnonzero(np.isinf(found[chunk, 0])) + chunk.start:
            progress(index / len(ensemble))
            alone = Result(ensemble.member(int(index))).indicators
            found[index] = np.array([alone[key] for key in _KEYS], dtype=float)
        progress(chunk.stop / len(ensemble))
    return {"r0": ensemble_r0(scenario, members), **dict(zip(_KEYS, found.T, strict=True))}


def _read(ensemble: Ensemble, days: Array, last_change: float) -> tuple[Array, np.ndarray]:
    """Each member's indicators, infinite if it needs a single run, and whether they are final."""
    model = ensemble.scenario.model
    rows = ensemble.solve(days)
    everyone, index = np.arange(len(ensemble)), np.arange(len(days))
    prevalence = rows[:, :, model.indexes(model.prevalence)].sum(axis=2)
    cases = prevalence / ensemble.scenario.one_person
    next_case = np.minimum.accumulate(np.where(cases >= 1, days, np.inf)[:, ::-1], axis=1)
    quiet = (next_case[:, ::-1] > days + QUIET_DAYS) & (days + QUIET_DAYS <= days[-1])

    is_falling = np.diff(cases, axis=1, append=0) <= 0
    met, _ = _first_end(ensemble, days, rows, quiet & is_falling & (days >= last_change))
    last, is_over, is_doubtful = _spans(ensemble, days, rows, cases, met)
    top = np.where(index <= last[:, None], prevalence, -1).argmax(axis=1)
    has_peak = prevalence[everyone, top] > prevalence[everyone, last] * (1 + LEVEL)
    peak_day, peak_size, sharp = _peaks(ensemble, days, rows, top)
    is_as_high = prevalence >= prevalence[everyone, top][:, None] * (1 - PLATEAU)
    sharp |= np.ptp(np.where(is_as_high, days, days[top][:, None]), axis=1) > 1

    after_peak = index >= top[:, None]
    end, by_rt = _first_end(ensemble, days, rows, quiet & after_peak)
    with np.errstate(all="ignore"):
        before, after = np.log(cases[everyone, end - 1]), np.log(cases[everyone, end])
        end_day = days[end] + (days[end] - days[end - 1]) * after / (before - after)
        crosses_gently = (before >= 0) & (before - after < 1)
    end_day = np.where(end > 0, end_day, np.where(end == 0, 0, np.nan))
    nobody = ~rows[:, :, model.indexes(model.infected)].any(axis=(1, 2))

    peaks = np.where(has_peak, [peak_day, peak_size], np.nan)
    found = np.column_stack(
        [*peaks, np.where(nobody, np.nan, end_day), rows[everyone, last, TOTALS]]
    )
    found[~nobody & (is_doubtful | (has_peak & sharp) | by_rt | ((end > 0) & ~crosses_gently))] = (
        np.inf
    )
    return found, is_over | nobody


def _spans(
    ensemble: Ensemble, days: Array, rows: Array, cases: Array, met: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """As `find_span`: each member's last row, whether it is final, and whether it is in doubt."""
    scenario, model = ensemble.scenario, ensemble.scenario.model
    stages = rows[:, :, model.indexes(model.stages)]
    little = EMPTIED * stages.max(axis=1) + 10 * UNRESOLVED * scenario.one_person
    is_over = (met >= 0) & (stages[:, -1] <= little).all(axis=1)
    last, is_doubtful = np.full(len(met), len(days) - 1), (met >= 0) & ~is_over
    returned = (cases >= 1) & (np.arange(len(days)) >= met[:, None]) & (met >= 0)[:, None]
    shown = int(np.searchsorted(days, scenario.days, side="right"))
    for member in np.flatnonzero(returned.any(axis=1)):
        quiet, regrown = met[member], returned[member].argmax()
        infected = rows[member, quiet : regrown + 1, model.indexes(model.infected)].sum(axis=0)
        last[member] = trough = quiet + infected.argmin()
        top = cases[member, : max(shown, trough)].argmax()
        is_over[member], is_doubtful[member] = True, not top <= trough < regrown
    return last, is_over, is_doubtful


def _first_end(
    ensemble: Ensemble, days: Array, rows: Array, quiet: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each member's first quiet row with Rt under 1, or -1; and whether it waited for Rt."""
    begins = np.diff(quiet, axis=1, prepend=False) & quiet
    first = np.full(len(ensemble), -1)
    # Rt is costly: it is taken where a quiet spell begins, and only now and then within it.
    for sparse in (False, True):
        probed = quiet & (np.arange(len(days)) % _RT_EVERY == 0) if sparse else begins
        members, when = np.nonzero(probed & ((first < 0)[:, None] | (days < days[first][:, None])))
        under = ensemble.rt(members, days[when], rows[members, when]) < UNDER_ONE
        ended, position = np.unique(members[under], return_index=True)
        first[ended] = when[under][position]
    return first, (first >= 0) & ~begins[np.arange(len(first)), first]


def _peaks(
    ensemble: Ensemble, days: Array, rows: Array, top: np.ndarray
) -> tuple[Array, Array, np.ndarray]:
    """The day and size of each peak, from a cubic on each side of its highest grid point."""
    model, everyone = ensemble.scenario.model, np.arange(len(ensemble))
    columns = model.indexes(model.prevalence)
    signs = model.equations.stoichiometry[columns].sum(axis=0)
    s = np.linspace(0, 1, 65)[:, None]
    times, heights, steep = [], [], []
    for left in (np.maximum(top - 1, 0), np.minimum(top, len(days) - 2)):
        start, step = days[left], days[left + 1] - days[left]
        ends = []
        for row, day in ((left, start), (left + 1, start + step * (1 - 1e-3))):
            state = rows[everyone, row, COMPARTMENTS].T
            rates = model.equations.bound_rates(ensemble.schedule.values_at(day))(day, state)
            ends.append((state[columns].sum(axis=0), step * (signs @ rates)))
        (a, slope_a), (b, slope_b) = ends
        times.append(start + s * step)
        heights.append(
            a
            + s * slope_a
            + s**2 * (3 * (b - a) - 2 * slope_a - slope_b)
            + s**3 * (2 * (a - b) + slope_a + slope_b)
        )
        steep.append(np.abs(slope_a - slope_b) > _SHARP * np.maximum(a, b))
    day, size = np.vstack(times), np.vstack(heights)
    best = size.argmax(axis=0)
    return day[best, everyone], size[best, everyone], steep[0] | steep[1]
