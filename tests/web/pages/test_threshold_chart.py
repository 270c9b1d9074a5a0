"""The Threshold chart marks the point where R0 is 1, well inside its axis, or says why not."""

import base64
import math

import numpy as np
import pytest

from epidash.models.library import model_source
from epidash.web.pages.analyse.page import live
from epidash.web.pages.analyse.views import threshold
from epidash.web.workspace import Workspace


def answer(model, parameter="", initial=None, **parameters):
    scenario = {"model": model, "population": 1e6, "parameters": parameters}
    scenario |= {"initial": initial} if initial else {}
    settings = {"threshold": {"parameter": parameter}}
    workspace = Workspace.read({"scenario": scenario, "analyse": {"settings": settings}}, "It")
    shown = threshold.live(workspace)
    return shown["sentence"], shown["figures"]["bifurcation"]


def own_sis(transmission, value, ends):
    source = f"""
        name = "Own"
        infected = ["I"]
        prevalence = ["I"]
        compartments = {{ S = "Well", I = "Ill" }}
        parameters.x = {{ default = {value}, range = {ends} }}
        flows = [
          {{ from = "S", to = "I", rate = "({transmission}) * S * I / N", kind = "infection" }},
          {{ from = "I", to = "S", rate = "0.1 * I" }},
        ]
    """
    return {"source": source}


def shapes(figure, kind):
    return [(s["x0"], s["x1"]) for s in figure["layout"]["shapes"] if s["type"] == kind]


def place(figure, x):
    axis = figure["layout"]["xaxis"]
    low, high = axis["range"]
    return ((math.log10(x) if axis["type"] == "log" else x) - low) / (high - low)


def trace(figure, name):
    return next(each for each in figure["data"] if each["name"] == name)


def points(figure, name):
    return (np.frombuffer(base64.b64decode(trace(figure, name)[k]["bdata"]), "<f4") for k in "xy")


@pytest.mark.parametrize(
    ("model", "name", "parameters", "expected"),
    [
        # R0 = beta / gamma. The slider of gamma shows 1 / gamma.
        ("sir", "beta", {"beta": 0.25, "gamma": 0.1}, [0.1]),
        ("sir", "beta", {"beta": 0, "gamma": 0.1}, [0.1]),
        ("sir", "gamma", {"beta": 0.25, "gamma": 0.1}, [4]),
        ("seir", "beta", {"beta": 1.875, "gamma": 0.125}, [0.125]),
        ("sis", "beta", {"beta": 2, "gamma": 0.001}, [0.001]),
        ("sis", "beta", {"beta": 0.5, "gamma": 5}, [5]),
        ("sis", "gamma", {"beta": 0.001, "gamma": 0.1}, [1000]),
        (own_sis("x", 0.5, [0.4, 0.6]), "x", {}, [0.1]),
        (own_sis("0.1 * exp(x + 3)", 0, [-1, 1]), "x", {}, [-3]),
        (own_sis("0.1 * x * (4 - x) / 3", 2, [0, 4]), "x", {}, [1, 3]),
    ],
)
def test_the_threshold_and_the_scenario_are_both_in_view(model, name, parameters, expected):
    _, figure = answer(model, name, **parameters)
    marks = [x for x, _ in shapes(figure, "line")]
    assert marks == pytest.approx(expected)
    assert all(0.19 < place(figure, x) < 0.86 for x in marks)
    assert 0 <= round(place(figure, trace(figure, "This scenario")["x"][0]), 9) <= 1
    labels = [each["text"] for each in figure["layout"]["annotations"]]
    assert sum("R₀ = 1" in text for text in labels) == len(expected)


def test_the_shade_is_where_r0_is_below_1():
    _, figure = answer(own_sis("0.1 * x * (4 - x) / 3", 2, [0, 4]), "x")
    np.testing.assert_allclose(shapes(figure, "rect"), [(0, 1), (3, 4)])
    _, figure = answer("sis", "gamma", beta=0.25, gamma=0.1)
    ((shortest, longest),) = shapes(figure, "rect")
    assert shortest < longest == pytest.approx(4)


def test_the_curve_is_right_beyond_the_slider():
    sentence, figure = answer("sis", "beta", beta=0.5, gamma=5)
    assert "beyond the end of the slider" in sentence
    beta, level = points(figure, "Endemic, stable")
    above = beta > 5.1
    assert above.sum() > 10
    np.testing.assert_allclose(level[above], 1e6 * (1 - 5 / beta[above]), rtol=1e-4)


def test_the_axis_stands_still_while_the_dot_moves():
    axes = [answer("sis", beta=beta, gamma=0.1)[1]["layout"]["xaxis"] for beta in (0.05, 0.39)]
    assert axes[0]["range"] == pytest.approx(axes[1]["range"])


def test_without_a_threshold_the_page_names_a_parameter_that_has_one():
    sentence, figure = answer("sirs", "omega")
    assert "does not change R₀" in sentence
    assert "Choose “Transmission rate”" in sentence
    assert figure["layout"]["shapes"] == []
    assert "No threshold" in figure["layout"]["annotations"][0]["text"]


def test_a_start_with_many_cases_gets_a_curve_that_bends_at_the_threshold():
    _, figure = answer("sir", beta=0.25, gamma=0.1, initial={"I": "10%"})
    beta, size = points(figure, "From a few first cases")
    assert size[beta < 0.09].max() < 200
    # The final-size relation: z = 1 - exp(-R0 z).
    share, r0 = size[beta > 0.12] / 1e6, beta[beta > 0.12] / 0.1
    assert share.min() > 0.3
    np.testing.assert_allclose(share, 1 - np.exp(-r0 * share), rtol=1e-3)


def test_the_branches_of_a_backward_bifurcation_meet():
    # x (1 + 4i)(1 - i) = 0.1 has a double root at i = 3/8, where x = 0.064.
    _, figure = answer(own_sis("x * (1 + 4*I/N)", 0.08, [0, 0.3]))
    for name in ("Endemic, stable", "Endemic, unstable"):
        x, level = points(figure, name)
        first = np.nanargmin(np.where(np.isfinite(level), x, np.nan))
        assert x[first] == pytest.approx(0.064, rel=1e-3)
        assert level[first] == pytest.approx(375_000, rel=0.03)


@pytest.mark.parametrize(
    "slider",
    [
        "default = 0\nrange = [0, 1e-320]\nlog = true",
        "default = 0.1\nrange = [0, 1e308]\nlog = true",
        'default = 0.1\nrange = [5e-324, 1]\nshow = "days"',
    ],
)
def test_a_range_at_the_limits_of_floating_point_is_explained(slider):
    source = f"{model_source('sir')}\n[parameters.q]\n{slider}"
    choice = {"view": "threshold", "settings": {"threshold": {"parameter": "q"}}}
    answer = live(
        Workspace.read({"scenario": {"model": {"source": source}}, "analyse": choice}, "")
    )
    assert "too extreme" in answer["sentence"]
    assert "beta" in [option["value"] for option in answer["parameter"]["options"]]
