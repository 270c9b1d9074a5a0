"""How one run differs from a baseline. Positive numbers are improvements."""

from typing import NamedTuple

from epidash.simulation import phrases
from epidash.simulation.result import Result
from epidash.simulation.summary import counts_deaths, ever_infected, is_cut_at_trough


class Difference(NamedTuple):
    infections_averted: float
    deaths_averted: float | None
    peak_lowered: float | None
    peak_delayed: float | None


def difference(run: Result, baseline: Result) -> Difference:
    ours, theirs = run.indicators, baseline.indicators
    both_count_deaths = counts_deaths(run) and counts_deaths(baseline)
    return Difference(
        ever_infected(baseline) - ever_infected(run),
        theirs.total_deaths - ours.total_deaths if both_count_deaths else None,
        _minus(theirs.peak_size, ours.peak_size),
        _minus(ours.peak_day, theirs.peak_day),
    )


def effect_sentence(run: Result, untouched: Result) -> str:
    """What the interventions in `run` achieve against the same run without them."""
    change = difference(run, untouched)
    scenario, period = run.scenario, ""
    counts = {"infections": change.infections_averted, "deaths": change.deaths_averted}
    both = (run, untouched)
    if (
        all(r.indicators.totals_day is not None for r in both)
        and len(set(map(is_cut_at_trough, both))) > 1
    ):
        # One total is of a first wave and the other of many, so only the days shown compare.
        averted = untouched.daily.sum(axis=0) - run.daily.sum(axis=0)
        counts, period = dict(zip(counts, averted.tolist(), strict=True)), " in the days shown"
    parts = [
        f"{phrases.events(scenario, abs(count))} "
        f"{'fewer' if count > 0 else 'more'} {what}{phrases.per_100(scenario)}{period}"
        for what, count in counts.items()
        if count is not None and abs(count) >= scenario.one_person
    ]
    if change.peak_lowered and untouched.indicators.peak_size:
        share = change.peak_lowered / untouched.indicators.peak_size
        if abs(share) >= 0.005:
            amount = "over 99.9%" if share > 0.999 else phrases.percent(abs(share))
            parts.append(f"a peak {amount} {'lower' if share > 0 else 'higher'}")
    if not parts:
        return "The interventions make almost no difference."
    listed = f"{', '.join(parts[:-1])} and {parts[-1]}" if len(parts) > 1 else parts[0]
    return f"Against doing nothing (dotted): {listed}."


def _minus(first: float | None, second: float | None) -> float | None:
    return None if first is None or second is None else first - second
