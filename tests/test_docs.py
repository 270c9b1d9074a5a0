"""The reference pages agree with the files and formats that they describe."""

import json
import re
import runpy
import tomllib
from pathlib import Path

import pytest

import epidash
from epidash.models import definition, parts
from epidash.models.expression import FUNCTIONS
from epidash.simulation import countries, presets, scenario_format
from epidash.web.workspace import Workspace

DOCS = Path(__file__).parents[1] / "docs"
REFERENCE = (DOCS / "model-files.md").read_text("utf-8")
MODEL_EXAMPLE, PRESET_EXAMPLE = re.findall(r"```toml\n(.*?)```", REFERENCE, re.DOTALL)
SCENARIOS = (DOCS / "scenarios.md").read_text("utf-8")
README = DOCS.parent / "README.md"


def without_code_blocks(page):
    """The page without its fenced examples, whose comments would look like headings."""
    return re.sub(r"```.*?```", "", page, flags=re.DOTALL)


def section(page, title):
    """The text under a heading, up to the next heading of any level."""
    (body,) = re.findall(
        rf"^#+ {re.escape(title)}\n(.*?)(?=^#|\Z)",
        without_code_blocks(page),
        re.DOTALL | re.MULTILINE,
    )
    return body


def documented_keys(text):
    """The names in backticks in a heading, or in the first column of a table.

    A mention anywhere else does not count, because it does not explain the key.
    """
    places = re.findall(r"^#+ .*|^\|[^|\n]*", without_code_blocks(text), re.MULTILINE)
    return set(re.findall(r"`\[*(\w+)(?:\.<\w+>)?\]*`", "\n".join(places)))


def anchors(page):
    """The anchors that GitHub gives to the headings of a page."""
    titles = re.findall(r"^#+ (.*)", without_code_blocks(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles}


def test_the_generated_tables_are_current():
    updated = runpy.run_path(str(DOCS / "generate.py"))["updated"]
    page = (DOCS / "models.md").read_text("utf-8")
    assert page == updated(page), "Run python docs/generate.py"


def test_only_a_heading_or_a_first_column_documents_a_key():
    page = "### `[[a]]`\n\nSee `b`.\n\n| **`c`**, `d` | Like `e` |\n```\n# `f`\n```\n"
    assert documented_keys(page) == {"a", "c", "d"}


MODEL_HEADINGS = "\n".join(re.findall(r"^### .*", REFERENCE, re.MULTILINE))
KEY_TABLES = {
    definition.Model: section(REFERENCE, "Model keys") + MODEL_HEADINGS,
    definition.Defaults: section(REFERENCE, "`[defaults]`"),
    parts.Compartment: section(REFERENCE, "`[compartments]`"),
    parts.Parameter: section(REFERENCE, "`[parameters.<name>]`"),
    parts.Derived: section(REFERENCE, "`[derived.<name>]`"),
    parts.Flow: section(REFERENCE, "`[[flows]]`"),
    parts.Measure: section(REFERENCE, "`[[measures]]`"),
    presets.Preset: section(REFERENCE, "Preset keys"),
    presets.PresetForModel: section(REFERENCE, "Preset keys"),
    countries.Country: section(REFERENCE, "Country keys"),
    scenario_format.ScenarioInput: section(SCENARIOS, "Fields"),
    scenario_format.Intervention: section(SCENARIOS, "Interventions"),
    scenario_format.Pulse: section(SCENARIOS, "Campaigns"),
}


@pytest.mark.parametrize("schema", KEY_TABLES)
def test_every_key_is_documented(schema):
    keys = {field.alias or name for name, field in schema.model_fields.items()}
    assert keys <= documented_keys(KEY_TABLES[schema])


def test_every_function_is_documented():
    assert set(FUNCTIONS) <= documented_keys(section(REFERENCE, "Expressions"))


def test_the_example_scenario_runs():
    (example,) = re.findall(r"```json\n(.*?)```", SCENARIOS, re.DOTALL)
    assert epidash.simulate(json.loads(example)).table.index[-1] == 730


def test_the_example_model_runs():
    result = epidash.simulate({"model": {"source": MODEL_EXAMPLE}})
    assert result.table["R"].iloc[-1] > 500_000


def test_the_example_preset_reads():
    preset = presets.Preset.read(tomllib.loads(PRESET_EXAMPLE), "The example")
    assert preset.parameters_for("sir") == pytest.approx({"beta": 1.28 / 3, "gamma": 1 / 3})


def test_every_page_is_listed():
    readme = README.read_text("utf-8")
    assert [page.name for page in DOCS.glob("*.md") if f"(docs/{page.name})" not in readme] == []


def test_every_link_leads_to_a_file_and_a_heading():
    for page in (README, *DOCS.glob("*.md")):
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / name if name else page
            assert target.exists(), f"{page.name} links to {name}"
            if anchor:
                found = anchors(target.read_text("utf-8"))
                assert anchor in found, f"{page.name} links to {name}#{anchor}"


def test_the_example_page_answers():
    guide = (DOCS / "contributing.md").read_text("utf-8")
    module = {}
    exec(re.findall(r"```python\n(.*?)```", guide, re.DOTALL)[0], module)
    scenario = {"model": "sir", "parameters": {"beta": 0.3, "gamma": 0.2}, "initial": {"I": 1}}
    assert module["PAGE"].layout()
    # ln 2 / (beta - gamma)
    answer = module["PAGE"].live(Workspace(scenario=scenario))
    assert answer["sentence"] == "Cases double in 6.9 days."
