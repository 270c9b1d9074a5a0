"""The step budget, and the check by which a caller interrupts a solve."""

import itertools

import numpy as np
import pytest

import epidash
from epidash.progress import pausing
from epidash.simulation.ensemble import solve_ensemble
from epidash.simulation.scenario import resolve
from epidash.simulation.stochastic import plan_runs, simulate_runs
from epidash.simulation.trajectory import Trajectory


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
