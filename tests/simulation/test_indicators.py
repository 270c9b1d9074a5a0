"""R0, peak, end and totals, against closed forms and the independent solution."""

import math

import numpy as np
import pytest
from scipy.special import lambertw

import epidash
from tests import reference
from tests.reference import MODELS, scenario

QUIET_DAYS = 42
LOOK_AHEAD = 7300
ENDING = ["sir", "seir", "seird", "seihfr", "siuwr"]


def indicators(model, population=1e6, parameters=None, **fields):
    return epidash.simulate(scenario(model, population, parameters, **fields)).indicators


def sir_peak(r0, population, infected):
    threshold = population / r0
    return population - threshold * (1 + math.log((population - infected) / threshold))


def sir_final_size(r0, population, infected):
    share = 1 - infected / population
    return population * (share + lambertw(-r0 * share * math.exp(-r0)).real / r0)


def assert_peak_and_end(case, last_day):
    """For runs whose last fall through one person is the end."""
    found = epidash.simulate(case).indicators
    rows = reference.trajectory(case, np.arange(0, last_day, 0.01))
    curve = reference.prevalence(case["model"], rows)
    assert found.outcome == "ends"
    assert found.peak_day == pytest.approx(curve.idxmax(), abs=0.02)
    assert found.peak_size == pytest.approx(curve.max(), rel=1e-4)
    assert found.end_day == pytest.approx(curve.index[curve >= 1][-1], abs=0.03)
    return found


@pytest.mark.parametrize("model", MODELS)
def test_r0_meets_its_closed_form(model):
    r0 = reference.basic_reproduction_number(scenario(model))
    found = indicators(model, initial={"I": "20%"})
    assert found.r0 == pytest.approx(r0, rel=1e-6)
    assert found.herd_immunity == pytest.approx(1 - 1 / r0, rel=1e-6)


def test_r0_is_from_before_any_intervention():
    result = epidash.simulate(
        scenario("sir", interventions=[{"parameter": "beta", "start": 0, "factor": 0.5}])
    )
    assert result.indicators.r0 == pytest.approx(3.2)
    assert result.table["Rt"][0] == pytest.approx(1.6, rel=1e-4)


@pytest.mark.parametrize("model", ENDING)
def test_peak_end_and_totals(model):
    case = scenario(model, days=10)
    found = assert_peak_and_end(case, last_day=1200)
    rows = reference.trajectory(case, [found.end_day, found.end_day + QUIET_DAYS])
    at_end = rows.iloc[0][list(MODELS[model].compartments)].to_dict()
    assert dict(found.at_end) == pytest.approx(at_end, rel=1e-4, abs=1e-4)
    assert found.total_infected == pytest.approx(rows["infections"].iloc[1], rel=1e-5)
    assert found.total_deaths == pytest.approx(rows["deaths"].iloc[1], rel=1e-5)
    assert found.regrows_day is None


@pytest.mark.parametrize("population", [100, 1e6, 8e9])
@pytest.mark.parametrize("r0", [1.5, 3, 15])
def test_sir_peak_and_final_size(population, r0):
    found = indicators("sir", population, {"beta": r0 / 2, "gamma": 1 / 2}, initial={"I": 1})
    assert found.peak_size == pytest.approx(sir_peak(r0, population, 1), rel=1e-5)
    assert found.total_infected == pytest.approx(sir_final_size(r0, population, 1), rel=1e-4)
    assert found.at_end["I"] == pytest.approx(1, rel=1e-3)
    assert found.total_deaths == 0


@pytest.mark.parametrize("speed", [10, 1000])
def test_an_outbreak_that_is_over_within_days_or_hours(speed):
    usual = indicators("sir")
    fast = indicators("sir", parameters={"beta": 0.4 * speed, "gamma": 0.125 * speed})
    assert fast.peak_size == pytest.approx(sir_peak(3.2, 1e6, 10), rel=1e-4)
    assert fast.total_infected == pytest.approx(sir_final_size(3.2, 1e6, 10), rel=1e-4)
    assert fast.peak_day * speed == pytest.approx(usual.peak_day, rel=1e-3)
    assert fast.end_day * speed == pytest.approx(usual.end_day, rel=1e-3)


def test_seir_with_an_instant_latency_is_sir():
    found = indicators("seir", parameters={"sigma": 1e6})
    assert found.r0 == pytest.approx(3.2)
    assert found.peak_size == pytest.approx(sir_peak(3.2, 1e6, 10), rel=1e-4)


def test_deaths_are_the_fatal_share_of_all_cases():
    """The buried share R with the recovered, so only the flows can count them."""
    found = indicators("seihfr")
    assert found.total_deaths == pytest.approx(0.57 * (found.total_infected + 10), rel=1e-5)


def test_natural_deaths_are_not_deaths_from_the_disease():
    assert indicators("sir-vital").total_deaths == 0


@pytest.mark.parametrize("model", MODELS)
def test_nobody_infected(model):
    result = epidash.simulate(scenario(model, initial={}))
    found = result.indicators
    assert found.outcome == "no-infection"
    assert (found.peak_day, found.peak_size, found.end_day) == (None, None, None)
    assert (found.total_infected, found.total_deaths) == (0, 0)
    assert found.r0 == pytest.approx(reference.basic_reproduction_number(scenario(model)))
    assert not result.table[["I", "new_infections", "new_deaths"]].to_numpy().any()


def test_a_start_with_only_exposed_people_is_an_outbreak():
    assert_peak_and_end(scenario("seir", initial={"E": 1}), last_day=600)


def test_r0_under_one_declines_from_the_start():
    case = scenario("sir", 8e9, {"beta": 0.1, "gamma": 0.2}, initial={"I": 1000})
    found = epidash.simulate(case).indicators
    assert (found.outcome, found.peak_day, found.herd_immunity) == ("ends", 0, 0)
    assert found.peak_size == pytest.approx(1000)
    assert found.end_day == pytest.approx(math.log(1000) / 0.1, abs=0.01)
    assert found.total_infected == pytest.approx(1000, rel=1e-4)
    assert found.doubling_days is None
    assert found.halving_days == pytest.approx(math.log(2) / 0.1, rel=1e-5)


def test_one_case_that_infects_nobody_ends_at_once():
    found = indicators("sir", parameters={"beta": 0}, initial={"I": 1})
    assert found.outcome == "ends"
    assert found.end_day == pytest.approx(0, abs=0.01)


def test_growth_rate_is_the_dominant_eigenvalue_on_day_0():
    found = indicators("seir", initial={"I": 10, "R": "25%"})
    beta, sigma, gamma = 0.4 * (0.75 - 1e-5), 0.2, 0.125
    rate = (math.sqrt((sigma - gamma) ** 2 + 4 * sigma * beta) - sigma - gamma) / 2
    assert found.growth_rate == pytest.approx(rate, rel=1e-5)
    assert found.doubling_days == pytest.approx(math.log(2) / rate, rel=1e-5)
    assert found.halving_days is None


def test_si_infects_everyone():
    found = indicators("si")
    assert (found.r0, found.outcome) == (math.inf, "endemic")
    assert (found.peak_day, found.peak_size, found.end_day) == (None, None, None)
    assert found.endemic_level == pytest.approx(1e6)
    assert found.total_infected == pytest.approx(1e6 - 10)


@pytest.mark.parametrize("population", [100, 1e6, 8e9])
def test_a_climb_to_an_endemic_level_has_no_peak(population):
    found = indicators("sis", population)
    assert found.outcome == "endemic"
    assert (found.peak_day, found.peak_size, found.end_day) == (None, None, None)
    assert found.endemic_level == pytest.approx(population * (1 - 1 / 3.2), rel=1e-5)


def test_a_fall_to_an_endemic_level_peaks_on_day_0():
    found = indicators("sis", initial={"I": "90%"})
    assert (found.outcome, found.peak_day) == ("endemic", 0)
    assert found.peak_size == pytest.approx(900_000)


def test_reinfections_count_over_twenty_years():
    level = 1e6 * (1 - 1 / 3.2)
    found = indicators("sis", initial={"I": level})
    assert found.total_infected == pytest.approx(0.125 * level * LOOK_AHEAD, rel=1e-6)


def test_waves_that_settle_have_a_peak_and_no_end():
    found = indicators("sirs")
    curve = reference.trajectory(scenario("sirs"), np.arange(0, 100, 0.01))["I"]
    assert (found.outcome, found.end_day) == ("endemic", None)
    assert found.peak_day == pytest.approx(curve.idxmax(), abs=0.02)
    assert found.endemic_level == pytest.approx(1e6 * (1 - 1 / 3.2) * 0.006 / 0.131, rel=1e-4)
    assert found.at_end["S"] == pytest.approx(1e6 / 3.2, rel=1e-4)


@pytest.mark.parametrize("model", ["svis-mass-action", "svis-standard"])
def test_endemic_level_with_vaccination(model):
    case = scenario(model, days=LOOK_AHEAD)
    p, r0 = reference.parameters_on(case, 0), reference.basic_reproduction_number(case)
    exits = (p.mu + p.gamma + p.alpha) * (p.mu + p.theta + p.p)
    q = p.beta * (p.mu + p.theta) / exits
    if model == "svis-standard":
        level = p.Lambda * (r0 - 1) / (p.mu * q + p.alpha * (q - 1))
    else:
        level = (r0 - 1) * p.mu / (q * (p.mu + p.alpha))
    result = epidash.simulate(case)
    assert result.indicators.outcome == "endemic"
    assert result.indicators.endemic_level == pytest.approx(level, rel=1e-4)
    assert result.table["Rt"][LOOK_AHEAD] == pytest.approx(1, rel=1e-4)


def test_a_decline_too_slow_for_twenty_years_is_unfinished():
    found = indicators("sir", parameters={"beta": 0, "gamma": 5e-4}, initial={"I": 1e5})
    assert (found.outcome, found.peak_day, found.end_day) == ("unfinished", 0, None)
    assert found.at_end["I"] == pytest.approx(1e5 * math.exp(-5e-4 * LOOK_AHEAD), rel=1e-5)


def test_growth_too_slow_for_twenty_years_is_unfinished():
    found = indicators("sir", 8e9, {"beta": 0.101, "gamma": 0.1})
    assert (found.outcome, found.end_day) == ("unfinished", None)


def test_no_transmission():
    found = indicators("sir", parameters={"beta": 0})
    assert (found.r0, found.total_infected, found.peak_day) == (0, 0, 0)
    assert found.end_day == pytest.approx(math.log(10) / 0.125, abs=0.01)


def test_no_recovery():
    found = indicators("sir", parameters={"gamma": 0})
    assert (found.r0, found.peak_day, found.end_day) == (math.inf, None, None)
    assert found.at_end["I"] == pytest.approx(1e6)


@pytest.mark.parametrize("model", MODELS)
def test_any_rate_may_be_zero(model):
    names = list(MODELS[model].parameters)
    for zeros in [*([name] for name in names), names]:
        result = epidash.simulate(scenario(model, parameters=dict.fromkeys(zeros, 0), days=60))
        counts = result.table[[*MODELS[model].compartments, "new_infections", "new_deaths"]]
        assert np.isfinite(counts).all(axis=None), zeros
        assert (counts >= 0).all(axis=None), zeros
        assert (result.table["Rt"] >= 0).all(), zeros
        # Births without natural deaths leave no disease-free state, and so no R0.
        if not (model.startswith("svis") and zeros == ["mu"]):
            assert result.indicators.r0 >= 0, zeros
        for name, value in dict(result.indicators).items():
            assert not (isinstance(value, float) and math.isnan(value)), (name, zeros)


def test_regrowth_from_a_fraction_of_a_person_is_reported():
    measles = {"beta": 15 / 8, "gamma": 1 / 8, "mu": 1 / (70 * 365)}
    case = scenario("sir-vital", parameters=measles, days=100)
    found = epidash.simulate(case).indicators
    curve = reference.trajectory(case, np.arange(0, 5000, 0.1))["I"]
    end = curve.index[curve < 1][0]
    assert found.outcome == "ends"
    assert found.end_day == pytest.approx(end, abs=0.2)
    assert found.regrows_day == pytest.approx(
        curve.index[(curve > 1) & (curve.index > end)][0], abs=1
    )
    assert found.total_infected < 1.01e6


def test_the_look_ahead_waits_for_a_lockdown_to_lift():
    lockdown = {"parameter": "beta", "start": 10, "end": 300, "factor": 0}
    case = scenario("sir", interventions=[lockdown], days=50)
    found = assert_peak_and_end(case, last_day=900)
    assert found.peak_day > 300
    assert found.total_infected > 900_000


def test_a_peak_on_the_day_an_intervention_starts():
    found = indicators("sir", interventions=[{"parameter": "beta", "start": 20.5, "factor": 0}])
    size = reference.trajectory(scenario("sir"), [20.5])["I"].iloc[0]
    assert found.peak_day == pytest.approx(20.5, abs=0.01)
    assert found.peak_size == pytest.approx(size, rel=1e-4)
    assert found.end_day == pytest.approx(20.5 + math.log(size) / 0.125, abs=0.01)


def test_a_peak_just_before_a_pulse():
    found = indicators("sir", pulses=[{"from": "I", "to": "R", "fraction": 1, "start": 30}])
    size = reference.trajectory(scenario("sir"), [30])["I"].iloc[0]
    assert found.peak_size == pytest.approx(size, rel=1e-4)
    assert found.peak_day == pytest.approx(30, abs=0.01)
    assert found.at_end["I"] == 0


FLICKERING = """
name = "Flickering"
infected = ["I"]
prevalence = ["I"]
compartments = { S = "Susceptible", I = "Infectious" }
flows = [
    { from = "S", to = "I", rate = "(1 + sin(1000 * t)) * S * I / N", kind = "infection" },
    { from = "I", to = "S", rate = "0.5 * I" },
]
"""


def test_a_run_beyond_the_step_budget_is_refused():
    with pytest.raises(epidash.InputError, match=r"(?i)solver|steps"):
        epidash.simulate({"model": {"source": FLICKERING}, "days": 36500})


@pytest.mark.parametrize("population", [1e6, 1e6 + 1])
def test_a_level_curve_peaks_where_a_change_cuts_it(population):
    change = {"parameter": "beta", "start": 300, "factor": 0.8}
    case = {"model": "sis", "population": population, "interventions": [change]}
    assert epidash.simulate(case).indicators.peak_day == 300


@pytest.mark.parametrize("never", ["gamma_F", "gamma_IH"])
def test_rounding_does_not_set_the_end_where_cases_stay_infectious(never):
    run = epidash.simulate(
        {"model": "seihfr", "preset": "sierra-leone-2014", "parameters": {never: 0}, "days": 2000}
    )
    last_day_with_anyone = run.table.index[(run.table["I"] >= 1) | (run.table["S"] >= 1)][-1]
    assert run.indicators.end_day == pytest.approx(last_day_with_anyone + 0.5, abs=0.51)
