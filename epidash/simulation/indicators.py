"""The numbers that sum up a run."""

import dataclasses
import math
from typing import Literal

import numpy as np

from epidash.errors import InputError
from epidash.models.columns import COMPARTMENTS, DEATHS, INFECTIONS
from epidash.models.definition import Model
from epidash.models.disease_free import UndefinedR0
from epidash.models.equations import Array
from epidash.models.parts import DAYS_PER_YEAR
from epidash.models.reproduction import basic_reproduction_number, growth_rate, person_to_person
from epidash.record import Record
from epidash.simulation import hospital, milestones
from epidash.simulation.scenario import Scenario
from epidash.simulation.span import Span
from epidash.simulation.split_scenario import as_solved
from epidash.simulation.trajectory import Trajectory

Outcome = Literal["ends", "endemic", "unfinished", "no-infection"]

_SETTLING_DAYS = tuple(years * DAYS_PER_YEAR for years in (5, 6, 7, 8))
_NO_GROWTH = 1e-12
# A rise and a fall of this share of the endemic level make a wave.
_WAVE = 0.1
# In people: the tolerance of the infected past the horizon, where no trough needs following.
_FAR = 1e-9


@dataclasses.dataclass(frozen=True)
class Indicators(Record):
    r0: float | None
    #: Why R0 is None, where it is.
    r0_undefined: str | None
    peak_day: float | None
    peak_size: float | None
    end_day: float | None
    outcome: Outcome
    endemic_level: float | None
    regrows_day: float | None
    at_end: dict[str, float]
    initially_infected: float
    total_infected: float
    total_deaths: float
    #: The day at which the totals were cut, or None if nothing more is to come.
    totals_day: float | None
    herd_immunity: float | None
    growth_rate: float | None
    doubling_days: float | None
    halving_days: float | None
    hospital_peak: float | None
    days_over_capacity: float | None


def reproduction_number(scenario: Scenario) -> tuple[float | None, str | None]:
    """R0, or None and the reason why there is none."""
    scenario = as_solved(scenario)
    try:
        return basic_reproduction_number(scenario.model, scenario.values, scenario.reference), None
    except UndefinedR0 as reason:
        return None, str(reason)


def infected_people(model: Model) -> list[str]:
    """The infected compartments that count people."""
    return [name for name in model.infected if name in model.people]


def measure(trajectory: Trajectory, span: Span) -> Indicators:
    scenario = trajectory.scenario
    model = scenario.model
    r0, r0_undefined = reproduction_number(scenario)
    last_row, is_complete = span
    final = trajectory.rows[last_row]
    horizon = int(trajectory.index(scenario.schedule.horizon))

    peak = end = regrows_day = endemic_level = growth = None
    outcome: Outcome = "no-infection"
    if trajectory.infected(trajectory.rows[: last_row + 1]).any():
        peak = milestones.find_peak(trajectory, last_row, trajectory.prevalence)
        highest = trajectory.times[trajectory.prevalence(trajectory.rows[: last_row + 1]).argmax()]
        end = milestones.find_end(trajectory, peak.day if peak else float(highest), horizon)
        growth = growth_rate(
            model, trajectory.rows[0, COMPARTMENTS], scenario.schedule.values_at(0.0)
        )
        if end:
            outcome = "ends"
            regrown = milestones.first_case(trajectory, int(trajectory.index(end.day)) + 1, horizon)
            regrows_day = None if regrown is None else float(trajectory.times[regrown])
        else:
            endemic_level = _endemic_level(trajectory, horizon)
            outcome = "unfinished" if endemic_level is None else "endemic"

    at_end = (end.row if end else final)[COMPARTMENTS]
    peak_size = float(trajectory.prevalence(peak.row)) if peak else None
    load = None
    if scenario.counts_patients:
        load = hospital.measure_load(trajectory, last_row, peak_size)
    return Indicators(
        r0=r0,
        r0_undefined=r0_undefined,
        peak_day=peak.day if peak else None,
        peak_size=peak_size,
        end_day=end.day if end else None,
        outcome=outcome,
        endemic_level=endemic_level,
        regrows_day=regrows_day,
        at_end=dict(zip(model.compartments, at_end.tolist(), strict=True)),
        initially_infected=float(trajectory.rows[0] @ trajectory.summing(infected_people(model))),
        total_infected=float(final[INFECTIONS]),
        total_deaths=float(final[DEATHS]),
        totals_day=None if is_complete else float(trajectory.times[last_row]),
        herd_immunity=None if r0 is None else _herd_immunity(scenario, r0),
        growth_rate=growth,
        doubling_days=math.log(2) / growth if growth and growth > _NO_GROWTH else None,
        halving_days=-math.log(2) / growth if growth and growth < -_NO_GROWTH else None,
        hospital_peak=load.peak if load else None,
        days_over_capacity=load.days_over if load else None,
    )


def _herd_immunity(scenario: Scenario, r0: float) -> float:
    """Only people can be made immune, so with mosquitoes it takes more than 1 - 1/R0."""
    model = scenario.model
    if r0 > 1 and model.has_vectors:
        r0 = person_to_person(model, scenario.reference.state, scenario.values)
    return 1 - 1 / max(r0, 1)


def _endemic_level(trajectory: Trajectory, last_row: int) -> float | None:
    """The prevalence at which the run has settled, or around which it swings."""
    model = trajectory.scenario.model
    last_day = trajectory.times[last_row]
    days = np.arange(last_day - 2 * max(_SETTLING_DAYS), last_day) + 1
    indexes = trajectory.index(days)
    prevalence = trajectory.prevalence(trajectory.rows)[indexes]
    # Waves every second or third year look level only over a whole number of their cycles.
    means = [(prevalence[-2 * n : -n].mean(), prevalence[-n:].mean()) for n in _SETTLING_DAYS]
    earlier, later = min(means, key=lambda pair: max(abs(pair[1] - pair[0]), 0.05 * means[0][1]))
    rows = trajectory.rows[indexes[[-2 * _SETTLING_DAYS[0], -1]]]
    last_year = prevalence[-DAYS_PER_YEAR:]
    steady = np.ptp(last_year) <= 1e-3 * last_year[-1]
    if not later > 0 or not (steady or abs(later - earlier) < 0.25 * later):
        return None
    # A very slow outbreak looks level too, but it uses up people whom nothing replaces.
    susceptible = rows @ trajectory.summing([n for n in model.susceptible if n in model.people])
    infections = rows[-1, INFECTIONS] - rows[0, INFECTIONS]
    if infections > 1e-3 * later and susceptible[0] - susceptible[-1] > 0.5 * infections:
        return None
    if steady:
        return float(last_year[-1])
    schedule = trajectory.scenario.schedule
    if schedule.last_change > last_day or swings(prevalence[-_SETTLING_DAYS[0] :]):
        return float(later)
    return _limit(trajectory, last_row)


def swings(cases: Array) -> bool:
    """Whether a stretch of prevalence both rises and falls enough to be called waves."""
    rise, fall = cases - np.minimum.accumulate(cases), np.maximum.accumulate(cases) - cases
    return bool(min(rise.max(), fall.max()) > _WAVE * cases.mean())


def _limit(trajectory: Trajectory, row: int) -> float | None:
    """The prevalence to which a run that still drifts settles in the centuries after, if any."""
    days = trajectory.times[row] + DAYS_PER_YEAR * np.array([0, 250, 300])
    try:
        now, later, last = trajectory.prevalence(
            trajectory.solve(days, trajectory.rows[row], _FAR * trajectory.scenario.one_person)
        )
    except InputError:
        return None
    return float(last) if last > 1e-3 * now and abs(last - later) < 0.02 * last else None
