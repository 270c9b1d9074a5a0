"""What holds for any values. The examples are the same on every run."""

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import epidash
from tests.reference import MODELS, scenario

# Shrinking a failure would take thousands of solves.
seeded = settings(
    derandomize=True, database=None, deadline=None, max_examples=10, phases=[Phase.generate]
)

# Upper limits of the parameters that are not rates.
LIMITS = {
    "seihfr": {"delta": 1, "theta": 1},
    "seihfdr": {"delta": 1, "theta": 1, "k": 0.4},
    "seir-hcd": {"a": 5},
    "svis-mass-action": {"q": 1},
    "svis-standard": {"q": 1},
}
CONSTANT_POPULATION = [model for model in MODELS if not model.startswith("svis")]
# With births or waning immunity, an earlier wave can leave fewer cases by a given day.
ONE_WAVE = {
    **dict.fromkeys(["si", "sir", "seir", "seird", "siuwr"], "beta"),
    "seihfr": "beta_F",
}


@st.composite
def scenarios(draw, model, scheduled=True):
    case = scenario(model, 10 ** draw(st.floats(2, 9.9)), days=draw(st.integers(1, 800)))
    limits = LIMITS.get(model, {})
    parameters = case["parameters"]
    for name in parameters:
        if name in limits:
            parameters[name] = limits[name] * draw(st.integers(0, 100)) / 100
        else:
            parameters[name] *= 4 ** draw(st.floats(-1, 1))
    others = list(MODELS[model].compartments.replace("S", ""))
    case["initial"] = {
        draw(st.sampled_from(others)): f"{draw(st.integers(0, 25))}%",
        "I": draw(st.sampled_from([1, 10, "0.1%", "20%"])),
    }
    if scheduled and draw(st.booleans()):
        start = draw(st.integers(0, 400))
        change = {
            "parameter": draw(st.sampled_from([name for name in parameters if name != "tau"])),
            "start": start,
            "end": start + draw(st.integers(1, 200)),
            "factor": draw(st.integers(0, 10)) / 10,
        }
        pulse = {
            "from": "S",
            "to": others[-1],
            "fraction": draw(st.sampled_from([0.1, 0.6, 1])),
            "start": draw(st.integers(0, 400)),
        }
        case |= {"interventions": [change], "pulses": [pulse]}
    return case


@pytest.mark.parametrize("model", MODELS)
@seeded
@given(data=st.data())
def test_people_are_conserved_and_never_negative(model, data):
    case = data.draw(scenarios(model))
    result = epidash.simulate(case)
    people = result.table[list(MODELS[model].compartments)]
    assert np.isfinite(people).all(axis=None)
    assert (result.table[[*people, "new_infections", "new_deaths", "Rt"]] >= 0).all(axis=None)
    assert min(result.indicators.at_end.values()) >= 0
    if model in CONSTANT_POPULATION:
        np.testing.assert_allclose(people.sum(axis=1), case["population"], rtol=1e-6)


@pytest.mark.parametrize("model", MODELS)
@settings(seeded, max_examples=6)
@given(data=st.data(), more_days=st.sampled_from([1, 365, 6500]))
def test_days_shown_up_to_twenty_years_change_no_result(model, data, more_days):
    case = data.draw(scenarios(model))
    short = epidash.simulate(case)
    long = epidash.simulate(case | {"days": case["days"] + more_days})
    for name, value in dict(short.indicators).items():
        assert long.indicators[name] == value, name
    columns = [*MODELS[model].compartments, "new_infections", "new_deaths", "Rt"]
    np.testing.assert_allclose(
        long.table.loc[: case["days"], columns], short.table[columns], rtol=1e-9, atol=1e-9
    )


@pytest.mark.parametrize("model", ONE_WAVE)
@seeded
@given(data=st.data(), factor=st.floats(1.05, 3))
def test_more_transmission_gives_more_cases(model, data, factor):
    case = data.draw(scenarios(model, scheduled=False))
    name = ONE_WAVE[model]
    raised = case["parameters"] | {name: case["parameters"][name] * factor}
    less, more = epidash.simulate(case), epidash.simulate(case | {"parameters": raised})
    cases = [result.table["new_infections"].cumsum() for result in (less, more)]
    assert (cases[1] >= cases[0] * (1 - 1e-6)).all()
    assert more.indicators.r0 >= less.indicators.r0
    # Without deaths there are no funerals to transmit at.
    if model != "seihfr" or case["parameters"]["delta"] > 0:
        assert (cases[1] > cases[0]).any()


@pytest.mark.parametrize("model", MODELS)
def test_every_parameter_changes_a_curve(model):
    case = scenario(model, initial={"I": "1%"}, days=100)
    if model == "seir-hcd":
        # The lag shows only when the index changes.
        case["interventions"] = [{"parameter": "a", "start": 10, "factor": 2}]
    columns = list(MODELS[model].compartments)
    before = epidash.simulate(case).table[columns]
    for name, value in case["parameters"].items():
        halved = case | {"parameters": case["parameters"] | {name: value / 2}}
        assert not np.allclose(epidash.simulate(halved).table[columns], before, rtol=1e-3), name
