"""The commands and the fields that switch ages on, choose the bands, and act on some of them."""

import pytest

import epidash
from epidash.errors import InputError
from epidash.models.library import all_models
from epidash.simulation.scenario import resolve
from epidash.web.components import beds, changes, sidebar
from epidash.web.figures.main_chart import main_figure
from epidash.web.pages.build.routes import with_present_values
from epidash.web.pages.present.sliders import offered_fields
from epidash.web.workspace import FIRST_SCENARIO, View, Workspace, run
from epidash.web.workspace.age_measures import age_measures
from epidash.web.workspace.build_state import Draft
from epidash.web.workspace.origin import changed_choices
from tests.commands import apply
from tests.web.test_choices import edited, holding, opened, r0_of

ITALY = FIRST_SCENARIO | {"country": "ITA", "ages": True}
COVID = {"model": "seir-hcd", "preset": "covid-2020"}
SHIELD = {"name": "Shield", "setting": "all", "factor": 0.4, "start": 10, "ages": ["65+"]}
SCHOOL = {"setting": "school", "factor": 0, "start": 10}
FOR_ALL = {"setting": "all", "factor": 0.5, "start": 10}
TOWNS = "Town,80,12,0.5\nVillage,20,2,7"


def test_switching_on_needs_a_country_and_keeps_r0():
    with pytest.raises(InputError, match="Choose one"):
        apply("use_country_ages", edited(FIRST_SCENARIO), None)
    on = apply("use_country_ages", edited(FIRST_SCENARIO), "KEN").workspace
    assert (on.scenario["country"], on.view.quantity) == ("KEN", "ages")
    assert r0_of(on) == pytest.approx(2.5)


def test_ages_change_a_preset_until_they_are_switched_off():
    on = apply("use_country_ages", edited(COVID), None).workspace
    assert changed_choices(resolve(on.scenario))["preset"]
    off = apply("switch_ages_off", on, None)
    assert off.workspace.scenario == edited(COVID).scenario


@pytest.mark.parametrize(
    ("command", "argument"), [("switch_ages_off", None), ("choose_country", "")]
)
def test_without_ages_a_held_r0_and_what_is_for_all_stay(command, argument):
    ages = {"susceptibility": [0.5, 0.5, 1, 1, 1]}
    before = holding(edited(ITALY, ages=ages, interventions=[SHIELD, SCHOOL, FOR_ALL]), 3)
    after, notice = apply(command, before.following_r0(), argument)
    assert after.scenario["interventions"] == [{"parameter": "beta", "factor": 0.5, "start": 10}]
    assert after.following_r0().scenario["parameters"]["beta"] == pytest.approx(0.3)
    assert all(lost in notice for lost in ("susceptibility", "“Shield”", "“Contacts at school”"))


def test_other_bands_keep_all_that_names_the_same_people():
    ages = {"susceptibility": [0.5, 0.5, 1, 1, 2]}
    before = edited(ITALY, ages=ages, interventions=[SHIELD, SCHOOL])
    finer, notice = apply("toggle_band", before, 75)
    assert finer.scenario["ages"]["susceptibility"] == [0.5, 0.5, 1, 1, 2, 2]
    assert (finer.scenario["interventions"][0]["ages"], notice) == (["65-74", "75+"], "")
    assert apply("toggle_band", finer, 75) == (before, "")

    coarser, notice = apply("toggle_band", before, 65)
    *_, middle, old = epidash.simulate(before.scenario).by_age["population"]
    mean = (middle + 2 * old) / (middle + old)
    assert coarser.scenario["ages"]["susceptibility"] == pytest.approx([0.5, 0.5, 1, mean])
    assert [each["setting"] for each in coarser.scenario["interventions"]] == ["school"]
    assert "“Shield”" in notice
    assert "mean" in notice


def test_another_model_keeps_the_values_by_band_and_r0():
    periods = {"gamma": [0.2, 0.2, 0.1, 0.1, 0.05]}
    before = edited(ITALY, ages={"parameters": periods}, interventions=[SHIELD])
    after, notice = apply("choose_model", before, "seir")
    assert (after.scenario["ages"]["parameters"], notice) == (periods, "")
    assert after.scenario["interventions"] == before.scenario["interventions"]
    assert r0_of(after) == pytest.approx(r0_of(before))


def test_another_preset_keeps_the_ages_and_their_country_if_it_has_none():
    before = edited(
        COVID, ages={"bands": [0, 65], "susceptibility": [1, 2]}, interventions=[SHIELD]
    )
    after, notice = apply("choose_preset", before, "influenza")
    assert (after.scenario["country"], after.scenario["ages"]) == ("TJK", {"bands": [0, 65]})
    assert len(after.scenario["interventions"]) == 1
    assert "Tajikistan" in notice
    assert "values by band" in notice
    assert "country" not in apply("choose_preset", after, "liberia-2014").workspace.scenario


def test_a_typed_population_on_the_fit_page_keeps_the_ages():
    scenario = apply("fit_population", edited(ITALY), 5000).workspace.scenario
    assert epidash.simulate(scenario).by_age["population"].sum() == pytest.approx(5000)


def test_an_edited_model_keeps_the_ages():
    before = edited(ITALY, interventions=[SHIELD])
    draft = Draft(source=with_present_values(before.scenario))
    after, notice = apply("use_model", before.model_copy(update={"build": draft}), None)
    infected = [
        epidash.simulate(each.scenario).by_age["total_infected"] for each in (before, after)
    ]
    assert (list(infected[1]), notice) == (pytest.approx(list(infected[0])), "")


def test_pasted_groups_need_no_country_and_have_no_settings():
    towns, notice = apply("paste_groups", edited(FIRST_SCENARIO), TOWNS)
    assert epidash.simulate(towns.scenario).by_age["population"].to_dict() == pytest.approx(
        {"Town": 80_000, "Village": 20_000}
    )
    assert "Town (80%)" in notice
    assert age_measures(run(towns.scenario)) == {}
    after, notice = apply("paste_groups", edited(ITALY, interventions=[SCHOOL, FOR_ALL]), TOWNS)
    assert [each["setting"] for each in after.scenario["interventions"]] == ["all"]
    assert "“Contacts at school”" in notice


def test_pasted_contacts_alone_keep_the_bands():
    before = edited(ITALY, ages={"bands": [0, 65]})
    own = apply("paste_groups", before, "9 1\n3 2").workspace
    assert own.scenario["ages"] == {"bands": [0, 65], "contacts": [[9, 1], [3, 2]]}
    assert "your own contacts" in apply("toggle_band", own, 20).notice


@pytest.mark.parametrize("model_id", sorted(all_models()))
def test_every_offered_measure_can_be_added_to_every_model(model_id):
    workspace = apply("use_country_ages", opened(f"?model={model_id}"), "ITA").workspace
    offered = age_measures(run(workspace.scenario))
    for choice in offered:
        workspace = apply("add_change", workspace, choice).workspace
    scenario = resolve(workspace.scenario)
    assert len(scenario.interventions) + len(scenario.pulses) == len(offered)
    expected = {"sir": 4, "sis": 3, "dengue": 1}
    assert len(offered) == expected.get(model_id, len(offered))


def test_sliders_and_labels_name_the_setting_and_the_bands():
    young = SCHOOL | {"ages": ["0-4", "5-19", "65+"]}
    ages = {"parameters": {"gamma": [0.2, 0.2, 0.1, 0.1, 0.1]}}
    workspace = edited(ITALY, ages=ages, interventions=[young])
    result, name = run(workspace.scenario), "Contacts at school (0-19, 65+)"
    sliders = {field.key: field.props["label"] for field in offered_fields(result.scenario)}
    assert sliders["interventions.0.strength"] == f"{name}: cut in contacts"
    assert "parameters.gamma" not in sliders
    labels = [each["text"] for each in main_figure(workspace, result)["layout"]["annotations"]]
    assert name in labels


@pytest.mark.parametrize("has_setting", [True, False])
def test_a_setting_cannot_be_given_a_value(has_setting):
    item = {"targets": ["beta"], "byFactor": True, "hasSetting": has_setting}
    shape = {"setup": {}, "interventions": [item], "pulses": 0, "series": []}
    cards = changes.panel(resolve(FIRST_SCENARIO), changes.ChangesShape.read(shape, "It"))
    assert ("switch_effect" in str(cards)) != has_setting


def test_r0_has_no_slider_while_transmission_is_given_by_band():
    scenario = edited(ITALY, ages={"parameters": {"beta": [0.1, 0.2, 0.3, 0.2, 0.1]}}).scenario
    assert sidebar.readouts(run(scenario))["perR0"] is None


@pytest.mark.parametrize("base", [FIRST_SCENARIO, COVID])
def test_a_country_without_beds_says_so_until_they_are_typed(base):
    def labels(scenario):
        workspace = Workspace(scenario=scenario, view=View(quantity="patients"))
        return str(main_figure(workspace, run(scenario))["layout"]["annotations"])

    kenya = apply("choose_country", edited(base), "KEN").workspace.scenario
    missing = "figure for the beds of Kenya"
    assert missing in str(beds.beds_panel(resolve(kenya)))
    field = next(each for each in beds.bed_fields(resolve(kenya)) if each.key == "beds_per_1000")
    assert "fallback" not in field.props
    assert missing in labels(kenya)
    assert "free beds" in labels(kenya | {"beds_per_1000": 1.4})
