"""Everything a user has set up. The browser holds it and sends it with each request.

Links store this form, so a field may be added with a default but never renamed or dropped.
"""

import threading
from collections.abc import Sequence
from typing import Annotated, Any, Literal

import cachetools
import orjson
from pydantic import Field

from epidash.errors import InputError, quote
from epidash.schema import Label, Schema
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario, resolve
from epidash.web.editor.state import EditorState
from epidash.web.fit.observed import MAX_SERIES, Observed
from epidash.web.fit.state import FitState
from epidash.web.learn.state import LessonState
from epidash.web.present.state import Presentation

FIRST_SCENARIO = {"model": "seihfdr", "preset": "sierra-leone-2014"}
MAX_PINS = 8
_CACHE_BYTES = 24_000_000


class View(Schema):
    quantity: Literal["compartments", "daily", "totals", "rt", "diagram"] = "compartments"
    log: bool = False
    percent: bool = False
    #: Whether the infected get a panel of their own, so that S and R do not dwarf them.
    split: bool = True


class Pin(Schema):
    name: Label
    scenario: dict[str, Any]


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
    settings: dict[str, dict[str, Any]] = {}


class Workspace(Schema):
    version: Literal[1] = 1
    # Unresolved, so that a command can repair a scenario that does not run.
    scenario: dict[str, Any] = FIRST_SCENARIO
    view: View = View()
    pins: Annotated[tuple[Pin, ...], Field(max_length=MAX_PINS)] = ()
    compare: Comparison = Comparison()
    analyse: Analysis = Analysis()
    observed: Annotated[tuple[Observed, ...], Field(max_length=MAX_SERIES)] = ()
    lesson: LessonState = LessonState()
    present: Presentation = Presentation()
    #: Read but never written, because it holds the token of the user's upload.
    fit: Annotated[FitState, Field(exclude=True)] = FitState()
    #: Read but never written, because a draft may not be a valid model.
    editor: Annotated[EditorState, Field(exclude=True)] = EditorState()

    def with_scenario(self, scenario: dict[str, Any]) -> "Workspace":
        return self.model_copy(update={"scenario": scenario})

    def resolved(self) -> "Workspace":
        """The same with every scenario checked and complete."""
        pins = []
        for pin in self.pins:
            try:
                pins.append(Pin(name=pin.name, scenario=_resolved(pin.scenario).to_dict()))
            except InputError as error:
                raise InputError(f"Pinned run {quote(pin.name)}: {error}") from None
        scenario = _resolved(self.scenario).to_dict()
        return self.model_copy(update={"scenario": scenario, "pins": tuple(pins)})


@cachetools.cached(cachetools.LRUCache(64), key=orjson.dumps, lock=threading.Lock())
def _resolved(scenario: dict[str, Any]) -> Scenario:
    """Cached, because each answer needs its scenarios for the run and again for the link."""
    return resolve(scenario)


def _size(result: Result) -> int:
    # The floor bounds the number of entries, each of which may keep a user's model alive.
    return max(2 * result.trajectory.rows.nbytes, _CACHE_BYTES // 100)


@cachetools.cached(
    cachetools.LRUCache(_CACHE_BYTES, getsizeof=_size), key=orjson.dumps, lock=threading.Lock()
)
def run(scenario: dict[str, Any]) -> Result:
    """Cached, because pinned runs come again unchanged with every step of a drag."""
    return Result(_resolved(scenario))


def run_together(scenarios: Sequence[dict[str, Any]]) -> list[Result]:
    """The runs, all as long as the longest. That changes none of their numbers."""
    days = max(_resolved(scenario).days for scenario in scenarios)
    return [run(scenario | {"days": days}) for scenario in scenarios]
