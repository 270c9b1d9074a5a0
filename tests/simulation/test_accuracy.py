"""Curves agree with an independent solution to 1e-4, relative, down to one person."""

import numpy as np
import pytest

import epidash
from tests import reference
from tests.reference import MODELS, scenario

TOLERANCE = 1e-4
YEAR = 365
MEASLES = {"beta": 15 / 8, "gamma": 1 / 8, "mu": 1 / (70 * YEAR)}

every_model = pytest.mark.parametrize("model", MODELS)


def assert_accurate(case, stiff=False):
    table = epidash.simulate(case).table
    expected = reference.table(case, stiff)
    assert list(table.index) == list(range(case["days"] + 1))
    assert set(table.columns) >= {*expected.columns, "Rt"}
    for name, column in expected.items():
        got, want = table[name].to_numpy(), column.to_numpy()
        error = np.abs(got - want) / np.maximum(np.abs(want), 1)
        day = error.argmax()
        assert error[day] <= TOLERANCE, f"{name} on day {day} is {got[day]}, not {want[day]}"
        assert got.min() >= 0, f"{name} is negative on day {got.argmin()}"
    return table


def assert_rt_follows(case, table):
    expected = [
        reference.reproduction_number(case["model"], state, reference.parameters_on(case, day))
        for day, state in table.to_dict("index").items()
    ]
    np.testing.assert_allclose(table["Rt"], expected, rtol=1e-6, atol=1e-9)


def change(parameter, start, end=None, **how):
    return {"parameter": parameter, "start": start, **({"end": end} if end else {}), **how}


def pulse(source, target, fraction, start, **more):
    return {"from": source, "to": target, "fraction": fraction, "start": start, **more}


def test_the_reference_itself_meets_the_logistic_curve():
    days = np.arange(366)
    logistic = 1e6 / (1 + (1e6 / 10 - 1) * np.exp(-0.2 * days))
    for stiff in (False, True):
        np.testing.assert_allclose(reference.table(scenario("si"), stiff)["I"], logistic, rtol=1e-7)


@every_model
@pytest.mark.parametrize("population", [100, 1e6, 8e9])
def test_curves_from_one_case(model, population):
    assert_accurate(scenario(model, population, initial={"I": 1}, days=2 * YEAR))


@every_model
def test_curves_with_people_in_every_compartment(model):
    others = MODELS[model].compartments.replace("S", "")
    initial = {name: f"{share}%" for share, name in enumerate(others, start=1)}
    assert_accurate(scenario(model, initial=initial, days=120))


@pytest.mark.parametrize(
    ("model", "parameters"),
    [
        ("sir", {"beta": 500, "gamma": 100}),
        ("sir", {"beta": 1000, "gamma": 0.01}),
        ("seir", {"sigma": 1e4}),
        ("sis", {"beta": 3000, "gamma": 1000}),
        ("seihfdr", {"gamma_F": 1000, "alpha": 500, "beta_I": 0.5}),
    ],
)
def test_stiff_values(model, parameters):
    assert_accurate(scenario(model, parameters=parameters, days=120), stiff=True)


@pytest.mark.parametrize(
    ("model", "more"), [("sir-vital", {}), ("mseir", {"sigma": 1 / 10, "delta": 1 / 180})]
)
def test_measles_returns_from_deep_troughs_on_time(model, more):
    table = assert_accurate(scenario(model, 1e7, MEASLES | more, days=30 * YEAR))
    trough = table["I"].idxmin()
    assert table["I"][trough] < 1e-9
    assert table["I"].loc[trough:].max() > 1000


def test_a_hundred_years():
    assert_accurate(scenario("sirs", parameters={"beta": 0.1, "gamma": 0.04}, days=100 * YEAR))


def test_rebound_after_a_long_lockdown():
    table = assert_accurate(
        scenario("seir", interventions=[change("beta", 30, 400, factor=0.05)], days=900)
    )
    assert table["I"][400] < 1e-9
    assert table["I"].loc[400:].max() > 1e5


SCHEDULES = {
    "for ever": scenario("sir", interventions=[change("beta", 25, factor=0.4)]),
    "from day 0": scenario("sir", interventions=[change("beta", 0, 40, value=0.1)]),
    "one day": scenario("sir", interventions=[change("beta", 30, 31, factor=0)]),
    "one day, when the solver takes long steps": scenario(
        "sis", interventions=[change("gamma", 300, 301, factor=5)]
    ),
    "between whole days": scenario("sir", interventions=[change("beta", 20.25, 20.75, factor=4)]),
    "back to back": scenario(
        "sir", interventions=[change("beta", 10, 30, value=0.1), change("beta", 30, 50, value=0.7)]
    ),
    "overlapping factors": scenario(
        "seir",
        interventions=[change("beta", 20, 90, factor=0.5), change("beta", 50, 120, factor=0.6)],
    ),
    "a factor listed before a value": scenario(
        "seir",
        interventions=[change("beta", 20, 90, factor=0.5), change("beta", 50, 120, value=0.9)],
    ),
    "derived values follow": scenario(
        "seihfdr",
        interventions=[change("theta", 100, value=0.9), change("delta", 150, 250, factor=0.5)],
    ),
    "one pulse": scenario("sir", pulses=[pulse("S", "R", 0.3, 20)]),
    "a pulse on day 0": scenario("sir", pulses=[pulse("S", "R", 0.3, 0)]),
    "a pulse on the last day": scenario("sirs", pulses=[pulse("S", "R", 0.3, YEAR)]),
    "a pulse that empties S": scenario("sirs", pulses=[pulse("S", "R", 1, 25)]),
    "repeated pulses": scenario("svis-standard", pulses=[pulse("S", "V", 0.4, 15, every=90)]),
    "a pulse as an intervention starts": scenario(
        "seir",
        pulses=[pulse("I", "R", 0.8, 40)],
        interventions=[change("beta", 40, 70, factor=0.3)],
    ),
    "a series, flat outside its points": scenario(
        "seihfr", series={"beta_F": [[60, 0.6], [150, 0.1], [200, 0.3]]}
    ),
    "a series from before day 0": scenario("sir", series={"beta": [[-20, 0.8], [40, 0.2]]}),
    "a short spike in a series": scenario(
        "sis", series={"gamma": [[300, 0.125], [301, 1], [302, 0.125]]}
    ),
    "a factor on a series": scenario(
        "sir",
        series={"beta": [[0, 0.5], [100, 0.2]]},
        interventions=[change("beta", 20, 60, factor=0.5)],
    ),
    "a lagged series": scenario("seir-hcd", series={"a": [[-5, 0], [20, 1], [30, 4], [90, 2]]}),
    "a longer lag": scenario(
        "seir-hcd", parameters={"tau": 7.5}, series={"a": [[-5, 0], [20, 1], [30, 4], [90, 2]]}
    ),
    "a lagged intervention": scenario("seir-hcd", interventions=[change("a", 30, 80, value=4.5)]),
    "only the index lags": scenario("seir-hcd", interventions=[change("alpha_E", 30, factor=0.5)]),
}


@pytest.mark.parametrize("name", SCHEDULES)
def test_scheduled_changes(name):
    assert_rt_follows(SCHEDULES[name], assert_accurate(SCHEDULES[name]))


@every_model
def test_rt_meets_its_closed_form_every_day(model):
    case = scenario(model, days=50 if model == "si" else YEAR)
    assert_rt_follows(case, epidash.simulate(case).table)
