"""The chart of flattening the curve: each run's patients, against the free beds."""

from collections.abc import Sequence

from epidash.simulation import hospital, phrases
from epidash.simulation.countries import get_country
from epidash.simulation.result import Result
from epidash.web.figures import overlays, quantities, style
from epidash.web.figures.axes import Panels, ValueAxis, shared_view
from epidash.web.figures.runs import NamedRun, comparison_figure, run_traces
from epidash.web.figures.timeline import TimeAxis, line
from epidash.web.workspace import View

KEY = "patients"
#: What the menus call this chart.
LABEL = "Patients and beds"
# Beds further above the patients than this would flatten them, so they are named but not drawn.
_MAX_HEADROOM = 20
_CORNER = {"xref": "paper", "x": 1, "xanchor": "right", "yref": "paper", "y": 0.95}


def patients_figure(
    result: Result, view: View, others: Sequence[NamedRun] = (), *, tells_outcome: bool = True
) -> style.Figure:
    """Draws one run's patients, with its changes, the `others` and the free beds.

    Without `tells_outcome`, the label does not say whether the beds are enough.
    """
    scenario = result.scenario
    view = shared_view(view, [scenario, *(other.result.scenario for other in others)])
    x, y = TimeAxis(scenario.days, scenario.start_date), ValueAxis(view, scenario)
    panels, model_key = Panels([""]), f"{scenario.model.name} {KEY}"
    layout = x.figure_layout(f"{model_key} {scenario.preset} {view.log} {view.percent}", model_key)
    layout["legend"] = layout["legend"] | style.LEGEND_ABOVE
    panels.add_to(layout, y, quantities.title(KEY))
    overlays.mark_changes(layout, scenario, x)
    runs = [NamedRun("Current run", style.PINK, result), *others]
    _mark_beds(layout, runs, view, outcome=_outcome(result) if tells_outcome else "")

    look: style.Trace = {"width": 3, "uid": style.uid(KEY), "legendrank": 1}
    if not view.log:
        look |= style.filled(style.PINK)
    name = f"Patients{_assumption(result)}"
    own = line(name, style.PINK, *quantities.series(result, KEY), x, y, **look)
    return {"data": [*run_traces(others, KEY, x, view, panels, width=2.5), own], "layout": layout}


def compared_patients_figure(runs: Sequence[NamedRun], view: View) -> style.Figure:
    """Draws the patients of several runs alike, with the free beds."""
    figure = comparison_figure(runs, KEY, view)
    layout = figure["layout"]
    _mark_beds(layout, runs, shared_view(view, (run.result.scenario for run in runs)))
    having = [run.result for run in runs if quantities.has(run.result, KEY)]
    assumptions = [_assumption(result) for result in having]
    if len(set(assumptions)) == 1:
        layout["yaxis"]["title"]["text"] = f"Patients{assumptions[0]}"
    else:
        for trace, assumption in zip(figure["data"], assumptions, strict=True):
            trace["name"] += assumption
    return figure


def _assumption(result: Result) -> str:
    """Follows a name, to say who the patients are in a model without a hospital."""
    scenario = result.scenario
    if scenario.model.hospital:
        return ""
    return f" ({phrases.number(100 * hospital.bed_share(scenario))}% of current cases)"


def _outcome(result: Result) -> str:
    days_over = result.hospital_load.days_over if result.hospital_load else None
    return f", exceeded for {phrases.duration(days_over)}" if days_over else ", never exceeded"


def _lacks_beds(result: Result) -> bool:
    return result.hospital_load is not None and result.hospital_load.beds is None


def _mark_beds(
    layout: style.Layout, runs: Sequence[NamedRun], view: View, outcome: str = ""
) -> None:
    """Draws a line for each different number of beds. `outcome` is that of the first run."""
    tallest = 0.0
    lines: dict[float, tuple[NamedRun, float]] = {}
    for run in runs:
        if load := run.result.hospital_load:
            y = ValueAxis(view, run.result.scenario)
            tallest = max(tallest, y.at(load.peak))
            # A log axis has no place for 0.
            if load.beds is not None and (load.beds or not view.log):
                lines.setdefault(float(f"{y.at(load.beds):.6g}"), (run, load.beds))
    if not lines and (code := runs[0].result.scenario.country) and _lacks_beds(runs[0].result):
        text = (
            f"No figure for the beds of {get_country(code).name}.<br>Type it under More settings."
        )
        layout["annotations"].append(
            {"text": text, "showarrow": False, "align": "right", **_CORNER}
        )
    is_shared = len(lines) == 1 and all(
        run.result.hospital_load.beds is not None for run in runs if run.result.hospital_load
    )
    for height, (run, beds) in lines.items():
        scenario = run.result.scenario
        text = f"{phrases.people(beds)} free beds"
        if scenario.in_shares:
            text = f"Free beds for {phrases.amount_with_unit(scenario, beds)}"
        if not is_shared:
            text = f"{overlays.short_label(run.name)}: {text}"
        if run is runs[0]:
            text += outcome
        if view.log or height <= _MAX_HEADROOM * tallest or not tallest:
            colour = style.GREY if is_shared else run.colour
            overlays.mark_level(layout, ValueAxis(view, scenario), beds, text, colour)
        else:
            layout["annotations"].append({"text": f"↑ {text}", "showarrow": False, **_CORNER})
