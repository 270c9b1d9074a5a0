"""A run as one HTML file that needs nothing else to open or print."""

import base64
from collections.abc import Sequence
from pathlib import Path

import jinja2

from epidash.simulation import summary
from epidash.simulation.presets import get_preset
from epidash.simulation.result import Result
from epidash.web.components.beds import beds_note
from epidash.web.components.setup import CHANGED_NOTE, sources
from epidash.web.exports import by_age, facts
from epidash.web.workspace.origin import changed_choices

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
)


def report(
    result: Result, pinned: Sequence[tuple[str, Result]], paragraphs: Sequence[str], chart_svg: str
) -> bytes:
    scenario = result.scenario
    caveat = get_preset(scenario.preset).note if scenario.preset else ""
    if changed_choices(scenario)["preset"]:
        caveat = CHANGED_NOTE
    page = _TEMPLATES.get_template("report.html").render(
        title=facts.title(scenario),
        caveat=caveat,
        paragraphs=[paragraph for paragraph in paragraphs if paragraph],
        warnings=result.warnings,
        beds_note=beds_note(scenario.model) if scenario.free_beds is not None else "",
        cards=summary.cards(result).values(),
        # As an image, nothing in the browser's SVG can run or restyle the report.
        chart=base64.b64encode(chart_svg.encode()).decode(),
        pinned=[
            (name, " ".join([summary.sentence(each), *each.warnings])) for name, each in pinned
        ],
        pyramid=by_age.pyramid(result),
        changes=facts.changes(scenario),
        facts=facts.facts(scenario),
        model=scenario.model,
        sources=sources(scenario),
    )
    return page.encode()
