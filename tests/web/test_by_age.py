"""A run with ages on every page, and in every file."""

import base64
import io

import numpy as np
import openpyxl
import orjson
import pandas as pd
import pytest

import epidash
from epidash.errors import InputError
from epidash.lessons.format import LessonFile, Step
from epidash.lessons.library import all_lessons
from epidash.lessons.rehearsal import rehearse
from epidash.lessons.stage import Stage
from epidash.models.library import all_models
from epidash.web.components.chart import QUANTITIES
from epidash.web.exports.downloads import download
from epidash.web.figures import style
from epidash.web.figures.by_age import band_colours
from epidash.web.pages.analyse import page as analyse
from epidash.web.pages.compare import page as compare
from epidash.web.pages.explore import page as explore
from epidash.web.pages.fit.fitted_workspace import fitted_scenario
from epidash.web.pages.learn import page as learn
from epidash.web.pages.learn.view import step_answer
from epidash.web.pages.present import page as present
from epidash.web.workspace import Workspace, links
from tests.commands import apply
from tests.lessons import final_sizes

LABELS = ["=1+1", "<b>Town</b>", "%{y}"]
# The R package finalsize gives these shares infected, for POLYMOD's contacts in the UK.
SHARES_INFECTED = [0.3285, 0.1053, 0.0700]
POLYMOD = {
    "model": "sir",
    "population": 1e7,
    "days": 1500,
    "initial": {"I": 10},
    "parameters": {"beta": 0.3, "gamma": 0.2},
    "ages": {
        "labels": LABELS,
        "shares": [0.245482, 0.274128, 0.480390],
        "contacts": [
            [0.66812, 0.26443, 0.25966],
            [0.2368, 0.41144, 0.38983],
            [0.13269, 0.22245, 0.42421],
        ],
        "susceptibility": [1, 0.5, 0.5],
    },
}
ITALY = {"model": "seir-hcd", "preset": "covid-2020", "country": "ITA", "ages": True}
MEASURES = {
    "interventions": [{"setting": "school", "factor": 0, "start": 30, "end": 120}],
    "pulses": [{"from": "S", "to": "R", "fraction": 0.5, "start": 10, "ages": ["65+"]}],
}


def workspace(scenario, quantity="ages", **parts):
    data = {"scenario": scenario, "view": {"quantity": quantity}} | parts
    return Workspace.read(data, "The test").resolved()


def heights(trace):
    return np.frombuffer(base64.b64decode(trace["y"]["bdata"]), trace["y"]["dtype"])


def curves(space):
    return explore.live(space)["figures"]["curves"]["data"]


def test_the_pyramid_has_the_published_shares():
    tables = explore.live(workspace(POLYMOD))["byAge"]
    assert np.divide(tables["infected"][-1], tables["people"]) == pytest.approx(
        SHARES_INFECTED, abs=1e-4
    )
    assert sum(tables["infected"][0]) == pytest.approx(10, abs=0.15)
    assert tables["deaths"] is None
    assert "synthetic" not in tables["credit"]
    assert "synthetic estimates" in explore.live(workspace(ITALY))["byAge"]["credit"]


def test_per_cent_is_of_each_band_and_labels_stay_text():
    in_people = curves(workspace(POLYMOD))
    in_percent = curves(workspace(POLYMOD, view={"quantity": "ages", "percent": True}))
    for people, percent, share in zip(
        in_people, in_percent, POLYMOD["ages"]["shares"], strict=True
    ):
        assert heights(percent).max() == pytest.approx(100 * heights(people).max() / (1e7 * share))
    assert [each["name"] for each in in_people] == ["=1+1", "&lt;b&gt;Town&lt;/b&gt;", "%&#123;y}"]


@pytest.mark.parametrize("model", all_models())
def test_the_bands_of_every_model_add_up_to_its_cases(model):
    scenario = {"model": model, "country": "KEN", "ages": {"bands": [0, 20]}, "days": 60}
    young, old = curves(workspace(scenario))
    total = next(each for each in curves(workspace(scenario, "compartments")) if "fill" in each)
    assert heights(young) + heights(old) == pytest.approx(heights(total), rel=1e-5, abs=1e-9)


def test_without_ages_the_compartments_are_shown():
    answer = explore.live(workspace({"model": "sir"}))
    assert answer["byAge"] is None
    assert answer["figures"] == explore.live(workspace({"model": "sir"}, "compartments"))["figures"]


@pytest.mark.parametrize("count", range(2, 17))
def test_each_band_has_a_colour_of_its_own(count):
    assert len(set(band_colours(count)) - set(style.PALETTE)) == count


@pytest.mark.parametrize("quantity", [*dict(QUANTITIES), "diagram"])
def test_every_chart_works_with_measures_by_age(quantity):
    pins = [{"name": "Evenly mixed", "scenario": ITALY | {"ages": None}}]
    space = links.decode(links.encode(workspace(ITALY | MEASURES, quantity, pins=pins)))
    for page in (explore, present, compare):
        answer = page.PAGE.live(space)
        orjson.dumps(answer, option=orjson.OPT_SERIALIZE_NUMPY)
        assert all(figure["data"] for figure in answer["figures"].values())
        assert bool(answer.get("byAge")) == (quantity == "ages" and page is not compare)


def test_the_files_have_each_band_and_its_label_as_text():
    space = workspace(POLYMOD)
    totals = pd.read_csv(io.BytesIO(download("totals-by-age", space, "").content))
    daily = pd.read_csv(io.BytesIO(download("daily-by-age", space, "").content))
    assert list(totals["band"]) == ["'=1+1", *LABELS[1:]]
    for infected in (
        totals["total_infected"],
        daily.groupby("band", sort=False)["new_infections"].sum(),
    ):
        assert list(infected.to_numpy() / totals["population"]) == pytest.approx(
            SHARES_INFECTED, abs=1e-4
        )
    book = openpyxl.load_workbook(io.BytesIO(download("xlsx", space, "").content))
    assert [(cell.value, cell.data_type) for cell in book["By age"]["A"][1:]] == [
        (label, "s") for label in LABELS
    ]
    headings, first, *_ = book["Daily by age"].values
    assert dict(zip(headings, first, strict=True))["Infectious, I (people)"] == pytest.approx(
        2.45482
    )
    report = download("report", space, "").content.decode()
    assert "<th>&lt;b&gt;Town&lt;/b&gt;</th>" in report
    assert "(33%)" in report


def test_the_report_says_whom_a_measure_reaches():
    report = download("report", workspace(ITALY | MEASURES), "").content.decode()
    assert "Contacts at school: 0% of usual" in report
    assert "(only 65+)" in report


@pytest.mark.parametrize("kind", ["daily-by-age", "totals-by-age"])
def test_a_table_by_age_needs_ages(kind):
    with pytest.raises(InputError) as caught:
        download(kind, workspace({"model": "sir"}), "")
    assert caught.value.code == "change_needs_ages"


@pytest.mark.parametrize("name", analyse.VIEWS)
def test_an_analyse_view_says_which_model_it_shows(name):
    by_age = analyse.live(workspace(ITALY | MEASURES, analyse={"view": name}))
    plain = analyse.live(workspace(ITALY | {"ages": None}, analyse={"view": name}))
    assert plain["agesNote"] == ""
    assert ("evenly mixed" in by_age["agesNote"]) != analyse.VIEWS[name].works_by_age
    if "evenly mixed" in by_age["agesNote"]:
        assert (by_age["sentence"], by_age.get("job")) == (plain["sentence"], plain.get("job"))


def test_a_job_gets_the_evenly_mixed_model_too():
    town = {"model": "sir", "population": 100, "initial": {"I": 1}, "days": 60}
    by_age = town | {"country": "ITA", "ages": True, "interventions": MEASURES["interventions"]}
    first, second = (
        analyse.JOBS["chance"](workspace(each), lambda _: None) for each in (by_age, town)
    )
    assert first["sentence"] == second["sentence"]


def test_the_comparison_has_the_bands_of_each_run_with_ages():
    space = workspace(POLYMOD, pins=[{"name": "Plain", "scenario": {"model": "sir"}}])
    assert "Only some of the runs are by age" in compare.PAGE.live(space)["note"]
    file = download("comparison-xlsx", space, "", compare.PAGE.downloads)
    _, *rows = openpyxl.load_workbook(io.BytesIO(file.content))["By age"].values
    assert [row[:2] for row in rows] == [("Current run", label) for label in LABELS]
    assert [row[3] / row[2] for row in rows] == pytest.approx(SHARES_INFECTED, abs=1e-4)


def test_a_fitted_scenario_keeps_the_presets_country_and_fatality_by_age():
    scenario = {"model": "seir-hcd", "preset": "covid-2020", "ages": True, "days": 40}
    counts = epidash.simulate(scenario).table["new_infections"].iloc[1:].round()
    cases = pd.DataFrame({"day": counts.index, "new_cases": counts.to_numpy()})
    fit = epidash.fit(scenario, cases, free=["alpha_E"])
    used, fitted = (epidash.simulate(each).by_age for each in (fitted_scenario(fit), fit.scenario))
    assert used.to_numpy() == pytest.approx(fitted.to_numpy(), rel=1e-4)


def test_starting_afresh_says_that_ages_are_off():
    edited = apply("fit_disease", workspace(ITALY | MEASURES), "measles")
    assert "ages" not in edited.workspace.scenario
    assert "Ages are now off" in edited.notice


def test_a_lesson_hides_the_outcome_by_age_until_the_prediction():
    space = apply("open_step", Workspace(), ("young-and-old", 2)).workspace
    tables = learn.live(space)["byAge"]
    assert (tables["infected"], tables["deaths"]) == ([], [])
    shown = space.model_copy(update={"lesson": space.lesson.model_copy(update={"answer": 1})})
    expected = 1e6 * final_sizes.outcome("ITA")[1]
    assert learn.live(shown)["byAge"]["deaths"][-1] == pytest.approx(expected, rel=0.01)


def test_both_campaigns_of_the_vaccine_lesson_use_the_same_doses():
    numbers = all_lessons()["vaccinate-first"].stage(1).start
    to_young = numbers["young.campaign1.fraction"] * numbers["band2.people"]
    assert to_young == pytest.approx(numbers["doses"], rel=1e-3)


def own_stage(scenario, chart):
    step = {"title": "A step", "text": "Look.", "chart": chart}
    lesson = LessonFile(title="Own", summary="Own", scenario=scenario, steps=(step,))
    return Stage(lesson, Step.read(step, "The step"))


def test_a_lesson_says_that_its_random_runs_are_evenly_mixed():
    town = {"model": "sir", "population": 60, "initial": {"I": 1}, "days": 40}
    answers = [
        step_answer(all_lessons()["luck"], own_stage(each, {"random": "runs"}), workspace(each))
        for each in (town | {"country": "ITA", "ages": True}, town)
    ]
    assert ["evenly mixed" in str(each["warnings"]) for each in answers] == [True, False]
    assert answers[0]["figures"] == answers[1]["figures"]


def test_a_lesson_cannot_show_a_pyramid_without_ages():
    with pytest.raises(InputError, match="needs a scenario with ages"):
        rehearse(own_stage({"model": "sir"}, {"ages": True}))
