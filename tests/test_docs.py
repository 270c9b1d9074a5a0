"""The reference pages agree with the files and formats that they describe."""

import re
import runpy
import tomllib
from pathlib import Path

import pytest

import epidash
from epidash.models import definition, parts
from epidash.models.expression import FUNCTIONS
from epidash.simulation import presets

DOCS = Path(__file__).parents[1] / "docs"
REFERENCE = (DOCS / "model-files.md").read_text("utf-8")
MODEL_EXAMPLE, PRESET_EXAMPLE = re.findall(r"```toml\n(.*?)```", REFERENCE, re.DOTALL)


def test_the_generated_tables_are_current():
    updated = runpy.run_path(str(DOCS / "generate.py"))["updated"]
    page = (DOCS / "models.md").read_text("utf-8")
    assert page == updated(page), "Run python docs/generate.py"


@pytest.mark.parametrize(
    "schema",
    [
        definition.Model,
        definition.Defaults,
        parts.Compartment,
        parts.Parameter,
        parts.Derived,
        parts.Flow,
        parts.Measure,
        presets.Preset,
        presets.PresetForModel,
        presets.Country,
    ],
)
def test_every_key_is_documented(schema):
    documented = set(re.findall(r"`\[*(\w+)(?:\.<\w+>)?\]*`", REFERENCE))
    keys = {field.alias or name for name, field in schema.model_fields.items()}
    assert keys <= documented


def test_every_function_is_documented():
    assert [name for name in FUNCTIONS if f"`{name}`" not in REFERENCE] == []


def test_the_example_model_runs():
    result = epidash.simulate({"model": {"source": MODEL_EXAMPLE}})
    assert result.table["R"].iloc[-1] > 500_000


def test_the_example_preset_reads():
    preset = presets.Preset.read(tomllib.loads(PRESET_EXAMPLE), "The example")
    assert preset.parameters_for("sir") == pytest.approx({"beta": 1.28 / 3, "gamma": 1 / 3})


def test_every_page_is_listed_and_every_link_leads_somewhere():
    readme = DOCS.parent / "README.md"
    assert [p.name for p in DOCS.glob("*.md") if p.name not in readme.read_text("utf-8")] == []
    for page in (readme, *DOCS.glob("*.md")):
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
