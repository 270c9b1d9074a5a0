"""Servers, a slow link and a browser, all on loopback."""

import asyncio
import contextlib
import os
import shutil
import subprocess
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks import released


class Server(NamedTuple):
    port: int
    pid: int

    @property
    def address(self) -> str:
        return f"http://127.0.0.1:{self.port}/"


@contextlib.contextmanager
def serving(*module: str, code: Path | None = None) -> Iterator[Server]:
    """Runs a module that prints its address, with the image's two workers.

    `code` is the folder of another version, such as `released.folder()`.
    """
    command = [sys.executable, "-m", *module]
    environment = (released.environment(code) if code else os.environ) | {"EPIDASH_WORKERS": "2"}
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, env=environment, cwd=code
    ) as process:
        try:
            assert process.stdout
            line = next(line for line in process.stdout if "http://" in line)
            # A full pipe would block the server.
            threading.Thread(target=process.stdout.read, daemon=True).start()
            yield Server(int(line.rsplit(":", 1)[1].strip("/\n")), process.pid)
        finally:
            process.terminate()
            process.wait()


def dashboard(code: Path | None = None) -> contextlib.AbstractContextManager[Server]:
    return serving("epidash", "serve", "--host", "127.0.0.1", "--port", "0", code=code)


@contextlib.contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium") or shutil.which("chromium-browser"),
            args=["--disable-background-networking"],
        )


def laptop(browser: Browser) -> Page:
    return browser.new_context(viewport={"width": 1366, "height": 768}).new_page()


def delayed(server: Server, round_trip: float) -> Server:
    """A proxy that holds all bytes for half the round trip each way, until the benchmark ends."""
    loop = asyncio.new_event_loop()

    async def carry(source: asyncio.StreamReader, target: asyncio.StreamWriter) -> None:
        with contextlib.suppress(ConnectionError):
            while data := await source.read(2**20):
                loop.call_later(round_trip / 2, target.write, data)
        loop.call_later(round_trip, target.close)

    async def connect(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        far_reader, far_writer = await asyncio.open_connection("127.0.0.1", server.port)
        await asyncio.gather(carry(reader, far_writer), carry(far_reader, writer))

    listener = loop.run_until_complete(asyncio.start_server(connect, "127.0.0.1", 0))
    threading.Thread(target=loop.run_forever, daemon=True).start()
    return server._replace(port=listener.sockets[0].getsockname()[1])
