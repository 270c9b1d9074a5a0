"""The best outcome for each amount of effort."""

from typing import NamedTuple

import numpy as np
from scipy.stats import qmc

from epidash.errors import InputError
from epidash.models.equations import Array
from epidash.planning.aims import Aim, Cost, Outcome, Quantity
from epidash.planning.answer import Answer
from epidash.planning.outcomes import ROUGH
from epidash.planning.problem import Problem
from epidash.planning.search import Search
from epidash.planning.space import STRENGTHS, Free, own_value, strength_field
from epidash.progress import Progress, within
from epidash.simulation.scenario import Scenario

_LEVELS = 8
_SAMPLES = 32
_RUNS = 12
_SPARE = 1e-4
_OF_CAMPAIGNS = ("doses", "share")
#: The curve goes on to this many times the cost of the plan, if the bounds allow it.
_REACH = 2.5


class TradeOff(NamedTuple):
    cost: Cost
    outcome: Outcome
    costs: list[float]
    outcomes: list[float]


def cost_of(answer: Answer) -> Cost:
    """A campaign cuts no rate, and an endless measure has no days or doses to count."""
    if not answer.problem.space.places("interventions"):
        return "share" if answer.problem.has_endless_campaign else "doses"
    return "cut" if answer.problem.is_endless else "effort"


def trade_off(answer: Answer, progress: Progress) -> TradeOff | None:
    """None if the aim has no outcome, or all plans cost the same."""
    cost, outcome = cost_of(answer), answer.aim.outcome
    if outcome is None:
        return None
    problem = _with_free_cost(answer, cost)
    space = problem.space
    samples = space.values(qmc.Sobol(len(space.free), rng=0).random(_SAMPLES))
    samples[0] = space.own
    # No effort at all, and far more than the bounds allow, give the cheapest and dearest plans.
    extremes = _costing(problem, cost, np.tile(samples, (2, 1)), np.repeat([0, 1e30], _SAMPLES))
    spent, plan_cost = _spent(problem, cost, extremes), answer.figures[cost]
    least = spent.min()
    most = min(spent.max(), max(_REACH * plan_cost, 2 * least) or np.inf)
    if most <= least * (1 + 1e-6):
        return None
    levels = np.linspace(least, most, _LEVELS + 1)
    # The plan's own cost takes the place of the nearest level, so the curve passes through it.
    if 1.001 * least < plan_cost < 0.999 * most:
        levels[1 + np.abs(levels[1:-1] - plan_cost).argmin()] = plan_cost
    doses = answer.aim.at_most.get("doses")
    others: dict[Quantity, float] = {} if doses is None else {"doses": doses}
    reached, previous = [], extremes[spent.argmin()]
    for index, level in enumerate(levels.tolist()):
        search = Search(problem, Aim(outcome, {**others, cost: level * (1 + 1e-9)}))
        plans = _costing(problem, cost, np.vstack([samples, previous]), np.array(level))
        plans = np.vstack([plans, previous])
        first = int(search.scores(problem.figures(plans, ROUGH)).argmin())
        # With several measures, the best sample may lie in a poorer valley than the best plan.
        starts = plans[sorted({first, 0}) if len(space.places("interventions")) > 1 else [first]]
        report = within(progress, 0, 1, index, len(levels))
        found = [search.refined(space.points(start), report, _RUNS, ROUGH) for start in starts]
        previous = space.values(min(found, key=lambda each: each.score).point)
        reached.append(float(problem.figures(previous[None])[outcome].max()))
    best = np.where(
        levels >= plan_cost * (1 - 1e-9), np.minimum(reached, answer.figures[outcome]), reached
    )
    return TradeOff(cost, outcome, levels.tolist(), np.minimum.accumulate(best).tolist())


def _spent(problem: Problem, cost: Cost, plans: Array) -> Array:
    figures = problem.figures(plans, ROUGH) if cost == "doses" else problem.costs(plans)
    return figures[cost][:, 0]


def _costing(problem: Problem, cost: Cost, plans: Array, levels: Array) -> Array:
    """The plans with their strengths, and then lengths, scaled to cost just under the levels."""
    space = problem.space
    none = np.array([_without_effect(space.scenario, free) for free in space.free])
    kind = "pulses" if cost in _OF_CAMPAIGNS else "interventions"
    for fields in (STRENGTHS, STRENGTHS, ("days",)):
        scaled = np.array([free.kind == kind and free.field in fields for free in space.free])
        if scaled.any():
            spent = _spent(problem, cost, plans)
            ratios = (1 - _SPARE) * levels / np.where(spent > 0, spent, np.inf)
            plans = np.where(scaled, none + (plans - none) * ratios[:, None], plans)
            plans = plans.clip(space.lows, space.highs)
    return plans


def _without_effect(scenario: Scenario, free: Free) -> float:
    if free.field == "value":
        return scenario.parameters[scenario.interventions[free.place].targets[0]]
    return float(free.field == "factor")


def _with_free_cost(answer: Answer, cost: Cost) -> Problem:
    """The problem around the best plan. If only days of starting vary, strengths are freed too."""
    space = answer.problem.space
    plan = space.plan(answer.values)
    bounds = {free.name: (free.low, free.high) for free in space.free}
    kind = "pulses" if cost in _OF_CAMPAIGNS else "interventions"
    wanted = [*answer.aim.quantities, cost]
    if any(f.kind == kind and f.field != "start" and f.low < f.high for f in space.free):
        return Problem(plan, bounds, wanted)
    # From no measure at all, to the plan's own strength or to the strongest there is.
    narrow, wide = dict(bounds), dict(bounds)
    for free in (free for free in space.free if free.kind == kind):
        measure = getattr(plan, kind)[free.place]
        field = strength_field(measure)
        own = own_value(measure, field)
        strength = free._replace(field=field)
        name, none = strength.name, _without_effect(plan, strength)
        narrow[name] = (min(own, none), max(own, none))
        wide[name] = narrow[name] if field == "value" or own > 1 else (0, 1)
    try:
        return Problem(plan, wide, wanted)
    except InputError:
        return Problem(plan, narrow, wanted)
