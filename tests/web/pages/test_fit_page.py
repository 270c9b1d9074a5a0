"""The Fit page's requests: uploads, corrections, settings, results and points on Explore."""

import base64
import io
import time
import zlib

import numpy as np
import orjson
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from epidash.cases import public
from epidash.errors import InputError
from epidash.fitting.examples import all_examples
from epidash.fitting.settings import FitSettings
from epidash.simulation.scenario import resolve
from epidash.web.app import create_app
from epidash.web.pages.explore import page as explore
from epidash.web.pages.fit import page as fit
from epidash.web.pages.fit import setup, sources, uploads
from epidash.web.workspace import Workspace, links

SCHOOL = {"model": "sir", "preset": "boarding-school-1978"}
ANSWERS = {"disease": "boarding-school-1978", "population": 763}
COUNTS = [1, 3, 8, 20, 41, 60, 52, 30, 14, 6]
DAILY = "date,new cases\n" + "".join(f"2024-03-{14 + n},{c}\n" for n, c in enumerate(COUNTS))


@pytest.fixture(scope="module")
def client():
    return create_app().server.test_client()


@pytest.fixture(autouse=True)
def kept(tmp_path, monkeypatch):
    store = uploads.Store(tmp_path)
    monkeypatch.setattr(uploads, "files", lambda: store)
    return store


def upload(client, content, name="cases.csv"):
    return client.post("/_epidash/fit/upload", data=content, query_string={"name": name}).json


def live(client, loaded, **changes):
    answers = {} if loaded["fit"]["source"].get("example") else ANSWERS
    workspace = {
        "scenario": SCHOOL,
        **loaded,
        "fit": loaded["fit"] | {"answers": answers} | changes,
    }
    return client.post("/_epidash/live/fit", json={"workspace": workspace}).json


def run_job(workspace):
    return fit.job(Workspace.read(workspace, "Test"), lambda share: None)


def unpacked(array):
    return np.frombuffer(base64.b64decode(array["bdata"]), array["dtype"])


def test_an_upload_is_parsed_once(client, monkeypatch):
    loaded = upload(client, DAILY)
    first = live(client, loaded)
    assert [card["value"] for card in first["data"]["cards"]] == ["10", str(sum(COUNTS))]
    monkeypatch.setattr(sources, "parse", lambda *_: pytest.fail("Parsed again"))
    assert live(client, loaded, step="setup")["job"] == first["job"]


def test_the_token_is_in_no_link_and_no_command_reply(client):
    loaded = upload(client, DAILY)
    token = loaded["fit"]["source"]["token"].encode()
    link = live(client, loaded)["link"]
    assert token not in zlib.decompress(base64.urlsafe_b64decode(link[3:] + "=="))
    reply = client.post("/_epidash/command/pin", json={"workspace": loaded, "argument": "A"})
    assert reply.json["workspace"]["pins"]
    assert token not in reply.data
    assert upload(client, DAILY)["fit"]["source"]["token"].encode() != token


def test_an_expired_upload_says_so(client, monkeypatch):
    loaded = upload(client, DAILY)
    assert live(client, loaded)["job"]
    later = time.time() + uploads.KEEP_HOURS * 3600 + 60
    monkeypatch.setattr(time, "time", lambda: later)
    answer = live(client, loaded)
    assert "no longer on the server" in answer["needs"]
    assert "job" not in answer


def test_the_store_makes_room(tmp_path):
    small = uploads.Store(tmp_path / "small", max_bytes=1_000_000)
    tokens = [small.add(bytes(200_000)) for _ in range(30)]
    assert sum(small.keep(token) for token in tokens) <= 5
    assert small.get(tokens[0]) is None


def test_only_the_upload_may_be_large(client):
    assert "fit" in upload(client, b"1" * 5_000_000)
    assert "20 MB" in upload(client, b"1" * 20_000_001)["problem"]
    assert client.post("/_epidash/live/fit", data=b"1" * 5_000_000).status_code == 413
    assert "empty" in upload(client, b" \n")["problem"]


def test_a_question_is_asked_in_plain_words_and_can_be_answered(client):
    rows = "".join(
        f"{place},2024-03-{14 + n},{n * k}\n" for k, place in enumerate("AB", 1) for n in range(9)
    )
    loaded = upload(client, "country,date,new cases\n" + rows)
    asked = live(client, loaded)
    assert asked["data"]["question"]["argument"] == "place"
    assert "argument" not in asked["data"]["question"]["text"]
    assert "job" not in asked
    answered = live(client, loaded, corrections={"place": "B"})
    assert answered["data"]["cards"][1]["value"] == "72"


def test_the_kind_of_count_can_be_corrected(client):
    answer = live(client, upload(client, DAILY), corrections={"kind.cases": "cumulative"})
    assert answer["data"]["cards"][1]["value"] == str(COUNTS[-1])


def test_a_public_series_is_kept_like_an_upload(client, monkeypatch):
    monkeypatch.setattr(public, "download", lambda *_: DAILY.encode())
    loaded = client.post("/_epidash/fit/public/ebola-2014").json
    assert "Rivers" in loaded["fit"]["source"]["credit"]
    assert live(client, loaded)["data"]["cards"][1]["value"] == str(sum(COUNTS))


@pytest.mark.parametrize("key", all_examples())
def test_every_example_is_ready_to_fit(client, key):
    answer = live(client, client.post(f"/_epidash/fit/example/{key}").json, step="setup")
    free = {row["name"] for row in answer["unknowns"]["rows"] if row["isFree"]}
    assert free == set(all_examples()[key].settings.free)
    assert answer["job"]


def test_the_page_says_what_is_still_needed(client):
    loaded = upload(client, DAILY)
    key = live(client, loaded, step="setup")["unknowns"]["key"]
    for settings, wanted in [
        ({"unknowns": {key: {"free": []}}}, "Tick between"),
        ({"unknowns": {key: {"bounds": {"beta": [2, 1]}}}}, "first bound smaller"),
        ({"first": "2025-01-01"}, "window"),
    ]:
        answer = live(client, loaded, step="setup", settings=settings)
        assert wanted in answer["needs"]
        assert answer["unknowns"]["rows"]
        assert "job" not in answer


@pytest.mark.parametrize(
    ("column", "count", "settings", "wanted"),
    [
        ("new_deaths", 1, {}, "has no flow to compare new deaths with."),
        ("new_tests", 1, {}, "series of counts: new cases, current cases, new deaths."),
        ("new_cases", 1, {"series": ["new_deaths"]}, "This fit needs new deaths, and"),
        ("new_cases", 1e13, {}, "new cases must hold counts"),
    ],
)
def test_columns_are_named_in_the_pages_words(column, count, settings, wanted):
    cases = pd.DataFrame({"day": [1, 2, 3], column: count})
    with pytest.raises(InputError) as caught:
        setup.check(resolve(SCHOOL), cases, FitSettings.read(settings, "Test"))
    assert wanted in setup.in_words(caught.value)


def test_a_result_has_the_known_values_and_exports_text_as_text():
    loaded = sources.from_example("boarding-school")
    loaded["fit"]["source"]["name"] = "=1+1"
    result = run_job(loaded)
    assert result["fitted"]["parameters"] == pytest.approx({"beta": 1.6692, "gamma": 0.4435}, 1e-3)
    book = CalamineWorkbook.from_filelike(io.BytesIO(base64.b64decode(result["workbook"])))
    assert ["Data", "=1+1"] in book.get_sheet_by_name("About").to_python()
    gamma = book.get_sheet_by_name("Estimates").to_python()[2]
    assert gamma[2] == pytest.approx(1 / 0.4435, 1e-3)
    assert gamma[3] < gamma[2] < gamma[4]
    assert gamma[5:] == ["days", pytest.approx(0.4435, 1e-3), "per day"]
    headings, first, *_ = book.get_sheet_by_name("Reports").to_python()
    assert dict(zip(headings, first, strict=True))["Unit"] == "people"


def test_applied_values_are_not_stale_and_add_no_second_change(client):
    loaded = sources.from_example("ebola-liberia")
    result = orjson.loads(orjson.dumps(run_job(loaded)))
    applied = loaded | {"scenario": result["fitted"]}
    answer = live(
        client,
        applied,
        step="setup",
        settings=result["appliedSettings"],
        answers=result["appliedAnswers"],
    )
    assert answer["job"]
    assert answer["inputs"] == result["appliedInputs"]
    free = {row["name"] for row in answer["unknowns"]["rows"] if row["isFree"]}
    assert {"interventions.0.start", "interventions.0.factor"} <= free
    assert "change.day" not in free


WEEKLY = {
    "measure": "new_cases",
    "label": "New cases",
    "days": [7, 14],
    "spans": [7, 7],
    "counts": [14, 70],
    "share": 0.5,
}


def dots(quantity, series=WEEKLY, **scenario):
    sent = {"scenario": SCHOOL | scenario, "view": {"quantity": quantity}, "observed": [series]}
    workspace = links.decode(links.encode(Workspace.read(sent, "Test")))
    traces = explore.live(workspace)["figures"]["curves"]["data"]
    found = [trace for trace in traces if trace["uid"] == "observed0"]
    return [unpacked(trace[axis]).tolist() for trace in found for axis in "xy"]


def test_points_come_through_a_link_and_compare_like_with_like():
    assert dots("daily") == [[4, 11], [4, 20]]
    assert dots("totals") == [[7, 14], [28, 168]]
    assert dots("compartments") == []
    assert dots("totals", WEEKLY | {"days": [7, 21]}) == []


def test_points_keep_their_dates_when_day_0_moves():
    dated = WEEKLY | {"start_date": "1970-01-01"}
    for start in ("1970-01-01", "1969-12-20"):
        assert dots("daily", dated, start_date=start)[0] == [4 * 86.4e6, 11 * 86.4e6]


@pytest.mark.parametrize("change", [{"counts": [1]}, {"days": [1] * 2001}, {"share": 0}])
def test_broken_or_oversized_points_are_refused(change):
    with pytest.raises(InputError, match="observed"):
        dots("daily", WEEKLY | change)
