"""What the controls of the second step offer, for this model and these data."""

import math
from typing import TypedDict

import pandas as pd

from epidash.fitting.observations import Observations
from epidash.fitting.settings import OBJECTIVES, FitSettings
from epidash.fitting.unknowns import (
    ADDED_BY_FIT,
    Unknown,
    all_unknowns,
    default_free,
    suits_published_objective,
)
from epidash.simulation import phrases
from epidash.simulation.scenario import Scenario
from epidash.web.components.live_select import LiveOptions
from epidash.web.components.widgets import options
from epidash.web.pages.fit.setup import series_choices, unknowns_key

_OBJECTIVE_HINTS = {
    "negative-binomial": "Expects larger counts to be noisier. The best choice for most data.",
    "least-squares": "Treats every miss alike, so the largest counts decide the fit.",
    "seir-hcd": "Compares detected cases with E and I, and deaths with D, as published.",
}


class ObjectiveOptions(LiveOptions[str]):
    #: What the chosen objective does.
    hint: str
    #: Whether it is the published objective, which has settings of its own.
    isPublished: bool
    #: Whether it can take the share tested from counts of tests.
    hasTests: bool


class UnknownRow(TypedDict):
    """One value that a fit can estimate."""

    name: str
    label: str
    symbol: str | None
    help: str
    #: How a value is shown and typed, such as "percent".
    show: str
    unit: str
    #: Whether it is a rate that is shown as a duration, so that its bounds swap places.
    isDuration: bool
    #: The range that is searched, as the equations take it.
    bounds: tuple[float, float]
    #: The lowest and highest bound allowed. None is no limit.
    limits: list[float | None]
    #: Shown in place of the bounds while it is not estimated.
    held: str
    isFree: bool
    #: Whether it is listed at once, not folded away.
    isUsual: bool


class UnknownRows(TypedDict):
    #: The `unknowns_key` under which the browser keeps the user's choice.
    key: str
    rows: list[UnknownRow]


def objective_options(
    scenario: Scenario, cases: pd.DataFrame, settings: FitSettings
) -> ObjectiveOptions:
    """The objectives that suit the model, and facts about the chosen one."""
    offered = dict(OBJECTIVES)
    if not suits_published_objective(scenario.model):
        del offered["seir-hcd"]
    is_published = settings.objective == "seir-hcd"
    return ObjectiveOptions(
        options=options(offered.items()),
        value=settings.objective,
        hint=_OBJECTIVE_HINTS[settings.objective],
        isPublished=is_published,
        hasTests=is_published and "new_tests" in cases,
    )


def series_options(
    scenario: Scenario, cases: pd.DataFrame, settings: FitSettings
) -> LiveOptions[str | None]:
    """The counts that can be fitted. The published objective leaves no choice."""
    series = {} if settings.objective == "seir-hcd" else series_choices(scenario, cases)
    return LiveOptions(options=options(series.items()), value=next(iter(series), None))


def unknown_rows(
    scenario: Scenario, settings: FitSettings, seen: Observations | None
) -> UnknownRows:
    """The values that can be estimated. `seen` is None where the window holds nothing to fit."""
    usual = default_free(seen, settings) if seen else []
    free = settings.free or ()
    known = all_unknowns(scenario, settings, seen.last_day if seen else None)
    rows = [
        _row(unknown, is_free=name in free, is_usual=name in usual or name in free)
        for name, unknown in known.items()
    ]
    return UnknownRows(key=unknowns_key(scenario, settings.objective), rows=rows)


def _row(unknown: Unknown, *, is_free: bool, is_usual: bool) -> UnknownRow:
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
        "held": ""
        if unknown.name in ADDED_BY_FIT
        else f"fixed at {phrases.quantity(quantity, unknown.value)}",
        "isFree": is_free,
        "isUsual": is_usual,
    }
