"""Models by age, against a published example, hand-written equations and the plain models."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp

import epidash
from epidash import InputError
from epidash.cli import main
from epidash.models.library import all_models
from epidash.simulation import world_data
from epidash.simulation.presets import presets_covering
from epidash.simulation.scenario import resolve

# POLYMOD in the UK, as in the R package finalsize.
POLYMOD = {
    "labels": ["young", "adult", "old"],
    "shares": [0.245482, 0.274128, 0.480390],
    "contacts": [
        [0.66812, 0.26443, 0.25966],
        [0.2368, 0.41144, 0.38983],
        [0.13269, 0.22245, 0.42421],
    ],
}
UK = {"model": "sir", "population": 6e7, "parameters": {"beta": 0.15, "gamma": 0.1}}
ITALY = {"model": "seir", "country": "ITA", "days": 200, "ages": {"bands": [0, 5, 20, 65]}}


def own_model(flows, compartments=("S", "I", "R"), **more):
    lines = ['name = "Own"', 'infected = ["I"]', 'prevalence = ["I"]', "[compartments]"]
    lines += [f'{name} = "{name}"' for name in compartments]
    lines += [f'[derived.{name}]\nformula = "{formula}"' for name, formula in more.items()]
    for source, target, rate, *kind in flows:
        ends = [f'{key} = "{end}"' for key, end in (("from", source), ("to", target)) if end]
        lines += ["[[flows]]", *ends, f'rate = "{rate}"', *(f'kind = "{k}"' for k in kind)]
    return {"model": {"source": "\n".join(lines)}, "initial": {"I": 100}, "days": 150}


def test_the_final_sizes_of_the_r_package():
    scenario = UK | {"ages": POLYMOD | {"susceptibility": [1, 0.5, 0.5]}}
    run = epidash.simulate(scenario)
    assert run.indicators.r0 == pytest.approx(1.1718, abs=1e-4)
    assert run.table["Rt"][0] == pytest.approx(1.1718, abs=1e-4)
    shares = run.by_age["total_infected"] / run.by_age["population"]
    assert shares.tolist() == pytest.approx([0.3285, 0.1053, 0.0700], abs=1e-4)
    assert run.by_age["total_infected"].sum() == pytest.approx(run.indicators.total_infected)
    analysis = epidash.analyze(scenario)
    assert analysis.r0 == pytest.approx(sum(analysis.r0_routes.values())) == run.indicators.r0
    assert analysis.final_size == pytest.approx(run.indicators.total_infected, rel=1e-5)


@pytest.mark.parametrize("model_id", all_models())
def test_even_mixing_gives_the_plain_run_and_any_mixing_keeps_r0(model_id):
    preset = {"model": model_id, "preset": presets_covering(model_id)[-1]}
    scenario = resolve(preset).to_dict() | {"preset": None, "country": "NER", "days": 400}
    plain, aged = epidash.simulate(scenario), resolve(scenario | {"ages": {"bands": [0, 20]}})
    even = aged.ages.to_dict({}) | {"contacts": [aged.ages.bands.shares.tolist()] * 2}
    run = epidash.simulate(scenario | {"ages": even})
    scale = plain.table.abs().max().replace(np.inf, 1) + 1e-9
    assert ((run.table - plain.table).abs().fillna(0) / scale).max().max() < 1e-5
    for name, value in plain.indicators.items():
        is_number = isinstance(value, float | dict)
        expected = pytest.approx(value, rel=1e-4, abs=1e-4) if is_number else value
        assert run.indicators[name] == expected, name
    # People who age while they are infected meet other people than before.
    has_births = "mu" in scenario["parameters"] and any(not f.source for f in aged.model.flows)
    r0 = epidash.analyze(aged.to_dict()).r0
    assert r0 == pytest.approx(plain.indicators.r0, rel=0.02 if has_births else 1e-9)


def by_hand(contacts_on, gamma, vaccinated=0):
    """SEIR in Italy's four bands, with a campaign on day 30. Gives (days, compartments, bands)."""
    people = np.append(world_data.demography("ITA").people[:15], 0)
    people[15] = world_data.demography("ITA").people[15:].sum()
    member = np.searchsorted([0, 5, 20, 65], range(0, 80, 5), "right") - 1 == np.c_[:4]
    sizes = member @ people
    totals = {
        s: member @ (c * np.c_[people]) @ member.T for s, c in world_data.contacts("ITA").items()
    }
    matrices = {s: (each + each.T) / 2 / np.c_[sizes] for s, each in totals.items()}
    largest = np.linalg.eigvals(sum(matrices.values())).real.max()
    population = resolve(ITALY).population
    sizes = sizes / sizes.sum() * population

    def change(t, y):
        s, e, i, _ = y.reshape(4, 4)
        new = 0.4 * s * (contacts_on(t, matrices) / largest @ (i / sizes))
        return np.ravel([-new, new - e / 5, e / 5 - gamma(t) * i, gamma(t) * i])

    state = np.outer([1 - 10 / population, 0, 10 / population, 0], sizes)
    days = [state]
    for day in range(200):
        middle = day + 0.5
        end = solve_ivp(
            lambda _, y, t=middle: change(t, y), (0, 1), state.ravel(), rtol=1e-9, atol=1e-9
        )
        state = end.y[:, -1].reshape(4, 4)
        if day + 1 == 30:
            state = state + np.outer([-1, 0, 0, 1], state[0] * vaccinated)
        days.append(state)
    return np.array(days)


def test_changes_by_setting_and_by_age_match_hand_written_equations():
    scenario = ITALY | {
        "ages": ITALY["ages"] | {"parameters": {"gamma": [0.2, 0.2, 0.1, 0.1]}},
        "interventions": [
            {"setting": "school", "factor": 0, "start": 40, "end": 120},
            {"setting": "all", "ages": "65+", "factor": 0.5, "start": 60},
            {"parameter": "gamma", "ages": ["0-19"], "value": 0.3, "start": 80},
            {"parameter": "gamma", "factor": 1.2, "start": 100},
        ],
        "pulses": [{"from": "S", "to": "R", "fraction": 0.6, "start": 30, "ages": [65]}],
    }

    def contacts_on(day, matrices):
        contacts = sum(c for s, c in matrices.items() if s != "school" or not 40 <= day < 120)
        is_old = np.arange(4) == 3
        return contacts * np.where((is_old | np.c_[is_old]) & (day >= 60), 0.5, 1)

    def gamma(day):
        return np.repeat([0.3 if day >= 80 else 0.2, 0.1], 2) * (1.2 if day >= 100 else 1)

    expected = by_hand(contacts_on, gamma, np.array([0, 0, 0, 0.6]))
    for given in (scenario, resolve(scenario).to_dict()):
        run = epidash.simulate(json.loads(json.dumps(given)))
        found = run.daily_by_age[["S", "E", "I", "R"]].to_numpy().reshape(201, 4, 4)
        assert found.swapaxes(1, 2) == pytest.approx(expected, rel=1e-5, abs=1e-5)
    totals = run.daily_by_age.groupby("day").sum()
    pd.testing.assert_frame_equal(totals, run.table.drop(columns="Rt"), check_index_type=False)


@pytest.mark.parametrize(
    "model",
    [
        own_model([("S", "I", "0.3 * S * I / (S + I + R)", "infection"), ("I", "R", "I / 10")]),
        own_model(
            [("S", "I", "f * S", "infection"), ("I", "R", "0.1 * I")],
            n="S + I + R",
            f="0.3 * I / n",
        ),
        own_model([("S", "I", "g", "infection"), ("I", "R", "0.1 * I")], g="I * S * 0.3 / N"),
        own_model(
            [("S", "I", "(0.1 * S * I + I * 0.2 * S) / N", "infection"), ("I", "R", "I * 0.1")]
        ),
        own_model(
            [("S", "I", "0.3 * sqrt(S * S) * I / N", "infection"), ("I", "R", "abs(I) / 10")]
        ),
    ],
)
def test_the_spelling_of_a_rate_does_not_matter(model):
    same = {"model": "sir", "initial": {"I": 100}, "days": 150, "ages": POLYMOD}
    found = epidash.simulate(model | {"ages": POLYMOD}).daily_by_age
    assert found.to_numpy() == pytest.approx(epidash.simulate(same).daily_by_age.to_numpy(), 1e-5)


def test_a_model_without_infections_can_be_split():
    run = epidash.simulate(own_model([("I", "R", "0.1 * I")]) | {"ages": POLYMOD})
    assert run.table["I"][10] == pytest.approx(100 / np.e)


@pytest.mark.parametrize("model_id", ["sir-vital", "mseir", "svis-standard"])
def test_ageing_keeps_the_pyramid_and_the_newborn_enter_the_first_band(model_id):
    scenario = {"model": model_id, "country": "NER", "ages": True, "initial": {}, "days": 7300}
    run = epidash.simulate(scenario)
    last = run.daily_by_age.loc[7300].drop(columns=["new_infections", "new_deaths"]).sum(axis=1)
    pyramid = run.by_age["population"]
    assert (last / last.sum()).tolist() == pytest.approx((pyramid / pyramid.sum()).tolist())


def test_immunity_builds_up_with_age():
    measles = {"model": "sir-vital", "preset": "measles", "country": "NER", "days": 36500}
    last = epidash.simulate(measles | {"ages": True}).daily_by_age.loc[36500]
    immune = last["R"] / last[["S", "I", "R"]].sum(axis=1)
    assert immune.is_monotonic_increasing
    assert immune.iloc[0] < 0.9 < immune.iloc[-1]


def test_the_covid_preset_has_veritys_fatality():
    ages = {"bands": list(range(0, 80, 10))}
    run = epidash.simulate({"model": "seir-hcd", "preset": "covid-2020", "ages": ages})
    per_cent = (100 * run.by_age["total_deaths"] / run.by_age["total_infected"]).tolist()
    assert per_cent[:-1] == pytest.approx(
        [0.00161, 0.00695, 0.0309, 0.0844, 0.161, 0.595, 1.93], 1e-3
    )
    assert 4.28 < per_cent[-1] < 7.8


def test_a_fit_to_total_counts_finds_the_rate_and_a_closure():
    closure = {"setting": "all", "factor": 0.5, "start": 60}
    truth = by_hand(lambda t, m: sum(m.values()) * (0.5 if t >= 60 else 1), lambda _: 1 / 7)
    cases = pd.DataFrame({"day": range(1, 121), "new_cases": -np.diff(truth[:121, 0].sum(axis=1))})
    guess = ITALY | {"parameters": {"beta": 0.7}, "interventions": [closure | {"factor": 0.9}]}
    fit = epidash.fit(guess, cases, ["beta", "interventions.0.factor"], "least-squares")
    assert list(fit.estimates.values()) == pytest.approx([0.4, 0.5], rel=1e-3)
    assert fit.r0 == pytest.approx(2.8, rel=1e-3)
    assert fit.scenario["ages"] == ITALY["ages"]


def test_contacts_that_play_no_part_are_said():
    run = epidash.simulate({"model": "malaria", "country": "KEN", "ages": True})
    assert "make no difference" in run.warnings[-1]
    assert list(run.daily_by_age)[:3] == ["S", "I", "new_infections"]


CLOSE = {"setting": "school", "factor": 0, "start": 1}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"country": None}, "Ages need a country"),
        ({"ages": "yes"}, "ages must be a table"),
        ({"ages": {"bands": [5, 20]}}, "must rise from 0"),
        ({"ages": {"bands": [0, 18, 65]}}, "multiples of 5"),
        ({"ages": {"bands": [0, 80]}}, "up to 75"),
        ({"ages": {"bands": [0, 20, 20]}}, "must rise"),
        ({"ages": {"susceptibility": [1, 1]}}, "susceptibility needs 5 entries"),
        ({"ages": {"parameters": {"gama": [1] * 5}}}, "gamma"),
        ({"ages": {"parameters": {"gamma": [1, 1, 1, 1, -1]}}}, "must be at least 0"),
        ({"ages": POLYMOD | {"contacts": [[1, 2], [3, 4]]}}, "contacts needs 3 entries"),
        ({"ages": POLYMOD | {"contacts": [[0] * 3] * 3}}, "cannot all be 0"),
        ({"ages": POLYMOD | {"shares": [0.2, 0.2, 0.2]}}, "add up to 0.6"),
        ({"ages": POLYMOD | {"shares": [0, 0.5, 0.5]}}, "above 0"),
        ({"ages": POLYMOD | {"labels": ["a", "a", "b"]}}, "label of its own"),
        ({"ages": {"labels": ["a", "b"]}}, "needs either"),
        ({"ages": POLYMOD, "interventions": [CLOSE]}, "have no settings"),
        ({"ages": False, "interventions": [CLOSE]}, "needs ages"),
        ({"interventions": [CLOSE | {"ages": ["70+"]}]}, "65\\+"),
        ({"interventions": [CLOSE | {"parameter": "gamma"}]}, "scales contacts"),
        ({"interventions": [CLOSE | {"setting": "pub"}]}, "must be 'home'"),
    ],
)
def test_bad_ages_are_named(changes, message):
    with pytest.raises(InputError, match=message):
        epidash.simulate(ITALY | changes)


def test_the_command_line_gives_each_band(capsys):
    command = ["run", "--model", "seird", "--country", "PER", "--ages", "0,65", "--days", "9"]
    assert main([*command, "--by-age", "--format", "csv"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert (lines[0][:11], lines[-1][:6], len(lines)) == ("day,band,S,", "9,65+,", 21)
    assert main([*command, "--format", "json"]) == 0
    assert [row["band"] for row in json.loads(capsys.readouterr().out)["by_age"]] == ["0-64", "65+"]
    assert main(command) == 0
    assert "\n65+ " in capsys.readouterr().out
    assert main(["run", "--model", "sir", "--by-age"]) == 2
