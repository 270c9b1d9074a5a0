"""From the page's controls to a fit's settings, and back to what the controls offer."""

import itertools
import math
from typing import Any

import pandas as pd

from epidash.errors import InputError
from epidash.fitting.observations import Observations, observe, usable_columns
from epidash.fitting.plan import Plan, check_fit
from epidash.fitting.settings import COLUMNS, MAX_FREE, OBJECTIVES, FitSettings
from epidash.fitting.unknowns import Unknown, all_unknowns, default_free, suits_published_objective
from epidash.simulation import phrases
from epidash.simulation.scenario import Scenario
from epidash.web.components.widgets import options
from epidash.web.jobs import job_key
from epidash.web.workspace.fit_state import PageSettings, Unknowns

_SHARED = ("objective", "hold_out", "seed", "reported", "asymptomatic", "tested", "use_tests")
_OBJECTIVE_HINTS = {
    "negative-binomial": "Expects larger counts to be noisier. The best choice for most data.",
    "least-squares": "Treats every miss alike, so the largest counts decide the fit.",
    "seir-hcd": "Compares detected cases with E and I, and deaths with D, as published.",
}


def unknowns_key(scenario: Scenario, objective: str) -> str:
    return job_key(scenario.model_reference, objective == "seir-hcd")


def page_settings(scenario: Scenario, settings: FitSettings) -> PageSettings:
    values = {name: getattr(settings, name) for name in _SHARED}
    for name, end in (("first", settings.first), ("last", settings.last)):
        values[name if isinstance(end, str) else f"{name}_day"] = end
    unknowns = Unknowns(free=settings.free, bounds=settings.bounds)
    return PageSettings(
        **values,
        series="+".join(settings.series) if settings.series else None,
        unknowns={unknowns_key(scenario, settings.objective): unknowns},
    )


def _series_choices(scenario: Scenario, cases: pd.DataFrame) -> dict[str, str]:
    usable = usable_columns(scenario.model, cases)
    groups = (group for size in (1, 2, 3) for group in itertools.combinations(usable, size))
    return {"+".join(g): " and ".join(COLUMNS[c] for c in g).capitalize() for g in groups}


def fit_settings(scenario: Scenario, cases: pd.DataFrame, page: PageSettings) -> FitSettings:
    """Choices that were made for another model or other data fall back to the defaults."""
    values = {name: getattr(page, name) for name in _SHARED}
    if page.objective == "seir-hcd" and not suits_published_objective(scenario.model):
        del values["objective"]
    window = (page.first, page.last) if "date" in cases else (page.first_day, page.last_day)
    values["first"], values["last"] = window
    if page.series and page.series in _series_choices(scenario, cases):
        values["series"] = page.series.split("+")
    settings = FitSettings.read(values, "The settings")
    known = all_unknowns(scenario, settings)
    chosen = page.unknowns.get(unknowns_key(scenario, settings.objective), Unknowns())
    free = None if chosen.free is None else tuple(n for n in chosen.free if n in known)
    bounds = {name: pair for name, pair in chosen.bounds.items() if name in known}
    return settings.model_copy(update={"free": free, "bounds": bounds})


def plan(scenario: Scenario, cases: pd.DataFrame, settings: FitSettings) -> Plan:
    """`check_fit`, with what it would say in the API's terms said in the page's."""
    if settings.free is not None and not 0 < len(settings.free) <= MAX_FREE:
        raise InputError(f"Tick between 1 and {MAX_FREE} values to estimate.")
    known = all_unknowns(scenario, settings)
    if settings.free is None and settings.bounds:
        free = default_free(observe(scenario, cases, settings), settings)
        settings = settings.model_copy(update={"free": tuple(free)})
    for name, (low, high) in settings.bounds.items():
        if low >= high and name in (settings.free or ()):
            raise InputError(f"{known[name].label}: make the first bound smaller than the second.")
    return check_fit(scenario, cases, settings)


def in_words(error: InputError) -> str:
    """The checks name columns as Python does."""
    text = str(error)
    for column, label in COLUMNS.items():
        text = text.replace(column, label.lower())
    return text


def controls(
    scenario: Scenario, cases: pd.DataFrame, settings: FitSettings, seen: Observations | None
) -> dict[str, Any]:
    """The options of the second step. `seen` is None where the window holds nothing to fit."""
    published = suits_published_objective(scenario.model)
    objectives = [pair for pair in OBJECTIVES.items() if published or pair[0] != "seir-hcd"]
    series = {} if settings.objective == "seir-hcd" else _series_choices(scenario, cases)
    usual = default_free(seen, settings) if seen else []
    free = usual if settings.free is None else settings.free
    known = all_unknowns(scenario, settings, seen.last_day if seen else None)
    return {
        "objective": {
            "options": options(objectives),
            "value": settings.objective,
            "hint": _OBJECTIVE_HINTS[settings.objective],
            "isPublished": settings.objective == "seir-hcd",
            "hasTests": settings.objective == "seir-hcd" and "new_tests" in cases,
        },
        "series": {"options": options(series.items()), "value": next(iter(series), None)},
        "unknowns": {
            "key": unknowns_key(scenario, settings.objective),
            "rows": [_row(u, name in free, name in (*usual, *free)) for name, u in known.items()],
        },
    }


def _row(unknown: Unknown, is_free: bool, is_usual: bool) -> dict[str, Any]:
    quantity = unknown.quantity
    symbol = f"1/{quantity.symbol}" if quantity.is_duration and quantity.symbol else quantity.symbol
    return {
        "name": unknown.name,
        "label": unknown.label,
        "symbol": symbol or None,
        "help": quantity.help,
        "show": "count" if quantity.unit == "people" else quantity.display,
        "unit": quantity.shown_unit,
        "isDuration": quantity.is_duration,
        "bounds": unknown.bounds,
        "limits": [limit if math.isfinite(limit) else None for limit in unknown.limits],
        # An added change of transmission has no value until it is estimated.
        "held": ""
        if unknown.name.startswith("change.")
        else f"fixed at {phrases.quantity(quantity, unknown.value)}",
        "isFree": is_free,
        "isUsual": is_usual,
    }


def sentence(ready: Plan) -> str:
    reports = ready.observations.reports
    count = sum(int(each.used.sum()) for each in reports)
    series = " and ".join(COLUMNS[each.column].lower() for each in reports)
    values = f"{len(ready.free)} value{'s' * (len(ready.free) > 1)}"
    scenario = ready.observations.scenario
    model = f"{scenario.model.name}, among {phrases.persons(scenario.population)},"
    return f"Ready to fit {model} to {count:,} reports of {series}, estimating {values}."
