"""The Fit page's live answer: how the data were read, and whether a fit can start."""

import contextlib
import math
from collections.abc import Mapping
from typing import NotRequired, TypedDict

import pandas as pd

from epidash.errors import InputError
from epidash.fitting.observations import observe
from epidash.simulation.scenario import resolve
from epidash.web.components import sidebar
from epidash.web.components.live_select import LiveOptions
from epidash.web.components.readouts import CardText
from epidash.web.figures.style import Figure
from epidash.web.jobs import job_key
from epidash.web.pages.fit import reading_controls, setup, setup_controls, sources
from epidash.web.pages.fit.cards import data_cards
from epidash.web.pages.fit.figures import preview_figure, setup_figure
from epidash.web.pages.fit.inputs import InputKeys, input_keys
from epidash.web.workspace import Workspace, run


class DataSummary(TypedDict):
    """What the reader made of the file."""

    isRead: bool
    #: Whether the reports have dates, not numbers of days. It is left out until they are read.
    hasDates: NotRequired[bool]
    # The rest is sent only in the first step.
    choices: NotRequired[list[reading_controls.ReadingControl]]
    #: What the reader left out or assumed.
    notes: NotRequired[list[str]]
    question: NotRequired[sources.ReaderQuestion | None]
    cards: NotRequired[list[CardText]]


class FitAnswer(TypedDict):
    data: DataSummary
    inputs: InputKeys
    #: Why a fit cannot start.
    needs: NotRequired[str]
    #: What a fit would do, if it can start.
    ready: NotRequired[str]
    #: A `job_key` of the inputs, if a fit can start.
    job: NotRequired[str]
    #: In the first step, the counts as they were read.
    preview: NotRequired[Figure]
    # The rest is sent only in the second step.
    #: The counts to be fitted, against the scenario as its sliders stand.
    window: NotRequired[Figure]
    #: What the fit would leave out.
    notes: NotRequired[list[str]]
    objective: NotRequired[setup_controls.ObjectiveOptions]
    series: NotRequired[LiveOptions[str | None]]
    unknowns: NotRequired[setup_controls.UnknownRows]


def live(workspace: Workspace) -> Mapping[str, object]:
    """The page's answer, together with the sidebar's readouts in the step that shows it."""
    shows_sidebar = workspace.fit.step == "setup"
    readouts: Mapping[str, object] = (
        sidebar.readouts(run(workspace.scenario)) if shows_sidebar else {}
    )
    return {**_answer(workspace), **readouts}


def _answer(workspace: Workspace) -> FitAnswer:
    state = workspace.fit
    reading = sources.read(state)
    answer = FitAnswer(
        data=_data_summary(reading, in_detail=state.step == "data"),
        inputs=input_keys(workspace.scenario, state),
    )
    if reading.cases is None:
        if state.source:
            answer["needs"] = reading.why_unread
        return answer
    if state.step == "data":
        answer["preview"] = preview_figure(reading.cases)
    _add_readiness(answer, workspace, reading.cases)
    return answer


def _data_summary(reading: sources.Reading, *, in_detail: bool) -> DataSummary:
    summary = DataSummary(isRead=reading.cases is not None)
    if reading.cases is not None:
        summary["hasDates"] = "date" in reading.cases
    if in_detail:
        summary["choices"] = reading_controls.controls(reading.account)
        summary["notes"] = reading.account.notes
        summary["question"] = reading.question
        if reading.cases is not None:
            summary["cards"] = data_cards(reading.cases)
    return summary


def _add_readiness(answer: FitAnswer, workspace: Workspace, cases: pd.DataFrame) -> None:
    """Adds whether a fit can start and, in the second step, the chart and the controls."""
    scenario = resolve(workspace.scenario)
    settings = setup.fit_settings(scenario, cases, workspace.fit.settings)
    seen = None
    try:
        checked = setup.check(scenario, cases, settings)
        seen = checked.observations
        answer["ready"] = setup.sentence(checked)
        answer["job"] = job_key(answer["inputs"])
    except InputError as error:
        answer["needs"] = f"Not ready to fit. {setup.in_words(error)}"
        # The data can often be drawn although the fit cannot start.
        with contextlib.suppress(InputError):
            seen = observe(scenario, cases, settings)
    if workspace.fit.step != "setup":
        return
    if seen:
        days = max(math.ceil(max(reports.ends[-1] for reports in seen.reports)), 1)
        answer["window"] = setup_figure(seen, settings, run(workspace.scenario | {"days": days}))
        answer["notes"] = seen.notes
    answer["objective"] = setup_controls.objective_options(scenario, cases, settings)
    answer["series"] = setup_controls.series_options(scenario, cases, settings)
    answer["unknowns"] = setup_controls.unknown_rows(scenario, settings, seen)
