"""The description of the scenario's fields, which the sidebar, Present and Learn share."""

from types import SimpleNamespace

import pytest

from epidash.lessons.format import Slider
from epidash.simulation.scenario import resolve
from epidash.web.components import fields
from epidash.web.pages.learn.sliders import slider_props
from epidash.web.pages.present.sliders import offered_fields


def test_the_keys_that_links_store_lead_to_their_values():
    scenario = {
        "model": "sir",
        "interventions": [
            {"parameter": "beta", "factor": 0.5, "start": 20, "end": 60},
            {"parameter": "gamma", "value": 0.3, "start": 5},
        ],
        "pulses": [{"from": "S", "to": "R", "fraction": 0.1, "start": 3}],
    }
    assert {field.key: field.place for field in offered_fields(resolve(scenario))} == {
        "r0": (),
        "parameters.beta": ("parameters", "beta"),
        "parameters.gamma": ("parameters", "gamma"),
        "interventions.0.strength": ("interventions", 0, "factor"),
        "interventions.0.start": ("interventions", 0, "start"),
        "interventions.0.end": ("interventions", 0, "end"),
        "interventions.1.strength": ("interventions", 1, "value"),
        "interventions.1.start": ("interventions", 1, "start"),
        "pulses.0.strength": ("pulses", 0, "fraction"),
        "pulses.0.start": ("pulses", 0, "start"),
        "population": ("population",),
        "days": ("days",),
        "initial.I": ("initial", "I"),
        "initial.R": ("initial", "R"),
        "bed_share": ("bed_share",),
        "beds_per_1000": ("beds_per_1000",),
        "beds_free": ("beds_free",),
    }


def test_present_offers_every_setting():
    scenario = resolve({"model": "seihfdr", "preset": "sierra-leone-2014"})
    settings = {"population", "days", "beds_per_1000", "beds_free"}
    assert settings <= {field.key for field in offered_fields(scenario)}


@pytest.mark.parametrize(("r0", "end"), [(2, 5), (6, 10), (12, 20)])
def test_a_lesson_has_the_sidebars_r0_range(r0, end):
    scenario = resolve({"model": "sir", "parameters": {"beta": r0 / 10, "gamma": 0.1}})
    in_sidebar = fields.parameter_groups(scenario)[0].usual[0].props
    in_lesson = slider_props(SimpleNamespace(scenario=scenario), Slider(name="r0"))
    assert in_sidebar["range"] == in_lesson["range"] == (0, end)
