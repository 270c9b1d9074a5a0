"""Patients and beds in a model without a hospital."""

import math

import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from epidash.errors import InputError
from epidash.simulation.result import Result
from epidash.simulation.scenario import resolve

PEOPLE, FIRST_CASES, BETA, GAMMA = 100_000, 10, 0.25, 0.1
SIR = {
    "model": "sir",
    "population": PEOPLE,
    "initial": {"I": FIRST_CASES},
    "parameters": {"beta": BETA, "gamma": GAMMA},
}
THRESHOLD = PEOPLE * GAMMA / BETA


def cases(susceptible):
    """SIR's conserved quantity gives I for each S."""
    return PEOPLE - susceptible + THRESHOLD * math.log(susceptible / (PEOPLE - FIRST_CASES))


def days_above(level):
    """The time for which I is above a level, from dt = -N dS / (beta S I)."""
    low, high = (brentq(lambda s: cases(s) - level, THRESHOLD, end) for end in (1, PEOPLE))
    return quad(lambda s: PEOPLE / (BETA * s * cases(s)), low, high)[0]


@pytest.mark.parametrize("days", [20, 300])
@pytest.mark.parametrize(
    ("given", "beds"), [({}, 300), ({"beds_per_1000": 8, "beds_free": 0.5}, 400)]
)
def test_the_load_matches_the_closed_form(given, beds, days):
    found = Result(resolve(SIR | given | {"bed_share": 0.08, "days": days})).indicators
    assert found.hospital_peak == pytest.approx(0.08 * cases(THRESHOLD), rel=1e-5)
    assert found.days_over_capacity == pytest.approx(days_above(beds / 0.08), abs=0.05)


def test_without_a_share_the_indicators_have_no_hospital_but_the_chart_assumes_one():
    result = Result(resolve(SIR | {"beds_per_1000": 2}))
    assert (result.indicators.hospital_peak, result.indicators.days_over_capacity) == (None, None)
    expected = (0.05 * cases(THRESHOLD), 200, days_above(200 / 0.05))
    assert result.hospital_load == pytest.approx(expected, rel=1e-3)


def test_a_share_of_zero_needs_no_beds():
    found = Result(resolve(SIR | {"bed_share": 0, "beds_free": 0})).indicators
    assert (found.hospital_peak, found.days_over_capacity) == (0, 0)


@pytest.mark.parametrize(
    "given", [{}, {"bed_share": 0.1}, {"beds_per_1000": 2.0}, {"beds_free": 0.5}]
)
def test_only_the_given_bed_fields_are_saved(given):
    saved = resolve(SIR | {"country": "DEU"} | given).to_dict()
    assert {key: value for key, value in saved.items() if key.startswith("bed")} == given


def test_a_model_with_a_hospital_refuses_a_share():
    with pytest.raises(InputError) as raised:
        resolve({"model": "seir-hcd", "bed_share": 0.1})
    assert raised.value.code == "bed_share_not_used"
