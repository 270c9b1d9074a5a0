"""Equations in which a bracket such as (N - I) stands for the susceptible."""

import math

import pytest
import tomlkit
from scipy.integrate import solve_ivp

import epidash
from epidash.models.definition import check_model
from epidash.models.expression import parse
from epidash.models.pairing import with_flows
from tests.equation_samples import file_of, model_of

VALUES = "b=0.3 g=0.1 s=0.2 m=0.01 K=1000 M=4000"
ROSS = "x=b*y*(1-x)-g*x; y=s*x*(1-y)-m*y"
# Equations, the start, the population that they imply, and R0.
SYSTEMS = {
    "SIS": ("I=b*I*(N-I)/N-g*I", {"I": 10}, 1e6, 3),
    "SIS, factored": ("I=(b*(1-I/N)-g)*I", {"I": 10}, 1e6, 3),
    "SIS in shares": ("i=b*i*(1-i)-g*i", {"i": 0.01}, 1, 3),
    "SIS of a named size": ("I=b*I*(K-I)/K-g*I", {"I": 10}, 1000, 3),
    "SIR": ("R=g*I; I=b*I*(N-(I+R))/N-g*I", {"I": 10, "R": 1e5}, 1e6, 3),
    "SEIR with deaths": (
        "E=b*I*(1-E-I-R)-(s+m)*E; I=s*E-(g+m)*I; R=g*I-m*R",
        *({"I": 0.01}, 1, 0.3 * 0.2 / 0.21 / 0.11),
    ),
    "Ross-Macdonald": (ROSS, {"x": 0.01, "y": 0.2}, 1, math.sqrt(60)),
    "mosquitoes first, in numbers": (
        "Iv=s*Ih/K*(M-Iv)-m*Iv; Ih=b*Iv*(K-Ih)/K-g*Ih",
        *({"Ih": 10, "Iv": 50}, 1000, math.sqrt(240)),
    ),
    "two groups": (
        "I=b*(I+J)*(K-I)/(K+M)-g*I; J=b*(I+J)*(M-J)/(K+M)-g*J",
        *({"I": 10, "J": 5}, 5000, 3),
    ),
}


def run(data, **keys):
    return epidash.simulate({"model": {"source": tomlkit.dumps(data)}, "days": 60, **keys})


def assert_follows(result, equations, initial):
    formulas = {name: parse(text) for name, text in equations.items()}
    values = result.scenario.parameters | {"N": result.scenario.population}

    def slopes(_, state):
        known = values | dict(zip(formulas, state, strict=True))
        return [formula.evaluate(known) for formula in formulas.values()]

    start = [initial.get(name, 0.0) for name in formulas]
    expected = solve_ivp(slopes, (0, 60), start, rtol=1e-8, atol=1e-12).y[:, -1]
    assert [result.table[name][60] for name in formulas] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("name", SYSTEMS)
def test_the_susceptible_are_supplied_and_the_typed_equations_hold(name):
    equations, initial, population, r0 = SYSTEMS[name]
    used = " ".join(value for value in VALUES.split() if value[0] in equations)
    data = file_of(equations, used, defaults={"initial": initial})
    for each in (data, with_flows(data)):
        result = run(each)
        assert_follows(result, data["equations"], initial)
        assert result.scenario.population == population
        assert result.indicators.r0 == pytest.approx(r0)
        assert result.warnings == []
        assert "S was added" in result.scenario.model.notes[0]


def test_the_equations_hold_after_a_slider_changes_the_size_in_the_bracket():
    data = file_of("I=b*I*(K-I)/K-g*I", VALUES, defaults={"initial": {"I": 10}})
    assert_follows(run(data, parameters={"K": 500}), data["equations"], {"I": 10})


def test_a_derived_quantity_that_is_the_bracket_becomes_the_compartment():
    model = model_of(file_of("I=b*X*I/N-g*I; R=g*I", VALUES, derived={"X": {"formula": "N-I-R"}}))
    assert (model.remainder, model.derived) == ("X", {})


@pytest.mark.parametrize(
    ("equations", "defaults", "words"),
    [
        (ROSS, {"population": 1000}, "population of 1, but the population is 1,000"),
        ("I=b*I*(N-I)/N-g*I; C=g*I", {"initial": {"C": 5}}, "does not subtract C"),
    ],
)
def test_a_start_that_contradicts_the_bracket_is_refused(equations, defaults, words):
    (error,) = check_model(file_of(equations, VALUES, defaults=defaults))
    assert words in str(error)
