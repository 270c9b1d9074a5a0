"""Several runs on one chart."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from epidash.simulation.result import Result
from epidash.web.figures import quantities, style
from epidash.web.figures.axes import Panels, ValueAxis, shared_view
from epidash.web.figures.overlays import mark_level, short_label
from epidash.web.figures.timeline import TimeAxis, line
from epidash.web.workspace import View


class NamedRun(NamedTuple):
    name: str
    colour: str
    result: Result
    dash: str = "solid"


def run_units(runs: Sequence[NamedRun], key: str) -> list[str]:
    """What the quantity counts, in each run that has it."""
    having = (run.result for run in runs if quantities.has(run.result, key))
    return [quantities.unit(result.scenario.model, key) for result in having]


def run_traces(
    runs: Sequence[NamedRun], key: str, x: TimeAxis, view: View, panels: Panels, **look: Any
) -> list[style.Trace]:
    traces = []
    for run in runs:
        if quantities.has(run.result, key):
            y = quantities.value_axis(view, run.result.scenario, key)
            name = panels.named(short_label(run.name), y.unit)
            days, values = quantities.series(run.result, key)
            uid = style.uid(f"{run.colour} {run.name}")
            trace = line(name, run.colour, days, values, x, y, dash=run.dash, uid=uid, **look)
            traces.append(trace | panels.place(y.unit))
    return traces


def comparison_figure(runs: Sequence[NamedRun], key: str, view: View) -> style.Figure:
    scenarios = [run.result.scenario for run in runs]
    dates = {scenario.start_date for scenario in scenarios}
    # Runs line up on day 0, so dates make sense only where all agree on it.
    x = TimeAxis(scenarios[0].days, dates.pop() if len(dates) == 1 else None)
    view = shared_view(view, scenarios)
    y, panels = ValueAxis(view, scenarios[0], is_ratio=key == "rt"), Panels(run_units(runs, key))
    layout = x.figure_layout(f"{key} {view.log} {view.percent}", legend_revision="runs")
    panels.add_to(layout, y, style.plain(quantities.title(key)))
    if key == "rt":
        mark_level(layout, y, 1, "Above 1 cases grow, below 1 they shrink")
    return {"data": run_traces(runs, key, x, view, panels, width=2.5), "layout": layout}
