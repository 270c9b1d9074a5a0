"""Equilibria in words, for the page and the command line."""

import math

from epidash.analysis.equilibria import Equilibrium
from epidash.analysis.result import burns_out, final_size, leaves_nobody
from epidash.models.definition import Model
from epidash.models.disease_free import UndefinedR0, disease_free_state
from epidash.simulation import phrases
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario

DEPENDS_ON_TIME = "This model's rates depend on the day, so it has no fixed equilibria."


def changes_note(scenario: Scenario) -> str:
    if not scenario.has_changes:
        return ""
    return (
        "Like R₀, this uses the sliders' values: interventions, series and campaigns are left out."
    )


def named(model: Model, name: str) -> str:
    return name if model.label(name) == name else f"{model.label(name)} ({name})"


def cases(scenario: Scenario, equilibrium: Equilibrium) -> float:
    return sum(equilibrium.state[name] for name in scenario.model.prevalence)


def sentence(unchecked: Result, equilibria: list[Equilibrium]) -> str:
    """`unchecked` is the run without interventions."""
    scenario = unchecked.scenario
    if scenario.model.equations.uses_time:
        return DEPENDS_ON_TIME
    if not equilibria:
        return f"No equilibrium was found: {_why_none(scenario)}."
    if leaves_nobody(scenario, equilibria):
        return "Nobody replaces those who die or leave, so in the long run no one is left."
    if burns_out(equilibria):
        return (
            "The infection cannot last: it ends at one of a continuum of disease-free states. "
            + _final_size(unchecked)
        )
    endemic = [each for each in equilibria if each.kind == "endemic"]
    ill = scenario.model.prevalence[0]
    levels = (cases(scenario, each) for each in endemic if each.stable)
    lasting = list(dict.fromkeys(phrases.amount_with_unit(scenario, n, ill) for n in levels))
    fades = equilibria[0].kind == "disease-free" and equilibria[0].stable
    if lasting:
        level = f"{' or '.join(lasting)}{'' if scenario.model.unit(ill) else ' ill'} at any time"
        if scenario.out_of_reach:
            return f"Once every strain and group has cases, it settles with {level}."
        if fades:
            return f"A few cases die out, but a large enough outbreak settles with {level}."
        return f"The infection is here to stay: in the long run it settles with {level}."
    if fades:
        return "The infection dies out: the disease-free state is the only stable equilibrium."
    if equilibria[0].eigenvalues and equilibria[0].eigenvalues[0].real == 0:
        return "The infection is exactly at its threshold: a few cases neither grow nor fade."
    return "No stable equilibrium was found, so cases may keep swinging or growing."


def _why_none(scenario: Scenario) -> str:
    try:
        disease_free_state(scenario.model, scenario.values)
    except UndefinedR0 as reason:
        return str(reason)
    return "the search did not settle"


def _final_size(unchecked: Result) -> str:
    found = unchecked.indicators
    size = final_size(found)
    if not size:
        return "Nobody is infected on day 0, so the final size is 0."
    share = size / unchecked.scenario.population
    amount = f"{phrases.people(size)} infections ({phrases.number(share, 2)} per person)"
    if vectors := phrases.vectors_included(unchecked.scenario.model):
        amount = f"{phrases.people(size)} infections{vectors}"
    elif share <= 1 + 1e-6:
        amount = f"{phrases.persons(size)} ({phrases.percent(share)})"
    if unchecked.scenario.in_shares:
        amount = f"{phrases.percent(share)} of the population"
    if found.totals_day is not None:
        return (
            f"That takes over {phrases.duration(found.totals_day)}, by when its size is {amount}."
        )
    return f"Left alone, the outbreak's final size is {amount}."


def verdict(equilibrium: Equilibrium) -> str:
    if equilibrium.stable:
        return "Stable"
    return "Unstable" if equilibrium.eigenvalues[0].real > 0 else "Borderline"


def behaviour(equilibrium: Equilibrium) -> str:
    """What happens after a small push, from the leading eigenvalue."""
    if not equilibrium.eigenvalues:
        return "Nobody moves between compartments."
    leading = equilibrium.eigenvalues[0]
    if leading.real == 0:
        return "A small disturbance neither grows nor fades at a steady rate."
    time = phrases.duration(math.log(2) / abs(leading.real))
    subject = "A small disturbance"
    if equilibrium.kind == "disease-free" and leading.real > 0:
        subject = "Starting from this state, a small outbreak"
    swings = ""
    if leading.imag:
        swings = f", in waves {phrases.duration(2 * math.pi / abs(leading.imag))} apart"
    return f"{subject} {'doubles' if leading.real > 0 else 'halves'} every {time}{swings}."


def doubling_note(result: Result, first: Equilibrium) -> str:
    """Why the disease-free state's doubling time is not the run's, where they differ."""
    days = result.indicators.doubling_days
    growth = first.eigenvalues[0].real if first.eigenvalues else 0
    if first.kind != "disease-free" or not days or growth <= 0:
        return ""
    here, there = phrases.duration(math.log(2) / growth), phrases.duration(days)
    if here == there:
        return ""
    scenario = result.scenario
    infected = phrases.percent(result.indicators.initially_infected / scenario.population)
    start = f"with {infected} of people already infected"
    if scenario.has_changes or result.indicators.initially_infected < 0.005 * scenario.population:
        start = "with that day's people and rates"
    return (
        f"The doubling time of {here} is that of the very first cases. "
        f"Explore's {there} is for day 0, {start}."
    )


def eigenvalue_list(equilibrium: Equilibrium) -> list[str]:
    return [
        phrases.number(z.real) + (f" ± {phrases.number(z.imag)}i" if z.imag else "")
        for z in equilibrium.eigenvalues
        if z.imag >= 0
    ]
