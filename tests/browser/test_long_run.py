from playwright.sync_api import expect

from tests.browser.test_analyse import open_view


def test_clicks_add_starts_and_the_finder_gives_the_least_vaccination(visit):
    dashboard = visit("?model=svis-mass-action&preset=svis-example")
    page = dashboard.page
    page.get_by_role("link", name="Analyse").click()
    expect(page.locator(".view .summary")).not_to_be_empty()
    open_view(dashboard, "phase")
    dashboard.wait_until_drawn("#phase-plane")
    legend = page.locator("#phase-plane .legend")
    page.locator("#phase-plane").click()
    expect(legend).to_contain_text("Your starts")
    dashboard.button("Clear my starts (1 of 8)").click()
    expect(legend).not_to_contain_text("Your starts")

    open_view(dashboard, "threshold")
    page.locator(".view").get_by_label("Parameter", exact=True).select_option("q")
    expect(page.locator(".view .summary")).to_contain_text("50%: that is the least")
