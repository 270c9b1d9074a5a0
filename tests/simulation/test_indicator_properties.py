"""What holds for the indicators of any model. The models and scenarios come from fixed seeds."""

import re

import numpy as np
import pytest

from epidash.simulation import summary
from epidash.simulation.ensemble_indicators import ensemble_indicators
from tests.handmade import run, said, source

# Each row spells one rate in several ways.
INCIDENCES = [
    ("b*S*I/N", "S*(I/N)*b", "b*S*(1 - (N - I)/N)", "b*S*I*N^-1"),
    ("b*S*I/(S+I+R)", "b*I*(1 - (I+R)/(S+I+R))", "b*S*I*(S+I+R)^-1"),
    ("b*S*I/(N+9*I)", "b*S*(1 - N/(N+9*I))/9", "b*S/9 - b*S*N/(9*N+81*I)"),
    ("b*S*(1 - exp(-I/N))", "b*S*2*tanh(I/N/2)/(1 + tanh(I/N/2))", "b*S*(1 - exp(-1)^(I/N))"),
    ("b*S*(I/N)*(1 - I/N + (I/N)^2/3)", "b*S*(1 - (1 - I/N)^3)/3"),
    ("b*S*log(1 + I/N)", "b*S*(log(N + I) - log(N))", "b*S*2*log(sqrt(1 + I/N))"),
]
TREATMENTS = [
    ("min(g*I, N/3000)", "g*I - max(g*I - N/3000, 0)", "(g*I + N/3000 - abs(g*I - N/3000))/2"),
    ("g*I/(1 + 300*I/N)", "g*N*I/(N + 300*I)", "g*N/300*(1 - N/(N + 300*I))"),
]
NUMBERS = ("r0", "peak_day", "peak_size", "end_day", "total_infected", "total_deaths")


def generated(seed, spelling=0, *, is_closed=False):
    """The parts of a model, and a scenario for it."""
    random = np.random.default_rng(seed)

    def has(chance):
        return random.random() < chance

    def spelt(choices):
        row = choices[random.integers(len(choices))]
        return row[spelling % len(row)]

    entry = "E" if has(0.5) else "I"
    flows = [f"S>{entry}!: {spelt(INCIDENCES)}", "I>R: g*I"]
    flows += ["E>I: s*E"] * (entry == "E")
    flows += [f"I>R: {spelt(TREATMENTS)}"] * has(0.4)
    flows += ["I>H: g*I/5", "H>D+: h*H", "H>R: h*H"] * has(0.5)
    flows += ["S>V: S/2000"] * has(0.25)
    flows += ["R>S: R/300"] * (has(0.3) and not is_closed)
    flows += [">S: N/20000", "S>: S/20000", "R>: R/20000"] * (has(0.3) and not is_closed)
    rates = {"g": 10 ** random.uniform(-1.5, -0.3), "s": 10 ** random.uniform(-1.8, 0)}
    rates |= {"b": rates["g"] * 10 ** random.uniform(-0.3, 1), "h": 10 ** random.uniform(-2.7, -1)}
    used = {name: rate for name, rate in rates.items() if re.search(rf"\b{name}\b", str(flows))}
    parts = {"flows": flows, "infected": " ".join({entry: 0, "I": 0}), "prevalence": "I", **used}
    population = round(10 ** random.uniform(1.5, 8))
    start = random.choice([1, 10, population / 1000, population / 10])
    scenario = {
        "population": population,
        "initial": {entry if has(0.5) else "I": float(start)},
        "days": int(random.choice([60, 365, 3650, 9000], p=[0.3, 0.4, 0.2, 0.1])),
    }
    if has(0.3):
        first = int(random.integers(5, 200))
        change = {"parameter": "b", "start": first, "end": first + 150, "factor": 0.2}
        scenario["interventions"] = [change]
    return parts, scenario


def assert_cards_agree_with_table(result):
    found, table, scenario = result.indicators, result.table, result.scenario
    cases = table[list(scenario.model.prevalence)].sum(axis=1)
    text, person = said(result), scenario.one_person
    assert "nan" not in text
    if found.peak_size is None:
        assert found.end_day is None or cases.max() < person
    else:
        assert cases.max() <= found.peak_size * (1 + 1e-6)
        if found.peak_day < scenario.days:
            assert abs(cases.idxmax() - found.peak_day) <= 1.5 or cases.max() < found.peak_size
    counted = table if found.totals_day is None else table.loc[: found.totals_day]
    for column, total in (
        ("new_infections", found.total_infected),
        ("new_deaths", found.total_deaths),
    ):
        assert counted[column].sum() <= total * (1 + 2e-4) + 1e-6 * person
    if len(counted) < len(table):
        assert "before it regrows" in text
    if found.end_day is not None:
        quiet = cases[(cases.index > found.end_day) & (cases.index < (found.regrows_day or np.inf))]
        assert (quiet < person * (1 + 1e-6)).all()
    if "it fades" in text:
        assert (table["Rt"] < 1).all()
    if "declining from the start" in text:
        assert cases[1] <= cases[0]
    if summary.cards(result)["infected"].title == "Ever infected":
        assert summary.ever_infected(result) <= scenario.population * (1 + 1e-6)


def assert_same(ours, theirs, keys, **tolerance):
    for key in keys:
        wanted = None if theirs[key] is None else pytest.approx(theirs[key], **tolerance)
        assert ours[key] == wanted, key


@pytest.mark.parametrize("seed", range(60))
def test_cards_agree_with_the_table(seed):
    parts, scenario = generated(seed)
    result = run(source(**parts), **scenario)
    assert_cards_agree_with_table(result)
    assert result.warnings == []


@pytest.mark.parametrize("seed", range(30))
def test_equal_rates_spelt_differently_give_equal_indicators(seed):
    parts, scenario = generated(seed)
    plain = run(source(**parts), **scenario)
    other = run(source(**generated(seed, spelling=1 + seed % 3)[0]), **scenario)
    assert other.indicators.outcome == plain.indicators.outcome
    assert_same(other.indicators, plain.indicators, (*NUMBERS, "growth_rate"), rel=1e-3, abs=1e-6)
    np.testing.assert_allclose(other.table["Rt"], plain.table["Rt"], rtol=1e-3, atol=1e-6)


@pytest.mark.parametrize("seed", range(24))
def test_an_extra_empty_compartment_changes_nothing(seed):
    parts, scenario = generated(seed)
    plain = run(source(**parts), **scenario)
    listed = {"infected": parts["infected"] + " X", "prevalence": "I X"}
    extra = [
        {"more": ["X"]},
        {"more": ["X"], **listed},
        {"flows": [*parts["flows"], "X>R: X/5000"], **listed},
        {"flows": [*parts["flows"], "S>X!: 9*S*X/N", "X>R: X/10"], **listed},
    ][seed % 4]
    other = run(source(**parts | extra), **scenario)
    # R0 is the whole model's, so a stronger strain sets it even where nobody has it.
    keys = (*NUMBERS[seed % 4 == 3 :], "growth_rate")
    assert other.indicators.outcome == plain.indicators.outcome
    assert_same(other.indicators, plain.indicators, keys, rel=1e-4, abs=1e-6)
    np.testing.assert_allclose(other.table["Rt"], plain.table["Rt"], rtol=1e-4, atol=1e-9)


@pytest.mark.parametrize("seed", range(24))
def test_scaling_the_population_and_the_start_scales_the_totals(seed):
    parts, scenario = generated(seed, is_closed=True)
    plain = run(source(**parts), **scenario).indicators
    population = [1, 100, 1e4 * scenario["population"]][seed % 3]
    factor = population / scenario["population"]
    initial = {name: factor * size for name, size in scenario["initial"].items()}
    scaled = run(source(**parts), **scenario | {"population": population, "initial": initial})
    for key in ("total_infected", "total_deaths", "peak_size"):
        assert scaled.indicators[key] == pytest.approx(factor * plain[key], rel=1e-3), key
    assert_same(scaled.indicators, plain, ("r0", "peak_day", "growth_rate"), rel=1e-3, abs=1e-6)


@pytest.mark.parametrize("seed", range(16))
def test_an_ensemble_follows_the_same_rules(seed):
    parts, scenario = generated(seed)
    alone = run(source(**parts), **scenario)
    found = ensemble_indicators(alone.scenario, {"b": parts["b"] * np.array([1, 1.3])})
    for key in NUMBERS:
        wanted = np.nan if alone.indicators[key] is None else alone.indicators[key]
        slack = 0.1 if key.endswith("day") else 1e-3
        assert found[key][0] == pytest.approx(wanted, rel=1e-3, abs=slack, nan_ok=True), key
