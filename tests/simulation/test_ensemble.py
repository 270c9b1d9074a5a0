import numpy as np
import pytest

import epidash
from epidash.models.library import all_models
from epidash.simulation.ensemble import solve_ensemble
from epidash.simulation.ensemble_indicators import ensemble_indicators, ensemble_r0
from epidash.simulation.scenario import resolve

# Single runs are the yardstick here; test_accuracy.py holds them to an independent solver.
CHANGES = {
    "interventions": [{"parameter": "beta", "start": 20, "end": 220, "factor": 0.05}],
    "pulses": [{"from": "S", "to": "R", "fraction": 0.2, "start": 30}],
    "series": {"gamma": [[0, 0.1], [40, 0.3]]},
}


def single(scenario, members, index):
    own = {name: values[index] for name, values in members.items()}
    return epidash.simulate(scenario | {"parameters": scenario.get("parameters", {}) | own})


def assert_members_match(scenario, members, indexes):
    resolved = resolve(scenario)
    rows = solve_ensemble(resolved, members, np.arange(resolved.days + 1))
    for index in indexes:
        expected = single(scenario, members, index).table[list(resolved.model.compartments)]
        np.testing.assert_allclose(rows[index, :, :-2], expected, rtol=1e-4, atol=1e-4)


def spread(scenario, count):
    resolved, random = resolve(scenario), np.random.default_rng(1)
    return {
        name: np.minimum(value * random.uniform(0.5, 1.5, count), parameter.limits[1])
        for (name, parameter), value in zip(
            resolved.model.parameters.items(), resolved.parameters.values(), strict=True
        )
    }


@pytest.mark.parametrize("model", all_models())
def test_members_equal_single_runs(model):
    assert_members_match({"model": model}, spread({"model": model}, 4), range(4))


def test_one_hard_member_among_easy_ones_is_as_accurate():
    beta = np.zeros(1200)
    beta[[7, 1100]] = 5, 400
    assert_members_match({"model": "sir", "days": 100}, {"beta": beta}, [7, 8, 1100])


def test_members_regrow_from_a_deep_trough():
    scenario = {"model": "sir", "days": 700, **CHANGES}
    assert_members_match(scenario, {"beta": np.array([0.3, 0.6, 0.9])}, range(3))
    measles = {"model": "sir-vital", "preset": "measles", "days": 8000}
    assert_members_match(measles, {"beta": np.array([1.5, 2.0])}, range(2))


def test_lags_may_differ():
    change = {"parameter": "a", "start": 60, "value": 5}
    scenario = {"model": "seir-hcd", "interventions": [change]}
    assert_members_match(scenario, {"tau": np.array([0, 2, 2, 9.5])}, range(4))


def test_starts_may_differ():
    rows = solve_ensemble(
        resolve({"model": "si", "population": 1000, "parameters": {"beta": 0.5}}),
        {"initial.I": np.array([1, 100])},
        np.array([0, 4.5]),
    )
    logistic = 1000 / (1 + (1000 / np.array([1, 100]) - 1) * np.exp(-0.5 * 4.5))
    np.testing.assert_allclose(rows[:, 1, 1], logistic, rtol=1e-6)


@pytest.mark.parametrize(
    "scenario",
    [
        *({"model": model} for model in all_models()),
        {"model": "sir", **CHANGES},
        {"model": "sir", "initial": {}},
        {"model": "sir", "parameters": {"beta": 300, "gamma": 100}},
        {"model": "sir", "parameters": {"beta": 0.1}, "initial": {"I": 0.5}},
        {"model": "seihfr", "preset": "sierra-leone-2014", "initial": {"I": 1}},
    ],
    ids=str,
)
def test_indicators_equal_those_of_single_runs(scenario):
    members = spread(scenario, 4)
    found = ensemble_indicators(resolve(scenario), members)
    for index in range(4):
        expected = single(scenario, members, index).indicators
        for key, values in found.items():
            wanted = np.nan if expected[key] is None else expected[key]
            slack = 0.05 if key.endswith("day") else 1e-3
            assert values[index] == pytest.approx(wanted, rel=1e-4, abs=slack, nan_ok=True), key


def test_r0_follows_the_disease_free_state():
    scenario = resolve({"model": "svis-mass-action", "preset": "svis-example"})
    r0 = ensemble_r0(scenario, {"q": np.array([0.2, 0.5, 0.8])})
    np.testing.assert_allclose(r0, [1.12, 1, 0.88])


@pytest.mark.parametrize("members", [{"beta": [-1.0]}, {"betta": [1.0]}, {"initial.I": [2e6]}])
def test_impossible_members_are_refused(members):
    with pytest.raises(epidash.InputError):
        solve_ensemble(resolve({"model": "sir"}), members, np.arange(3))


def test_members_regrow_after_transmission_was_exactly_zero():
    scenario = {"model": "seir-hcd", "series": {"a": [[0, 1], [30, 5], [200, 5], [230, 0]]}}
    assert_members_match(scenario | {"days": 365}, {"kappa": np.array([0.05, 0.5])}, range(2))
