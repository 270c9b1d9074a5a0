import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.driver import Dashboard

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def address():
    command = [sys.executable, "-m", "epidash", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield server.stdout.readline().split()[-1]
        finally:
            server.terminate()


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium") or shutil.which("chromium-browser"),
            args=["--disable-background-networking"],
        )


@pytest.fixture
def visit(browser, address):
    """Opens an address in a fresh context. The test fails if the console is not empty."""
    opened = []

    def open_dashboard(path="", ready="#curves", **context):
        page = browser.new_context(**{"viewport": {"width": 1366, "height": 768}, **context})
        dashboard = Dashboard(page.new_page())
        opened.append(dashboard)
        dashboard.page.goto(path if path.startswith("http") else address + path)
        if ready:
            dashboard.wait_until_drawn(ready)
        return dashboard

    yield open_dashboard
    logged = [message for dashboard in opened for message in dashboard.console]
    for dashboard in opened:
        dashboard.page.context.close()
    assert logged == []
