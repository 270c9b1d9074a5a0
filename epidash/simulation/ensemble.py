"""Many variants of one scenario, solved together as one large system.

LSODA controls the largest error over all components, not their average, so one difficult member
cannot hide among easy ones. Members do not interact, so its Jacobian is a narrow band.
"""

import dataclasses
import itertools
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cached_property

import numpy as np

from epidash.errors import InputError
from epidash.models.columns import COMPARTMENTS, TOTAL_COUNT, with_zero_totals
from epidash.models.disease_free import built_in_start
from epidash.models.equations import Array, Value
from epidash.models.reproduction import reproduction_numbers
from epidash.models.switches import inside
from epidash.progress import Progress, ignore_progress
from epidash.simulation.budget import Spend, StepBudget
from epidash.simulation.scenario import Scenario, check, require_compartment, require_parameter
from epidash.simulation.schedule import Schedule
from epidash.simulation.solver import (
    check_solution,
    clear_absent,
    integrate,
    longest_step,
)
from epidash.simulation.stacked import stacked_derivative
from epidash.simulation.trajectory import FILLING_DAYS

INITIAL = "initial."

_MOST_MEMBERS_AT_ONCE = 1000
_MOST_NUMBERS_AT_ONCE = 7_500_000
_RELATIVE_TOLERANCE = 1e-7
_TOLERANCE_PEOPLE = 1e-7
_TOLERANCE_INFECTED = 1e-13
# Members that sink below this and might regrow are solved again, following the infected down.
_TRUSTED_INFECTED = 1e-6
_TOLERANCE_IN_TROUGH = 1e-200
_TROUGH_RELATIVE_TOLERANCE = 1e-10
_LONGEST_GAP = 16
_CALLS = 200_000


@dataclasses.dataclass(frozen=True)
class Ensemble:
    """`varied` maps parameters, or "initial." and a compartment, to one value per member."""

    scenario: Scenario
    varied: Mapping[str, Array]
    tolerance: float = _RELATIVE_TOLERANCE

    @classmethod
    def checked(cls, scenario: Scenario, members: Mapping[str, Array]) -> "Ensemble":
        varied = {name: np.asarray(values, dtype=float) for name, values in members.items()}
        if len({values.shape for values in varied.values()}) != 1:
            raise InputError(
                "An ensemble needs the same number of values for all that it varies.",
                code="ensemble_lengths",
            )
        for name, values in varied.items():
            if name.startswith(INITIAL):
                require_compartment(scenario.model, name.removeprefix(INITIAL), "The ensemble")
                continue
            require_parameter(scenario.model, name, "The ensemble")
            for extreme in (values.min(), values.max()):
                check(scenario.with_parameters({name: float(extreme)}))
        return cls(scenario, varied)

    def __len__(self) -> int:
        return len(next(iter(self.varied.values())))

    def subset(self, members: np.ndarray | slice) -> "Ensemble":
        return dataclasses.replace(self, varied={n: v[members] for n, v in self.varied.items()})

    def member(self, index: int) -> Scenario:
        own = {name: float(values[index]) for name, values in self.varied.items()}
        initial = {n.removeprefix(INITIAL): own.pop(n) for n in list(own) if n.startswith(INITIAL)}
        start = self.scenario.to_dict()["initial"] | initial
        return dataclasses.replace(self.scenario.with_parameters(own), initial=start)

    def chunks(self, rows: int) -> Iterator[slice]:
        """Slices of members that share their breaks, and whose `rows` rows fit in memory."""
        model = self.scenario.model
        size = min(_MOST_MEMBERS_AT_ONCE, _MOST_NUMBERS_AT_ONCE // (rows * self._width) or 1)
        edges = {0, len(self)}
        lags = model.lags if self.scenario.schedule.changing else frozenset()
        for name in (lags | model.equations.switches.names) & self.varied.keys():
            edges |= {*(np.flatnonzero(np.diff(self.varied[name])) + 1).tolist()}
        for first, last in itertools.pairwise(sorted(edges)):
            count = -(-(last - first) // size)
            cuts = np.linspace(first, last, count + 1).round().astype(int).tolist()
            yield from itertools.starmap(slice, itertools.pairwise(cuts))

    @cached_property
    def values(self) -> dict[str, Value]:
        own = {name: v for name, v in self.varied.items() if not name.startswith(INITIAL)}
        return {**self.scenario.values, **own}

    @cached_property
    def schedule(self) -> Schedule:
        """For the members of one chunk, who share their lags."""
        scenario, lags = self.scenario, self.scenario.model.lags & self.varied.keys()
        values = self.values | {lag: float(self.varied[lag][0]) for lag in lags}
        changes = (scenario.interventions, scenario.pulses, scenario.series, scenario.days)
        return Schedule(scenario.model, values, *changes)

    @cached_property
    def built_in(self) -> Array:
        """The model's own start, as (compartments, members)."""
        model = self.scenario.model
        if any(c.start and c.start.names & self.varied.keys() for c in model.compartments.values()):
            members = map(self.member, range(len(self)))
            return np.array([built_in_start(model, member.values) for member in members]).T
        return np.repeat(built_in_start(model, self.scenario.values)[:, None], len(self), axis=1)

    @cached_property
    def start(self) -> Array:
        """People on day 0, as (compartments, members)."""
        scenario, model = self.scenario, self.scenario.model
        placed = scenario.start - built_in_start(model, scenario.values)
        state: Array = self.built_in + placed[:, None]
        for index, name in enumerate(model.compartments):
            if INITIAL + name in self.varied:
                state[index] = self.built_in[index] + self.varied[INITIAL + name]
        state[model.indexes([model.remainder])] += scenario.population - model.is_person @ state
        if not state.min() >= -1e-9 * scenario.population:
            raise InputError(
                "With some of these values, day 0 holds more than the population.",
                code="ensemble_start_exceeds_population",
            )
        return np.maximum(state, 0)

    def rt(self, members: np.ndarray, days: Array, rows: Array) -> Array:
        """Rt for pairs of a member and a day, given their rows."""
        if not len(members):
            return np.empty(0)
        values = self.subset(members).schedule.values_at(days)
        model = self.scenario.model
        seeded = (self.start.T[members] + rows[:, COMPARTMENTS])[
            :, model.indexes(model.infected)
        ] > 0
        return reproduction_numbers(model, days, rows[:, COMPARTMENTS].T, values, seeded)

    def solve(self, days: Array) -> Array:
        """One chunk's rows, as (members, days, columns). A pulse's day has the state after it."""
        if np.diff(days, prepend=0).max() > _LONGEST_GAP:
            # A trough must not pass unseen between two of the days asked for.
            closer = np.union1d(days, np.arange(0, days[-1], _LONGEST_GAP))
            return self.solve(closer)[:, np.searchsorted(closer, days)]
        rows = self._solve(days, deep=False)
        doubtful = self._may_regrow(days, rows)
        if doubtful.size:
            rows[doubtful] = self.subset(doubtful)._solve(days, deep=True)
        return rows

    def solve_once(self, days: Array) -> Array:
        """As `solve`, but members that regrow from a deep trough are not solved again."""
        return self._solve(days, deep=False)

    @property
    def _width(self) -> int:
        return len(self.scenario.model.compartments) + TOTAL_COUNT

    @property
    def _out_of_reach(self) -> frozenset[str]:
        """As the scenario's. A fit's changes hold arrays, which that cannot take."""
        changes = self.scenario.interventions
        numbers: list[object] = [x for c in changes for x in (c.start, c.end, c.factor, c.value)]
        numbers += [points[0][1] for points in self.scenario.series.values()]
        is_varied = any(isinstance(number, np.ndarray) for number in numbers)
        return frozenset() if is_varied else self.scenario.out_of_reach

    def _may_regrow(self, days: Array, rows: Array) -> np.ndarray:
        model = self.scenario.model
        weights = with_zero_totals([name in model.infected for name in model.compartments])
        low = _TRUSTED_INFECTED * self.scenario.one_person > (rows.transpose(1, 0, 2) @ weights).T
        if model.equations.uses_time:
            return np.flatnonzero(low.any(axis=1))
        probed = np.zeros(len(days), dtype=bool)
        probed[:: max(1, len(days) // 8)] = probed[-1] = True
        after_breaks = np.searchsorted(days, self.schedule.breaks[:200])
        probed[after_breaks[after_breaks < len(days)]] = True
        members, probe = np.nonzero(low[:, probed])
        when = np.flatnonzero(probed)[probe]
        can_grow = self.rt(members, days[when], rows[members, when]) >= 1
        has_grown = (low[:, :-1] & ~low[:, 1:]).any(axis=1)
        return np.union1d(members[can_grow], np.flatnonzero(has_grown))

    def _solve(self, days: Array, *, deep: bool, trust_reach: bool = True) -> Array:
        if self.scenario.ages:
            raise ValueError("A scenario with ages must first be split, or evenly mixed.")
        model, schedule, width = self.scenario.model, self.schedule, self._width
        infected, person = model.indexes(model.infected), self.scenario.one_person
        absent = self._out_of_reach if trust_reach else frozenset()
        state = schedule.after_pulses(0.0, with_zero_totals(self.start))
        # The solver's own arrays become the rows where they can: copies cost a fifth of the time.
        pieces = [np.repeat(state.T[None], np.count_nonzero(days <= 0), axis=0)]
        budget = StepBudget(_CALLS)
        stops = {0.0, *schedule.breaks, float(days[-1])}
        stops |= {day + FILLING_DAYS for day in stops if deep}
        for now, stop in itertools.pairwise(sorted(day for day in stops if day <= days[-1])):
            wanted = slice(*np.searchsorted(days, [now, stop], side="right"))
            times = np.concatenate([[now], np.maximum(days[wanted], now + 1e-9), [stop + 1e-9]])
            tolerances = np.full(state.shape, _TOLERANCE_PEOPLE * person)
            tolerances[infected] = _TOLERANCE_INFECTED * person
            if deep:
                share = _TOLERANCE_INFECTED if stop - now < 2 * FILLING_DAYS else 0
                low = np.maximum(share * state[infected].sum(axis=0), _TOLERANCE_IN_TROUGH)
                tolerances[infected] = np.where(state[infected] > 0, low, tolerances[infected])
            solution = integrate(
                self._derivative(now, stop, budget.spender(), absent),
                state.T.ravel(),
                times,
                rtol=_TROUGH_RELATIVE_TOLERANCE if deep else self.tolerance,
                atol=tolerances.T.ravel(),
                hmax=longest_step(self.scenario),
                ml=width - 1,
                mu=width - 1,
            ).reshape(len(times), len(self), width)
            if absent and not clear_absent(self.scenario, absent, solution):
                return self._solve(days, deep=deep, trust_reach=False)
            check_solution(self.scenario, times, solution)
            np.maximum(solution, 0, out=solution)
            state = schedule.after_pulses(stop, solution[-1].T)
            solution[1:-1][days[wanted] == stop] = state.T
            if now == 0 and len(pieces[0]) == 1:
                pieces = [solution[:-1]]
            else:
                pieces.append(solution[1:-1])
        return (pieces[0] if len(pieces) == 1 else np.concatenate(pieces)).transpose(1, 0, 2)

    def _derivative(
        self, start: float, end: float, spend: Spend, absent: Collection[str]
    ) -> Callable[[Array, float], Array]:
        model = self.scenario.model
        values, slopes = self.schedule.line(start, end)
        steady_rates = model.equations.bound_rates(values)
        between_jumps = inside(start, end) if model.equations.switches else None

        def rates(t: float, state: Array) -> Array:
            if between_jumps:
                t = between_jumps(t)
            moved = {name: values[name] + slope * (t - start) for name, slope in slopes.items()}
            bound = model.equations.bound_rates(values | moved) if moved else steady_rates
            return bound(t, state)

        return stacked_derivative(model, len(self), rates, spend, absent)


def solve_ensemble(
    scenario: Scenario,
    members: Mapping[str, Array],
    days: Array,
    progress: Progress = ignore_progress,
    pick: Callable[[Array], Array] | None = None,
) -> Array:
    """Rows as (members, days, compartments and then infections and deaths so far).

    `pick` reduces each chunk of members before it is kept, which bounds the memory used.
    """
    ensemble = Ensemble.checked(scenario, members)
    times = np.asarray(days, dtype=float)
    kept = np.empty(0)
    for chunk in ensemble.chunks(len(times) + int(times[-1] / _LONGEST_GAP)):
        rows = ensemble.subset(chunk).solve(times)
        picked = pick(rows) if pick else rows
        progress(chunk.stop / len(ensemble))
        if len(rows) == len(ensemble):
            return picked
        if chunk.start == 0:
            # In the chunk's own memory order, which makes the copies several times as fast.
            kept = np.empty_like(picked, shape=(len(ensemble), *picked.shape[1:]))
        kept[chunk] = picked
    return kept
