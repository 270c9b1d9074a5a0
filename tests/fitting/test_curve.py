"""Fits of several waves, and the verdict on a fit. The counts come from a solver of their own."""

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp

import epidash
from epidash import InputError
from epidash.fitting.waves import first_wave

PEOPLE = 5e7
SEIR = {"model": "seir", "population": PEOPLE, "parameters": {"sigma": 1 / 3, "gamma": 1 / 5}}
CURVE = ["transmission.curve", "initial.I"]
WEEKDAYS = np.array([0.5, 0.9, 1.1, 1.2, 1.2, 1.2, 0.9])


def two_waves(day):
    """The transmission rate. R0 swings between 0.6 and 1.8."""
    return 0.24 + 0.12 * np.cos(2 * np.pi * day / 130)


def counts_of(beta, days, weekdays=1, people=PEOPLE):
    def change(t, y):
        s, e, i = y
        return [-beta(t) * s * i / people, beta(t) * s * i / people - e / 3, e / 3 - i / 5]

    times = np.arange(days + 1)
    s = solve_ivp(change, (0, days), [people - 200, 0, 200], t_eval=times, rtol=1e-10).y[0]
    means = -np.diff(s) * np.resize(weekdays, days)
    return pd.DataFrame({"day": times[1:], "new_cases": np.random.default_rng(1).poisson(means)})


@pytest.mark.parametrize("objective", ["negative-binomial", "least-squares"])
def test_a_curve_recovers_transmission_through_the_weekly_rhythm(objective):
    cases = counts_of(two_waves, 224, WEEKDAYS)
    fit = epidash.fit(SEIR, cases, CURVE, objective)
    days, rates = np.array(fit.scenario["series"]["beta"]).T
    assert rates[1:-1] == pytest.approx(two_waves(days[1:-1]), rel=0.08)
    assert list(fit.estimates) == list(fit.intervals) == CURVE
    assert any("day of the week" in note for note in fit.notes)
    assert fit.verdict.grade != "failed"
    weekly = epidash.simulate(fit.scenario).table["new_infections"][1:225].to_numpy()
    counted = cases["new_cases"].to_numpy()
    assert weekly.reshape(-1, 7).sum(1) == pytest.approx(counted.reshape(-1, 7).sum(1), rel=0.2)


def test_a_curve_fits_weekly_counts_and_replaces_an_earlier_curve():
    daily = counts_of(two_waves, 224)["new_cases"].to_numpy()
    cases = pd.DataFrame({"day": range(7, 225, 7), "new_cases": daily.reshape(-1, 7).sum(1)})
    scenario = SEIR | {"series": {"beta": [[0, 1], [50, 2]]}}
    fit = epidash.fit(scenario, cases, CURVE, hold_out=7)
    days, rates = np.array(fit.scenario["series"]["beta"]).T
    assert rates[1:-1] == pytest.approx(two_waves(days[1:-1]), rel=0.1)
    assert any("replaces" in note for note in fit.notes)


def test_a_curve_scales_every_route_alike():
    scenario = {"model": "seihfr", "preset": "liberia-2014", "population": PEOPLE}
    scenario |= {"initial": {"I": 200}}
    free = [*CURVE, "transmission.scale"]
    fit = epidash.fit(scenario, counts_of(two_waves, 100), free)
    community, funerals = (np.array(fit.scenario["series"][n])[:, 1] for n in ("beta_I", "beta_F"))
    assert community / funerals == pytest.approx(0.160 / 0.489)
    assert list(fit.estimates) == CURVE


def test_one_rate_fails_on_two_waves_and_the_curve_is_offered():
    cases = counts_of(two_waves, 260)
    fit = epidash.fit(SEIR, cases, ["beta", "initial.I"])
    assert (fit.verdict.grade, fit.verdict.remedy) == ("failed", "curve")
    first, last = first_wave(cases, "new_cases")
    # Rt passes 1 on day 40 and on day 90, where the counts peak and bottom out.
    assert first == 1
    assert 85 <= last <= 100


def test_only_counts_that_start_late_get_the_warning():
    cases = counts_of(lambda _: 0.5, 130, people=1e6)
    town, free = SEIR | {"population": 1e6}, ["beta", "initial.I"]
    whole = epidash.fit(town, cases, free)
    assert (whole.verdict.grade, whole.warnings) == ("good", [])
    assert whole.r0 == pytest.approx(2.5, rel=0.01)
    assert first_wave(cases, "new_cases") is None
    late = cases[cases["day"] > 45].assign(day=lambda table: table["day"] - 45)
    fit = epidash.fit(town, late, free)
    assert fit.verdict.starts_mid_outbreak
    assert any("is no R₀" in warning for warning in fit.warnings)


def test_a_peak_that_the_curve_cannot_reach_is_named():
    cases = counts_of(lambda _: 0.5, 130, people=1e6)
    fit = epidash.fit(SEIR | {"population": 1e6}, cases, ["beta"], bounds={"beta": (0.1, 0.33)})
    assert fit.verdict.grade == "failed"
    assert any("misses the peak by far" in warning for warning in fit.warnings)


def test_counts_must_fit_into_the_population():
    cases = pd.DataFrame({"day": range(1, 21), "new_cases": 100})
    with pytest.raises(InputError, match="2,000 people, which a population of 1,500 cannot hold"):
        epidash.fit({"model": "sir", "population": 1500}, cases)
    with pytest.raises(InputError, match="unreported ones, the new cases come to 4,000"):
        epidash.fit({"model": "sir", "population": 3000}, cases, ["beta"], reported=0.5)
    assert epidash.fit({"model": "sis", "population": 1500}, cases, ["beta"]).estimates


def test_deaths_alone_name_a_model_that_counts_them():
    with pytest.raises(InputError, match=r"such as .* \(seird\)"):
        epidash.fit({"model": "sir"}, pd.DataFrame({"day": range(9), "new_deaths": 3}))


def test_a_short_dip_from_late_reports_does_not_end_a_wave():
    days = np.arange(1, 141)
    counts = np.round(300 * np.exp(-(((days - 70) / 25) ** 2)))
    late = counts.copy()
    late[55:65], late[65] = 0, counts[55:66].sum()
    assert first_wave(pd.DataFrame({"day": days, "new_cases": late}), "new_cases") is None
    twice = pd.DataFrame({"day": range(1, 281), "new_cases": [*late, *counts]})
    # The bell falls to 4% of its height 45 days after its peak, which the late report raises.
    assert 105 <= first_wave(twice, "new_cases")[1] <= 120


@pytest.mark.parametrize("days", [[1], [1, 2], [1, 2, 10**12]])
def test_counts_that_are_too_few_or_too_far_apart_have_no_first_wave(days):
    assert first_wave(pd.DataFrame({"day": days, "new_cases": 5}), "new_cases") is None


def test_small_counts_that_only_fall_give_no_r0():
    days = np.arange(1, 61)
    cases = pd.DataFrame({"day": days, "new_cases": np.round(3 * np.exp(-days / 25))})
    fit = epidash.fit({"model": "sir", "population": 1e6}, cases, ["beta", "initial.I"])
    assert fit.r0 < 1
    assert fit.verdict.starts_mid_outbreak
