from playwright.sync_api import expect


def test_a_newcomer_pins_a_run_and_finds_it_again_after_the_example(visit):
    dashboard = visit("compare", ready="#comparison")
    page = dashboard.page
    runs = page.locator("#comparison-table tbody th")
    dashboard.button("Pin the current run").click()
    expect(runs).to_have_text(["Run 1"])
    dashboard.button("Four models of Ebola").click()
    expect(runs).to_have_count(6)
    address = page.url
    page.get_by_label("On day 0").select_option(label="4% exposed, 1% infectious")
    expect(runs).to_have_count(5)
    expect(page).not_to_have_url(address)
    page.reload()
    expect(runs).to_have_count(5)
    dashboard.button("Back to your runs").click()
    expect(runs).to_have_text(["Run 1"])
