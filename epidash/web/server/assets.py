"""The addresses of our own scripts, style sheets and logo, and the tags that load them.

Each address has a digest of all these files in its path. A module's relative imports inherit it,
so every file can be cached for good, with no build step.
"""

import hashlib
from functools import cache
from pathlib import Path

from epidash.resources import data_folder

_ENTRY = "js/main.mjs"
# The order of the cascade: where two rules are equally specific, the later sheet wins.
# A sheet that is not listed, such as that of a new page, comes after these.
_STYLE_ORDER = (
    "base",
    "ui/controls",
    "ui/reading",
    "ui/connection",
    "ui/results",
    "ui/warnings",
    "ui/bounds",
    "sidebar/what-if",
    "sidebar/ages",
    "pages/compare",
    "pages/analyse",
    "charts/structure",
    "pages/analyse-long-run",
    "pages/analyse-varying",
    "pages/fit",
    "pages/learn-list",
    "pages/learn",
    "charts/player",
    "pages/explore",
    "pages/explore-plan",
    "pages/present",
    "pages/build",
    "pages/build-tables",
    "pages/build-preview",
    "pages/build-paste",
)


def folder() -> Path:
    """The folder that holds the files."""
    return data_folder("assets")


@cache
def version() -> str:
    """The part of the path that changes with any file. Dates would differ between replicas."""
    digest = hashlib.sha256()
    for name in _names(".mjs", ".css", ".svg"):
        digest.update(name.encode() + b"\0" + (folder() / name).read_bytes() + b"\0")
    return f"v-{digest.hexdigest()[:12]}"


def address(prefix: str, name: str) -> str:
    """The address of a file, such as "logo.svg", under the app's URL prefix."""
    return f"{prefix}assets/{version()}/{name}"


def style_tags(prefix: str) -> str:
    """Links to every style sheet, in the order of the cascade."""
    ordered = [f"css/{name}.css" for name in _STYLE_ORDER]
    names = ordered + [name for name in _names(".css") if name not in ordered]
    return "\n".join(f'<link rel="stylesheet" href="{address(prefix, name)}">' for name in names)


def script_tags(prefix: str) -> str:
    """The entry, and a preload link for each module, so that they do not load level by level."""
    links = [f'<link rel="modulepreload" href="{address(prefix, n)}">' for n in _names(".mjs")]
    return "\n".join([*links, f'<script type="module" src="{address(prefix, _ENTRY)}"></script>'])


def _names(*suffixes: str) -> list[str]:
    """The sorted paths, within the folder, of the files with one of these endings."""
    root = folder()
    files = (file for file in root.rglob("[!.]*") if file.suffix in suffixes)
    return sorted(file.relative_to(root).as_posix() for file in files)
