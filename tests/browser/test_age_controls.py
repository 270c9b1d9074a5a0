"""Switching ages on, and the controls that come with them."""

from playwright.sync_api import expect


def test_ages_from_the_switch_to_groups_of_ones_own(visit):
    dashboard = visit(first_visit=True)
    page, switch = dashboard.page, dashboard.page.get_by_role("switch")
    switch.press("Space")
    page.keyboard.type("iger")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(switch).to_be_checked()
    expect(switch).to_be_focused()
    expect(dashboard.button("Country: Nigeria")).to_be_visible()

    dashboard.add_intervention("Shield the old")
    bands = page.get_by_role("group", name="Who it is for")
    bands.get_by_role("button", name="45-64").click()
    expect(page.locator("#curves")).to_contain_text("Shield the old (45+)")

    dashboard.button("More settings").click()
    dashboard.type("Reproduction number", "3")
    page.get_by_label("By band", exact=True).select_option("gamma")
    dashboard.type("5-19", "5")
    expect(dashboard.slider("Infectious period")).to_be_disabled()
    expect(dashboard.box("Transmission rate")).not_to_have_value("0.3")
    expect(dashboard.card("r0")).to_have_text("3.00")

    dashboard.button("Paste my own groups…").click()
    dashboard.box("Table of groups").fill("<i>Town;0,8;12;x\nVillage;0,2;2;7")
    dashboard.button("Use these groups").click()
    expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text("'x'")
    dashboard.box("Table of groups").fill("<i>Town;0,8;12;0,5\nVillage;0,2;2;7")
    dashboard.button("Use these groups").click()
    expect(page.locator(".notice")).to_contain_text("“Shield the old”")
    expect(page.locator(".band-boxes")).to_contain_text("<i>Town")

    dashboard.button("Undo").click()
    expect(bands.get_by_role("button", pressed=True)).to_have_text(["45-64", "65+"])
    dashboard.button("Reset all").click()
    expect(switch).not_to_be_checked()
    expect(dashboard.card("r0")).to_have_text("2.50")
