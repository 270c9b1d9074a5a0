"""Imports point one way, and only the web layer knows about Dash."""

import ast
import importlib.util
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "epidash"
# Each may import those after it. Other top-level modules are leaves, which come last.
LAYERS = ["cli", "web", "lessons", "fitting", "analysis", "cases", "simulation", "models"]
ENTRY_POINTS = {PACKAGE / "__init__.py", PACKAGE / "__main__.py"}
MODULES = sorted(PACKAGE.rglob("*.py"))
PARTS = {path.relative_to(PACKAGE).parts[0].removesuffix(".py") for path in MODULES}


def relative(path):
    return path.relative_to(PACKAGE).as_posix()


def part_of(path):
    return path.relative_to(PACKAGE).parts[0].removesuffix(".py")


def depth(part):
    if part not in PARTS:
        # A name from the package's front door, which imports the layers and so is above them.
        return 0
    return LAYERS.index(part) if part in LAYERS else len(LAYERS)


def imports(path):
    """Every dotted name that the file imports, inside functions too."""
    package = ".".join(path.relative_to(ROOT).parent.parts)
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def test_every_subpackage_has_a_layer():
    assert {part for part in PARTS if (PACKAGE / part).is_dir()} <= set(LAYERS)


@pytest.mark.parametrize("path", sorted(set(MODULES) - ENTRY_POINTS), ids=relative)
def test_imports_point_down(path):
    for name in imports(path):
        top, part, *_ = [*name.split("."), ""]
        if top == "epidash":
            assert depth(part) >= depth(part_of(path)), f"{relative(path)} imports {name}"


def test_only_the_web_layer_imports_dash():
    found = [
        f"{relative(path)} imports {name}"
        for path in MODULES
        for name in imports(path)
        if part_of(path) != "web" and name.split(".")[0].split("_")[0] == "dash"
    ]
    assert not found


def test_the_python_api_does_not_load_dash():
    code = "import sys, epidash; epidash.simulate({'model': 'sir'}); print('dash' in sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=False
    )
    assert done.stdout.strip() == "False", done.stderr
