"""What import-linter cannot see: what running the Python API loads, and the pages' list."""

import subprocess
import sys
from pathlib import Path

from epidash.web.app import PAGES

ROOT = Path(__file__).parents[1]


def test_every_page_folder_is_listed_under_its_own_name():
    folders = {path.parent.name for path in (ROOT / "epidash/web/pages").glob("*/page.py")}
    assert {page.name for page in PAGES} == folders


def test_the_python_api_does_not_load_dash():
    code = "import sys, epidash; epidash.simulate({'model': 'sir'}); print('dash' in sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=False
    )
    assert done.stdout.strip() == "False", done.stderr
