"""A run's indicators in plain words, the same on the page, in the report and in the terminal."""

import math
from typing import NamedTuple

import numpy as np

from epidash.models.parts import DAYS_PER_YEAR
from epidash.simulation import phrases
from epidash.simulation.result import Result
from epidash.simulation.schedule import LOOK_AHEAD_DAYS

# A rise and a fall of this share of the endemic level make a wave.
_WAVE = 0.1


class Card(NamedTuple):
    value: str
    detail: str
    #: Replaces the usual title where the meaning flips, as from doubling to halving.
    title: str = ""


TITLES = {
    "r0": "R₀",
    "peak": "Peak",
    "end": "End",
    "infected": "Ever infected",
    "deaths": "Deaths",
    "herd": "Herd immunity",
    "growth": "Doubling time",
}


def cards(result: Result) -> dict[str, Card]:
    makers = (_r0, _peak, _end, _infected, _deaths, _herd, _growth)
    made = {key: make(result) for key, make in zip(TITLES, makers, strict=True)}
    return {key: card._replace(title=card.title or TITLES[key]) for key, card in made.items()}


def _r0(result: Result) -> Card:
    r0, model = result.indicators.r0, result.scenario.model
    if r0 is None:
        return Card("Undefined", f"because {result.indicators.r0_undefined}")
    if model.equations.uses_time:
        # One day's rates do not tell whether it spreads, and a card has room for two short lines.
        return Card(phrases.ratio(r0), phrases.DAY_0_RATES)
    if math.isinf(r0):
        return Card("∞", "cases never stop infecting others")
    if phrases.ratio(r0) == "1.00":
        return Card("1.00", "infections per case: at the threshold")
    return Card(phrases.ratio(r0), f"infections per case: it {'spreads' if r0 > 1 else 'fades'}")


def _peak(result: Result) -> Card:
    found, scenario = result.indicators, result.scenario
    if found.peak_day is None or found.peak_size is None:
        reasons = {"no-infection": "nobody is infected", "endemic": "cases level off"}
        return Card("None", reasons.get(found.outcome, "cases do not come down"))
    size = f"{phrases.persons(found.peak_size)} ({_share(result, found.peak_size)})"
    if found.peak_day == 0:
        return Card("Day 0", f"{size}, declining from the start")
    on_date = (
        f" on {phrases.date(scenario.start_date, found.peak_day)}" if scenario.start_date else ""
    )
    return Card(f"Day {phrases.day(found.peak_day)}", size + on_date)


def _end(result: Result) -> Card:
    found, start_date = result.indicators, result.scenario.start_date
    if found.end_day is not None:
        detail = f"on {phrases.date(start_date, found.end_day)}" if start_date else "under one case"
        if found.regrows_day is not None:
            detail += f", but regrows by {phrases.when(found.regrows_day, start_date)}"
        elif not start_date:
            detail += " from then on"
        return Card(f"Day {phrases.day(found.end_day)}", detail)
    if found.endemic_level is not None:
        level = found.endemic_level
        if _comes_in_waves(result):
            return Card("Endemic", f"returns in waves, averaging {phrases.people(level)}")
        return Card("Endemic", f"stays at about {phrases.persons(level)}")
    if found.outcome == "no-infection":
        return Card("None", "there is no outbreak")
    return Card("No end", "not within 20 years")


def _comes_in_waves(result: Result) -> bool:
    """Whether an endemic run still rises and falls in the five years that its level averages."""
    trajectory = result.trajectory
    first, last = trajectory.index(np.array([-5 * DAYS_PER_YEAR, 0]) + LOOK_AHEAD_DAYS)
    cases = trajectory.prevalence(trajectory.rows[first : last + 1])
    rise, fall = cases - np.minimum.accumulate(cases), np.maximum.accumulate(cases) - cases
    return bool(min(rise.max(), fall.max()) > _WAVE * cases.mean())


def ever_infected(result: Result) -> float:
    """Counts the first cases too, or a run could show more deaths than infections."""
    return result.indicators.initially_infected + result.indicators.total_infected


def _infected(result: Result) -> Card:
    total = ever_infected(result)
    has_vectors = bool(phrases.vectors_included(result.scenario.model))
    if result.indicators.outcome in ("endemic", "unfinished"):
        detail = "in all groups, in 20 years" if has_vectors else "infections in 20 years"
        return Card(phrases.people(total), detail)
    if has_vectors:
        return Card(phrases.people(total), "infections in all groups")
    if total > result.scenario.population * (1 + 1e-6):
        return Card(phrases.people(total), "infections, repeats included")
    return Card(phrases.people(total), f"{_share(result, total)} of people, first cases included")


def _deaths(result: Result) -> Card:
    if not counts_deaths(result):
        return Card("–", "not counted in this model")
    total = result.indicators.total_deaths
    if result.indicators.outcome in ("endemic", "unfinished"):
        return Card(phrases.people(total), "from the disease in 20 years")
    return Card(phrases.people(total), f"{_share(result, total)} of people")


def _herd(result: Result) -> Card:
    threshold = result.indicators.herd_immunity
    if threshold is None:
        return Card("–", "needs an R₀")
    model, share = result.scenario.model, "0%" if threshold < 1e-9 else phrases.percent(threshold)
    if model.equations.uses_time:
        return Card(share, phrases.DAY_0_RATES)
    if threshold < 1e-9:
        return Card(share, "no immunity is needed")
    if model.other_groups:
        # Immunity among the hosts alone would have to be higher.
        return Card(share, "of every group must be immune")
    return Card(share, "must be immune to stop the spread")


def _growth(result: Result) -> Card:
    found = result.indicators
    if found.doubling_days:
        return Card(phrases.duration(found.doubling_days), "for cases to double, as of day 0")
    if found.halving_days:
        halving = phrases.duration(found.halving_days)
        return Card(halving, "for cases to halve, as of day 0", title="Halving time")
    if found.outcome == "no-infection":
        return Card("–", "nobody is infected")
    return Card("–", "cases are level on day 0")


def sentence(result: Result) -> str:
    found, start_date = result.indicators, result.scenario.start_date
    if found.outcome == "no-infection":
        return "Nobody is infected at the start, so there is no outbreak."
    course = []
    if found.peak_day is not None and found.peak_size is not None:
        size = f"{phrases.persons(found.peak_size)} ({_share(result, found.peak_size)})"
        course.append(
            f"peaks at {size} on {phrases.when(found.peak_day, start_date)}"
            if found.peak_day
            else f"never exceeds its start of {size}"
        )
    if found.end_day is not None:
        course.append(f"ends on {phrases.when(found.end_day, start_date)}")
    elif found.endemic_level is not None:
        size = f"{phrases.persons(found.endemic_level)} ({_share(result, found.endemic_level)})"
        course.append(
            f"never ends: it returns in waves, with about {size} infected on average"
            if _comes_in_waves(result)
            else f"never ends: it settles with about {size} infected at any time"
        )
    else:
        course.append("has not ended after 20 years")
    text = f"The outbreak {' and '.join(course)}"
    if found.regrows_day is not None:
        return (
            f"{text}, but it regrows from a fraction of a person by "
            f"{phrases.when(found.regrows_day, start_date)}, which a real one might not."
        )
    if found.end_day is None:
        return text + "."
    toll = f"{phrases.people(ever_infected(result))} infections"
    if counts_deaths(result):
        toll += f" and {phrases.people(found.total_deaths)} deaths"
    return f"{text}, with {toll} in all{phrases.vectors_included(result.scenario.model)}."


def hospital_sentence(result: Result) -> str:
    found, beds = result.indicators, result.scenario.free_beds
    if found.hospital_peak is None:
        return ""
    load = f"The hospital load peaks at {phrases.persons(found.hospital_peak)}"
    if beds is None:
        return f"{load}."
    if not found.days_over_capacity:
        return f"{load}, within the {phrases.people(beds)} free beds."
    over = phrases.duration(found.days_over_capacity)
    return f"{load}, and is over the {phrases.people(beds)} free beds for {over}."


def counts_deaths(result: Result) -> bool:
    return any(flow.kind == "death" for flow in result.scenario.model.flows)


def _share(result: Result, count: float) -> str:
    return phrases.percent(count / result.scenario.population)
