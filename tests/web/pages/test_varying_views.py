"""The views that vary parameters, on awkward models and settings."""

import orjson
import pytest

from epidash.errors import InputError
from epidash.progress import ignore_progress
from epidash.web.pages.analyse.views import elasticities, ranges, sensitivity, sweeps
from epidash.web.workspace import Workspace, run

VIEWS = (elasticities, sensitivity, sweeps, ranges)
OWN = """
name = "Mine"
infected = ["I"]
prevalence = ["I"]
compartments = { S = "Well", I = "<b>Ill</b>", R = "Over it" }
flows = [
  { from = "S", to = "I", rate = "0.5 * S * I / N", kind = "infection" },
  { from = "I", to = "R", rate = "RATE * I" },
]
"""
ONE_PARAMETER = 'parameters.g = { label = "<i>Cure</i>", default = 0.2, range = [0, 1] }'


def workspace(scenario, view, **settings):
    name = view.VIEW.name
    settings = ({"samples": 64} if view is ranges else {}) | settings
    return Workspace.read({"scenario": scenario, "analyse": {"settings": {name: settings}}}, "It")


def answer(scenario, view, **settings):
    given = workspace(scenario, view, **settings)
    view.layout(run(scenario).scenario)
    quick = view.live(given)
    return quick | view.job(given, ignore_progress) if "job" in quick else quick


@pytest.mark.parametrize("view", VIEWS)
def test_a_users_labels_stay_text(view):
    source = OWN.replace("RATE", "g") + ONE_PARAMETER
    settings = {"quantity": "in:I"} if view is sweeps else {}
    found = answer({"model": {"source": source}}, view, **settings)
    drawn = orjson.dumps(found["figures"]).decode()
    assert "&lt;" in drawn
    assert "<i>" not in drawn
    assert "<b>Ill" not in drawn


@pytest.mark.parametrize("view", VIEWS)
def test_a_model_without_parameters_gets_a_note(view):
    found = answer({"model": {"source": OWN.replace("RATE", "0.2")}}, view)
    assert found == {"sentence": "This model has no parameters, so there is nothing to vary."}


@pytest.mark.parametrize(
    ("view", "words"),
    [
        (elasticities, "for R₀: 1% more raises it by 1%"),
        (sensitivity, "nobody is in"),
        (sweeps, "0 at both ends"),
        (ranges, "no difference"),
    ],
)
def test_a_run_without_cases_is_explained(view, words):
    assert words in answer({"model": "sir", "initial": {}}, view)["sentence"]


def test_settings_left_by_another_model_are_ignored():
    spans = {"seihfr.beta_I": {"varied": True}, "svis-mass-action.beta": {"high": 1e-6}}
    left = {"spans": spans, "quantity": "in:F", "indicator": "total_deaths"}
    sir = {"model": "sir"}
    assert (
        answer(sir, sweeps, first="beta_I", second="k", **left)["figures"]
        == answer(sir, sweeps)["figures"]
    )
    assert answer(sir, ranges, **left)["figures"] == answer(sir, ranges)["figures"]


def test_the_tornado_reads_a_duration_as_its_slider_does():
    bars = answer({"model": "sir"}, elasticities)["figures"]["tornado"]["data"][0]
    assert (bars["name"], bars["x"]) == ("R₀", [1, 1])


def test_an_indicator_that_some_runs_lack_gets_bands_but_no_indices():
    found = answer({"model": "sis"}, ranges, indicator="peak_day")
    assert "no value for the day of the peak" in found["sentence"]
    assert found["figures"]["bands"]["data"]
    assert not found["figures"]["sobol"]["data"]


LOCKDOWN = {"model": "seir-hcd", "interventions": [{"parameter": "a", "start": 20, "value": 4}]}
EIGHT = {f"seihfr.{name}": {"varied": True} for name in ("beta_H", "beta_F", "delta", "theta")}
EIGHT |= {f"seihfr.gamma_{index}": {"varied": True} for index in "IDHF"}


@pytest.mark.parametrize(
    ("scenario", "view", "settings", "message"),
    [
        ({"model": "sir"}, sweeps, {"second": "beta"}, "chosen twice"),
        ({"model": "sir"}, sweeps, {"spans": {"sir.beta": {"low": 1, "high": 1}}}, "two different"),
        ({"model": "sir"}, ranges, {"spans": {"sir.beta": {"low": -1}}}, "at least 0"),
        ({"model": "sir"}, ranges, {"spans": {"sir.gamma": {"high": 0}}}, "finite"),
        ({"model": "seihfr"}, ranges, {"spans": EIGHT, "samples": 1024}, "limit is 10,000"),
        (LOCKDOWN, ranges, {"spans": {"seir-hcd.tau": {"varied": True}}, "samples": 256}, "Delay"),
    ],
)
def test_bad_ranges_and_too_much_work_are_refused_at_once(scenario, view, settings, message):
    with pytest.raises(InputError, match=message):
        view.live(workspace(scenario, view, **settings))
