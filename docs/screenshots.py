"""Takes the README's pictures: python -m docs.screenshots."""

from pathlib import Path

from playwright.sync_api import Page

from benchmarks import rig

_FOLDER = Path(__file__).parent / "images"


def _save(page: Page, name: str, ready: str) -> None:
    page.wait_for_selector(ready, state="attached", timeout=90_000)
    page.evaluate("document.activeElement.blur()")
    page.mouse.move(0, 0)
    page.wait_for_timeout(1500)
    page.screenshot(path=_FOLDER / f"{name}.png")


def take(page: Page, address: str) -> None:
    def click(name: str, *, exact: bool = True) -> None:
        page.get_by_role("button", name=name, exact=exact).click()

    page.goto(address)
    page.get_by_label("What if").select_option(label="Safe burials")
    _save(page, "explore", ".handle")

    page.goto(f"{address}learn?lesson=flatten-the-curve&step=2")
    click("Show a solution")
    _save(page, "learn", "#lesson-chart .trace")

    page.goto(f"{address}build?model=seir")
    _save(page, "build", "mjx-container")

    page.goto(f"{address}fit")
    click("Liberia", exact=False)
    click("Fit")
    _save(page, "fit", "#fit-result .trace")

    page.emulate_media(color_scheme="dark")
    page.goto(f"{address}present?model=sir&preset=boarding-school-1978")
    page.wait_for_selector(".trace", state="attached")
    page.keyboard.press("Home")
    page.keyboard.press("Shift+ArrowRight")
    _save(page, "present", ".day-line")


if __name__ == "__main__":
    with rig.dashboard() as server, rig.chromium() as browser:
        take(rig.laptop(browser), server.address)
