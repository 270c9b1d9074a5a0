"""A student goes through lessons on a phone."""

from playwright.sync_api import expect

from tests.browser.driver import store_of


def test_a_student_fits_the_boarding_school(visit):
    app = visit("learn", ready=None, viewport={"width": 390, "height": 844})
    page = app.page
    verdict, heading = page.locator(".verdict"), page.locator(".step h2")
    lesson = page.get_by_role("link", name="Fit a real outbreak", exact=True)

    lesson.click()
    expect(page.locator(".card-value").first).to_have_text("?")
    page.wait_for_url("**/learn#*")
    page.go_back()
    lesson.click()
    app.button("It will be far too low").click()
    expect(verdict).to_have_text("Right!")
    expect(page.locator(".card-value").first).to_contain_text("Day")

    page.get_by_role("link", name="Next step").click()
    expect(heading).to_have_text("Match the rise")
    app.slider("Transmission rate").press("End")
    expect(verdict).to_contain_text("The error is 188")
    page.mouse.wheel(0, 2000)
    expect(app.slider("Transmission rate")).to_be_in_viewport(ratio=1)
    expect(page.locator("#lesson-chart")).to_be_in_viewport(ratio=0.99)
    before = page.url
    app.type("Transmission rate", "1.6")
    expect(verdict).to_have_text("Goal met!")
    expect(page).not_to_have_url(before)

    page.reload()
    expect(app.box("Transmission rate")).to_have_value("1.6")
    expect(page.get_by_role("link", name="Step 1: The sick list (solved)")).to_be_visible()
    page.get_by_role("link", name="Next step").click()
    app.button("Show a solution").click()
    expect(verdict).to_have_text("Goal met!")
    expect(verdict).to_be_in_viewport(ratio=0.99)
    app.button("Open in Fit").click()
    expect(page.locator("main")).to_contain_text("Influenza in a boarding school, 1978")
    assert store_of(page).evaluate("store => store.get(['scenario', 'parameters', 'beta'])") == 1.7


def test_a_lesson_forgives_slips_and_leaves_the_users_work_alone(visit):
    app = visit("?model=sis", viewport={"width": 390, "height": 667})
    page = app.page
    verdict, header = page.locator(".verdict"), page.locator(".header")
    app.type("Population", "4321")
    header.get_by_role("link", name="Learn").click()
    page.get_by_role("link", name="Why epidemics start and stop", exact=True).click()

    app.type("Your prediction", "150")
    expect(page.locator(".guess")).to_contain_text("from 0 to 100%, not 150")
    app.type("Your prediction", "8")
    expect(verdict).to_contain_text("Too low")
    expect(verdict).to_be_in_viewport(ratio=0.99)
    app.button("Try again").click()
    expect(app.box("Your prediction")).to_be_editable()
    app.type("Your prediction", "0.8")
    app.button("80%").click()
    expect(verdict).to_contain_text("Spot on")
    app.type("Reproduction number", "4")

    header.get_by_role("link", name="Explore").click()
    page.reload()
    expect(app.box("Population")).to_have_value("4,321")
    header.get_by_role("link", name="Learn").click()
    expect(app.box("Reproduction number")).to_have_value("4")
