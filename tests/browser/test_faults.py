"""When the server or the network fails, the page says so, loses nothing and recovers by itself."""

import psutil
import pytest
from playwright.sync_api import expect

from tests.browser.driver import store_of
from tests.server import Server

# R0 is beta / gamma, and this preset's gamma is 1/3.
SIR = "?model=sir&preset=influenza"
AWAY = "The server cannot be reached"


def forgive_failed_requests(dashboard):
    assert [line for line in dashboard.console if "Failed to load resource" not in line] == []
    dashboard.console.clear()


@pytest.fixture
def server():
    with Server("--workers", "2", EPIDASH_URL_PREFIX="/class/epidash") as started:
        yield started


def test_killed_workers_and_a_restart_under_a_prefix(visit, server):
    dashboard = visit(server.address.removesuffix("/") + SIR)
    page, rate = dashboard.page, dashboard.box("Transmission rate")
    workers = psutil.Process(server.process.pid).children()
    assert len(workers) == 2
    dashboard.slider("Transmission rate").hover()
    page.mouse.down()
    track = dashboard.slider("Transmission rate").bounding_box()
    for step, worker in enumerate(workers, 3):
        worker.kill()
        page.mouse.move(track["x"] + track["width"] * step / 5, track["y"] + 5, steps=4)
    page.mouse.up()
    expect(dashboard.card("r0")).to_have_text(f"{float(rate.input_value()) * 3:.2f}")

    assert server.stop() == 0
    assert sum("SIGKILL" in line for line in server.log) == 2
    assert not [line for line in server.log if "live/" in line or "Traceback" in line]
    dashboard.type("Transmission rate", "0.5")
    dashboard.button("Pin run").click()
    dashboard.button("Pin").click()
    dashboard.type("Transmission rate", "0.7")
    expect(page.locator(".problem")).to_contain_text(AWAY)
    server.start()
    expect(dashboard.card("r0")).to_have_text("2.10")
    page.wait_for_function(
        "store => store.get(['pins', 0, 'scenario', 'parameters', 'beta']) === 0.5",
        arg=store_of(page),
    )
    expect(rate).to_have_value("0.7")
    expect(page.get_by_text(AWAY)).to_have_count(0)
    assert page.url.startswith(f"{server.address}#v1.")
    forgive_failed_requests(dashboard)


def test_a_model_a_page_and_the_maths_wait_for_the_network(visit):
    dashboard = visit(SIR)
    page, banner = dashboard.page, dashboard.page.locator("#connection")
    page.context.set_offline(True)
    page.get_by_label("Model", exact=True).select_option("seir")
    page.get_by_role("link", name="Analyse").click()
    expect(banner).to_contain_text("this device is offline")
    page.context.set_offline(False)
    page.wait_for_selector("#diagram [data-name=E]")
    expect(banner).to_be_empty()

    def cut(route):
        page.context.set_offline(True)
        route.abort()

    page.route("**/async-mathjax*", cut, times=1)
    dashboard.button("Equations").click()
    expect(banner).to_contain_text(AWAY)
    page.context.set_offline(False)
    page.wait_for_selector("mjx-container")
    forgive_failed_requests(dashboard)


def test_a_first_load_outlasts_a_lost_script_and_a_proxy_error(visit, address):
    dashboard = visit("healthz", ready=None)
    page = dashboard.page
    page.route("**/js/ui/controls.mjs", lambda route: route.abort())
    page.goto(address + SIR)
    expect(page.get_by_role("alert")).to_contain_text("broke while epidash was loading")
    for path in ("_dash-layout", "open_query"):
        page.route(f"**/{path}", lambda route: route.fulfill(status=502, body="Bad"), times=1)
    page.unroute("**/js/ui/controls.mjs")
    dashboard.wait_until_drawn("#curves")
    expect(page.get_by_label("Model", exact=True)).to_have_value("sir")
    dashboard.console.clear()  # Dash, which found no widgets, has complained.


def test_what_is_too_slow_for_a_request_arrives_from_a_job(visit):
    dashboard = visit(SIR)
    for route in ("live/explore", "export/csv"):
        dashboard.page.route(f"**/{route}", lambda asked: asked.fulfill(json={"needsJob": True}))
    dashboard.type("Reproduction number", "3.21")
    expect(dashboard.card("r0")).to_have_text("3.21")
    assert dashboard.download("Daily table (CSV)").startswith(b"day,")
    expect(dashboard.page.locator(".notice, .problem")).to_have_count(0)
