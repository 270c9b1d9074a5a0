"""Gives a pasted model the days to show, and its rates their unit of time."""

import numpy as np

from epidash.errors import InputError
from epidash.models.definition import MAX_DAYS, Model
from epidash.models.equations import Array
from epidash.models.expression import fold
from epidash.models.parts import DAYS_PER_YEAR, Flow
from epidash.models.trials import trial_rates
from epidash.simulation.scenario import resolve
from epidash.simulation.trajectory import Trajectory

_HORIZONS = (2 * DAYS_PER_YEAR, 20 * DAYS_PER_YEAR, MAX_DAYS)
#: The curve is at rest within this share of its peak from its last level.
_AT_REST = 0.02
#: A curve that changes by less than this share of itself is no longer growing.
_LEVEL = 0.01
_MARGIN = 1.25
_SHORT_SPANS = (7, 14, 30, 60)
_YEARS = (1, 2, 3, 5, 10, 15, 20, 30, 50, 75, 100)
#: For a model that cannot run yet.
_USUAL_YEARS = {"month": 5, "year": 20}


def days_to_show(source: str, time_unit: str) -> int:
    """A round number of days that holds the first wave, or the rise to an endemic level."""
    needed = None
    try:
        trajectory = Trajectory(resolve({"model": {"source": source}}))
        for horizon in _HORIZONS:
            trajectory.extend(horizon)
            rows = slice(int(trajectory.index(horizon)) + 1)
            ill = trajectory.prevalence(trajectory.rows[rows])
            if (needed := _last_day_of_outbreak(trajectory.times[rows], ill)) is not None:
                break
        else:
            needed = MAX_DAYS
    except InputError:
        needed = None
    if not needed:
        return _USUAL_YEARS.get(time_unit, 1) * DAYS_PER_YEAR
    spans = (*_SHORT_SPANS, *(years * DAYS_PER_YEAR for years in _YEARS))
    return next((days for days in spans if days >= _MARGIN * needed), MAX_DAYS)


def _last_day_of_outbreak(times: Array, ill: Array) -> float | None:
    """None if the outbreak is still under way on the last of these days."""
    rising = np.flatnonzero(np.diff(ill) > _LEVEL**4 * ill[:-1])
    later = ill[times >= times[-1] / 2]
    # The ill may dip at first, while the latent stages or the vectors fill.
    crests = rising[np.diff(rising, append=len(ill)) > 1] + 1
    top = next((int(row) for row in crests if ill[row] > ill.max() / 2), int(ill.argmax()))
    has_second_rise = later[-1] > (1 + _LEVEL) * later.min()
    if ill[top] <= ill[0] and has_second_rise:
        return None
    if (over := np.flatnonzero(ill[top:] < _AT_REST * ill[top])).size:
        return float(times[top + over[0]])
    if np.ptp(later) <= _LEVEL * later.max():
        moving = np.flatnonzero(abs(ill - ill[-1]) > _AT_REST * ill.max())
        return float(times[moving[-1]]) if moving.size else 0.0
    # Waves that go on, or a slow drift, after a crest that is long past.
    return 4 * float(times[top]) if 0 < 8 * times[top] < times[-1] else None


def plain_rates(model: Model) -> set[str]:
    """The parameters that can only be per unit of time, as g and m are in (g + m)*I.

    In a product of parameters any one may be the rate, and the b of b*S*I is per person as well.
    """
    values = model.default_values() | dict.fromkeys(model.parameters, 0.25)

    def rates(changes: dict[str, float]) -> Array:
        with np.errstate(all="ignore"):
            return trial_rates(model, values | changes, model.compartments)

    usual, among_more = rates({}), rates({"N": 2 * values["N"]})
    tripled = {name: rates({name: 3 * values[name]}) for name in model.parameters}
    doubled = rates({name: 2 * values[name] for name in model.parameters})
    found: set[str] = set()
    for index, flow in enumerate(model.flows):
        names = model.equations.depends_on(flow.rate)
        parameters = names & model.parameters.keys()
        rate = usual[index]
        is_per_head = np.allclose(among_more[index], 2 * rate, atol=0) or values["N"] == 1
        is_constant = names == parameters
        # Tripling one of several added rates adds twice its part, and the parts make up the whole.
        parts = [(tripled[name][index] - rate) / 2 for name in parameters]
        is_sum = np.allclose(sum(parts), rate, atol=0) and all((p > 0).all() for p in parts)
        is_linear = is_sum and np.allclose(doubled[index], 2 * rate, atol=0)
        if is_linear and (is_per_head or is_constant) and not _has_factor(model, flow):
            found |= parameters
    return found


def _has_factor(model: Model, flow: Flow) -> bool:
    """Whether the rate holds a number, which may be the rate itself or convert its unit."""
    formulas, seen = [flow.rate], set[str]()
    for formula in formulas:
        if fold(formula.tree, lambda x: x != 1, lambda _: False, lambda _, parts: any(parts)):
            return True
        new = (formula.names & model.derived.keys()) - seen
        seen |= new
        formulas += [model.derived[name].formula for name in new]
    return False
