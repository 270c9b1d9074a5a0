"""Keys that name what a fit was made from, so that the page can tell when it is out of date."""

from typing import TypedDict

from epidash.simulation.scenario import ScenarioData, resolve
from epidash.web.jobs import job_key
from epidash.web.pages.fit import sources
from epidash.web.workspace.fit_state import FitState


class InputKeys(TypedDict):
    #: The file, and the corrections to how it is read.
    data: str
    #: The model and its values. The length of the chart does not count.
    scenario: str
    #: What to estimate, and how.
    settings: str


def input_keys(scenario: ScenarioData, state: FitState) -> InputKeys:
    """Gives a key for each thing that can make a result out of date."""
    return InputKeys(
        data=sources.data_key(state),
        scenario=job_key(resolve(scenario).to_dict() | {"days": 0}),
        settings=job_key(state.settings.to_dict()),
    )
