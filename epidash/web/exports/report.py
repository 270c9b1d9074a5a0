"""A run, or a comparison of runs, as one HTML file that needs nothing else to open or print."""

import base64
from collections.abc import Mapping, Sequence
from pathlib import Path

import jinja2

from epidash.simulation import summary
from epidash.simulation.presets import get_preset
from epidash.simulation.result import Result
from epidash.web.components.beds import beds_note
from epidash.web.components.setup import CHANGED_NOTE, citations, sources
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
        chart=_as_image(chart_svg),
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


def comparison_report(
    title: str, findings: Mapping[str, object], runs: Sequence[tuple[str, Result]], chart_svg: str
) -> bytes:
    """Writes the `sentence`, `table` and `note` of `findings`, and then what each run is."""
    described = [
        {
            "name": name,
            "title": facts.title(result.scenario),
            "sentence": summary.sentence(result),
            "warnings": result.warnings,
            "changes": facts.changes(result.scenario),
            "facts": facts.facts(result.scenario),
        }
        for name, result in runs
    ]
    page = _TEMPLATES.get_template("comparison.html").render(
        findings,
        title=title,
        caveat="",
        chart=_as_image(chart_svg),
        runs=described,
        sources=dict.fromkeys(line for _, each in runs for line in citations(each.scenario)),
    )
    return page.encode()


def _as_image(svg: str) -> str:
    """Encodes the browser's SVG for an image, in which nothing can run or restyle the report."""
    return base64.b64encode(svg.encode()).decode()
