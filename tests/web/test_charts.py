"""The main chart and Compare's: patients and beds, colours, labels and saved pictures."""

import base64
import math
from importlib import resources

import numpy as np
import pytest

from epidash.models.library import all_models
from epidash.web.app import PAGES
from epidash.web.figures import style
from epidash.web.workspace import Workspace

BY_NAME = {page.name: page for page in PAGES}
DISTANCING = {"name": "Distancing", "parameter": "beta", "start": 0, "factor": 0.5}
TOWN = {"model": "sir", "preset": "new-infection"}
PATIENTS = {"view": {"quantity": "patients"}, "compare": {"quantity": "patients"}}


def figure(page, scenario, **parts):
    answer = BY_NAME[page].live(Workspace.read({"scenario": scenario, **parts}, "Test"))
    return next(iter(answer["figures"].values()))


def highest(trace):
    return np.frombuffer(base64.b64decode(trace["y"]["bdata"]), "<f4").max()


def levels(drawn):
    return [shape["y0"] for shape in drawn["layout"]["shapes"] if shape.get("xref") == "paper"]


def sir_peak(r0):
    return 100_000 * (1 - (1 + math.log(r0 * 0.9999)) / r0)


@pytest.mark.parametrize("page", ["explore", "compare", "present"])
def test_the_patients_chart_has_the_patients_the_dotted_baseline_and_the_beds(page):
    drawn = figure(page, TOWN | {"interventions": [DISTANCING], "days": 500}, **PATIENTS)
    baseline, own = drawn["data"]
    assert (baseline["line"]["dash"], own["line"]["dash"]) == ("dot", "solid")
    assert highest(baseline) == pytest.approx(0.05 * sir_peak(2.5), rel=1e-3)
    assert highest(own) == pytest.approx(0.05 * sir_peak(1.25), rel=1e-3)
    assert levels(drawn) == [300]
    assert ("never exceeded" in str(drawn["layout"]["annotations"])) == (page == "explore")


def test_runs_with_different_beds_get_a_line_each_unless_they_agree_in_per_cent():
    pins = [{"name": "City", "scenario": TOWN | {"population": 1_000_000}}]
    assert levels(figure("compare", TOWN, pins=pins, **PATIENTS)) == [3000, 300]
    in_percent = PATIENTS | {"view": {"percent": True}}
    assert levels(figure("compare", TOWN, pins=pins, **in_percent)) == [pytest.approx(0.3)]


@pytest.mark.parametrize("model", all_models())
def test_every_model_has_patients_and_a_plain_chart_of_compartments(model):
    scenario = {"model": model, "beds_per_1000": 0.01}
    assert len(figure("explore", scenario, **PATIENTS)["data"]) == 1
    drawn = figure("explore", scenario, pins=[{"name": "Pinned", "scenario": scenario}])
    assert levels(drawn) == []
    assert not any("_" in trace["name"] for trace in drawn["data"])
    assert set(style.RUN_COLOURS).isdisjoint(
        style.compartment_colours(all_models()[model]).values()
    )


def test_the_peak_has_its_numbers_only_in_a_picture():
    peak, end = figure("explore", TOWN)["layout"]["annotations"]
    assert (peak["text"], end["text"]) == ("<b>Peak</b>", "<b>End</b>")
    assert f"{round(sir_peak(2.5), -2):,.0f} on day" in peak["pictureText"]


@pytest.mark.parametrize("page", BY_NAME)
def test_a_pictures_heading_names_the_model_and_is_no_forecast(page):
    sir = (resources.files("epidash.models") / "catalog/sir.toml").read_text(encoding="utf-8")
    source = sir.replace(all_models()["sir"].name, "<b>Mine</b>")
    parts = {"scenario": TOWN, "build": {"source": source}}
    heading = BY_NAME[page].picture_heading(Workspace.read(parts, "Test"))
    model = "&lt;b&gt;Mine&lt;/b&gt;" if page == "build" else "SIR"
    assert model in heading["title"] + heading["subtitle"]
    assert "not a forecast" in heading["subtitle"]
