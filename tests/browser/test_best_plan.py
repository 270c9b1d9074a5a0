from playwright.sync_api import expect

from epidash.web.workspace import Workspace, links
from tests.planning import sir


def test_the_best_plan_is_found_drawn_and_undone(visit):
    scenario = sir.scenario()
    scenario["interventions"][0]["name"] = "<b>Lockdown"
    user = visit("#" + links.encode(Workspace(scenario=scenario)))
    page, panel = user.page, user.page.locator(".plan-panel")
    user.button("Find the best…").click()
    expect(page.get_by_label("The lowest peak of cases")).to_be_checked()
    user.button("Find it").click()
    user.button("Cancel").click()
    expect(page.locator(".job")).to_contain_text("Cancelled")
    user.button("Find it").click()

    expect(panel).to_contain_text("<b>Lockdown")
    expect(panel).to_contain_text("day 86.5")
    expect(panel.get_by_role("row", name="A week late")).to_contain_text("246,000")
    user.wait_for_plot("data.some(trace => trace.name === 'Your plan')")
    page.wait_for_selector("#trade-off .scatterlayer .trace", state="attached")

    user.button("Undo").click()
    expect(user.box("From day")).to_have_value("30")
    expect(page.locator(".pins li")).to_have_count(0)
    user.button("Go back to it").click()
    expect(user.box("From day")).to_have_value("86.5")
