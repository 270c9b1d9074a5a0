from playwright.sync_api import expect


def test_the_day_slider_needs_no_server(visit):
    dashboard = visit("?model=sis&preset=sis-example")
    page = dashboard.page
    dashboard.button("Diagram").click()
    infectious = page.locator("#diagram [data-name=I] .count")
    expect(infectious).to_have_text("60")
    page.context.set_offline(True)
    dashboard.slider("Day shown").fill("0")
    expect(page.locator(".scrubber b")).to_have_text("Day 0")
    expect(infectious).not_to_have_text("60")


def test_equations_are_typeset_without_other_hosts(visit, address):
    dashboard = visit("?model=seihfr&preset=sierra-leone-2014")
    page, asked = dashboard.page, []
    page.on("request", lambda request: asked.append(request.url))
    assert page.evaluate("window.MathJax") is None
    page.get_by_role("link", name="Analyse").click()
    dashboard.button("Equations").click()
    expect(page.locator("#routes .amount")).to_have_text(["1.09", "0.25", "0.43", "1.77"])
    expect(page.locator("#routes mjx-container")).to_have_count(3)
    assert [url for url in asked if not url.startswith(address)] == []
