"""The wheel works away from the checkout, with its styles and presets."""

import os
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]

SERVE = """
import re
from pathlib import Path

import epidash
from epidash.web.app import create_app

assert Path(epidash.__file__).resolve().is_relative_to(Path.cwd().resolve().parent / "site")
client = create_app().server.test_client()
page = client.get("/")
links = re.findall(r'<link[^>]*rel="stylesheet"[^>]*>', page.text)
styles = [re.search(r'href="([^"]+)"', link)[1] for link in links]
scripts = re.findall(r'(?:src|href)="(/assets/[^"]+[.]mjs)"', page.text)
assert any(url.endswith("/pages/build/widgets.mjs") for url in scripts), scripts
assert styles, "the page links no stylesheet"
for url in ["/", "/healthz", "/_dash-layout", *styles, *scripts]:
    assert client.get(url).status_code == 200, url
for url in styles:
    assert client.get(url).mimetype == "text/css", url
for url in scripts:
    assert client.get(url).mimetype == "text/javascript", url
font = client.get(re.search(r'data-font="([^"]+)"', page.text)[1])
assert (font.status_code, font.mimetype) == (200, "font/ttf")
epidash.simulate({"model": "seihfdr", "preset": "sierra-leone-2014", "country": "SLE"})
"""

COMMAND = """
import sys
from importlib.metadata import entry_points

(command,) = entry_points(group="console_scripts", name="epidash")
sys.argv = ["epidash", "presets"]
sys.exit(command.load()())
"""


def python(*arguments, cwd, **environment):
    done = subprocess.run(
        [sys.executable, *arguments],
        cwd=cwd,
        env=os.environ | {"PYTHONUTF8": "1"} | environment,
        capture_output=True,
        encoding="utf-8",
        timeout=120,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def build(target, source, folder):
    python("-m", "hatchling", "build", "--target", target, "--directory", folder, cwd=source)
    (artefact,) = folder.iterdir()
    return artefact


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The unpacked wheel. It is built from the sdist, so a file missing from either shows."""
    folder = tmp_path_factory.mktemp("packaging")
    with tarfile.open(build("sdist", ROOT, folder / "sdist")) as sdist:
        # Python before 3.11.4 has no filters.
        sdist.extraction_filter = getattr(tarfile, "data_filter", None)
        sdist.extractall(folder / "source")
    (source,) = (folder / "source").iterdir()
    with zipfile.ZipFile(build("wheel", source, folder / "wheel")) as wheel:
        wheel.extractall(folder / "site")
    (folder / "elsewhere").mkdir()
    return folder / "site"


def run_installed(site, code):
    return python("-c", code, cwd=site.parent / "elsewhere", PYTHONPATH=str(site))


@pytest.mark.parametrize("name", ["assets", "presets"])
def test_the_wheel_carries_every_data_file(site, name):
    def files(folder):
        return {path.relative_to(folder) for path in folder.rglob("[!.]*") if path.is_file()}

    assert files(site / "epidash" / name) == files(ROOT / name) != set()


def test_the_wheel_carries_the_licence(site):
    (about,) = site.glob("*.dist-info")
    metadata = (about / "METADATA").read_text("utf-8").splitlines()
    assert {"License-Expression: MIT", "Author: epidash contributors"} <= set(metadata)
    assert "epidash contributors" in (about / "licenses" / "LICENSE").read_text("utf-8")


def test_the_installed_package_serves_the_page(site):
    run_installed(site, SERVE)


def test_the_installed_command_lists_the_presets(site):
    assert "sierra-leone-2014" in run_installed(site, COMMAND)
