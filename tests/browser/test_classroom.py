"""A lesson on the projector, the size of its type, the recap, and storage that refuses work."""

from playwright.sync_api import expect

from tests.browser.type_sizes import texts_under

PROJECTOR = {"width": 1024, "height": 768}
FILL_STORAGE = """() => {
  Storage.prototype.setItem = () => { throw new DOMException("full", "QuotaExceededError"); };
}"""


def test_a_teacher_reveals_a_lesson_with_a_clicker(visit):
    app = visit("learn?lesson=threshold", ready="#lesson-chart", viewport=PROJECTOR)
    page, stage = app.page, app.page.locator(".stage")
    app.type("Your prediction", "50")
    expect(page.locator(".verdict")).to_contain_text("80%")
    app.button("Present").click()
    expect(app.button("Reveal the answer")).to_be_focused()
    app.wait_until_drawn("#lesson-chart")
    expect(stage).not_to_contain_text("80%")
    expect(app.button("Diagram")).to_have_count(0)
    assert texts_under(page, 14) == []

    page.keyboard.press("PageDown")
    expect(stage).to_contain_text("the simulation gives 80%")
    assert texts_under(page, 14) == []
    page.keyboard.press("PageUp")
    expect(stage).not_to_contain_text("80%")
    app.button("Reveal the answer").click()
    app.button("Diagram").click()
    expect(page.locator("#diagram svg")).to_be_visible()
    app.button("Lesson").click()
    app.button("Next step").click()

    # The clicker must not move a slider that has the focus.
    expect(stage.get_by_role("heading", name="Find the tipping point")).to_be_visible()
    app.slider("Reproduction number").press("PageDown")
    expect(stage).to_contain_text("Goal met!")
    page.keyboard.press("Escape")
    expect(page.get_by_role("link", name="Step 2: Find the tipping point (shown)")).to_be_visible()


def test_no_text_on_a_projector_is_under_14_pixels(visit, address):
    app = visit("present?model=sir", ready=None, viewport=PROJECTOR)
    page = app.page
    for model in ("sir", "seihfdr", "seir-hcd", "dengue"):
        if model != "sir":
            page.goto(f"{address}present?model={model}")
        app.wait_until_drawn("#presented")
        for show in ("Both", "Diagram"):
            app.button(show).click()
            expect(page.locator("#diagram .count").first).to_be_visible()
            assert texts_under(page, 14) == [], (model, show)
    assert texts_under(page, 16), "The measure finds nothing."


def test_a_student_copies_and_prints_the_recap(visit):
    app = visit("learn", ready=None, permissions=["clipboard-read", "clipboard-write"])
    page = app.page
    # As the first release stored it.
    page.evaluate("""localStorage.setItem("epidash-lessons", '["boarding-school/2"]')""")
    page.reload()
    page.get_by_role("link", name="Fit a real outbreak", exact=True).click()
    app.button("It will be far too low").click()
    expect(page.locator(".verdict")).to_have_text("Right!")
    page.get_by_role("link", name="Step 3").click()
    app.button("Show a solution").click()
    expect(page.locator(".verdict")).to_have_text("Goal met!")
    app.button("Your answers").click()
    app.box("Your name").fill("<b>Group 4")
    app.button("Copy").click()
    copied = page.evaluate("navigator.clipboard.readText()")
    assert "Name: <b>Group 4\nFinished: 1 solved, 1 shown, 1 not recorded" in copied
    assert "First answer: It will be far too low" in copied
    page.emulate_media(media="print")
    printed = page.locator("body").inner_text()
    assert printed.startswith("Fit a real outbreak")
    assert "Name: <b>Group 4" in printed
    assert "Explore" not in printed


def test_a_full_storage_is_reported_once_there_is_work_to_lose(visit):
    app = visit("build", ready=None)
    page, warning = app.page, app.page.locator(".unstored")
    page.evaluate(FILL_STORAGE)
    app.button("Text").click()
    text = app.box("Model file")
    expect(text).to_be_visible()
    expect(warning).to_have_count(0)
    text.fill(text.input_value() + "\n# Mine")
    expect(warning).to_contain_text("A reload will lose this draft")

    page.locator(".header").get_by_role("link", name="Learn").click()
    page.get_by_role("link", name="Why epidemics start and stop", exact=True).click()
    expect(warning).to_contain_text("your settings on the other pages")
    app.type("Your prediction", "50")
    expect(warning.last).to_contain_text("A reload will lose your latest answers")
