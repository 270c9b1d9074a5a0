"""A first visit, and the controls that a new user meets first."""

from playwright.sync_api import expect

COUNT_CONTROLS = """() => [
    ...document.querySelectorAll("a[href], button, input, select, summary, [tabindex='0']"),
].filter((control) => {
    const { top, bottom, width } = control.getBoundingClientRect();
    const isOnScreen = width > 2 && bottom > 0 && top < innerHeight;
    return isOnScreen && control.checkVisibility({ visibilityProperty: true });
}).length"""


def test_the_first_screen_is_calm_and_remembers_what_was_opened(visit):
    dashboard = visit(first_visit=True)
    page = dashboard.page
    assert page.evaluate(COUNT_CONTROLS) <= 32
    expect(page.locator(".card:visible")).to_have_count(4)
    dashboard.button("Play").click()
    expect(page.locator(".day-line")).to_be_visible()
    dashboard.button("More numbers").click()
    dashboard.button("More settings").click()
    page.reload()
    expect(page.locator(".card:visible")).to_have_count(7)
    expect(dashboard.box("Population")).to_have_value("100,000")
    expect(dashboard.button("Log")).to_be_hidden()

    page.set_viewport_size({"width": 390, "height": 664})
    dashboard.button("More numbers").click()
    page.evaluate("scrollTo(0, 0)")
    expect(page.locator("#curves")).to_be_in_viewport(ratio=0.99)
    expect(dashboard.slider("Reproduction number")).to_be_in_viewport(ratio=0.99)


def test_what_the_user_set_stays_and_can_be_undone(visit):
    dashboard = visit(first_visit=True)
    page, rate = dashboard.page, dashboard.box("Transmission rate")
    dashboard.type("Reproduction number", "3")
    dashboard.type("Infectious period", "5")
    expect(rate).to_have_value("0.6")
    expect(dashboard.card("r0")).to_have_text("3.00")
    expect(page.locator(".hold")).to_contain_text("R₀ is held")
    expect(page.locator(".provenance .badge:visible")).to_have_text("changed")

    page.get_by_role("button", name="Add an intervention").focus()
    for key in ("ArrowDown", "ArrowDown", "ArrowDown", "ArrowUp", "Enter"):
        page.keyboard.press(key)
    expect(dashboard.box("Cut in transmission")).to_have_value("35")
    dashboard.choose("Model", "seir")
    dashboard.wait_until_drawn("#curves")
    dashboard.type("Infectious period", "6")
    expect(rate).to_have_value("0.5")
    expect(page.locator(".change")).to_have_count(1)

    dashboard.type("Transmission rate", "0.2")
    dashboard.type("Infectious period", "10")
    expect(dashboard.card("r0")).to_have_text("2.00")
    dashboard.button("Reset all").click()
    expect(dashboard.card("r0")).to_have_text("2.50")
    expect(page.locator(".change")).to_have_count(0)
    expect(page.locator(".provenance .badge:visible")).to_have_text("illustrative")
    dashboard.button("Undo").click()
    expect(dashboard.card("r0")).to_have_text("2.00")
    expect(page.locator(".change")).to_have_count(1)


def test_another_disease_brings_its_model_and_a_country_can_be_reset(visit):
    dashboard = visit(first_visit=True)
    page = dashboard.page
    dashboard.choose("Preset", "sierra-leone-2014")
    expect(page.locator(".card:visible .card-title").last).to_have_text("Deaths")
    dashboard.choose_country("USA")
    expect(page.locator(".changed-note")).to_contain_text("among 342 million people")
    expect(page.locator(".reset-all")).to_contain_text("1 change")
    dashboard.button("Reset all").press("Enter")
    expect(page.locator(".provenance .badge:visible")).to_have_text("published")
    dashboard.wait_until_drawn("#curves")
    expect(dashboard.button("Reset all")).to_be_focused()


def test_on_a_phone_a_new_intervention_is_in_view_and_boxes_undo_with_the_page(visit):
    dashboard = visit(viewport={"width": 390, "height": 664})
    page, population = dashboard.page, dashboard.box("Population")
    dashboard.add_intervention("Fewer contacts")
    expect(dashboard.slider("Cut in transmission")).to_be_focused()
    chart = page.locator(".plot").bounding_box()
    assert page.locator(".change").bounding_box()["y"] >= chart["y"] + chart["height"]

    dashboard.type("Population", "5")
    expect(page.locator(".problem")).to_contain_text("Raise the population")
    dashboard.type("Population", "many")
    expect(page.locator(".problem")).to_contain_text("not “many”")
    population.press("Control+z")
    expect(population).to_have_value("5")
    population.press("Control+z")
    expect(population).to_have_value("100,000")
