"""The chart of patients and beds, and labels that stay apart."""

import itertools

from playwright.sync_api import expect

from epidash.web.workspace import Workspace, links

LABELS = """() => [...document.querySelectorAll("#curves .annotation text")]
    .filter((text) => text.checkVisibility())
    .map((text) => text.getBoundingClientRect().toJSON())"""


def crosses(a, b):
    is_beside = a["right"] <= b["left"] or b["right"] <= a["left"]
    return not (is_beside or a["bottom"] <= b["top"] or b["bottom"] <= a["top"])


def test_the_beds_are_one_click_away_and_no_labels_cross(visit):
    changes = [
        {"name": f"Measure number {n}", "parameter": "beta", "start": 150 + n, "factor": 0.9}
        for n in range(7)
    ]
    scenario = {"model": "sir", "preset": "new-infection", "interventions": changes}
    link = links.encode(Workspace.read({"scenario": scenario}, "Test"))
    dashboard = visit(f"#{link}", first_visit=True)
    page = dashboard.page
    peak = page.locator("#curves .annotation", has_text="Peak")
    expect(peak).to_have_text("Peak")
    svg = dashboard.download("Chart (SVG)").decode()
    for words in ("A new infection", "SIR", "not a forecast", "23,400 on day"):
        assert words in svg

    dashboard.button("Show patients and beds").click()
    expect(page.locator("#curves .annotation", has_text="300 free beds")).to_be_visible()
    labels = page.evaluate(LABELS)
    assert len(labels) == 8
    assert not any(crosses(a, b) for a, b in itertools.combinations(labels, 2))

    dashboard.button("Show compartments").click()
    expect(peak).to_be_visible()
    dashboard.button("Play").click()
    expect(peak).to_be_hidden()
