"""The By age view, as a user meets it."""

from playwright.sync_api import expect

from epidash.web.workspace import Workspace, links

ITALY = {"model": "seir-hcd", "preset": "covid-2020", "country": "ITA", "ages": True}


def test_the_view_follows_the_values_and_the_player_and_keeps_its_place(visit):
    dashboard = visit("#" + links.encode(Workspace(scenario=ITALY)))
    page = dashboard.page
    dashboard.button("By age").click()
    pyramid = page.get_by_role("table", name="Who was infected")
    expect(pyramid.get_by_role("rowheader")).to_have_text(["65+", "45-64", "20-44", "5-19", "0-4"])
    expect(page.get_by_role("table", name="contacts a day").locator("tbody td")).to_have_count(25)
    place, oldest = pyramid.bounding_box(), pyramid.locator("tbody tr").first
    before = oldest.text_content()
    dashboard.type("Reproduction number", "3")
    expect(oldest).not_to_have_text(before)
    assert pyramid.bounding_box() == place

    dashboard.button("Show the chart as a table").click()
    expect(page.get_by_role("dialog").get_by_role("columnheader", name="65+")).to_be_visible()
    page.keyboard.press("Escape")
    assert dashboard.download("Totals by age (CSV)").startswith(b"band,population")
    assert b"Who was infected" in dashboard.download("Report (HTML)")
    dashboard.button("Play").click()
    expect(pyramid.locator("caption")).to_contain_text("by day")


def test_the_view_is_not_offered_without_ages(visit):
    dashboard = visit("#" + links.encode(Workspace(view={"quantity": "ages"})))
    expect(dashboard.button("Compartments")).to_have_attribute("aria-pressed", "true")
    expect(dashboard.button("By age")).to_have_count(0)
