"""Rewrites differences that vanish with the cases, such as 1 - exp(-b*I/N), to keep their digits.

As typed, such a rate is all rounding once cases are few, and the solver stalls on it. Here each
part is split into its value with nobody infected and its change from there, so that the large
values cancel exactly. The new formula is equal to the old one for all values.
"""

import contextlib
import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

from epidash.models.expression import Expression, Node, Operation, fold, names_in, operations_in
from epidash.models.functions import OPERATIONS

_MAX_OPERATIONS = 100
_SMALL_POWERS: tuple[Node, ...] = (2.0, 3.0, 4.0, 5.0)


class _Unsuited(Exception):
    """The formula is too long to split, or has no value with nobody infected."""


class _Split(NamedTuple):
    """`whole` is `base` plus `change`. A part that is always 0 is 0.0."""

    whole: Node
    base: Node
    change: Node


class Steadier:
    def __init__(self, infected: Collection[str], derived: Mapping[str, Expression]) -> None:
        self._splits: dict[str, _Split | None] = {n: _Split(n, 0.0, n) for n in infected}
        for name, formula in derived.items():
            if not formula.names.isdisjoint(self._splits):
                split = None
                with contextlib.suppress(_Unsuited):
                    split = self._split(formula.tree)._replace(whole=name)
                self._splits[name] = split

    def steadied(self, formula: Expression) -> Expression:
        return replace(formula, tree=fold(formula.tree, float, str, self._steadied))

    def _steadied(self, operator: str, operands: list[Node]) -> Node:
        node = Operation(operator, tuple(operands))
        if operator in ("+", "-", "log") and not names_in(node).isdisjoint(self._splits):
            with contextlib.suppress(_Unsuited):
                bases = [self._split(operand).base for operand in operands]
                _, base, change = self._split(node)
                if 0.0 not in bases and _vanishes(base):
                    return _op("+", base, change)
        return node

    def _split(self, node: Node) -> _Split:
        if isinstance(node, str) and node in self._splits:
            if (known := self._splits[node]) is None:
                raise _Unsuited
            return known
        if not isinstance(node, Operation):
            return _Split(node, node, 0.0)
        parts = [self._split(operand) for operand in node.operands]
        if all(part.change == 0.0 for part in parts):
            return _Split(node, node, 0.0)
        base = _op({"-": "gap"}.get(node.operator, node.operator), *(p.base for p in parts))
        change = node if base == 0.0 else _change(node, base, parts)
        if operations_in(base) + operations_in(change) > _MAX_OPERATIONS:
            raise _Unsuited
        return _Split(node, base, change)


def _change(node: Operation, base: Node, parts: list[_Split]) -> Node:
    """How much an operation's value exceeds `base`, its value with nobody infected."""
    a, b = parts[0], parts[-1]
    match node.operator:
        case "+" | "-" | "gap" | "negate":
            return _op(node.operator.replace("gap", "-"), *(part.change for part in parts))
        case "*":
            return _op("+", _op("*", a.change, b.whole), _op("*", a.base, b.change))
        case "/":
            return _op("/", _op("-", a.change, _op("*", base, b.change)), b.whole)
        case "exp":
            return _op("*", base, _op("expm1", a.change))
        case "log":
            return _op("log1p", _op("/", a.change, a.base))
        case "sqrt":
            return _op("/", a.change, _op("+", node, base))
        case "abs":
            return _op("/", _op("*", a.change, _op("+", a.whole, a.base)), _op("+", node, base))
        case "^" if b.whole in _SMALL_POWERS:
            # aⁿ - cⁿ is (a - c)(aⁿ⁻¹ + aⁿ⁻²c + … + cⁿ⁻¹), which also holds for a below zero.
            total: Node = 1.0
            for power in range(1, _SMALL_POWERS.index(b.whole) + 2):
                total = _op("+", _op("*", total, a.whole), _op("^", a.base, float(power)))
            return _op("*", a.change, total)
        case "^":
            by_base = _op("*", b.whole, _op("log1p", _op("/", a.change, a.base)))
            by_power = _op("*", b.change, _op("log", a.base))
            return _op("*", base, _op("expm1", _op("+", by_base, by_power)))
    return _op("-", node, base)


def _op(operator: str, *operands: Node) -> Node:
    """An operation, without the parts that are 0."""
    first, last = operands[0], operands[-1]
    if last == 0.0 and operator in ("/", "log"):
        raise _Unsuited
    if last == 0.0 and operator in ("+", "-", "gap", "*"):
        return 0.0 if operator == "*" else first
    if first == 0.0 and operator in ("+", "-", "gap"):
        return last if operator == "+" else Operation("negate", (last,))
    if first == 0.0 and operator in ("*", "/", "negate", "log1p", "expm1", "sqrt", "abs", "tanh"):
        return 0.0
    if first == 0.0 and operator == "^":
        if not (isinstance(last, float) and last > 0):
            raise _Unsuited
        return 0.0
    return Operation(operator, operands)


def _vanishes(tree: Node) -> bool:
    """Whether a formula is 0 at values that are nothing special."""
    values = {
        name: 0.3 + 0.4 / (index + math.e) for index, name in enumerate(sorted(names_in(tree)))
    }
    values["N"] = 1234.5
    with contextlib.suppress(ArithmeticError, ValueError):
        return bool(
            abs(fold(tree, float, values.__getitem__, lambda op, xs: OPERATIONS[op](*xs))) < 1e-14
        )
    return False
