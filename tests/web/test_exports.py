"""Each download, opened as its reader would open it."""

import datetime as dt
import io
import json
import re
from functools import partial

import openpyxl
import pandas as pd
import pytest

import epidash
from epidash.web.exports.downloads import download
from epidash.web.pages.compare.export import ALL_RUNS
from epidash.web.workspace import Pin, Workspace
from tests import reference

SCENARIO = reference.scenario(
    "sir",
    parameters={"beta": 0.3, "gamma": 0.1},
    days=120,
    start_date="2020-02-28",
    interventions=[{"name": "Isolation", "parameter": "gamma", "start": 20, "factor": 2}],
    pulses=[{"from": "S", "to": "R", "fraction": 0.25, "start": 30}],
)
AWKWARD_NAMES = ["=1+1", "{=1+1}", "+1", "<b>bold</b>", "mailto:someone"]


def exported(kind, scenario=SCENARIO, pins=(), chart="<svg/>"):
    return download(kind, Workspace(scenario=scenario, pins=pins), chart, [ALL_RUNS]).content


def sheets(**what):
    return openpyxl.load_workbook(io.BytesIO(exported("xlsx", **what)))


def named_everywhere(name):
    scenario = SCENARIO | {"interventions": [SCENARIO["interventions"][0] | {"name": name}]}
    return {"scenario": scenario, "pins": (Pin(name=name, scenario=SCENARIO),)}


@pytest.mark.parametrize(
    ("kind", "read"), [("csv", pd.read_csv), ("xlsx", partial(pd.read_excel, engine="openpyxl"))]
)
def test_the_daily_table_lists_each_day_once_with_its_date(kind, read):
    table = read(io.BytesIO(exported(kind)))
    assert table["day"].tolist() == list(range(121))
    assert pd.to_datetime(table["date"])[2] == dt.datetime(2020, 3, 1)
    expected = reference.table(SCENARIO)
    columns = list(expected.columns)
    assert table[columns].to_numpy() == pytest.approx(expected.to_numpy(), rel=1e-4)


def test_the_workbook_holds_parameters_and_indicators():
    book = sheets()
    parameters = {row[1]: row for row in book["Parameters"].values}
    assert parameters["gamma"] == ("Infectious period", "gamma", 0.1, "per day", "10 days")
    indicators = {name: value for _, name, value in book["Indicators"].values}
    assert indicators["r0"] == pytest.approx(0.3 / 0.1)


def test_the_workbook_takes_an_infinite_r0_and_an_early_date():
    plague = {"model": "si", "days": 5, "start_date": "1665-06-01"}
    book = sheets(scenario=plague)
    assert book["Daily"]["B2"].value == "1665-06-01"
    assert book["Indicators"]["C2"].value == "infinite"


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_names_stay_text_in_the_workbook(name):
    book = sheets(**named_everywhere(name))
    for cell in (book["Interventions"]["A2"], book["Indicators"]["D1"]):
        assert (cell.value, cell.data_type, cell.hyperlink) == (name, "s", None)


def test_names_and_the_chart_cannot_add_markup_to_the_report():
    report = exported("report", chart="<svg><script/></svg>", **named_everywhere("<b>x")).decode()
    assert report.count("&lt;b&gt;x") == 2
    assert "<script" not in report


def test_the_report_stands_alone():
    report = exported("report", {"model": "seihfdr", "preset": "sierra-leone-2014"}).decode()
    for part in ("<img", "Indicators", "Incubation period", "Yausheva", "does not raise deaths"):
        assert part in report
    assert set(re.findall(r'(?:src|href)="(\w*)', report)) == {"data"}


def test_the_report_words_a_doubled_rate_as_a_halved_duration():
    assert "Infectious period: 50% of usual" in exported("report").decode()


def test_a_saved_scenario_needs_nothing_from_its_preset():
    chosen = {"model": "seihfdr", "preset": "sierra-leone-2014"}
    saved = json.loads(exported("scenario", chosen))
    assert epidash.simulate(saved | {"preset": None}).table.equals(epidash.simulate(chosen).table)


def test_the_comparison_holds_every_run_and_keeps_its_name_as_text():
    pins = (Pin(name="=1+1", scenario=reference.scenario("sis", days=120)),)
    table = pd.read_csv(io.BytesIO(exported("comparison", pins=pins)))
    pinned, current = (rows for _, rows in table.groupby("run name", sort=False))
    assert [*table["run name"].unique()] == ["'=1+1", "Current run"]
    assert pinned["R"].isna().all()
    expected = reference.trajectory(SCENARIO, range(121))["I"]
    assert list(current["I"]) == pytest.approx(list(expected), rel=1e-4)
