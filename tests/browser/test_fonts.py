"""The app's own font, and cards that hold their text in any font."""

import itertools

import pytest
from playwright.sync_api import expect

from tests.browser.driver import store_of

FONT = "**/inter.ttf?*"
SCREENS = [(1366, 768), (1024, 768), (1920, 1080), (390, 844)]
VALUES = ["under 0.001%", "1.23 billion", "Day 25,908", "Undefined"]
DETAILS = [
    "infections per case, with the whole population held at its size on day 25,908",
    "under one in a million, but regrows by day 25,908",
]
MONOSPACE = """addEventListener("DOMContentLoaded", () => {
    document.body.style.fontFamily = "'DejaVu Sans Mono', monospace";
})"""
USES_INTER = "[...document.fonts].some(font => font.family === 'Inter' && font.status === 'loaded')"
TWO_FRAMES = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
# The texts that scroll, are cut short, or reach outside their card or the screen.
CLIPPED = """() => [...document.querySelectorAll(".card > *")].filter((part) => {
    if (!part.checkVisibility()) return false;
    const range = document.createRange();
    range.selectNodeContents(part);
    const [text, card] = [range, part.parentElement].map((each) => each.getBoundingClientRect());
    const hides = getComputedStyle(part).overflow !== "visible";
    return part.scrollWidth > part.clientWidth + 1
        || (hides && part.scrollHeight > part.clientHeight)
        || text.right > Math.min(card.right, innerWidth) || text.bottom > card.bottom + 1;
}).map((part) => part.textContent)"""
CHART_TOP = "document.querySelector('.chart').getBoundingClientRect().top"


def lengthen_cards(answer):
    """Gives hard texts to every card in a server's answer."""
    texts = zip(itertools.cycle(VALUES), itertools.cycle(DETAILS))
    parts = [answer]
    for part in parts:
        if isinstance(part, dict) and part.keys() >= {"title", "value", "detail"}:
            part["value"], part["detail"] = next(texts)
        elif isinstance(part, dict | list):
            parts.extend(part.values() if isinstance(part, dict) else part)
    return answer


def open_with_long_cards(visit, address, name, font):
    dashboard = visit("healthz", ready=None)
    page = dashboard.page
    page.route("**/live/*", lambda route: route.fulfill(json=lengthen_cards(route.fetch().json())))
    if font == "blocked":
        page.route(FONT, lambda route: route.abort())
    if font == "monospace":
        page.add_init_script(MONOSPACE)
    page.goto(address + name)
    if name == "learn":
        page.get_by_role("link", name="Flatten the curve", exact=True).click()
    if name == "fit":
        page.get_by_role("button", name="boarding school").click()
    expect(page.locator(".card-value").first).to_have_text(VALUES[0])
    if font == "blocked":
        assert ["ERR_FAILED" in message for message in dashboard.console] == [True]
        dashboard.console.clear()
    return page


# All pages share one card, and the monospace font is the widest.
@pytest.mark.parametrize(
    ("name", "font"),
    [
        ("explore", "served"),
        ("explore", "blocked"),
        *((name, "monospace") for name in ("explore", "learn", "fit", "present")),
    ],
)
def test_no_card_clips_its_text(visit, address, name, font):
    page = open_with_long_cards(visit, address, name, font)
    assert page.evaluate(USES_INTER) == (font != "blocked")
    for width, height in SCREENS:
        page.set_viewport_size({"width": width, "height": height})
        page.evaluate(TWO_FRAMES)
        assert page.evaluate(CLIPPED) == [], width
    page.unroute_all(behavior="ignoreErrors")


def test_a_long_value_leaves_the_chart_still_and_a_long_detail_moves_it_once(visit):
    page = visit().page

    def chart_top_with(part, text):
        store_of(page).evaluate(
            "(store, args) => store.set(...args)", [["live", "cards", "r0", part], text]
        )
        expect(page.locator(f"#indicator-r0 .card-{part}")).to_have_text(text)
        page.evaluate(TWO_FRAMES)
        return page.evaluate(CHART_TOP)

    usual = chart_top_with("value", "2")
    assert {chart_top_with("value", value) for value in VALUES} == {usual}
    assert chart_top_with("detail", DETAILS[1]) == usual
    lower = chart_top_with("detail", " ".join(DETAILS))
    assert chart_top_with("detail", "short") == lower > usual

    page.set_viewport_size({"width": 1380, "height": 768})
    page.wait_for_function(f"top => {CHART_TOP} === top", arg=usual)


def test_the_font_is_there_before_any_chart(visit, address):
    page = visit("healthz", ready=None).page
    page.add_init_script(f"""new MutationObserver(() => {{
        if (document.querySelector(".main-svg")) window.hadInter ??= {USES_INTER};
    }}).observe(document, {{ subtree: true, childList: true }})""")
    page.goto(address)
    page.wait_for_selector(".main-svg")
    assert page.evaluate("hadInter")


def test_a_late_font_neither_holds_up_the_page_nor_changes_it(visit, address):
    dashboard = visit("healthz", ready=None)
    page, held = dashboard.page, []
    page.route(FONT, lambda route: held.append(route))  # noqa: PLW0108 (no built-ins here)
    page.goto(address, wait_until="domcontentloaded")
    dashboard.wait_until_drawn("#curves")
    with page.expect_request_finished(lambda sent: sent.resource_type == "font"):
        held[0].continue_()
    page.evaluate(TWO_FRAMES)
    assert not page.evaluate(USES_INTER)
