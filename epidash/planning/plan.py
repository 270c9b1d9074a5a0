"""What `epidash.optimize` does and gives."""

import dataclasses
from typing import Any

from epidash.planning import words
from epidash.planning.aims import Aim, Request
from epidash.planning.answer import Answer, find_plan
from epidash.simulation.scenario import Scenario

_ONLY_CAMPAIGNS = (
    "Only campaigns vary, and they cut no transmission rate, so their effort is 0. "
    "Of the plans that meet the limits, this one takes the fewest doses."
)


@dataclasses.dataclass(frozen=True)
class Plan:
    scenario: dict[str, Any]
    values: dict[str, float]
    objective: float
    feasible: bool
    warnings: list[str]


def answer_request(scenario: Scenario, request: Request) -> tuple[Plan, Answer]:
    aim, notes = request.aim, []
    if aim.minimize == "effort" and all(name.startswith("pulses.") for name in request.free):
        aim, notes = Aim("doses", aim.at_most), [_ONLY_CAMPAIGNS]
    answer = find_plan(scenario, request.free, aim, request.seed)
    plan = Plan(
        scenario=answer.run.scenario.to_dict(),
        values=dict(zip(request.free, answer.values.tolist(), strict=True)),
        objective=answer.figures[request.minimize],
        feasible=not answer.unmet,
        warnings=words.warnings(answer) + notes + answer.run.warnings,
    )
    return plan, answer
