"""The Fit page's job: runs the fit, and gives all that the last step shows."""

import base64
import math
from collections.abc import Mapping
from typing import TypedDict

from epidash.errors import InputError
from epidash.fitting.engine import run_fit
from epidash.fitting.observations import incomplete_note
from epidash.fitting.result import Grade
from epidash.progress import Progress
from epidash.simulation.scenario import ScenarioData, resolve
from epidash.web.components.readouts import CardText
from epidash.web.components.table import Table
from epidash.web.figures.style import Figure
from epidash.web.jobs import job_key
from epidash.web.pages.fit import fitted_workspace, outcome, setup, sources
from epidash.web.pages.fit.cards import result_cards
from epidash.web.pages.fit.figures import result_figure
from epidash.web.pages.fit.inputs import InputKeys, input_keys
from epidash.web.pages.fit.questions import OWN_SCENARIO
from epidash.web.pages.fit.remedy import RemedyButton, remedy_button
from epidash.web.pages.fit.workbook import fit_workbook
from epidash.web.workspace import Workspace


class VerdictText(TypedDict):
    grade: Grade
    text: str


class FitResult(TypedDict):
    """The browser's storage keeps this form, so a key may be added but never changed."""

    #: What was fitted to what.
    sentence: str
    verdict: VerdictText
    #: Whether its estimates mean too little to be used.
    hasFailed: bool
    remedy: RemedyButton | None
    cards: list[CardText]
    chart: Figure
    estimates: Table
    held: Table
    scores: Table
    #: Reasons to doubt the fit.
    warnings: list[str]
    #: What the fit left out or assumed.
    notes: list[str]
    entry: outcome.HistoryEntry
    #: An XLSX file, in base64.
    workbook: str
    inputs: InputKeys
    #: The scenario that "Use these values" sets.
    fitted: ScenarioData
    #: The data points that it sets, each an `Observed`.
    observed: list[Mapping[str, object]]
    #: The `PageSettings` that it sets.
    appliedSettings: Mapping[str, object]
    #: The `Answers` that it sets, since the scenario is then the user's own.
    appliedAnswers: Mapping[str, object]
    #: The inputs once it has set them. With these too, the result is up to date.
    appliedInputs: InputKeys


def job(workspace: Workspace, progress: Progress) -> FitResult:
    state, scenario = workspace.fit, resolve(workspace.scenario)
    reading = sources.read_in_job(state)
    if reading.cases is None or state.source is None:
        raise InputError(reading.why_unread)
    settings = setup.fit_settings(scenario, reading.cases, state.settings)
    fit = run_fit(scenario, reading.cases, settings, progress)
    inputs = input_keys(workspace.scenario, state)
    applied = fitted_workspace.settings_after(fit, scenario, state.settings)
    fitted, rt = fitted_workspace.fitted_scenario(fit), outcome.fitted_rt(fit)
    # Incomplete days bias the estimates, so that note must not hide under the details.
    incomplete = incomplete_note(reading.cases, math.inf)
    late = [note for note in fit.notes if incomplete and note.startswith(incomplete)]
    return FitResult(
        sentence=outcome.sentence(fit, state.source.name),
        verdict=VerdictText(grade=fit.verdict.grade, text=fit.verdict.text),
        hasFailed=fit.verdict.grade == "failed",
        remedy=remedy_button(fit, workspace, reading.cases),
        cards=result_cards(fit, rt, reading.cases),
        chart=result_figure(fit, rt),
        estimates=outcome.estimates(fit),
        held=outcome.held_values(fit, scenario),
        scores=outcome.scores(fit),
        warnings=[*late, *outcome.warnings(fit)],
        notes=[note for note in fit.notes if note not in late],
        entry=outcome.history_entry(fit, job_key(inputs)),
        workbook=base64.b64encode(fit_workbook(fit, state.source.name, reading)).decode(),
        inputs=inputs,
        fitted=fitted,
        observed=[each.to_dict() for each in fitted_workspace.observed(fit, state.source.name)],
        appliedSettings=applied.to_dict(),
        appliedAnswers=state.answers.model_copy(update={"disease": OWN_SCENARIO}).to_dict(),
        appliedInputs=input_keys(fitted, state.model_copy(update={"settings": applied})),
    )
