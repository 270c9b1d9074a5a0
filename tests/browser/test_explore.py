import pytest
from playwright.sync_api import expect

from epidash.models.library import all_models
from tests.browser.driver import EBOLA, PLOT

# R0 is beta times the infectious period: 0.160 × 13.31 days.
LIBERIA = "?model=sir&preset=liberia-2014"


def test_every_model_follows_a_slider(visit):
    dashboard = visit(LIBERIA)
    page = dashboard.page
    for model_id, model in all_models().items():
        dashboard.choose("Model", model_id)
        dashboard.wait_for_plot("layout.uirevision.startsWith(arg)", model.name)
        dashboard.wait_until_drawn("#curves")
        assert dashboard.plot("data.length") >= len(model.compartments)
        curves, cards = dashboard.curves(), page.locator(".cards").text_content()
        dashboard.slider(model.label(model.transmission[0])).press("PageUp")
        dashboard.wait_for_other_curves(curves)
        expect(page.locator(".cards")).not_to_have_text(cards)
        dashboard.button("Reset all").click()


def test_typed_values_are_marked_and_reset(visit):
    dashboard = visit(LIBERIA)
    expect(dashboard.card("r0")).to_have_text("2.13")
    dashboard.type("Transmission rate", "0,25")
    dashboard.type("Infectious period", "10")
    expect(dashboard.card("r0")).to_have_text("2.50")
    expect(dashboard.page.locator(".field.changed")).to_have_count(3)
    dashboard.button("Reset Transmission rate").click()
    expect(dashboard.card("r0")).to_have_text("1.60")
    dashboard.type("Reproduction number", "0.5")
    expect(dashboard.box("Transmission rate")).to_have_value("0.05")
    expect(dashboard.page.locator("#indicator-growth")).to_contain_text("Halving time")
    dashboard.button("Reset all").click()
    expect(dashboard.card("r0")).to_have_text("2.13")
    expect(dashboard.page.locator(".field.changed")).to_have_count(0)


def test_r0_can_be_raised_again_from_zero(visit):
    dashboard = visit()
    dashboard.type("Reproduction number", "0")
    expect(dashboard.card("r0")).to_have_text("0.00")
    dashboard.type("Reproduction number", "3")
    expect(dashboard.card("r0")).to_have_text("3.00")


def test_country_and_start(visit):
    dashboard = visit("?model=sir&preset=sierra-leone-2014")
    dashboard.button("One case").click()
    expect(dashboard.card("peak")).to_have_text("Day 436")
    dashboard.choose_country("Germany")
    expect(dashboard.box("Population")).to_have_value("83,491,249")
    expect(dashboard.button("One case")).to_have_attribute("aria-pressed", "true")
    dashboard.type("Population", "1,000")
    dashboard.type("Infectious I", "90%")
    expect(dashboard.page.locator("#indicator-peak")).to_contain_text("900 people (90%)")


def test_a_model_outside_the_preset_moves_it_visibly(visit):
    dashboard = visit()
    dashboard.choose("Model", "siuwr")
    expect(dashboard.page.get_by_label("Preset", exact=True)).to_have_value("wuhan-2020")
    expect(dashboard.page.locator(".notice")).to_contain_text("is now “COVID-19 in Wuhan")


def test_bad_input_is_named_and_the_chart_stays(visit):
    dashboard = visit(EBOLA)
    problem, curves = dashboard.page.locator(".problem"), dashboard.curves()
    for label, text, message in [
        ("Spread at funerals", "-1", "Spread at funerals must be a number of at least 0"),
        ("Case fatality", "140", "Case fatality must be a number from 0 to 100%"),
        ("Incubation period", "0", "Incubation period must be a number above 0 days"),
        ("Days shown", "", "Days shown must be a whole number from 1 to 36,500 days"),
        ("Population", "NaN", "Population must be a number"),
        ("Exposed E", "99", "more than the population of 6,380,000"),
    ]:
        dashboard.type(label, text)
        expect(problem).to_contain_text(message)
        assert dashboard.curves() == curves
        dashboard.button("Reset all").click()
        expect(problem).to_have_count(0)


def test_zoom_and_hidden_curves_survive_a_slider(visit):
    dashboard = visit(LIBERIA)
    page = dashboard.page
    page.locator("#curves .traces", has_text="Susceptible").locator(".legendtoggle").click()
    dashboard.wait_for_plot("data[0].visible === 'legendonly'")
    area = page.locator("#curves .nsewdrag").first.bounding_box()
    page.mouse.move(area["x"] + 40, area["y"] + 60)
    page.mouse.down()
    page.mouse.move(area["x"] + 300, area["y"] + 200, steps=4)
    page.mouse.up()
    dashboard.wait_for_plot("_fullLayout.xaxis.range[0] > 0")
    ranges = f"[{PLOT}._fullLayout.xaxis.range, {PLOT}._fullLayout.yaxis.range]"
    zoom = page.evaluate(ranges)
    for _ in range(2):
        curves = dashboard.curves()
        dashboard.slider("Transmission rate").press("ArrowRight")
        dashboard.wait_for_other_curves(curves)
    assert page.evaluate(ranges) == zoom
    assert dashboard.plot("_fullData[0].visible") == "legendonly"


def test_the_chart_follows_a_drag_over_a_slow_link(visit):
    dashboard = visit(LIBERIA)
    page = dashboard.page
    link = page.context.new_cdp_session(page)
    link.send("Network.enable")
    conditions = {"offline": False, "latency": 80, "downloadThroughput": -1, "uploadThroughput": -1}
    link.send("Network.emulateNetworkConditions", conditions)
    page.evaluate(f"window.redraws = 0; void {PLOT}.on('plotly_react', () => redraws++)")
    page.evaluate(f"void {PLOT}.on('epidash_sketch', () => redraws++)")
    track = dashboard.slider("Transmission rate").bounding_box()
    page.mouse.move(track["x"] + 30, track["y"] + 10)
    page.mouse.down()
    # The pointer never rests, so a chart that waits for a pause would not be drawn at all.
    for step in range(2000):
        page.mouse.move(track["x"] + 30 + 2 * (step % 100), track["y"] + 10)
        if page.evaluate("redraws") >= 5:
            break
    assert page.evaluate("redraws") >= 5
    page.mouse.move(track["x"] + track["width"] + 5, track["y"] + 10)
    page.mouse.up()
    expect(dashboard.card("r0")).to_have_text("26.62")
    page.wait_for_timeout(400)
    expect(dashboard.card("r0")).to_have_text("26.62")


def test_the_page_recovers_from_a_failed_request(visit):
    dashboard = visit(LIBERIA)
    dashboard.page.route("**/live/*", lambda route: route.abort())
    dashboard.type("Transmission rate", "1")
    expect(dashboard.page.locator(".problem")).to_contain_text("cannot be reached")
    dashboard.page.unroute("**/live/*")
    expect(dashboard.card("r0")).to_have_text("13.31")
    expect(dashboard.page.locator(".problem")).to_have_count(0)
    assert all("ERR_FAILED" in message for message in dashboard.console)
    dashboard.console.clear()


@pytest.mark.parametrize(("width", "height"), [(1366, 768), (390, 844)])
def test_every_view_fits_the_screen(visit, width, height):
    dashboard = visit(EBOLA, viewport={"width": width, "height": height}, color_scheme="dark")
    for label in ("One", "Log", "%", "New each day", "Running totals", "Rt"):
        revision = dashboard.plot("layout.uirevision")
        dashboard.button(label).click()
        dashboard.wait_for_plot("layout.uirevision !== arg", revision)
    assert dashboard.page.evaluate("document.documentElement.scrollWidth") == width
    dashboard.slider("Days shown").scroll_into_view_if_needed()
    expect(dashboard.page.locator("#curves")).to_be_in_viewport(ratio=0.95)
