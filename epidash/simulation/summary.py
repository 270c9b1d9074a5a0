"""A run's indicators in plain words, the same on the page, in the report and in the terminal."""

import math
from collections.abc import Collection, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from epidash.models.columns import DEATHS, INFECTIONS
from epidash.models.parts import DAYS_PER_YEAR, Flow
from epidash.models.reach import reached_from
from epidash.simulation import phrases, r0_words
from epidash.simulation.indicators import infected_people, swings
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario

_VISIBLE_RISE = 1e-3
# The share of all infections that may follow the end day without a remark.
_TRICKLE = 0.25
_REPEATS_TITLE = "Infections"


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


def cards(result: Result, keys: Collection[str] = TITLES) -> dict[str, Card]:
    makers = zip(TITLES, (_r0, _peak, _end, _infected, _deaths, _herd, _growth), strict=True)
    made = {key: make(result) for key, make in makers if key in keys}
    return {key: card._replace(title=card.title or TITLES[key]) for key, card in made.items()}


def _r0(result: Result) -> Card:
    r0 = result.indicators.r0
    if r0 is None:
        return Card("Undefined", f"because {result.indicators.r0_undefined}")
    if math.isinf(r0) and not result.scenario.model.equations.uses_time:
        return Card("∞", "cases never stop infecting others")
    return Card(phrases.ratio(r0), r0_words.meaning(result, r0))


def _peak(result: Result) -> Card:
    found, scenario = result.indicators, result.scenario
    if found.peak_day is None or found.peak_size is None:
        reasons = {"no-infection": "nobody is infected", "endemic": "cases level off"}
        return Card("None", reasons.get(found.outcome, "cases do not come down"))
    size = _cases(result, found.peak_size)
    if found.peak_day == 0:
        course = "declining from the start" if _only_falls(result) else "never as high again"
        return Card("Day 0", f"{size}, {course}")
    on_date = (
        f" on {phrases.date(scenario.start_date, found.peak_day)}" if scenario.start_date else ""
    )
    return Card(f"Day {phrases.day(found.peak_day)}", size + on_date)


def _only_falls(result: Result) -> bool:
    """Whether cases never rise before the end."""
    found, trajectory = result.indicators, result.trajectory
    if found.peak_day != 0:
        return False
    last = trajectory.index(max(found.end_day or found.totals_day or 0, 1))
    cases = trajectory.prevalence(trajectory.rows[: last + 1])
    return bool((cases <= np.minimum.accumulate(cases) * (1 + _VISIBLE_RISE)).all())


def _end(result: Result) -> Card:
    found, scenario = result.indicators, result.scenario
    if found.end_day is not None:
        return Card(f"Day {phrases.day(found.end_day)}", _after_the_end(result, found.end_day))
    if found.endemic_level is not None:
        level, ill = found.endemic_level, scenario.model.prevalence[0]
        if _comes_in_waves(result):
            average = phrases.amount(scenario, level, ill)
            return Card("Endemic", f"returns in waves, averaging {average}")
        size = phrases.amount_with_unit(scenario, level, ill)
        trajectory = result.trajectory
        last = trajectory.prevalence(trajectory.rows[trajectory.index(scenario.schedule.horizon)])
        verb = "stays at" if math.isclose(last, level, rel_tol=0.02) else "slowly settles at"
        return Card("Endemic", f"{verb} about {size}")
    if found.outcome == "no-infection":
        return Card("None", "there is no outbreak")
    return Card("No end", f"not within {phrases.duration(scenario.schedule.horizon)}")


def _after_the_end(result: Result, end_day: float) -> str:
    found, scenario = result.indicators, result.scenario
    start_date = scenario.start_date
    detail = "under one in a million" if scenario.in_shares else "under one case"
    if start_date:
        on_date = f"on {phrases.date(start_date, end_day)}"
        detail = f"{detail} {on_date}" if scenario.in_shares else on_date
    if found.regrows_day is not None:
        return f"{detail}, but regrows by {phrases.when(found.regrows_day, start_date)}"
    if start_date:
        return detail
    if _may_return(result):
        return f"{detail} up to year {scenario.schedule.horizon // DAYS_PER_YEAR}"
    return f"{detail} from then on"


def _may_return(result: Result) -> bool:
    """Whether an outbreak that has ended could come back later than the indicators look."""
    scenario, r0 = result.scenario, result.indicators.r0
    if scenario.schedule.last_change >= scenario.schedule.horizon:
        return True
    susceptible = scenario.model.susceptible
    if (r0 is not None and r0 < 1) or not any(
        f.target in susceptible for f in scenario.model.flows
    ):
        return False
    return any(
        f.target in susceptible and f.source not in susceptible for f in scenario.active_flows
    )


def _comes_in_waves(result: Result) -> bool:
    """Whether an endemic run still rises and falls in the five years that its level averages."""
    trajectory = result.trajectory
    days = np.array([-5 * DAYS_PER_YEAR, 0]) + result.scenario.schedule.horizon
    first, last = trajectory.index(days)
    return swings(trajectory.prevalence(trajectory.rows[first : last + 1]))


def ever_infected(result: Result) -> float:
    """Counts the first cases too, or a run could show more deaths than infections."""
    return result.indicators.initially_infected + result.indicators.total_infected


def _infected(result: Result) -> Card:
    scenario, total = result.scenario, ever_infected(result)
    value, period = phrases.amount(scenario, total), totals_period(result)
    if scenario.in_shares and total > 1 + 1e-6:
        return Card(phrases.number(total), f"per person {period}".strip(), _REPEATS_TITLE)
    if phrases.vectors_included(scenario.model):
        return Card(value, f"in all groups {period}".strip(), _REPEATS_TITLE)
    if can_reinfect(scenario):
        return Card(value, f"{period or 'in all'}, repeats included", _REPEATS_TITLE)
    has_births = any(
        not f.source and f.target in scenario.model.people for f in scenario.model.flows
    )
    is_lasting = period and not is_cut_at_trough(result)
    if total > scenario.population * (1 + 1e-6) or (has_births and is_lasting):
        return Card(value, f"{period or 'in all'}, newcomers included", _REPEATS_TITLE)
    if period:
        return Card(value, f"{_of_people(result, total)} {period}")
    return Card(value, f"{_of_people(result, total)}, first cases included")


def can_reinfect(scenario: Scenario) -> bool:
    """Whether people who were infected can be infected again."""
    model = scenario.model
    susceptible = set(model.susceptible).intersection(model.people)

    def lead_back(flows: Sequence[Flow]) -> bool:
        links = [(flow.source, flow.target) for flow in flows]
        return not susceptible.isdisjoint(reached_from(model.infected, links))

    return lead_back(model.flows) and lead_back(scenario.active_flows)


def totals_period(result: Result) -> str:
    """What the totals cover, or "" if that is everything."""
    day = result.indicators.totals_day
    if day is None:
        return ""
    return "before it regrows" if is_cut_at_trough(result) else f"in {phrases.duration(day)}"


def is_cut_at_trough(result: Result) -> bool:
    day = result.indicators.totals_day
    return day is not None and day < result.scenario.schedule.horizon


def _deaths(result: Result) -> Card:
    if not counts_deaths(result):
        return Card("–", "not counted in this model")
    scenario, total = result.scenario, result.indicators.total_deaths
    value, period = phrases.amount(scenario, total), totals_period(result)
    if period or total > scenario.population:
        return Card(value, f"from the disease {period}".strip())
    return Card(value, _of_people(result, total))


def _herd(result: Result) -> Card:
    threshold = result.indicators.herd_immunity
    if threshold is None:
        return Card("–", "needs an R₀")
    model, share = result.scenario.model, "0%" if threshold < 1e-9 else phrases.percent(threshold)
    if model.equations.uses_time:
        return Card(share, phrases.DAY_0_RATES)
    if threshold < 1e-9:
        if r0_words.fades(result):
            return Card(share, "no immunity is needed")
        return Card("–", "an R₀ under 1 does not stop it here")
    if r0_words.is_of_absent_part(result):
        return Card(share, r0_words.ABSENT_PART)
    if any(name in model.people for name in model.other_groups):
        # Immunity among the hosts alone would have to be higher.
        return Card(share, "of every group must be immune")
    return Card(share, "must be immune to stop the spread")


def _growth(result: Result) -> Card:
    found = result.indicators
    if found.outcome == "no-infection":
        return Card("–", "nobody is infected")
    has_imports = found.r0 is not None and "no imports" in result.scenario.reference.assumptions
    when = r0_words.IMPORTS_ASIDE if has_imports else "as of day 0"
    if found.doubling_days and _only_falls(result):
        return Card("–", "cases fall from the start")
    if found.doubling_days:
        scenario = result.scenario
        present = [s for s in scenario.strains if s.isdisjoint(scenario.out_of_reach)]
        what = "the fastest strain or group" if len(present) > 1 else "cases"
        return Card(phrases.duration(found.doubling_days), f"for {what} to double, {when}")
    if found.halving_days and has_imports and found.peak_day != 0:
        return Card("–", "imported cases keep it going")
    if found.halving_days:
        # Cases can still rise for a time, as the exposed fall ill.
        detail = f"for {'the infected' if found.peak_day else 'cases'} to halve, {when}"
        if found.peak_day != 0 and result.takes_off:
            detail = "for cases to halve at first; they grow later"
        return Card(phrases.duration(found.halving_days), detail, title="Halving time")
    return Card("–", "cases are level on day 0")


def sentence(result: Result) -> str:
    found, scenario = result.indicators, result.scenario
    start_date, horizon = scenario.start_date, scenario.schedule.horizon
    if found.outcome == "no-infection":
        return "Nobody is infected at the start, so there is no outbreak."
    course = []
    if found.peak_day is not None and found.peak_size is not None:
        size = _cases(result, found.peak_size)
        course.append(
            f"peaks at {size} on {phrases.when(found.peak_day, start_date)}"
            if found.peak_day
            else f"never exceeds its start of {size}"
        )
    if found.end_day is not None:
        course.append(f"ends on {phrases.when(found.end_day, start_date)}")
    elif found.endemic_level is not None:
        size = _cases(result, found.endemic_level)
        model = scenario.model
        if not model.unit(model.prevalence[0]):
            size += " infected" if set(infected_people(model)) <= {*model.prevalence} else " ill"
        course.append(
            f"never ends: it returns in waves, with about {size} on average"
            if _comes_in_waves(result)
            else f"never ends: it settles with about {size} at any time"
        )
    else:
        course.append(f"has not ended after {phrases.duration(horizon)}")
    text = f"The outbreak {' and '.join(course)}"
    if found.regrows_day is not None:
        few = "under one in a million" if scenario.in_shares else "a fraction of a person"
        return (
            f"{text}, but it regrows from {few} by "
            f"{phrases.when(found.regrows_day, start_date)}, which a real outbreak might not."
        )
    return text + "." if found.end_day is None else f"{text}, {_toll(result, found.end_day)}"


def _toll(result: Result, end_day: float) -> str:
    scenario, trajectory = result.scenario, result.trajectory
    total, deaths = ever_infected(result), result.indicators.total_deaths
    said = partial(phrases.events, scenario)
    toll = f"{said(total)} infections" + f" and {said(deaths)} deaths" * counts_deaths(result)
    scope = f"{phrases.per_100(scenario)} {totals_period(result)}".strip() or "in all"
    text = f"with {toll} {scope}{phrases.vectors_included(scenario.model)}."
    later = (
        result.indicators.total_infected - trajectory.rows[trajectory.index(end_day), INFECTIONS]
    )
    if later > max(_TRICKLE * total, scenario.one_person):
        text += " Many of them follow the end, in a trickle of under one case at a time."
    return text


def hospital_sentence(result: Result) -> str:
    """Says how the patients compare with the beds. Empty if the scenario counts no patients."""
    return load_sentence(result) if result.scenario.counts_patients else ""


def load_sentence(result: Result) -> str:
    """Says how the patients compare with the beds, with the usual values for any not given."""
    found, scenario = result.hospital_load, result.scenario
    if found is None:
        return ""
    load = f"The hospital load peaks at {phrases.amount_with_unit(scenario, found.peak)}"
    if found.beds is None:
        return f"{load}."
    size = phrases.amount(scenario, found.beds)
    capacity = f"the free beds ({size})" if scenario.in_shares else f"the {size} free beds"
    if not found.days_over:
        return f"{load}, within {capacity}."
    return f"{load}, and is over {capacity} for {phrases.duration(found.days_over)}."


def counts_deaths(result: Result) -> bool:
    return bool(result.scenario.model.equations.counted_stoichiometry[DEATHS].any())


def _of_people(result: Result, count: float) -> str:
    """What follows a count on its card. Where numbers are shares, the count is the share."""
    scenario = result.scenario
    share = "" if scenario.in_shares else f"{phrases.percent(count / scenario.population)} "
    return f"{share}of people"


def _cases(result: Result, size: float) -> str:
    """A prevalence, with its share of day 0's population unless it has outgrown that."""
    scenario = result.scenario
    ill = scenario.model.prevalence[0]
    said, share = phrases.amount_with_unit(scenario, size, ill), size / scenario.population
    if scenario.in_shares or scenario.model.unit(ill) or share > 1 + 1e-6:
        return said
    return f"{said} ({phrases.percent(share)})"
