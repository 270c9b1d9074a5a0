"""Models typed as equations: the flows, infections and doubtful terms that are read from them."""

import math
import random
import time
import tomllib

import numpy as np
import pytest

from epidash.errors import InputError
from epidash.models.definition import Model, check_model, parse_model
from epidash.models.expression import Operation, parse, summands, written
from epidash.models.library import all_models, model_source
from epidash.models.pairing import with_flows
from epidash.models.reproduction import basic_reproduction_number
from tests.equation_samples import file_of, model_of

b, g, s, m, p, f, w, a, k, e, n, c = 0.3, 0.1, 0.2, 1e-3, 0.3, 0.05, 0.01, 0.02, 0.4, 0.5, 100, 3
VALUES = f"{b=} {g=} {s=} {m=} {p=} {f=} {w=} {a=} {k=} {e=} {n=} {c=} K=2e6 off=0"
SHARES = {"defaults": {"population": 1}}
SEIR_R0 = b * s / (s + m) / (g + m)


def units(**given):
    return {"compartments": {name: {"label": name, "unit": unit} for name, unit in given.items()}}


# Equations; moves, with ! for an infection and + for a death; the infected; prevalence; R0; keys.
TEXTBOOK = {
    "SIR": ("S=-b*S*I/N; I=b*S*I/N-g*I; R=g*I", "S>I! I>R", "I", "I", b / g, {}),
    "respelt": ("S=I*(-b)*(S/N); I=(b*S/N-g)*I; R=I/(1/g)", "S>I! I>R", "I", "I", b / g, {}),
    "in shares": ("S=-.3*S*I; I=.3*S*I-.15*I; R=.1*I", "S>I! I>R", "I", "I", 2, SHARES),
    "R left out": ("S=-b*S*I/N; I=b*S*I/N-g*I", "S>I!", "I", "I", b / g, {}),
    "any order": ("Y=b*X*Y/N-g*Y; Z=g*Y; X=-b*X*Y/N", "X>Y! Y>Z", "Y", "Y", b / g, {}),
    "SEIR, bracketed": (
        "S=m*(N-S)-b*S*I/N; E=b*S*I/N-(s+m)*E; I=s*E-(g+m)*I; R=g*I-m*R",
        *("S>E! E>I I>R", "E I", "I", SEIR_R0, {}),
    ),
    "SEIR, term by term": (
        "S=m*(S+E+I+R)-b*S*I/N-m*S; E=b*S*I/N-s*E-m*E; I=s*E-g*I-m*I; R=g*I-m*R",
        *("S>E! E>I I>R", "E I", "I", SEIR_R0, {}),
    ),
    "SEIAR": (
        "S=-b*S*(I+e*A)/N; E=b*S*(I+e*A)/N-s*E; I=p*s*E-g*I; A=(1-p)*s*E-g*A; R=g*(I+A)",
        *("S>E! E>I E>A I>R A>R", "E I A", "I A", b * (p + e * (1 - p)) / g, {}),
    ),
    "SIRD": (
        "S=-b*S*I/N; I=b*S*I/N-g*I; R=g*I-f*g*I; D=f*g*I",
        *("S>I! I>R I>D+", "I", "I", b / g, {}),
    ),
    "deaths in hospital": (
        "S=-b*S*I/N; I=b*S*I/N-g*I; H=p*g*I-k*H; Dead=off*k*H",
        *("S>I! I>H H>Dead+", "I", "I", b / g, {}),
    ),
    "D for diagnosed": (
        "S=-b*S*I/N; I=b*S*I/N-g*I; D=g*I",
        *("S>I! I>D", "I", "I", b / g, {"compartments": {"D": "Diagnosed"}}),
    ),
    "SIRS without R": ("S=w*(N-S-I)-b*S*I/N; I=b*S*I/N-g*I", "S>I!", "I", "I", b / g, {}),
    "leaky vaccine": (
        "S=w*V-a*S-b*S*I/N; V=a*S-w*V-e*b*V*I/N; I=b*I*(S+e*V)/N-g*I; R=g*I",
        *("S>V V>S S>I! V>I! I>R", "I", "I", b / g * (w + e * a) / (w + a), {}),
    ),
    "vaccination out of fear": (
        "S=w*V-k*S*I/N-b*S*I/N; V=k*S*I/N-w*V; I=b*S*I/N-g*I",
        *("S>V V>S S>I!", "I", "I", b / g, {}),
    ),
    "SIQR": (
        "S=m*N-b*S*I/(N-Q)-m*S; I=(b*S/(N-Q)-(g+a+m))*I; Q=a*I-(e+m)*Q; R=g*I+e*Q-m*R",
        *("S>I! I>Q I>R Q>R", "I", "I", b / (g + a + m), {}),
    ),
    "tuberculosis": (
        "S=m*N-b*S*I/N-m*S; L=(1-p)*b*S*I/N-e*b*L*I/N-(w+m)*L; I=p*b*S*I/N+e*b*L*I/N+w*L-(g+m)*I",
        *("S>L! S>I! L>I", "L I", "I", b * (p + (1 - p) * w / (w + m)) / (g + m), {}),
    ),
    "relapse": (
        "S=m*N-b*S*I/N-m*S; I=b*S*I/N-(g+m)*I+w*R; R=g*I-(w+m)*R",
        *("S>I! I>R R>I", "I R", "I", b / (g + m - g * w / (w + m)), {}),
    ),
    "two strains": (
        "S=-S*(b*I+k*J)/N; I=b*S*I/N-g*I; J=k*S*J/N-s*J; R=g*I+s*J",
        *("S>I! S>J! I>R J>R", "I J", "I J", max(b / g, k / s), {}),
    ),
    "mild reinfection": (
        "S=-b*S*I/N; I=b*S*I/N-g*I; R=g*I-e*b*R*I/N; J=e*b*R*I/N-k*J; P=k*J",
        *("S>I! I>R R>J! J>P", "I J", "I", b / g, {}),
    ),
    "boosted immunity": (
        "S=w*W-b*S*I/N; I=b*S*I/N-g*I; R=g*I-w*R+e*b*W*I/N; W=w*(R-W)-e*b*W*I/N",
        *("S>I! I>R R>W W>R W>S", "I", "I", b / g, {}),
    ),
    "children": (
        "S=k*J-b*S*I/N-m*S; I=b*S*I/N-(m+a)*I; J=w*(S+I)-k*J",
        *("S>I! J>S", "I", "I", None, {}),
    ),
    "two groups": (
        "S1=-S1*(b*I1+a*I2); I1=S1*(b*I1+a*I2)-g*I1; S2=-S2*(a*I1+k*I2); I2=a*S2*I1+k*S2*I2-g*I2",
        *("S1>I1! S2>I2!", "I1 I2", "I1 I2", None, SHARES),
    ),
    "Ross-Macdonald": (
        "S=g*I-b*S*Y/N; I=b*S*Y/N-g*I; X=a*c*N-k*X*I/N-a*X; Y=k*X*I/N-a*Y",
        *("S>I! I>S X>Y!", "I Y", "I", math.sqrt(b * k * c / g / a), units(X="flies", Y="flies")),
    ),
    "a share of mosquitoes": (
        "S=g*I-b*S*z; I=b*S*z-g*I; z=k*I/N*(1-z)-a*z",
        *("S>I! I>S >z!", "I z", "I", math.sqrt(b * k / g / a), units(z="share")),
    ),
    "cholera": (
        "S=m*(N-S)-b*S*B/(K+B); I=b*S*B/(K+B)-(g+m)*I; R=g*I-m*R; B=e*I-k*B",
        *("S>I! I>R", "I B", "I", b * 0.5 * e / k / (g + m), {}),
    ),
    "within a host": (
        "T=a*N-a*T-b*T*V/N; I=b*T*V/N-e*I; V=n*e*I-c*V",
        *("T>I!", "I V", "I", b * n / c, {}),
    ),
    "virus that enters cells": (
        "V=n*I-c*V-b*T*V/N; T=-b*T*V/N; I=b*T*V/N-e*I",
        *("T>I!", "V I", "I", b * n / e / (c + b), {}),
    ),
    "logistic hosts": (
        "S=f*S*(1-(S+I)/N)-b*S*I/N; I=b*S*I/N-g*I",
        *("S>I!", "I", "I", b / g, {}),
    ),
    "vertical": (
        "S=m*(S+R)+(1-p)*m*I-b*S*I/N-m*S; I=p*m*I+b*S*I/N-(g+m)*I; R=g*I-m*R",
        *("S>I! >I! I>R", "I", "I", (b + p * m) / (g + m), {}),
    ),
    "vertical, as a deduction": (
        "S=m-p*m*I-b*S*I-m*S; I=p*m*I+b*S*I-(g+m)*I",
        *("S>I! >I!", "I", "I", (b + p * m) / (g + m), SHARES),
    ),
    "seasonal": (
        "S=-b*(1+e*sin(2*pi*t/365))*S*I/N; I=S*I/N*(1+sin(t*2*pi/365)*e)*b-g*I",
        *("S>I!", "I", "I", b / g, {}),
    ),
    "out of season": (
        "S=-b*step(t-300)*S*I/N; I=b*step(t-300)*S*I/N-g*I",
        *("S>I!", "I", "I", None, {}),
    ),
    "imports": (
        "S=w*R-b*S*I/N-m*S; E=b*S*I/N-s*E+a; I=s*E+m*S-g*I; R=g*I-w*R",
        *("S>E! S>I! E>I I>R R>S", "E I", "I", None, {}),
    ),
    "derived": (
        "S=-force*S; I=b*S*I/N-leaving*I; R=g*I",
        *("S>I! I>R", "I", "I", b / (g + a)),
        {"derived": {"force": {"formula": "b*I/N"}, "leaving": {"formula": "g+a"}}},
    ),
}


def assert_same_change(model, equations, seed):
    """The flows give what the equations do, evaluated as typed, at any state and values."""
    draw = random.Random(seed).uniform
    values = {name: (v or 0.1) * draw(0.5, 1) for name, v in model.default_values().items()}
    state = {name: draw(0, values["N"] / len(model.compartments)) for name in model.compartments}
    day = draw(0, 700)
    known = values | state | {"t": day / model.unit_days}
    for name, derived in model.derived.items():
        known[name] = derived.formula.evaluate(known)
    expected = [parse(equations[name]).evaluate(known) / model.unit_days for name in state]
    rates = model.equations.rates(day, np.array(list(state.values())), values)
    change = model.equations.stoichiometry @ rates
    assert change == pytest.approx(expected, rel=1e-9, abs=1e-12 * np.abs(rates).max())


def r0(model):
    return basic_reproduction_number(model, model.default_values())


@pytest.mark.parametrize("name", TEXTBOOK)
def test_a_textbook_model_is_read_as_its_book_means_it(name):
    equations, moves, infected, prevalence, expected_r0, keys = TEXTBOOK[name]
    data = file_of(equations, VALUES, **keys)
    model = model_of(data)
    marks = {"infection": "!", "death": "+", None: ""}
    assert {
        f"{flow.source or ''}>{flow.target}{marks[flow.kind]}"
        for flow in model.flows
        if flow.target and (flow.source or flow.kind)
    } == set(moves.split())
    assert model.infected == tuple(infected.split())
    assert model.prevalence == tuple(prevalence.split())
    assert model.remainder == moves[: moves.index(">")]
    assert model.unplaced_terms == ()
    assert_same_change(model, data["equations"], name)
    if expected_r0:
        assert r0(model) == pytest.approx(expected_r0, rel=1e-6)


@pytest.mark.parametrize(
    ("equations", "named"),
    [
        ("S=-b*S*I; I=b*S*I/N-g*I; R=g*I", {"S": "b*S*I", "I": "b*S*I/N"}),
        ("S=-b*S*I/N; I=b*S*I-g*I; R=g*I", {"S": "b*S*I/N", "I": "b*S*I"}),
        ("S=b*S*I/N; I=b*S*I/N-g*I; R=g*I", {"I": "b*S*I/N"}),
        ("S=-b*S*I/N; I=b*S*I/N-g; R=g", {"I": "g"}),
        ("S=-b*S*I/N; I=b*S*I/N+g*I; R=g*I", {"I": "g*I", "R": "g*I"}),
        ("S=-b*S*I/N; I=b*S*I/N-g*I; R=-g*I", {"R": "g*I"}),
        ("S=w*R-b*S*I/N; I=b*S*I/N-g*I; R=g*I", {"S": "w*R"}),
        ("S=-b*S*I/N; E=b*S*I/N; I=s*E-g*I; R=g*I", {"I": "s*E"}),
        ("S=-b*S*I/N; I=b*S*I/N-min(a*I, K); R=a*I", {"R": "a*I"}),
        ("C=b*S*I/N; S=-b*S*I/N; I=b*S*I/N-g*I", {"C": "b*S*I/N"}),
    ],
)
def test_a_doubtful_term_is_named_and_still_runs(equations, named):
    data = file_of(equations, VALUES)
    model = model_of(data)
    assert sorted(name for name, _ in model.unplaced_terms) == sorted(named)
    assert all(f"'{named[name]}'" in sentence for name, sentence in model.unplaced_terms)
    assert_same_change(model, data["equations"], equations)


@pytest.mark.parametrize("model_id", all_models())
def test_a_catalog_model_written_as_equations_is_the_same_model(model_id):
    original, rng = all_models()[model_id], random.Random(model_id)
    data = tomllib.loads(model_source(model_id))
    flows = data.pop("flows")
    del data["infected"], data["prevalence"]
    data["equations"] = {}
    for name in original.compartments:
        terms = [f"+ ({flow['rate']})" for flow in flows if flow.get("to") == name]
        terms += [f"- ({flow['rate']})" for flow in flows if flow.get("from") == name]
        data["equations"][name] = " ".join(rng.sample(terms, len(terms))) or "0"
    model = model_of(data)
    assert_same_change(model, data["equations"], model_id)
    assert r0(model) == pytest.approx(r0(original), rel=1e-6)
    assert model.unplaced_terms == ()


def test_the_flows_add_up_to_any_equations():
    rng = random.Random(1)
    factors = "g s p 2 (1-p) (g+m) S I R I R (S+I) (N-S) (I-p*R) min(I,K) (1-I/N) -a".split()  # noqa: SIM905
    for trial in range(60):
        shared = ["*".join(rng.sample(factors, rng.randint(1, 3))) for _ in range(4)]
        equations = [
            f"{name}="
            + "".join(rng.choice(["+", "-", "+p*", "+(1-p)*"]) + rng.choice(shared) for _ in "1234")
            for name in "SIR"
        ]
        equations[0] += "-b*S*I/N"
        data = file_of(";".join(equations), VALUES, infected=["I"])
        assert_same_change(model_of(data), data["equations"], trial)


def test_a_written_tree_parses_to_itself():
    rng = random.Random(2)

    def tree(depth):
        operator = rng.choice(["+", "-", "*", "/", "^", "negate", "min"])
        if not depth:
            return rng.choice(["x", "β", 2.0, 1e-7, 1e22])
        count = 1 if operator == "negate" else 2
        return Operation(operator, tuple(tree(rng.randrange(depth)) for _ in range(count)))

    for each in (tree(5) for _ in range(300)):
        assert parse(written(each)).tree == each


def test_signs_inside_a_term_do_not_cut_it():
    parts = summands("−a*-b + 1e-3*x^-2 - -(c - d)")
    assert parts == [(-1, "a*-b"), (1, "1e-3*x^-2"), (1, "(c - d)")]


SIR = file_of("S = -b * S*I / N; I = b*I*S/N - (g + m)*I; R = g*I", VALUES)


def test_with_flows_gives_the_same_file_in_the_authors_words():
    data = with_flows(SIR)
    assert data == {
        "name": "Typed",
        "parameters": SIR["parameters"],
        "infected": ["I"],
        "prevalence": ["I"],
        "compartments": {"S": "S", "I": "I", "R": "R"},
        "flows": [
            {"from": "S", "to": "I", "rate": "b * S*I / N", "kind": "infection"},
            {"from": "I", "to": "R", "rate": "g*I"},
            {"from": "I", "rate": "m*I"},
        ],
    }
    assert not model_of(data).written_as_equations
    with pytest.raises(InputError, match="unknown name 'b'"):
        with_flows(SIR | {"parameters": {}})


def test_given_lists_are_obeyed():
    data = file_of(TEXTBOOK["relapse"][0], VALUES, infected=["I"], prevalence=["I", "R"])
    model = model_of(data)
    assert (model.infected, model.prevalence) == (("I",), ("I", "R"))
    assert [flow.arrow for flow in model.flows if flow.kind] == ["S → I"]


def test_a_copy_of_the_fields_is_the_same_model():
    model = model_of(file_of("S=-b*S*I; I=b*S*I/N-g*I", VALUES))
    copy = Model.model_construct(**{name: getattr(model, name) for name in Model.model_fields})
    assert copy.written_as_equations
    assert len(copy.unplaced_terms) == 2


@pytest.mark.parametrize(
    ("change", "path", "words"),
    [
        ({"flows": [{"from": "S", "to": "I", "rate": "b"}]}, (), "not both"),
        ({"compartments": {"V": "Vaccinated"}}, ("V",), "has no equation"),
        ({"equations": SIR["equations"] | {"R": "gg*I"}}, ("R",), "unknown name 'gg'"),
        ({"equations": SIR["equations"] | {"R": "g I"}}, ("R",), "Cannot read"),
        ({"equations": SIR["equations"] | {"N": "0"}}, ("N",), "starting population"),
        ({"equations": {"S": "-g*S", "R": "g*S"}}, (), "found no infection"),
        ({"equations": {"I": "b*I*(a+N-I-R)/N-g*I", "R": "g*I"}}, ("I",), "Add one for S"),
        ({"equations": ["S"]}, (), "must be a table"),
    ],
)
def test_a_mistake_points_at_its_equation(change, path, words):
    (error,) = check_model(SIR | change)
    assert error.path == ("equations", *path)
    assert words in str(error)


def test_brackets_that_would_multiply_out_for_ever_stay_whole():
    derived = {"d0": {"formula": "a+g"}}
    derived |= {f"d{i}": {"formula": f"d{i - 1}*d{i - 1}+d{i - 1}"} for i in range(1, 100)}
    brackets = "*(a+g+m)" * 40
    data = file_of(f"S=-b*S*I/N; I=b*S*I/N-d99*I-I{brackets}", VALUES, derived=derived)
    started = time.process_time()
    assert len(model_of(data).flows) == 3
    assert time.process_time() - started < 5


def test_the_documented_example_is_read_as_the_page_says(request):
    page = (request.config.rootpath / "docs" / "equations.md").read_text("utf-8")
    model = parse_model(page.split("```toml")[1].split("```")[0])
    assert r0(model) == pytest.approx(0.3 / (0.1 + 0.0001))
    assert all(f"| {flow.arrow} | `{flow.rate.text}` |" in page for flow in model.flows)
