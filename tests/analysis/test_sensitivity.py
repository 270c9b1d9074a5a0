"""Sensitivities, elasticities, sweeps, bands and Sobol indices, against independent values."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import lambertw

from epidash.analysis.sensitivity import indicator_elasticities, local_sensitivity
from epidash.analysis.spans import Span, usual_ends
from epidash.analysis.sweeps import sweep_one, sweep_two
from epidash.analysis.uncertainty import bands, sobol
from epidash.simulation.scenario import resolve
from tests import reference

DAYS = np.array([0.0, 15, 40, 90])
SIR = reference.scenario("sir", days=200)


def reference_slope(data, name, offsets=(-1e-5, 1e-5)):
    value = data["parameters"][name]
    ends = [value + offset * (value or 1e-2) for offset in offsets]
    low, high = (
        reference.trajectory(data | {"parameters": data["parameters"] | {name: end}}, DAYS)
        for end in ends
    )
    return (high - low).to_numpy()[:, :-2] / (ends[1] - ends[0])


def sir_peak(beta, gamma, population=1e6, first=10):
    threshold, susceptible = population * gamma / beta, population - first
    peak = population - threshold * (1 + np.log(susceptible / threshold))
    return np.where(susceptible > threshold, peak, first)


def assert_close(found, expected):
    np.testing.assert_allclose(found, expected, atol=1e-4 * np.abs(expected).max() + 1e-6, rtol=0)


@pytest.mark.parametrize(
    "data",
    [
        reference.scenario("seihfdr"),
        reference.scenario("svis-mass-action"),
        reference.scenario(
            "seir-hcd",
            interventions=[{"parameter": "a", "start": 20, "value": 4}],
            pulses=[{"from": "S", "to": "R", "fraction": 0.2, "start": 30}],
        ),
    ],
    ids=lambda data: data["model"],
)
def test_local_sensitivities_match_finite_differences(data):
    scenario = resolve(data)
    found = local_sensitivity(scenario, DAYS)
    for name, slopes in zip(scenario.model.parameters, found.raw, strict=True):
        assert_close(slopes, reference_slope(data, name))


@pytest.mark.parametrize(
    ("model", "name", "bound", "offsets"),
    [("sirs", "omega", 0, (0, 1e-5)), ("seihfr", "theta", 1, (-1e-6, 0))],
)
def test_a_parameter_at_its_bound_has_a_sensitivity(model, name, bound, offsets):
    data = reference.scenario(model, parameters={name: bound})
    scenario = resolve(data)
    index = list(scenario.model.parameters).index(name)
    assert_close(local_sensitivity(scenario, DAYS).raw[index], reference_slope(data, name, offsets))


def test_the_three_forms_in_rates_and_in_durations():
    # Without transmission, I = I0 exp(-gamma t) = I0 exp(-t / period).
    data = reference.scenario("sir", parameters={"beta": 0, "gamma": 0.1}, initial={"I": 1000})
    found, ill = local_sensitivity(resolve(data), DAYS), 1000 * np.exp(-0.1 * DAYS)
    for form, per_rate, per_period in (
        ("raw", -DAYS * ill, DAYS * ill / 10**2),
        ("half", -DAYS, DAYS / 10**2),
        ("full", -0.1 * DAYS, DAYS / 10),
    ):
        assert_close(found.in_form(form)[1, :, 1], per_rate)
        assert_close(found.in_form(form, as_shown=True)[1, :, 1], per_period)
    assert np.isnan(found.in_form("full")[:, 0, 2]).all(), "nobody has recovered on day 0"


def test_elasticities_match_the_closed_forms_of_seird():
    beta, gamma, mu = 0.4, 0.125, 0.03
    scenario = resolve(reference.scenario("seird", population=1e8))
    found = {
        key: dict(zip(scenario.model.parameters, values, strict=True))
        for key, values in indicator_elasticities(scenario).items()
    }
    fatal, r0 = mu / (gamma + mu), beta / (gamma + mu)
    spared = -lambertw(-r0 * np.exp(-r0)).real / r0
    size_per_r0 = r0 * spared / (1 - r0 * spared)
    of_r0 = {"beta": 1, "delta": 0, "gamma": fatal - 1, "mu": -fatal}
    of_fatal = {"beta": 0, "delta": 0, "gamma": fatal - 1, "mu": 1 - fatal}
    assert found["r0"] == pytest.approx(of_r0, abs=1e-5)
    deaths = {name: of_r0[name] * size_per_r0 + of_fatal[name] for name in of_r0}
    assert found["total_deaths"] == pytest.approx(deaths, abs=1e-4)


def test_the_elasticity_of_the_sir_peak():
    threshold = 1e6 * 0.125 / 0.4
    expected = threshold * np.log((1e6 - 10) / threshold) / sir_peak(0.4, 0.125)
    found = indicator_elasticities(resolve(SIR))["peak_size"]
    assert found == pytest.approx([expected, -expected], abs=1e-3)


def test_a_fan_of_si_curves_is_logistic():
    scenario = resolve(reference.scenario("si", days=100))
    fan = sweep_one(scenario, Span.between(scenario, "beta", (0.1, 0.8)), ["I"])
    growth = np.exp(-np.outer(np.arange(1, 9) / 10, fan.days))
    np.testing.assert_allclose(fan.people, 1e6 / (1 + (1e5 - 1) * growth), rtol=1e-4)


def test_a_grid_is_even_in_days_and_matches_the_sir_peak():
    scenario = resolve(SIR)
    beta = Span.between(scenario, "beta", (0.4, 0.8))
    period = Span.between(scenario, "gamma", (1 / 4, 1 / 10))
    grid = sweep_two(scenario, beta, period, "peak_size")
    rates, days = np.meshgrid(np.linspace(0.4, 0.8, 25), np.linspace(4, 10, 25))
    np.testing.assert_allclose(grid.r0, rates * days, rtol=1e-9)
    np.testing.assert_allclose(grid.values, sir_peak(rates, 1 / days), rtol=1e-4)


def test_bands_of_a_decay_are_the_decays_at_the_percentiles():
    scenario = resolve(reference.scenario("sir", parameters={"beta": 0}, days=20))
    found = bands(scenario, [Span.between(scenario, "gamma", (1 / 10, 1 / 20))], ["I"], 256)
    assert list(found.people) == [5, 25, 50, 75, 95]
    for level, people in found.people.items():
        np.testing.assert_allclose(people, 10 * np.exp(-found.days / (10 + level / 10)), rtol=5e-3)


def test_sobol_indices_of_a_product_and_their_intervals():
    # R0 is the product of two independent uniforms: beta, and the infectious period.
    scenario = resolve(SIR)
    spans = [
        Span.between(scenario, "beta", (0.1, 0.9)),
        Span.between(scenario, "gamma", (1 / 4, 1 / 12)),
    ]
    relative = np.array([0.8**2 / 0.5**2, 8**2 / 8**2]) / 12
    variance = relative.sum() + relative.prod()
    found = sobol(scenario, spans, "r0", 1024)
    for indices, expected in (
        (found.first_order, relative / variance),
        (found.total_order, (relative + relative.prod()) / variance),
    ):
        assert indices.estimate == pytest.approx(expected, abs=0.01)
        assert (indices.low < expected).all()
        assert (expected < indices.high).all()
        assert (indices.high - indices.low < 0.2).all()
    again = sobol(scenario, spans, "r0", 1024)
    assert again.first_order.low.tolist() == found.first_order.low.tolist()


def test_sobol_gives_a_parameter_without_effect_nothing():
    # The latent period changes when people are infected, but not how many.
    scenario = resolve(reference.scenario("seir"))
    spans = [Span.between(scenario, name, (0.2, 0.5)) for name in ("beta", "sigma")]
    found = sobol(scenario, spans, "total_infected", 64)
    for indices in (found.first_order, found.total_order):
        assert indices.estimate[0] == pytest.approx(1, abs=0.05)
        assert [indices.low[1], indices.high[1]] == pytest.approx([0, 0], abs=1e-4)

    def size(beta):
        return 1 + lambertw(-8 * beta * np.exp(-8 * beta)).real / (8 * beta)

    assert found.values.mean() == pytest.approx(1e6 * quad(size, 0.2, 0.5)[0] / 0.3, rel=2e-3)
    assert sobol(scenario, spans[1:], "r0", 64).first_order is None
    assert sobol(scenario, spans[:1], "r0", 64).total_order.estimate == pytest.approx([1], abs=0.05)


def test_usual_ranges_are_in_the_sliders_units_and_within_bounds():
    scenario = resolve(reference.scenario("seihfr", parameters={"alpha": 0.1, "delta": 0.9}))
    assert usual_ends(scenario, "alpha", (0.8, 1.2)) == pytest.approx((1 / 8, 1 / 12))
    assert usual_ends(scenario, "delta", (0.8, 1.2)) == pytest.approx((0.72, 1))
