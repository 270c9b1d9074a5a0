"""Without a mouse, and without sight."""

import math

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from epidash.web.pages.analyse.page import JOBS, VIEWS
from tests.browser.test_analyse import open_view

SCHOOL = "?model=sir&preset=boarding-school-1978"
DRAWN = ".main-svg :is(.trace, .hm)"


def faults(page, within=None):
    """What axe-core finds serious or critical, in both themes."""
    found = []
    # The themes differ in nothing but colour.
    for scheme, only in (
        ("light", {}),
        ("dark", {"runOnly": ["color-contrast", "link-in-text-block"]}),
    ):
        options = {"resultTypes": ["violations"], **only}
        page.emulate_media(color_scheme=scheme)
        found += [
            f"{scheme} {fault['id']} {node['target']}: {node['failureSummary']}"
            for fault in Axe().run(page, within, options).response["violations"]
            if fault["impact"] in ("serious", "critical")
            for node in fault["nodes"]
        ]
    return found


def test_axe_on_explore_its_dialogs_and_compare(visit):
    dashboard = visit("?preset=sierra-leone-2014")
    page = dashboard.page
    dashboard.add_intervention("Safe burials")
    expect(page.locator(".handle").first).to_be_visible()
    dashboard.type("Case fatality", "200")
    assert faults(page) == []
    dashboard.type("Case fatality", "50")
    for opener in ("Glossary", "Show the chart as a table", "QR code"):
        if opener == "QR code":
            dashboard.button("Share").click()
        dashboard.button(opener).click()
        expect(page.get_by_role("dialog")).to_be_visible()
        assert faults(page, "dialog[open]") == [], opener
        page.keyboard.press("Escape")
    dashboard.button("Pin run").click()
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Compare").click()
    expect(page.locator("#comparison-table")).to_contain_text("from day")
    assert faults(page) == []


def test_axe_on_every_view_of_analyse(visit):
    dashboard = visit("analyse" + SCHOOL, ready=None)
    page = dashboard.page
    for name in VIEWS:
        open_view(dashboard, name)
        if name in JOBS:
            expect(page.locator(".job")).to_have_attribute("data-status", "done")
        page.wait_for_selector(f".view :is({DRAWN}, .box, mjx-container, td)", state="attached")
        assert faults(page, ".results") == [], name


def test_axe_on_every_step_of_a_fit(visit):
    dashboard = visit("fit", ready=None)
    page = dashboard.page
    example = page.get_by_role("button", name="boarding school")
    expect(example).to_be_visible()
    assert faults(page) == []
    for click, chart in (
        (example, "preview"),
        (dashboard.button("What to fit"), "setup"),
        (dashboard.button("Fit"), "result"),
    ):
        click.click()
        dashboard.wait_until_drawn(f"#fit-{chart}")
        assert faults(page) == [], chart


def test_axe_on_lessons_the_editor_and_the_presentation(visit):
    dashboard = visit("learn", ready=None)
    page = dashboard.page
    lesson = page.get_by_role("link", name="Flatten the curve", exact=True)
    expect(lesson).to_be_visible()
    assert faults(page) == []
    for click, ready in (
        (lesson, "#lesson-chart .trace"),
        (page.get_by_role("link", name="Step 2"), ".goal, .verdict"),
        (page.get_by_role("link", name="Build"), "mjx-container"),
        (dashboard.button("Text"), "textarea"),
        (dashboard.button("Present"), ".stage .trace"),
        (dashboard.button("Choose…"), "dialog[open]"),
    ):
        click.click()
        page.wait_for_selector(ready, state="attached")
        assert faults(page) == [], ready


def test_the_table_lists_the_chart(visit):
    dashboard = visit("?model=si")
    dashboard.type("Population", "1000")
    dashboard.type("Transmission rate", "0.2")
    dashboard.button("One case").click()
    dashboard.type("Days shown", "365")
    dashboard.wait_for_plot("_fullLayout.xaxis.range[1] === 365")
    dashboard.button("Show the chart as a table").press("Enter")
    rows = [row.split("\t") for row in dashboard.page.locator(".sheet tr").all_inner_texts()]
    assert rows[0] == ["Day", "Susceptible (S)", "Infectious (I)"]
    assert rows[-1][0] == "365"
    for day, _, infectious in rows[1:12]:
        logistic = 1000 / (1 + 999 * math.exp(-0.2 * float(day)))
        assert float(infectious) == pytest.approx(logistic, rel=5e-3)
    dashboard.page.keyboard.press("Escape")
    expect(dashboard.button("Show the chart as a table")).to_be_focused()


def test_the_keyboard_zooms_hides_curves_and_opens_terms(visit):
    dashboard = visit(SCHOOL)
    page, keys = dashboard.page, dashboard.page.keyboard
    keys.press("Tab")
    keys.press("Enter")
    expect(dashboard.button("Play")).to_be_focused()

    _, last = dashboard.plot("_fullLayout.xaxis.range")
    for key in "+2":
        page.locator("#curves").press(key)
    before = dashboard.curves()
    dashboard.slider("Reproduction number").press("ArrowRight")
    dashboard.wait_for_other_curves(before)
    assert dashboard.plot("_fullLayout.xaxis.range") == [last / 4, 3 * last / 4]
    assert dashboard.plot("data.filter(t => t.visible === 'legendonly').length") == 1
    page.locator("#curves").press("0")
    dashboard.wait_for_plot("_fullLayout.xaxis.range[0] === 0")

    page.locator("#indicator-herd .term").press("Enter")
    expect(page.locator(".meaning")).to_contain_text("1 − 1/R₀")
    keys.press("Escape")
    expect(page.locator(".meaning")).to_have_count(0)


def test_the_keyboard_adds_a_start_to_the_phase_plane(visit):
    dashboard = visit("analyse" + SCHOOL, ready=None)
    dashboard.button("Long run").press("Enter")
    dashboard.button("Phase plane").press("Enter")
    dashboard.wait_until_drawn("#phase-plane")
    dashboard.button("Add a start").press("Enter")
    for key in (*"400", "Tab", *"100", "Enter"):
        dashboard.page.keyboard.press(key)
    dashboard.page.wait_for_function(
        """() => document.querySelector('#phase-plane .js-plotly-plot')._fullData.some(
            t => Array.from(t.x).some((x, i) => Math.hypot(x - 400, t.y[i] - 100) < 0.1))"""
    )
