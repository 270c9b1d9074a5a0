"""What a proxy, a prefix or the content security policy could break."""

from playwright.sync_api import expect


def test_a_deep_link_stays_under_the_address_and_its_files_are_cached(visit, address):
    dashboard = visit("healthz", ready=None)
    page, answers = dashboard.page, []
    page.on("response", lambda answer: answers.append(answer))  # noqa: PLW0108 (no built-ins here)
    page.goto(f"{address}build?model=sir")
    page.wait_for_selector("mjx-container")
    page.wait_for_url(f"{address}build#v1.*")
    with page.expect_request("**/qr") as sent:
        dashboard.share("QR code")
    assert sent.value.post_data_json["argument"] == page.url
    expect(page.get_by_alt_text("QR code of the link")).not_to_have_js_property("naturalWidth", 0)

    assert [answer.url for answer in answers if not answer.url.startswith(address)] == []
    kinds = ("script", "stylesheet", "image", "font")
    files = [answer for answer in answers if answer.request.resource_type in kinds]
    assert any("inter.ttf" in file.url for file in files)
    assert any("mathjax" in file.url for file in files)
    assert [file.url for file in files if "immutable" not in file.headers["cache-control"]] == []
