"""The Fit page's first step, with a list of patients that a job has to read."""

import io

import openpyxl
from playwright.sync_api import expect

SECRET = "Zzyzx"
STORED = "JSON.stringify([{...localStorage}, {...sessionStorage}, history.state, location.href])"
# The first job of a server has to wait for its imports.
JOB_MS = 60_000


def patients():
    book = openpyxl.Workbook()
    book.active.append(["case id", "name", "year", "week", "sex", "age"])
    for n in range(30):
        book.active.append([f"P{n}", f"{SECRET} {n}", 2021, 9 + n % 5, "fm"[n % 3 > 0], 20 + n])
    book.save(stream := io.BytesIO())
    return {"name": "ward.xlsx", "mimeType": "application/zip", "buffer": stream.getvalue()}


def test_a_line_list_is_read_filtered_and_deleted(visit):
    dashboard = visit("")
    page = dashboard.page
    page.get_by_role("link", name="Fit", exact=True).click()
    page.locator("#case-file").set_input_files(patients())
    total = page.locator(".fit-cards .card", has_text="New cases").locator(".card-value")
    expect(total).to_have_text("30", timeout=JOB_MS)
    expect(page.locator(".first-rows th.taken")).to_have_text(["Dates", "Dates"])
    dashboard.button("Show the columns that are not used").click()
    expect(page.locator(".first-rows")).to_contain_text(f"{SECRET} 0")
    expect(page.locator(".upload-kept.personal")).to_contain_text("at most 4 hours")
    expect(page.get_by_label("Together with").locator("option:checked")).to_have_text("week")

    page.get_by_text("Keep only some rows").click()
    page.get_by_label("sex", exact=True).select_option(label="f")
    expect(total).to_have_text("10", timeout=JOB_MS)
    assert "where.sex" in page.evaluate(STORED)
    assert SECRET not in page.evaluate(STORED)

    with page.expect_response("**/fit/forget") as deleted:
        dashboard.button("Use other data").click()
    assert deleted.value.json() == {"isKept": False}
    assert SECRET not in page.content()
