"""The flow diagram, the LaTeX, and R0 by route and as a formula."""

import base64
import itertools
import random

import numpy as np
import pytest

from epidash.analysis import latex
from epidash.analysis.algebra import NoFormula
from epidash.analysis.diagram import lay_out
from epidash.analysis.r0_formula import r0_formula
from epidash.analysis.routes import r0_routes
from epidash.models.definition import parse_model
from epidash.models.expression import parse
from epidash.models.library import all_models
from epidash.simulation.scenario import resolve
from epidash.web.pages.analyse.views import equations
from epidash.web.pages.explore import page as explore
from epidash.web.workspace import View, Workspace


def source(names, infected, flows):
    text = f'name = "Own"\ninfected = {list(infected)}\nprevalence = {list(infected)}\n'
    text += "[compartments]\n" + "".join(f'{name} = "Group {name}"\n' for name in names)
    for start, end, rate, *kind in flows:
        text += f'[[flows]]\nfrom = "{start}"\nto = "{end}"\nrate = "{rate}"\n'
        text += 'kind = "infection"\n' * len(kind)
    return text


def largest():
    names, chance = [f"X{i}" for i in range(50)], random.Random(0)
    ends = [chance.sample(names, 2) for _ in range(200)]
    return parse_model(source(names, ["X1"], [(a, b, a) for a, b in ends]))


def overlap(areas, others):
    a, b = np.array(areas)[:, None], np.array(others)[None]
    apart = (a[..., :2] + a[..., 2:] <= b[..., :2] + 0.01) | (
        b[..., :2] + b[..., 2:] <= a[..., :2] + 0.01
    )
    return ~apart.any(axis=2)


@pytest.mark.parametrize("tall", [False, True])
@pytest.mark.parametrize("name", [*all_models(), "largest"])
def test_nothing_in_a_diagram_overlaps(name, tall):
    model = all_models().get(name) or largest()
    drawn = lay_out(model, tall=tall)
    areas = [box.area for box in drawn.boxes] + [arrow.label.area for arrow in drawn.arrows]
    assert overlap(areas, areas).sum() == len(model.compartments) + len(model.flows)
    for x, y, width, height in areas:
        assert 0 <= x <= drawn.width - width
        assert 0 <= y <= drawn.height - height
    for index, (flow, arrow) in enumerate(zip(model.flows, drawn.arrows, strict=True)):
        steps = [
            (*np.minimum(a, b), *np.abs(np.subtract(a, b)))
            for a, b in itertools.pairwise(arrow.points)
        ]
        hit = set(np.flatnonzero(overlap(steps, areas).any(axis=0)))
        assert hit <= {len(drawn.boxes) + index}
        for end, (x, y) in ((flow.source, arrow.points[0]), (flow.target, arrow.points[-1])):
            if end:
                assert overlap([(x - 1, y - 1, 2, 2)], [areas[model.indexes([end])[0]]]).all()


def test_arrows_follow_an_intervention_and_explore_keeps_its_chart():
    scenario = {
        "model": "sir",
        "population": 1000,
        "parameters": {"beta": 0.5, "gamma": 0.1},
        "interventions": [{"parameter": "beta", "start": 10, "factor": 0.2}],
    }
    answer = explore.live(Workspace(scenario=scenario, view=View(quantity="diagram")))
    run = answer["diagram"]["run"]
    people, rates = (
        np.frombuffer(base64.b64decode(run[key]), "<f4").reshape(len(run["days"]), -1)
        for key in ("people", "rates")
    )
    beta = np.where(np.array(run["days"]) < 10, 0.5, 0.1)
    assert rates[:, 0] == pytest.approx(beta * people[:, 0] * people[:, 1] / 1000, rel=1e-5)
    assert answer["figures"]["curves"]["data"]


@pytest.mark.parametrize(
    ("preset", "parts"),
    [
        ("sierra-leone-2014", (1.0926, 0.2475, 0.4346)),
        ("liberia-2014", (1.3545, 0.4021, 0.5602)),
        ("dr-congo-1995", (0.4986, 0.4243, 1.7711)),
    ],
)
def test_ebola_routes(preset, parts):
    scenario = resolve({"model": "seihfr", "preset": preset})
    expected = pytest.approx(
        dict(zip(("community", "hospital", "funeral"), parts, strict=True)), abs=1e-4
    )
    assert r0_routes(scenario) == expected
    assert r0_formula(scenario.model).parts(scenario.values) == expected


CLOSED_FORMS = {
    "sir": "beta/gamma",
    "sir-vital": "beta/(gamma+mu)",
    "mseir": "beta*sigma/((sigma+mu)*(gamma+mu))",
    "seird": "beta/(gamma+mu)",
    "seir-hcd": "(5-a)/5*(alpha_E+alpha_I*kappa/(beta+nu))/(kappa+rho)",
    "siuwr": "beta*N*(1+delta/(eta+alpha_1+tau))/(gamma+delta+rho)",
    "svis-mass-action": "beta*Lambda*((1-q)*mu+theta)/(mu*(mu+gamma+alpha)*(mu+theta+p))",
    "svis-standard": "beta*((1-q)*mu+theta)/((mu+gamma+alpha)*(mu+theta+p))",
}


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_r0_formula_equals_the_closed_form(name):
    model, chance = all_models()[name], random.Random(1)
    values = {key: chance.uniform(0.1, 0.9) for key in (*model.parameters, "N")}
    found = sum(r0_formula(model).parts(values).values())
    assert found == pytest.approx(parse(CLOSED_FORMS[name]).evaluate(values))


def test_two_kinds_of_case_split_r0_but_have_no_formula():
    flows = [("S", "A", "8*S*B/N", 1), ("S", "B", "2*S*A/N", 1), ("A", "S", "A"), ("B", "S", "B")]
    scenario = resolve({"model": {"source": source("SAB", "AB", flows)}})
    # The matrix [[0, 8], [2, 0]] has radius 4, with cases in the ratio 2 to 1.
    assert r0_routes(scenario) == pytest.approx({"S → A by B": 8 / 3, "S → B by A": 4 / 3})
    with pytest.raises(NoFormula, match="eigenvalue"):
        r0_formula(scenario.model)


def test_a_huge_power_is_never_worked_out():
    flows = [("S", "I", "min(9^9^9, 3)*S*I/N", 1), ("I", "S", "I")]
    with pytest.raises(NoFormula):
        r0_formula(parse_model(source("SI", "I", flows)))


def test_latex_keeps_brackets_and_escapes_words():
    names = {name: name for name in "abc"}
    assert latex.formula(parse("a-(b-c)*(-a)^2").tree, names) == "a - (b - c) {(-a)}^{2}"
    assert latex.escaped(r"$5 \x{}") == r"\$5 \textbackslash{}x\{\}"
    rows = latex.differential_equations(all_models()["sir"])
    assert rows[1] == (r"\frac{dI}{dt}", r"\frac{\beta S I}{N} - \gamma I")


@pytest.mark.parametrize("name", all_models())
def test_every_model_has_its_equations(name):
    assert "frac{dS}{dt}" in str(equations.layout(resolve({"model": name})))
    assert not equations.live(Workspace(scenario={"model": name}))["formulaFails"]
