"""An operator's own models and presets."""

import pytest

import epidash
from epidash.models.library import all_models
from epidash.simulation.presets import all_presets
from epidash.web.app import create_app

MODEL = """name = "Campus SIR"
infected = ["I"]
prevalence = ["I"]
compartments = {S = "Susceptible", I = "Ill", R = "Recovered"}
parameters."β" = {default = 0.6, range = [0, 2]}
parameters.gamma = {default = 0.2, range = [0, 1]}
flows = [
  {from = "S", to = "I", rate = "β * S * I / N", kind = "infection"},
  {from = "I", to = "R", rate = "gamma * I"},
]
"""
PRESET = """name = "Freshers' flu"
disease = "Influenza"
status = "illustrative"
source = "Made up for this test"
population = 5000
parameters = {gamma = 0.4}
models.campus = {}
"""


@pytest.fixture
def add(tmp_path, monkeypatch):
    def write(name, text, encoding="utf-8"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(text.encode(encoding))

    def forget():
        all_models.cache_clear()
        all_presets.cache_clear()

    monkeypatch.setenv("EPIDASH_CONTENT", str(tmp_path))
    forget()
    yield write
    forget()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_an_added_model_and_preset_run(add, encoding):
    add("models/campus.toml", MODEL.replace("\n", "\r\n"), encoding)
    add("models/._campus.toml", "\0")
    add("presets/freshers.toml", PRESET, encoding)
    run = epidash.simulate({"model": "campus", "preset": "freshers"})
    assert run.indicators.r0 == pytest.approx(0.6 / 0.4)
    assert run.table.loc[0, ["S", "I", "R"]].sum() == pytest.approx(5000)
    assert "sir" in all_models()


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("models/sir.toml", MODEL, "sir is built in"),
        ("models/my model.toml", MODEL, "letters, digits"),
        ("models/typo.toml", MODEL.replace("gamma * I", "gama * I"), r"typo\.toml.*'gamma'"),
        ("presets/flu.toml", PRESET.replace("gamma", "gama"), r"flu\.toml.*'gamma'"),
        ("presets/flu.toml", PRESET.replace(".campus", ".campos"), r"flu\.toml.*'campus'"),
        ("presets/flu.toml", PRESET.replace("{}", '{parameters.gamma = "2 * x"}'), "name 'x'"),
        ("presets/flu.toml", PRESET + "initial = {I = 6000}", r"flu\.toml.*population of 5,000"),
        ("presets/flu.toml", "name = ", r"flu\.toml.*not valid TOML"),
    ],
)
def test_a_broken_file_stops_the_server_and_is_named(add, name, text, said):
    add("models/campus.toml", MODEL)
    add(name, text)
    with pytest.raises(epidash.InputError, match=said):
        create_app()


def test_a_legacy_code_page_is_refused(add):
    add("models/campus.toml", MODEL, "cp1253")
    with pytest.raises(epidash.InputError, match="Save it as UTF-8"):
        all_models()


def test_a_folder_with_nothing_to_add_is_refused(add):
    add("campus.toml", MODEL)
    with pytest.raises(epidash.InputError, match="models, presets or lessons"):
        all_models()
