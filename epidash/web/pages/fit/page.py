"""The Fit page: reads case counts, fits the scenario to them, and says how sure the fit is."""

import base64
import contextlib
import math
from typing import Any

import pandas as pd
from dash.development.base_component import Component

from epidash.errors import InputError
from epidash.fitting.engine import run_fit
from epidash.fitting.observations import observe
from epidash.progress import Progress
from epidash.simulation.scenario import resolve
from epidash.web.components import sidebar
from epidash.web.jobs import job_key
from epidash.web.page import Page
from epidash.web.pages.fit import layout as steps
from epidash.web.pages.fit import outcome, reading_controls, setup, sources
from epidash.web.pages.fit.figures import preview_figure, result_figure, setup_figure
from epidash.web.pages.fit.routes import routes
from epidash.web.pages.fit.workbook import fit_workbook
from epidash.web.workspace import Workspace, run
from epidash.web.workspace.fit_state import FitState


def layout() -> Component:
    return steps.page()


def _inputs(scenario: dict[str, Any], state: FitState) -> dict[str, str]:
    """A key for each thing that can make a result stale. The chart's length is not one."""
    return {
        "data": sources.data_key(state),
        "scenario": job_key(resolve(scenario).to_dict() | {"days": 0}),
        "settings": job_key(state.settings.to_dict()),
    }


def _missing(reading: sources.Reading) -> str:
    if reading.question:
        return "The file can be read in more than one way. Answer the question under its name."
    return reading.problem or "Choose some data first."


def live(workspace: Workspace) -> dict[str, Any]:
    state = workspace.fit
    reading = sources.read(state)
    cases = reading.cases
    data: dict[str, Any] = {"isRead": cases is not None}
    answer = {"data": data, "inputs": _inputs(workspace.scenario, state)}
    if state.step == "data":
        data["choices"] = reading_controls.controls(reading.account)
        data |= {"notes": reading.account.notes, "question": reading.question}
    if state.step == "setup":
        answer |= sidebar.readouts(run(workspace.scenario))
    if cases is None:
        return answer | ({"needs": _missing(reading)} if state.source else {})
    data["hasDates"] = "date" in cases
    if state.step == "data":
        data["cards"] = reading_controls.counts(cases)
        answer["preview"] = preview_figure(cases)
    return answer | _readiness(workspace, cases, job_key(answer["inputs"]))


def _readiness(workspace: Workspace, cases: pd.DataFrame, key: str) -> dict[str, Any]:
    scenario = resolve(workspace.scenario)
    settings = setup.fit_settings(scenario, cases, workspace.fit.settings)
    seen = None
    try:
        ready = setup.plan(scenario, cases, settings)
        seen = ready.observations
        answer: dict[str, Any] = {"ready": setup.sentence(ready), "job": key}
    except InputError as error:
        answer = {"needs": f"Not ready to fit. {setup.in_words(error)}"}
        with contextlib.suppress(InputError):
            seen = observe(scenario, cases, settings)
    if workspace.fit.step != "setup":
        return answer
    if seen:
        days = max(math.ceil(max(reports.ends[-1] for reports in seen.reports)), 1)
        result = run(workspace.scenario | {"days": days})
        answer |= {"window": setup_figure(seen, settings, result), "notes": seen.notes}
    return answer | setup.controls(scenario, cases, settings, seen)


def job(workspace: Workspace, progress: Progress) -> dict[str, Any]:
    state, scenario = workspace.fit, resolve(workspace.scenario)
    reading = sources.read(state)
    if reading.cases is None or state.source is None:
        raise InputError(_missing(reading))
    settings = setup.fit_settings(scenario, reading.cases, state.settings)
    fit = run_fit(scenario, reading.cases, settings, progress)
    inputs = _inputs(workspace.scenario, state)
    applied = outcome.settings_after(fit, scenario, state.settings)
    return {
        "sentence": outcome.sentence(fit, state.source.name),
        "cards": outcome.cards(fit),
        "chart": result_figure(fit),
        "estimates": outcome.estimates(fit),
        "warnings": outcome.warnings(fit),
        "notes": fit.notes,
        "entry": outcome.history_entry(fit, job_key(inputs)),
        "workbook": base64.b64encode(fit_workbook(fit, state.source.name)).decode(),
        "inputs": inputs,
        # What "Use these values" sets, after which this result is not out of date.
        "fitted": outcome.fitted_scenario(fit),
        "observed": [series.to_dict() for series in outcome.observed(fit)],
        "appliedSettings": applied.to_dict(),
        "appliedInputs": _inputs(fit.scenario, state.model_copy(update={"settings": applied})),
    }


PAGE = Page(
    name="fit",
    title="Fit",
    layout=layout,
    live=live,
    jobs={"fit": job},
    routes=routes,
)
