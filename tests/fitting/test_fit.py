"""Fits against known truths, an independent solver and published values."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import epidash
from epidash.fitting.engine import run_fit
from epidash.fitting.examples import get_example
from epidash.simulation.scenario import resolve
from tests import reference
from tests.paths import ROOT

SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the real case files are not here")
SCHOOL = get_example("boarding-school")
RATES = {"beta": 0.45, "gamma": 0.2}
TOWN = reference.scenario("sir", 50_000, RATES, days=70)
GUESS = TOWN | {"parameters": {"beta": 1.5, "gamma": 0.2}}


def new_cases(scenario, seed=None):
    means = reference.table(scenario)["new_infections"].to_numpy()[1:]
    counts = means if seed is None else np.random.default_rng(seed).poisson(means)
    return pd.DataFrame({"day": np.arange(len(means)) + 1, "new_cases": counts})


def fit_example(key):
    example = get_example(key)
    return run_fit(resolve(example.scenario), example.cases(), example.settings)


def test_the_boarding_school():
    fit = epidash.fit(SCHOOL.scenario, SCHOOL.cases(), ["beta", "gamma"], "least-squares")
    assert fit.estimates == pytest.approx({"beta": 1.6692, "gamma": 0.4435}, abs=1e-4)
    assert fit.objective == pytest.approx(4121.9, abs=0.1)
    assert fit.aic == pytest.approx(14 * (np.log(2 * np.pi * 4121.9 / 14) + 1) + 6, abs=0.01)
    assert fit.r0_interval[0] < 1.6692 / 0.4435 < fit.r0_interval[1]
    assert not fit.warnings
    again = epidash.simulate(fit.scenario).table["I"].iloc[1:15]
    assert fit.series[0].fitted == pytest.approx(again.tolist(), rel=1e-5)
    assert json.loads(json.dumps(fit.to_dict(), allow_nan=False))["r0"] == fit.r0


@pytest.mark.parametrize(
    ("key", "total", "day", "factor"),
    [("ebola-liberia", 10_666, 99, 0.32), ("ebola-sierra-leone", 12_827, 152, 0.52)],
)
def test_ebola(key, total, day, factor):
    fit = fit_example(key)
    assert sum(fit.series[0].fitted) == pytest.approx(total, rel=0.03)
    assert fit.estimates["change.day"] == pytest.approx(day, abs=8)
    assert fit.estimates["change.factor"] == pytest.approx(factor, abs=0.05)


def test_the_simulated_example_gives_back_its_truth():
    fit = fit_example("covid-simulated")
    truth = {"transmission.scale": 1.2, "initial.E": 40, "change.day": 45, "change.factor": 0.35}
    assert fit.estimates == pytest.approx(truth, rel=0.05)
    cases = fit.series[0]
    inside = np.less_equal(cases.low, cases.observed) & np.less_equal(cases.observed, cases.high)
    assert 0.9 < inside.mean() < 1
    assert cases.dispersion == pytest.approx(20, rel=0.4)


@needs_shared
def test_tajikistan_with_the_published_objective():
    table = pd.read_csv(SHARED / "outbreaks" / "covid_2020_countries.csv")
    scenario = {"model": "seir-hcd", "population": 9_749_310, "start_date": "2020-05-01"}
    scenario |= {"initial": {"I": 15}, "parameters": {"a": 0}}
    cases = table[table["iso3"] == "TJK"]
    fit = epidash.fit(scenario, cases, objective="seir-hcd", last="2020-07-31")
    assert fit.objective == pytest.approx(72_841, rel=1e-3)
    assert len(fit.estimates) == 8
    for name in ("alpha_I", "mu"):
        assert any(f"({name}) ended on its bound" in warning for warning in fit.warnings)
    assert [fit.intervals[name] for name in ("alpha_I", "beta", "mu")] == [None] * 3


@pytest.mark.parametrize("tests", [None, 200_000.0])
def test_the_published_objective_is_its_formula(tests):
    index = {"a": [[0, 1], [10, 3]]}
    scenario = reference.scenario("seir-hcd", days=20, initial={"E": 100}, series=index)
    f, g = np.linspace(20, 90, 20), np.arange(20) % 3
    cases = pd.DataFrame({"day": range(1, 21), "new_cases": f, "new_deaths": g, "new_tests": tests})
    fit = epidash.fit(scenario, cases, ["alpha_E"], "seir-hcd", asymptomatic=0.3, tested=0.5)
    run = reference.table(scenario | {"parameters": fit.scenario["parameters"]})
    deaths, run = np.diff(run["D"]), run.iloc[1:]
    c = tests / (run["S"] + run["R"]) if tests else 0.5
    terms = (c * run["E"] - 0.3 * f) ** 2 + (c * run["I"] - 0.7 * f) ** 2 + (deaths - g) ** 2
    assert fit.objective == pytest.approx(terms.sum(), rel=1e-6)


def test_the_negative_binomial_objective_is_its_likelihood():
    cases = new_cases(TOWN)
    cases["new_cases"] = np.random.default_rng(1).negative_binomial(5, 5 / (5 + cases["new_cases"]))
    fit = epidash.fit(GUESS, cases, ["beta"])
    means = new_cases(TOWN | {"parameters": fit.scenario["parameters"]})["new_cases"]
    likelihoods = [
        stats.nbinom.logpmf(cases["new_cases"], k, k / (k + means)).sum()
        for k in np.geomspace(1, 50, 400)
    ]
    assert fit.objective == pytest.approx(-max(likelihoods), abs=0.01)
    assert fit.aic == pytest.approx(2 * fit.objective + 4)
    assert fit == epidash.fit(GUESS, cases, ["beta"])


def test_irregular_reports_are_compared_with_integrals():
    days = [4, 13, 16, 30, 35, 47, 54, 70]
    totals = 10 + reference.trajectory(TOWN, days)["infections"].to_numpy()
    cases = pd.DataFrame({"day": days, "new_cases": 0.3 * np.diff(totals, prepend=0)})
    cases.attrs["kinds"] = {"new_cases": "cumulative"}
    fit = epidash.fit(GUESS, cases, ["beta", "share.reported"], "least-squares")
    assert fit.estimates == pytest.approx({"beta": 0.45, "share.reported": 0.3}, rel=1e-5)


def test_onsets_are_the_flow_into_prevalence():
    scenario = reference.scenario("seir", 50_000, days=60)
    run = reference.table(scenario)
    cases = pd.DataFrame({"day": range(1, 61), "new_cases": np.diff(run["I"] + run["R"])})
    fit = epidash.fit(scenario, cases, ["transmission.scale"], cases_are="onsets")
    assert fit.estimates["transmission.scale"] == pytest.approx(1, rel=1e-4)


def test_an_intervention_is_found():
    real = {"parameter": "beta", "start": 18.4, "end": 50, "factor": 0.3}
    cases = new_cases(TOWN | {"interventions": [real]})
    guess = TOWN | {"interventions": [real | {"start": 40, "factor": 0.9}]}
    fit = epidash.fit(guess, cases, ["interventions.0.start", "interventions.0.factor"])
    found = {key: pytest.approx(real[key], rel=1e-3) for key in ("start", "factor")}
    assert fit.scenario["interventions"] == [real | found]
    assert (fit.r0, fit.r0_interval) == (pytest.approx(2.25), None)


def test_held_out_days_are_scored_and_not_fitted():
    cases = new_cases(TOWN, seed=2)
    fit = epidash.fit(GUESS, cases, ["beta"], hold_out=30)
    shorter = epidash.fit(GUESS, cases, ["beta"], last=40)
    assert fit.estimates == pytest.approx(shorter.estimates, rel=1e-5)
    score, counts = fit.series[0].hold_out, cases["new_cases"].to_numpy()
    assert score.reports == 30
    assert score.naive_error == pytest.approx(np.abs(counts[40:] - counts[33:40].mean()).mean())
    assert score.error < score.naive_error / 10


def test_an_estimate_on_a_bound_has_no_interval():
    fit = epidash.fit(GUESS, new_cases(TOWN, seed=3), ["beta"], bounds={"beta": (0.5, 1)})
    assert (fit.estimates["beta"], fit.intervals["beta"], fit.r0_interval) == (0.5, None, None)
    assert any("ended on its bound" in warning for warning in fit.warnings)
    assert any("autocorrelation" in warning for warning in fit.warnings)


@pytest.mark.parametrize("objective", ["negative-binomial", "least-squares"])
def test_a_product_is_known_where_its_factors_are_not(objective):
    fit = epidash.fit(GUESS, new_cases(TOWN, seed=4), ["beta", "transmission.scale"], objective)
    assert list(fit.intervals.values()) == [None, None]
    assert any("cannot be told apart" in warning for warning in fit.warnings)
    assert fit.r0_interval == pytest.approx((2.25, 2.25), rel=0.01)


def test_noise_is_no_better_than_a_flat_line():
    counts = np.random.default_rng(0).poisson(30, 40)
    fit = epidash.fit({"model": "sir"}, pd.DataFrame({"day": range(1, 41), "new_cases": counts}))
    assert "flat line" in fit.warnings[0]


def test_a_model_of_ones_own_that_fails_for_some_values():
    source = """
        name = "Own"
        infected = ["I"]
        prevalence = ["I"]
        compartments = { S = "Well", I = "Ill" }
        parameters.b = { default = 1, range = [0, 2] }
        flows = [{ from = "S", to = "I", rate = "sqrt(b - 0.01) * S * I / N", kind = "infection" }]
    """
    days = np.arange(1, 21)
    logistic = 1000 / (1 + 999 * np.exp(-0.5 * days))
    cases = pd.DataFrame({"day": days, "current_cases": logistic})
    fit = epidash.fit({"model": {"source": source}, "population": 1000}, cases, ["b"])
    assert fit.estimates["b"] == pytest.approx(0.26, rel=1e-3)


def test_progress_rises_and_can_stop_the_fit():
    arguments, shares = (resolve(SCHOOL.scenario), SCHOOL.cases(), SCHOOL.settings), []
    run_fit(*arguments, shares.append)
    assert shares == sorted(shares)
    assert (shares[0], shares[-1]) == (0, 1)

    def stop(share):
        if share > 0.5:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        run_fit(*arguments, stop)
