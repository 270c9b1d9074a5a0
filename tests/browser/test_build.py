from playwright.sync_api import expect

FINE = "The model runs, with no errors or warnings."


def open_editor(visit, path, **context):
    dashboard = visit(path, ready="#preview", **context)
    expect(dashboard.page.locator(".remarks")).to_have_text(FINE)
    return dashboard


def cell(dashboard, name):
    return dashboard.page.get_by_label(name, exact=True)


def add_row(dashboard, noun, number, cells):
    dashboard.button(f"+ Add a {noun.lower()}").click()
    for column, value in cells.items():
        box = cell(dashboard, f"{noun} {number}: {column}")
        if value is True:
            box.check()
        elif column in ("From", "To", "Kind"):
            box.select_option(value)
        else:
            box.fill(value)


def test_an_seiqr_model_is_built_in_the_tables_and_reopens_from_its_link(visit):
    dashboard = open_editor(visit, "build", permissions=["clipboard-read", "clipboard-write"])
    page = dashboard.page
    dashboard.button("Start from…").click()
    dashboard.button("A blank model").click()
    expect(page.locator(".remarks")).to_contain_text("Add a flow")
    cell(dashboard, "Model name").fill("SEIQR")
    add_row(dashboard, "Compartment", 3, {"Name": "E", "Infected": True})
    add_row(dashboard, "Compartment", 4, {"Name": "Q", "Infected": True})
    add_row(dashboard, "Compartment", 5, {"Name": "R"})
    values = {"β": 0.9, "sigma": 0.2, "gamma": 0.125, "lambda": 0.25, "eta": 0.1}
    for number, (name, value) in enumerate(values.items(), 1):
        add_row(dashboard, "Parameter", number, {"Name": name, "Value": str(value)})
    flows = [
        ("S", "E", "β * S * (I + eta * Q) / N", "infection"),
        ("E", "I", "sigma * E", ""),
        ("I", "Q", "lambda * I", ""),
        ("I", "R", "gamma * I", ""),
        ("Q", "R", "gama * Q", ""),
    ]
    for number, flow in enumerate(flows, 1):
        row = dict(zip(("From", "To", "Rate", "Kind"), flow, strict=True))
        add_row(dashboard, "Flow", number, row)
    expect(cell(dashboard, "Flow 5: Rate")).to_have_attribute("aria-invalid", "true")
    dashboard.button("Change to gamma").click()

    beta, _, gamma, isolation, leak = values.values()
    r0 = f"{beta / (gamma + isolation) * (1 + leak * isolation / gamma):.2f}"
    expect(page.locator("#draft-r0")).to_have_text(r0)
    expect(page.locator(".remarks")).to_have_text(FINE)
    expect(page.locator(".preview .box")).to_have_count(5)
    expect(page.locator(".preview mjx-container")).to_have_count(1)

    dashboard.share("Copy link")
    expect(page.locator(".notice")).to_contain_text("Link copied")
    friend = open_editor(visit, page.evaluate("navigator.clipboard.readText()"))
    expect(cell(friend, "Flow 1: Rate")).to_have_value(flows[0][2])
    expect(friend.page.locator("#draft-r0")).to_have_text(r0)

    friend.button("Use this model").click()
    expect(friend.card("r0")).to_have_text(r0)
    expect(friend.page.locator("#model option:checked")).to_have_text("SEIQR")
    friend.choose("Preset", "influenza")
    expect(friend.card("r0")).not_to_have_text(r0)
    friend.page.locator("#model").select_option(label="SEIQR")
    expect(friend.card("r0")).to_have_text(r0)


def test_a_draft_survives_renaming_a_reload_and_a_fresh_start(visit):
    dashboard = open_editor(visit, "build?model=sir")
    page = dashboard.page
    dashboard.button("Remove parameter 2").click()
    expect(page.locator(".notice")).to_contain_text("the measure “Faster isolation”")
    dashboard.button("Undo").click()
    name = cell(dashboard, "Compartment 2: Name")
    name.clear()
    name.press_sequentially("S2", delay=250)
    expect(cell(dashboard, "Flow 2: From")).to_have_value("S2")
    expect(cell(dashboard, "Flow 1: Rate")).to_have_value("beta * S * S2 / N")
    expect(page.locator(".preview [data-name=S2]")).to_be_visible()
    expect(name).to_be_focused()

    dashboard.button("Text").click()
    text = cell(dashboard, "Model file")
    broken = "oops\n" + text.input_value()
    text.fill(broken)
    expect(page.locator(".remarks")).to_contain_text("Line 1")
    page.reload()
    expect(text).to_have_value(broken)
    expect(page.locator(".stale-structure [data-name=S2]")).to_be_visible()
    dashboard.button("Start from…").click()
    dashboard.button("A blank model").click()
    expect(text).not_to_have_value(broken)
    dashboard.button("Undo").click()
    expect(text).to_have_value(broken)


def test_leaving_the_equations_before_they_are_typeset_logs_nothing(visit):
    dashboard = visit("?model=sir")
    page, held = dashboard.page, []
    page.route("**/async-mathjax*", lambda route, _: held.append(route))
    with page.expect_request("**/async-mathjax*"):
        page.get_by_role("link", name="Build").click()
    page.get_by_role("link", name="Explore").click()
    dashboard.wait_until_drawn("#curves")
    held[0].continue_()
    page.wait_for_function("() => window.MathJax?.typeset")
    assert dashboard.console == []


def test_pasted_equations_become_a_model_whose_duration_is_typed_in_days(visit):
    dashboard = open_editor(visit, "build?model=sir")
    page = dashboard.page
    dashboard.button("Paste equations…").click()
    cell(dashboard, "Equations and values").fill(
        "S' = -βSI/N\nI' = βSI/N - step I step(t)\nR' = step I step(t)\nβ = 0.5"
    )
    expect(page.locator(".paste .warning")).to_contain_text("step")
    dashboard.button("Create model").click()
    expect(page.locator(".remarks")).to_contain_text("It needs a value.")
    value = cell(dashboard, "Parameter 2: Value")
    value.fill("14")
    cell(dashboard, "Parameter 2: Shown as").select_option("days")
    expect(page.locator("#draft-r0")).to_have_text("7.00")
    expect(value).to_have_accessible_description("days")
    value.fill("1/8")
    dashboard.button("Change to 8 days").click()
    expect(page.locator("#draft-r0")).to_have_text("4.00")
    cell(dashboard, "Parameter 2: Name").fill("γ")
    expect(cell(dashboard, "dR/dt =")).to_have_value("γ * I * step(t)")
    for _ in range(6):
        dashboard.button("Undo").click()
    expect(cell(dashboard, "Flow 1: Rate")).to_have_value("beta * S * I / N")
