"""R0, Rt, growth and totals off the beaten path, against closed forms."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

import epidash
from epidash.analysis.r0_formula import r0_formula
from tests.handmade import run, said, source

SIR = ["S>I!: 0.3*S*I/N", "I>R: 0.1*I"]
LIVING = ["S>I!: 0.3*S*I/(S+I+R+V)", "I>R: 0.1*I"]
DEATHS = [f"{name}>: 0.01*{name}" for name in "SIRV"]
NEWBORN = [">S: b*(1-p)*(S+I+R+V)", ">V: b*p*(S+I+R+V)"]


def final_size(r0, population, first):
    return brentq(
        lambda z: population - (population - first) * math.exp(-r0 * z / population) - z,
        first,
        population,
    )


@pytest.mark.parametrize(
    ("flows", "values", "r0", "words"),
    [
        ([*SIR, "S>R: 0.002*S"], {}, 3, "before the susceptible drain away"),
        ([*SIR, "S>V: min(500, S)"], {}, 3, "before the susceptible drain away"),
        ([*SIR, "S>V: 0.002*S", "V>I!: 0.03*V*I/N"], {}, 3, "before the susceptible drain away"),
        ([*SIR, *DEATHS], {}, 0.3 / 0.11, "at its size on day 0"),
        ([*LIVING, *DEATHS, *NEWBORN], {"b": 0.0102, "p": 0.4}, 0.6 * 0.3 / 0.11, "at its size"),
        ([*LIVING, *DEATHS, *NEWBORN], {"b": 0.009, "p": 0.4}, 0.6 * 0.3 / 0.11, "at its size"),
        ([*SIR, ">S: 20"], {}, 3, "at its size on day 0"),
        ([*SIR, ">S: N/1e4", "S>D: S/1e4"], {}, 3, "it spreads"),
        ([*SIR, "S>I!: S/1e6"], {}, 3, "imported cases aside"),
        (["S>I!: 0.3*S*(I+1)/N", "I>R: 0.1*I"], {}, 3, "imported cases aside"),
        ([*SIR, ">S: 0.01*S*(1-(S+I+R)/(1000*N))"], {}, 3000, "settles at 1 billion"),
        ([*SIR, ">S: 0.01*S*(1-(S+I+R)/(N/4))"], {}, 0.75, "settles at 250,000"),
        ([*SIR, "S>V: 0.002*S", "V>S: 0.001*V"], {}, 1, "per case with 67% in V"),
    ],
)
def test_r0_where_the_population_does_not_stand_still(flows, values, r0, words):
    result = run(source(flows, **values), days=10)
    assert result.indicators.r0 == pytest.approx(r0, rel=1e-6)
    assert words in said(result)


@pytest.mark.parametrize("more", [["S>V: 0.002*S"], ["S>: S/1e4"], [">I: 2"]])
def test_the_formula_is_that_of_the_same_r0(more):
    result = run(source([*SIR, *more]), days=10)
    assert r0_formula(result.scenario.model).gives(3, result.scenario.values)


def test_vaccinating_every_newborn_for_good_leaves_nobody_to_infect():
    case = {"model": "svis-mass-action", "preset": "svis-example"}
    assert epidash.simulate(case | {"parameters": {"q": 1, "theta": 0}}).indicators.r0 < 1e-9


def test_a_vaccine_that_only_wears_off_is_no_drain():
    text = source([*SIR, "V>I!: 0.03*V*I/N", "V>S: V/100"])
    assert run(text, initial={"I": 1, "V": "80%"}).indicators.r0 == pytest.approx(3)


def test_routes_into_different_stages_are_the_textbook_parts():
    fast, slow = "S>I!: 0.1*0.3*S*I/N", "S>L!: 0.9*0.3*S*I/N"
    text = source([fast, slow, "L>I: L/400", "L>R: L/100", SIR[1]], "L I", "I")
    routes = epidash.analyze({"model": {"source": text}}).r0_routes
    assert list(routes.values()) == pytest.approx([0.1 * 3, 0.9 * 3 / 5])


def towns(second_rate):
    flows = ["S>I!: 0.3*S*I/5e5", "I>R: 0.1*I", f"T>J!: {second_rate}*T*J/5e5", "J>Q: 0.1*J"]
    flows += [f"{a}>{b}: m*{a}" for pair in ("ST", "IJ", "RQ") for a, b in (pair, pair[::-1])]
    return source(flows, "I J", m=0.0)


@pytest.mark.parametrize(("second_rate", "r0"), [(0.3, 3), (0.9, 9)])
def test_a_town_that_nobody_visits_takes_no_part(second_rate, r0):
    result = run(towns(second_rate), initial={"I": 10, "T": 5e5})
    alone = run(source(SIR), population=5e5, initial={"I": 10})
    assert result.indicators.r0 == pytest.approx(r0)
    assert result.indicators.growth_rate == pytest.approx(0.3 * (1 - 2e-5) - 0.1)
    assert result.indicators.end_day == pytest.approx(alone.indicators.end_day)
    assert result.indicators.total_infected + 10 == pytest.approx(final_size(3, 5e5, 10), rel=1e-5)
    np.testing.assert_allclose(result.table["Rt"], 3 * result.table["S"] / 5e5)


def test_a_town_counts_from_the_day_that_travel_starts():
    travel = {"parameter": "m", "start": 20, "value": 1e-4}
    table = run(towns(0.9), initial={"I": 10, "T": 5e5}, interventions=[travel]).table
    assert table["Rt"][[19, 21]].tolist() == pytest.approx([3, 9], rel=0.01)


def test_rounding_starts_no_epidemic_of_an_absent_strain():
    flows = ["S>E!: 0.2*S*I/N", "E>I: 1e5*E", "I>R: 0.1*I", "S>J!: 9*S*J/N", "J>R: 0.1*J"]
    result = run(source([*flows, "R>S: R/100"], "E I J", "I J"), days=3000)
    assert not result.table["J"].any()


@pytest.mark.parametrize(
    "flows",
    [
        ["S>I!: 0.5*S*I/(N+30*I)", "I>S: 0.1*I"],
        ["S>I!: 0.5*S*(1-exp(-3*I/N))", "I>S: 0.1*I"],
        ["S>I!: 0.5*S*I/N", "I>S: 0.1*I + min(0.2*I, 900)"],
        ["S>I!: 0.5*S*I/N*(1+4*I/N)", "I>S: 0.1*I^1.05"],
        ["S>I!: 0.5*S*I*exp(-40*I/N)/(S+I)", "I>S: 0.1*I"],
    ],
)
def test_rt_is_infections_over_removals_and_so_1_at_an_endemic_level(flows):
    result = run(source(flows), initial={"I": 1e4}, days=3000)
    gained, lost = result.scenario.model.equations.rates(0.0, np.array([99e4, 1e4]), {"N": 1e6})
    assert result.table["Rt"][0] == pytest.approx(gained / lost)
    assert result.indicators.growth_rate == pytest.approx((gained - lost) / 1e4)
    assert result.indicators.outcome == "endemic"
    assert result.table["Rt"][3000] == pytest.approx(1, rel=1e-6)


def test_rt_is_1_at_an_endemic_level_with_water_and_reinfection():
    flows = ["S>L!: 0.4*S*B/(1e5+B)", "L>I: L/50 + 0.2*L*I/N", "I>S: I/9", ">B: 3*I", "B>: B/4"]
    text = source(flows, "L I B", "I", units={"B": "cells"})
    assert run(text, days=5000).table["Rt"][5000] == pytest.approx(1, rel=1e-6)


def test_a_slow_stage_after_the_illness_does_not_set_the_halving_time():
    text = source(["S>I!: 0.05*S*I/N", "I>H: 0.1*I", "H>R: H/200"], "I H", "I")
    assert run(text, initial={"I": 10}).indicators.growth_rate == pytest.approx(-0.05, rel=1e-4)


def test_a_reservoir_that_multiplies_has_no_finite_r0():
    flows = ["S>I!: S*B/1e9", "I>R: 0.1*I", ">B: I + 0.3*B*(1-B/1e6)", "B>: 0.2*B"]
    assert run(source(flows, "I B", "I", units={"B": "cells"})).indicators.r0 == math.inf


@pytest.mark.parametrize("infected", ["I", "I A B"])
@pytest.mark.parametrize("days_in_stage", [60, 2000])
def test_deaths_wait_for_every_stage_to_empty(infected, days_in_stage):
    stages = ["I>A: 0.1*I", f"A>B: A/{days_in_stage}", "B>D+: B/900", "B>R: B/300"]
    found = run(source([SIR[0], *stages], infected, "I"), initial={"I": 10}).indicators
    assert found.total_deaths == pytest.approx(final_size(3, 1e6, 10) / 4, rel=1e-4)
    assert found.totals_day is None


@pytest.mark.parametrize("r0", [0.3, 0.8, 0.95])
def test_cases_that_never_reach_one_person_still_add_up(r0):
    rates = {"beta": r0 / 10, "gamma": 0.1, "sigma": 0.02}
    found = epidash.simulate({"model": "seir", "parameters": rates, "initial": {"E": 1}}).indicators
    assert found.outcome == "ends"
    assert 1 + found.total_infected == pytest.approx(final_size(r0, 1e6, 1), rel=1e-3)


def test_a_level_that_takes_generations_is_the_equilibrium():
    flows = ["S>I!: 0.5*S*I/(S+I)", "I>+: I/8", ">S: N/50", "S>: S/50", "I>: I/50"]
    result = run(source(flows, header='time_unit = "year"'), initial={"I": 100}, days=18250)
    leaving = 1 / 8 + 1 / 50
    level = 20_000 / (leaving + leaving / (0.5 - leaving) / 50)
    assert result.indicators.endemic_level == pytest.approx(level, rel=1e-3)
    assert "slowly settles" in said(result)


def test_waves_every_second_year_are_endemic():
    assert "returns in waves" in said(epidash.simulate({"model": "measles-school"}))


def test_an_outbreak_in_a_dying_population_has_a_final_size():
    case = {"model": {"source": source([*SIR, *(f"{n}>: {n}/1e7" for n in "SIR")])}}
    assert epidash.analyze(case).final_size == pytest.approx(final_size(3, 1e6, 1), rel=1e-4)
