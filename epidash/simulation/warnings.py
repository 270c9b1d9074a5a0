"""The warnings that travel with a run: likely slips in its model, and surprises in its result."""

import math
from collections.abc import Iterator

from epidash.models.cautions import Caution, cautions
from epidash.models.definition import Model
from epidash.models.expression import fold
from epidash.models.not_people import suspects
from epidash.models.reproduction import linearise
from epidash.simulation import phrases
from epidash.simulation.indicators import Indicators
from epidash.simulation.rows import Rows
from epidash.simulation.scenario import Scenario

# Measles has an R0 of about 15.
_IMPLAUSIBLE_R0 = 100
_FLEETING_PER_DAY = 24
_PER_YEAR = "This model runs in days. If its rates are per year, set its time unit."


def model_warnings(scenario: Scenario) -> list[str]:
    model = scenario.model
    return [_placed(model, each) for each in cautions(model) if not _is_harmless(each, scenario)]


def _is_harmless(caution: Caution, scenario: Scenario) -> bool:
    """Whether it is about pathogens without a unit that are in no count of people in this run."""
    if caution.kind != "not people":
        return False
    model = scenario.model
    suspect = next(each for each in suspects(model) if caution.path[1] in each.names)
    is_counted = any(name in model.prevalence for name in suspect.names)
    is_counted |= bool(scenario.start[model.indexes(suspect.names)].any())
    return suspect.unit == "pathogens" and not is_counted


def run_warnings(trajectory: Rows, indicators: Indicators) -> list[str]:
    return [
        *_implausible_r0(trajectory.scenario, indicators.r0),
        *_fleeting_illness(trajectory),
        *_empty_groups(trajectory),
    ]


def scenario_warnings(scenario: Scenario, r0: float | None) -> list[str]:
    """Those that need no run."""
    return [*model_warnings(scenario), *_implausible_r0(scenario, r0)]


def _placed(model: Model, caution: Caution) -> str:
    """The message with the flow that it is about, which only the editor can point at."""
    match caution.path:
        case ("flows", int(index), *_):
            flow = model.flows[index]
            return f"Flow {flow.arrow}, at the rate {flow.rate.text}: {caution.message}"
    return caution.message


def _implausible_r0(scenario: Scenario, r0: float | None) -> Iterator[str]:
    if r0 is None or not _IMPLAUSIBLE_R0 < r0 < math.inf:
        return
    message = f"R₀ is {phrases.ratio(r0)}, far above that of measles, which is about 15."
    undivided = [
        flow.rate.text
        for flow in scenario.model.flows
        if flow.kind == "infection"
        and fold(flow.rate.tree, lambda _: True, lambda _: True, lambda op, x: op != "/" and all(x))
    ]
    if undivided and not scenario.in_shares and not isinstance(scenario.model_reference, str):
        message += (
            f" Is /N missing from {undivided[0]}? Compartments count people here. For a model "
            "in shares of the population, divide by N or set the population to 1."
        )
    elif not isinstance(scenario.model_reference, str) and scenario.model.time_unit == "day":
        message += f" {_PER_YEAR}"
    yield message


def _fleeting_illness(trajectory: Rows) -> Iterator[str]:
    scenario, model = trajectory.scenario, trajectory.scenario.model
    if isinstance(scenario.model_reference, str) or model.time_unit != "day":
        return
    _, (moves,) = linearise(model, 0.0, scenario.start, scenario.values)
    for name, leaving in zip(model.infected, moves.diagonal().tolist(), strict=True):
        if name in model.prevalence and name in model.people and leaving > _FLEETING_PER_DAY:
            yield f"People stay in {name} for under an hour. {_PER_YEAR}"


def _empty_groups(trajectory: Rows) -> Iterator[str]:
    model = trajectory.scenario.model
    for name, group in model.other_groups.items():
        # A vaccinated group waits for its campaign, and has no infected of its own.
        is_fed = any(move.target == name for move in model.flows)
        is_fed |= any(move.target == name for move in model.measures)
        may_wait = is_fed and group.isdisjoint(model.infected)
        if not may_wait and not trajectory.rows[:, model.indexes(group)].any():
            yield f"{name} is empty on day 0, and stays so. Give it a number to start with."
