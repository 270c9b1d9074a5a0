import io
import json

import openpyxl
from playwright.sync_api import expect

import epidash
from tests.browser.driver import store_of

NAME = "=1+1 <b>"


def test_an_intervention_is_dragged_pinned_shared_and_exported(visit):
    teacher = visit("?model=seihfr&preset=liberia-2014", permissions=["clipboard-read"])
    page = teacher.page
    teacher.button("Pin run").click()
    teacher.type("Name for this run", NAME)
    teacher.wait_for_plot("data.some(trace => trace.name.startsWith('=1+1'))")
    teacher.add_intervention("Safe burials")
    expect(page.locator(".effect")).to_contain_text("fewer deaths")
    teacher.type("From day", "10")
    teacher.wait_for_plot("layout.shapes.some(shape => shape.x0 === 10)")
    entries = page.evaluate("history.length")

    teacher.drag_to_day("Start of Safe burials", 60)
    dragged = teacher.box("From day").input_value()
    assert abs(int(dragged) - 60) <= 1
    teacher.wait_for_plot("layout.shapes.some(shape => shape.x0 === arg)", int(dragged))
    page.wait_for_function(
        "store => location.hash === '#' + store.get(['live', 'link'])", arg=store_of(page)
    )
    assert page.evaluate("history.length") == entries + 1
    page.go_back()
    expect(teacher.box("From day")).to_have_value("10")
    page.go_forward()
    teacher.wait_for_plot("layout.shapes.some(shape => shape.x0 === arg)", int(dragged))

    teacher.share("Copy link")
    expect(page.locator(".notices")).to_contain_text("Link copied")
    link = page.evaluate("navigator.clipboard.readText()")
    page.evaluate("link => { location.href = link }", link[:-20])
    expect(page.get_by_role("alert")).to_contain_text("cut off")
    expect(page).to_have_url(link)
    teacher.type("Until day", "5")
    expect(page.locator(".problem")).to_contain_text("must end after it starts")

    student = visit(link)
    assert student.curves() == teacher.curves()
    expect(student.page.locator("#curves .legendtext").last).to_have_text(NAME)
    saved = json.loads(student.download("Save scenario"))
    assert saved["interventions"][0]["start"] == int(dragged)
    last_row = student.download("Daily table (CSV)").splitlines()[-1].split(b",")
    assert [float(cell) for cell in last_row[1:]] == epidash.simulate(saved).table.iloc[-1].tolist()
    book = openpyxl.load_workbook(io.BytesIO(student.download("Workbook (XLSX)")))
    assert book["Indicators"]["D1"].value == NAME
    assert student.download("Chart (PNG)").startswith(b"\x89PNG")
    assert b"Safe burials" in student.download("Chart (SVG)")
    assert b"Safe burials" in student.download("Report (HTML)")

    student.page.get_by_role("link", name="Compare").click()
    runs = student.page.locator("#comparison-table tbody th")
    expect(runs).to_have_text([NAME, "Current run"])
    student.button("Four models of Ebola").click()
    expect(runs).to_have_count(6)
    student.button("Back to your runs").click()
    expect(runs).to_have_count(2)


def test_a_pasted_series_follows_back_and_a_loaded_file(visit):
    dashboard = visit("?model=seir-hcd&preset=covid-2020")
    page = dashboard.page
    dashboard.add_intervention("Custom…")
    page.get_by_label("Value to change").select_option("a")
    dashboard.button("Give it day by day").click()
    series = dashboard.box("Type or paste two columns")
    expect(dashboard.box("Delay of self-isolation").first).to_have_value("2")
    flat = series.input_value()
    expect(page.locator(".effect")).to_contain_text("almost no difference")
    series.fill("Day;Index\n0;1,5\n30;4")
    expect(page.locator(".effect")).to_contain_text("fewer infections")
    page.go_back()
    expect(series).to_have_value(flat)

    content = json.dumps({"model": "seir-hcd", "series": {"a": [[7, 3]]}}).encode("utf-16")
    dashboard.button("Share").click()
    page.locator(".menu input[type=file]").set_input_files(
        {"name": "lesson.json", "mimeType": "application/json", "buffer": content}
    )
    expect(series).to_have_value("7\t3")
