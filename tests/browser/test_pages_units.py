"""The controls for other units, shares, time units and repeats, and a run's warnings."""

import pytest
from playwright.sync_api import expect

from epidash.web.workspace import links
from tests.browser.driver import store_of
from tests.web.pages.test_pages_units import PEOPLE, SHARES, WATER, workspace


def link(scenario):
    return "#" + links.encode(workspace(scenario))


def stored(dashboard, *path):
    return store_of(dashboard.page).evaluate(
        "(store, path) => store.get(['scenario', ...path])", list(path)
    )


def test_fields_take_shares_other_units_and_durations_of_weekly_rates(visit):
    model = {"source": f'time_unit = "week"{WATER}'}
    dashboard = visit(link(SHARES | {"model": model, "initial": {"I": 0.01}}))
    expect(dashboard.box("gamma")).to_have_value("35")
    dashboard.type("gamma", "14")
    assert stored(dashboard, "parameters", "gamma") == pytest.approx(0.5)

    dashboard.button("One case").click()
    assert stored(dashboard, "initial", "I") == 1e-6
    dashboard.type("Bacteria", "5,000")
    dashboard.wait_for_plot("_fullData.some(t => t.name.startsWith('Bacteria') && t.y[0] == 5000)")
    dashboard.button("Show the chart as a table").click()
    expect(dashboard.page.get_by_role("table", name="cells per ml")).to_contain_text("5,000")


def test_repeating_an_intervention_gives_it_an_end_and_its_handle_keeps_the_length(visit):
    change = {"parameter": "beta", "factor": 0.5, "start": 10}
    dashboard = visit(link(PEOPLE | {"interventions": [change]}))
    dashboard.type("Repeat every", "40")
    expect(dashboard.box("Until day")).to_have_value("30")
    dashboard.wait_for_plot("layout.shapes.filter(shape => shape.type === 'rect').length === 3")
    dashboard.drag_to_day("Start of the intervention", 50)
    expect(dashboard.box("Until day")).to_have_value("70")
    dashboard.drag_to_day("End of the intervention", 120)
    expect(dashboard.box("Until day")).to_have_value("90")
    dashboard.type("Until day", "")
    expect(dashboard.page.locator(".problem")).to_contain_text("cannot be empty while it repeats")


def test_a_warning_waits_for_the_end_of_a_drag(visit):
    dashboard = visit(link(PEOPLE | {"parameters": {"gamma": 0.005}}))
    page, chart = dashboard.page, dashboard.page.locator("#curves")
    before, track = chart.bounding_box(), dashboard.slider("beta").bounding_box()
    dashboard.slider("beta").hover()
    page.mouse.down()
    page.mouse.move(track["x"] + track["width"], track["y"], steps=3)
    expect(page.locator(".warnings")).to_contain_text("R₀ is 200")
    assert chart.bounding_box() == before
    page.mouse.up()
    expect(page.locator(".warnings li")).to_be_in_viewport(ratio=1)
