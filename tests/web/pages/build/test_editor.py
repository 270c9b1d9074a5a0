"""The model editor: tables and text in step, remarks in the right place, and repairs."""

import base64
import tomllib

import pytest

from epidash.models.cautions import cautions
from epidash.models.definition import parse_model
from epidash.models.library import all_models, model_source
from epidash.models.positions import line_at, locate
from epidash.simulation.scenario import resolve
from epidash.web.pages.build.notation import spelled_out
from epidash.web.workspace import FIRST_SCENARIO
from tests.editor import Editor, cells
from tests.models.test_model_files import SIR
from tests.web.pages.build.test_own_models import TEMPLATE

COMMENTED = SIR.replace("[parameters.gamma]", "[parameters.gamma]\n# From table 2.").replace(
    'R = "Recovered"', 'R = "Recovered" # For life.'
)
INLINE = "# Short.\n" + TEMPLATE.format(infection="lambda * S * I / N", more="")


@pytest.fixture(scope="module")
def editor():
    return Editor()


@pytest.fixture
def post(editor):
    return editor.post


@pytest.fixture
def opened(editor):
    return editor.opened


@pytest.fixture
def written(editor):
    return editor.written


@pytest.fixture
def shown(editor):
    return editor.shown


def add(draft, table, **values):
    draft["tables"][table].append({"cells": values})


@pytest.mark.parametrize("model", all_models())
def test_a_built_in_model_has_no_warnings_and_an_edit_changes_one_line(opened, written, model):
    assert cautions(all_models()[model]) == []
    source = model_source(model)
    draft = opened(source)
    assert written(draft) == source
    cells(draft, "flows", 0)["rate"] += " * 2"
    lines = zip(source.splitlines(), written(draft).splitlines(), strict=True)
    assert [new[-5:] for old, new in lines if old != new] == [' * 2"']


def test_a_draft_starts_with_the_present_values(post):
    source = post("build/scenario", scenario=FIRST_SCENARIO)["source"]
    own, preset = resolve({"model": {"source": source}}), resolve(FIRST_SCENARIO)
    assert own.values == pytest.approx(preset.values, rel=1e-13)
    assert (own.initial, own.days) == (preset.initial, preset.days)


@pytest.mark.parametrize("source", [COMMENTED, INLINE])
def test_rows_come_and_go_and_comments_stay(opened, written, source):
    draft = opened(source)
    cells(draft, "compartments", 2)["name"] = "Ω"
    cells(draft, "parameters", 1)["name"] = "nu"
    del draft["tables"]["flows"][1]
    add(draft, "compartments", name="Q", label="Isolated", initial="2%", infected=True)
    add(draft, "parameters", name="κ", default="1/4")
    add(draft, "derived", name="exits", formula="nu + κ")
    add(draft, "flows", rate="")
    draft["tables"]["about"]["cells"]["population"] = "250,000"
    add(draft, "flows", **{"from": "I", "to": "Q", "rate": "exits * I"})
    text = written(draft)
    model = parse_model(text)
    assert model.defaults.population == 250_000
    assert list(model.compartments) == ["S", "I", "Ω", "Q"]
    assert (model.infected, model.defaults.initial) == (("I", "Q"), {"I": 1, "Q": "2%"})
    assert (model.parameters["κ"].default, model.parameters["κ"].range) == (0.25, (0, 1))
    assert [flow.arrow for flow in model.flows] == ["S → I", "I → Q"]
    in_place = ["[parameters.nu]\n# From table 2.", '"Recovered" # For life.']
    assert all(part in text for part in (in_place if source == COMMENTED else ["# Short.\n"]))


def test_renaming_and_removing_reach_the_keys_that_no_table_shows(opened, written):
    source = model_source("seir").replace('R = "Recovered"', 'R = { label = "R", start = "beta" }')
    draft = opened(source + '[[measures]]\nname = "Masks"\nparameter = "beta"\nfactor = 0.7\n')
    cells(draft, "parameters", 0)["name"] = "lambda"
    cells(draft, "compartments", 2)["name"] = "J"
    cells(draft, "compartments", 3)["name"] = "I"
    del draft["tables"]["parameters"][2]
    before, after = tomllib.loads(source), tomllib.loads(written(draft))
    assert (after["infected"], after["prevalence"]) == (["E", "J"], ["J"])
    assert after["defaults"]["initial"] == {"J": 10}
    assert after["compartments"]["I"]["start"] == "lambda"
    assert [m.get("parameter") or m["to"] for m in after["measures"]] == ["I", "lambda"]
    del before["parameters"]["beta"]["symbol"]
    assert after["parameters"]["lambda"] == before["parameters"]["beta"]


@pytest.mark.parametrize(
    ("table", "row", "column", "typed", "said"),
    [
        ("flows", 1, "rate", "gamma I", "write * for every product"),
        ("flows", 1, "rate", "", "required"),
        ("flows", 1, "rate", "9^9^9 * gamma * I", "not a finite number"),
        ("flows", 1, "to", "I", "must differ"),
        ("flows", 0, "to", "R", "is an infection"),
        ("parameters", 0, "default", "0,3", "without commas"),
        ("parameters", 0, "default", "-1", "at least 0"),
        ("parameters", 0, "low", "5", "below its second"),
        ("parameters", 0, "high", "9^9^9", "finite"),
        ("parameters", 1, "name", "beta", "Two rows"),
        ("parameters", 1, "name", "t", "already the day"),
        ("compartments", 2, "name", "", "needs a name"),
        ("compartments", 1, "initial", "many", "number of people"),
        ("compartments", 0, "infected", True, "everyone else"),
    ],
)
def test_an_error_points_at_its_cell(opened, shown, table, row, column, typed, said):
    draft = opened(SIR)
    cells(draft, table, row)[column] = typed
    remark = shown(draft)["remarks"][0]
    assert remark["cell"] == {"table": table, "row": row, "column": column}
    assert said in remark["message"]


@pytest.mark.parametrize(
    ("old", "new", "level"),
    [
        ("gamma * I", "gama * I", "error"),
        ("gamma * I", "γ * I", "error"),
        ("beta * S * I", "beta(t)*S(t)*I", "error"),
        ("beta * S * I", "βSI", "error"),
        ("beta * S * I", "betaSI", "error"),
        ('to = "R"', 'to = "r"', "error"),
        ("prevalence =", "prevalance =", "error"),
        ('infected = ["I"]', 'infected = ["i"]', "error"),
        ('"gamma * I"', '"gamma"', "warning"),
    ],
)
def test_a_slip_is_found_on_its_line_and_one_click_mends_it(shown, written, old, new, level):
    draft = {"source": SIR.replace(old, new)}
    remark = shown(draft)["remarks"][0]
    assert (remark["level"], remark["line"]) == (level, SIR[: SIR.index(old)].count("\n") + 1)
    assert written(draft, repair=remark["repairs"][0]) == SIR


@pytest.mark.parametrize(
    ("pasted", "offered"),
    [
        ("β[1+εcos(2πt/365)]", "β * (1 + ε * cos(2 * π * t / 365))"),
        ("βSI²/2N", "β * S * I^2 / (2 * N)"),
        ("βe^{-βt}", "β * exp(-β * t)"),
        ("20% √I", "0.2 * sqrt(I)"),
        *((doubtful, None) for doubtful in ("I(t - 5)", "β(I)", "tan(t)", "1 000", "I/βN^2")),
    ],
)
def test_a_papers_notation_is_spelled_out_unless_in_doubt(pasted, offered):
    assert spelled_out(pasted, ["S", "I", "β", "N", "t", "π"]) == offered


def test_a_papers_signs_and_a_share_are_read_as_they_stand(opened, shown):
    draft = opened(SIR)
    cells(draft, "parameters", 0)["default"] = "20%"
    cells(draft, "flows", 0)["rate"] = "beta·S×I÷N * (1 − 3)² * ln(exp(2)) * cos(2*π*t) * 10⁻¹"
    assert shown(draft)["r0"] == "1.60"


@pytest.mark.parametrize("kind", ["infection", ""])
def test_one_click_makes_a_new_stage_infected(opened, shown, written, kind):
    draft = opened(SIR)
    add(draft, "compartments", name="E")
    cells(draft, "flows", 0).update(to="E", kind=kind)
    add(draft, "flows", **{"from": "E", "to": "I", "rate": "gamma * E"})
    (repair,) = shown(draft)["remarks"][0]["repairs"]
    assert "E as infected" in repair["label"]
    answer = shown({"source": written(draft, repair=repair)})
    assert (answer["r0"], answer["remarks"]) == ("3.00", [])


def test_a_refusal_to_use_a_draft_names_the_cell(post, opened):
    draft = opened(SIR)
    add(draft, "derived", name="β", formula="2 * zeal")
    problem = post("command/use_model", workspace={"build": draft})["problem"]
    assert problem == "Quantity β, formula: Unknown name 'zeal'."


def test_an_unknown_name_can_become_a_parameter(shown, written):
    draft = {"source": SIR.replace("gamma * I", "gamma * κ * I")}
    (repair,) = shown(draft)["remarks"][0]["repairs"]
    assert shown({"source": written(draft, repair=repair)})["r0"] == "30.00"


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("gamma * I", "0.1 * I", "No rate uses gamma"),
        ("gamma * I", "gamma * I + max(0, sin(t))", "goes on when I is empty"),
        ("gamma * I", "-gamma * I", "no minus sign"),
        ('kind = "infection"', "", "looks like an infection"),
        ('R = "Recovered"', 'R = "Recovered"\nQ = "Isolated"', "No flow enters or leaves Q"),
        ("I / N", "I", "/N missing"),
        ("[compartments]", "[defaults]\ninitial = {}\n[compartments]", "Nobody is infected"),
    ],
)
def test_a_likely_slip_gets_a_warning(shown, old, new, said):
    remarks = shown({"source": SIR.replace(old, new)})["remarks"]
    assert any(said in remark["message"] for remark in remarks if remark["level"] == "warning")


@pytest.mark.parametrize(
    ("broken", "said"),
    [(SIR + "[[", "not valid TOML"), (SIR.replace("gamma * I", "9^9^9"), "not a finite number")],
)
def test_a_broken_draft_keeps_the_last_preview_and_cannot_be_used(post, shown, broken, said):
    answer = shown({"source": broken, "lastGood": SIR})
    assert (answer["r0"], answer["good"]) == ("3.00", None)
    assert said in answer["remarks"][-1]["message"]
    assert said in post("command/use_model", workspace={"build": {"source": broken}})["problem"]


@pytest.mark.parametrize(("parameter", "kept"), [("beta", 1), ("sigma", 0)])
def test_using_a_model_keeps_the_interventions_that_fit(post, parameter, kept):
    change = {"parameter": parameter, "factor": 0.5, "start": 10}
    workspace = {
        "scenario": {"model": "seir", "interventions": [change]},
        "build": {"source": SIR},
    }
    answer = post("command/use_model", workspace=workspace)
    assert answer["workspace"]["scenario"]["model"] == {"source": SIR}
    assert len(answer["workspace"]["scenario"]["interventions"]) == kept
    assert ("left out" in answer["notice"]) == (not kept)


def test_a_file_opens_as_windows_saves_it_or_says_why_not(post):
    def load(content):
        return post("build/file", file=base64.b64encode(content).decode())

    assert load(INLINE.replace("\n", "\r\n").encode("utf-16"))["source"] == INLINE
    assert "UTF-8" in load(INLINE.encode("cp1253"))["problem"]
    assert "64 kB" in load(b"#" * 64_001)["problem"]
    assert "cannot show" in load(b"compartments = 3")["noTables"]
    assert "cannot show" in load(b"equations = 3")["noTables"]


def test_values_are_located_in_any_layout():
    source = 'a = """\n[b]\nc = 1"""\n[b] # c = 2\n"c".\'d\' = [\n 1.5, # ]\n { e = "}" },\n]\n'
    place = locate(source, ("b", "c", "d", 1, "e"))
    assert (line_at(source, place.start), source[place.value : place.end]) == (7, '"}"')
    assert line_at(source, locate(source, ("b", "missing")).start) == 4
