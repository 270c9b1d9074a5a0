"""The chart of the By age view: a curve for each band."""

import numpy as np

from epidash.models.equations import Array
from epidash.simulation.band_rows import BandRows
from epidash.simulation.result import Result
from epidash.web.figures import overlays, style
from epidash.web.figures.axes import Panels, ValueAxis
from epidash.web.figures.timeline import TimeAxis, drawn_indexes, line
from epidash.web.workspace import View
from epidash.web.workspace.runs import run_without_changes

KEY, LABEL = "ages", "By age"

# From the young to the old. The scale runs from blue to yellow, which most colour-blind readers
# can follow, and avoids the compartments' colours.
_SCALE = ("#27bdbe", "#3566d6", "#c8327d", "#9a6418", "#d9b310")
# The places on the scale to use first.
_MOST_DISTINCT = (1, 4, 2, 0, 3)
_DASHES = ("solid", "dash")


def band_colours(count: int) -> list[str]:
    """Spreads the bands over the scale. A few bands get its own colours, unmixed."""
    if count <= len(_SCALE):
        return [_SCALE[place] for place in sorted(_MOST_DISTINCT[:count])]
    places = np.linspace(0, len(_SCALE) - 1, count)
    channels = np.array([list(bytes.fromhex(colour[1:])) for colour in _SCALE]).T
    mixed = np.array([np.interp(places, range(len(_SCALE)), each) for each in channels]).T
    return ["#" + bytes(colour.round().astype(int).tolist()).hex() for colour in mixed]


def band_noun(result: Result) -> str:
    """What heads a list of the bands."""
    ages = result.scenario.ages
    return "Age" if ages and ages.bands.are_ages else "Group"


def ages_figure(result: Result, bands: BandRows, view: View) -> style.Figure:
    """Draws the current cases of each band. In per cent, they are a share of that band."""
    scenario = result.scenario
    x, y = TimeAxis(scenario.days, scenario.start_date), ValueAxis(view, scenario)
    data = _traces(result, bands, x, y)
    if (untouched := run_without_changes(result)) and untouched.bands:
        data += map(_as_doing_nothing, _traces(untouched, untouched.bands, x, y))
    revision = f"{scenario.model.name} {KEY} {bands.labels}"
    layout = x.figure_layout(f"{revision} {scenario.preset} {view.log} {view.percent}", revision)
    Panels([""]).add_to(layout, y, "Share of each group ill" if y.in_percent else "Current cases")
    if scenario.ages and scenario.ages.bands.are_ages:
        # The oldest are at the top, as in the pyramid.
        layout["legend"] |= {"traceorder": "reversed"}
    overlays.mark_changes(layout, scenario, x)
    return {"data": data, "layout": layout}


def _cases(result: Result, rows: Array) -> Array:
    """The people who are ill, as (rows, bands)."""
    model = result.scenario.model
    # The cases of some models are animals, which have no bands.
    ill = [name for name in model.prevalence if name in model.people] or model.infected
    cases: Array = rows[..., np.flatnonzero(np.isin(model.people, ill))].sum(axis=-1)
    return cases


def _traces(result: Result, bands: BandRows, x: TimeAxis, y: ValueAxis) -> list[style.Trace]:
    indexes, colours = drawn_indexes(result), band_colours(len(bands.labels))
    days, cases = result.trajectory.times[indexes], _cases(result, bands.at(indexes))
    if y.in_percent:
        cases = cases * (result.scenario.population / bands.population)
    # Among many bands, neighbours are close in colour, so their dashes differ too.
    dashes = _DASHES if len(colours) > len(_SCALE) else _DASHES[:1]
    traces = []
    for band, label in enumerate(bands.labels):
        uid = style.uid(f"band {band}")
        look = {"width": 2.5, "dash": dashes[band % len(dashes)], "uid": uid, "legendgroup": uid}
        name = overlays.short_label(label)
        traces.append(line(name, colours[band], days, cases[:, band], x, y, **look))
    return traces


def _as_doing_nothing(trace: style.Trace) -> style.Trace:
    """Makes a band's curve faint and dotted. It hides and shows with the band's own curve."""
    return trace | {
        "name": f"{trace['name']}, doing nothing",
        "uid": f"{trace['uid']}-untouched",
        "line": trace["line"] | {"width": 1.5, "dash": "dot"},
        "opacity": 0.6,
        "showlegend": False,
    }
