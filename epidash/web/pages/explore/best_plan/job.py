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


class PlanResult(TypedDict):
    chosen: dict[str, Any]
    report: Report


def best_plan(workspace: Workspace, progress: Progress) -> PlanResult:
    began = time.monotonic()
    workspace = workspace.following_r0()
    form = Form(run(workspace.scenario), workspace.plan)
    asked = form.asked()
    searching = within(progress, 0, _SHARE_SEARCH, 0, 1)
    answer = find_plan(asked.scenario, asked.bounds, asked.aim, progress=searching)
    deadline = min(time.monotonic() + _MOST_TRADE_OFF_SECONDS, began + 0.8 * settings().job_seconds)
    curve = _trade_off_until(answer, deadline, progress)
    changes = _changes(answer, asked.by_band)
    chosen = Chosen(changes=changes, shows_patients=answer.aim.outcome == "hospital_peak")
    told = report(answer, asked, form.aims[form.aim], _own_plan(workspace), curve)
    if "days" in changes:
        told["notes"].append(f"The chart now shows {changes['days']:,} days, to reach the peak.")
    return PlanResult(chosen=chosen.to_dict(), report=told)


def _own_plan(workspace: Workspace) -> Pin:
    """The plan to compare with: the present one, unless that is itself what a search found."""
    pins, present = workspace.pins, resolve(workspace.scenario).to_dict()
    earlier = [pin for pin in pins if workspace.plan.is_found and pin.name.startswith(_OWN_PLAN)]
    same = [pin for pin in pins if pin.scenario | {"days": present["days"]} == present]
    if earlier or same:
        return (earlier or same)[-1]
    names = (_OWN_PLAN, *(f"{_OWN_PLAN} {number}" for number in range(2, MAX_PINS + 2)))
    taken = {pin.name for pin in pins}
    return Pin(name=next(name for name in names if name not in taken), scenario=present)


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
    scenario = resolve(workspace.scenario | chosen.changes).to_dict()
    own, pins, notice = _own_plan(workspace), workspace.pins, ""
    if own not in pins and own.scenario != scenario:
        if len(pins) < MAX_PINS:
            pins = (*pins, own)
        else:
            notice = (
                f"{MAX_PINS} runs are pinned, so your own plan is not drawn. Undo returns to it."
            )
    view = workspace.view
    if chosen.shows_patients:
        view = view.model_copy(update={"quantity": "patients"})
    elif view.quantity in ("ages", "diagram"):  # These draw no pinned runs.
        view = view.model_copy(update={"quantity": "compartments"})
    changed = workspace.with_scenario(scenario).model_copy(update={"pins": pins, "view": view})
    return Edited(changed, notice)
