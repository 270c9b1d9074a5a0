"""Several runs on one chart."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from epidash.simulation.result import Result
from epidash.web.figures import quantities, style
from epidash.web.figures.overlays import mark_level, short_label
from epidash.web.figures.timeline import TimeAxis, ValueAxis, line
from epidash.web.workspace import View


class NamedRun(NamedTuple):
    name: str
    colour: str
    result: Result
    dash: str = "solid"


def run_traces(
    runs: Sequence[NamedRun], key: str, x: TimeAxis, view: View, width: float, **look: Any
) -> list[dict[str, Any]]:
    return [
        line(
            short_label(run.name),
            run.colour,
            *quantities.series(run.result, key),
            x,
            ValueAxis(view, run.result.scenario.population, counts_people=key != "rt"),
            width=width,
            dash=run.dash,
            uid=style.uid(f"{run.colour} {run.name}"),
            **look,
        )
        for run in runs
        if quantities.has(run.result, key)
    ]


def comparison_figure(runs: Sequence[NamedRun], key: str, view: View) -> style.Figure:
    scenarios = [run.result.scenario for run in runs]
    dates = {scenario.start_date for scenario in scenarios}
    # Runs line up on day 0, so dates make sense only where all agree on it.
    x = TimeAxis(scenarios[0].days, dates.pop() if len(dates) == 1 else None)
    y = ValueAxis(view, scenarios[0].population, counts_people=key != "rt")
    layout = x.figure_layout(f"{key} {view.log} {view.percent}", legend_revision="runs")
    layout["yaxis"] = y.layout(style.plain(quantities.titles(r.result for r in runs)[key]))
    if key == "rt":
        mark_level(layout, y, 1, "Above 1 cases grow, below 1 they shrink")
    return {"data": run_traces(runs, key, x, view, width=2.5), "layout": layout}
