"""Which parameters matter most: the elasticities of R0, the peak and deaths."""

from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from epidash.analysis.sensitivity import NO_PARAMETERS, indicator_elasticities, shown_signs
from epidash.progress import Progress
from epidash.simulation import phrases
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.web.components import chart
from epidash.web.components.widgets import text
from epidash.web.figures.style import EMPTY_FIGURE
from epidash.web.jobs import job_key
from epidash.web.pages.analyse import range_controls
from epidash.web.pages.analyse.figures.sensitivity import tornado_figure
from epidash.web.workspace import Workspace, run

TITLE = "Elasticities"
_NO_EFFECT = 5e-3


def layout(resting: Scenario) -> list[Component]:
    if not resting.model.parameters:
        return []
    plot = html.Div(chart.graph("tornado"), className="plot rows")
    rows = {"--rows": len(resting.model.parameters)}
    return [
        html.Div(plot, className="chart varying", style=rows),
        text("note", className="hint", glossed=True),
    ]


def _indicators(result: Result) -> tuple[list[str], list[str]]:
    """The indicators to draw, and why any others are left out."""
    found, keys, notes = result.indicators, [], []
    if range_controls.has_finite_r0(result) and found.r0:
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


def live(workspace: Workspace) -> dict[str, Any]:
    result = run(workspace.scenario)
    if not result.scenario.model.parameters:
        return {"sentence": NO_PARAMETERS}
    keys, notes = _indicators(result)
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


def job(workspace: Workspace, progress: Progress) -> dict[str, Any]:
    result = run(workspace.scenario)
    scenario, model = result.scenario, result.scenario.model
    found = indicator_elasticities(scenario, progress)
    shown = {key: found[key] * shown_signs(scenario) for key in _indicators(result)[0]}
    shown = {key: values for key, values in shown.items() if np.isfinite(values).any()}
    sizes = {key: np.nan_to_num(np.abs(values)) for key, values in shown.items()}
    moved = [key for key in ("peak_size", *shown) if key in shown and sizes[key].max() > _NO_EFFECT]
    if not moved:
        what = " or ".join(map(range_controls.indicator_words, shown)) or "the indicators"
        sentence = f"No small change moves {what}. Sensitivity shows what it does day by day."
        return {"sentence": sentence, "figures": {"tornado": EMPTY_FIGURE}}
    lead = moved[0]
    order = np.argsort(-sizes[lead].round(4), kind="stable")
    name, effect = list(model.parameters)[order[0]], shown[lead][order[0]]
    is_tied = np.isclose(sizes[lead], abs(effect), rtol=1e-3).sum() > 1
    rank = "as much as any" if is_tied else "most"
    sentence = (
        f"{model.label(name)} matters {rank} for {range_controls.indicator_words(lead)}: 1% "
        f"{'longer' if model.parameters[name].is_duration else 'more'} "
        f"{'raises' if effect > 0 else 'lowers'} it by {phrases.number(abs(effect), 2)}%."
    )
    panels = {range_controls.INDICATORS[key]: values for key, values in shown.items()}
    return {"sentence": sentence, "figures": {"tornado": tornado_figure(scenario, panels, order)}}
