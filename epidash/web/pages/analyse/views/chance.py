"""What luck does: random runs, their final sizes, and the chance of dying out early."""

import math
from typing import Annotated, Literal

from dash import html
from dash.development.base_component import Component
from pydantic import Field

from epidash.analysis.extinction import EARLY_SHARE, Fates, branching_chance, fates
from epidash.progress import Progress
from epidash.schema import Label, Schema
from epidash.simulation import phrases
from epidash.simulation.indicators import infected_people
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario
from epidash.simulation.stochastic import MAX_RUNS, Plan, plan_runs, simulate_runs, whole_start
from epidash.web.components.starts import one_click_starts, start_chips
from epidash.web.components.widgets import text, widget
from epidash.web.figures.chance import runs_figure, sizes_figure
from epidash.web.jobs import job_key
from epidash.web.pages.analyse.controls import plot, select
from epidash.web.pages.analyse.quantity_choice import quantity_select
from epidash.web.pages.analyse.view import (
    AnalyseView,
    JobAnswer,
    ViewAnswer,
    read_settings,
    settings_path,
)
from epidash.web.workspace import Workspace, run

_NAME = "chance"
_PATH = settings_path(_NAME)
_MAX_SEED = 999_999
_MANY_FIRST_CASES = 100
_METHODS = {"auto": "Automatic", "exact": "Exact", "leap": "Leaps"}


class Settings(Schema):
    quantity: Label = "prevalence"
    runs: int = 200
    seed: Annotated[int, Field(ge=0, le=_MAX_SEED)] = 1
    method: Literal["auto", "exact", "leap"] = "auto"


def layout(defaults: Scenario) -> list[Component]:
    model, default_settings = defaults.model, Settings()

    def count(key: str, label: str, low: int, high: int, meaning: str) -> Component:
        return widget(
            "Field",
            path=[*_PATH, key],
            fallback=getattr(default_settings, key),
            label=label,
            help=meaning,
            show="count",
            whole=True,
            limits=[low, high],
        )

    toolbar = [
        quantity_select(model, _PATH),
        select("Method", [*_PATH, "method"], _METHODS.items(), default_settings.method),
        count("runs", "Runs", 1, MAX_RUNS, "More runs give steadier bands and take longer."),
        count("seed", "Seed", 0, _MAX_SEED, "The same seed gives the same runs."),
        start_chips(model, one_click_starts(model)[:1]),
    ]
    plots = [plot(name) for name in ("random-runs", "final-sizes")]
    return [
        html.Div(
            [html.Div(toolbar, className="toolbar"), html.Div(plots, className="side-by-side")],
            className="chart chance",
        ),
        text("note", className="hint", glossed=True),
    ]


def _prepare(workspace: Workspace) -> tuple[Settings, Plan]:
    """Reads the settings, and decides how the runs are drawn."""
    settings = read_settings(Settings, workspace, _NAME)
    method = None if settings.method == "auto" else settings.method
    return settings, plan_runs(run(workspace.scenario), settings.runs, method)


def live(workspace: Workspace) -> ViewAnswer:
    settings, plan = _prepare(workspace)
    method = "Every event is drawn in turn (Gillespie's exact method)."
    if plan.method == "leap":
        method = (
            f"Events are drawn in binomial leaps of {phrases.number(24 * plan.leap_days, 2)} hours."
        )
    if plan.result.scenario.in_shares:
        method += " The shares stand for a million people."
    early = "Cases never grow here, so every run that ends counts as dying out early."
    if plan.result.takes_off:
        early = (
            f"A run dies out early if it ends with under {EARLY_SHARE:.0%} of the infections "
            "that the equations give."
        )
    return {
        "sentence": f"{plan.runs:,} runs of this outbreak, in which each event happens by chance.",
        "note": f"{method} {early} Runs are followed to day {plan.last_day:,}.",
        "job": job_key(workspace.scenario, settings.to_dict()),
    }


def job(workspace: Workspace, progress: Progress) -> JobAnswer:
    settings, plan = _prepare(workspace)
    result = plan.result
    runs = simulate_runs(plan, settings.seed, progress)
    outcomes = fates(result, runs)
    known = [f"in:{name}" for name in result.scenario.model.compartments]
    key = settings.quantity if settings.quantity in known else "prevalence"
    figures = {
        "random-runs": runs_figure(result, runs, key),
        "final-sizes": sizes_figure(result, outcomes),
    }
    return {"sentence": _sentence(result, outcomes), "figures": figures}


def _sentence(result: Result, outcomes: Fates) -> str:
    """Says how often the outbreak died out early, beside what theory gives."""
    model = result.scenario.model
    first_cases = whole_start(result)[model.indexes(infected_people(model))].sum()
    died, total = int(outcomes.died_early.sum()), len(outcomes.sizes)
    if not outcomes.sizes.any():
        return "No whole person is infected on day 0, so no run has an outbreak."
    if not died and first_cases >= _MANY_FIRST_CASES:
        return (
            f"With {phrases.persons(first_cases)} infected on day 0, luck hardly matters: none of "
            f"{total:,} runs died out early. Start from one case to see it at work."
        )
    low, high = map(phrases.percent, outcomes.interval)
    theory = branching_chance(result)
    expected = (
        "" if theory is None or math.isnan(theory) else f"; theory gives {phrases.percent(theory)}"
    )
    return (
        f"The outbreak died out early in {died:,} of {total:,} runs, a chance of "
        f"{phrases.percent(outcomes.chance)} (95% interval {low} to {high}{expected})."
    )


VIEW = AnalyseView(name=_NAME, title="Chance", layout=layout, live=live, job=job)
