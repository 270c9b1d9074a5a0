"""The days on which a rate jumps because it applies `step`, `floor` or `mod` to the time.

The solver restarts on them, so it neither steps over a short holiday nor labours at its edges.
"""

import functools
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from epidash.models.expression import (
    CONSTANTS,
    Expression,
    Node,
    Operation,
    fold,
    names_in,
    operations_in,
)
from epidash.models.functions import ARRAY_OPERATIONS

#: The days are rounded to this many decimals, as every scheduled change is.
DECIMALS = 6
_MARGIN = 10.0**-DECIMALS
_SEARCH_STEP_DAYS = 0.25
_HALVINGS = 24
# Beyond these, jumps are left to the solver's own error control and its step budget.
_MAX_DAYS_FOUND = 12_000
_MAX_SEARCH_WORK = 1e8


class Switches:
    def __init__(
        self,
        rates: Sequence[Expression],
        derived: Mapping[str, Expression],
        compartments: Collection[str],
        depends_on: Callable[[Collection[str]], frozenset[str]],
        unit_days: float,
    ) -> None:
        self._unit_days = unit_days
        trees = [formula.tree for formula in (*derived.values(), *rates)]
        uses = {level: depends_on(names_in(level)) for tree in trees for level in _levels(tree)}
        self._levels = [
            level for level, used in uses.items() if "t" in used and used.isdisjoint(compartments)
        ]
        #: Whether a rate also jumps with a compartment's size, on days that only solving tells.
        self.follow_state = any(not used.isdisjoint(compartments) for used in uses.values())
        self._derived = {name: formula.tree for name, formula in derived.items()}
        self._size = sum(operations_in(tree) for tree in (*self._levels, *self._derived.values()))
        #: The names, besides `t`, that decide the days.
        self.names = frozenset().union(*(uses[level] for level in self._levels)) - {"t"}
        self._remembered = functools.lru_cache(maxsize=8)(self._search)

    def __bool__(self) -> bool:
        return bool(self._levels)

    def days(self, values: Mapping[str, Any], last_day: float) -> set[float]:
        """The jumps up to `last_day`. Where values are arrays, those of every member."""
        if not self._levels:
            return set()
        names = sorted(self.names & values.keys())
        members = set(zip(*(np.ravel(v) for v in _columns(values, names)), strict=True)) or {()}
        found = (self._remembered(tuple(zip(names, m, strict=True)), last_day) for m in members)
        return set().union(*found)

    def _search(self, values: tuple[tuple[str, float], ...], last_day: float) -> frozenset[float]:
        grid = np.arange(0, last_day + _SEARCH_STEP_DAYS, _SEARCH_STEP_DAYS)
        found: set[float] = set()
        if len(grid) * self._size > _MAX_SEARCH_WORK:
            return frozenset()
        for level in self._levels:
            level_on = functools.partial(self._evaluate, level, dict(values))
            heights = level_on(grid)
            (cells,) = np.nonzero(np.abs(np.diff(heights)) > 0)
            if len(found) + len(cells) > _MAX_DAYS_FOUND:
                break
            early, late = grid[cells], grid[cells + 1]
            for _ in range(_HALVINGS):
                middle = (early + late) / 2
                is_before = level_on(middle) == heights[cells]
                early, late = np.where(is_before, middle, early), np.where(is_before, late, middle)
            days = late.round(DECIMALS)
            found.update(days.tolist())
            # An outer switch may turn on and off again within one cell, around an inner one's jump.
            grid = np.sort(np.concatenate([grid, days - _MARGIN, days + _MARGIN]), kind="stable")
        return frozenset(found)

    def _evaluate(self, tree: Node, values: Mapping[str, float], days: np.ndarray) -> Any:
        known: dict[str, Any] = {**values, "t": days / self._unit_days}

        def named(name: str) -> Any:
            if name not in known:
                known[name] = of(self._derived[name]) if name in self._derived else CONSTANTS[name]
            return known[name]

        def of(node: Node) -> Any:
            return fold(node, np.float64, named, lambda name, xs: ARRAY_OPERATIONS[name](*xs))

        with np.errstate(all="ignore"):
            # In order, so that a long chain of derived quantities is no deep recursion.
            for name in self._needed(tree):
                named(name)
            return of(tree)

    def _needed(self, tree: Node) -> list[str]:
        needed = set(names_in(tree))
        for name in reversed(self._derived):
            if name in needed:
                needed |= names_in(self._derived[name])
        return [name for name in self._derived if name in needed]


def inside(start: float, end: float) -> Callable[[float], float]:
    """Keeps a day strictly between two jumps, since a solver also tries days past its last."""
    margin = min(_MARGIN, (end - start) / 2)
    first, last = start + margin, end - margin
    return lambda day: first if day < first else min(day, last)


def _levels(node: Node) -> Iterator[Node]:
    """For each switch, inner ones first, a whole number that changes where it jumps."""
    if isinstance(node, Operation):
        for operand in node.operands:
            yield from _levels(operand)
        if node.operator in ("step", "floor"):
            yield node
        elif node.operator == "mod":
            yield Operation("floor", (Operation("/", node.operands),))


def _columns(values: Mapping[str, Any], names: Sequence[str]) -> Sequence[Any]:
    return np.broadcast_arrays(*(values[name] for name in names))
