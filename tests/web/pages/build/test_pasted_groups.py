"""Vectors, pathogens, missing susceptible and the time scale of pasted models and of files."""

import tomllib

import pytest

import epidash
from epidash.models.definition import parse_model
from epidash.web.pages.build.pasted_model import pasted_model
from tests.editor import Editor, cells

MOSQUITOES = """Sh' = -b*Sh*Iv/N; Ih' = b*Sh*Iv/N - g*Ih; Rh' = g*Ih
Sv' = A - b*Sv*Ih/N - m*Sv; Iv' = b*Sv*Ih/N - m*Iv
b = 0.3, g = 0.2, m = 0.1, A = 2000, N = 10000, Ih(0) = 10, Sv(0) = 20000"""
CHOLERA = """S' = n(H - S) - a B/(K + B) S; I' = a B/(K + B) S - r I; B' = e I - m B
H = 10000, n = 0.0001, a = 1, K = 1e6, r = 0.2, e = 10, m = 0.25, S(0) = 9999, I(0) = 1"""
ROSS = """x' = m a b y (1 - x) - r x; y' = a c x (1 - y) - μ y
x(0) = 0.01, m = 2, a = 0.2, b = 0.5, c = 0.5, r = 0.05, μ = 0.1"""
SEXES = """S1' = -b*S1*I2/N + g*I1; I1' = b*S1*I2/N - g*I1
S2' = -b*S2*I1/N + g*I2; I2' = b*S2*I1/N - g*I2
b = 0.4, g = 0.1, S1(0) = 4990, I1(0) = 10, S2(0) = 5000"""
SIR = "S' = -b*S*I/N; I' = b*S*I/N - g*I; R' = g*I; N = 100000; I(0) = 10\n"


@pytest.fixture(scope="module")
def editor():
    return Editor()


def run(source):
    return epidash.simulate({"model": {"source": source}})


def without_units(pasted):
    """The file of someone who typed the same equations, and gave no units."""
    source = pasted_model(pasted, "day")["source"]
    return source.replace('unit = "vectors"', "").replace('unit = "pathogens"', "")


@pytest.mark.parametrize(
    ("pasted", "units", "population", "r0"),
    [
        (MOSQUITOES, {"Sv": "vectors", "Iv": "vectors"}, 10000, 3),
        (MOSQUITOES.replace("v", "2"), {"S2": "vectors", "I2": "vectors"}, 10000, 3),
        (
            """Sm' = m*Im - b*Sm*Ih/H; Im' = b*Sm*Ih/H - m*Im
            Sh' = -b*Sh*Im/H; Ih' = b*Sh*Im/H - g*Ih
            b = 0.3, g = 0.2, m = 0.1, H = 1000, Sh(0) = 999, Ih(0) = 1, Sm(0) = 2000""",
            *({"Sm": "vectors", "Im": "vectors"}, 1000, 3),
        ),
        (CHOLERA, {"B": "pathogens"}, 10000, 2),
        (
            """T' = λ - d*T - k*T*V; I' = k*T*V - I; V' = p*I - c*V
            λ = 1e4, d = 0.01, k = 2e-8, p = 3000, c = 20, T(0) = 1e6, V(0) = 1""",
            *({"V": "pathogens"}, 1e6, 3),
        ),
        (
            """I' = w*W*(1 - I - R) - g*I; R' = g*I; W' = x*(I - W)
            w = 0.5, g = 0.25, x = 0.1, W(0) = 0.01""",
            *({"W": "pathogens"}, 1, 2),
        ),
        (ROSS, {"y": "vectors"}, 1, 2),
        (ROSS.replace("m a", "(M/N) a").replace("m = 2", "M = 20, N = 10"), {"y": "vectors"}, 1, 2),
        (
            """X' = b*Y*(H - X)/H - r*X; Y' = b*X/H*(M - Y) - m*Y
            b = 0.1, r = 0.05, m = 0.1, H = 1000, M = 2000, X(0) = 1""",
            *({"Y": "vectors"}, 1000, 2),
        ),
    ],
)
def test_vectors_and_pathogens_get_a_unit_and_a_note(pasted, units, population, r0):
    answer = pasted_model(pasted, "day")
    result = run(answer["source"])
    model = result.scenario.model
    assert {name: model.unit(name) for name in model.compartments if model.unit(name)} == units
    assert units.keys().isdisjoint(model.prevalence)
    assert (result.scenario.population, result.warnings) == (population, [])
    assert result.indicators.r0 == pytest.approx(r0)
    assert "If these are people" in answer["understood"]["warnings"][0]


@pytest.mark.parametrize(
    "pasted",
    [
        SEXES,
        SEXES.replace("S1", "Sf").replace("S2", "Sm").replace("= 5000", "= 500"),
    ],
)
def test_two_sexes_stay_people_and_the_dialog_says_so(pasted):
    answer = pasted_model(pasted, "day")
    result = run(answer["source"])
    assert (len(result.scenario.model.people), result.warnings) == (4, [])
    assert "If these are vectors" in answer["understood"]["warnings"][0]


def test_two_towns_are_people_without_a_word():
    answer = pasted_model(
        SEXES.replace("*I2/N", "*(I1+I2)/N").replace("*I1/N", "*(I2+I1)/N"), "day"
    )
    assert answer["understood"]["warnings"] == []
    assert len(parse_model(answer["source"]).people) == 4


@pytest.mark.parametrize(
    ("pasted", "r0"),
    [(MOSQUITOES.replace("Sv(0) = 20000", "Sv(0) = 0"), "3.00"), (CHOLERA, "2.00")],
)
@pytest.mark.parametrize("as_flows", [False, True])
def test_a_file_without_units_is_warned_and_mended(editor, pasted, r0, as_flows):
    source = without_units(pasted)
    if as_flows:
        source = editor.written(editor.opened(source), repair={"label": "", "action": "as flows"})
    model = parse_model(source)
    assert model.people == tuple(model.compartments)
    started = epidash.simulate({"model": {"source": source}, "initial": {model.infected[-1]: 5}})
    assert "give them a unit" in started.warnings[0]
    draft = editor.opened(source)
    remark = editor.shown(draft)["remarks"][0]
    assert remark["cell"]["column"] == "unit"
    shown = editor.shown({"source": editor.written(draft, repair=remark["repairs"][0])})
    assert (shown["r0"], shown["remarks"]) == (r0, [])


def test_a_label_that_names_people_ends_the_warning():
    source = without_units(MOSQUITOES.replace("Sv(0) = 20000", "Sv(0) = 2000"))
    assert run(source.replace('label = "Iv"', 'label = "Infected women"')).warnings == []


def test_the_repair_takes_vectors_out_of_the_ill_and_out_of_a_summed_population(editor):
    source = without_units(MOSQUITOES.replace("/N", "/10000"))
    source = source.replace("population = 10000", "population = 30000")
    draft = editor.opened(source.replace('prevalence = ["Ih"]', 'prevalence = ["Ih", "Iv"]'))
    repair = editor.shown(draft)["remarks"][0]["repairs"][0]
    data = tomllib.loads(editor.written(draft, repair=repair))
    assert (data["prevalence"], data["defaults"]["population"]) == (["Ih"], 10000)


def test_one_equation_is_a_model_and_the_dialog_says_what_was_added():
    answer = pasted_model("dI/dt = b*I*(N - I)/N - g*I; b = 0.3; g = 0.1", "day")
    assert "It stands for N - I" in answer["understood"]["warnings"][0]
    assert run(answer["source"]).indicators.r0 == pytest.approx(3)
    assert "two compartments or more" in pasted_model("I' = -g*I", "day")["problems"][0]


def test_a_file_of_one_equation_is_edited_in_the_tables(editor):
    draft = editor.opened(
        'name = "SIS"\nparameters.b = { default = 0.3, range = [0, 1] }\n\n'
        '[equations]\nI = "b*I*(1 - I) - 0.1*I"\n'
    )
    cells(draft, "parameters", 0)["default"] = "0.5"
    shown = editor.shown(draft)
    assert (shown["r0"], shown["remarks"]) == ("5.00", [])


@pytest.mark.parametrize(
    ("values", "time_unit"),
    [("b = 3, g = 1", "year"), ("b = 500, g = 100", "year"), ("b = 0.11, g = 0.1", "day")],
)
def test_the_days_shown_hold_the_outbreak(values, time_unit):
    result = run(pasted_model(SIR + values, time_unit)["source"])
    days, ill = result.scenario.days, result.table["I"]
    assert days / 15 < result.indicators.peak_day < days
    assert ill[days] < 0.02 * result.indicators.peak_size


@pytest.mark.parametrize(
    ("infection", "recovery", "rates"),
    [
        ("b*S*I/N", "(g + m)*I", {"b", "g", "m"}),
        ("b*S*I", "I/D", set()),
        ("c*p*S*I/N", "(1 - f)*g*I", set()),
        ("R0*g*S*I/N", "g*I", {"g"}),
        ("0.3*p*S*I/N", "g*I/365", set()),
    ],
)
def test_only_plain_rates_get_the_unit_of_time(infection, recovery, rates):
    answer = pasted_model(f"S' = -{infection}; I' = {infection} - {recovery}", "year")
    parameters = tomllib.loads(answer["source"])["parameters"]
    units = {name: entry["unit"] for name, entry in parameters.items() if "unit" in entry}
    assert units == dict.fromkeys(rates, "per year")
