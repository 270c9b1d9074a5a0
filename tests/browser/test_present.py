"""The presentation view, on its own and inside a course page."""

import functools
import http.server
import re
import threading

import pytest
from playwright.sync_api import expect

from epidash.web.workspace import Workspace, links
from tests import reference
from tests.browser.driver import store_of

SIR = reference.scenario("sir", parameters={"beta": 0.5, "gamma": 0.2}, days=120)
BLOCK_STORAGE = """for (const name of ["localStorage", "sessionStorage"])
  Object.defineProperty(window, name, { get() { throw new Error("blocked"); } });"""


def link(**more):
    return "#" + links.encode(Workspace.read({"scenario": SIR, **more}, "Test"))


def infectious(page):
    return page.locator("#diagram [data-name=I] .count")


def test_pick_drag_play_and_reopen(visit):
    dashboard = visit(link(), permissions=["clipboard-read", "clipboard-write"])
    page, button = dashboard.page, dashboard.button
    dashboard.box("Population").press("p")
    expect(page.locator(".stage")).to_have_count(0)
    dashboard.box("Population").press("Escape")
    dashboard.slider("Population").press("p")
    dashboard.wait_until_drawn("#presented")
    expect(page.get_by_role("navigation")).to_be_hidden()

    button("Choose…").click()
    page.get_by_role("checkbox", name="Days shown").check()
    page.keyboard.press("Escape")
    expect(dashboard.slider("Days shown")).to_be_visible()
    expect(button("Play")).to_be_focused()

    page.keyboard.press("Home")
    page.keyboard.press("Shift+ArrowRight")
    expect(page.locator("#today")).to_have_text("Day 10")
    track = dashboard.slider("Reproduction number").bounding_box()
    middle = track["y"] + track["height"] / 2
    page.mouse.move(track["x"] + track["width"] / 2, middle)
    page.mouse.down()
    page.mouse.move(track["x"] + track["width"] + 20, middle, steps=4)
    page.mouse.up()
    r0 = float(dashboard.box("Reproduction number").input_value())
    assert r0 > 2.5
    expect(dashboard.card("r0")).to_have_text(re.compile(rf"^{r0:g}\.0+$"))
    expect(page.locator("#today")).to_have_text("Day 10")
    expect(dashboard.card("peak")).to_have_text("?")
    expect(page.locator(".milestone")).to_have_count(0)

    requests = []
    page.on("request", lambda sent: requests.append(sent.url))
    before = infectious(page).text_content()
    page.keyboard.press("Space")
    page.wait_for_function("store => store.get(['day']) > 13", arg=store_of(page))
    page.keyboard.press("Space")
    day = int(page.locator("#today").text_content().split()[1])
    dragged = SIR | {"parameters": {"beta": r0 * 0.2, "gamma": 0.2}}
    expected = reference.trajectory(dragged, [0, day])["I"].iloc[-1]
    shown = infectious(page).text_content()
    assert shown != before
    assert float(shown.replace(",", "")) == pytest.approx(expected, rel=0.006)
    revealed = float(page.locator("#revealed rect").get_attribute("width")) - 20
    axis = page.locator("#presented .nsewdrag").first.bounding_box()
    assert revealed / axis["width"] == pytest.approx(day / 120, abs=0.005)
    # The browser fetches the tab's icon again once the address has caught up with the drag.
    assert [url for url in requests if "logo.svg" not in url] == []

    button("Share").click()
    button("Copy embed code").click()
    expect(page.get_by_text("Embed code copied")).to_be_visible()
    address = re.search(r'src="(.*?)"', page.evaluate("navigator.clipboard.readText()"))[1]
    reopened = visit(address, ready="#presented")
    expect(reopened.page.locator("#today")).to_have_text(f"Day {day}")
    expect(infectious(reopened.page)).to_have_text(shown)
    expect(reopened.slider("Days shown")).to_be_visible()

    page.keyboard.press("Escape")
    dashboard.wait_until_drawn("#curves")
    assert float(dashboard.box("Reproduction number").input_value()) == r0


@pytest.fixture
def course_page(tmp_path):
    """Serves the temporary folder from another origin than the dashboard's."""
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def test_an_embed_leaves_its_host_alone(visit, address, course_page, tmp_path):
    source = f"{address}present{link(present={'sliders': ['parameters.of_another_model']})}"
    head = '<link rel="icon" href="data:,"><body style="height: 3000px">'
    (tmp_path / "index.html").write_text(head)
    (tmp_path / "week.html").write_text(f'{head}<iframe src="{source}" width=640 height=480>')
    page = visit(course_page, ready=None).page
    page.add_init_script(BLOCK_STORAGE)
    page.goto(course_page + "week.html")
    frame = page.frames[1]
    frame.wait_for_selector("#presented .trace", state="attached")
    entries = page.evaluate("history.length")
    opener = frame.get_by_role("link", name="Open in epidash")
    frame.get_by_role("button", name="Switch between light and dark").click()
    box = frame.get_by_role("textbox", name="Reproduction number")
    for r0 in ("3", "4"):
        box.click()
        box.fill(r0)
        box.press("Enter")
        expect(frame.locator("#indicator-r0 .card-value")).to_have_text(f"{r0}.00")
    assert page.evaluate("history.length") == entries
    opened = links.decode(opener.get_attribute("href").partition("#")[2])
    assert opened.scenario["parameters"]["beta"] == pytest.approx(4 * 0.2)
    assert frame.evaluate("document.documentElement.scrollHeight <= innerHeight")

    frame.locator("#presented").hover()
    page.mouse.wheel(0, 200)
    page.wait_for_function("() => scrollY > 0")
