"""Takes the pictures of the README and the tutorial: python -m docs.screenshots.

It follows the tutorial step by step, and stops if a number there differs from the page.
It needs Chromium, and `pngquant` to make the files small.
"""

import subprocess
from pathlib import Path

from playwright.sync_api import Page, expect

from benchmarks import rig

_DOCS = Path(__file__).parent
_TIMEOUT_MS = 90_000
# Plotly redraws a chart shortly after its values stop changing.
_SETTLE_MS = 1500


def _save(page: Page, name: str, ready: str) -> None:
    """Saves the window as a small PNG, once the selector `ready` is on the page."""
    page.wait_for_selector(ready, state="attached")
    page.evaluate("document.activeElement.blur()")
    page.mouse.move(0, 0)
    page.wait_for_timeout(_SETTLE_MS)
    small = subprocess.run(
        ["pngquant", "--nofs", "--strip", "--speed", "1", "-"],
        input=page.screenshot(),
        stdout=subprocess.PIPE,
        check=True,
    )
    (_DOCS / "images" / f"{name}.png").write_bytes(small.stdout)


def _click(page: Page, name: str, *, exact: bool = True) -> None:
    """Clicks the button with this name."""
    page.get_by_role("button", name=name, exact=exact).click()


def _choose(page: Page, label: str, option: str) -> None:
    """Chooses an option from the list with this label."""
    page.get_by_label(label, exact=True).select_option(label=option)


def _add(page: Page, intervention: str) -> None:
    """Adds the intervention with this name."""
    _click(page, "Add an intervention", exact=False)
    _click(page, intervention)


def _type(page: Page, label: str, text: str) -> None:
    """Types into the box with this label, and presses Enter."""
    box = page.get_by_role("textbox", name=label)
    box.fill(text)
    box.press("Enter")


def _check(page: Page, selector: str, *texts: str) -> None:
    """Waits until the page shows each text, and checks that the tutorial quotes it."""
    tutorial = " ".join((_DOCS / "tutorial.md").read_text("utf-8").split())
    for text in texts:
        expect(page.locator(selector)).to_contain_text(text, timeout=_TIMEOUT_MS)
        if text not in tutorial:
            raise SystemExit(f"The page shows {text!r}, but tutorial.md does not say so.")


def take_readme_pictures(page: Page, address: str) -> None:
    """Takes one picture each of Explore, Learn, Build, Fit and Present."""
    page.goto(address)
    _add(page, "Fewer contacts")
    _save(page, "explore", ".handle")

    page.goto(f"{address}learn?lesson=flatten-the-curve&step=2")
    _click(page, "Show a solution")
    _save(page, "learn", "#lesson-chart .trace")

    page.goto(f"{address}build?model=seir")
    _save(page, "build", "mjx-container")

    page.goto(f"{address}fit")
    _click(page, "Liberia", exact=False)
    _click(page, "Fit")
    _save(page, "fit", "#fit-result .trace")

    page.emulate_media(color_scheme="dark")
    page.goto(f"{address}present?model=sir&preset=boarding-school-1978")
    page.wait_for_selector(".trace", state="attached")
    page.keyboard.press("Home")
    page.keyboard.press("Shift+ArrowRight")
    _save(page, "present", ".day-line")


def follow_tutorial(page: Page, address: str) -> None:
    """Does what the tutorial says, in its order, and takes its pictures."""
    page.goto(address)
    _read_the_outbreak(page)
    _change_r0(page)
    _add_distancing(page)
    _compare_with_vaccination(page)
    _fit_the_data(page)


def _read_the_outbreak(page: Page) -> None:
    """Follows steps 1 and 2."""
    _choose(page, "Preset", "Flu in a boarding school, 1978")
    _check(page, "#indicator-r0", "3.65")
    _check(page, "#indicator-peak", "Day 6.4", "284 people")
    _check(page, "#indicator-end", "Day 22")
    _check(page, "#indicator-infected", "741")
    _check(page, "#indicator-herd", "73%")
    _save(page, "tutorial-outbreak", "#curves .trace")


def _change_r0(page: Page) -> None:
    """Follows step 3."""
    _type(page, "Reproduction number", "2")
    _check(page, "#summary", "118 people", "day 14", "608")
    _type(page, "Reproduction number", "0.9")
    _check(page, "#indicator-infected", "9.4")
    _click(page, "Reset all")
    _check(page, "#indicator-r0", "3.65")


def _add_distancing(page: Page) -> None:
    """Follows step 4."""
    _add(page, "Fewer contacts")
    _type(page, "Cut in transmission", "40")
    _check(page, "#summary", "151 people", "94 fewer infections and a peak 47% lower")
    _save(page, "tutorial-distancing", ".handle")
    _type(page, "From day", "6")
    _check(page, "#indicator-peak", "276 people")
    _type(page, "From day", "3")
    _check(page, "#indicator-peak", "151 people")


def _compare_with_vaccination(page: Page) -> None:
    """Follows step 5."""
    _click(page, "Pin run")
    _type(page, "Name for this run", "Distancing")
    page.locator("#changes").get_by_role("button", name="Remove").click()
    _check(page, "#indicator-peak", "284 people")
    _add(page, "Vaccination campaign")
    _click(page, "More numbers")
    _type(page, "From day", "0")
    _type(page, "Share reached", "75")
    _check(page, "#indicator-infected", "9.3")
    _type(page, "Share reached", "60")
    _check(page, "#indicator-infected", "172")
    page.get_by_role("link", name="Compare").click()
    _check(page, "main table", "94", "569")
    _save(page, "tutorial-compare", "main .trace")


def _fit_the_data(page: Page) -> None:
    """Follows step 6."""
    page.get_by_role("link", name="Fit").click()
    _click(page, "Influenza in a boarding school, 1978", exact=False)
    _click(page, "Fit")
    _save(page, "tutorial-fit", "#fit-result .trace")
    _check(page, "main", "follows these counts well", "3.76", "3.43 to 4.13")


if __name__ == "__main__":
    with rig.dashboard() as server, rig.chromium() as browser:
        for take in (take_readme_pictures, follow_tutorial):
            window = rig.laptop(browser)
            window.set_default_timeout(_TIMEOUT_MS)
            take(window, server.address)
            window.close()
