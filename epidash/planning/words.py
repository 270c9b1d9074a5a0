"""Says what a plan achieves, how fragile it is, and what to be wary of."""

from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from epidash.planning.aims import Quantity
from epidash.planning.answer import Answer
from epidash.planning.space import Free
from epidash.simulation import phrases
from epidash.simulation.scenario import Scenario

NAMES: dict[Quantity, str] = {
    "peak_size": "Cases at the peak",
    "hospital_peak": "Patients at the peak",
    "total_infected": "Infections",
    "total_deaths": "Deaths",
    "effort": "Effort",
    "doses": "Doses",
    "cut": "Cut in transmission",
    "days": "Days in force",
    "share": "Share reached each time",
}
# A week makes no difference worth a number below this share.
_SAME = 0.002


class Said(NamedTuple):
    """A free value as the reader knows it."""

    name: str
    value: str
    #: Whether what is shown falls as the value rises, as a cut does with a factor.
    is_reversed: bool = False


Describe = Callable[[Free, float], Said]


def by_name(free: Free, value: float) -> Said:
    return Said(free.name, phrases.number(value, 6))


def figure(scenario: Scenario, name: Quantity, value: float) -> str:
    """A quantity's value alone, with enough digits to tell near plans apart."""
    if name in ("cut", "share"):
        return f"{phrases.number(100 * value)}%"
    if name in ("effort", "days"):
        return f"{phrases.number(value)} days"
    is_of_people = name != "peak_size" or not scenario.model.unit(scenario.model.prevalence[0])
    if scenario.in_shares and is_of_people:
        return f"{phrases.number(100 * value)}%"
    return phrases.people(value)


def change(value: float, reference: float) -> str:
    """How a value compares with the best plan's: "63% more"."""
    share = value / reference - 1 if reference > 0 else 0
    if abs(share) < _SAME:
        return "the same"
    if share >= 0.995:
        return f"{phrases.number(share + 1, 2)} times"
    return f"{phrases.number(100 * abs(share), 2)}% {'more' if share > 0 else 'fewer'}"


def timing_rows(answer: Answer) -> list[tuple[str, str, str]]:
    """A week early and a week late: each with the outcome, and how it compares."""
    timing, name, scenario = answer.timing, answer.aim.outcome, answer.run.scenario
    if timing is None or name is None:
        return []
    return [
        (when, figure(scenario, name, value), change(value, timing.on_time))
        for when, value in (("A week early", timing.early), ("A week late", timing.late))
        if value is not None
    ]


def warnings(answer: Answer) -> list[str]:
    of_values = about_values(answer, by_name)
    return [*unmet_limits(answer), *of_values, *about_span(answer), *_late_wave(answer)]


def unmet_limits(answer: Answer) -> Iterator[str]:
    scenario = answer.run.scenario
    for name in answer.unmet:
        limit, value = answer.aim.at_most[name], answer.figures[name]
        yield (
            f"No plan within the bounds keeps {NAMES[name].lower()} at or under "
            f"{figure(scenario, name, limit)}. This is the nearest, with "
            f"{figure(scenario, name, value)}."
        )


def about_values(
    answer: Answer, describe: Describe, skipped: Collection[Free] = ()
) -> Iterator[str]:
    if answer.is_needless:
        yield "The limits are met with no help from the measures that vary."
    for free, value in zip(answer.problem.space.free, answer.values.tolist(), strict=True):
        if free in skipped:
            continue
        said = describe(free, value)
        if free in answer.idle:
            yield f"{said.name} makes no difference here, so it stays at {said.value}."
        elif free.low < free.high and value in (free.low, free.high):
            side = "upper" if (value == free.high) != said.is_reversed else "lower"
            can_widen = value > 0 and not (free.field in ("factor", "fraction") and value == 1)
            advice = " A wider range may give a better plan." if can_widen else ""
            yield f"{said.name} is at its {side} bound, {said.value}.{advice}"


def about_span(answer: Answer) -> Iterator[str]:
    """What was counted, where that is not what the days shown or the indicators suggest."""
    problem, scenario, found = answer.problem, answer.run.scenario, answer.run.indicators
    wanted = answer.aim.quantities
    horizon = phrases.duration(problem.horizon)
    for name in answer.beyond_run:
        if name in wanted:
            yield (
                f"The outbreak comes back after this plan, and that wave counts too. "
                f"{NAMES[name]}: {figure(scenario, name, answer.figures[name])} with it, and "
                f"{figure(scenario, name, found[name])} in the indicators, which stop before it."
            )
    is_total = answer.aim.outcome in ("total_infected", "total_deaths")
    if is_total and not problem.runs_out and found.totals_day is not None:
        yield f"The disease stays or comes back, so plans are compared over {horizon}."
    if "effort" in wanted and problem.is_endless:
        yield f"A measure that never ends counts as effort for {horizon}."


def _late_wave(answer: Answer) -> Iterator[str]:
    scenario, found = answer.run.scenario, answer.run.indicators
    if found.peak_day is not None and found.peak_day > scenario.days:
        yield (
            f"The highest wave peaks on day {phrases.day(found.peak_day)}, after the "
            f"{scenario.days:,} days shown. It counts all the same."
        )
