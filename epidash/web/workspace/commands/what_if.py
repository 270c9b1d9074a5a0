"""Commands that add and reshape interventions, campaigns and series."""

import math
from collections.abc import Mapping
from typing import Literal

from epidash.errors import InputError, unknown
from epidash.models.parts import Measure
from epidash.simulation.scenario import Scenario, ScenarioData, require_parameter, resolve
from epidash.simulation.scenario_format import MAX_INTERVENTIONS, MAX_PULSES
from epidash.simulation.series_text import read_series
from epidash.web.workspace import Workspace, run
from epidash.web.workspace.age_measures import age_measures
from epidash.web.workspace.commands.command import Edited

FEWER_CONTACTS = "Fewer contacts"
_USUAL_FACTOR = 0.7
_LIMITS = {
    "interventions": (MAX_INTERVENTIONS, "interventions"),
    "pulses": (MAX_PULSES, "campaigns"),
}


def add_change(workspace: Workspace, choice: str) -> Edited:
    """Adds the change that was picked in the menu "Add an intervention".

    `choice` is "contacts", "pulse", "measure:" and an index, "parameter:" or "series:" and a name,
    or a key of `age_measures`.
    """
    result = run(workspace.scenario)
    scenario, model = result.scenario, result.scenario.model
    start = _early_day(result.indicators.peak_day, scenario.days)
    measures = {f"measure:{index}": measure for index, measure in enumerate(model.measures)}
    kind, _, name = choice.partition(":")
    if choice in measures:
        return _add_measure(workspace, scenario, measures[choice], start)
    if by_age := age_measures(result).get(choice):
        item = {"name": by_age.name, "start": start, **by_age.effect}
        return _append(workspace, scenario, by_age.list_name, item)
    if kind == "contacts" and model.transmission:
        factor = _flattening_factor(result.solved.rt_at(int(result.trajectory.index(start))))
        fewer = {"name": FEWER_CONTACTS, "parameter": model.transmission, "factor": factor}
        return _add_measure(workspace, scenario, Measure.model_validate(fewer), start)
    if kind == "pulse":
        others = [c for c in model.people if c != model.remainder]
        if not others:
            raise InputError(
                "A campaign needs two compartments of people, and there is only one.",
                code="campaign_needs_two_compartments",
            )
        target = next((c for c in ("V", "R") if c in others), others[-1])
        pulse = {"from": model.remainder, "to": target, "fraction": 0.1, "start": start}
        return _append(workspace, scenario, "pulses", pulse)
    if kind not in ("parameter", "series"):
        raise unknown("intervention", choice, [*measures, "pulse"])
    require_parameter(model, name, "The intervention")
    value = scenario.parameters[name]
    if kind == "parameter":
        change = {"parameter": name, "start": start, "value": value}
        return _append(workspace, scenario, "interventions", change)
    series = scenario.to_dict()["series"]
    series.setdefault(name, [[0, value], [start, value]])
    return _checked(workspace, scenario.to_dict() | {"series": series})


def switch_effect(workspace: Workspace, which: tuple[int, Literal["factor", "value"]]) -> Edited:
    """Restates an intervention as a factor or as a value, with the same effect where possible."""
    index, effect = which
    scenario = resolve(workspace.scenario)
    if not 0 <= index < len(scenario.interventions):
        raise InputError(
            "There is no intervention {number}.", code="no_such_intervention", number=index + 1
        )
    item = scenario.interventions[index]
    usual = scenario.parameters[item.targets[0]]
    value = usual * (item.factor or 0) if item.value is None else item.value
    amount = value if effect == "value" else value / usual if usual else 1
    data = scenario.to_dict()
    restated = item.model_copy(update={"factor": None, "value": None} | {effect: amount})
    data["interventions"][index] = restated.to_dict()
    return _checked(workspace, data)


def set_series(workspace: Workspace, entry: tuple[str, str]) -> Edited:
    """Sets a series from a parameter's name and two columns of text, in its slider's unit."""
    name, text = entry
    scenario = resolve(workspace.scenario)
    require_parameter(scenario.model, name, "The series")
    parameter = scenario.model.parameters[name]
    data = scenario.to_dict()
    points = read_series(text, scenario.start_date)
    for day, shown in points:
        if not parameter.admits(parameter.stored(shown)):
            raise InputError(
                "{label} cannot be {value:g} on day {day:g}: it must be {allowed}.",
                code="series_out_of_bounds",
                label=scenario.model.label(name),
                value=shown,
                day=day,
                allowed=parameter.allowed_as_shown,
            )
    data["series"][name] = [[day, parameter.stored(shown)] for day, shown in points]
    return _checked(workspace, data)


def _early_day(peak_day: float | None, days: int) -> float:
    """Picks a round day on the way up to the peak, where a new intervention visibly matters."""
    day = peak_day / 2 if peak_day and 2 <= peak_day <= days else min(days / 10, 30)
    return max(1.0, float(f"{day:.1g}"))


def _flattening_factor(rt: float) -> float:
    """Picks a round cut in transmission that halves Rt's lead over 1, and so leaves a wave."""
    if not 1 < rt < math.inf:
        return _USUAL_FACTOR
    cut = 100 * (rt - 1) / 2 / rt
    step = 5 if cut >= 10 else 1
    return (100 - max(1, step * round(cut / step))) / 100


def _add_measure(
    workspace: Workspace, scenario: Scenario, measure: Measure, start: float
) -> Edited:
    item = {**measure.to_dict(), "start": start}
    del item["help"]
    if measure.parameter and len(measure.parameter) == 1:
        item["parameter"] = measure.parameter[0]
    return _append(workspace, scenario, "interventions" if measure.parameter else "pulses", item)


def _append(
    workspace: Workspace, scenario: Scenario, key: str, item: Mapping[str, object]
) -> Edited:
    """Adds an intervention or a campaign to the scenario's list `key`."""
    data = scenario.to_dict()
    limit, what = _LIMITS[key]
    if len(data[key]) == limit:
        raise InputError(
            "A run can have at most {limit} {what}. Remove one first.",
            code="too_many_changes",
            limit=limit,
            what=what,
        )
    data[key].append(item)
    return _checked(workspace, data)


def _checked(workspace: Workspace, scenario: ScenarioData) -> Edited:
    return Edited(workspace.with_scenario(resolve(scenario).to_dict()))
