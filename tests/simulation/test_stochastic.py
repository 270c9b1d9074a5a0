import numpy as np
import pytest
from scipy.stats import binom, kstest

import epidash
from epidash.analysis.extinction import branching_chance, fates
from epidash.models.library import all_models
from epidash.simulation.stochastic import plan_runs, simulate_runs

ONE_CASE = {"model": "sir", "parameters": {"beta": 1, "gamma": 0.4}, "initial": {"I": 1}}


def random_runs(scenario, runs, method=None, seed=0):
    result = epidash.simulate(scenario)
    return result, simulate_runs(plan_runs(result, runs, method), seed)


@pytest.mark.parametrize(("method", "population"), [("exact", 500), ("leap", 100_000)])
def test_one_case_dies_out_with_chance_one_over_r0(method, population):
    result, runs = random_runs(ONE_CASE | {"population": population, "days": 30}, 2000, method)
    assert fates(result, runs).chance == pytest.approx(0.4, abs=0.035)


def test_branching_theory_gives_the_closed_forms():
    three_cases = epidash.simulate(ONE_CASE | {"initial": {"I": 3}})
    assert branching_chance(three_cases) == pytest.approx(0.4**3, rel=1e-4)
    latent = epidash.simulate(ONE_CASE | {"model": "seir", "initial": {"E": 1}})
    assert branching_chance(latent) == pytest.approx(0.4, rel=1e-4)
    fading = epidash.simulate(ONE_CASE | {"parameters": {"beta": 0.2, "gamma": 0.4}})
    assert branching_chance(fading) == pytest.approx(1)


@pytest.mark.parametrize("method", ["exact", "leap"])
def test_recoveries_alone_are_binomial(method):
    scenario = ONE_CASE | {
        "parameters": {"beta": 0, "gamma": 0.5},
        "initial": {"I": 400},
        "days": 2,
    }
    _, runs = random_runs(scenario, 1000, method)
    left, law = runs.rows[-1, :, 1], binom(400, np.exp(-1))
    evenly = law.cdf(left - 1) + np.random.default_rng(0).random(1000) * law.pmf(left)
    assert kstest(evenly, "uniform").pvalue > 0.001


@pytest.mark.parametrize("model", ["sir", "seihfdr", "seir-hcd", "svis-standard"])
def test_means_approach_the_equations_in_a_large_population(model):
    scenario = {"model": model, "population": 1e8, "initial": {"I": "0.5%"}, "days": 120}
    if model == "sir":
        scenario["interventions"] = [{"parameter": "beta", "start": 10.5, "end": 40, "factor": 0.4}]
        scenario["pulses"] = [{"from": "S", "to": "R", "fraction": 0.2, "start": 50}]
        scenario["series"] = {"gamma": [[0, 0.1], [100, 0.15]]}
    result, runs = random_runs(scenario, 10)
    expected = result.table[list(result.scenario.model.compartments)].to_numpy()
    error = np.abs(runs.rows[:, :, :-2].mean(axis=1) - expected) / expected.max(axis=0)
    assert error.max() < 0.01


@pytest.mark.parametrize("model", all_models())
def test_people_are_whole_and_never_negative(model):
    scenario = {"model": model, "population": 300, "initial": {"I": 4}, "days": 10}
    result = epidash.simulate(scenario)
    plan = plan_runs(result, 5, "leap")
    rows = simulate_runs(type(plan)(result, 5, "leap", 10, plan.leap_days), seed=0).rows
    assert rows.min() >= 0
    assert (rows == rows.round()).all()
    if all(flow.source and flow.target for flow in result.scenario.model.flows):
        assert (rows[:, :, :-2].sum(axis=2) == 300).all()


def test_a_seed_repeats_its_runs():
    scenario = ONE_CASE | {"population": 100, "days": 20}
    first, again, other = (random_runs(scenario, 20, seed=seed)[1].rows for seed in (1, 1, 2))
    assert (first == again).all()
    assert (first != other).any()


@pytest.mark.parametrize(
    ("changes", "runs", "method", "message"),
    [
        ({}, 2001, None, "from 1 to 2,000"),
        ({}, 10, "exact", "events"),
        ({"parameters": {"beta": 3000, "gamma": 1000}}, 10, None, "steps"),
        ({"model": "sirs", "days": 9000}, 2000, "leap", "at most"),
    ],
)
def test_too_much_work_is_refused_before_it_starts(changes, runs, method, message):
    with pytest.raises(epidash.InputError, match=message):
        plan_runs(epidash.simulate(ONE_CASE | changes), runs, method)
