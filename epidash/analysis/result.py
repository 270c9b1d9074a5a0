"""What `epidash.analyze` returns."""

import dataclasses

from epidash.analysis.dynamics import without_changes
from epidash.analysis.equilibria import Equilibrium, find_equilibria
from epidash.analysis.r0_elasticities import r0_elasticities
from epidash.analysis.routes import r0_routes
from epidash.record import Record
from epidash.simulation.evenly_mixed import evenly_mixed
from epidash.simulation.indicators import Indicators, reproduction_number
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario


@dataclasses.dataclass(frozen=True)
class Analysis(Record):
    r0: float | None
    r0_routes: dict[str, float]
    r0_elasticities: dict[str, float]
    equilibria: list[Equilibrium]
    #: Infections in an outbreak that nobody acts against, where it burns out. Otherwise None.
    final_size: float | None


def analyse(scenario: Scenario) -> Analysis:
    """With ages, R0 and the final size are by age. The rest is of the evenly mixed model."""
    mixed = evenly_mixed(scenario)
    equilibria = find_equilibria(mixed)
    size = None
    if burns_out(equilibria) or leaves_nobody(scenario, equilibria):
        size = final_size(Result(without_changes(scenario)).indicators)
    r0, _ = reproduction_number(scenario)
    return Analysis(r0, r0_routes(mixed), r0_elasticities(mixed), equilibria, size)


def burns_out(equilibria: list[Equilibrium]) -> bool:
    """Whether an outbreak can only end, somewhere on a continuum of disease-free states."""
    return len(equilibria) == 1 and equilibria[0].continuum


def leaves_nobody(scenario: Scenario, equilibria: list[Equilibrium]) -> bool:
    """Whether the population itself dies out, and any outbreak with it."""
    if [each.kind for each in equilibria] != ["disease-free"]:
        return False
    return (
        sum(equilibria[0].state[name] for name in scenario.model.people)
        < 1e-6 * scenario.one_person
    )


def final_size(indicators: Indicators) -> float:
    return indicators.initially_infected + indicators.total_infected
