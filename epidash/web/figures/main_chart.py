"""The chart of a whole workspace, as Explore and Present show it."""

from epidash.simulation.result import Result
from epidash.web.figures import by_age, patients, style
from epidash.web.figures.curves import curves_figure
from epidash.web.figures.runs import NamedRun
from epidash.web.workspace import Workspace
from epidash.web.workspace.runs import resolved_scenario, run_pinned, run_without_changes


def main_figure(
    workspace: Workspace, result: Result, *, tells_outcome: bool = True
) -> style.Figure:
    """The run's curves, with the pinned runs, doing nothing, and any data."""
    if workspace.view.quantity == by_age.KEY and result.bands:
        figure = by_age.ages_figure(result, result.bands, workspace.view)
    else:
        figure = _totals_figure(workspace, result, tells_outcome=tells_outcome)
    # On a phone, the page names the curves under the chart.
    figure["layout"]["meta"]["phone"] = {"showlegend": False}
    return figure


def _totals_figure(workspace: Workspace, result: Result, *, tells_outcome: bool) -> style.Figure:
    others = [
        NamedRun(
            pin.name, colour, run_pinned(pin.scenario | {"days": result.scenario.days}), "dash"
        )
        for pin, colour in zip(workspace.pins, style.RUN_COLOURS, strict=False)
    ]
    view = workspace.view
    shows_patients = view.quantity == patients.KEY and result.hospital_load is not None
    if untouched := run_without_changes(result):
        # Among the compartments, grey is for the dead.
        colour = style.GREY if shows_patients else style.VERMILION
        others.insert(0, NamedRun("Doing nothing", colour, untouched, "dot"))
    if view.quantity in ("diagram", patients.KEY, by_age.KEY) and not shows_patients:
        # Reports and saved images still need a chart, and so does a run without patients or ages.
        view = view.model_copy(update={"quantity": "compartments"})
    if shows_patients:
        figure = patients.patients_figure(result, view, others, tells_outcome=tells_outcome)
    else:
        figure = curves_figure(
            result, view, others, workspace.observed, tells_outcome=tells_outcome, is_brief=True
        )
    if untouched and any(trace["uid"].startswith("observed") for trace in figure["data"]):
        # An unchecked outbreak would flatten the data, so it waits in the legend.
        for trace in figure["data"]:
            if trace["name"] == others[0].name:
                trace["visible"] = "legendonly"
    return figure


def has_run_in_shares(workspace: Workspace, result: Result) -> bool:
    """Whether the main chart can only be in per cent."""
    pinned = (resolved_scenario(pin.scenario) for pin in workspace.pins)
    return any(each.in_shares for each in (result.scenario, *pinned))
