"""The button that a failed fit offers: other settings, with which it fits again."""

from typing import TypedDict

import pandas as pd

from epidash.errors import InputError
from epidash.fitting.result import Fit, Remedy
from epidash.simulation.scenario import resolve
from epidash.web.jobs import job_key
from epidash.web.pages.fit import period, setup
from epidash.web.pages.fit.inputs import input_keys
from epidash.web.workspace import Workspace
from epidash.web.workspace.fit_state import PageSettings, Unknowns

_LABELS: dict[Remedy, str] = {
    "curve": "Let transmission change over time, and fit again",
    "change": "Let transmission change once, and fit again",
    "first-wave": "Fit the first wave only",
}


class RemedyButton(TypedDict):
    label: str
    #: The `PageSettings` that it sets.
    settings: dict[str, object]
    #: The `job_key` of the inputs once it has set them.
    job: str


def remedy_button(fit: Fit, workspace: Workspace, cases: pd.DataFrame) -> RemedyButton | None:
    """Gives the verdict's remedy, if a fit could start with it and would differ from this one."""
    remedy, scenario = fit.verdict.remedy, resolve(workspace.scenario)
    if remedy is None or (page := _settings_with(remedy, fit, workspace, cases)) is None:
        return None
    try:
        plan = setup.check(scenario, cases, setup.fit_settings(scenario, cases, page))
    except InputError:
        return None
    if plan.settings == fit.settings:
        return None
    inputs = input_keys(workspace.scenario, workspace.fit.model_copy(update={"settings": page}))
    return RemedyButton(label=_LABELS[remedy], settings=page.to_dict(), job=job_key(inputs))


def _settings_with(
    remedy: Remedy, fit: Fit, workspace: Workspace, cases: pd.DataFrame
) -> PageSettings | None:
    page = workspace.fit.settings
    if remedy == "first-wave":
        return period.narrowed_to_first_wave(page, cases, fit.settings)
    key = setup.unknowns_key(resolve(workspace.scenario), fit.settings.objective)
    unticked = Unknowns(bounds=page.unknowns.get(key, Unknowns()).bounds)
    changes = {"transmission": remedy, "unknowns": page.unknowns | {key: unticked}}
    return page.model_copy(update=changes)
