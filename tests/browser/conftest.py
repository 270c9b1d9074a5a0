import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.driver import Dashboard
from tests.server import Server
from tests.services import PATIENCE_SECONDS

expect.set_options(timeout=1000 * PATIENCE_SECONDS)
OPEN_ALL = """try {
    localStorage["epidash-opened"] = '["settings", "numbers", "chart-options"]';
} catch {}"""


@pytest.fixture(scope="session")
def address():
    """A server of the tests' own, unless EPIDASH_TEST_URL names one, such as a container."""
    if given := os.environ.get("EPIDASH_TEST_URL"):
        yield given.removesuffix("/") + "/"
    else:
        with Server() as server:
            yield server.address


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium") or shutil.which("chromium-browser"),
            args=["--disable-background-networking"],
        )


@pytest.fixture
def visit(browser, address):
    """Opens an address in a fresh context. The test fails if the console is not empty.

    Unless it is a `first_visit`, the user has opened all settings, numbers and chart options.
    """
    opened = []

    def open_dashboard(path="", ready="#curves", first_visit=False, **context):
        window = browser.new_context(**{"viewport": {"width": 1366, "height": 768}, **context})
        window.set_default_timeout(1000 * PATIENCE_SECONDS)
        if not first_visit:
            window.add_init_script(OPEN_ALL)
        dashboard = Dashboard(window.new_page())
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
