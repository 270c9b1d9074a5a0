"""Units of things and of time, shares, switches and repeats, and the warnings about slips."""

import math

import numpy as np
import pytest

import epidash
from epidash.analysis import latex
from epidash.analysis.extinction import branching_chance, fates
from epidash.models.expression import parse
from epidash.simulation.ensemble import solve_ensemble
from epidash.simulation.stochastic import plan_runs, simulate_runs
from tests.handmade import run, said, source

SIR = ["S>I!: b*S*I/N", "I>R: g*I"]
MALARIA = ["S>I!: 0.1*S*W/N", "I>S: I/50", "M>W!: 0.1*M*I/N", "W>+: W/10", ">M: W/10"]
MOSQUITOES = {"M": "mosquitoes", "W": "mosquitoes"}


def test_mosquitoes_are_no_part_of_the_population_or_the_totals():
    text = source(MALARIA, "I W", "I", units=MOSQUITOES)
    result = run(text, population=1000, initial={"I": 10, "M": "400%", "W": 1000}, days=200)
    table, found = result.table, result.indicators
    assert table.loc[0, ["S", "M"]].tolist() == [990, 4000]
    assert found.r0 == pytest.approx(math.sqrt(0.1 * 10 * 0.1 * 5 * 50))
    assert found.herd_immunity == pytest.approx(1 - 1 / 25)
    assert "5.00 per step, 25.00 person to person" in said(result)
    assert (found.initially_infected, found.total_deaths) == (10, 0)
    recovered = np.trapezoid(table["I"]) / 50
    assert table["new_infections"].sum() == pytest.approx(
        table["I"][200] - 10 + recovered, rel=1e-3
    )
    rows = solve_ensemble(result.scenario, {"initial.I": np.array([10.0])}, np.array([0, 200]))
    np.testing.assert_allclose(rows[0, :, :4], table.iloc[[0, 200], :4], rtol=1e-5)


def test_a_campaign_cannot_turn_people_into_mosquitoes():
    pulse = {"from": "S", "to": "M", "fraction": 0.5, "start": 1}
    with pytest.raises(epidash.InputError, match="cannot turn 'people' into 'mosquitoes'"):
        run(source(MALARIA, "I W", "I", units=MOSQUITOES), pulses=[pulse])


def test_a_viral_load_can_be_the_curve_that_peaks():
    flows = ["T>I!: 1e-8*T*V", "I>: I", ">V: 1000*I", "V>: 5*V"]
    result = run(source(flows, "I V", "V", units={"V": "virions"}), initial={"V": 5e6})
    assert result.table["T"][0] == 1e6
    assert result.indicators.r0 == pytest.approx(2)
    assert "million virions on day" in said(result)


@pytest.mark.parametrize(
    ("prevalence", "units", "message"),
    [
        ("I W", MOSQUITOES, "prevalence adds up 'people' and 'mosquitoes'"),
        ("I", dict.fromkeys("SIMW", "cells"), "Every compartment has a unit"),
    ],
)
def test_units_that_make_no_population_are_refused(prevalence, units, message):
    with pytest.raises(epidash.InputError, match=message):
        run(source(MALARIA, "I W", prevalence, units=units))


@pytest.mark.parametrize(("unit", "days"), [("week", 7), ("month", 365 / 12), ("year", 365)])
def test_a_time_unit_scales_the_rates_and_t(unit, days):
    text = source([">I: t*I/900", "I>S: g*I"], header=f'time_unit = "{unit}"', g=0.01)
    lockdown = {"parameter": "g", "start": 30, "factor": 0}
    result = run(text, interventions=[lockdown], days=100)
    assert result.table["I"][100] == pytest.approx(math.exp((100 / days) ** 2 / 1800 - 0.3 / days))
    assert result.indicators.growth_rate == pytest.approx(-0.01 / days)


def test_durations_and_life_expectancy_follow_the_time_unit():
    rates = {"b": 520, "g": 'default = "365/7", show = "days"'}
    rates["m"] = 'default = 0.02, show = "years", life_expectancy = true'
    text = source([*SIR, "S>: m*S", ">S: m*N"], header='time_unit = "year"', **rates)
    scenario = run(text, country="TJK").scenario
    shown = {n: p.shown(scenario.parameters[n]) for n, p in scenario.model.parameters.items()}
    assert shown == pytest.approx({"b": 520, "g": 7, "m": 71.9})


def test_shares_behave_as_a_million_people():
    text = source(SIR, b=0.3, g=0.1)
    shares, people = (run(text, population=size, days=30) for size in (1, 1e6))
    assert shares.table["I"][0] == 1e-6
    assert shares.indicators.end_day == pytest.approx(people.indicators.end_day)
    assert branching_chance(shares) == pytest.approx(1 / 3, rel=1e-4)
    outcomes = fates(shares, simulate_runs(plan_runs(shares, 200), seed=0))
    assert outcomes.chance == pytest.approx(1 / 3, abs=0.1)
    assert outcomes.sizes.max() == pytest.approx(940_480, rel=0.01)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("abs(-2) + floor(-0.5)", 1),
        ("mod(-1, 7) + mod(7.5, 7)", 6.5),
        ("step(0) + step(-1e-9)", 1),
        ("tanh(1)", (math.e**2 - 1) / (math.e**2 + 1)),
    ],
)
def test_functions(text, value):
    assert parse(text).evaluate({}) == pytest.approx(value)
    model = run(source([f"I>S: I*({text.replace('(', '(0*I + ')})"]), days=1).scenario.model
    assert model.equations.rates(0.0, np.ones((2, 1)), {"N": 2.0}) == pytest.approx(value)
    assert model.equations.gradients(0.0, np.ones(2), {"N": 2.0}, [0]) == pytest.approx(value)
    assert "\\step" not in latex.aligned(latex.differential_equations(model))


def test_step_and_mod_are_still_names():
    text = source(["S>I!: step*step(t)*S*I/N", "I>R: mod*I"], step=0.3, mod=0.1)
    assert run(text).indicators.r0 == pytest.approx(3)


@pytest.mark.parametrize(
    ("switch", "unit", "days_on"),
    [
        ("step(t-700)*step(702-t)", "day", 2),
        ("step(t-700.3)*step(700.31-t)", "day", 0.01),
        ("step(mod(t,365)-364.9)", "day", 0.2),
        ("step(mod(t,7)-5)", "day", 2 * 142 + 1),
        ("mod(floor(t/100),2)", "day", 500),
        ("step(t-x)*step(x+2/365-t)/1*365", "year", 2),
    ],
)
def test_no_switch_is_stepped_over(switch, unit, days_on):
    text = source([f"I>S: I*{switch}/100", "S>I: 0*x"], header=f'time_unit = "{unit}"', x=1.5)
    result = run(text, initial={"I": 1000}, days=1000)
    expected = 1000 * math.exp(-days_on / 100)
    assert result.table["I"][1000] == pytest.approx(expected, rel=1e-6)
    rows = solve_ensemble(result.scenario, {"x": np.array([1.5, 2.2])}, np.array([0, 1000]))
    np.testing.assert_allclose(rows[:, 1, 0], expected, rtol=1e-5)


def test_a_switch_that_never_rests_is_refused_with_a_remedy():
    lockdown = "S>I!: 0.3*(1 - 0.8*{})*S*I/N"
    with pytest.raises(epidash.InputError, match=r"Smooth the jump"):
        run(source([lockdown.format("step(I - 500)"), "I>R: I/10"]))
    smooth = run(source([lockdown.format("(1 + tanh((I - 500) / 20)) / 2"), "I>R: I/10"]))
    assert smooth.indicators.peak_size == pytest.approx(500 + 20 * math.atanh(2 / 3), rel=0.01)


@pytest.mark.parametrize("every", [7, 365 / 12, 365])
def test_a_repeating_intervention_equals_its_spells(every):
    case = {"model": "sirs", "days": 300}
    change = {"parameter": "beta", "factor": 0.3}
    spells = [change | {"start": 2 + n * every, "end": 4.5 + n * every} for n in range(43)]
    repeated = epidash.simulate(case | {"interventions": [spells[0] | {"every": every}]})
    listed = epidash.simulate(case | {"interventions": spells})
    np.testing.assert_allclose(repeated.table, listed.table, rtol=1e-4)
    assert repeated.scenario.to_dict()["interventions"][0]["every"] == every


@pytest.mark.parametrize(
    ("days", "message"),
    [
        ({"every": 7}, "needs an 'end'"),
        ({"end": 10, "every": 7}, "lasts 10 days, so it cannot repeat every 7"),
        ({"end": 0.5, "every": 1}, "at most 8,000 times"),
    ],
)
def test_impossible_repeats_are_refused(days, message):
    change = {"parameter": "beta", "factor": 0.3, "start": 0, **days}
    with pytest.raises(epidash.InputError, match=message):
        epidash.simulate({"model": "sir", "days": 9000, "interventions": [change]})


def in_unit(unit, rate="g*I", header=""):
    return source(
        [SIR[0], f"I>R: {rate}"], header=header, b=0.3, g=f'default = 26, unit = "{unit}"'
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (source(["S>I!: b*S*I", SIR[1]], b=0.15, g=0.1), "Is /N missing from b*S*I?"),
        *((in_unit(unit), "g is given as") for unit in ("per year", "1/yr", "week⁻¹", "years")),
        (in_unit("per day", header='time_unit = "year"'), "the model runs in years"),
        (source([*SIR, "S>I!: S*C/N", "I>C: I/50"], b=0.3, g=0.1), "C gives rise to new cases"),
        (source([*SIR, "I>B: I"], units={"B": "cells"}, b=0.3, g=0.1), "turns them into 'cells'"),
        (source(SIR, b=0.3, g=52), "People stay in I for under an hour"),
        (source(SIR, b=520, g=0.1), "If its rates are per year"),
        (source([*SIR, "R>I: R/500"], b=0.3, g=0.1), "R gives rise to new cases"),
        (source([SIR[0], ">I: -g*I", ">R: g*I"], b=0.3, g=0.1), "the whole equation of I"),
    ],
)
def test_a_likely_slip_is_named(text, words):
    assert words in " ".join(run(text, days=5).warnings)


@pytest.mark.parametrize(
    "text",
    [
        in_unit("per year", "g*I/365"),
        in_unit("per year", header='time_unit = "year"'),
        in_unit("per person per day", "g*I/200"),
        source([*SIR, ">S: (N - S)/1e4", "S>V: S/100", "V>I!: b*V*I/N/9"], b=0.3, g=0.1),
    ],
)
def test_a_sound_model_has_no_warning(text):
    assert run(text, days=5).warnings == []
