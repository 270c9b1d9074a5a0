"""The Fit page's three questions, its verdict and remedy, and its Rt from the counts."""

import base64
import io

import numpy as np
import openpyxl
import orjson
import pandas as pd
import pytest
from scipy import stats

import epidash
from epidash.cases.choices import Account, Options
from epidash.cases.reader import read_content
from epidash.simulation.presets import get_country, get_preset
from epidash.web.app import create_app
from epidash.web.exports.pictures import scenario_heading
from epidash.web.pages.fit import page as fit
from epidash.web.pages.fit import sources, uploads
from epidash.web.pages.fit.cards import data_cards
from epidash.web.pages.fit.clues import clues_in
from epidash.web.pages.fit.diseases import DISEASES
from epidash.web.workspace import Workspace, links
from epidash.web.workspace.origin import fitted_name, fitted_note

EBOLA = {"model": "seihfdr", "preset": "sierra-leone-2014"}
DAYS = np.arange(1, 181)
TWO_WAVES = np.round(sum(900 * np.exp(-(((DAYS - peak) / 16) ** 2)) for peak in (42, 135)))


@pytest.fixture(scope="module")
def client():
    return create_app().server.test_client()


@pytest.fixture(autouse=True)
def kept(tmp_path, monkeypatch):
    store = uploads.Store(tmp_path)
    monkeypatch.setattr(uploads, "files", lambda: store)


class User:
    """Does to a workspace what the page's controls do."""

    def __init__(self, client, counts, name="cases.csv", heading="new cases"):
        dates = pd.date_range("2020-01-01", periods=len(counts), name="date")
        table = pd.DataFrame({heading: np.array(counts, int)}, dates).to_csv()
        self.client = client
        self.workspace = {"scenario": EBOLA, **sources.from_upload(table.encode(), name)}
        self.fit = self.workspace["fit"]
        self.fit["step"] = "setup"

    def live(self):
        return self.client.post("/_epidash/live/fit", json={"workspace": self.workspace}).json

    def command(self, name, argument):
        sent = {"workspace": self.workspace, "argument": argument}
        self.workspace |= self.client.post(f"/_epidash/command/{name}", json=sent).json["workspace"]

    def choose_disease(self, preset):
        self.command("fit_disease", preset)
        self.fit["answers"]["disease"] = preset

    def choose_population(self, given):
        self.command("fit_country" if isinstance(given, str) else "fit_population", given)
        self.fit["answers"]["population"] = self.workspace["scenario"]["population"]

    def answer_all(self, preset="influenza", population=1e7):
        self.choose_disease(preset)
        self.choose_population(population)
        self.fit["answers"]["whole_period"] = True
        return self

    def result(self):
        result = fit.job(Workspace.read(self.workspace, "Test"), lambda share: None)
        return orjson.loads(orjson.dumps(result))


def test_nothing_is_ready_until_the_three_questions_are_answered(client):
    user = User(client, TWO_WAVES, "italy.csv")
    answer = user.live()
    assert answer["questions"]["open"] == ["disease", "population", "period"]
    assert answer.keys().isdisjoint({"ready", "job"})
    assert answer["questions"]["suggestedPreset"] is None
    user.choose_population(answer["questions"]["suggestedCountry"]["value"])
    user.choose_disease("influenza")
    assert user.workspace["scenario"]["population"] == get_country("ITA").population
    answer = user.live()
    assert (answer["questions"]["open"], answer.get("job")) == (["period"], None)
    first, last = pd.to_datetime(answer["overview"]["firstWave"], unit="D")
    # The first bell falls to 4% of its height 29 days after its peak on 11 February.
    assert abs(last - pd.Timestamp("2020-03-11")).days <= 2
    user.fit["settings"] |= {"first": f"{first:%F}", "last": f"{last:%F}"}
    assert "among 58.9 million people" in user.live()["ready"]


def test_an_answer_lapses_when_the_scenario_or_the_place_changes(client):
    user = User(client, TWO_WAVES).answer_all()
    user.fit["answers"]["place"] = "Iran"
    assert user.live()["questions"]["open"] == ["population"]
    user.fit["answers"]["place"] = ""
    user.command("choose_preset", "liberia-2014")
    assert user.live()["questions"]["open"] == ["disease", "population"]


def test_cases_that_the_population_cannot_hold_stop_the_fit(client):
    answer = User(client, TWO_WAVES).answer_all(population=20_000).live()
    assert f"{TWO_WAVES.sum():,.0f} people, which a population of 20,000" in answer["needs"]
    assert "job" not in answer


@pytest.mark.parametrize(("preset", "population"), [("wuhan-2020", 5e4), ("covid-2020", 60)])
def test_another_population_keeps_r0_and_has_room_for_the_start(client, preset, population):
    user = User(client, [1, 2, 3]).answer_all(preset, population)
    usual = {"model": next(iter(get_preset(preset).models)), "preset": preset}
    after = epidash.simulate(user.workspace["scenario"])
    assert after.scenario.population == population
    assert after.indicators.r0 == pytest.approx(epidash.simulate(usual).indicators.r0)


def test_a_population_can_be_given_to_a_scenario_in_shares_or_with_ages(client):
    user = User(client, [1, 2, 3])
    user.workspace["scenario"] = {"model": "sir", "population": 1, "initial": {"I": 0.01}}
    user.choose_population(5000)
    assert user.workspace["scenario"]["initial"] == {"I": 50}
    user.workspace["scenario"] = {"model": "sir", "country": "ITA", "ages": True}
    user.choose_population(5000)
    assert user.workspace["scenario"]["population"] == 5000
    user.choose_population("JPN")
    assert user.workspace["scenario"]["population"] == get_country("JPN").population


@pytest.mark.parametrize(
    ("name", "place", "preset", "country"),
    [
        ("dpc-covid19-ITA-andamento.csv", None, "covid-19", "ITA"),
        ("casi_italia.csv", None, None, "ITA"),
        ("ebola.csv", "SierraLeone", "sierra-leone-2014", "SLE"),
        ("ebola.csv", "LBR", "liberia-2014", "LBR"),
        ("Grippe.tsv", "Deutschland", "influenza", "DEU"),
        ("russia.csv", "Москва", None, None),
        ("papua_new_guinea_fluid.csv", None, None, "PNG"),
        ("covid_and_flu_in_iran_and_india.csv", None, None, None),
        ("it_is_us.csv", None, None, None),
    ],
)
def test_only_what_the_file_says_is_suggested(name, place, preset, country):
    account = Account()
    account.settle("place", place, [])
    clues = clues_in(name, account)
    assert (clues.preset, clues.country) == (preset, country)


@pytest.mark.parametrize(
    ("headings", "labels", "country"),
    [("country", "ITA", "ITA"), ("country,region", "Italy,Lombardia", None)],
)
def test_a_place_that_all_rows_share_is_the_files_place(headings, labels, country):
    rows = "".join(f"2020-03-{day},{labels},{day % 4}\n" for day in range(13, 24))
    account = Account()
    read_content(f"date,{headings},new cases\n{rows}".encode(), "a.csv", Options(), account)
    assert clues_in("germany.csv", account).country == country


@pytest.mark.parametrize(("others", "country"), [("IT FR JP", "CAN"), ("NY TX WA", None)])
def test_two_letters_are_a_country_only_among_countries(others, country):
    account = Account()
    account.settle("place", "CA", ["CA", *others.split()])
    assert clues_in("cases.csv", account).country == country


def test_every_disease_has_its_presets():
    assert all(get_preset(preset) for disease in DISEASES for preset in disease.presets)


def test_deaths_alone_offer_a_model_that_counts_them(client):
    user = User(client, TWO_WAVES[:80], heading="new deaths").answer_all()
    user.command("fit_model", user.live()["otherModel"]["value"])
    user.fit["answers"]["disease"] = "/own"
    assert "(SEIRD), among 10 million people" in user.live()["ready"]


def test_a_failed_fit_has_no_r0_and_its_remedy_follows_both_waves(client):
    user = User(client, TWO_WAVES, "town.csv").answer_all()
    assert user.live()["transmission"] == "curve"
    user.fit["settings"]["transmission"] = "steady"
    failed = user.result()
    assert (failed["hasFailed"], failed["cards"]) == (True, [])
    assert any("Averaged over 7 days, the counts reach" in each for each in failed["warnings"])

    user.fit["settings"] = failed["remedy"]["settings"]
    assert user.live()["job"] == failed["remedy"]["job"]
    mended = user.result()
    assert (mended["hasFailed"], mended["remedy"]) == (False, None)
    assert "Rt" in [trace["name"] for trace in mended["chart"]["data"]]
    held = {row["cells"][0][0]: row["cells"][1][0] for row in mended["held"]["rows"]}
    assert (held["Population"], held["Incubation period"]) == ("10 million people", "1.4 days")
    assert "Transmission rate" not in held

    sent = {"scenario": mended["fitted"], "observed": mended["observed"]}
    linked = links.decode(links.encode(Workspace.read(sent, "Test")))
    assert "preset" not in linked.scenario
    assert "beta" in linked.scenario["series"]
    daily = epidash.simulate(linked.scenario).table["new_infections"]
    assert daily[:180].sum() == pytest.approx(TWO_WAVES.sum(), rel=0.05)
    assert scenario_heading(linked)["title"].endswith("Fitted to “town.csv”")
    edited = linked.with_scenario(linked.scenario | {"population": 5e6})
    assert fitted_name(edited) == "Fitted to “town.csv” (changed)"
    assert fitted_name(linked.with_scenario(EBOLA)) is None
    assert fitted_note(linked).startswith("The fit used only new cases, up to 28 Jun 2020. Later")
    assert "Deaths, later days" in fitted_note(linked.with_scenario({"model": "seird"}))


def test_a_curve_that_cannot_follow_the_waves_offers_the_first_wave(client):
    user = User(client, TWO_WAVES).answer_all()
    key = user.live()["unknowns"]["key"]
    user.fit["settings"]["unknowns"] = {key: {"bounds": {"transmission.curve": [0.99, 1.01]}}}
    settings = user.result()["remedy"]["settings"]
    assert "2020-03-09" <= settings["last"] <= "2020-03-13"


def test_counts_that_start_late_headline_no_r0(client):
    user = User(client, TWO_WAVES[32:80]).answer_all()
    user.fit["settings"]["transmission"] = "curve"
    result = user.result()
    assert result["cards"][0]["title"] == "Reproduction number at the start"
    assert result["observed"][0]["fit"]["starts_mid_outbreak"]


def test_rt_from_the_counts_follows_the_serial_interval(client):
    user = User(client, 1000 * np.exp(0.05 * DAYS[:100]), "covid.csv")
    user.fit["step"] = "data"
    assert [user.live()["rt"][part] for part in ("mean", "sd")] == [4.7, 2.9]
    user.fit["serial_interval"] = {"mean": 9, "sd": 2}
    # Euler and Lotka's equation, for one day plus a gamma distribution.
    rt = np.exp(0.05) / stats.gamma(16, scale=0.5).expect(lambda day: np.exp(-0.05 * day))
    assert f"Rt was {rt:.2f}," in user.live()["rt"]["sentence"]


def test_weeks_without_cases_give_no_rt(client):
    user = User(client, [1, *[0] * 12, 1, *[0] * 6])
    user.fit["step"] = "data"
    assert "chart" not in user.live()["rt"]


@pytest.mark.parametrize(("power", "expected"), [(1, "change"), (2, "curve")])
def test_transmission_starts_on_the_choice_that_suits_the_peak(client, power, expected):
    counts = 900 * np.exp(-5 * np.abs((DAYS[:90] - 45) / 45) ** power)
    assert User(client, counts).answer_all("covid-19").live()["transmission"] == expected


def test_the_workbook_says_how_a_line_list_was_read_and_names_no_patient(client):
    days = np.repeat(pd.date_range("2021-03-01", periods=9), [1, 2, 4, 7, 9, 7, 4, 2, 1])
    rows = "".join(f"secret{n},{day:%F},f,ill\n" for n, day in enumerate(days))
    content = f"name,onset,sex,status\n{rows}secret,,m,ill\n".encode()
    user = User(client, [1, 2, 3])
    user.workspace |= sources.from_upload(content, "ward.csv")
    user.fit = user.workspace["fit"]
    user.fit |= {"step": "setup", "corrections": {"where.status": "ill"}}
    key = user.answer_all(population=500).live()["unknowns"]["key"]
    user.fit["settings"]["unknowns"] = {key: {"free": ["beta", "share.reported"]}}
    result = user.result()
    assert "from 2021-03-03 on may be incomplete" in result["warnings"][0]
    book = openpyxl.load_workbook(io.BytesIO(base64.b64decode(result["workbook"])))
    how = list(book["How the file was read"].values)
    assert {("Dates", "onset"), ("Filter: status", "ill")} <= set(how)
    assert "1 of the 38 rows had no date" in str(how)
    assert dict(book["About"].values)["Setting: reported"].endswith("(estimated)")
    assert "secret" not in str([list(sheet.values) for sheet in book])


def test_a_total_says_where_its_series_stops_early():
    cases = pd.DataFrame({"day": [1, 2, 3], "new_cases": [4, 5, 6], "new_deaths": [1, 2, None]})
    assert [card["detail"] for card in data_cards(cases)[1:]] == ["in all", "up to day 2 only"]
