"""Which parameters matter most: the elasticities of R0, the peak and deaths."""

import math

import numpy as np
from dash import html
from dash.development.base_component import Component

from epidash.analysis.sensitivity import NO_PARAMETERS, indicator_elasticities, shown_signs
from epidash.models.definition import Model
from epidash.models.equations import Array
from epidash.progress import Progress
from epidash.simulation import phrases
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.web.components import chart
from epidash.web.components.widgets import text
from epidash.web.figures.style import EMPTY_FIGURE
from epidash.web.jobs import job_key
from epidash.web.pages.analyse import indicators
from epidash.web.pages.analyse.figures.sensitivity import tornado_figure
from epidash.web.pages.analyse.view import (
    AnalyseView,
    JobAnswer,
    ViewAnswer,
)
from epidash.web.workspace import Workspace, run

_NO_EFFECT = 5e-3


def layout(defaults: Scenario) -> list[Component]:
    if not defaults.model.parameters:
        return []
    tornado = html.Div(chart.graph("tornado"), className="plot rows")
    rows = {"--rows": len(defaults.model.parameters)}
    return [
        html.Div(tornado, className="chart varying", style=rows),
        text("note", className="hint", glossed=True),
    ]


def _shown_indicators(result: Result) -> tuple[list[str], list[str]]:
    """The indicators to draw, and why any others are left out."""
    found, keys, notes = result.indicators, [], []
    if found.r0 and math.isfinite(found.r0):
        keys.append("r0")
    else:
        notes.append("R₀ is left out, as it has no finite value above 0.")
    if found.peak_day:
        keys.append("peak_size")
    else:
        notes.append("The peak is left out, as this run does not rise to one.")
    if found.total_deaths:
        keys.append("total_deaths")
    elif found.total_infected:
        keys.append("total_infected")
        notes.append("Nobody dies of the disease here, so infections stand in for deaths.")
    if found.totals_day is not None and found.total_infected:
        notes.append(f"Totals cover the first {phrases.duration(found.totals_day)}.")
    return keys, notes


def live(workspace: Workspace) -> ViewAnswer:
    result = run(workspace.scenario)
    if not result.scenario.model.parameters:
        return {"sentence": NO_PARAMETERS}
    keys, notes = _shown_indicators(result)
    if not keys:
        sentence = "Nobody gets infected in this run, so there is nothing for a change to act on."
        return {"sentence": sentence, "figures": {"tornado": EMPTY_FIGURE}}
    how = (
        "Each bar is the change when that slider alone goes up by 1%, so a duration gets longer. "
        "Each panel has its own scale."
    )
    return {
        "sentence": "How much the outbreak changes when each parameter is 1% higher.",
        "note": " ".join([how, *notes]),
        "job": job_key(workspace.scenario),
    }


def job(workspace: Workspace, progress: Progress) -> JobAnswer:
    result = run(workspace.scenario)
    scenario = result.scenario
    found = indicator_elasticities(scenario, progress)
    shown = {key: found[key] * shown_signs(scenario) for key in _shown_indicators(result)[0]}
    shown = {key: values for key, values in shown.items() if np.isfinite(values).any()}
    sizes = {key: np.nan_to_num(np.abs(values)) for key, values in shown.items()}
    moved = [key for key in ("peak_size", *shown) if key in shown and sizes[key].max() > _NO_EFFECT]
    if not moved:
        what = " or ".join(map(indicators.words, shown)) or "the indicators"
        sentence = f"No small change moves {what}. Sensitivity shows what it does day by day."
        return {"sentence": sentence, "figures": {"tornado": EMPTY_FIGURE}}
    lead = moved[0]
    order = np.argsort(-sizes[lead].round(4), kind="stable")
    panels = {indicators.TITLES[key]: values for key, values in shown.items()}
    return {
        "sentence": _sentence(scenario.model, lead, shown[lead], order[0]),
        "figures": {"tornado": tornado_figure(scenario, panels, order)},
    }


def _sentence(model: Model, key: str, effects: Array, strongest: int) -> str:
    """Names the parameter with the strongest effect on the indicator, and gives that effect."""
    name, effect = list(model.parameters)[strongest], effects[strongest]
    is_tied = np.isclose(np.abs(effects), abs(effect), rtol=1e-3).sum() > 1
    rank = "as much as any" if is_tied else "most"
    return (
        f"{model.label(name)} matters {rank} for {indicators.words(key)}: 1% "
        f"{'longer' if model.parameters[name].is_duration else 'more'} "
        f"{'raises' if effect > 0 else 'lowers'} it by {phrases.number(abs(effect), 2)}%."
    )


VIEW = AnalyseView(name="elasticities", title="Elasticities", layout=layout, live=live, job=job)
