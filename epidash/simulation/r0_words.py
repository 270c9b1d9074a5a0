"""What may be said of R0 beside a run: what it assumes, and whether the run bears it out."""

from epidash.models.disease_free import everyone_susceptible
from epidash.models.reproduction import person_to_person, reproduction_number_at
from epidash.simulation import phrases
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.simulation.split_scenario import as_solved

IMPORTS_ASIDE = "imported cases aside"
ABSENT_PART = "for a strain or group that has no cases here"
_NOTABLE = 0.05


def assumptions(scenario: Scenario) -> list[str]:
    """Clauses to follow R0, which must be defined."""
    scenario = as_solved(scenario)
    model, (state, assumed) = scenario.model, scenario.reference
    size = float(state @ model.is_person)
    vectors = dict.fromkeys(filter(None, map(model.unit, model.susceptible)))
    words = {
        "no imports": IMPORTS_ASIDE,
        "settled size": f"once the population settles at {phrases.amount(scenario, size)}",
        "settled vectors": f"once the number of {' and '.join(vectors)} has settled",
        "fixed size": "with the population at its size on day 0",
        "before the drain": "before the susceptible drain away",
    }
    return [*[phrases.DAY_0_RATES] * model.equations.uses_time, *(words[key] for key in assumed)]


def meaning(result: Result, r0: float) -> str:
    """The line under a finite R0."""
    if is_of_absent_part(result):
        return ABSENT_PART
    if clauses := assumptions(result.solved.scenario):
        return ", ".join(clauses if len(clauses) > 1 else ["infections per case", *clauses])
    measure = _measure(result, r0)
    if r0 < 1 and not fades(result):
        return f"{measure or 'per case while cases are few'}, yet it spreads here"
    measure = measure or "infections per case"
    if phrases.ratio(r0) == "1.00":
        return f"{measure}: at the threshold"
    if r0 < 1:
        return f"{measure}: it fades"
    if result.indicators.outcome in ("no-infection", "endemic") or result.takes_off:
        return f"{measure}: it spreads"
    return f"{measure}, yet it does not spread here"


def _measure(result: Result, r0: float) -> str:
    """What R0 counts, where "infections per case" would mislead. Otherwise ""."""
    scenario = result.solved.scenario
    model, values, state = scenario.model, scenario.values, scenario.reference.state
    if model.has_vectors:
        return f"per step, {phrases.ratio(person_to_person(model, state, values))} person to person"
    # Routine vaccination has moved people before the first case arrives. Ages change little in it.
    scenario = result.scenario
    model, values, state = scenario.model, scenario.values, scenario.reference.state
    if scenario.ages:
        r0 = reproduction_number_at(model, 0.0, state, values)
    start = everyone_susceptible(model, values)
    shares = state * model.is_person / (state @ model.is_person)
    gains = shares - start / scenario.population
    if gains.max() < _NOTABLE:
        return ""
    same_size = start * (state @ model.is_person) / scenario.population
    if reproduction_number_at(model, 0.0, same_size, values) < r0 * (1 + _NOTABLE):
        return ""
    largest = int(gains.argmax())
    return (
        f"per case with {phrases.percent(shares[largest])} in {list(model.compartments)[largest]}"
    )


def fades(result: Result) -> bool:
    """Whether the run only dwindles, as an R0 under 1 promises."""
    found = result.indicators
    if found.outcome == "no-infection":
        return True
    at_first = result.trajectory.infected(result.trajectory.rows[0])
    has_grown = (found.peak_size or 0) > 2 * at_first or found.regrows_day is not None
    return not (found.outcome == "endemic" or has_grown or result.takes_off)


def is_of_absent_part(result: Result) -> bool:
    """Whether R0 is set by compartments that infection never reaches in this run."""
    scenario, r0 = result.solved.scenario, result.indicators.r0
    if r0 is None or not scenario.out_of_reach:
        return False
    seeded = result.solved.seeded(scenario.schedule.horizon)
    state, values = scenario.reference.state, scenario.values
    return reproduction_number_at(scenario.model, 0.0, state, values, seeded) < r0 * (1 - 1e-6)
