"""Numbers as people say them."""

import datetime as dt
import math

from epidash.models.definition import Model
from epidash.models.parts import DAYS_PER_YEAR, Quantity
from epidash.simulation.scenario import Scenario

DAY_0_RATES = "with the rates of day 0"
_SINGULARS = {"days": "day", "years": "year", "people": "person", "beds": "bed"}


def number(value: float, digits: int = 3) -> str:
    """Rounded to significant digits, with thousands separators and no needless exponent."""
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    rounded = float(f"{value:.{digits}g}") + 0.0
    plain = rounded == 0 or 1e-4 <= abs(rounded) < 1e15
    return (f"{rounded:,.15g}" if plain else f"{rounded:.{digits}g}").replace("-", "−")


def people(count: float) -> str:
    if 0 < count < 0.995:
        return "under 1" if count > 1e-6 else "0"
    rounded = float(f"{count:.3g}")
    for size, word in ((1e9, "billion"), (1e6, "million")):
        if rounded >= size:
            return f"{number(rounded / size)} {word}"
    return number(count, 2 if count < 100 else 3)


def persons(count: float) -> str:
    said = people(count)
    return f"{said} {'person' if said in ('1', 'under 1') else 'people'}"


def amount(scenario: Scenario, size: float, compartment: str | None = None) -> str:
    """A number of people, or of what a compartment counts: "1,200", or "12%" in shares."""
    if compartment and scenario.model.unit(compartment):
        return people(size) if size >= 1 else number(size, 2)
    return percent(size) if scenario.in_shares else people(size)


def amount_with_unit(scenario: Scenario, size: float, compartment: str | None = None) -> str:
    """The same with its noun: "1,200 people", "12% of people", "5,000 mosquitoes"."""
    if unit := compartment and scenario.model.unit(compartment):
        return f"{amount(scenario, size, compartment)} {unit}"
    return f"{percent(size)} of people" if scenario.in_shares else persons(size)


def events(scenario: Scenario, count: float) -> str:
    """A number of infections or deaths, which `per_100` must follow."""
    return number(100 * count, 3) if scenario.in_shares else people(count)


def per_100(scenario: Scenario) -> str:
    return " per 100 people" if scenario.in_shares else ""


def percent(share: float) -> str:
    value = 100 * share
    if 0 < value < 0.001:
        return "under 0.001%"
    # 99.7% must not read as everyone.
    return f"{number(value, 3 if value > 99 else 2)}%"


def day(value: float) -> str:
    return f"{value:,.0f}" if value >= 10 else number(value, 2)


def date(start_date: str, offset: float) -> str:
    """The date of the whole day that `day(offset)` names."""
    moment = dt.date.fromisoformat(start_date) + dt.timedelta(days=round(offset))
    return f"{moment.day} {moment:%b %Y}"


def when(offset: float, start_date: str | None) -> str:
    return date(start_date, offset) if start_date else f"day {day(offset)}"


def duration(days: float) -> str:
    in_years = days >= 2 * DAYS_PER_YEAR
    amount = number(days / DAYS_PER_YEAR, 2) if in_years else day(days)
    return f"{amount} {'year' if in_years else 'day'}{'' if amount == '1' else 's'}"


def ratio(value: float) -> str:
    """R0 and Rt: two decimals, and more where two would round to the threshold."""
    if value >= 100:
        return number(value)
    near_one = f"{value:.2f}" == "1.00" and abs(value - 1) > 5e-5
    return f"{value:.4f}" if near_one else f"{value:.2f}"


def day_0_rates(model: Model) -> str:
    """What must follow R0, and whatever rests on it, where the rates change with the day."""
    return f", {DAY_0_RATES}" if model.equations.uses_time else ""


def vectors_included(model: Model) -> str:
    """What must follow a count of infections, where a group such as mosquitoes is never ill."""
    names = [
        model.label(name)
        for name, group in model.other_groups.items()
        if name in model.people
        and group.isdisjoint(model.prevalence)
        and not group.isdisjoint(model.infected)
    ]
    return f", those of {' and '.join(names)} included" if names else ""


def quantity(kind: Quantity, value: float) -> str:
    """A parameter or derived value as the page shows it: "10 days", "87%", "0.128 per day"."""
    space = "" if kind.show == "percent" else " "
    said = number(kind.shown(value), 4)
    return f"{said}{space}{unit_after(said, kind.shown_unit)}".strip()


def unit_after(said: str, unit: str) -> str:
    """The form of a unit that follows a written number: "1 day", "2 days"."""
    return _SINGULARS.get(unit, unit) if said == "1" else unit


def every(days: float) -> str:
    """How often something repeats: "every day", "every 7 days"."""
    return "every day" if days == 1 else f"every {number(days, 6)} days"
