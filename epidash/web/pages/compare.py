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
from epidash.simulation.study import COLUMNS, StudyRun, our_figures, study_runs, the_study
from epidash.web.commands.choices import OVER_TIME
from epidash.web.components import chart
from epidash.web.components.widgets import options, text, widget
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
    }
    if choice:
        published = study_runs(choice.preset, choice.start)
        return shown | _study_parts(runs, published, choice.preset, choice.start)
    baseline = workspace.compare.baseline if workspace.compare.baseline < len(runs) else 0
    names = options(enumerate(each.name for each in runs))
    return shown | _own_parts(runs, baseline) | {"baselines": {"options": names, "value": baseline}}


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
    rows = [
        _row(each, [*_indicator_cells(each.result), *_difference_cells(each, runs[baseline])])
        for each in runs
    ]
    columns = ["Run", *(summary.TITLES[key] for key in _INDICATORS), *_DIFFERENCES]
    notes = ["A negative difference is a run that does worse than the baseline, or peaks earlier."]
    if len({each.result.scenario.population for each in runs}) > 1:
        notes.append("The populations differ, so compare per cent rather than people.")
    if any(each.result.indicators.end_day is None for each in runs):
        notes.append("A run without an end is totalled over 20 years.")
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


def _indicator_cells(result: Result) -> list[list[str]]:
    cards = summary.cards(result)
    cells = {key: [cards[key].value] for key in _INDICATORS}
    if (size := result.indicators.peak_size) is not None:
        cells["peak"] = [phrases.people(size), cards["peak"].value.lower()]
    return list(cells.values())


def _difference_cells(named: NamedRun, baseline: NamedRun) -> list[list[str]]:
    if named is baseline:
        return [["", "baseline"]] * len(_DIFFERENCES)
    *counts, delay = difference(named.result, baseline.result)
    base = baseline.result.indicators
    cells = []
    for count, whole in zip(
        counts,
        (summary.ever_infected(baseline.result), base.total_deaths, base.peak_size),
        strict=True,
    ):
        if count is None or abs(count) < 0.5:
            cells.append(["–" if count is None else "0"])
        else:
            sign = "−" if count < 0 else ""
            share = [sign + phrases.percent(abs(count) / whole)] if whole else []
            cells.append([sign + phrases.people(abs(count)), *share])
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
