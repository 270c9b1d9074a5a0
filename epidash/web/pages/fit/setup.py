"""Turns the page's controls into a fit's settings, and checks them."""

import contextlib
import itertools

import pandas as pd

from epidash.errors import InputError, Message
from epidash.fitting.observations import observe, usable_columns
from epidash.fitting.plan import Plan, check_fit
from epidash.fitting.settings import COLUMNS, MAX_FREE, FitSettings
from epidash.fitting.unknowns import all_unknowns, suits_published_objective
from epidash.simulation import phrases
from epidash.simulation.scenario import Scenario
from epidash.web.jobs import job_key
from epidash.web.pages.fit import period, transmission
from epidash.web.workspace.fit_state import PageSettings, Unknowns

_SHARED = ("objective", "hold_out", "seed", "reported", "asymptomatic", "tested", "use_tests")
_BY_AGE = "The model runs by age, and its totals are fitted."
_COLUMN_WORDS: dict[str, str] = {column: label.lower() for column, label in COLUMNS.items()}


def unknowns_key(scenario: Scenario, objective: str) -> str:
    """The key under which the choice of unknowns is kept. Each model has its own choice."""
    return job_key(scenario.model_reference, objective == "seir-hcd")


def page_settings(scenario: Scenario, settings: FitSettings) -> PageSettings:
    """What the controls hold for these settings, as when an example is opened."""
    values = {name: getattr(settings, name) for name in _SHARED}
    for name, end in (("first", settings.first), ("last", settings.last)):
        values[name if isinstance(end, str) else f"{name}_day"] = end
    unknowns = Unknowns(free=settings.free, bounds=settings.bounds)
    return PageSettings(
        **values,
        series="+".join(settings.series) if settings.series else None,
        unknowns={unknowns_key(scenario, settings.objective): unknowns},
    )


def series_choices(scenario: Scenario, cases: pd.DataFrame) -> dict[str, str]:
    """Each group of columns that can be fitted together, with its label."""
    usable = usable_columns(scenario.model, cases)
    groups = (group for size in (1, 2, 3) for group in itertools.combinations(usable, size))
    return {"+".join(g): " and ".join(COLUMNS[c] for c in g).capitalize() for g in groups}


def fit_settings(scenario: Scenario, cases: pd.DataFrame, page: PageSettings) -> FitSettings:
    """The settings that the controls give.

    Choices that were made for another model or other data fall back to the defaults.
    """
    values = {name: getattr(page, name) for name in _SHARED}
    if page.objective == "seir-hcd" and not suits_published_objective(scenario.model):
        del values["objective"]
    window = (page.first, page.last) if "date" in cases else (page.first_day, page.last_day)
    values["first"], values["last"] = window
    if page.series and page.series in series_choices(scenario, cases):
        values["series"] = page.series.split("+")
    settings = FitSettings.read(values, "The settings")
    known = all_unknowns(scenario, settings)
    chosen = page.unknowns.get(unknowns_key(scenario, settings.objective), Unknowns())
    free = None if chosen.free is None else tuple(n for n in chosen.free if n in known)
    bounds = {name: pair for name, pair in chosen.bounds.items() if name in known}
    if free is None:
        # If the period holds nothing to fit, `check` says so.
        with contextlib.suppress(InputError):
            seen = observe(scenario, cases, settings)
            free = tuple(transmission.usual_free(seen, settings, page.transmission))
    return settings.model_copy(update={"free": free, "bounds": bounds})


def check(scenario: Scenario, cases: pd.DataFrame, settings: FitSettings) -> Plan:
    """Checks the fit as `check_fit` does, but speaks of the page's controls, not of the API."""
    if settings.free is not None and not 0 < len(settings.free) <= MAX_FREE:
        raise InputError(
            "Tick between 1 and {limit} values to estimate.",
            code="ticked_values_count",
            limit=MAX_FREE,
        )
    known = all_unknowns(scenario, settings)
    for name, (low, high) in settings.bounds.items():
        if low >= high and name in (settings.free or ()):
            raise InputError(
                "{label}: make the first bound smaller than the second.",
                code="bounds_reversed",
                label=known[name].label,
            )
    return check_fit(scenario, cases, settings)


def in_words(error: InputError) -> str:
    """The error's message, with the page's words for any columns that it names as Python does."""
    values, template = dict(error.values), error.message.template
    if error.code == "counts_without_flow":
        # A button offers the other model.
        template = "{model} has no flow to compare {column} with."
    match error.code:
        case "counts_invalid" | "counts_missing" | "counts_without_flow":
            values["column"] = _COLUMN_WORDS.get(str(values["column"]), values["column"])
        case "no_counts":
            values["columns"] = ", ".join(_COLUMN_WORDS.values())
    return str(error.reworded(Message(template, values), error.prefixes))


def sentence(checked: Plan) -> str:
    """Says what the fit would do."""
    reports = checked.observations.reports
    count = sum(int(each.used.sum()) for each in reports)
    series = " and ".join(COLUMNS[each.column].lower() for each in reports)
    values = f"{len(checked.free)} value{'s' * (len(checked.free) > 1)}"
    scenario = checked.observations.scenario
    model = f"{scenario.model.name}, among {phrases.persons(scenario.population)},"
    first = min(each.ends[0] for each in reports)
    days = period.in_words(first, checked.observations.last_day, scenario.start_date)
    ready = f"Ready to fit {model} to {count:,} reports of {series} ({days}), estimating {values}."
    return f"{ready} {_BY_AGE}" if scenario.ages else ready
