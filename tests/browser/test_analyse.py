import re

from playwright.sync_api import expect

from epidash.web.pages.analyse.page import JOBS, TABS, VIEWS
from epidash.web.workspace import Workspace, links

# tests/web/pages/test_analyse_views.py asks the server for every model.
KINDS_OF_MODEL = ("sis", "seihfdr", "malaria", "cholera")
SENTENCE = re.compile(r"\w.*[.!?]$")


def open_view(dashboard, name):
    tabs = dashboard.page.locator(".view-tabs")
    (tab,) = (label for label, views in TABS.items() if VIEWS[name] in views)
    for label in (tab, VIEWS[name].title):
        button = tabs.get_by_role("button", name=label, exact=True)
        if button.get_attribute("aria-pressed") == "false":
            with dashboard.page.expect_response("**/_dash-update-component*"):
                button.click()
    expect(dashboard.page.locator(".view .summary")).to_have_text(SENTENCE)
    expect(dashboard.page.locator(".problem")).to_have_count(0)


def test_every_view_opens_for_models_of_each_kind(visit):
    dashboard = visit("analyse", ready=None)
    for model in KINDS_OF_MODEL:
        dashboard.choose("Model", model)
        for name in (*list(VIEWS)[1:], "diagram"):
            open_view(dashboard, name)


def test_slow_views_finish_cancel_and_leave_the_sliders_live(visit):
    dashboard = visit("analyse?model=sir&preset=boarding-school-1978", ready=None)
    job = dashboard.page.locator(".job")
    for name in JOBS:
        open_view(dashboard, name)
        expect(job).to_have_attribute("data-status", "done")
        expect(dashboard.page.locator(".view .main-svg .trace").first).to_be_attached()
    expect(dashboard.page.locator(".view .summary")).to_contain_text("theory gives 27%")

    dashboard.type("Population", "1000000000")
    dashboard.type("Days shown", "300")
    dashboard.type("Runs", "2000")
    expect(dashboard.page.get_by_role("progressbar")).to_be_visible()
    dashboard.button("Cancel").click()
    expect(job).to_contain_text("Cancelled")
    dashboard.type("Runs", "20")
    dashboard.type("Reproduction number", "2")
    expect(dashboard.page.locator(".view .summary")).to_contain_text("theory gives 50%")


def test_a_link_opens_its_view_under_its_tab_and_the_tab_remembers_it(visit):
    analyse = {"view": "threshold", "settings": {"threshold": {"parameter": "gamma"}}}
    workspace = Workspace.read({"scenario": {"model": "sir"}, "analyse": analyse}, "The link")
    dashboard = visit("analyse#" + links.encode(workspace), ready="#bifurcation")
    chosen = dashboard.page.locator(".view-tabs [aria-pressed=true]")
    expect(chosen).to_have_text(["Long run", "Threshold"])
    dashboard.button("Structure").click()
    expect(chosen).to_have_text(["Structure", "Diagram"])
    dashboard.button("Long run").click()
    expect(dashboard.page.locator(".view .summary")).to_contain_text("“Infectious period”")
