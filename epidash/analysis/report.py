"""An analysis in the command line's three formats."""

import math
from collections.abc import Iterator
from typing import Any

from epidash.analysis import long_run_text as words
from epidash.analysis.dynamics import without_changes
from epidash.analysis.result import Analysis
from epidash.simulation import phrases, r0_words
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.spreadsheets import text_cell


def json_fields(analysis: Analysis) -> dict[str, Any]:
    equilibria = [
        {**each, "eigenvalues": [{"real": z.real, "imag": z.imag} for z in each.eigenvalues]}
        for each in analysis.equilibria
    ]
    return {**analysis, "equilibria": equilibria}


def csv_rows(analysis: Analysis) -> Iterator[tuple[object, ...]]:
    yield "quantity", "equilibrium", "name", "value"
    yield "r0", "", "", analysis.r0
    for route, part in analysis.r0_routes.items():
        yield "r0_route", "", text_cell(route), part
    for name, elasticity in analysis.r0_elasticities.items():
        yield "r0_elasticity", "", name, elasticity
    yield "final_size", "", "", analysis.final_size
    for index, each in enumerate(analysis.equilibria):
        for key in ("kind", "stable", "continuum"):
            yield key, index, "", each[key]
        for name, people in each.state.items():
            yield "state", index, name, people
        for rank, eigenvalue in enumerate(each.eigenvalues):
            yield "eigenvalue_real", index, rank, eigenvalue.real
            yield "eigenvalue_imag", index, rank, eigenvalue.imag


def opening(scenario: Scenario, analysis: Analysis) -> str:
    sentence = words.sentence(Result(without_changes(scenario)), analysis.equilibria)
    return f"{sentence} {words.changes_note(scenario)}".strip()


def sections(scenario: Scenario, analysis: Analysis) -> Iterator[tuple[str, list[tuple[str, ...]]]]:
    """Headings, each with rows of text."""
    label = scenario.model.label
    r0 = "undefined" if analysis.r0 is None else phrases.ratio(analysis.r0)
    clauses = [] if analysis.r0 is None else r0_words.assumptions(scenario)
    when = "".join(f", {clause}" for clause in clauses)
    yield f"R₀ is {r0}{when}", [(name, phrases.ratio(r)) for name, r in analysis.r0_routes.items()]
    if elasticities := sorted(analysis.r0_elasticities.items(), key=lambda pair: -abs(pair[1])):
        yield (
            f"Change in R₀ when a parameter grows by 1% (as a rate, not as a duration){when}",
            [(name, f"{value:+.3f}%", label(name)) for name, value in elasticities],
        )
    for each in analysis.equilibria:
        among = ", one of a continuum" if each.continuum else ""
        rows: list[tuple[str, ...]] = [
            (
                words.named(scenario.model, name),
                "keeps growing" if math.isinf(n) else phrases.number(n, 6),
            )
            for name, n in each.state.items()
        ]
        rows.append(("Eigenvalues, per day", ", ".join(words.eigenvalue_list(each))))
        verdict = f"{words.verdict(each).lower()}. {words.behaviour(each)}"
        yield f"{each.kind.capitalize()} equilibrium{among}: {verdict}", rows
