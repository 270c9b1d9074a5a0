"""Holding R0, what a change of model or preset keeps, and labels that follow the scenario."""

import itertools

import pytest

import epidash
from epidash.models.library import all_models
from epidash.simulation.scenario import resolve
from epidash.web.exports import facts
from epidash.web.pages.explore.page import live
from epidash.web.workspace import FIRST_SCENARIO, Workspace
from epidash.web.workspace.held import Held
from epidash.web.workspace.origin import changed_choices
from tests.commands import apply

SCHOOL = {"model": "sir", "preset": "boarding-school-1978"}
HALF = {"parameter": "beta", "start": 20, "factor": 0.5}


def opened(query):
    return apply("open_query", Workspace(), query).workspace


def edited(scenario, **changes):
    return Workspace(scenario=resolve(scenario | changes).to_dict())


def holding(workspace, r0):
    scenario = resolve(workspace.scenario)
    rates = {name: scenario.parameters[name] for name in scenario.model.transmission}
    return workspace.model_copy(update={"held": Held(r0=r0, rates=rates)})


def r0_of(workspace):
    return epidash.simulate(workspace.scenario).indicators.r0


def test_a_held_r0_sets_the_rate_until_the_user_sets_the_rate():
    held = holding(edited(FIRST_SCENARIO, parameters={"gamma": 1 / 5}), 3)
    assert held.following_r0().scenario["parameters"] == {"beta": 0.6, "gamma": 0.2}
    rate_set = held.with_scenario(held.scenario | {"parameters": {"beta": 0.4, "gamma": 0.2}})
    assert rate_set.following_r0().scenario["parameters"]["beta"] == 0.4


@pytest.mark.parametrize("model_id", sorted(all_models().keys() - {"si"}))
def test_r0_can_be_held_in_every_model_and_in_another_country(model_id):
    held = holding(opened(f"?model={model_id}"), 1.7)
    moved = apply("choose_country", held, "DEU").workspace
    assert r0_of(moved.following_r0()) == pytest.approx(1.7, rel=1e-6)


def test_a_held_r0_of_zero_and_an_endless_illness_do_no_harm():
    assert holding(opened(""), 0).following_r0().scenario["parameters"]["beta"] == 0
    endless = holding(edited(FIRST_SCENARIO, parameters={"gamma": 0}), 3)
    assert endless.following_r0().scenario["parameters"]["beta"] == 0.25


@pytest.mark.parametrize(
    ("old", "new"), list(itertools.permutations(["sir", "seir", "sirs", "sis", "seird"], 2))
)
def test_the_users_values_survive_a_change_of_model(old, new):
    before = edited(
        FIRST_SCENARIO | {"model": old},
        parameters={"beta": 0.6, "gamma": 0.2},
        population=5000,
        initial={"I": 3},
        interventions=[HALF],
    )
    workspace, _ = apply("choose_model", before, new)
    after = workspace.scenario
    assert r0_of(workspace) == pytest.approx(r0_of(before))
    assert (after["population"], after["initial"]) == (5000, {"I": 3})
    assert after["interventions"] == [HALF]
    # In SIS the ill return to S, so its period is not SEIRD's time to recovery.
    assert (after["parameters"]["gamma"] == 0.2) == ({old, new} != {"sis", "seird"})


def test_an_outbreak_moves_to_a_general_model_that_its_preset_lacks():
    workspace, notice = apply("choose_model", edited(SCHOOL), "seir")
    after = workspace.scenario
    assert (after["population"], after.get("preset")) == (763, None)
    assert r0_of(workspace) == pytest.approx(1.66 * 2.2)
    assert 2 * epidash.simulate(after).indicators.peak_day <= after["days"]
    assert "carried over" in notice
    back, notice = apply("choose_model", workspace, "sir")
    assert back.scenario["parameters"] == {"beta": 1.66, "gamma": 1 / 2.2}
    assert "cannot keep “Incubation period”" in notice


@pytest.mark.parametrize("model_id", all_models())
def test_every_model_takes_the_users_r0_or_says_that_it_cannot(model_id):
    before = edited(FIRST_SCENARIO, parameters={"beta": 0.3}, interventions=[HALF])
    workspace, notice = apply("choose_model", before, model_id)
    if model_id == "si":
        assert "cannot keep R₀ = 3.00" in notice
    else:
        assert r0_of(workspace) == pytest.approx(3, rel=1e-6)
    [kept] = resolve(workspace.scenario).interventions
    assert (tuple(kept.targets), kept.factor) == (all_models()[model_id].transmission, 0.5)


def test_an_untouched_preset_keeps_its_own_values_for_each_model():
    workspace, notice = apply("choose_model", opened("?preset=liberia-2014"), "sir")
    assert (r0_of(workspace), notice) == (pytest.approx(0.160 * 13.31), "")


def test_changes_are_kept_one_by_one_and_a_value_becomes_a_factor():
    before = edited(
        FIRST_SCENARIO | {"model": "seir"},
        interventions=[
            {"parameter": "beta", "start": 5, "value": 0.125},
            {"name": "Slow onset", "parameter": "sigma", "start": 5, "factor": 0.5},
        ],
        pulses=[{"from": "S", "to": "R", "fraction": 0.2, "start": 3}],
    )
    workspace, notice = apply("choose_model", before, "carriers")
    assert workspace.scenario["interventions"] == [HALF | {"start": 5}]
    assert len(workspace.scenario["pulses"]) == 1
    assert "cannot keep the intervention “Slow onset”" in notice


def test_a_choice_is_a_way_out_of_a_scenario_that_does_not_run():
    broken = Workspace(scenario=SCHOOL | {"initial": {"I": 5000}, "interventions": [HALF]})
    after = apply("choose_model", broken, "seir").workspace.scenario
    assert (after["initial"], after["interventions"]) == ({"I": 1}, [HALF])


def test_a_preset_brings_its_own_population():
    india = apply("choose_country", opened(""), "IND").workspace
    school = apply("choose_preset", india, "boarding-school-1978").workspace.scenario
    assert (school["population"], school.get("country")) == (763, None)


@pytest.mark.parametrize(
    ("query", "preset", "model"),
    [
        ("", "sierra-leone-2014", "seihfdr"),
        ("?model=seird&preset=liberia-2014", "sierra-leone-2014", "seird"),
        ("?model=seird&preset=liberia-2014", "dr-congo-1995", "seihfr"),
        ("?model=seird&preset=liberia-2014", "new-infection", "sir"),
    ],
)
def test_only_a_preset_of_the_same_disease_keeps_the_model(query, preset, model):
    assert apply("choose_preset", opened(query), preset).workspace.scenario["model"] == model


def test_a_changed_run_says_how_it_starts():
    large = edited(FIRST_SCENARIO, population=342e6, initial={"I": "1%"})
    assert "3.42 million infected among 342 million people" in live(large)["startSentence"]
    shares = edited(FIRST_SCENARIO, population=1, initial={"I": 0.02})
    assert "2% of people infected" in live(shares)["startSentence"]


def test_a_pinned_run_is_named_after_its_campaign():
    campaign = {"name": "Jabs", "from": "S", "to": "R", "fraction": 0.2, "start": 30}
    workspace, _ = apply("pin", edited(FIRST_SCENARIO, pulses=[campaign]), "")
    assert workspace.pins[0].name == "Jabs on day 30"


def test_a_low_wave_gets_a_panel_of_its_own():
    # The peaks are 2.6% for an R0 of 1.28, and 37% for 3.65.
    flu = apply("choose_preset", opened(""), "influenza").workspace
    assert flu.view.split
    assert not apply("choose_preset", flu, "boarding-school-1978").workspace.view.split


@pytest.mark.parametrize(
    ("changes", "preset", "country"),
    [
        ({"days": 90, "start_date": "1978-01-22"}, False, False),
        ({"country": "USA"}, True, False),
        ({"country": "USA", "population": 763}, False, True),
        ({"parameters": {"gamma": 0.5}}, True, False),
        ({"initial": {"I": 2}}, True, False),
        ({"interventions": [HALF]}, True, False),
    ],
)
def test_labels_follow_the_scenario(changes, preset, country):
    scenario = resolve(SCHOOL | changes)
    assert changed_choices(scenario) == {"preset": preset, "country": country}
    assert ("(changed)" in facts.title(scenario)) == preset


@pytest.mark.parametrize(
    ("query", "model", "preset"),
    [
        ("?model=sir", "sir", "sierra-leone-2014"),
        ("?model=seir", "seir", "influenza"),
        ("?model=si", "si", "si-example"),
        ("?country=GIN", "seihfdr", "sierra-leone-2014"),
        ("?preset=liberia-2014", "seihfdr", "liberia-2014"),
        ("?preset=influenza", "seir", "influenza"),
        ("?model=sis&preset=liberia-2014", "sis", "sis-example"),
    ],
)
def test_a_released_address_opens_the_same_scenario_and_view(query, model, preset):
    workspace = opened(query)
    assert (workspace.scenario["model"], workspace.scenario["preset"]) == (model, preset)
    assert workspace.view.split


@pytest.mark.parametrize("model_id", all_models())
def test_fewer_contacts_is_offered_for_every_model(model_id):
    after = apply("add_change", opened(f"?model={model_id}"), "contacts").workspace.scenario
    [added] = resolve(after).interventions
    assert added.name == "Fewer contacts"
    assert 0.5 <= added.factor < 1


@pytest.mark.parametrize("r0", [1.1, 1.28, 2.5, 6, 15])
def test_fewer_contacts_flattens_the_wave_and_leaves_one(r0):
    before = edited(FIRST_SCENARIO, parameters={"beta": r0 / 10}, days=2000)
    after = apply("add_change", before, "contacts").workspace.scenario
    usual, flat = (epidash.simulate(each).indicators for each in (before.scenario, after))
    assert 0.2 < flat.peak_size / usual.peak_size < 0.85
    assert flat.peak_day > after["interventions"][0]["start"]
