"""The table under the Compare page's chart, with its sentence and its note."""

from collections.abc import Sequence
from typing import TypedDict

from epidash.models.library import get_model
from epidash.simulation import phrases, summary
from epidash.simulation.comparison import difference
from epidash.simulation.presets import get_preset
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.simulation.study import COLUMNS, our_figures, study_runs, the_study
from epidash.web.components.table import Cell, Row, Table
from epidash.web.figures import quantities
from epidash.web.figures.runs import NamedRun
from epidash.web.workspace.state import Comparison

_INDICATORS = ("r0", "peak", "end", "infected", "deaths")
DIFFERENCES = ("Infections averted", "Deaths averted", "Peak lowered", "Peak delayed")


class Findings(TypedDict):
    #: Above the chart.
    sentence: str
    #: A row for each run.
    table: Table
    #: The small print under the table.
    note: str


def baseline_of(runs: Sequence[NamedRun], asked: Comparison) -> int:
    """The position of the run that the others are measured against."""
    return asked.baseline if asked.baseline < len(runs) else 0


def findings_of(runs: Sequence[NamedRun], asked: Comparison) -> Findings:
    """The table of the published comparison if it is open, or else of the user's runs."""
    if asked.study:
        return study_table(runs, asked.study.preset, asked.study.start)
    return own_table(runs, baseline_of(runs, asked))


def own_table(runs: Sequence[NamedRun], baseline: int) -> Findings:
    """The indicators of the user's runs, and how each differs from the baseline's."""
    cards = [summary.cards(each.result) for each in runs]
    columns = ["Run", *(_column_title(key, cards) for key in _INDICATORS)]
    if len(runs) == 1:
        only = _row(runs[0], _indicator_cells(runs[0].result, cards[0]))
        sentence = "There is one run so far. A second one will appear on the same chart."
        return {"sentence": sentence, "table": {"columns": columns, "rows": [only]}, "note": ""}
    rows = [
        _row(each, [*_indicator_cells(each.result, own), *_difference_cells(each, runs[baseline])])
        for each, own in zip(runs, cards, strict=True)
    ]
    notes = ["A negative difference is a run that does worse than the baseline, or peaks earlier."]
    if len({each.result.scenario.in_shares for each in runs}) > 1:
        notes.append("Shares cannot be subtracted from people, so some differences are left out.")
    elif len({each.result.scenario.population for each in runs}) > 1:
        notes.append("The populations differ, so compare per cent rather than people.")
    if len({each.result.bands is None for each in runs}) > 1:
        notes.append("Only some of the runs are by age, and that alone makes a difference.")
    return {
        "sentence": f"{len(runs)} runs, each measured against “{runs[baseline].name}”.",
        "table": {"columns": [*columns, *DIFFERENCES], "rows": rows},
        "note": " ".join(notes),
    }


def _row(named: NamedRun, cells: list[Cell]) -> Row:
    return {"colour": named.colour, "cells": [[named.name], *cells]}


def _column_title(key: str, cards: Sequence[dict[str, summary.Card]]) -> str:
    """The title of the runs' cards. One that replaces the usual title also covers the others."""
    titles = (each[key].title for each in cards)
    return next((title for title in titles if title != summary.TITLES[key]), summary.TITLES[key])


def _indicator_cells(result: Result, cards: dict[str, summary.Card]) -> list[Cell]:
    scenario, found = result.scenario, result.indicators
    cells = {key: [cards[key].value] for key in _INDICATORS}
    if found.peak_size is not None:
        ill = scenario.model.prevalence[0]
        size = f"{phrases.amount(scenario, found.peak_size, ill)} {scenario.model.unit(ill)}"
        cells["peak"] = [size.strip(), cards["peak"].value.lower()]
    if found.totals_day is not None:
        for key in ("infected", "deaths") if summary.counts_deaths(result) else ("infected",):
            cells[key].append(summary.totals_period(result))
    return list(cells.values())


def _amount_cell(
    scenario: Scenario, change: float | None, whole: float | None, compartment: str | None = None
) -> Cell:
    """A difference, with its share of the baseline's `whole`."""
    if change is None:
        return ["–"]
    has_unit = compartment and scenario.model.unit(compartment)
    if abs(change) <= (1e-6 * (whole or 0) if has_unit else scenario.one_person / 2):
        return ["0"]
    sign = "−" if change < 0 else ""
    of_what = " of the baseline's" * scenario.in_shares
    share = [sign + phrases.percent(abs(change) / whole) + of_what] if whole else []
    return [sign + phrases.amount(scenario, abs(change), compartment), *share]


def comparable_differences(result: Result, baseline: Result) -> list[float | None]:
    """Gives the values of `DIFFERENCES`. One between amounts in different units is None."""
    infections, deaths, peak, delay = difference(result, baseline)
    ours, theirs = result.scenario, baseline.scenario
    if ours.in_shares != theirs.in_shares:
        return [None, None, None, delay]
    if quantities.unit(ours.model, "prevalence") != quantities.unit(theirs.model, "prevalence"):
        peak = None
    return [infections, deaths, peak, delay]


def _difference_cells(named: NamedRun, baseline: NamedRun) -> list[Cell]:
    if named is baseline:
        return [["", "baseline"]] * len(DIFFERENCES)
    infections, deaths, peak, delay = comparable_differences(named.result, baseline.result)
    ours, base = named.result.scenario, baseline.result.indicators
    cells = [
        _amount_cell(ours, infections, summary.ever_infected(baseline.result)),
        _amount_cell(ours, deaths, base.total_deaths),
        _amount_cell(ours, peak, base.peak_size, ours.model.prevalence[0]),
    ]
    if delay is None:
        return [*cells, ["–"]]
    days = round(delay, 1)
    return [*cells, [("−" if days < 0 else "") + phrases.duration(abs(days))]]


def study_table(runs: Sequence[NamedRun], preset: str, start: int) -> Findings:
    """The figures of the published runs, each beside the one that the thesis gives."""

    def shown(key: str, value: float | None) -> str:
        return "–" if value is None else f"{value:.2f}%" if key.endswith("pct") else f"{value:.1f}"

    published = study_runs(preset, start)
    rows = [
        _row(
            named,
            [
                [shown(key, ours), *([f"thesis {shown(key, paper[key])}"] if key in paper else [])]
                for key, ours in our_figures(named.result).items()
            ],
        )
        for named, (_, _, paper) in zip(runs, published, strict=True)
    ]
    study, chosen = the_study(), get_preset(preset)
    beside = "The thesis's figures for this country are not included."
    if any(each.published for each in published):
        beside = "The thesis read its figures off a coarser grid."
    return {
        "sentence": f"{chosen.name}, from {start_label(study.starts[start])}. {chosen.note}",
        "table": {"columns": ["Model", *COLUMNS.values()], "rows": rows},
        "note": f"Computed now. {beside} Without a D, R holds the dead too. {study.source}.",
    }


def start_label(shares: dict[str, float]) -> str:
    """Words one of the study's starts, such as "4% exposed, 1% infectious"."""
    model = get_model("seir")
    return ", ".join(f"{share:g}% {model.label(name).lower()}" for name, share in shares.items())
