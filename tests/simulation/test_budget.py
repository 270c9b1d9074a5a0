"""The step budget, and the check by which a caller interrupts a solve."""

import itertools
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.integrate import odeint

import epidash
from epidash.progress import pausing
from epidash.simulation.ensemble import solve_ensemble
from epidash.simulation.scenario import resolve
from epidash.simulation.scenario_format import MAX_SERIES_POINTS
from epidash.simulation.stochastic import plan_runs, simulate_runs
from epidash.simulation.trajectory import Trajectory
from tests import reference


class Stop(Exception):
    pass


def stopping_at(call):
    calls = itertools.count(1)

    def check():
        if next(calls) == call:
            raise Stop

    return check


def test_a_check_stops_every_kind_of_solve():
    plan = plan_runs(epidash.simulate({"model": "sir"}), 2)
    for solve in (
        lambda: epidash.simulate({"model": "sir"}),
        lambda: epidash.simulate({"model": "sir", "country": "GBR", "ages": True}),
        lambda: solve_ensemble(resolve({"model": "sir"}), {"beta": [0.3, 2]}, np.arange(300.0)),
        lambda: simulate_runs(plan, seed=0),
    ):
        with pausing(stopping_at(2)), pytest.raises(Stop):
            solve()


def test_the_check_ends_with_its_block():
    calls = []
    with pausing(lambda: calls.append(1)):
        pass
    epidash.simulate({"model": "sir"})
    assert not calls


@pytest.mark.parametrize("call", [1, 2, 5])
def test_an_interrupted_trajectory_goes_on_as_if_nothing_had_happened(call):
    scenario = resolve({"model": "sirs"})
    interrupted, undisturbed = Trajectory(scenario), Trajectory(scenario)
    with pausing(stopping_at(call)), pytest.raises(Stop):
        interrupted.extend(7300)
    interrupted.extend(7300)
    undisturbed.extend(7300)
    np.testing.assert_array_equal(interrupted.rows, undisturbed.rows)


def test_a_series_with_the_most_points_runs_in_the_largest_model():
    points = [[day, 0.16 + 0.05 * np.sin(1.7 * day)] for day in range(MAX_SERIES_POINTS)]
    scenario = reference.scenario("seihfdr", days=2000, series={"beta_I": points})
    early = scenario | {"series": {"beta_I": points[:41]}}
    expected = reference.trajectory(early, range(41))["I"].iloc[-1]
    assert epidash.simulate(scenario).table["I"][40] == pytest.approx(expected, rel=1e-5)


def test_an_endless_campaign_is_not_followed_long_after_the_outbreak():
    campaign = {"from": "S", "to": "R", "start": 0, "every": 2, "fraction": 0.004}
    result = epidash.simulate(reference.scenario("sir", pulses=[campaign]))
    state = np.array([1e6 - 10, 10, 0, 0, 0])
    rates = SimpleNamespace(N=1e6, **result.scenario.parameters)
    for _ in range(200):
        state[0] *= 1 - campaign["fraction"]
        state = odeint(lambda y, _: reference.sir(y[:3], rates), state, [0, 2], rtol=1e-10)[-1]
    assert result.indicators.total_infected == pytest.approx(state[3], rel=1e-5)
    assert result.indicators.totals_day is None
    assert result.solved.times[-1] < 400


@pytest.mark.parametrize(
    "later",
    [
        {"pulses": [{"from": "R", "to": "S", "start": 900, "fraction": 1}]},
        {"interventions": [{"parameter": "beta", "start": 900, "factor": 30}]},
    ],
)
def test_a_late_change_that_brings_the_outbreak_back_is_still_waited_for(later):
    scenario = reference.scenario("sir", **later)
    weekly = {"from": "S", "to": "R", "start": 0, "end": 1500, "every": 50, "fraction": 0.001}
    scenario["pulses"] = [weekly, *later.get("pulses", ())]
    assert epidash.simulate(scenario).indicators.regrows_day > 900
