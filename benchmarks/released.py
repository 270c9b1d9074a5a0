"""The released commit, which the benchmarks measure side by side with the present code."""

import contextlib
import io
import os
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from pathlib import Path

COMMIT = "9bbb526"
_REPOSITORY = Path(__file__).parent.parent


@contextlib.contextmanager
def folder() -> Iterator[Path]:
    """Exports the commit to a temporary folder.

    To run its code, give a subprocess `cwd=folder` and `env=environment(folder)`.
    """
    archive = _archive()
    with tempfile.TemporaryDirectory(prefix="epidash-released-") as name:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(name, filter="data")
        yield Path(name)


def environment(code: Path) -> dict[str, str]:
    """Makes Python import epidash from this folder, whichever copy is installed."""
    return os.environ | {"PYTHONPATH": str(code)}


def output_of(script: str) -> str:
    """The last line that a Python script prints when it runs on the commit's code."""
    with folder() as code:
        command = [sys.executable, "-c", script]
        done = subprocess.run(
            command, cwd=code, env=environment(code), capture_output=True, text=True, check=True
        )
    return done.stdout.splitlines()[-1]


def _archive() -> bytes:
    command = ["git", "-C", str(_REPOSITORY), "archive", COMMIT]
    try:
        return subprocess.run(command, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        raise SystemExit(
            f"This benchmark compares with commit {COMMIT}, which git cannot find here. "
            "It needs git, and a clone with the whole history: try `git fetch --unshallow`."
        ) from None
