"""The words above a saved chart, which tell a stranger what it shows."""

from collections.abc import Iterable
from typing import TypedDict

from epidash.models.definition import Model
from epidash.web.exports import facts
from epidash.web.figures import style
from epidash.web.figures.overlays import shortened
from epidash.web.workspace import Workspace
from epidash.web.workspace.origin import fitted_name
from epidash.web.workspace.runs import resolved_scenario

# What fits across a picture.
_MAX_TITLE_LETTERS, _MAX_MODEL_LETTERS = 96, 100


class Heading(TypedDict):
    """Both lines are in Plotly's markup."""

    title: str
    subtitle: str


def heading(title: str, models: Iterable[Model] = ()) -> Heading:
    """Puts a caution under a title, after the names of any models that the title leaves out."""
    names = list(dict.fromkeys(model.name for model in models))
    listed = shortened(", ".join(names), _MAX_MODEL_LETTERS)
    named = f"Models: {listed}. " if len(names) > 1 else f"Model: {listed}. " if names else ""
    return Heading(
        title=style.plain(shortened(title, _MAX_TITLE_LETTERS)),
        subtitle=style.plain(f"{named}This is a simulation, not a forecast. Made with epidash."),
    )


def scenario_heading(workspace: Workspace) -> Heading:
    """The heading for a chart of the current run. Its title names the model."""
    names = [facts.title(resolved_scenario(workspace.scenario)), fitted_name(workspace)]
    return heading(" · ".join(filter(None, names)))
