"""The value of a parameter at which R0 is 1, and the long run on either side of it."""

import dataclasses
import threading

import cachetools
import numpy as np
import orjson
from dash import html
from dash.development.base_component import Component

from epidash.analysis import long_run_text as words
from epidash.analysis import threshold
from epidash.analysis.equilibria import find_equilibria
from epidash.analysis.result import burns_out
from epidash.models.equations import Array
from epidash.schema import Label, Schema
from epidash.simulation import phrases
from epidash.simulation.indicators import reproduction_number
from epidash.simulation.scenario import Scenario
from epidash.web.components.live_select import LiveOptions
from epidash.web.components.widgets import options, text, widget
from epidash.web.figures.style import EMPTY_FIGURE
from epidash.web.pages.analyse.controls import plot
from epidash.web.pages.analyse.figures.bifurcation import Diagram
from epidash.web.pages.analyse.view import AnalyseView, ViewAnswer, read_settings, settings_path
from epidash.web.workspace import Workspace, run

_NAME = "threshold"
_PATH = settings_path(_NAME)
_GRAPH = "bifurcation"
_BRANCH_POINTS, _RUNS = 61, 19
_LARGE_MODEL = 15
# Each costs a scan, which a drag repeats.
_MAX_OTHERS_TRIED = 12
_SEASONAL = (
    f"{words.DEPENDS_ON_TIME} The curve is the final size, over 20 years at most. As the rates "
    "change, an outbreak can start or fade on either side of day 0's threshold."
)
_FAR_START = (
    "This scenario starts with many people infected or immune, so the threshold shows best in the "
    "curve from a few first cases."
)


class Settings(Schema):
    parameter: Label = ""


class ThresholdAnswer(ViewAnswer, total=False):
    #: The parameters that can be varied. It is left out if the model has none.
    parameter: LiveOptions[str]


@dataclasses.dataclass(frozen=True)
class _Sweep:
    values: Array
    #: Endemic prevalence by branch, or else one final size for each value.
    levels: Array
    stable: np.ndarray | None = None
    #: The final sizes from a few cases, if the scenario starts otherwise.
    from_few: Array | None = None


def layout(_: Scenario) -> list[Component]:
    choice = widget("Select", label="Parameter", path=[*_PATH, "parameter"], live="parameter")
    parts = [html.Div(choice, className="toolbar"), plot(_GRAPH)]
    return [
        html.Div(parts, className="chart long-run"),
        text("note", className="hint steady", glossed=True),
    ]


def live(workspace: Workspace) -> ThresholdAnswer:
    settings = read_settings(Settings, workspace, _NAME)
    scenario = run(workspace.scenario).scenario
    model = scenario.model
    names = [name for name in model.parameters if name not in model.lags]
    if not names:
        sentence = "This model has no parameters to vary."
        return {"sentence": sentence, "figures": {_GRAPH: EMPTY_FIGURE}}
    name = next(n for n in (settings.parameter, *model.transmission, *names) if n in names)
    listed = [
        option
        for each in names
        for option in options([(each, words.named(model, each))], model.parameters[each].group)
    ]
    if not threshold.can_scan(scenario, name):
        return {
            "sentence": f"The range or the value of {words.named(model, name)} is too extreme to "
            "look for a threshold in. Change its unit, or choose another parameter.",
            "parameter": {"value": name, "options": listed},
            "figures": {_GRAPH: EMPTY_FIGURE},
        }
    equilibria = find_equilibria(scenario)
    found = _scan(scenario, name)
    window = threshold.choose_window(scenario, found)
    sweep = _sweep(scenario, name, window, burns_out(equilibria) or model.equations.uses_time)
    diagram = Diagram(scenario, found, window, sweep.values)
    if sweep.stable is None:
        current = np.array([scenario.parameters[name]])
        size_now = threshold.final_sizes(scenario, name, current)[0]
        figure = diagram.final_size(sweep.levels, sweep.from_few, size_now)
        cause = "The infection cannot become endemic here, so the curve is the final size."
        note = _SEASONAL if model.equations.uses_time else cause
        if sweep.from_few is not None:
            note += f" {_FAR_START}"
    else:
        now = [words.cases(scenario, each) for each in equilibria if each.stable]
        figure = diagram.endemic(sweep.levels, sweep.stable, now)
        note = (
            "A bifurcation diagram: the infection settles on a solid line and leaves a dashed one."
        )
    notes = [note, "Other parameters stay as they are.", words.changes_note(scenario)]
    is_r0_held = workspace.held.applies_to(workspace.scenario)
    sentences = [
        _sentence(scenario, found, sweep),
        *_fixed_rates(scenario, name, is_r0_held=is_r0_held),
        *_advice(scenario, found, names),
    ]
    return {
        "sentence": " ".join(sentences),
        "note": " ".join(notes).strip(),
        "parameter": {"value": name, "options": listed},
        "figures": {_GRAPH: figure},
    }


def _cache_key(scenario: Scenario, name: str, *others: object) -> bytes:
    """Leaves out the parameter's own value, so that dragging it only moves the dot."""
    ends = threshold.spread(scenario, name, 2).tolist()
    return orjson.dumps([scenario.with_parameters({name: 0}).to_dict(), name, ends, repr(others)])


@cachetools.cached(cachetools.LRUCache(64), key=_cache_key, lock=threading.Lock())
def _scan(scenario: Scenario, name: str) -> threshold.Scan:
    return threshold.scan(scenario, name)


@cachetools.cached(cachetools.LRUCache(32), key=_cache_key, lock=threading.Lock())
def _sweep(scenario: Scenario, name: str, window: threshold.Window, has_final_size: bool) -> _Sweep:
    """Finds the long run at each of several values of the parameter."""
    model = scenario.model
    parameter, found = model.parameters[name], _scan(scenario, name)
    if not model.equations.uses_time:
        is_costly = has_final_size or len(model.compartments) > _LARGE_MODEL
        count = _RUNS if is_costly else _BRANCH_POINTS
        values = threshold.diagram_values(parameter, found, window, count)
        values, levels, stable = threshold.closer_at_folds(scenario, name, values)
        if levels.size or not has_final_size:
            return _Sweep(values, levels, stable)
    values = threshold.diagram_values(parameter, found, window, _RUNS)
    from_few = None
    if found.crossings and threshold.starts_far_from_disease_free(scenario):
        from_few = threshold.final_sizes(scenario, name, values, from_few=True)
    return _Sweep(values, threshold.final_sizes(scenario, name, values), from_few=from_few)


def _fixed_rates(scenario: Scenario, name: str, *, is_r0_held: bool) -> list[str]:
    """Says that transmission does not follow the parameter here, as it does while R0 is held."""
    rates = scenario.model.transmission
    if not rates or name in rates:
        return []
    fixed = "the transmission rates as fixed"
    if len(rates) == 1:
        rate = phrases.quantity(scenario.model.parameters[rates[0]], scenario.parameters[rates[0]])
        fixed = f"the transmission rate as fixed at {rate}"
    return [f"This takes {fixed}{', although the sidebar holds R₀' * is_r0_held}."]


def _advice(scenario: Scenario, found: threshold.Scan, names: list[str]) -> list[str]:
    """Says how to reach a threshold, if the parameter's slider cannot."""
    model = scenario.model
    if found.crossings:
        low, high = model.parameters[found.name].range
        if any(low <= crossing.value <= high for crossing in found.crossings):
            return []
        return ["The threshold is beyond the end of the slider, but you can type it."]
    if np.isnan(found.r0).all():
        return []
    others = [name for name in dict.fromkeys((*model.transmission, *names)) if name in names]
    for name in others[:_MAX_OTHERS_TRIED]:
        if _scan(scenario, name).crossings:
            return [f"Choose “{model.label(name)}” to see a threshold."]
    return ["No other parameter brings it to 1 alone."] if len(others) <= _MAX_OTHERS_TRIED else []


def _sentence(scenario: Scenario, found: threshold.Scan, sweep: _Sweep) -> str:
    """Says where R0 is 1, and what that means for the disease."""
    parameter = scenario.model.parameters[found.name]
    label = f"“{scenario.model.label(found.name)}”"
    r0, undefined = reproduction_number(scenario)
    if r0 is None and not found.crossings:
        return f"There is no threshold: R₀ is undefined, because {undefined}."
    when = phrases.day_0_rates(scenario.model)
    if not found.crossings:
        return f"{_without_crossing(scenario, found, label)}{when}."
    now = f"It is now {phrases.quantity(parameter, scenario.parameters[found.name])}"
    now += "." if r0 is None else f", and R₀ is {phrases.ratio(r0)}."
    at = " and at ".join(phrases.quantity(parameter, each.value) for each in found.crossings)
    if when:
        return f"With the rates of day 0, R₀ is 1 with {label} at {at}. {now}"
    if len(found.crossings) > 1:
        return f"R₀ is 1 with {label} at {at}. {now}"
    crossing = found.crossings[0]
    more_is_safer = crossing.rising == parameter.is_duration
    if sweep.stable is None:
        meaning = f"{'above' if more_is_safer else 'below'} that, a few cases start no outbreak"
    elif sweep.stable[:, (sweep.values < crossing.value) == crossing.rising].any():
        meaning = "past that a few cases die out, but an established infection can persist"
    elif more_is_safer:
        meaning = "that is the least that ends the disease"
    else:
        meaning = "below that, the disease dies out"
    return f"R₀ is 1 with {label} at {at}: {meaning}. {now}"


def _without_crossing(scenario: Scenario, found: threshold.Scan, label: str) -> str:
    """Says how near to 1 the parameter can bring R0."""
    lowest, highest = np.nanmin(found.r0), np.nanmax(found.r0)
    if np.isclose(lowest, highest, rtol=1e-9, atol=0):
        return f"{label} does not change R₀, which stays at {phrases.ratio(lowest)}"
    opening = f"No value of {label} in its range brings R₀ to 1"
    if lowest < 1 < highest:
        return f"{opening}: it jumps from {phrases.ratio(lowest)} to {phrases.ratio(highest)}"
    nearest = np.nanargmin(found.r0) if lowest >= 1 else np.nanargmax(found.r0)
    where = phrases.quantity(scenario.model.parameters[found.name], found.values[nearest])
    extreme = "lowest" if lowest >= 1 else "highest"
    return f"{opening}: the {extreme} is {phrases.ratio(found.r0[nearest])}, at {where}"


VIEW = AnalyseView(name=_NAME, title="Threshold", layout=layout, live=live)
