import pytest

from epidash.progress import ignore_progress
from epidash.simulation.scenario import resolve
from epidash.web.pages.explore import page as explore
from epidash.web.pages.explore.best_plan.form import Form
from epidash.web.pages.explore.best_plan.job import best_plan
from epidash.web.workspace import Pin, Workspace, links, run
from tests.commands import apply
from tests.planning import sir

CAMPAIGN = {"from": "S", "to": "R", "start": 5, "fraction": 0.2}
BY_AGE = {"model": "seir-hcd", "preset": "covid-2020", "ages": {"bands": [0, 20, 65]}}


def asking(scenario, measure=("interventions", 0), **choices):
    data = {"scenario": resolve(scenario).to_dict(), "plan": {"measure": measure, **choices}}
    return Workspace.read(data, "The test")


def asked(workspace):
    return Form(run(workspace.scenario), workspace.plan).asked()


def test_the_shortest_measure_is_put_in_place_beside_the_users_own():
    workspace = asking(
        sir.scenario(factor=0.45), aim="shortest", ticks={"interventions.0.factor": False}
    )
    found = best_plan(workspace, ignore_progress)
    after = apply("use_plan", workspace, found["chosen"]).workspace
    (window,) = after.scenario["interventions"]
    # 3 beds for each 1,000 people, and 5% of cases need one.
    peak = sir.outcomes(window["start"], window["end"] - window["start"], 0.45)["peak_size"]
    assert 0.999 * 60_000 < peak <= 60_000
    assert [(pin.name, pin.scenario) for pin in after.pins] == [("Your plan", workspace.scenario)]
    assert after.view.quantity == "patients"
    assert "bed_share" not in after.scenario
    assert links.decode(links.encode(after)).plan.measure is None
    rows = {row["cells"][0][0]: row["cells"][1][0] for row in found["report"]["table"]["rows"]}
    assert list(rows) == ["This plan", "A week early", "A week late", "Your plan", "Doing nothing"]
    assert (rows["This plan"], rows["Doing nothing"]) == ("3,000", "15,000")


@pytest.mark.parametrize(
    ("choices", "problem"),
    [
        ({"ticks": {"interventions.0.start": False, "interventions.0.factor": False}}, "Tick at"),
        ({"aim": "shortest", "ticks": {"interventions.0.days": False}}, "tick its length"),
        ({"aim": "mildest", "ticks": {"interventions.0.factor": False}}, "Cut in transmission"),
        ({"bounds": {"interventions.0.start": [0, 36_500]}}, "at most 36,500"),
    ],
)
def test_a_search_that_cannot_run_says_why(choices, problem):
    answer = explore.live(asking(sir.scenario(), **choices))
    assert problem in answer["planForm"]["problem"]
    assert answer["job"] is None


@pytest.mark.parametrize("model", ["seihfdr", "seir-hcd", "leaky-vaccine", "dengue"])
def test_the_usual_bounds_suit_a_change_in_any_parameter(model):
    names = [n for n in resolve({"model": model}).parameters if n != "tau"]
    for name in names:
        scenario = {"model": model, "interventions": [{"parameter": name, "start": 9, "factor": 1}]}
        workspace = asking(scenario)
        assert Form(run(workspace.scenario), workspace.plan).view()["problem"] == "", name


def test_a_campaign_is_shared_out_by_age_with_the_doses_that_it_gave():
    other = CAMPAIGN | {"start": 50}
    parts = [CAMPAIGN | {"ages": ["0-19"]}, other, CAMPAIGN | {"ages": ["65+"], "fraction": 0.5}]
    workspace = asking(BY_AGE | {"pulses": parts}, ("pulses", 2), ticks={"pulses.1.start": True})
    search = asked(workspace)
    assert [(p.bands, p.fraction) for p in search.scenario.pulses] == [
        (None, 0.2),
        (("0-19",), 0.2),
        (("20-64",), 0),
        (("65+",), 0.5),
    ]
    assert list(search.bounds) == ["pulses.0.start", *(f"pulses.{n}.fraction" for n in (1, 2, 3))]
    people = search.scenario.ages.bands.shares * search.scenario.population
    assert search.aim.minimize == "total_deaths"
    assert search.aim.at_most["doses"] == pytest.approx(people @ [0.2, 0, 0.5], rel=5e-3)


def test_with_every_pin_taken_the_plan_still_arrives():
    pins = [{"name": str(n), "scenario": sir.scenario(start=n)} for n in range(8)]
    workspace = Workspace.read({"scenario": sir.scenario(), "pins": pins}, "The test")
    changes = {"interventions": sir.scenario(start=80)["interventions"]}
    edited = apply("use_plan", workspace, {"changes": changes, "shows_patients": False})
    assert edited.workspace.scenario["interventions"][0]["start"] == 80
    assert edited.workspace.pins == workspace.pins
    assert "Undo" in edited.notice


def test_a_second_search_is_still_compared_with_the_users_own_plan():
    workspace = asking(
        sir.scenario(start=86), isFound=True, ticks={"interventions.0.factor": False}
    )
    own = Pin(name="Your plan", scenario=resolve(sir.scenario(start=70)).to_dict())
    workspace = workspace.model_copy(update={"pins": (own,)})
    found = best_plan(workspace, ignore_progress)
    said = next(
        r["cells"][1] for r in found["report"]["table"]["rows"] if ["Your plan"] in r["cells"]
    )
    assert said == [f"{round(float(sir.outcomes(70, sir.WINDOW, 0.5)['peak_size']), -3):,.0f}"]
    assert apply("use_plan", workspace, found["chosen"]).workspace.pins == (own,)
