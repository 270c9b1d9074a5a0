"""Equations in the editor: pasted from a paper, or in a file's [equations]."""

import tomllib

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import epidash
from epidash.models.definition import parse_model
from tests.editor import Editor, cells

VALUES = "\nbeta = 0.3, gamma = 1/10"
FILE = """name = "Short"
parameters.beta = { default = 0.3, range = [0, 1] }
parameters.gamma = { default = 0.1, range = [0, 1] }

[equations]
S = "-beta*S*I/N"
I = "beta*S*I/N - gamma*I" # From page 4.
R = "gamma*I"
"""


@pytest.fixture(scope="module")
def editor():
    return Editor()


def arrows(flows):
    return [(flow["from"], flow["to"], flow["kind"]) for flow in flows]


@pytest.mark.parametrize(
    "pasted",
    [
        "dS/dt = -beta*S*I/N\ndI/dt = beta*S*I/N - gamma*I\ndR/dt = gamma*I",
        "dS <- -beta*S*I/N\ndI <- beta*S*I/N - gamma*I\ndR <- gamma*I",
        "dS/dt = -βSI/N  dI/dt = βSI/N - γI  dR/dt = γI",
        "S' = −βSI/N,\nI' = βSI/N − γI,   (2.1)\nR' = γI.",
        "S′(t) = -βS(t)I(t)/N; I′(t) = βS(t)I(t)/N - γI(t); R′(t) = γI(t)",
        "Ṡ = -λS (1a)\nİ = λS\n  - γI (1b)\nṘ = γI (1c)\nwhere λ = βI/N and N = S + I + R",
        "𝑑𝑆/𝑑𝑡 = −𝛽𝑆𝐼/𝑁\n𝑑𝐼/𝑑𝑡 = 𝛽𝑆𝐼/𝑁 − 𝛾𝐼\n𝑑𝑅/𝑑𝑡 = 𝛾𝐼",
        r"""\begin{align}
        \frac{dS}{dt} &= -\frac{\beta S I}{N}, \label{eq:s} \\
        \frac{\mathrm{d}I}{\mathrm{d}t} &= \beta \frac{SI}{N} - \gamma I, \\
        \dot{R} &= \gamma I \tag{3}
        \end{align}""",
    ],
)
def test_every_spelling_of_sir_gives_the_same_model(editor, pasted):
    answer = editor.post("build/paste", text=pasted + VALUES)
    assert arrows(answer["understood"]["flows"]) == [("S", "I", "Infection"), ("I", "R", "")]
    shown = editor.shown({key: answer[key] for key in ("source", "tables")})
    assert (shown["r0"], shown["remarks"]) == ("3.00", [])


def test_a_pasted_model_follows_its_equations(editor):
    pasted = """S' = bN - βSI/N - mS
    I' = βSI/N - (γ + m + a)I
    R' = γI - mR
    N = S + I + R
    β = R0 γ, R0 = 3, 1/γ = 2 weeks, b = 7.3 per year, m = 0.01, a = 2%
    S(0) = 9,990, I(0) = 10"""
    source = editor.post("build/paste", text=pasted)["source"]

    def slopes(_, state):
        s, i, r = state
        infections = 3 / 14 * s * i / state.sum()
        births = 0.02 * state.sum()
        return [births - infections - 0.01 * s, infections - (1 / 14 + 0.03) * i, i / 14 - 0.01 * r]

    expected = solve_ivp(slopes, (0, 100), np.array([9990.0, 10, 0]), rtol=1e-9).y[:, -1]
    table = epidash.simulate({"model": {"source": source}}).table
    assert [table[name][100] for name in "SIR"] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("term", "parameters"),
    [
        ("abSI", ["a", "b"]),
        ("betaSI", ["beta"]),
        ("pβ_ISI", ["p", "β_I"]),
        ("betaI*S*I", ["betaI"]),
        ("step SI step(t - t0)", ["step", "t0"]),
        ("β₁e^(-kt)SI", ["β₁", "k"]),
    ],
)
def test_parameters_are_found_and_get_no_value_that_nobody_gave(editor, term, parameters):
    answer = editor.post("build/paste", text=f"S' = -{term}\nI' = {term}")
    assert answer["understood"]["unvalued"] == parameters
    remarks = editor.shown({key: answer[key] for key in ("source", "tables")})["remarks"]
    assert [remark["message"] for remark in remarks] == ["It needs a value."] * len(parameters)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("The model is as follows", "Cannot read"),
        ("R' = γI(t - 5)", "delay"),
        ("R' = (γI", "brackets"),
        ("I' = 0", "already, on line 2"),
        ("γ = 0,100", "without commas"),
        ("γ = 0.1 (recovery rate)", "Put a #"),
        ("Q(0) = 5", "no equation"),
    ],
)
def test_a_line_that_cannot_be_read_is_named_and_makes_no_model(editor, line, said):
    answer = editor.post("build/paste", text=f"S' = -βSI\nI' = βSI - γI\n\n{line}")
    (problem,) = answer["problems"]
    assert problem.startswith("Line 4: ")
    assert said in problem
    assert "source" not in answer


def test_a_file_with_equations_is_edited_in_the_tables_and_keeps_them(editor):
    draft = editor.opened(FILE)
    assert editor.written(draft) == FILE
    assert arrows(editor.shown(draft)["flows"]) == [("S", "I", "Infection"), ("I", "R", "")]
    cells(draft, "parameters", 0)["default"] = "0.5"
    cells(draft, "compartments", 2)["name"] = "Z"
    text = editor.written(draft)
    equations = tomllib.loads(FILE)["equations"]
    equations["Z"] = equations.pop("R")
    assert tomllib.loads(text)["equations"] == equations
    assert "# From page 4." in text
    assert editor.shown(draft)["r0"] == "5.00"


def test_a_slip_in_an_equation_is_placed_in_its_cell_and_mended(editor):
    draft = editor.opened(FILE.replace('R = "gamma*I"', 'R = "gama*I"'))
    remark = editor.shown(draft)["remarks"][0]
    assert remark["cell"] == {"table": "compartments", "row": 2, "column": "equation"}
    assert editor.written(draft, repair=remark["repairs"][0]) == FILE


def test_one_click_lists_a_compartment_that_transmits_as_infected(editor):
    source = FILE.replace("beta*S*I/N", "beta*S*(I + W)/N") + 'W = "I - 2*W"\n'
    draft = editor.opened(
        f'infected = ["I"]\ncompartments.W = {{ label = "", unit = "cells" }}\n{source}'
    )
    (remark,) = editor.shown(draft)["remarks"]
    assert remark["cell"] == {"table": "compartments", "row": 3, "column": "infected"}
    answer = editor.shown({"source": editor.written(draft, repair=remark["repairs"][0])})
    assert (answer["r0"], answer["remarks"]) == ("4.50", [])


def test_equations_become_flows_on_request(editor):
    text = editor.written(editor.opened(FILE), repair={"label": "", "action": "as flows"})
    model = parse_model(text)
    assert not model.written_as_equations
    assert [flow.arrow for flow in model.flows] == ["S → I", "I → R"]
