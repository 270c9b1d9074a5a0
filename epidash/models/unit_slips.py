"""Finds parameters that are said to be in one unit of time, in a model that runs in another."""

import itertools
import math
import re
from collections.abc import Iterator, Sequence

from epidash.errors import quote
from epidash.models.definition import Model
from epidash.models.expression import Expression, fold
from epidash.models.parts import DAYS_PER_UNIT, Parameter, TimeUnit

_SPELLINGS: dict[str, TimeUnit] = {
    **dict.fromkeys(("day", "days", "daily"), "day"),
    **dict.fromkeys(("week", "weeks", "wk", "weekly"), "week"),
    **dict.fromkeys(("month", "months", "monthly"), "month"),
    **dict.fromkeys(("year", "years", "y", "yr", "yrs", "yearly", "annum", "annual"), "year"),
}
_WORD = rf"(?<![a-z])({'|'.join(_SPELLINGS)})(?![a-z])"
_IN_UNIT = re.compile(_WORD, re.IGNORECASE)
# A label may name a unit in passing, as "Weekly swing" does.
_IN_LABEL = re.compile(rf"(?:\bper |/ ?){_WORD}", re.IGNORECASE)


def unit_slips(model: Model) -> Iterator[tuple[str, str]]:
    """Each such parameter that no formula converts, with a sentence about it."""
    formulas = [*(f.rate for f in model.flows), *(d.formula for d in model.derived.values())]
    for name, parameter in model.parameters.items():
        if name in model.lags or not (stated := _stated_unit(parameter)):
            continue
        unit = _SPELLINGS[stated[1].casefold()]
        using = [formula for formula in formulas if name in model.equations.depends_on(formula)]
        ratio = DAYS_PER_UNIT[unit] / model.unit_days
        if ratio != 1 and using and not _converts(model, using, ratio):
            message = (
                f"{name} is given as {quote(stated.string)}, but the model runs in "
                f"{model.time_unit}s and does not convert it. Convert the value, or set "
                f'time_unit = "{unit}" if every rate is in that unit.'
            )
            yield name, message


def _stated_unit(parameter: Parameter) -> re.Match[str] | None:
    # A rate that is shown as a duration may name the unit that it is shown in.
    if parameter.is_duration and parameter.unit.strip().casefold() == parameter.show:
        return None
    return _IN_UNIT.search(parameter.unit) or _IN_LABEL.search(parameter.label)


def _converts(model: Model, formulas: Sequence[Expression], ratio: float) -> bool:
    """Whether the formulas use a number near the ratio of two units, such as 365 or 1/52."""
    names = set().union(*(formula.names for formula in formulas))
    constants = [d.formula for n, d in model.derived.items() if n in names and not d.formula.names]
    numbers = [number for formula in (*formulas, *constants) for number in _numbers(formula)]
    # A parameter may hold it too, as in days_per_year = 365. A rate is too easily near 1/7.
    numbers += [p.default for n, p in model.parameters.items() if n in names and p.default > 12]
    return any(math.isclose(n, r, rel_tol=0.02) for n in numbers for r in (ratio, 1 / ratio))


def _numbers(formula: Expression) -> list[float]:
    return list(
        fold(formula.tree, lambda x: [x], lambda _: [], lambda _, parts: itertools.chain(*parts))
    )
