"""Expressions and model files: what is accepted, and what the refusals say."""

import math

import pytest

from epidash.errors import InputError
from epidash.models.definition import parse_model
from epidash.models.expression import parse

SIR = """
name = "SIR"
infected = ["I"]
prevalence = ["I"]

[compartments]
S = "Susceptible"
I = "Infectious"
R = "Recovered"

[parameters.beta]
default = 0.3
range = [0, 2]

[parameters.gamma]
default = "1/10"
range = [0, 1]

[[flows]]
from = "S"
to = "I"
rate = "beta * S * I / N"
kind = "infection"

[[flows]]
from = "I"
to = "R"
rate = "gamma * I"
"""


def refusal(function, *arguments):
    with pytest.raises(InputError) as caught:
        function(*arguments)
    message = str(caught.value)
    assert "\n" not in message
    return message


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 + 2 * 3", 7),
        ("(1 + 2) * 3", 9),
        ("8 / 4 / 2", 1),
        ("8 - 4 - 2", 2),
        ("2 * x^2", 18),
        ("x**2", 9),
        ("-x^2", -9),
        ("2^3^2", 512),
        ("2^-1", 0.5),
        ("+x", 3),
        (".5 + 2. + 1e-1", 2.6),
        ("007", 7),
        ("1 +\n 2", 3),
        ("min(5, x, 4) + max(1, 2)", 5),
        ("log(exp(2)) + sqrt(9)", 5),
        ("sin(pi / 2) - cos(pi)", 2),
        ("lambda * β", 10),
        ("2 × x − β · 2", -4),
    ],
)
def test_arithmetic(text, expected):
    assert parse(text).evaluate({"x": 3, "lambda": 2, "β": 5}) == pytest.approx(expected)


def test_an_expression_lists_its_names_but_not_its_functions():
    assert parse("beta * exp(-t) * S / max(N, 1)").names == {"beta", "t", "S", "N"}


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("S.real", "'.' is not allowed"),
        ("S[0]", "'[' is not allowed"),
        ("'S'", "is not allowed"),
        ("S < 1", "'<' is not allowed"),
        ("S % 2", "'%' is not allowed"),
        ("S; I", "';' is not allowed"),
        ("S # note", "'#' is not allowed"),
        ("lambda: 1", "':' is not allowed"),
        ("max(S, key=I)", "'=' is not allowed"),
        ("eval(S)", "unknown function 'eval'"),
        ("__import__(S)", "unknown function '__import__'"),
        ("sqr(S)", "Did you mean 'sqrt'?"),
        ("exp(S, I)", "exp takes one value"),
        ("min(S)", "min takes two or more values"),
        ("", "Cannot read"),
        ("2 S", "write * for every product"),
        ("(S + I", "Check its brackets"),
        ("S // 2", "Cannot read"),
        ("0,5", "without commas"),
        ("1j", "Cannot read"),
        ("S if I else R", "Cannot read"),
        ("max(*S, I)", "Cannot read"),
        ("exp(S)(I)", "Cannot read"),
        ("1e999", "too large"),
        pytest.param("S + " * 250 + "S", "at most 1,000 characters", id="long"),
        pytest.param("-" * 65 + "S", "more than 64 levels", id="deep"),
        pytest.param("(" * 400 + "S" + ")" * 400, "Cannot read", id="brackets"),
    ],
)
def test_anything_but_arithmetic_is_refused(text, said):
    assert said in refusal(parse, text)


@pytest.mark.parametrize("text", ["1/0", "log(0)", "sqrt(-1)", "(-8)^0.5", "9^9^9", "1e308 * 10"])
def test_a_result_must_be_finite(text):
    assert "finite number" in refusal(parse(text).evaluate, {})


def test_a_minimal_model_reads():
    model = parse_model(SIR)
    assert list(model.compartments) == ["S", "I", "R"]
    assert model.parameters["gamma"].default == 0.1
    assert model.parameters["beta"].limits == (0, math.inf)


def test_a_file_saved_on_windows_reads():
    assert parse_model("\ufeff" + SIR.replace("\n", "\r\n")).name == "SIR"


def test_the_first_compartment_takes_the_remainder_without_an_s():
    source = SIR.replace('S = "', 'X = "').replace('"S"', '"X"').replace("* S *", "* X *")
    assert parse_model(source).remainder == "X"


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('name = "SIR"', "name = SIR", ["not valid TOML", "line 2"]),
        ('name = "SIR"', "", ["name is required"]),
        ("prevalence =", "prevalance =", ["'prevalance'", "Did you mean 'prevalence'?"]),
        ('infected = ["I"]', 'infected = ["E"]', ["infected", "'E'", "Allowed: S, I, R"]),
        ('infected = ["I"]', "infected = []", ["infected", "at least 1"]),
        ('infected = ["I"]', 'infected = "I"', ["infected", "must be a list"]),
        ('infected = ["I"]', 'infected = ["I", "I"]', ["infected", "twice"]),
        ('infected = ["I"]', 'infected = ["S", "I"]', ["infected cannot list S"]),
        ('R = "Recovered"', 'R = "Recovered"\nN = "All"', ["'N'", "starting population"]),
        ('R = "Recovered"', 'R = "Recovered"\nRt = "Late"', ["'Rt'", "daily table"]),
        ('R = "Recovered"', 'R = "Recovered"\n"2 x" = "Odd"', ["'2 x' is not a name"]),
        ('"Recovered"', '{ label = "Immune", start = "I" }', ["compartments.R.start", "'I'"]),
        ("[parameters.gamma]", "[parameters.R]", ["'R' is already in compartments"]),
        ("default = 0.3", "", ["parameters.beta.default is required"]),
        ("default = 0.3", "default = -1", ["parameters.beta", "at least 0"]),
        ("default = 0.3", "default = nan", ["parameters.beta.default", "finite"]),
        ("default = 0.3", "default = true", ["parameters.beta.default", "must be a number"]),
        ("default = 0.3", 'default = "1/0"', ["parameters.beta.default", "finite"]),
        ("range = [0, 2]", "range = [2, 0]", ["parameters.beta", "below its second"]),
        ("[0, 2]", '[0, 2]\nshow = "percent"', ["parameters.beta", "between 0 and 1"]),
        ("[0, 2]", '[0, 2]\nshow = "weeks"', ["parameters.beta.show", "'days'", "'weeks'"]),
        ("[0, 2]", "[-1, 2]\nlog = true", ["parameters.beta", "log scale"]),
        ("[0, 2]", '[0, 2]\nlag = "tau"', ["parameters.beta.lag", "'tau'"]),
        ('to = "R"', 'to = "D"', ["flows[1]", "'D'", "Allowed: S, I, R"]),
        ('to = "R"', 'to = "I"', ["flows[1]", "must differ"]),
        ('to = "I"', 'to = "R"', ["flows[0] is an infection"]),
        ('"infection"', '"birth"', ["flows[0].kind", "'infection' or 'death'"]),
        ("gamma * I", "gama * I", ["flows[1].rate", "Did you mean 'gamma'?"]),
        ("gamma * I", "gamma I", ["flows[1].rate", "write * for every product"]),
    ],
)
def test_a_mistake_is_named(old, new, said):
    assert SIR.count(old) == 1
    message = refusal(parse_model, SIR.replace(old, new))
    assert all(part in message for part in said), message


@pytest.mark.parametrize(
    ("section", "said"),
    [
        ('[derived]\na.formula = "b"\nb.formula = "a"', ["derived.a.formula", "'b'"]),
        ("[defaults]\ninitial = { E = 1 }", ["defaults.initial", "'E'"]),
        ("[defaults]\ninitial = { I = -1 }", ["defaults.initial.I", "at least 0"]),
        ("[defaults]\ndays = 40000", ["defaults.days", "at most 36,500"]),
        ('[[measures]]\nname = "Masks"\nparameter = "beta"', ["measures[0]", "'factor'"]),
        ('[[measures]]\nname = "Masks"\nparameter = "b"\nfactor = 0.5', ["measures[0]", "'b'"]),
        pytest.param('[[flows]]\nto = "S"\nrate = 1\n' * 199, ["flows", "at most 200"], id="flows"),
        pytest.param("#" * 64_000, ["at most 64 kB"], id="size"),
    ],
)
def test_a_bad_section_is_named(section, said):
    message = refusal(parse_model, f"{SIR}\n{section}")
    assert all(part in message for part in said), message
