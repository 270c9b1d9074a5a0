"""Whatever is sent, the server answers with a message or a 4xx, and logs no error.

MUTATIONS=100 makes the seeded search longer: that many variants of each real request.
"""

import base64
import copy
import gzip
import io
import json
import logging
import os
import random

import pytest

from epidash.web.app import PAGES, create_app
from epidash.web.pages.analyse.page import VIEWS
from tests.commands import COMMANDS
from tests.paths import FIXTURES

MUTATIONS = int(os.environ.get("MUTATIONS", "4"))
SCENARIO = json.loads((FIXTURES / "scenario-v1.json").read_text("utf-8"))
CALLBACKS = "/_dash-update-component"
SETUP = {"model": "sir", "preset": "liberia-2014", "country": None}
SPANS = {"sir.beta": {"low": 0.2, "high": 0.4, "varied": True}}
POINTS = {"measure": "current_cases", "label": "Ill", "compartments": ["I"]}
WORKSPACE = {
    "scenario": SCENARIO,
    "view": {"quantity": "compartments", "log": True, "percent": True},
    "pins": [{"name": "First", "scenario": {"model": "seir", "days": 100}}],
    "compare": {"quantity": "prevalence", "baseline": 1},
    "observed": [
        POINTS | {"start_date": "2014-05-25", "days": [1, 2], "spans": [1, 1], "counts": [3, 8]}
    ],
}
VIEW_SETTINGS = {
    "phase": {"x": "S", "y": "I", "starts": [{"S": 0.5, "I": 0.1}]},
    "threshold": {"parameter": "beta"},
    "sensitivity": {"form": "full", "compartment": "I", "day": 20},
    "sweeps": {"first": "beta", "second": "gamma", "spans": SPANS, "indicator": None},
    "ranges": {"spans": SPANS, "quantity": "prevalence", "samples": 64},
    "chance": {"quantity": "prevalence", "runs": 200, "seed": 1},
}
ARGUMENTS = {
    "fit_disease": "influenza",
    "fit_model": "seird",
    "fit_country": "ITA",
    "fit_population": 5000,
    "open_query": "?model=sir&preset=liberia-2014&country=GIN",
    "open_link": (FIXTURES / "link-v1.txt").read_text().strip(),
    "open_step": ["threshold", 1],
    "load_file": base64.b64encode(json.dumps(SCENARIO).encode()).decode(),
    "choose_model": "seir",
    "choose_preset": "measles",
    "choose_country": "GIN",
    "use_country_ages": "KEN",
    "toggle_band": 10,
    "paste_groups": "Town,80,12,1\nVillage,20,4,7",
    "pin": "Mine",
    "use_plan": {"changes": {"pulses": []}, "shows_patients": True},
    "add_change": "parameter:beta",
    "switch_effect": [0, "value"],
    "set_series": ["beta", "0, 0.3\n20, 0.1"],
}
ODD_VALUES = [
    *(None, True, False, 0, -1, 1, 2, 0.5, 99, 1e-320, 1e308, -1e308, 2**63, -(2**63), 10**30),
    *("", " ", "x", "\0", "é😀", "1/0", "nan", "1e999", "50%", "I", "beta", "sis", "x" * 5000),
    *("0001-01-01", "9999-12-31", [], [[]], [None], [0, 0], ["I", "I"], {}, {"": None}, {"I": {}}),
]


def callback(outputs, store, value):
    named = [{"id": name, "property": "children"} for name in outputs]
    joined = "...".join(f"{name}.children" for name in outputs)
    return CALLBACKS, {
        "output": f"..{joined}.." if len(named) > 1 else joined,
        "outputs": named if len(named) > 1 else named[0],
        "inputs": [{"id": store, "property": "data", "value": value}],
        "changedPropIds": [f"{store}.data"],
    }


def real_requests(client):
    """An address and a body for every page, view, command, export and layout callback."""
    draft = client.post("/_epidash/build/scenario", json={"scenario": {"model": "sir"}}).json
    fit = client.post("/_epidash/fit/example/boarding-school").json
    own = {
        "build": {"build": draft},
        "fit": fit | {"fit": fit["fit"] | {"step": "setup"}},
        "learn": {"lesson": {"id": "threshold", "step": 2, "answer": 1, "rolls": 0}},
        "present": {"present": {"sliders": ["parameters.beta"], "cards": ["r0"], "day": 9}},
    }
    study = {"compare": {"study": {"preset": "sierra-leone-2014", "start": 0}}}
    own |= {"use_model": own["build"], "show_solution": own["learn"], "pin_study": study}
    for page in (page.name for page in PAGES):
        yield f"/_epidash/live/{page}", {"workspace": WORKSPACE | own.get(page, {})}
    for view in VIEWS:
        analyse = {"view": view, "settings": {view: VIEW_SETTINGS.get(view, {})}}
        yield "/_epidash/live/analyse", {"workspace": {"scenario": SCENARIO, "analyse": analyse}}
    for name in COMMANDS.by_name:
        workspace = {"scenario": SCENARIO} | own.get(name, {})
        yield f"/_epidash/command/{name}", {"workspace": workspace, "argument": ARGUMENTS.get(name)}
    for kind in ("scenario", "csv", "xlsx", "report"):
        yield f"/_epidash/export/{kind}", {"workspace": WORKSPACE, "argument": "<svg/>"}
    yield "/_epidash/link", {"workspace": WORKSPACE}
    yield "/_epidash/qr", {"argument": "http://localhost/#v1.x"}
    yield "/_epidash/build/scenario", {"scenario": SCENARIO}
    yield "/_epidash/build/draft", {"draft": draft}
    yield "/_epidash/build/file", {"file": base64.b64encode(draft["source"].encode()).decode()}
    changes = [{"targets": ["beta"], "byFactor": True}]
    shape = {"setup": SETUP, "interventions": changes, "pulses": 1, "series": ["gamma"]}
    yield callback(["page"], "page-state", "explore")
    yield callback(
        ["provenance", "adder", "reset-all", "main-sliders", "more-settings"], "setup-state", SETUP
    )
    yield callback(["changes"], "changes-state", shape)
    yield callback(["view"], "view-state", {"setup": SETUP, "view": "sweeps"})


def places(part):
    for key in list(part) if isinstance(part, dict) else range(len(part)):
        yield part, key
        if isinstance(part[key], dict | list):
            yield from places(part[key])


def mutated(body, chance):
    body = copy.deepcopy(body)
    holder, key = chance.choice(list(places(body)))
    roll, old = chance.random(), holder[key]
    if roll < 0.1:
        del holder[key]
    elif roll < 0.2 and isinstance(holder, dict):
        holder[str(chance.choice(ODD_VALUES))] = holder.pop(key)
    elif roll < 0.4 and isinstance(old, str) and old:
        cut = chance.randrange(len(old))
        holder[key] = old[:cut] + chance.choice(["", "\0", "é", "[", "-", "9"]) + old[cut + 1 :]
    else:
        holder[key] = chance.choice(ODD_VALUES)
    return body


@pytest.fixture(scope="module")
def client():
    return create_app().server.test_client()


@pytest.fixture(autouse=True)
def nothing_is_logged(caplog):
    yield
    assert [r.getMessage() for r in caplog.get_records("call") if r.levelno > logging.INFO] == []


def test_mutations_of_real_requests(client):
    chance = random.Random(MUTATIONS)
    for address, body in real_requests(client):
        answer = client.post(address, json=body)
        assert answer.status_code == 200, answer.text
        assert not answer.is_json or "problem" not in answer.json, address
        for _ in range(MUTATIONS):
            variant = mutated(body, chance)
            assert client.post(address, json=variant).status_code < 500, (address, variant)


@pytest.mark.parametrize(
    "address",
    ["/_epidash/live/explore", "/_epidash/command/pin", "/_epidash/build/draft", CALLBACKS],
)
@pytest.mark.parametrize(
    ("body", "status", "said"),
    [
        pytest.param(b"", 400, "not valid JSON", id="empty"),
        pytest.param(b'{"workspace": {', 400, "not valid JSON", id="cut off"),
        pytest.param(b'{"argument": NaN}', 400, "not valid JSON", id="NaN"),
        pytest.param(b'{"argument": "\\ud800"}', 400, "not valid JSON", id="lone surrogate"),
        pytest.param(b'{"argument": "\xe9"}', 400, "not valid JSON", id="Latin-1"),
        pytest.param("{}".encode("utf-16"), 400, "not valid JSON", id="UTF-16"),
        pytest.param(b"[" * 300 + b"]" * 300, 400, "nested more than 32 deep", id="deep"),
        pytest.param(b"[" * 10**6 + b"]" * 10**6, 400, "The request is", id="very deep"),
        pytest.param(b" " * 4_000_001, 413, "4 MB", id="large"),
    ],
)
def test_a_bad_body_is_refused(client, address, body, status, said):
    answer = client.post(address, data=body, content_type="application/json")
    assert answer.status_code == status
    assert said in answer.json["problem"]


class Broken(io.BytesIO):
    def readinto(self, _):
        raise RuntimeError("Invalid chunk size")


@pytest.mark.parametrize("address", ["/_epidash/link", "/_epidash/fit/upload"])
@pytest.mark.parametrize(("stream", "said"), [(io.BytesIO, "cut off"), (Broken, "damaged")])
def test_half_a_body_is_not_taken_for_the_whole(client, address, stream, said):
    as_gunicorn = {"wsgi.input": stream(b"{}"), "wsgi.input_terminated": True}
    answer = client.post(address, data=b"{}  ", environ_overrides=as_gunicorn)
    assert answer.status_code == 400
    assert said in answer.json["problem"]


def test_a_damaged_job_handle_is_refused(client):
    address, body = callback(["page"], "page-state", "explore")
    assert client.post(f"{address}?endId=a~é", json=body).status_code == 400


def test_a_compressed_body_is_not_inflated(client):
    body = gzip.compress(json.dumps(callback(["page"], "page-state", "explore")[1]).encode())
    headers = {"Content-Encoding": "gzip", "Content-Type": "application/json"}
    assert client.post(CALLBACKS, data=body, headers=headers).status_code == 415


@pytest.mark.parametrize(
    "change",
    [{"output": "no.such"}, {"outputs": []}, {"inputs": [[]]}, {"state": 1}, {"streamCancel": {}}],
)
def test_a_request_that_fits_no_callback_is_refused(client, change):
    address, body = callback(["page"], "page-state", "explore")
    assert client.post(address, json=body | change).status_code == 400


@pytest.mark.parametrize(
    "path",
    [
        "/favicon.ico",
        "/robots.txt",
        "/fit/more",
        "/fit//",
        "/assets/",
        "/assets/js",
        "/assets/%00",
        "/assets/%2e%2e/app.py",
        pytest.param("/assets/" + "x" * 5000, id="long"),
        "/_dash-component-suites/os/path.js",
        "/_dash-component-suites/dash/dash.py",
        "/_epidash/nothing",
        "/_epidash/lessons/%ff.toml",
    ],
)
def test_an_unknown_address_is_not_the_app(client, path):
    answer = client.get(path, headers={"Accept": "text/html"})
    assert answer.status_code == 404
    assert '<a href="/">Open epidash</a>' in answer.text
