"""The editor's tables take numbers in the unit that they are shown in."""

import tomllib

import pytest

from epidash.models.definition import parse_model
from epidash.models.library import all_models, model_source
from epidash.web.pages.build.notation import spelled_out
from tests.editor import Editor, cells
from tests.models.test_model_files import SIR

GAMMA = 1
IN_DAYS = SIR.replace("range = [0, 1]", 'range = ["1/30", 1]\nshow = "days"')


@pytest.fixture(scope="module")
def editor():
    return Editor()


def numbers(draft):
    return [cells(draft, "parameters", GAMMA)[column] for column in ("default", "low", "high")]


def gamma(editor, draft):
    return tomllib.loads(editor.written(draft))["parameters"]["gamma"]


def test_a_duration_is_shown_and_typed_in_days_and_other_cells_stay_as_written(editor):
    draft = editor.opened(IN_DAYS)
    assert numbers(draft) == ["10", "1", "30"]
    cells(draft, "parameters", GAMMA)["default"] = "14"
    assert editor.written(draft) == IN_DAYS.replace('"1/10"', '"1/14"')
    assert (editor.shown(draft)["r0"], editor.shown(draft)["remarks"]) == ("4.20", [])
    cells(draft, "parameters", GAMMA).update(low="2", high="never")
    assert gamma(editor, draft)["range"] == [0, "1/2"]


@pytest.mark.parametrize(
    ("time_unit", "show", "typed", "rate"),
    [
        ("day", "years", "70", 1 / 25550),
        ("day", "days", "2 weeks", 1 / 14),
        ("day", "days", "12 hours", 2),
        ("week", "days", "14", 0.5),
        ("week", "years", "2", 7 / 730),
        ("month", "years", "2", 1 / 24),
        ("month", "days", "5", 73 / 12),
        ("year", "days", "14", 365 / 14),
        ("year", "years", "70", 1 / 70),
        ("year", "percent", "20", 0.2),
        ("day", "percent", "0.5%", 0.005),
    ],
)
def test_a_cell_gives_a_rate_in_the_models_time_unit(editor, time_unit, show, typed, rate):
    draft = editor.opened(f'time_unit = "{time_unit}"\n{SIR}')
    cells(draft, "parameters", GAMMA).update(show=show, default=typed, low="", high="")
    text = editor.written(draft)
    assert parse_model(text).parameters["gamma"].default == pytest.approx(rate, rel=1e-13)
    if typed.isdigit():
        assert numbers(editor.opened(text))[0] == typed


@pytest.mark.parametrize("model", all_models())
def test_editing_a_label_rewrites_no_number(editor, model):
    draft = editor.opened(model_source(model))
    before = tomllib.loads(model_source(model))["parameters"]
    for row in draft["tables"]["parameters"]:
        row["cells"]["label"] = before[row["origin"]]["label"] = "Edited"
    assert tomllib.loads(editor.written(draft))["parameters"] == before


@pytest.mark.parametrize(
    ("typed", "choices", "cell", "stored"),
    [
        (None, ["days"], "10", "1/10"),
        (None, ["percent"], "10", "1/10"),
        (None, ["days", "years", "percent", ""], "1/10", "1/10"),
        ("14", ["days"], "14", "1/14"),
        ("1/14", ["days"], "14", "1/14"),
        ("20", ["days", "years", "percent"], "20", 0.2),
        ("20%", ["percent"], "20", 0.2),
    ],
)
def test_shown_as_converts_a_value_but_names_the_unit_of_a_typed_number(
    editor, typed, choices, cell, stored
):
    draft = editor.opened(SIR)
    if typed:
        cells(draft, "parameters", GAMMA)["default"] = typed
        draft["tables"]["parameters"][GAMMA]["typed"] = ["default"]
    for show in choices:
        draft |= editor.post("build/tables", draft=draft, choice={"row": GAMMA, "show": show})
    assert (numbers(draft)[0], gamma(editor, draft)["default"]) == (cell, stored)
    assert gamma(editor, draft)["range"] == [0, 1]


@pytest.mark.parametrize(
    ("show", "typed", "level", "offered"),
    [
        ("days", "1/14", "error", "14"),
        ("days", "0.1", "warning", "10"),
        ("percent", "0.2", "warning", "20"),
    ],
)
def test_a_number_in_the_wrong_unit_is_questioned(editor, show, typed, level, offered):
    draft = editor.opened(SIR)
    cells(draft, "parameters", GAMMA).update(show=show, default=typed, low="", high="")
    remark = editor.shown(draft)["remarks"][0]
    assert (remark["level"], remark["repairs"][0]["writes"]) == (level, offered)
    cells(draft, "parameters", GAMMA)["default"] = remark["repairs"][-1]["writes"]
    assert not any(each.get("cell") for each in editor.shown(draft)["remarks"])


@pytest.mark.parametrize(("column", "typed"), [("low", "0"), ("default", "-3"), ("high", "long")])
def test_a_duration_that_gives_no_rate_is_an_error_in_its_cell(editor, column, typed):
    draft = editor.opened(IN_DAYS)
    cells(draft, "parameters", GAMMA)[column] = typed
    (remark,) = editor.shown(draft)["remarks"]
    assert remark["cell"] == {"table": "parameters", "row": GAMMA, "column": column}


def test_tables_kept_by_an_earlier_version_keep_their_meaning(editor):
    draft = editor.opened(IN_DAYS)
    del draft["tables"]["version"], draft["tables"]["about"]["cells"]["time_unit"]
    cells(draft, "parameters", GAMMA).update(default="0.25", low="1/30", high="1")
    assert editor.shown(draft)["r0"] == "1.20"
    draft |= editor.post("build/tables", draft=draft)
    assert (numbers(draft), editor.shown(draft)["r0"]) == (["4", "1", "30"], "1.20")


def test_units_are_edited_in_the_tables_and_a_duration_stays_as_long(editor):
    draft = editor.opened(IN_DAYS)
    draft["tables"]["about"]["cells"]["time_unit"] = "week"
    cells(draft, "compartments", 2)["unit"] = "doses"
    model = parse_model(editor.written(draft))
    assert (model.time_unit, model.unit("R"), model.label("R")) == ("week", "doses", "Recovered")
    assert [each.default for each in model.parameters.values()] == [0.3, 0.7]


def test_a_rate_per_year_is_converted_with_one_click(editor):
    draft = editor.opened(SIR.replace('"1/10"', '36.5\nunit = "per year"'))
    remark = editor.shown(draft)["remarks"][0]
    assert remark["cell"] == {"table": "parameters", "row": GAMMA, "column": "default"}
    answer = editor.shown({"source": editor.written(draft, repair=remark["repairs"][0])})
    assert (answer["r0"], answer["remarks"]) == ("3.00", [])


def test_step_and_mod_are_functions_and_may_be_parameters_too():
    known = ["I", "t", "step", "β"]
    assert spelled_out("step I step(mod(t, 7) - 2)", known) == "step * I * step(mod(t, 7) - 2)"
    assert spelled_out("βtanh(I)abs(t)", known) == "β * tanh(I) * abs(t)"


@pytest.mark.parametrize("interventions", [[], [{"parameter": "gone", "factor": 0, "start": 0}]])
def test_using_a_model_keeps_a_hospital_with_no_free_beds(editor, interventions):
    scenario = {"model": "seir-hcd", "beds_per_1000": 0, "beds_free": 0}
    scenario["interventions"] = interventions
    workspace = {"scenario": scenario, "build": {"source": model_source("seir-hcd")}}
    used = editor.post("command/use_model", workspace=workspace)["workspace"]["scenario"]
    assert (used["beds_per_1000"], used["beds_free"]) == (0, 0)
