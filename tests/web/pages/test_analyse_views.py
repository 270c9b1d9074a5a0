"""Each view of the Analyse page can be laid out and answered for each built-in model."""

import re

import orjson
import pytest

from epidash.models.library import all_models
from epidash.simulation import phrases
from epidash.web.pages.analyse.page import VIEWS
from epidash.web.workspace import Workspace, run
from epidash.web.workspace.commands.choices import choose_model
from epidash.web.workspace.held import Held
from tests import reference


@pytest.mark.parametrize("model", all_models())
def test_every_view_states_a_finding(model):
    workspace = choose_model(Workspace(), model).workspace
    for view in VIEWS.values():
        assert view.layout(run(workspace.scenario).scenario)
        answer = view.live(workspace)
        assert re.fullmatch(r"\w.*[.!?]", answer["sentence"]), view.name
        assert not re.search(r"\b(nan|inf|None)\b", answer["sentence"]), view.name
        orjson.dumps(answer, option=orjson.OPT_SERIALIZE_NUMPY)


def test_every_view_that_a_released_link_can_name_still_exists():
    released = "diagram equations equilibria phase threshold elasticities sensitivity sweeps"
    assert VIEWS.keys() >= {*released.split(), "ranges", "chance"}


TOWN = {"model": "sir", "preset": "new-infection"}


@pytest.mark.parametrize(("day", "words"), [(None, "about equally on"), (20, "most on transm")])
def test_sensitivity_tells_a_tie_from_a_lead(day, words):
    # Scaling both rates only rescales time, which leaves I as it is at its peak.
    workspace = Workspace(scenario=TOWN, analyse={"settings": {"sensitivity": {"day": day}}})
    assert words in VIEWS["sensitivity"].job(workspace, lambda *_: None)["sentence"]


def test_the_diagrams_sentence_gives_the_arrows_number_on_the_day_that_it_names():
    campaign = {"from": "S", "to": "R", "fraction": 0.6, "start": 20}
    scenario = reference.scenario("sir", parameters={"beta": 0.25, "gamma": 0.1}, pulses=[campaign])
    state = reference.trajectory(scenario, [0, 19])
    s, i, r = (list(state[name])[-1] for name in "SIR")
    sentence = VIEWS["diagram"].live(Workspace(scenario=scenario))["sentence"]
    flow = phrases.people(0.25 * s * i / (s + i + r))
    assert f"on day 19, just before an intervention, at {flow} people a day" in sentence


def test_the_threshold_says_that_the_rate_is_fixed_while_r0_is_held():
    workspace = Workspace(
        scenario=TOWN | {"parameters": {"beta": 1, "gamma": 1 / 3}},
        held=Held(r0=3, rates={"beta": 1}),
        analyse={"settings": {"threshold": {"parameter": "gamma"}}},
    )
    sentence = VIEWS["threshold"].live(workspace)["sentence"]
    assert "at 1 day:" in sentence
    assert "as fixed at 1 per day, although the sidebar holds R₀" in sentence
