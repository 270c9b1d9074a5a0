"""Any part of the temporary folder may be deleted while the server runs."""

import shutil
import stat
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor

import flask
import pytest

from epidash.web.jobs import routes
from epidash.web.settings import Settings
from epidash.web.storage import DiskStorage, UnavailableError, check_folder, private_folder
from tests.services import ROOT


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "tmp"))
    return private_folder("jobs")


def delete(folder, pattern):
    paths = list(folder.glob(pattern))
    assert paths
    for path in paths:
        shutil.rmtree(path) if path.is_dir() else path.unlink()


@pytest.mark.parametrize(
    "lost",
    [
        "tmp",
        "tmp/*",
        "tmp/*/jobs",
        "tmp/*/jobs/??",
        "**/*.val",
        "**/cache.db*",
        "**/cache.db",
        "**/cache.db-wal",
        "**/cache.db-shm",
    ],
)
def test_workers_share_one_storage_again(folder, tmp_path, lost):
    one, other = (DiskStorage(folder, as_files=True) for _ in range(2))
    one.set("old", b"old", 60)
    assert other.get("old") == b"old"
    delete(tmp_path, lost)

    assert not one.touch("old", 60)
    one.set("new", b"new", 60)
    assert other.get("new") == b"new"
    with ThreadPoolExecutor(1) as thread:
        thread.submit(other.set, "newer", b"newer", 60).result()
    assert one.get("newer") == DiskStorage(folder).get("newer") == b"newer"
    # No upload may outlive the database that knows when it expires.
    assert {file.read_bytes() for file in folder.rglob("*.val")} == {b"new", b"newer"}
    assert stat.S_IMODE(folder.parent.stat().st_mode) == 0o700


def test_a_damaged_database_is_replaced(folder):
    folder.mkdir()
    (folder / "cache.db").write_bytes(b"not a database" * 100)
    storage = DiskStorage(folder)
    storage.set("key", b"value", 60)
    assert storage.get("key") == b"value"


def open_to_all(path):
    path.mkdir()
    path.chmod(0o777)


@pytest.mark.parametrize(
    "obstacle", [open_to_all, lambda path: path.touch(), lambda path: path.symlink_to(path.parent)]
)
def test_the_health_check_fails_until_the_folder_can_be_made_again(folder, obstacle):
    server = flask.Flask(__name__)
    server.add_url_rule("/healthz", view_func=lambda: "OK")
    server.register_blueprint(routes.blueprint({}, Settings()))
    client, storage, root = server.test_client(), DiskStorage(folder), folder.parent
    assert client.get("/healthz").status_code == 200

    shutil.rmtree(root)
    obstacle(root)
    assert client.get("/healthz").status_code == 503
    with pytest.raises(UnavailableError):
        storage.set("key", b"value", 60)
    assert not folder.exists()

    root.rename(root.with_name("aside"))
    folder.parent.mkdir(mode=0o755)
    folder.touch()
    assert client.get("/healthz").status_code == 503
    folder.unlink()
    assert client.get("/healthz").status_code == 200
    assert stat.S_IMODE(root.stat().st_mode) == 0o700


def test_the_health_check_writes_even_if_nothing_else_has(folder):
    (folder.parent / "health").touch()
    with pytest.raises(UnavailableError):
        check_folder()


# Its processes import nothing of epidash, so that each fork server starts at once.
LOSING_THE_SOCKET = """
import multiprocessing, pathlib, shutil, sys, tempfile, time
from epidash.web.jobs import fork_server

def start(seconds):
    fork_server.prepare()
    process = multiprocessing.get_context("forkserver").Process(target=time.sleep, args=(seconds,))
    process.start()
    return process

folder = pathlib.Path(tempfile.gettempdir())
running = start(60)
try:
    for pattern in ("pymp-*/*", "pymp-*", ""):
        [lost] = folder.glob(pattern) if pattern else [folder]
        shutil.rmtree(lost) if lost.is_dir() else lost.unlink()
        process = start(0)
        process.join()
        print(process.exitcode, running.is_alive())
finally:
    running.kill()
shutil.rmtree(folder)
"""


def test_jobs_start_and_go_on_when_the_fork_server_has_lost_its_socket(monkeypatch):
    # Pytest's folders have paths too long for a socket.
    with tempfile.TemporaryDirectory() as folder:
        monkeypatch.setenv("TMPDIR", folder)
        command = [sys.executable, "-c", LOSING_THE_SOCKET]
        done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert (done.stdout, done.stderr) == ("0 True\n" * 3, "")
