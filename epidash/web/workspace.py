"""Everything a user has set up. The browser holds it and sends it with each request."""

from typing import Any, Literal

from epidash.schema import Schema
from epidash.simulation.result import Result
from epidash.simulation.scenario import resolve

FIRST_SCENARIO = {"model": "seihfdr", "preset": "sierra-leone-2014"}


class View(Schema):
    quantity: Literal["compartments", "daily", "totals", "rt"] = "compartments"
    log: bool = False
    percent: bool = False
    #: Whether the infected get a panel of their own, so that S and R do not dwarf them.
    split: bool = True


class Workspace(Schema):
    version: Literal[1] = 1
    # Unresolved, so that a command can repair a scenario that does not run.
    scenario: dict[str, Any] = FIRST_SCENARIO
    view: View = View()

    def with_scenario(self, scenario: dict[str, Any]) -> "Workspace":
        return self.model_copy(update={"scenario": scenario})


def run(scenario: dict[str, Any]) -> Result:
    return Result(resolve(scenario))
