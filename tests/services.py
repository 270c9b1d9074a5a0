"""Real servers on loopback for the tests of jobs, and a client that asks as a page does."""

import contextlib
import http.client
import json
import os
import secrets
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[1]
PASSWORD = "not-for-messages"
# Jobs give way to all other work, so on a busy machine they are many times slower.
PATIENCE_SECONDS = 120
# Least squares on these boarding-school counts gives beta 1.6692 and gamma 0.4435.
IN_BED = [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4]
SCHOOL_FILE = "day,active cases\n" + "".join(f"{d},{n}\n" for d, n in enumerate(IN_BED, 1))


def until(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := condition()):
        assert time.monotonic() < deadline, "Waited in vain"
        time.sleep(0.02)
    return found


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def spare_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Service:
    """A process that starts, as a container does, with an empty temporary folder of its own."""

    def __init__(self, command, port=None, **settings):
        self.command, self.port = command, port
        self.address = f"http://127.0.0.1:{port}/"
        self.settings = {f"EPIDASH_{name.upper()}": str(v) for name, v in settings.items()}

    def start(self):
        # Pytest's folders have paths too long for the fork server's socket.
        self.folder = tempfile.TemporaryDirectory()
        self.log_file = Path(self.folder.name, "log")
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("EPIDASH", "CELERY"))}
        environment = inherited | self.settings | {"TMPDIR": self.folder.name}
        with self.log_file.open("w") as log:
            self.process = psutil.Popen(
                self.command, cwd=ROOT, env=environment, stdout=log, stderr=subprocess.STDOUT
            )
        return self

    def ready(self):
        def is_listening():
            assert self.process.poll() is None, self.log_file.read_text()
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", self.port)) == 0

        until(is_listening)
        return self

    def stop(self):
        if self.process.poll() is None:
            self.process.terminate()
            self.process.wait(30)
        if self.log_file.exists():
            self.log = self.log_file.read_text()
        self.folder.cleanup()

    def jobs(self):
        """The children of its fork servers, which run at a lower priority as the jobs do."""
        found = []
        for child in self.process.children(recursive=True):
            with contextlib.suppress(psutil.NoSuchProcess):
                if psutil.Process(child.ppid()).nice() > self.process.nice():
                    found.append(child)
        return found

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()


def redis(port=None):
    port = port or spare_port()
    options = {"bind": "127.0.0.1", "port": port, "save": "", "requirepass": PASSWORD}
    words = [word for name, value in options.items() for word in (f"--{name}", str(value))]
    service = Service(["redis-server", *words], port)
    service.url = f"redis://:{PASSWORD}@127.0.0.1:{port}/0"
    return service


def web(port=None, **settings):
    port = port or spare_port()
    command = [sys.executable, "-m", "epidash", "serve", "--port", str(port)]
    return Service(command, port, **settings)


def worker(**settings):
    command = [sys.executable, "-m", "celery", "-A", "epidash.web.worker", "worker"]
    return Service(command, **settings)


def post(port, path, body):
    content = body if isinstance(body, bytes) else json.dumps(body)
    with contextlib.closing(http.client.HTTPConnection("127.0.0.1", port, timeout=60)) as link:
        link.request("POST", path, content, {"Content-Type": "application/json"})
        response = link.getresponse()
        assert response.status == 200, response.read()
        return json.load(response)


class Asking:
    """One job's requests, as a page makes them. `send(path, body)` carries them."""

    def __init__(self, send, name, workspace, ticket=None):
        self.send, self.ticket = send, ticket or secrets.token_hex(16)
        request = {"name": name, "workspace": workspace, "ticket": self.ticket}
        self.first_reply = send("/_epidash/job/start", request)

    def poll(self):
        return self.send("/_epidash/job/status", {"ticket": self.ticket})

    def answer(self):
        """Polls until the job has left the queue, and gives the last reply."""

        def last_reply():
            reply = self.poll()
            return reply["state"] not in ("waiting", "running", "noWorker") and reply

        return until(last_reply)

    def drop(self):
        self.send("/_epidash/job/drop", {"ticket": self.ticket})
