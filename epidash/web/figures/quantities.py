"""The quantities that can be drawn for a run, by key: those below, or "in:" and a compartment."""

from collections.abc import Collection, Iterable

import numpy as np

from epidash.models.columns import DEATHS, INFECTIONS
from epidash.models.definition import Model
from epidash.models.equations import Array
from epidash.simulation import hospital
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.simulation.summary import counts_deaths
from epidash.web.figures.axes import ValueAxis
from epidash.web.figures.timeline import drawn_indexes, drawn_rows, thinned
from epidash.web.workspace import View

TITLES = {
    "prevalence": "Current cases",
    "new_infections": "New infections a day",
    "new_deaths": "New deaths a day",
    "total_infected": "Infections so far",
    "total_deaths": "Deaths so far",
    "patients": "Patients who need a bed",
    "hospital": "Patients who need a bed",
    "rt": "Infections per case (Rt)",
}


def titles(results: Iterable[Result]) -> dict[str, str]:
    """The quantities that at least one of the runs has."""
    units: dict[str, set[str]] = {}
    for result in results:
        model = result.scenario.model
        for key in (*TITLES, *(f"in:{name}" for name in model.compartments)):
            if has(result, key):
                units.setdefault(key, set()).add(unit(model, key))
    keys = [key for key in TITLES if key in units] + [key for key in units if key not in TITLES]
    return {key: title(key, units[key]) for key in keys}


def title(key: str, units: Collection[str] = ()) -> str:
    """The quantity in words, with its units in different runs unless all count people."""
    if not any(units):
        return TITLES.get(key) or f"People in {key[3:]}"
    name = TITLES.get(key) or key[3:]
    return f"{name} ({' or '.join(sorted(each or 'people' for each in units))})"


def unit(model: Model, key: str) -> str:
    """What the quantity counts, or "" for people."""
    if key == "prevalence":
        return model.unit(model.prevalence[0])
    return model.unit(key[3:]) if key.startswith("in:") else ""


def value_axis(view: View, scenario: Scenario, key: str) -> ValueAxis:
    return ValueAxis(view, scenario, unit(scenario.model, key), is_ratio=key == "rt")


def has(result: Result, key: str) -> bool:
    if key.startswith("in:"):
        return key[3:] in result.scenario.model.compartments
    if key.endswith("deaths"):
        return counts_deaths(result)
    if key == "patients":
        return result.hospital_load is not None
    return key != "hospital" or bool(result.scenario.model.hospital)


def series(result: Result, key: str) -> tuple[Array, Array]:
    """Days and values, thinned for drawing."""
    model = result.scenario.model
    counter = DEATHS if key.endswith("deaths") else INFECTIONS
    if key.startswith("new_"):
        daily = result.daily[1:, counter]
        keep = thinned([daily])
        return keep + 1.0, daily[keep]
    if key == "rt":
        return _rt(result)
    days, rows = drawn_rows(result)
    if key.startswith("total_"):
        return days, rows[:, counter]
    if key == "patients":
        return days, hospital.patients(result.trajectory, rows)
    names = {"prevalence": model.prevalence, "hospital": model.hospital}.get(key, [key[3:]])
    return days, rows[:, model.indexes(names)].sum(axis=1)


def _rt(result: Result) -> tuple[Array, Array]:
    indexes = drawn_indexes(result)
    days = result.trajectory.times[indexes]
    # A point just before each change makes it a step, not a slope over the day before.
    is_break = np.isin(days, result.scenario.schedule.breaks)
    jumps = np.flatnonzero(is_break & (np.diff(days, prepend=0) > 0))
    days = np.insert(days, jumps, days[jumps] - 1e-7)
    return days, result.rt(np.insert(indexes, jumps, indexes[jumps]), days)
