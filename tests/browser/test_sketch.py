"""A sketch during a drag shows what Plotly draws at rest."""

import numpy as np
import pytest

from tests.browser.driver import PLOT

# Points along every curve, dot and guide line, and each label, at the sketch and then at rest.
RECORD = f"""() => {{
    const plot = {PLOT};
    const along = (path) => Array.from({{length: 9}}, (_, i) => {{
        const point = path.getPointAtLength(path.getTotalLength() * i / 8);
        const {{x, y}} = point.matrixTransform(path.getScreenCTM());
        return [x, y];
    }});
    const middle = (box) => [box.x + box.width / 2, box.y + box.height / 2];
    const all = (selector) => [...plot.querySelectorAll(selector)];
    const look = () => ({{
        paths: all(".scatterlayer :is(.js-line, .point), .shapelayer path").map(along),
        words: all(".annotation text").map((text) => text.textContent),
        labels: all(".annotation text").map((text) => middle(text.getBoundingClientRect())),
        ticks: Object.fromEntries(all(".ytick text, .y3tick text").map((t) => [t.parentNode.classList[0] + t.textContent, middle(t.getBoundingClientRect())[1]])),
    }});
    const next = (name) => new Promise((resolve) => plot.once(name, () => resolve(look())));
    window.seen = Promise.all([look(), next("epidash_sketch"), next("plotly_react")]);
}}"""  # noqa: E501


@pytest.mark.parametrize("switches", [[], ["Log", "%"], ["Rt"], ["Patients and beds"]], ids=str)
def test_a_sketch_matches_the_redraw(visit, switches):
    dashboard = visit("?preset=sierra-leone-2014")
    page = dashboard.page
    dashboard.add_intervention("Safe burials")
    dashboard.wait_for_plot("layout.shapes.some(shape => shape.type === 'rect')")
    for switch in switches:
        revision = dashboard.plot("layout.uirevision")
        dashboard.button(switch).click()
        dashboard.wait_for_plot("layout.uirevision !== arg", revision)
    page.wait_for_timeout(300)
    page.evaluate(RECORD)
    dashboard.type("Spread in the community", "0.145")
    assert_sketch_matches(page, words_change="Patients and beds" in switches)


def test_a_sketch_moves_the_axes_of_other_units(visit):
    dashboard = visit("?model=malaria")
    dashboard.page.wait_for_timeout(300)
    dashboard.page.evaluate(RECORD)
    dashboard.type("Biting rate", "0.215")
    assert_sketch_matches(dashboard.page, words_change=False)


def assert_sketch_matches(page, words_change):
    before, sketched, drawn = page.evaluate("seen")

    assert np.abs(np.subtract(before["paths"], drawn["paths"])).max() > 5
    np.testing.assert_allclose(sketched["paths"], drawn["paths"], atol=2)
    assert sketched["words"] == drawn["words"]
    assert (drawn["words"] != before["words"]) == words_change
    np.testing.assert_allclose(sketched["labels"], drawn["labels"], atol=4)
    shared = sketched["ticks"].keys() & drawn["ticks"].keys()
    assert len(shared) > 1
    for tick in shared:
        assert sketched["ticks"][tick] == pytest.approx(drawn["ticks"][tick], abs=2)
    assert page.locator(".sketched").count() == 0
