"""Bad input raises an InputError that names the field, the value and what is allowed."""

import math

import pytest

import epidash


def message(scenario):
    with pytest.raises(epidash.InputError) as caught:
        epidash.simulate(scenario)
    text = str(caught.value)
    assert "\n" not in text
    return text


def intervention(**fields):
    return {"interventions": [{"parameter": "beta", "start": 10, **fields}]}


def pulse(**fields):
    return {"pulses": [{"from": "S", "to": "R", "fraction": 0.5, "start": 10, **fields}]}


# Fields laid over an SIR scenario, and the words that the message must hold.
REFUSED = {
    "negative rate": ({"parameters": {"beta": -0.5}}, ["beta", "-0.5", "at least 0"]),
    "share over 1": (
        {"model": "seihfr", "parameters": {"theta": 1.2}},
        ["theta", "1.2", "between 0 and 1"],
    ),
    "index over 5": ({"model": "seir-hcd", "parameters": {"a": 6}}, ["6", "between 0 and 5"]),
    "more infected than exist": ({"population": 100, "initial": {"I": 101}}, ["initial", "100"]),
    "shares over 100%": ({"initial": {"I": "60%", "R": "50%"}}, ["initial", "population"]),
    "no room for the immune": (
        {"model": "seihfdr", "parameters": {"k": 0.5}, "initial": {"I": "60%"}},
        ["initial", "population"],
    ),
    "negative start": ({"initial": {"I": -1}}, ["initial.I", "-1", "at least 0"]),
    "words for a start": ({"initial": {"I": "many"}}, ["initial.I", "many"]),
    "nobody at all": ({"population": 0}, ["population", "at least 1"]),
    "no days": ({"days": 0}, ["days", "at least 1"]),
    "over 100 years": ({"days": 36501}, ["days", "36501", "36,500"]),
    "part of a day": ({"days": 10.5}, ["days", "10.5", "whole"]),
    "later version": ({"version": 99}, ["version", "99"]),
    "impossible date": ({"start_date": "2014-13-45"}, ["start_date", "2014-13-45"]),
    "preset of another model": ({"preset": "wuhan-2020"}, ["wuhan-2020", "'sir'", "influenza"]),
    "list of parameters": ({"parameters": [0.5]}, ["parameters"]),
    "neither factor nor value": (intervention(), ["interventions", "factor", "value"]),
    "factor and value": (intervention(factor=1, value=1), ["interventions", "factor", "value"]),
    "negative factor": (intervention(factor=-1), ["factor", "-1"]),
    "negative value": (intervention(value=-1), ["beta", "-1", "at least 0"]),
    "end before start": (intervention(factor=0.5, end=5), ["interventions", "end", "start"]),
    "share pushed over 1": (
        {"model": "seihfr", "parameters": {"theta": 0.6}}
        | intervention(parameter="theta", factor=2),
        ["theta", "between 0 and 1"],
    ),
    "pulse of more than all": (pulse(fraction=1.5), ["fraction", "1.5"]),
    "pulse every 0 days": (pulse(every=0), ["every"]),
    "negative series": ({"series": {"beta": [[0, 0.5], [9, -1]]}}, ["series", "beta", "-1"]),
    "empty series": ({"series": {"beta": []}}, ["series", "beta"]),
}

# Fields, the name as it was typed, and the nearest one.
MISSPELT = {
    "model": ({"model": "sir_vital"}, "sir_vital", "sir-vital"),
    "preset": ({"preset": "liberia-2041"}, "liberia-2041", "liberia-2014"),
    "country": ({"country": "SLEE"}, "SLEE", "SLE"),
    "field": ({"populaton": 100}, "populaton", "population"),
    "parameter": ({"parameters": {"gama": 0.1}}, "gama", "gamma"),
    "compartment": ({"initial": {"i": 1}}, "i", "I"),
    "parameter of an intervention": (intervention(parameter="betta", factor=0), "betta", "beta"),
    "field of an intervention": (intervention(facter=0.5), "facter", "factor"),
    "compartment of a pulse": (pulse(to="r"), "r", "R"),
    "parameter of a series": ({"series": {"bet": [[0, 0.5]]}}, "bet", "beta"),
}

PLACES = {
    "beta": lambda value: {"parameters": {"beta": value}},
    "initial.I": lambda value: {"initial": {"I": value}},
    "population": lambda value: {"population": value},
    "days": lambda value: {"days": value},
    "factor": lambda value: intervention(factor=value),
    "fraction": lambda value: pulse(fraction=value),
    "series": lambda value: {"series": {"beta": [[0, value]]}},
}


def test_input_error_is_a_value_error():
    assert issubclass(epidash.InputError, ValueError)


@pytest.mark.parametrize("name", REFUSED)
def test_refused(name):
    fields, words = REFUSED[name]
    text = message({"model": "sir"} | fields)
    for word in words:
        assert word in text


@pytest.mark.parametrize("name", MISSPELT)
def test_a_misspelling_gets_the_nearest_name(name):
    fields, typed, nearest = MISSPELT[name]
    text = message({"model": "sir"} | fields)
    assert f"'{typed}'" in text
    assert f"Did you mean '{nearest}'?" in text


@pytest.mark.parametrize("field", PLACES)
@pytest.mark.parametrize("value", [math.nan, math.inf, "", True, [1]], ids=repr)
def test_what_is_not_a_number(field, value):
    assert field in message({"model": "sir"} | PLACES[field](value))


@pytest.mark.parametrize("field", ["beta", "initial.I"])
def test_an_empty_box(field):
    assert field in message({"model": "sir"} | PLACES[field](None))


def test_a_name_from_another_model_lists_those_allowed():
    assert "S, I, R" in message({"model": "sir", "initial": {"E": 5}})
    assert "beta, gamma" in message({"model": "sir", "parameters": {"sigma": 0.2}})


@pytest.mark.parametrize("scenario", [{}, {"model": None}, {"model": 3}], ids=repr)
def test_the_model_is_required(scenario):
    assert "model" in message(scenario)


@pytest.mark.parametrize("scenario", [None, [], 3], ids=repr)
def test_what_is_not_a_scenario(scenario):
    assert "scenario" in message(scenario).lower()


@pytest.mark.parametrize(
    "fields",
    [
        {"parameters": {"beta": 50}},
        {"population": 100, "initial": {"I": 100}},
        {"initial": {"I": "70%", "R": "30%"}},
        {"days": 1},
    ],
    ids=["past the slider", "everyone infected", "shares that make 100%", "one day"],
)
def test_values_at_the_edge_are_accepted(fields):
    assert epidash.simulate({"model": "sir"} | fields).table["S"].min() >= 0
