"""No request stalls another: turns, the bound on each, and what is remembered."""

import base64
import concurrent.futures
import contextlib
import io
import random
import threading
import zlib

import openpyxl
import orjson
import pytest

from epidash.progress import ignore_progress, pause
from epidash.simulation import result as results
from epidash.web import turns
from epidash.web.app import create_app, slow_request
from epidash.web.exports import sizes
from epidash.web.server.answers import Answers
from epidash.web.workspace import Workspace, run
from tests.services import PATIENCE_SECONDS


@pytest.fixture(scope="module")
def client():
    return create_app().server.test_client()


@pytest.fixture
def solved(monkeypatch):
    """The days of each scenario that is solved from now on."""
    days, find_span = [], results.find_span
    monkeypatch.setattr(
        results, "find_span", lambda t: days.append(t.scenario.days) or find_span(t)
    )
    return days


def unseen(**fields):
    """A scenario that no cache has, not even the folder that earlier test runs have used."""
    return {"model": "sirs", "population": random.uniform(1e6, 2e6), **fields}


def in_job(route, workspace, argument=None):
    deferred = {"deferred": {"route": route, "argument": argument}}
    answer = slow_request(Workspace.read(workspace | deferred, "The job"), ignore_progress)
    return orjson.loads(orjson.dumps(answer, option=orjson.OPT_SERIALIZE_NUMPY))


@contextlib.contextmanager
def slow_requests(count):
    """Requests that go on until the block ends. Gives them once each has become slow, or failed."""
    done, settled = threading.Event(), threading.Semaphore(0)

    def work():
        try:
            with turns.taking_turns():
                while not turns._queue.holder or not turns._queue.holder.is_slow:
                    pause()
                settled.release()
                while not done.is_set():
                    pause()
        except turns.TooSlow:
            settled.release()
            raise

    with concurrent.futures.ThreadPoolExecutor(count) as pool:
        try:
            requests = []
            for _ in range(count):
                requests.append(pool.submit(work))
                assert settled.acquire(timeout=PATIENCE_SECONDS)
            yield requests
        finally:
            done.set()


def test_slow_requests_give_way_and_only_a_few_are_let_in(monkeypatch):
    for name in ("_PATIENCE_SECONDS", "MOST_CPU_SECONDS", "_MOST_SECONDS"):
        monkeypatch.setattr(turns, name, PATIENCE_SECONDS)
    monkeypatch.setattr(turns, "_RANKS", (0.001, 0.01))
    with slow_requests(turns.MOST_SLOW + 1) as requests:
        with turns.taking_turns():
            assert not any(each.done() for each in requests[:-1])
        assert isinstance(requests[-1].exception(PATIENCE_SECONDS), turns.TooSlow)
    assert [each.exception() for each in requests[:-1]] == [None] * turns.MOST_SLOW
    assert turns._queue.holder is None


@pytest.mark.parametrize(
    ("route", "argument"),
    [("live/explore", None), ("live/compare", None), ("command/pin", "Mine")],
)
def test_a_request_past_its_bound_gets_the_same_answer_from_a_job(client, route, argument):
    request = {"workspace": {"scenario": unseen()}, "argument": argument}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(turns, "_RANKS", (0, 0))
        patch.setattr(turns, "MOST_CPU_SECONDS", -1)
        assert client.post(f"/_epidash/{route}", json=request).json == {"needsJob": True}
    deferred = in_job(route, request["workspace"], argument)
    assert deferred == client.post(f"/_epidash/{route}", json=request).json


def test_a_long_workbook_is_written_by_a_job(client, monkeypatch):
    monkeypatch.setattr(sizes, "_MOST_CELLS_AT_ONCE", 100)
    workspace = {
        "scenario": {"model": "sir", "days": 40},
        "pins": [{"name": "=1+1", "scenario": {"model": "si"}}],
    }
    assert client.post("/_epidash/export/xlsx", json={"workspace": workspace}).json["needsJob"]
    file = in_job("export/xlsx", workspace)
    book = openpyxl.load_workbook(io.BytesIO(zlib.decompress(base64.b64decode(file["packed"]))))
    assert file["name"] == "epidash-sir.xlsx"
    assert [cell.value for cell in book["Daily"]["A"]] == ["Day", *range(41)]
    assert (book["Indicators"]["D1"].value, book["Indicators"]["D1"].data_type) == ("=1+1", "s")


def test_a_very_large_run_is_not_even_begun(client, solved):
    workspace = {"scenario": unseen(days=36_500, country="ITA", ages={"bands": [*range(0, 80, 5)]})}
    assert client.post("/_epidash/live/explore", json={"workspace": workspace}).json["needsJob"]
    assert not solved


def test_a_table_past_the_limit_says_what_to_do(client, monkeypatch):
    monkeypatch.setattr(sizes, "_MOST_CELLS", 100)
    reply = client.post("/_epidash/export/csv", json={"workspace": {"scenario": {"model": "sir"}}})
    assert "Show fewer days" in reply.json["problem"]


def test_a_slow_pinned_run_is_solved_once_whatever_memory_forgets(client, solved, monkeypatch):
    monkeypatch.setattr("epidash.web.workspace.runs._WORTH_KEEPING_SECONDS", -1)
    pins = [{"name": "Pin", "scenario": unseen(ages=True, country="ITA")}]
    curves = []
    for _ in range(2):
        run.cache_clear()
        workspace = {"scenario": unseen(days=77), "pins": pins}
        figure = client.post("/_epidash/live/explore", json={"workspace": workspace}).json[
            "figures"
        ]
        curves += [trace["y"] for trace in figure["curves"]["data"] if trace["name"] == "Pin"]
    assert solved == [77] * 3
    assert curves[0] == curves[1]


def test_a_repeated_request_is_answered_from_memory(client, monkeypatch):
    asked, answer = [], Answers.to
    monkeypatch.setattr(Answers, "to", lambda *given: asked.append(given[2]) or answer(*given))
    request = {"workspace": {"scenario": unseen()}}

    def post(page, **headers):
        return client.post(f"/_epidash/live/{page}", json=request, headers=headers)

    first, second = post("explore"), post("explore")
    assert (second.data, second.headers) == (first.data, first.headers)
    assert post("explore", **{"Accept-Encoding": "gzip"}).headers["Content-Encoding"] == "gzip"
    assert post("explore", **{"Content-Encoding": "gzip"}).status_code == 415
    # What Fit shows depends on the uploads too.
    assert not any(post("fit").json["isRepeatable"] for _ in range(2))
    assert asked == ["explore", "explore", "fit", "fit"]


def test_what_is_folded_away_is_left_out(client):
    def answer(opened):
        workspace = {"scenario": {"model": "seihfdr"}, "opened": opened}
        return client.post("/_epidash/live/explore", json={"workspace": workspace}).json

    folded, whole = answer({}), answer({"numbers": True, "settings": True})
    assert folded["cards"] == {key: whole["cards"][key] for key in ("r0", "peak", "end", "deaths")}
    assert (len(whole["cards"]), folded["derived"], folded["link"]) == (7, {}, whole["link"])
    assert whole["derived"]
