"""The numbers of a run that a lesson's formulas can name."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, partial

import numpy as np

from epidash.analysis.extinction import Fates, branching_chance, fates
from epidash.analysis.routes import r0_routes, route_names
from epidash.errors import InputError
from epidash.lessons import settings
from epidash.lessons.data import Points
from epidash.lessons.formulas import Formula
from epidash.models.expression import NAME
from epidash.simulation.evenly_mixed import evenly_mixed
from epidash.simulation.result import Result
from epidash.simulation.stochastic import Runs, plan_runs, simulate_runs
from epidash.simulation.summary import ever_infected

RANDOM_RUNS = 200
FIRST_SEED = 1
# Random runs are drawn again at each step of a drag, and their time grows with the population.
MOST_RANDOM_PEOPLE = 1000

_INDICATORS = {
    "r0": "r0",
    "peak": "peak_size",
    "peak_day": "peak_day",
    "end_day": "end_day",
    "deaths": "total_deaths",
    "herd_immunity": "herd_immunity",
    "endemic_level": "endemic_level",
    "doubling_days": "doubling_days",
    "hospital_peak": "hospital_peak",
    "days_over_beds": "days_over_capacity",
}


class RunNumbers(Mapping[str, float | None]):
    """Each is worked out when it is first asked for."""

    def __init__(self, result: Result, data: Points | None = None, seed: int = FIRST_SEED) -> None:
        self.result, self._seed = result, seed
        #: Whether any number so far is of the evenly mixed model, in place of one with ages.
        self.has_left_out_ages = False
        scenario, found = result.scenario, result.indicators
        self._makers: dict[str, Callable[[], float | None]] = {
            **{name: partial(found.get, key) for name, key in _INDICATORS.items()},
            "N": lambda: scenario.population,
            "infected": lambda: ever_infected(result),
            "beds": lambda: scenario.free_beds,
            "rt_start": self._rt_start,
            "random_runs": lambda: RANDOM_RUNS,
            "died_out": lambda: self.fates.chance,
            "died_out_theory": lambda: branching_chance(self.mixed),
        }
        if data:
            self._makers["error"] = partial(data.error, result)
            self._makers["data_peak"] = lambda: float(data.counts.max())
        for column, name in enumerate(scenario.model.compartments):
            self._makers |= {
                f"initial.{name}": partial(float, scenario.start[column]),
                f"at_peak.{name}": partial(self._at_peak, column),
                f"at_end.{name}": partial(found.at_end.get, name),
                f"highest.{name}": partial(self._highest, column),
            }
        if bands := result.bands:
            infected = bands.ever_infected(found.initially_infected)
            counts = {
                "people": bands.population,
                "infected": infected,
                "deaths": bands.total_deaths,
            }
            self._makers |= {
                f"band{number}.{name}": partial(float, count)
                for name, by_band in counts.items()
                for number, count in enumerate(by_band, 1)
            }
        for route in route_names(scenario.model).values():
            self._makers[f"route.{route.replace(' ', '_')}"] = partial(self._route, route)
        fields = scenario.to_dict()
        for name, path in settings.paths(scenario).items():
            self._makers.setdefault(name, partial(settings.value_at, fields, path))

    def __getitem__(self, name: str) -> float | None:
        return self._makers[name]()

    def __contains__(self, name: object) -> bool:
        return name in self._makers

    def __iter__(self) -> Iterator[str]:
        return iter(self._makers)

    def __len__(self) -> int:
        return len(self._makers)

    def add_run(self, prefix: str, other: "RunNumbers") -> None:
        _check_name(prefix, is_taken=any(name.startswith(f"{prefix}.") for name in self))
        self._makers |= {f"{prefix}.{name}": partial(other.get, name) for name in other}

    def define(self, name: str, formula: Formula) -> None:
        """Evaluated at once, so it sees only the names before it, which rules out cycles."""
        _check_name(name, is_taken=name in self)
        value = formula.value(self)
        self._makers[name] = lambda: value

    @cached_property
    def mixed(self) -> Result:
        """The run that random runs are made from. They cannot work by age."""
        if self.result.bands is None:
            return self.result
        self.has_left_out_ages = True
        return Result(evenly_mixed(self.result.scenario))

    @cached_property
    def random(self) -> Runs:
        scenario = self.result.scenario
        if (population := scenario.population / scenario.one_person) > MOST_RANDOM_PEOPLE:
            raise InputError(
                "Random runs in a lesson allow a population of at most {limit:,}, not "
                "{population:,.0f}.",
                code="lesson_population_too_large",
                limit=MOST_RANDOM_PEOPLE,
                population=population,
            )
        return simulate_runs(plan_runs(self.mixed, RANDOM_RUNS), self._seed)

    @cached_property
    def fates(self) -> Fates:
        return fates(self.mixed, self.random)

    def _rt_start(self) -> float:
        return float(self.result.rt(slice(1))[0])

    def _at_peak(self, column: int) -> float | None:
        trajectory, day = self.result.trajectory, self.result.indicators.peak_day
        if day is None:
            return None
        return float(np.interp(day, trajectory.times, trajectory.rows[:, column]))

    def _highest(self, column: int) -> float:
        return float(self.result.trajectory.rows[:, column].max())

    def _route(self, route: str) -> float | None:
        return r0_routes(self.result.scenario).get(route)


def _check_name(name: str, *, is_taken: bool) -> None:
    if not NAME.fullmatch(name):
        raise InputError(
            "{name!r} is not a name. Use letters, digits and underscores.",
            code="lesson_not_a_name",
            name=name,
        )
    if is_taken:
        raise InputError(
            "The name {name!r} is already in use. Choose another.",
            code="lesson_name_taken",
            name=name,
        )
