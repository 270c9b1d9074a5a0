"""The course models agree with hand-written equations, and their presets teach what they say."""

from types import SimpleNamespace as Values
from typing import Any

import numpy as np
import pandas as pd
import pytest

import epidash
from epidash.models.library import all_models, get_model
from epidash.simulation.countries import get_country
from epidash.simulation.presets import get_preset, presets_covering
from epidash.simulation.result import Result
from epidash.simulation.scenario import resolve
from epidash.web.workspace.held import transmission_per_r0
from tests import reference
from tests.reference_course import MODELS, table

POPULATION = 250_000
each_model = pytest.mark.parametrize("model_id", MODELS)


def scenario(model_id: str, **fields: Any) -> dict[str, Any]:
    model = MODELS[model_id]
    seeded = {"I": 40, "J": 7} if "J" in model.compartments else {"I": 40}
    values = {"population": POPULATION, "parameters": model.parameters, "initial": seeded}
    return {"model": model_id, "days": model.days, **values, **fields}


def closed_form_r0(model_id: str, parameters: dict[str, float]) -> float:
    return MODELS[model_id].r0(Values(**parameters))


def run_preset(preset_id: str, *measures: str, **fields: Any) -> Result:
    """The preset's run, with the named measures in force from day 0."""
    (model_id,) = get_preset(preset_id).models
    offered = {measure.name: measure for measure in get_model(model_id).measures}
    changes = [
        {"parameter": name, "start": 0}
        | offered[measure].model_dump(include={"factor", "value"}, exclude_none=True)
        for measure in measures
        for name in offered[measure].parameter or ()
    ]
    setup = {"model": model_id, "preset": preset_id, "interventions": changes}
    return epidash.simulate(setup | fields)


def assert_same_table(found: pd.DataFrame, expected: pd.DataFrame) -> None:
    for name, column in expected.items():
        np.testing.assert_allclose(found[name], column, atol=1e-5 * column.max(), err_msg=str(name))


def test_every_model_has_hand_written_equations() -> None:
    assert all_models().keys() == MODELS.keys() | reference.MODELS.keys()


@each_model
def test_compartments_and_parameters_are_public_names(model_id: str) -> None:
    model, expected = get_model(model_id), MODELS[model_id]
    assert list(model.compartments) == expected.compartments.split()
    assert [name for name in model.compartments if model.unit(name)] == expected.not_people.split()
    assert model.parameters.keys() == expected.parameters.keys()


@each_model
def test_the_table_and_r0_match_the_hand_written_model(model_id: str) -> None:
    model = MODELS[model_id]
    case = scenario(model_id, beds_per_1000=4, beds_free=0.3)
    values = model.parameters | {"N": POPULATION, "beds": 300}
    result = epidash.simulate(case)
    assert_same_table(result.table, table(model, values, case["initial"], model.days))
    assert result.indicators.r0 == pytest.approx(closed_form_r0(model_id, model.parameters))


@each_model
def test_the_r0_slider_gives_the_r0_asked_for(model_id: str) -> None:
    result = epidash.simulate(scenario(model_id, days=1))
    per_r0 = transmission_per_r0(result.scenario, result.indicators.r0)
    assert per_r0
    moved = MODELS[model_id].parameters | {name: 1.7 * rate for name, rate in per_r0.items()}
    assert closed_form_r0(model_id, moved) == pytest.approx(1.7)


@each_model
def test_all_sliders_run_at_their_ends(model_id: str) -> None:
    model = get_model(model_id)
    for end in (0, 1):
        parameters = {name: each.range[end] for name, each in model.parameters.items()}
        rows = epidash.simulate({"model": model_id, "days": 200, "parameters": parameters}).table
        assert (rows[list(model.compartments)] >= 0).all(axis=None)


@each_model
def test_r0_holds_in_a_country_of_any_size(model_id: str) -> None:
    result = epidash.simulate({"model": model_id, "country": "CHN", "days": 1})
    assert result.scenario.population == get_country("CHN").population
    expected = closed_form_r0(model_id, result.scenario.parameters)
    assert result.indicators.r0 == pytest.approx(expected)


@each_model
def test_the_defaults_are_the_first_preset_and_give_no_warning(model_id: str) -> None:
    first = presets_covering(model_id)[0]
    with_preset = resolve({"model": model_id, "preset": first}).to_dict()
    assert with_preset == resolve({"model": model_id}).to_dict() | {"preset": first}
    for preset_id in presets_covering(model_id):
        assert run_preset(preset_id).warnings == []


@pytest.mark.parametrize("model_id", ["malaria", "dengue"])
def test_macdonalds_number_is_the_square_of_r0(model_id: str) -> None:
    case = resolve(scenario(model_id))
    expected = closed_form_r0(model_id, case.parameters) ** 2
    assert case.model.equations.derived(case.values)["macdonald"] == pytest.approx(expected)


def test_fewer_bites_end_malaria_where_as_many_fewer_mosquitoes_do_not() -> None:
    assert run_preset("malaria-village", "Bed nets").table["I"].iloc[-1] < 1
    drained = run_preset("malaria-village", "Drain breeding sites", days=7300).table
    # Ross's endemic share is (M - 1) / (M + a c / g), where M is Macdonald's number.
    assert drained["I"].iloc[-1] == pytest.approx(10_000 * 0.6 / 2.6, rel=1e-4)


def test_shorter_lives_stop_dengue_where_fewer_mosquitoes_only_slow_it() -> None:
    sprayed, fewer = (
        run_preset("dengue-town", measure).table["I"]
        for measure in ("Indoor spraying", "Empty water containers")
    )
    assert sprayed.iloc[-1] < 1
    assert fewer.iloc[-1] > fewer.iloc[0]


def test_cholera_bacteria_peak_after_the_cases() -> None:
    rows = run_preset("cholera-town").table
    assert rows["B"].idxmax() > rows["I"].idxmax() + 5


def test_the_rare_strain_with_the_higher_r0_takes_over() -> None:
    rows = run_preset("new-variant").table
    assert rows["I"].max() > 5 * rows["J"].iloc[:90].max()
    assert rows["I"].iloc[-1] < 1
    assert rows["S"].iloc[-1] == pytest.approx(1e6 / 2.4, rel=0.01)


def test_a_high_risk_group_keeps_an_infection_that_even_contacts_would_not() -> None:
    assert run_preset("core-group").table["I"].iloc[-1] > 50_000
    even = run_preset("core-group", parameters={"k": 1, "beta": 0.008 * (0.95 + 0.05 * 10)})
    assert even.indicators.r0 == pytest.approx(0.7, abs=0.005)
    assert even.table["I"].iloc[-1] < 1


def test_carriers_keep_the_infection_alive() -> None:
    assert run_preset("hidden-carriers").table["I"].min() > 50
    assert run_preset("hidden-carriers", parameters={"q": 0}).table["I"].iloc[-1] < 1


def test_tracing_and_isolation_stop_the_outbreak_only_together() -> None:
    both = ("Contact tracing", "Faster isolation")
    for alone in both:
        assert run_preset("trace-and-isolate", alone).table["Rt"].iloc[0] > 1
    assert run_preset("trace-and-isolate", *both).table["Rt"].iloc[0] < 1


def test_overflow_more_than_doubles_the_deaths_among_the_same_cases() -> None:
    none, usual, plenty = (
        run_preset("too-few-beds", beds_per_1000=beds).table.iloc[-1] for beds in (0, 6, 100)
    )
    severe = 0.1 * (1e6 - usual["S"])
    assert plenty["D"] == pytest.approx(0.05 * severe, rel=1e-4)
    assert none["D"] == pytest.approx(0.2 * severe, rel=1e-4)
    assert 2 * plenty["D"] < usual["D"] < none["D"]


def test_the_leaky_vaccine_has_two_stable_states_under_an_r0_of_1() -> None:
    few, many = run_preset("leaky-vaccine-few"), run_preset("leaky-vaccine-many")
    assert few.scenario.parameters == many.scenario.parameters
    p = Values(**many.scenario.parameters)
    assert closed_form_r0("leaky-vaccine", vars(p)) < 1
    # At an endemic share i, S + leak V = gamma / beta, and V's equation is then a quadratic.
    i, leak = np.polynomial.Polynomial([0, 1]), 1 - p.e
    leaving = leak * p.beta * i + p.theta
    levels = (p.beta * (1 - i) * (leaving + leak * p.p) - p.gamma * (leaving + p.p)).roots()
    assert 0 < levels.min() < levels.max() < 1
    assert many.table["I"].iloc[-1] == pytest.approx(1e6 * levels.max(), rel=1e-4)
    assert few.table["I"].iloc[-1] < 1


def test_tuberculosis_outlasts_its_first_wave_only_through_latent_infection() -> None:
    usual = run_preset("tuberculosis-untreated").table["I"]
    fast_only = run_preset("tuberculosis-untreated", parameters={"v": 0}).table["I"]
    assert 10 * 365 < usual.idxmax() < 20 * 365
    assert usual.iloc[-1] > 5 * fast_only.iloc[-1]


def test_school_terms_bring_measles_every_second_year() -> None:
    def yearly_peaks(**parameters: float) -> np.ndarray:
        cases = run_preset("measles-school-terms", parameters=parameters).table["I"]
        return np.asarray(cases.to_numpy()[:3650].reshape(10, 365).max(axis=1))

    forced, steady = yearly_peaks(), yearly_peaks(h=0)
    assert forced[0::2].min() > 3 * forced[1::2].max()
    assert steady[-2:].max() < forced[-2:].max()
