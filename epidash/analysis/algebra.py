"""Checked trees to SymPy and back, in bounded time. Slow to import, so import it when needed.

SymPy sees only sums, products and quotients of symbols and small whole numbers. Anything else
that is constant, such as 9^9^9, is a symbol to it, and is put back afterwards.
"""

import contextlib
import functools
import itertools
import math
import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import sympy

from epidash.errors import InputError
from epidash.models.expression import Expression, Node, Operation, fold

Term = Any

_MOST_NODES = 250
_MOST_EXPANDED_TERMS = 40
_MOST_FACTORED_SYMBOLS = 8
_ARITHMETIC: dict[str, Callable[..., Term]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "negate": operator.neg,
}


class NoFormula(Exception):
    """There is no formula worth showing. The message says why, after "because"."""


def short(term: Term) -> Term:
    if list(itertools.islice(sympy.preorder_traversal(term), _MOST_NODES, _MOST_NODES + 1)):
        raise NoFormula("it would be too long to read")
    if term.has(sympy.zoo, sympy.nan):
        raise NoFormula("it would divide by zero")
    if any(max(abs(n.p), n.q) > 1e12 for n in term.atoms(sympy.Rational)):
        raise NoFormula("it would be too long to read")
    return term


def tidied(term: Term) -> Term:
    """Factored, if that is sure to be quick."""
    is_small = (
        max(_expanded_terms(term)) <= _MOST_EXPANDED_TERMS
        and len(term.free_symbols) <= _MOST_FACTORED_SYMBOLS
        and sympy.count_ops(term) <= 40
        and all(abs(power.exp) <= 2 for power in term.atoms(sympy.Pow))
    )
    return sympy.factor(term) if is_small else term


def _expanded_terms(term: Term) -> tuple[float, float]:
    """At most how many terms the numerator and the denominator have once multiplied out."""
    if term.is_Pow:
        above, below = (n ** min(abs(int(term.exp)), 8) for n in _expanded_terms(term.base))
        return (above, below) if term.exp > 0 else (below, above)
    parts = [_expanded_terms(part) for part in term.args]
    below = math.prod(b for _, b in parts)
    above = sum(a * below / b for a, b in parts) if term.is_Add else math.prod(a for a, _ in parts)
    return min(above, 1e3), min(below, 1e3)


class Algebra:
    def __init__(self, variables: Sequence[str]) -> None:
        self._variables = {sympy.Symbol(name) for name in variables}
        self._hidden: dict[Node, Term] = {}

    def term(self, tree: Node, meanings: Mapping[str, Term]) -> Term:
        def name(text: str) -> Term:
            return meanings.get(text, sympy.Symbol(text))

        return fold(tree, self._number, name, self._operation)

    def tree(self, term: Term) -> Node:
        if term.is_Symbol:
            return next((t for t, stand_in in self._hidden.items() if stand_in == term), term.name)
        if term.is_Add:
            return self._sum(term.args)
        sign, rest = term.as_coeff_Mul()
        factors = sorted(sympy.Mul.make_args(rest), key=self._reading_order)
        if sign < 0:
            # -(k - 1) reads better as 1 - k.
            mixed = (f for f in factors if f.is_Add and any(map(_is_negative, f.args)))
            if (flipped := next(mixed, None)) is None:
                return Operation("negate", (self.tree(-term),))
            factors[factors.index(flipped)] = -flipped
        above: list[Node] = [float(abs(sign.p))] if abs(sign.p) != 1 else []
        below: list[Node] = [float(sign.q)] if sign.q != 1 else []
        for factor in (factor for factor in factors if factor != 1):
            base, power = factor.as_base_exp()
            tree = self.tree(base)
            raised = tree if abs(power) == 1 else Operation("^", (tree, float(abs(power))))
            (above if power > 0 else below).append(raised)
        return Operation("/", (_product(above), _product(below))) if below else _product(above)

    def _reading_order(self, factor: Term) -> tuple[bool, bool, str]:
        base = factor.as_base_exp()[0]
        return not base.is_Symbol, str(base)[0].isupper(), str(base)

    def _sum(self, terms: Sequence[Term]) -> Node:
        first, *rest = sorted(terms, key=lambda term: (_is_negative(term), str(term)))
        tree = self.tree(first)
        for term in rest:
            sign, size = ("-", -term) if _is_negative(term) else ("+", term)
            tree = Operation(sign, (tree, self.tree(size)))
        return tree

    def _hide(self, tree: Node) -> Term:
        return self._hidden.setdefault(tree, sympy.Symbol(f"#{len(self._hidden)}"))

    def _number(self, value: float) -> Term:
        return sympy.Integer(int(value)) if value % 1 == 0 and value <= 1000 else self._hide(value)

    def _operation(self, name: str, operands: list[Term]) -> Term:
        if name in _ARITHMETIC:
            return short(_ARITHMETIC[name](*operands))
        if name == "^" and operands[1] == 0:
            return sympy.Integer(1)
        if all(operand.is_Integer for operand in operands):
            # On day 0 a season is cos(0), which reads better as 1.
            call = Expression("", Operation(name, tuple(map(float, operands))), frozenset())
            with contextlib.suppress(InputError):
                if (value := call.evaluate({})) in (0, 1) and (name != "^" or operands[0] == value):
                    return sympy.Integer(int(value))
        if not any(operand.free_symbols & self._variables for operand in operands):
            hidden = Operation(name, tuple(map(self.tree, operands)))
            # Hidden parts can hold each other, and so double in size with every level.
            if fold(hidden, lambda _: 1, lambda _: 1, lambda _, sizes: 1 + sum(sizes)) > 60:
                raise NoFormula("it would be too long to read")
            return self._hide(hidden)
        if name == "^" and operands[0].is_Symbol and operands[1] in (2, 3):
            return operands[0] ** operands[1]
        raise NoFormula("a rate applies a power or a function to a compartment")


def _is_negative(term: Term) -> bool:
    return bool(term.as_coeff_Mul()[0] < 0)


def _product(factors: Sequence[Node]) -> Node:
    return functools.reduce(lambda a, b: Operation("*", (a, b)), factors) if factors else 1.0
