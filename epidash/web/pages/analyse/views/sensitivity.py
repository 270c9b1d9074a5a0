"""Local sensitivity of each compartment to each parameter, over time and on one day."""

from typing import Annotated

import numpy as np
from dash import html
from dash.development.base_component import Component
from pydantic import Field

from epidash.analysis.long_run_text import named
from epidash.analysis.sensitivity import NO_PARAMETERS, Form, local_sensitivity
from epidash.analysis.spans import curve_days
from epidash.models.definition import MAX_DAYS
from epidash.progress import Progress
from epidash.schema import Label, Number, Schema
from epidash.simulation import phrases
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.web.components import chart
from epidash.web.components.widgets import text, widget
from epidash.web.jobs import job_key
from epidash.web.pages.analyse.controls import plot, select
from epidash.web.pages.analyse.figures import parameters
from epidash.web.pages.analyse.figures.sensitivity import Reading, curves_figure, heat_figure
from epidash.web.pages.analyse.view import (
    AnalyseView,
    JobAnswer,
    ViewAnswer,
    read_settings,
    settings_path,
)
from epidash.web.pages.analyse.wording import in_sentence
from epidash.web.workspace import Workspace, run

_NAME = "sensitivity"
_PATH = settings_path(_NAME)
_FORMS = {"full": "Fully normalised", "half": "Half-normalised", "raw": "Raw"}
_AXIS_TITLES = {
    "full": "% change in {name} per 1%",
    "half": "Relative change in {name} per unit",
    "raw": "{counted} in {name} per unit",
}
_MEANINGS = {
    "full": "(p/x)·dx/dp: the per cent change in a compartment for 1% more of a parameter.",
    "half": "(1/x)·dx/dp: the relative change in a compartment per unit of a parameter.",
    "raw": "dx/dp: the change in a compartment per unit of a parameter.",
}
_NO_EFFECT = 5e-4


class Settings(Schema):
    form: Form = "full"
    compartment: Label | None = None
    day: Annotated[Number, Field(ge=0, le=MAX_DAYS)] | None = None
    #: Whether parameters are the equations' rates and shares, not what the sliders show.
    rates: bool = False


def layout(defaults: Scenario) -> list[Component]:
    model = defaults.model
    if not model.parameters:
        return []
    compartments = {name: model.label(name) for name in model.compartments}
    day = widget(
        "Field",
        path=[*_PATH, "day"],
        label="Day",
        help="The day of the heat map. Leave it empty to follow the peak.",
        placeholder="peak",
        optional=True,
        show="count",
        limits=[0, MAX_DAYS],
    )
    toolbar = [
        select("Form", [*_PATH, "form"], _FORMS.items(), "full"),
        select("Units", [*_PATH, "rates"], [(False, "Sliders"), (True, "Equations")], False),
        day,
        select("Curves of", [*_PATH, "compartment"], compartments.items(), model.prevalence[0]),
    ]
    plots = [
        html.Div(chart.graph("sensitivity-map"), className="plot rows"),
        plot("sensitivity-curves"),
    ]
    return [
        html.Div(
            [html.Div(toolbar, className="toolbar"), html.Div(plots, className="side-by-side")],
            className="chart varying",
            style={"--rows": len(model.parameters)},
        ),
        text("note", className="hint", glossed=True),
    ]


def _day(result: Result, asked: float | None) -> float:
    """The heat map's day: the one asked for, or else the peak, within the days shown."""
    days, peak = result.scenario.days, result.indicators.peak_day
    if asked is None:
        asked = max(round(peak or days / 2), 1)
    return min(asked, days)


def live(workspace: Workspace) -> ViewAnswer:
    settings, result = read_settings(Settings, workspace, _NAME), run(workspace.scenario)
    if not result.scenario.model.parameters:
        return {"sentence": NO_PARAMETERS}
    when = phrases.when(_day(result, settings.day), result.scenario.start_date)
    scale = (
        "" if settings.form == "full" else " Units differ, so each row has its own colour scale."
    )
    return {
        "sentence": "How each compartment answers a small change in each parameter.",
        "note": f"{_MEANINGS[settings.form]} The heat map is for {when}: orange is more, blue is "
        f"fewer.{scale} Click the legend for more curves.",
        "job": job_key(workspace.scenario, settings.to_dict()),
    }


def job(workspace: Workspace, progress: Progress) -> JobAnswer:
    settings, result = read_settings(Settings, workspace, _NAME), run(workspace.scenario)
    scenario, model = result.scenario, result.scenario.model
    asked = settings.compartment or ""
    compartment = asked if asked in model.compartments else model.prevalence[0]
    day = _day(result, settings.day)
    days = np.union1d(curve_days(scenario), [day])
    row, column = int(np.searchsorted(days, day)), model.indexes([compartment])[0]

    found = local_sensitivity(scenario, days, progress)
    values = found.in_form(settings.form, as_shown=not settings.rates)
    full = found.in_form("full", as_shown=not settings.rates)[:, :, column]
    # Weighted by people, so that a tail with nobody in it does not choose the curves.
    weight = np.nansum(np.abs(full) * found.people[:, column], axis=1)
    strongest = np.argsort(-weight, kind="stable")
    reading = Reading(scenario, day, settings.rates, comparable=settings.form == "full")
    counted = model.unit(compartment) or ("Share of people" if scenario.in_shares else "People")
    title = _AXIS_TITLES[settings.form].format(name=compartment, counted=counted)
    figures = {
        "sensitivity-map": heat_figure(reading, values[:, row]),
        "sensitivity-curves": curves_figure(reading, days, values[:, :, column], strongest, title),
    }
    return {"sentence": _sentence(reading, compartment, full[:, row].tolist()), "figures": figures}


def _sentence(reading: Reading, compartment: str, effects: list[float]) -> str:
    """Names the parameters that the compartment depends on most on the reading's day."""
    model = reading.scenario.model
    when = phrases.when(reading.day, reading.scenario.start_date)
    who = named(model, compartment)
    if np.isnan(effects).all():
        return f"On {when} nobody is in {who}, so it has no relative change. Try another day."
    top = int(np.nanargmax(np.abs(effects)))
    if abs(effects[top]) < _NO_EFFECT:
        return f"On {when}, a small change in any one parameter leaves {who} as it is."
    # Effects that the heat map writes alike are a tie.
    size = phrases.number(abs(effects[top]), 2)
    tied = {
        in_sentence(parameters.words(model, name, as_rate=reading.as_rates)): effect > 0
        for name, effect in zip(model.parameters, effects, strict=True)
        if phrases.number(abs(effect), 2) == size
    }
    directions = " or ".join("more" if up else "fewer" for up in dict.fromkeys(tied.values()))
    outcome = f"{size}% {directions} {model.unit(compartment) or 'people'}"
    *others, last = tied
    if not others:
        return f"On {when}, {who} depends most on {last}: 1% more of it means {outcome}."
    return (
        f"On {when}, {who} depends about equally on {', '.join(others)} and {last}: "
        f"1% more of one of them means {outcome}."
    )


VIEW = AnalyseView(name=_NAME, title="Sensitivity", layout=layout, live=live, job=job)
