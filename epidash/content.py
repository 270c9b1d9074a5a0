"""Models, presets and lessons: the built-in files, and those that an operator adds."""

import os
import re
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal, TypeVar

from epidash.errors import InputError
from epidash.text_files import decode_text

VARIABLE = "EPIDASH_CONTENT"
_KINDS = ("models", "presets", "lessons")
_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,63}")

Kind = Literal["models", "presets", "lessons"]
#: A TOML file as parsed, before any check.
TomlData = dict[str, Any]
T = TypeVar("T")


def files(kind: Kind, built_in: Path) -> dict[str, Path]:
    """Each id and its file."""
    found = {path.stem: path for path in sorted(built_in.glob("*.toml"))}
    for path in _added(kind):
        if not _ID.fullmatch(path.stem):
            raise InputError(
                "{file}: name the file with letters, digits, - and _ only.",
                code="content_file_name",
                file=path,
            )
        # A changed model or preset would change the numbers behind users' links. A lesson cannot.
        if path.stem in found and kind != "lessons":
            raise InputError(
                "{file}: {name} is built in. Give the file another name.",
                code="content_built_in",
                file=path,
                name=path.stem,
            )
        found[path.stem] = path
    return found


def load(kind: Kind, built_in: Path, parse: Callable[[str], T]) -> dict[str, T]:
    """Each id and what `parse` makes of its file's text. An error names the file."""
    loaded = {}
    for key, path in files(kind, built_in).items():
        try:
            loaded[key] = parse(decode_text(path.read_bytes()))
        except InputError as error:
            raise error.within("{file}: {error}", file=path) from None
        except OSError as error:
            raise InputError(
                "{file}: {reason}", code="content_unreadable", file=path, reason=str(error)
            ) from None
    return loaded


def read_toml(text: str) -> TomlData:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            "The file is not valid TOML: {reason}.", code="not_toml", reason=str(error)
        ) from None


def _added(kind: Kind) -> list[Path]:
    if not (name := os.environ.get(VARIABLE)):
        return []
    folder = Path(name)
    if not any((folder / known).is_dir() for known in _KINDS):
        raise InputError(
            "{variable} is {folder}, which must be a folder that holds a folder named {kinds} or "
            "{last_kind}.",
            code="content_folder",
            variable=VARIABLE,
            folder=repr(name),
            kinds=", ".join(_KINDS[:-1]),
            last_kind=_KINDS[-1],
        )
    # Editors, macOS and Kubernetes leave hidden companions beside the real files.
    return sorted(path for path in (folder / kind).glob("*.toml") if not path.name.startswith("."))
