"""What the server gives the presentation view."""

import numpy as np
import pytest

from epidash.errors import InputError
from epidash.models.library import all_models
from epidash.web.pages.present import page as present
from epidash.web.workspace import Workspace, links
from tests import reference

SIR = reference.scenario("sir", parameters={"beta": 0.5, "gamma": 0.2})
DISTANCING = {"name": "Distancing", "parameter": "beta", "factor": 0.5, "start": 20, "end": 60}
OWN = """
name = "Rumour"
infected = ["T"]
prevalence = ["T"]
[compartments]
U = { label = "Unaware" }
T = { label = "Telling" }
[parameters]
chat = { label = "Chat", default = 0.4, range = [0, 2] }
[[flows]]
from = "U"
to = "T"
rate = "chat * U * T / N"
kind = "infection"
"""


def live(scenario, **more):
    return present.live(Workspace.read({"scenario": scenario, **more}, "Test"))


def sliders(scenario):
    return {slider["key"]: slider["props"] for slider in live(scenario)["presentation"]["sliders"]}


@pytest.mark.parametrize("model", all_models())
def test_every_parameter_and_start_can_be_picked(model):
    presentation, definition = live({"model": model})["presentation"], all_models()[model]
    keys = [slider["key"] for slider in presentation["sliders"]]
    assert len(keys) == len(set(keys))
    assert {f"parameters.{n}" for n in definition.parameters if n not in definition.lags} <= {*keys}
    assert sum(key.startswith("initial.") for key in keys) == len(definition.compartments) - 1
    assert {*presentation["usualSliders"]} <= {*keys}
    assert presentation["usualSliders"]


def test_the_usual_sliders_are_r0_the_interventions_and_what_was_changed():
    scenario = {"model": "seir", "parameters": {"beta": 0.77}, "initial": {"I": 123}}
    usual = live(scenario | {"interventions": [DISTANCING]})["presentation"]["usualSliders"]
    assert usual[:3] == ["r0", "interventions.0.strength", "interventions.0.start"]
    assert "initial.I" in usual
    assert "parameters.beta" not in usual


def test_an_interventions_days_cannot_be_dragged_past_each_other():
    offered = sliders(SIR | {"interventions": [DISTANCING]})
    assert offered["interventions.0.start"]["range"] == (0, 59)
    assert offered["interventions.0.end"]["range"] == (21, 365)
    assert offered["interventions.0.start"]["label"] == "Distancing: from day"


def test_a_parameter_that_follows_a_series_has_no_slider():
    assert "parameters.gamma" not in sliders(SIR | {"series": {"gamma": [[0, 0.2], [9, 0.3]]}})


def test_an_own_model_with_a_pinned_run():
    answer = live({"model": {"source": OWN}}, pins=[{"name": "Flu", "scenario": SIR}])
    assert "parameters.chat" in answer["presentation"]["usualSliders"]
    assert "Flu" in [trace["name"] for trace in answer["figures"]["presented"]["data"]]


def test_playing_dwells_on_the_outbreak():
    playback = live(SIR)["playback"]
    progress = np.array(playback["progress"])
    assert (progress[0], progress[-1]) == (0, 1)
    assert (np.diff(progress) > 0).all()
    # This outbreak is over in the first quarter of the year.
    assert progress[playback["days"].index(91)] > 0.7


def test_a_run_in_which_nothing_happens_plays_evenly():
    playback = live(SIR | {"initial": {"I": 0}, "days": 10})["playback"]
    assert playback["progress"] == pytest.approx(np.linspace(0, 1, 11))


def test_the_totals_so_far_match_an_independent_solver():
    playback = live(SIR)["playback"]
    susceptible = reference.trajectory(SIR, [0, 40])["S"].iloc[-1]
    assert playback["totals"]["infected"][40] == pytest.approx(1e6 - susceptible, rel=1e-4)


def test_the_chart_does_not_say_how_the_run_turns_out():
    answer = live({"model": "seihfdr", "preset": "sierra-leone-2014"})
    assert answer["figures"]["presented"]["layout"]["annotations"] == []
    assert answer["playback"]["milestones"][0]["key"] == "peak"


def test_a_link_keeps_the_view_even_with_another_models_picks():
    view = {"sliders": ["r0", "parameters.nowhere"], "cards": [], "show": "both", "day": 30}
    link = links.encode(Workspace.read({"scenario": SIR, "present": view}, "Test"))
    assert links.decode(link).present.to_dict() == view


def test_too_many_picks_are_refused_by_name():
    with pytest.raises(InputError, match=r"present\.sliders may hold at most 8"):
        live(SIR, present={"sliders": ["r0"] * 9})
