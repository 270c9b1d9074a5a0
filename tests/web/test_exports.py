"""Each download, opened as its reader would open it."""

import codecs
import csv
import datetime as dt
import io
import json
import math
import re

import openpyxl
import pandas as pd
import pytest
from scipy.optimize import brentq

import epidash
from epidash.simulation.scenario import resolve
from epidash.web.exports.downloads import download
from epidash.web.pages.compare.export import DOWNLOADS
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
    return download(kind, Workspace(scenario=scenario, pins=pins), chart, DOWNLOADS).content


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
    period = ("Infectious period", "1/gamma", 10, "days", "10 days", "gamma = 0.1 per day")
    assert parameters["1/gamma"] == period
    indicators = {name: value for _, name, value in book["Indicators"].values}
    assert indicators["r0"] == pytest.approx(0.3 / 0.1)
    assert indicators["total_deaths"] == "not counted"


def test_a_unit_after_one_is_singular():
    daily = {"from": "S", "to": "R", "fraction": 0.01, "start": 3, "every": 1}
    scenario = {"model": "sir", "parameters": {"gamma": 1}, "initial": {"I": 1}, "pulses": [daily]}
    report = exported("report", scenario).decode()
    for words in (">1 day<", ">1 person<", "every day from day 3"):
        assert words in report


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


def vaccinating(share):
    campaign = {"name": "Jabs", "from": "S", "to": "R", "fraction": share, "start": 0}
    values = {"parameters": {"beta": 0.3, "gamma": 0.1}, "population": 1e6, "initial": {"I": 1}}
    return resolve({"model": "sir", "days": 200, "pulses": [campaign], **values}).to_dict()


def final_size(susceptible):
    return 1e6 * brentq(lambda z: z - susceptible * (1 - math.exp(-3 * z)), 1e-3, 1)


def test_the_comparisons_workbook_and_report_hold_each_run_once_with_what_it_averts():
    pins = (Pin(name="=Few", scenario=vaccinating(0.2)), Pin(name="<b>", scenario=vaccinating(0.5)))
    what = {"scenario": pins[1].scenario, "pins": pins}
    book = openpyxl.load_workbook(io.BytesIO(exported("comparison-xlsx", **what)))
    rows = {label: values for label, _, *values in book["Indicators"].values}
    assert rows["Indicator"] == ["Doing nothing", "=Few", "<b>"]
    averted = [final_size(1) - final_size(left) for left in (1, 0.8, 0.5)]
    assert rows["Infections averted (people)"] == pytest.approx(averted, rel=1e-3)
    assert [(run, effect[:3]) for run, _, effect, _ in book["Interventions"].values][1:] == [
        ("=Few", "20%"),
        ("<b>", "50%"),
    ]
    assert book["Daily"].max_row == 1 + 3 * 201
    assert {cell.data_type for sheet in book for cell in sheet["A"]} <= {"s", "n"}
    report = exported("comparison-report", **what).decode()
    for words in ("Doing nothing", "Infections averted", "20% of", "50% of", "<h2>&lt;b&gt;</h2>"):
        assert words in report


def test_the_comparisons_workbook_leaves_out_what_a_run_does_not_have():
    shares = {"model": "seird", "population": 1, "initial": {"I": 0.01}}
    content = exported("comparison-xlsx", pins=(Pin(name="Shares", scenario=shares),))
    book = pd.read_excel(io.BytesIO(content), sheet_name=None, index_col=0, engine="openpyxl")
    assert pd.isna(book["Indicators"].loc["Infections averted (share of people)", "Current run"])
    assert book["Daily"].loc["Shares", "Date"].isna().all()
    assert book["Daily"].loc["Current run", "New deaths (share of people per day)"].isna().all()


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
