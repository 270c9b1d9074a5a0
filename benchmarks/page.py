"""The page in Chromium: how fast it answers, and what a visit costs."""

import re
import statistics
import time
from collections.abc import Iterator

from playwright.sync_api import Browser, Locator, Page

from benchmarks import ebola, released, rig
from benchmarks.table import Row
from epidash.web.workspace import Workspace, links

_PRESSES = 40
_DRAG_SECONDS = 5
_SLIDER = "Spread in the community"
# The largest first screen: the model with the most curves, and every card and slider open.
_EBOLA = "?model=seihfdr&preset=sierra-leone-2014"
_OPEN_ALL = """localStorage["epidash-opened"] = '["settings", "numbers", "chart-options"]'"""
_DRAWN = "#curves .scatterlayer .trace"
_ID = "requestId"
_STATIC = re.compile(r"\.(js|css|svg|ttf)\b")
# A redraw counts once the frame that shows it has been painted.
_WATCH = """() => {
    window.redraws = 0;
    addEventListener("keydown", (event) => {
        window.answered = new Promise((resolve) => (window.done = () => resolve(performance.now() - event.timeStamp)));
    }, true);
    const plot = document.querySelector("#curves .js-plotly-plot");
    let shown = plot.querySelector(".js-line").getAttribute("d");
    for (const name of ["plotly_react", "epidash_sketch"]) plot.on(name, () => {
        const curve = plot.querySelector(".js-line").getAttribute("d");
        if (curve !== shown) redraws++;
        shown = curve;
        requestAnimationFrame(() => setTimeout(window.done ?? (() => {})));
    });
}"""  # noqa: E501


def rows() -> Iterator[Row]:
    with rig.dashboard() as ours, rig.serving("benchmarks.plain_dash") as plain:
        slow = rig.delayed(ours, 0.08)
        with rig.chromium() as browser:
            with released.folder() as code, rig.dashboard(code) as old:
                yield from _key_press(browser, ours, old, plain)
            yield _drag(browser, ours, slow)
            yield _drag_by_age(browser, ours)
            yield _first_visit(browser, ours)


def _open(browser: Browser, server: rig.Server, query: str = _EBOLA) -> Page:
    page = rig.laptop(browser)
    page.add_init_script(_OPEN_ALL)
    page.goto(server.address + query)
    page.wait_for_selector(_DRAWN, state="attached")
    page.wait_for_timeout(1000)
    page.evaluate(_WATCH)
    return page


def _press(slider: Locator, key: str) -> float:
    slider.page.keyboard.press(key)
    milliseconds: float = slider.page.evaluate("answered")
    slider.page.wait_for_timeout(400)
    return milliseconds


def _key_press(
    browser: Browser, ours: rig.Server, old: rig.Server, plain: rig.Server
) -> Iterator[Row]:
    sliders = [_open(browser, each).get_by_role("slider", name=_SLIDER) for each in (ours, old)]
    sliders.append(_open(browser, plain).get_by_role("slider"))
    for slider in sliders:
        slider.focus()
    # Out to new values, and back over the same ones.
    (mine, before, theirs), (again, before_again, _) = (
        map(statistics.median, zip(*presses, strict=True))
        for key in ("ArrowRight", "ArrowLeft")
        for presses in [[[_press(slider, key) for slider in sliders] for _ in range(_PRESSES)]]
    )
    for what, now, other, name in (
        ("Key press to redraw", mine, theirs, "a plain Dash page"),
        ("Key press to redraw, a new value", mine, before, released.COMMIT),
        ("Key press to redraw, a value seen before", again, before_again, released.COMMIT),
    ):
        measured = f"{now / other:.2f}×: {now:.0f} ms against {other:.0f} ms"
        yield Row(what, f"at most 0.7× {name}", measured, now <= 0.7 * other)


def _redraws_a_second(page: Page) -> float:
    slider = page.get_by_role("slider", name=_SLIDER)
    slider.scroll_into_view_if_needed()
    track = slider.bounding_box()
    assert track
    height = track["y"] + track["height"] / 2
    page.mouse.move(track["x"] + 40, height)
    page.mouse.down()
    before, began = page.evaluate("redraws"), time.perf_counter()
    while (elapsed := time.perf_counter() - began) < _DRAG_SECONDS:
        there_and_back = 1 - abs(1 - elapsed % 2)
        page.mouse.move(track["x"] + 40 + 250 * there_and_back, height)
    count: int = page.evaluate("redraws") - before
    page.mouse.up()
    page.wait_for_timeout(500)
    return count / elapsed


def _drag(browser: Browser, near: rig.Server, far: rig.Server) -> Row:
    pages = [_open(browser, server) for server in (near, far)]
    drags = [[_redraws_a_second(page) for page in pages] for _ in range(3)]
    loopback, slow = map(statistics.median, zip(*drags, strict=True))
    return Row(
        "Redraws a second in a drag, 80 ms round trip",
        "at least 70% of loopback",
        f"{slow / loopback:.0%}: {slow:.0f} against {loopback:.0f}",
        slow >= 0.7 * loopback,
    )


def _drag_by_age(browser: Browser, server: rig.Server) -> Row:
    link = links.encode(Workspace(scenario=ebola.SCENARIO | {"ages": True}))
    pages = [_open(browser, server), _open(browser, server, f"#{link}")]
    drags = [[_redraws_a_second(page) for page in pages] for _ in range(3)]
    plain, by_age = map(statistics.median, zip(*drags, strict=True))
    return Row(
        "Redraws a second in a drag, in the usual age bands",
        "at least 60% of the plain model",
        f"{by_age / plain:.0%}: {by_age:.0f} against {plain:.0f}",
        by_age >= 0.6 * plain,
    )


def _first_visit(browser: Browser, server: rig.Server) -> Row:
    page = rig.laptop(browser)
    addresses: dict[str, str] = {}
    sizes: dict[str, float] = {}
    network = page.context.new_cdp_session(page)
    network.on(
        "Network.requestWillBeSent", lambda e: addresses.update({e[_ID]: e["request"]["url"]})
    )
    network.on("Network.loadingFinished", lambda e: sizes.update({e[_ID]: e["encodedDataLength"]}))
    network.send("Network.enable")
    megabytes = []
    for _ in range(2):
        sizes.clear()
        page.goto("about:blank")
        page.goto(server.address)
        page.wait_for_selector(_DRAWN, state="attached")
        page.wait_for_timeout(1000)
        megabytes.append(sum(sizes.values()) / 1e6)
    fetched_again = sum(size > 0 for key, size in sizes.items() if _STATIC.search(addresses[key]))
    has_maths = any("mathjax" in address.lower() for address in addresses.values())
    return Row(
        "First visit",
        "at most 2.5 MB, static files cached, no maths renderer",
        f"{megabytes[0]:.2f} MB, {'with' if has_maths else 'without'} the renderer; "
        f"the next is {megabytes[1]:.2f} MB, and asks for {fetched_again} static files",
        megabytes[0] <= 2.5 and not fetched_again and not has_maths,
    )
