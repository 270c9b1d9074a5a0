"""The Fit page, from a file to fitted values on Explore."""

import re

from playwright.sync_api import expect

from tests.services import IN_BED

POLL = re.compile("/job/status")
# The column that the reader takes for the ill is the wrong one.
FILE = "day;active cases;boys in bed\n" + "".join(
    f"{day};{day % 3 + 1};{count}\n" for day, count in enumerate(IN_BED, 1)
)


def test_upload_correct_fit_cancel_fit_again_and_apply(visit):
    dashboard = visit("?model=sir&preset=boarding-school-1978")
    page, button = dashboard.page, dashboard.button
    requested = []
    page.on("request", lambda sent: requested.append(sent.url))
    page.get_by_role("link", name="Fit", exact=True).click()
    expect(button("Fit")).to_be_disabled()

    file = {"name": "school.csv", "mimeType": "text/csv", "buffer": FILE.encode()}
    page.locator("#case-file").set_input_files(file)
    peak = page.locator(".fit-cards .card", has_text="Current cases").locator(".card-value")
    expect(peak).to_have_text("3")
    page.get_by_label("Currently ill").select_option(label="boys in bed")
    expect(peak).to_have_text("298")

    button("What to fit").click()
    expect(page.get_by_text("say which disease")).to_be_visible()
    page.get_by_label("Disease", exact=True).select_option("boarding-school-1978")
    expect(page.get_by_text("say which population")).to_be_visible()
    expect(button("Fit")).to_be_disabled()
    dashboard.type("Or a number", "763")
    overview = page.locator(".fit-period").bounding_box()
    middle = overview["y"] + overview["height"] / 2
    page.mouse.move(overview["x"] + overview["width"], middle)
    page.mouse.down()
    page.mouse.move(overview["x"] + overview["width"] * 9 / 13, middle, steps=3)
    page.mouse.up()
    expect(page.get_by_text("(day 1 to day 10)")).to_be_visible()
    page.get_by_role("slider", name="Last day of the period").press("End")
    expect(page.get_by_text("(day 1 to day 14)")).to_be_visible()
    page.get_by_text("Expert settings").click()
    page.get_by_label("Objective").select_option("least-squares")
    page.get_by_role("checkbox", name="on day 0").first.uncheck()
    expect(page.get_by_text("estimating 2 values")).to_be_visible()

    # The first poll is held back, since this fit could otherwise end before the click on Cancel.
    held = []
    page.route(POLL, lambda route, _: route.continue_() if held else held.append(route))
    with page.expect_request(POLL):
        button("Fit").click()
    button("Cancel").click()
    expect(page.get_by_text("Cancelled.")).to_be_visible()
    held[0].continue_()
    expect(button("Result")).to_be_disabled()
    button("Fit").click()
    # Least squares on these counts gives beta 1.6692 and gamma 0.4435.
    expect(page.locator("#fit-estimates")).to_contain_text("1.67")
    expect(page.locator(".fit-cards")).to_contain_text("3.76")
    with page.expect_download() as started:
        button("Export (XLSX)").click()
    assert started.value.path().read_bytes().startswith(b"PK")

    button("Use these values").click()
    expect(dashboard.card("r0")).to_have_text("3.76")
    expect(page.locator("#preset option:checked")).to_have_text("Fitted to “school.csv”")
    dashboard.wait_for_plot("_fullData?.some(t => t.uid === 'observed0')")
    assert dashboard.plot("_fullData.find(t => t.uid === 'observed0').y.join()") == ",".join(
        map(str, IN_BED)
    )

    dashboard.type("Population", "800")
    page.get_by_role("link", name="Fit", exact=True).click()
    expect(page.locator(".fit-stale")).to_contain_text("changed the model or its values.")
    page.reload()
    page.wait_for_selector("#fit-result .scatterlayer .trace", state="attached")
    button("Data").click()
    expect(peak).to_have_text("298")
    assert sum("/fit/upload" in url for url in requested) == 1

    page.get_by_role("link", name="Explore").click()
    button("Remove the data").click()
    dashboard.wait_for_plot("_fullData?.every(t => t.uid !== 'observed0')")
