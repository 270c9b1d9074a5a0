"""Each download, opened as its reader would open it."""

import codecs
import csv
import datetime as dt
import io
import json
import re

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


def test_the_daily_table_lists_each_day_once_with_its_date():
    content = exported("csv")
    assert content.startswith(b"day,date,S,I,R,new_infections,new_deaths,Rt\n")
    table = pd.read_csv(io.BytesIO(content))
    assert table["day"].tolist() == list(range(121))
    assert pd.to_datetime(table["date"])[2] == dt.datetime(2020, 3, 1)
    expected = reference.table(SCENARIO)
    columns = list(expected.columns)
    assert table[columns].to_numpy() == pytest.approx(expected.to_numpy(), rel=1e-4)


def test_the_workbook_names_each_daily_column_and_its_unit():
    headings, *rows = sheets()["Daily"].values
    assert headings == (
        "Day",
        "Date",
        "Susceptible, S (people)",
        "Infectious, I (people)",
        "Recovered, R (people)",
        "New infections (people per day)",
        "New deaths (people per day)",
        "Reproduction number, Rt (infections per case)",
    )
    assert rows[2][:2] == (2, dt.datetime(2020, 3, 1))
    expected = reference.table(SCENARIO)[["S", "I", "R"]].to_numpy()
    assert pd.DataFrame(rows)[[2, 3, 4]].to_numpy() == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("scenario", "ending"),
    [
        ({"model": "malaria"}, "(mosquitoes)"),
        ({"model": "sir", "population": 1, "initial": {"I": 0.01}}, "I (share of people)"),
    ],
)
def test_the_workbook_gives_units_other_than_people(scenario, ending):
    headings, first, *_ = sheets(scenario=scenario)["Daily"].values
    assert any(heading.endswith(ending) for heading in headings)
    assert None not in (*headings, *first)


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


def test_other_alphabets_are_marked_for_excel():
    own = """
        name = "Own"
        infected = ["I"]
        prevalence = ["I"]
        compartments = { S = "Well", I = "Ill", "Ж" = "Recovered" }
        flows = [
          { from = "S", to = "I", rate = "0.3 * S * I / N", kind = "infection" },
          { from = "I", to = "Ж", rate = "0.1 * I" },
        ]
    """
    pins = (Pin(name="Карантин, 封城", scenario={"model": {"source": own}}),)
    daily, runs = exported("csv", pins[0].scenario), exported("comparison", pins=pins)
    for content in (daily, runs):
        assert content.startswith(codecs.BOM_UTF8)
        first = next(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))
        assert (first["day"], float(first["Ж"])) == ("0", 0)
    assert first["run name"] == "Карантин, 封城"


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("name", ["=1+1", "a;=1+1", "é;@A1", "é\t+1", "é\n-1", 'a,"=1"'])
def test_no_cell_is_a_formula_whichever_separator_a_spreadsheet_expects(name, separator):
    text = exported("comparison", pins=(Pin(name=name, scenario=SCENARIO),)).decode("utf-8-sig")
    rows = csv.reader(io.StringIO(text), delimiter=separator)
    assert [cell for row in rows for cell in row if cell.startswith(tuple("=+-@"))] == []
