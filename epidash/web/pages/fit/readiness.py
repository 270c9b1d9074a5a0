"""The part of the live answer that says whether a fit can start, and fills the second step."""

import contextlib
import math
from typing import TypedDict

import pandas as pd

from epidash.errors import InputError
from epidash.fitting.observations import Observations, observe
from epidash.fitting.settings import FitSettings
from epidash.models.library import get_model
from epidash.simulation.scenario import resolve
from epidash.web.components.live_select import LiveOptions
from epidash.web.figures.style import Figure
from epidash.web.jobs import job_key
from epidash.web.pages.fit import period, questions, setup, setup_controls, transmission
from epidash.web.pages.fit.clues import Clues
from epidash.web.pages.fit.figures import setup_figure
from epidash.web.pages.fit.inputs import InputKeys
from epidash.web.workspace import Workspace, run
from epidash.web.workspace.fit_state import Transmission


class Readiness(TypedDict, total=False):
    #: The question to answer next.
    asks: str
    #: Why a fit cannot start.
    needs: str
    #: A model that has a counterpart for the counts, if this one has none.
    otherModel: questions.Suggestion
    #: What a fit would do, if it can start.
    ready: str
    #: A `job_key` of the inputs, if a fit can start.
    job: str
    # The rest is sent only in the second step.
    questions: questions.Questions
    overview: period.Overview
    transmission: Transmission
    #: The counts to be fitted, against the scenario as its sliders stand.
    window: Figure
    #: What the fit would leave out.
    notes: list[str]
    objective: setup_controls.ObjectiveOptions
    series: LiveOptions[str | None]
    unknowns: setup_controls.UnknownRows


def readiness(
    workspace: Workspace, cases: pd.DataFrame, clues: Clues, inputs: InputKeys
) -> Readiness:
    state, scenario = workspace.fit, resolve(workspace.scenario)
    settings = setup.fit_settings(scenario, cases, state.settings)
    column = period.main_column(cases, settings)
    overview = period.overview(cases, column, inputs["data"]) if column else None
    has_waves = bool(overview and overview["firstWave"])
    left = questions.open_questions(state, scenario, settings, clues.place, has_waves=has_waves)
    answer, seen = Readiness(), None
    if left:
        answer["asks"] = questions.NEXT_STEP[left[0]]
    else:
        try:
            checked = setup.check(scenario, cases, settings)
            seen = checked.observations
            answer |= {"ready": setup.sentence(checked), "job": job_key(inputs)}
        except InputError as error:
            answer |= _refusal(error)
    if state.step != "setup":
        return answer
    answer["questions"] = questions.questions(state, scenario, clues, left)
    if overview:
        answer["overview"] = overview
    if seen is None:
        # The data can often be drawn although the fit cannot start.
        with contextlib.suppress(InputError):
            seen = observe(scenario, cases, settings)
    if seen:
        answer["window"] = _window_figure(workspace, seen, settings, has_model=not left)
        answer["notes"] = seen.notes
    if not left and settings.free is not None and transmission.can_vary(scenario, settings):
        answer["transmission"] = transmission.kind_of(settings.free)
    answer["objective"] = setup_controls.objective_options(scenario, cases, settings)
    answer["series"] = setup_controls.series_options(scenario, cases, settings)
    answer["unknowns"] = setup_controls.unknown_rows(scenario, settings, seen)
    return answer


def _refusal(error: InputError) -> Readiness:
    answer = Readiness(needs=f"Not ready to fit. {setup.in_words(error)}")
    if error.code == "counts_without_flow":
        model_id = str(error.values["other_id"])
        answer["otherModel"] = {"value": model_id, "label": get_model(model_id).name}
    return answer


def _window_figure(
    workspace: Workspace, seen: Observations, settings: FitSettings, *, has_model: bool
) -> Figure:
    days = max(math.ceil(max(reports.ends[-1] for reports in seen.reports)), 1)
    result = run(workspace.scenario | {"days": days}) if has_model else None
    return setup_figure(seen, settings, result)
