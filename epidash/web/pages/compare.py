"""The Compare page: pinned runs on one chart with their differences, or a published comparison."""

from collections.abc import Sequence
from typing import Any

import dash
from dash import html
from dash.development.base_component import Component

from epidash.simulation import phrases, summary
from epidash.simulation.comparison import difference
from epidash.simulation.presets import get_preset
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.simulation.study import COLUMNS, StudyRun, our_figures, study_runs, the_study
from epidash.web.commands.choices import OVER_TIME
from epidash.web.components import chart
from epidash.web.components.widgets import options, run_warnings, text, widget
from epidash.web.figures import quantities, style
from epidash.web.figures.runs import NamedRun, comparison_figure
from epidash.web.workspace import Pin, Workspace, run, run_together

TITLE = "Compare"
_INDICATORS = ("r0", "peak", "end", "infected", "deaths")
_DIFFERENCES = ("Infections averted", "Deaths averted", "Peak lowered", "Peak delayed")


def layout() -> Component:
    own = [
        html.H2("Your runs"),
        html.P("Pin runs as you explore. Any models can be compared.", className="hint"),
        widget("Pins", colours=style.RUN_COLOURS),
    ]
    toolbar = [
        widget("Select", label="Show", path=["compare", "quantity"], live="quantities"),
        widget("Select", label="Baseline", path=["compare", "baseline"], live="baselines"),
        html.Div(chart.scale_switches(), className="switches"),
    ]
    results = [
        text("sentence", className="summary", role="status", glossed=True),
        run_warnings(),
        html.Div(
            [
                html.Div(toolbar, className="toolbar"),
                html.Div([chart.graph("comparison"), widget("Problem")], className="plot"),
            ],
            className="chart",
        ),
        widget("Table", id="comparison-table", path=["live", "table"], label="Indicators by run"),
        text("note", className="hint"),
    ]
    return html.Div(
        [
            html.Div([*own, *_study_chooser()], className="sidebar"),
            html.Div(results, className="results"),
            widget("Live", page="compare"),
        ],
        className="compare",
    )


def _study_chooser() -> list[Component]:
    study = the_study()
    parts: list[Component] = [
        html.H2(study.name),
        html.P(
            "A thesis that set four models of Ebola side by side. Pick a start.", className="hint"
        ),
    ]
    for preset in study.presets:
        starts = options(
            ({"preset": preset, "start": index}, _start_label(shares))
            for index, shares in enumerate(study.starts)
        )
        name = get_preset(preset).name
        parts += [
            html.H3(name),
            widget("Chips", label=name, path=["compare", "study"], options=starts),
        ]
    keep = widget("Action", "Pin these runs to change them", command="pin_study", look="link")
    own = options([(None, "Back to your runs")])
    back = widget("Chips", label="Runs", path=["compare", "study"], options=own)
    actions = html.Div([keep, back], className="study-actions")
    return [*parts, widget("When", actions, path=["compare", "study"])]


def _start_label(shares: dict[str, float]) -> str:
    return ", ".join(f"{name} {share:g}%" for name, share in shares.items())


def install(_: dash.Dash) -> None:
    """The page has no callbacks: all of it follows `live`."""


def compared_runs(workspace: Workspace) -> list[NamedRun]:
    choice = workspace.compare.study
    published = study_runs(choice.preset, choice.start) if choice else []
    pins = [Pin(name=each.name, scenario=each.scenario) for each in published]
    coloured = list(zip(pins, style.RUN_COLOURS, strict=False)) or _own_runs(workspace)
    results = run_together([pin.scenario for pin, _ in coloured])
    return [NamedRun(p.name, c, r) for (p, c), r in zip(coloured, results, strict=True)]


def live(workspace: Workspace) -> dict[str, Any]:
    choice, runs = workspace.compare.study, compared_runs(workspace)
    titles = quantities.titles(each.result for each in runs)
    key = workspace.compare.quantity if workspace.compare.quantity in titles else "prevalence"
    shown = {
        "figures": {"comparison": comparison_figure(runs, key, workspace.view)},
        "quantities": {"options": options(titles.items()), "value": key},
        "inShares": any(each.result.scenario.in_shares for each in runs),
        "warnings": _warnings(runs),
    }
    if choice:
        published = study_runs(choice.preset, choice.start)
        return shown | _study_parts(runs, published, choice.preset, choice.start)
    baseline = workspace.compare.baseline if workspace.compare.baseline < len(runs) else 0
    names = options(enumerate(each.name for each in runs))
    return shown | _own_parts(runs, baseline) | {"baselines": {"options": names, "value": baseline}}


def _warnings(runs: Sequence[NamedRun]) -> list[str]:
    """Each warning once, after the names of its runs unless it is about them all."""
    names: dict[str, list[str]] = {}
    for each in runs:
        for warning in dict.fromkeys(each.result.warnings):
            names.setdefault(warning, []).append(f"“{each.name}”")
    return [
        warning if len(listed) == len(runs) else f"{', '.join(listed)}: {warning}"
        for warning, listed in names.items()
    ]


def _own_runs(workspace: Workspace) -> list[tuple[Pin, str]]:
    """The pinned runs and the current one, after doing nothing if all are changes to one run."""
    current = run(workspace.scenario).scenario.to_dict()
    runs = [
        (Pin(name=pin.name.strip() or f"Run {number}", scenario=pin.scenario), colour)
        for number, (pin, colour) in enumerate(
            zip(workspace.pins, style.RUN_COLOURS, strict=False), 1
        )
    ]
    if all(_without(pin.scenario) != _without(current) for pin in workspace.pins):
        runs.append((Pin(name="Current run", scenario=current), style.ACCENT))
    untouched = _without(current, *OVER_TIME)
    if len(workspace.pins) <= style.RUN_COLOURS.index(style.VERMILION) and all(
        _without(pin.scenario, *OVER_TIME) == untouched and any(map(pin.scenario.get, OVER_TIME))
        for pin, _ in runs
    ):
        nothing = {key: value for key, value in current.items() if key not in OVER_TIME}
        runs.insert(0, (Pin(name="Doing nothing", scenario=nothing), style.VERMILION))
    return runs


def _without(scenario: dict[str, Any], *fields: str) -> dict[str, Any]:
    """Less these fields, and those that only change how a run is shown."""
    return {k: v for k, v in scenario.items() if k not in (*fields, "days", "start_date")}


def _own_parts(runs: Sequence[NamedRun], baseline: int) -> dict[str, Any]:
    cards = [summary.cards(each.result) for each in runs]
    rows = [
        _row(each, [*_indicator_cells(each.result, own), *_difference_cells(each, runs[baseline])])
        for each, own in zip(runs, cards, strict=True)
    ]
    columns = ["Run", *(_column_title(key, cards) for key in _INDICATORS), *_DIFFERENCES]
    notes = ["A negative difference is a run that does worse than the baseline, or peaks earlier."]
    if len({each.result.scenario.in_shares for each in runs}) > 1:
        notes.append("Shares cannot be subtracted from people, so some differences are left out.")
    elif len({each.result.scenario.population for each in runs}) > 1:
        notes.append("The populations differ, so compare per cent rather than people.")
    sentence = f"{len(runs)} runs, each measured against “{runs[baseline].name}”."
    if len(runs) == 1:
        sentence = "There is one run so far. Pin it, change something on Explore, and come back."
    return {
        "sentence": sentence,
        "table": {"columns": columns, "rows": rows},
        "note": " ".join(notes),
    }


def _row(named: NamedRun, cells: list[list[str]]) -> dict[str, Any]:
    """A table row. Each cell is its text and, optionally, a line of small print."""
    return {"colour": named.colour, "cells": [[named.name], *cells]}


def _column_title(key: str, cards: Sequence[dict[str, summary.Card]]) -> str:
    """The title of the runs' cards. One that replaces the usual title also covers the others."""
    titles = (each[key].title for each in cards)
    return next((title for title in titles if title != summary.TITLES[key]), summary.TITLES[key])


def _indicator_cells(result: Result, cards: dict[str, summary.Card]) -> list[list[str]]:
    scenario, found = result.scenario, result.indicators
    cells = {key: [cards[key].value] for key in _INDICATORS}
    if found.peak_size is not None:
        ill = scenario.model.prevalence[0]
        size = f"{phrases.amount(scenario, found.peak_size, ill)} {scenario.model.unit(ill)}"
        cells["peak"] = [size.strip(), cards["peak"].value.lower()]
    if found.totals_day is not None:
        for key in ("infected", "deaths") if summary.counts_deaths(result) else ("infected",):
            cells[key].append(f"in {phrases.duration(found.totals_day)}")
    return list(cells.values())


def _amount_cell(
    scenario: Scenario, change: float | None, whole: float | None, compartment: str | None = None
) -> list[str]:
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


def _difference_cells(named: NamedRun, baseline: NamedRun) -> list[list[str]]:
    if named is baseline:
        return [["", "baseline"]] * len(_DIFFERENCES)
    infections, deaths, peak, delay = difference(named.result, baseline.result)
    ours, theirs, base = named.result.scenario, baseline.result.scenario, baseline.result.indicators
    cells = [
        _amount_cell(ours, infections, summary.ever_infected(baseline.result)),
        _amount_cell(ours, deaths, base.total_deaths),
        _amount_cell(ours, peak, base.peak_size, ours.model.prevalence[0]),
    ]
    if ours.in_shares != theirs.in_shares:
        cells = [["–"]] * len(cells)
    if quantities.unit(ours.model, "prevalence") != quantities.unit(theirs.model, "prevalence"):
        cells[-1] = ["–"]
    if delay is None:
        return [*cells, ["–"]]
    days = round(delay, 1)
    return [*cells, [("−" if days < 0 else "") + phrases.duration(abs(days))]]


def _study_parts(
    runs: Sequence[NamedRun], published: Sequence[StudyRun], preset: str, start: int
) -> dict[str, Any]:
    def said(key: str, value: float | None) -> str:
        return "–" if value is None else f"{value:.2f}%" if key.endswith("pct") else f"{value:.1f}"

    rows = [
        _row(
            named,
            [
                [said(key, ours), *([f"thesis {said(key, paper[key])}"] if key in paper else [])]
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
        "sentence": f"{chosen.name}, from {_start_label(study.starts[start])}. {chosen.note}",
        "table": {"columns": ["Model", *COLUMNS.values()], "rows": rows},
        "note": f"Computed now. {beside} Without a D, R holds the dead too. {study.source}.",
    }
