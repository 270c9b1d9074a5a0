"""Everything a user has set up. The browser holds it and sends it with each request.

Links store this form, so a field may be added with a default but never renamed or dropped.
"""

from typing import Annotated, Any, Literal

from pydantic import Field

from epidash.errors import InputError
from epidash.schema import Label, Schema
from epidash.simulation.scenario import ScenarioData
from epidash.web.workspace.build_state import Draft
from epidash.web.workspace.fit_state import FitState
from epidash.web.workspace.held import Held, rates_for_r0
from epidash.web.workspace.learn_state import LessonState
from epidash.web.workspace.observed import MAX_SERIES, Observed
from epidash.web.workspace.plan_state import PlanChoices
from epidash.web.workspace.present_state import Presentation
from epidash.web.workspace.runs import resolved_scenario

#: What a first visit opens.
FIRST_SCENARIO = {"model": "sir", "preset": "new-infection"}
#: What a link or a query means by the parts that it leaves out. This can never change.
UNSTATED_SCENARIO = {"model": "seihfdr", "preset": "sierra-leone-2014"}
MAX_PINS = 8


class View(Schema):
    quantity: Literal["compartments", "patients", "daily", "totals", "rt", "ages", "diagram"] = (
        "compartments"
    )
    log: bool = False
    percent: bool = False
    #: Whether the infected get a panel of their own, so that S and R do not dwarf them.
    split: bool = True


class Pin(Schema):
    name: Label
    scenario: ScenarioData


class StudyChoice(Schema):
    preset: Label
    start: int


class Comparison(Schema):
    quantity: Label = "prevalence"
    #: A row of the table.
    baseline: Annotated[int, Field(ge=0)] = 0
    #: When set, the page shows the published comparison in place of the user's runs.
    study: StudyChoice | None = None


class Analysis(Schema):
    view: Label = "diagram"
    #: By view. Each view checks its own, and falls back where they name another model's parts.
    settings: dict[str, dict[str, object]] = {}


class Deferred(Schema):
    """A request that was too slow to answer at once, as its job gets it."""

    route: Label = ""
    argument: Any = None


class Workspace(Schema):
    version: Literal[1] = 1
    # Unresolved, so that a command can repair a scenario that does not run.
    scenario: ScenarioData = UNSTATED_SCENARIO
    held: Held = Held()
    view: View = View()
    pins: Annotated[tuple[Pin, ...], Field(max_length=MAX_PINS)] = ()
    compare: Comparison = Comparison()
    analyse: Analysis = Analysis()
    observed: Annotated[tuple[Observed, ...], Field(max_length=MAX_SERIES)] = ()
    lesson: LessonState = LessonState()
    present: Presentation = Presentation()
    #: Read but never written, because it holds the token of the user's upload.
    fit: FitState = Field(default_factory=FitState, exclude=True)
    #: Read but never written, because a draft may not be a valid model.
    build: Draft = Field(default_factory=Draft, exclude=True)
    #: Read but never written, because a link must not open a dialog.
    plan: PlanChoices = Field(default_factory=PlanChoices, exclude=True)
    #: The parts of the page that are open, or None for all. Those folded away need no answer.
    opened: Annotated[dict[Label, bool] | None, Field(exclude=True)] = None
    deferred: Deferred = Field(default_factory=Deferred, exclude=True)

    def shows(self, part: str) -> bool:
        """Whether a part that `when_opened` places is on the screen."""
        return self.opened is None or self.opened.get(part, False)

    def with_scenario(self, scenario: ScenarioData) -> "Workspace":
        """Gives a copy with an edited scenario. A held R0 stays held unless a rate was edited."""
        return self.model_copy(update={"scenario": scenario})

    def replacing_scenario(self, scenario: ScenarioData) -> "Workspace":
        """Gives a copy with another scenario altogether, for which no R0 is held."""
        return self.model_copy(update={"scenario": scenario, "held": Held()})

    def following_r0(self) -> "Workspace":
        """Gives a copy whose transmission rates give the held R0, if there is one."""
        if self.held.r0 is None or not self.held.applies_to(self.scenario):
            return self
        try:
            rates = rates_for_r0(resolved_scenario(self.scenario), self.held.r0)
        except InputError:
            # The request may be a command that repairs the scenario.
            return self
        if not rates:
            return self
        scenario = self.scenario | {"parameters": self.scenario["parameters"] | rates}
        held = Held(r0=self.held.r0, rates=rates)
        return self.model_copy(update={"scenario": scenario, "held": held})

    def resolved(self) -> "Workspace":
        """Gives a copy with every scenario checked and complete."""
        pins = []
        for pin in self.pins:
            try:
                pins.append(Pin(name=pin.name, scenario=resolved_scenario(pin.scenario).to_dict()))
            except InputError as error:
                raise error.within("Pinned run {name!r}: {error}", name=pin.name) from None
        scenario = resolved_scenario(self.scenario).to_dict()
        return self.model_copy(update={"scenario": scenario, "pins": tuple(pins)})
