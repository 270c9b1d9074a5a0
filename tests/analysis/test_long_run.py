"""Equilibria, thresholds and the phase plane against closed forms."""

import csv
import io
import json
import math

import numpy as np
import pytest
from scipy.optimize import brentq

import epidash
from epidash.analysis import threshold
from epidash.analysis.phase import Plane
from epidash.cli import main
from epidash.models.library import all_models
from epidash.simulation.scenario import resolve
from epidash.web.pages.analyse.views import equilibria, phase
from epidash.web.pages.analyse.views import threshold as threshold_view
from epidash.web.workspace import Workspace

SIR = {"model": "sir", "population": 1e6, "parameters": {"beta": 0.5, "gamma": 0.2}}
SVIS = {"model": "svis-mass-action", "preset": "svis-example"}


def own_sis(incidence, more=""):
    source = f"""
        name = "Own"
        infected = ["I"]
        prevalence = ["I"]
        compartments = {{ S = "Well", I = "Ill", C = "Recoveries" }}
        parameters.beta = {{ default = 0.08, range = [0, 0.3] }}
        flows = [
          {{ from = "S", to = "I", rate = "{incidence}", kind = "infection" }},
          {{ from = "I", to = "S", rate = "0.1 * I" }}, {more}
        ]
    """
    return {"model": {"source": source}, "population": 1000}


BACKWARD = own_sis("beta * (1 + 4*I/N) * S * I / N")


def found(model, **parameters):
    scenario = {"model": model, "population": 1e6, "parameters": parameters}
    return epidash.analyze(scenario).equilibria


def answer(view, scenario, **settings):
    name = view.VIEW.name
    workspace = {"scenario": scenario, "analyse": {"settings": {name: settings}}}
    return view.live(Workspace.read(workspace, "The workspace"))


@pytest.mark.parametrize(
    ("model", "parameters", "state", "eigenvalue"),
    [
        ("si", {"beta": 0.3}, {"S": 0, "I": 1e6}, -0.3),
        ("sis", {"beta": 0.5, "gamma": 0.2}, {"S": 4e5, "I": 6e5}, -0.3),
        ("sir", {"beta": 0.5, "gamma": 0}, {"S": 0, "I": 1e6, "R": 0}, -0.5),
    ],
)
def test_a_conserved_total_adds_no_eigenvalue(model, parameters, state, eigenvalue):
    free, endemic = found(model, **parameters)
    assert (free.kind, free.stable, free.continuum) == ("disease-free", False, False)
    assert (endemic.kind, endemic.stable) == ("endemic", True)
    assert endemic.state == pytest.approx(state)
    assert endemic.eigenvalues == pytest.approx([eigenvalue])


@pytest.mark.parametrize("r0", [1.0001, 3, 500])
def test_sir_with_births(r0):
    gamma, mu = 0.1, 4e-5
    beta = r0 * (gamma + mu)
    _, endemic = found("sir-vital", beta=beta, gamma=gamma, mu=mu)
    assert endemic.state["S"] == pytest.approx(1e6 / r0)
    assert endemic.state["I"] == pytest.approx(1e6 * mu * (r0 - 1) / beta)
    expected = [-mu, *np.roots([1, mu * r0, mu * (gamma + mu) * (r0 - 1)])]
    assert np.sort_complex(endemic.eigenvalues) == pytest.approx(np.sort_complex(expected))


def test_waning_and_maternal_immunity():
    _, endemic = found("sirs", beta=0.4, gamma=0.1, omega=0.01)
    assert endemic.state["I"] == pytest.approx(7.5e5 * 0.01 / 0.11)
    beta, sigma, gamma, mu, delta = 1.8, 0.1, 0.125, 4e-5, 0.005
    _, endemic = found("mseir", beta=beta, sigma=sigma, gamma=gamma, mu=mu, delta=delta)
    susceptible = 1e6 * (sigma + mu) * (gamma + mu) / (beta * sigma)
    assert endemic.stable
    assert endemic.state["S"] == pytest.approx(susceptible)
    assert endemic.state["M"] == pytest.approx(mu * (1e6 - susceptible) / (delta + mu))


@pytest.mark.parametrize("seed", range(8))
def test_svis_closed_forms(seed):
    rng = np.random.default_rng(seed)
    mu, gamma, alpha, p, theta = (10 ** rng.uniform(-4, -0.3, 5)).tolist()
    q, births, r0 = rng.uniform(), 10 ** rng.uniform(1, 6), 1 + 10 ** rng.uniform(-2, 1.5)
    shared = dict(mu=mu, gamma=gamma, alpha=alpha, p=p, theta=theta, q=q, Lambda=births)  # noqa: C408
    m, w, unprotected = mu + gamma + alpha, mu + theta + p, (1 - q) * mu + theta
    beta = r0 * mu * m * w / (births * unprotected)
    free, endemic = found("svis-mass-action", beta=beta, **shared)
    assert free.state["S"] == pytest.approx(births * unprotected / (mu * w))
    level = (r0 - 1) * mu * m * w / (beta * (mu + alpha) * (mu + theta))
    assert endemic.state["I"] == pytest.approx(level)
    beta = r0 * m * w / unprotected
    big_q = beta * (mu + theta) / (m * w)
    _, endemic = found("svis-standard", beta=beta, **shared)
    level = births * (r0 - 1) / (mu * big_q + alpha * (big_q - 1))
    assert endemic.state["I"] == pytest.approx(level)


@pytest.mark.parametrize("model", ["sirs", "mseir", "svis-standard", "svis-mass-action"])
def test_one_endemic_state_wherever_r0_is_above_1(model):
    scenario = resolve({"model": model})
    for name in scenario.parameters:
        scan = threshold.scan(scenario, name)
        levels, _ = threshold.endemic_branches(scenario, name, scan.values[1:-1])
        assert (np.isfinite(levels).sum(axis=0) == (scan.r0[1:-1] > 1)).all(), name


@pytest.mark.parametrize(("q", "stable"), [(0.8, True), (0.5, False)])
def test_no_endemic_state_at_or_past_the_threshold(q, stable):
    (free,) = epidash.analyze(SVIS | {"parameters": {"q": q}}).equilibria
    assert free.stable is stable


@pytest.mark.parametrize(
    ("model", "parameters"),
    [("seird", {}), ("seihfdr", {}), ("seir-hcd", {"gamma": 0.001}), ("sirs", {"omega": 0})],
)
def test_an_outbreak_that_uses_people_up_has_only_a_continuum(model, parameters):
    (free,) = found(model, **parameters)
    assert free.continuum
    assert not free.stable


def test_ebola_is_endemic_only_if_nobody_dies_and_fades_below_threshold():
    assert found("seihfdr", delta=0)[1].kind == "endemic"
    (free,) = found("seihfdr", beta_I=0.01, beta_H=0.01, beta_F=0.01, k=0.05)
    assert free.stable
    assert free.state["S"] == pytest.approx(0.95e6)


def test_final_size_equation_ignores_interventions():
    left = brentq(lambda s: s - 0.999 * math.exp(-2.5 * (1 - s)), 0, 0.4)
    lockdown = [{"parameter": "beta", "start": 5, "factor": 0.1}]
    scenario = SIR | {"initial": {"I": 1000}, "interventions": lockdown}
    assert epidash.analyze(scenario).final_size == pytest.approx(1e6 * (1 - left))
    sizes = threshold.final_sizes(resolve(scenario), "beta", np.array([0, 0.5]))
    assert sizes == pytest.approx([1000, 1e6 * (1 - left)], rel=1e-4)
    assert "left out" in answer(equilibria, scenario)["note"]
    assert epidash.analyze(SVIS).final_size is None


def test_backward_bifurcation_has_an_unstable_branch():
    free, high, low = epidash.analyze(BACKWARD).equilibria
    assert [free.stable, high.stable, low.stable] == [True, True, False]
    # 0.08 (1 + 4i)(1 - i) = 0.1
    shares = (3 + np.array([1, -1]) * math.sqrt(5)) / 8
    assert [high.state["I"], low.state["I"]] == pytest.approx(1000 * shares)
    shown = answer(threshold_view, BACKWARD)
    assert "can persist" in shown["sentence"]
    assert "Endemic, unstable" in [t["name"] for t in shown["figures"]["bifurcation"]["data"]]


def test_a_counter_neither_hides_nor_unsettles_an_endemic_state():
    counted = own_sis("2.5 * beta * S * I / N", '{ to = "C", rate = "0.1 * I" }')
    free, endemic = epidash.analyze(counted).equilibria
    assert endemic.state == pytest.approx({"S": 500, "I": 500, "C": math.inf})
    assert endemic.stable
    assert not free.continuum


def test_imported_cases_leave_only_an_endemic_state():
    (endemic,) = epidash.analyze(own_sis("0.025 * S")).equilibria
    assert endemic.state["I"] == pytest.approx(200)


def test_a_population_without_newcomers_runs_out():
    shown = answer(equilibria, {"model": "svis-standard", "parameters": {"Lambda": 0}})
    assert "no one is left" in shown["sentence"]


def test_seasonal_models_have_no_equilibria():
    seasonal = own_sis("beta * (1 + t / 1000) * S * I / N")
    assert epidash.analyze(seasonal).equilibria == []
    for view in (equilibria, threshold_view):
        shown = answer(view, seasonal)
        assert "on the day" in shown["sentence"] + shown.get("note", "")


@pytest.mark.parametrize("q", [0, 0.2, 1])
def test_elasticities_inside_and_at_the_bounds(q):
    elasticities = epidash.analyze(SVIS | {"parameters": {"q": q}}).r0_elasticities
    expected = {"beta": 1, "gamma": -0.5, "p": -0.4, "q": -0.1 * q / (0.3 - 0.1 * q)}
    assert {name: elasticities[name] for name in expected} == pytest.approx(expected, abs=1e-7)


def test_no_elasticities_without_a_finite_positive_r0():
    assert epidash.analyze({"model": "si"}).r0_elasticities == {}
    assert epidash.analyze({"model": "sir", "parameters": {"beta": 0}}).r0_elasticities == {}


@pytest.mark.parametrize(
    ("scenario", "name", "value", "words"),
    [
        (SVIS, "q", 0.5, "50%: that is the least that ends the disease"),
        (SVIS, "p", 0.26, "0.26 per day: that is the least"),
        (SIR, "beta", 0.2, "below that, a few cases start no outbreak"),
        (SIR, "gamma", 0.5, "2 days: below that"),
    ],
)
def test_thresholds(scenario, name, value, words):
    (crossing,) = threshold.scan(resolve(scenario), name).crossings
    assert crossing.value == pytest.approx(value, rel=1e-9)
    assert words in answer(threshold_view, scenario, parameter=name)["sentence"]


@pytest.mark.parametrize(
    ("scenario", "name", "words"),
    [
        (SVIS | {"parameters": {"beta": 1.2e-6}}, "q", "the lowest is 1.60, at 100%"),
        ({"model": "sirs"}, "omega", "does not change R₀"),
        ({"model": "si"}, "beta", "jumps from 0.00 to ∞"),
    ],
)
def test_no_threshold(scenario, name, words):
    assert words in answer(threshold_view, scenario, parameter=name)["sentence"]


def test_bifurcation_branch_of_sis():
    betas = np.linspace(0.05, 2, 12)
    levels, stable = threshold.endemic_branches(resolve(SIR | {"model": "sis"}), "beta", betas)
    expected = np.where(betas > 0.2, 1e6 * (1 - 0.2 / betas), np.nan)
    np.testing.assert_allclose(levels, [expected])
    assert (stable == (betas > 0.2)).all()


def test_sir_paths_and_nullclines():
    plane = Plane(epidash.simulate(SIR), "S", "I")
    ((s, i),) = plane.paths([np.array([7e5, 1e5])])
    np.testing.assert_allclose(s + i - 4e5 * np.log(s / 7e5), 8e5, rtol=1e-4)
    s, i = plane.nullclines(np.array([1e6, 1e6]))[1]
    np.testing.assert_allclose(s[i > 0], 4e5)
    assert 5.8e5 < i.max() <= 6e5
    (outside,) = plane.paths([np.array([9e5, 9e5])])
    assert outside[:, 0] == pytest.approx([5e5, 5e5])


@pytest.mark.parametrize("model", all_models())
def test_every_model_with_settings_left_over_from_another(model):
    shown = answer(phase, {"model": model}, x="Z", y="Z", starts=[{"Y": 0.1, "Z": 0.1}])
    names = [trace.get("name") for trace in shown["figures"]["phase-plane"]["data"]]
    assert ("Direction" in names) == (model in ("sir", "sirs", "sir-vital", "leaky-vaccine"))
    assert "Your starts" not in names
    assert answer(threshold_view, {"model": model}, parameter="z")["parameter"]["value"] != "z"


def test_starts_are_bounded():
    with pytest.raises(epidash.InputError, match="at most 8"):
        answer(phase, SIR, starts=[{"S": 0.5, "I": 0.1}] * 9)


def test_the_command(capsys):
    def printed(form):
        assert main(["analyze", "--model", "sis", "--preset", "sis-example", "--format", form]) == 0
        return capsys.readouterr().out

    assert "settles with 60 people" in printed("text")
    endemic = json.loads(printed("json"))["equilibria"][1]
    assert endemic["eigenvalues"] == [{"real": pytest.approx(-0.3), "imag": 0}]
    rows = {tuple(row[:3]): row[3] for row in csv.reader(io.StringIO(printed("csv")))}
    assert float(rows["state", "1", "I"]) == pytest.approx(60)
