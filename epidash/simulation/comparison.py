"""How one run differs from a baseline. Positive numbers are improvements."""

from typing import NamedTuple

from epidash.simulation import phrases
from epidash.simulation.result import Result
from epidash.simulation.summary import counts_deaths, ever_infected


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
    counts = {"infections": change.infections_averted, "deaths": change.deaths_averted}
    parts = [
        f"{phrases.people(abs(count))} {'fewer' if count > 0 else 'more'} {what}"
        for what, count in counts.items()
        if count is not None and abs(count) >= 1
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
