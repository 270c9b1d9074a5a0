"""Links and scenario files bring back exactly what went in, now and in later versions."""

import base64
import json
import tracemalloc
import zlib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import epidash
from epidash import InputError
from epidash.models.library import all_models
from epidash.simulation.files import read_scenario_file, write_scenario_file
from epidash.simulation.scenario import resolve
from epidash.web.workspace import Workspace, links
from tests import reference
from tests.paths import FIXTURES

# Users hold links and files like these two. Never regenerate them.
V1_LINK = (FIXTURES / "link-v1.txt").read_text("utf-8").strip()
V1_FILE = (FIXTURES / "scenario-v1.json").read_bytes()
V1_SCENARIO = {
    "version": 1,
    "model": "sir",
    "preset": "liberia-2014",
    "population": 1e6,
    "parameters": {"beta": 0.3, "gamma": 0.1},
    "initial": {"I": 10, "R": "4%"},
    "days": 200,
    "start_date": "2014-05-25",
    "interventions": [
        {"name": "Écoles fermées", "parameter": "beta", "start": 30, "end": 90, "factor": 0.5}
    ],
    "pulses": [{"from": "S", "to": "R", "fraction": 0.1, "start": 50, "every": 365}],
    "series": {"gamma": [[0, 0.1], [60, 0.125]]},
}

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=40)
names = st.text(max_size=30) | st.sampled_from(["=1+1", "<b>", "#v1.%20&", "Эбола 🦠"])
shares = st.floats(0, 1)
days = st.floats(0, 1000)


@st.composite
def scenarios(draw):
    model_id = draw(st.sampled_from(sorted(all_models())))
    model = all_models()[model_id]
    values = {n: p.default * draw(st.floats(0.5, 1)) for n, p in model.parameters.items()}
    changeable = st.sampled_from(sorted(model.transmission))
    effects = st.dictionaries(st.sampled_from(["factor", "value"]), shares, min_size=1, max_size=1)
    interventions = [
        {"name": draw(names), "parameter": draw(changeable), "start": start}
        | draw(st.sampled_from([{}, {"end": start + 0.1}]))
        | draw(effects)
        for start in draw(st.lists(days, max_size=3))
    ]
    pulses = [
        {"from": "S", "to": "I", "fraction": draw(shares), "start": start}
        | draw(st.fixed_dictionaries({}, optional={"every": st.floats(100, 400)}))
        for start in draw(st.lists(days, max_size=2))
    ]
    points = st.dictionaries(st.floats(-50, 500), shares, min_size=1, max_size=5).map(
        lambda by_day: [list(point) for point in sorted(by_day.items())]
    )
    return {
        "model": model_id,
        "population": draw(st.floats(100, 8e9)),
        "parameters": values,
        "initial": {"I": draw(st.floats(0, 20) | st.sampled_from(["0.5%", "4%"]))},
        "days": draw(st.integers(1, 36500)),
        "start_date": draw(st.integers(1000, 9000).map("{}-02-28".format)),
        "interventions": interventions,
        "pulses": pulses,
        "series": draw(st.dictionaries(changeable, points, max_size=2)),
    }


def link_to(content, version=1):
    return f"v{version}." + base64.urlsafe_b64encode(zlib.compress(content)).decode().rstrip("=")


@seeded
@given(scenarios(), st.lists(st.tuples(names, scenarios()), max_size=2), st.booleans())
def test_a_link_brings_back_every_value(scenario, pins, log):
    pinned = [{"name": name, "scenario": each} for name, each in pins]
    sent = Workspace.read({"scenario": scenario, "pins": pinned, "view": {"log": log}}, "Test")
    link = links.encode(sent)
    opened = links.decode(f"#{link}")
    assert scenario.items() <= opened.scenario.items()
    for (name, each), pin in zip(pins, opened.pins, strict=True):
        assert pin.name == name
        assert each.items() <= pin.scenario.items()
    assert opened.view.log == log
    assert links.encode(opened) == link


@seeded
@given(scenarios(), st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]), st.booleans())
def test_a_file_brings_back_every_value(scenario, encoding, is_windows):
    text = write_scenario_file(resolve(scenario))
    resaved = text.replace("\n", "\r\n") if is_windows else text
    loaded = resolve(read_scenario_file(resaved.encode(encoding)))
    assert scenario.items() <= loaded.to_dict().items()
    assert write_scenario_file(loaded) == text


def test_a_link_carries_the_users_own_model():
    source = (Path(epidash.__file__).parent / "models/catalog/sir.toml").read_text("utf-8")
    link = links.encode(Workspace(scenario={"model": {"source": source}}))
    assert links.decode(link).scenario["model"] == {"source": source}


def test_the_version_1_link_opens():
    opened = links.decode(V1_LINK)
    assert V1_SCENARIO.items() <= opened.scenario.items()
    (pin,) = opened.pins
    assert pin.name == "Baseline"
    untouched = V1_SCENARIO | {"interventions": [], "pulses": [], "series": {}}
    assert untouched.items() <= pin.scenario.items()
    assert (opened.view.quantity, opened.view.log) == ("daily", True)
    assert (opened.compare.quantity, opened.compare.baseline) == ("total_infected", 1)


def test_the_version_1_file_opens_and_runs_to_the_same_numbers():
    loaded = read_scenario_file(V1_FILE)
    assert V1_SCENARIO.items() <= resolve(loaded).to_dict().items()
    expected = reference.table(V1_SCENARIO | {"initial": {"I": 10, "R": 40_000}})
    table = epidash.simulate(loaded).table
    assert table[list("SIR")].to_numpy() == pytest.approx(expected[list("SIR")].to_numpy(), 1e-4)


def test_a_link_cut_off_anywhere_is_refused():
    for length in range(len(V1_LINK)):
        with pytest.raises(InputError, match="cut off or damaged"):
            links.decode(V1_LINK[:length])


@pytest.mark.parametrize("link", [f"{V1_LINK}.", f"{V1_LINK})", V1_LINK.replace(".", "%2E")])
def test_a_link_survives_a_chat_program(link):
    assert links.decode(link) == links.decode(V1_LINK)


def test_a_newer_version_asks_for_an_update():
    with pytest.raises(InputError, match=r"version 2.*update epidash"):
        links.decode(link_to(b"a format not invented yet", version=2))
    newer = json.dumps({"version": 2, "model": "sir", "ages": [0, 18]}).encode()
    with pytest.raises(InputError, match=r"version 2.*update epidash"):
        resolve(read_scenario_file(newer))


def test_an_oversized_link_is_refused_before_it_is_unpacked():
    link = link_to(b" " * 20 * links.MAX_UNPACKED_BYTES)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="over 2 MB"):
            links.decode(link)
        _, most = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert most < 5 * links.MAX_UNPACKED_BYTES


def test_a_bad_pinned_run_is_named():
    pins = [{"name": "Mine", "scenario": {"model": "sir", "parameters": {"beta": -1}}}]
    with pytest.raises(InputError, match=r"Pinned run 'Mine'.*beta"):
        links.decode(link_to(json.dumps({"pins": pins}).encode()))
