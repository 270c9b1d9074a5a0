"""What a view gives the Analyse page. Each module in `views/` has one `VIEW`."""

import dataclasses
from collections.abc import Callable
from typing import NotRequired, TypedDict, TypeVar

from dash.development.base_component import Component

from epidash.progress import Progress
from epidash.schema import Schema
from epidash.simulation.scenario import Scenario
from epidash.web.figures.style import Figure
from epidash.web.workspace import Workspace

_Settings = TypeVar("_Settings", bound=Schema)


class ViewAnswer(TypedDict):
    """A view's live answer. A view whose widgets need more extends it."""

    #: The finding, above the view.
    sentence: str
    #: The small print under the view.
    note: NotRequired[str]
    #: By graph id.
    figures: NotRequired[dict[str, Figure]]
    #: A `job_key` of the job's inputs. The browser runs the job whenever it changes.
    job: NotRequired[str]


class JobAnswer(TypedDict):
    """The result of a view's job."""

    #: Replaces the live answer's sentence until the inputs change.
    sentence: str
    #: By graph id.
    figures: dict[str, Figure]


@dataclasses.dataclass(frozen=True, kw_only=True)
class AnalyseView:
    #: The view's key in links, and the name of its job.
    name: str
    #: The words on its button.
    title: str
    #: Builds its controls and empty charts, for a model at its preset's values.
    layout: Callable[[Scenario], list[Component]]
    #: Gives its quick answer. It runs at each step of a drag.
    live: Callable[[Workspace], ViewAnswer]
    #: Gives its slow answer, in the background.
    job: Callable[[Workspace, Progress], JobAnswer] | None = None
    #: If not, it is given the evenly mixed model in place of a scenario with ages.
    works_by_age: bool = False


def settings_path(name: str) -> list[str]:
    """Where the browser's state holds the settings of the view with this name."""
    return ["analyse", "settings", name]


def read_settings(schema: type[_Settings], workspace: Workspace, name: str) -> _Settings:
    """Checks the settings of the view with this name, and fills in their defaults."""
    return schema.read(workspace.analyse.settings.get(name, {}), "The settings")
