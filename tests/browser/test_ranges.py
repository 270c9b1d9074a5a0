from playwright.sync_api import expect

from tests.browser.test_analyse import open_view


def test_a_range_follows_its_slider_until_typed_and_reaches_the_job(visit):
    dashboard = visit("?model=sir&preset=sierra-leone-2014")
    page = dashboard.page
    page.get_by_role("link", name="Analyse").click()
    open_view(dashboard, "ranges")
    low, high = (page.get_by_label(f"Infectious period, {end}") for end in ("from", "to"))
    period = page.locator("#parameters").get_by_role("textbox", name="Infectious period")
    period.fill("20")
    expect(low).to_have_value("16")
    high.fill("36")
    high.press("Enter")
    period.fill("25")
    expect(low).to_have_value("20")
    expect(high).to_have_value("36")

    page.get_by_label("Remove Transmission rate").click()
    page.get_by_label("Explain").select_option("r0")
    # 0.128 a day, times the 5th and 95th percentiles of 20 to 36 days.
    summary = page.locator(".view .summary")
    expect(summary).to_contain_text("from 2.66 to 4.51")
    page.get_by_label("Add a parameter").select_option("beta")
    expect(page.get_by_label("Transmission rate, from")).to_have_value("0.102")
