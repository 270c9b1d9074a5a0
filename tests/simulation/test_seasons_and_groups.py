"""What is said about models with seasons, vectors or two groups."""

import numpy as np
import pytest

import epidash
from epidash.analysis import latex
from epidash.analysis.phase import Plane
from epidash.analysis.r0_formula import r0_formula
from epidash.simulation import summary

SEASONAL = """
name = "Seasonal SIS"
infected = ["I"]
prevalence = ["I"]
compartments = { S = "", I = "" }
parameters.b = { default = 0.3, range = [0, 1] }
parameters.a = { default = 0.2, range = [0, 1] }
flows = [
  { from = "S", to = "I", rate = "b * (1 + a * cos(2*π*t/365)) * S * I / N", kind = "infection" },
  { from = "I", to = "S", rate = "I / 10" },
]
"""
GROUPS = """
name = "Two groups"
infected = ["I", "J"]
prevalence = ["I", "J"]
defaults = { population = 1000, initial = { I = 1, T = 390, J = 10 } }
compartments = { S = "", I = "", R = "", T = "", J = "", Q = "" }
parameters.b = { default = 0.4, range = [0, 1] }
flows = [
  { from = "S", to = "I", rate = "b * S * (I + J) / N", kind = "infection" },
  { from = "T", to = "J", rate = "b * T * (I + J) / N / 2", kind = "infection" },
  { from = "I", to = "R", rate = "I / 10" },
  { from = "J", to = "Q", rate = "J / 10" },
]
"""


@pytest.mark.parametrize(("amplitude", "has_waves"), [(0.2, True), (0, False)])
def test_a_season_is_told_as_waves_and_its_r0_is_dated(amplitude, has_waves):
    result = epidash.simulate({"model": {"source": SEASONAL}, "parameters": {"a": amplitude}})
    cards = summary.cards(result)
    assert ("in waves" in summary.sentence(result)) == has_waves
    assert ("in waves" in cards["end"].detail) == has_waves
    assert cards["r0"].value == f"{3 * (1 + amplitude):.2f}"
    assert all("rates of day 0" in cards[key].detail for key in ("r0", "herd"))
    found = r0_formula(result.scenario.model)
    assert latex.formula(found.routes["infection"], found.symbols) == "10 b (1 + a)"


def test_each_group_keeps_its_size_in_the_formula_and_the_phase_plane():
    result = epidash.simulate({"model": {"source": GROUPS}})
    parts = r0_formula(result.scenario.model).parts(result.scenario.values)
    assert list(parts.values()) == pytest.approx([4 * 0.6, 2 * 0.4])
    for axes in (("S", "I"), ("I", "J")):
        plane = Plane(result, *axes)
        state = plane.states(np.array([[100.0], [50.0]]))[:, 0]
        assert (state[:3].sum(), state[3:].sum()) == pytest.approx((600, 400))
        assert not plane.possible(np.array([601.0, 0]))
