"""Runs the search, and puts its plan in place of the user's."""

import contextlib
import dataclasses
import math
import time
from typing import Any, TypedDict

from epidash.models.definition import MAX_DAYS
from epidash.planning.answer import Answer, find_plan
from epidash.planning.trade_off import TradeOff, trade_off
from epidash.progress import Progress, within
from epidash.schema import Schema
from epidash.simulation.budget import TookLong
from epidash.simulation.scenario import resolve
from epidash.web.pages.explore.best_plan.form import Form
from epidash.web.pages.explore.best_plan.report import Report, report
from epidash.web.settings import settings
from epidash.web.workspace import MAX_PINS, Pin, Workspace, run
from epidash.web.workspace.commands.command import Edited

_SHARE_SEARCH = 0.5
_MOST_TRADE_OFF_SECONDS = 30
_OWN_PLAN = "Your plan"
# The days shown reach this far past a late peak.
_PAST_PEAK = 1.5


class Chosen(Schema):
    """What `use_plan` takes. Only the measures change, so that a held R0 stays held."""

    #: The scenario's keys that the plan replaces.
    changes: dict[str, Any]
    shows_patients: bool
    #: Whether the present plan is itself from a search, and so not the user's own.
    replaces_found: bool = False


class PlanResult(TypedDict):
    chosen: dict[str, Any]
    report: Report


def best_plan(workspace: Workspace, progress: Progress) -> PlanResult:
    began = time.monotonic()
    own = run(workspace.following_r0().scenario)
    form = Form(own, workspace.plan)
    asked = form.asked()
    searching = within(progress, 0, _SHARE_SEARCH, 0, 1)
    answer = find_plan(asked.scenario, asked.bounds, asked.aim, progress=searching)
    deadline = min(time.monotonic() + _MOST_TRADE_OFF_SECONDS, began + 0.8 * settings().job_seconds)
    curve = _trade_off_until(answer, deadline, progress)
    chosen = Chosen(
        changes=_changes(answer, asked.by_band),
        shows_patients=answer.aim.outcome == "hospital_peak",
    )
    return PlanResult(
        chosen=chosen.to_dict(), report=report(answer, asked, form.aims[form.aim], own, curve)
    )


def _trade_off_until(answer: Answer, deadline: float, progress: Progress) -> TradeOff | None:
    """The plan must not be lost because its curve takes too long."""

    def report_or_stop(done: float) -> None:
        progress(_SHARE_SEARCH + (1 - _SHARE_SEARCH) * done)
        if time.monotonic() > deadline:
            raise TookLong

    with contextlib.suppress(TookLong):
        return trade_off(answer, report_or_stop)
    return None


def _changes(answer: Answer, by_band: list[int]) -> dict[str, Any]:
    plan, peak_day = answer.run.scenario, answer.run.indicators.peak_day or 0
    # Bands that get nothing need no card, but the campaign must not vanish.
    unused = [place for place in by_band if plan.pulses[place].fraction == 0][: len(by_band) - 1]
    pulses = tuple(each for place, each in enumerate(plan.pulses) if place not in unused)
    data = dataclasses.replace(plan, pulses=pulses).to_dict()
    changes = {key: data[key] for key in ("interventions", "pulses")}
    if peak_day > plan.days:
        changes["days"] = min(10 * math.ceil(_PAST_PEAK * peak_day / 10), MAX_DAYS)
    return changes


def use_plan(workspace: Workspace, chosen: Chosen) -> Edited:
    """Puts a plan in place, and pins the user's own so that the chart shows both."""
    own = resolve(workspace.scenario).to_dict()
    scenario = resolve(own | chosen.changes).to_dict()
    pins, notice = workspace.pins, ""
    names = {pin.name for pin in pins}
    is_kept = (chosen.replaces_found and _OWN_PLAN in names) or any(
        pin.scenario | {"days": own["days"]} == own for pin in pins
    )
    if not is_kept and scenario != own:
        if len(pins) < MAX_PINS:
            offered = (_OWN_PLAN, *(f"{_OWN_PLAN} {n}" for n in range(2, MAX_PINS + 2)))
            pins = (*pins, Pin(name=next(n for n in offered if n not in names), scenario=own))
        else:
            notice = (
                f"{MAX_PINS} runs are pinned, so your own plan is not drawn. Undo returns to it."
            )
    view = workspace.view
    if chosen.shows_patients:
        view = view.model_copy(update={"quantity": "patients"})
    changed = workspace.with_scenario(scenario).model_copy(update={"pins": pins, "view": view})
    return Edited(changed, notice)
