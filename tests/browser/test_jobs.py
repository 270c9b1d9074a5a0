"""A fit lives through faults, and the page says what is wrong meanwhile."""

import re

from playwright.sync_api import expect

from tests import services
from tests.browser.driver import store_of

# What Chromium logs about a request that got no answer.
FAILED_REQUEST = re.compile(r"Failed to load resource: net::ERR_")


def set_up_fit(visit, server):
    dashboard = visit(f"{server.ready().address}fit?model=sir&preset=boarding-school-1978", None)
    page = dashboard.page
    file = {"name": "school.csv", "mimeType": "text/csv", "buffer": services.SCHOOL_FILE.encode()}
    page.locator("#case-file").set_input_files(file)
    dashboard.button("What to fit").click()
    page.get_by_label("Disease", exact=True).select_option("/own")
    dashboard.button("Keep my scenario's 763 people").click()
    page.get_by_text("Expert settings").click()
    page.get_by_label("Objective").select_option("least-squares")
    page.get_by_role("checkbox", name="on day 0").first.uncheck()
    expect(page.get_by_text("estimating 2 values")).to_be_visible()
    return dashboard


def hold_job(service, unlike=None):
    """Suspends the next job, so that a fault is sure to come in the middle of it."""
    [process] = services.until(lambda: [job for job in service.jobs() if job != unlike])
    process.suspend()
    return process


def expect_the_fit(dashboard):
    expect(dashboard.page.locator("#fit-estimates")).to_contain_text("1.67")
    expect(dashboard.page.locator(".fit-cards")).to_contain_text("3.76")
    expect(dashboard.page.locator(".fit-stale")).to_have_count(0)
    dashboard.console[:] = [line for line in dashboard.console if not FAILED_REQUEST.search(line)]


def test_a_fit_waits_its_turn_and_survives_faults(visit):
    with (
        services.redis() as redis,
        services.web(redis_url=redis.url, max_jobs=1, max_waiting_jobs=1) as web,
        services.worker(redis_url=redis.url, max_jobs=1) as worker,
    ):
        dashboard = set_up_fit(visit, web)
        page, note = dashboard.page, dashboard.page.locator(".job-note")
        workspace = store_of(page).evaluate(
            "store => JSON.parse(JSON.stringify(store.workspace()))"
        )
        others = [
            services.Asking(lambda *sent: services.post(web.port, *sent), "fit", workspace)
            for _ in range(2)
        ]
        process = hold_job(worker)
        dashboard.button("Fit").click()
        expect(page.locator(".job")).to_contain_text("Try again in a moment")
        others[1].drop()
        dashboard.button("Try again").click()
        expect(note).to_have_text("1st in the queue")

        page.context.set_offline(True)
        expect(note).to_contain_text("No connection")
        page.context.set_offline(False)
        expect(note).to_have_text("1st in the queue")

        others[0].drop()
        process = hold_job(worker, unlike=process)
        process.kill()
        hold_job(worker, unlike=process)
        expect(note).to_contain_text("Started again")

        # It comes back empty, without the job or the upload.
        redis.stop()
        expect(note).to_contain_text("cannot reach Redis")
        redis.start()
        expect_the_fit(dashboard)
