"""What a formula does, found by evaluating it, so that its spelling does not matter."""

import hashlib
import itertools
import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from epidash.models.expression import CONSTANTS, Node, Operation, fold, names_in
from epidash.models.functions import ARRAY_OPERATIONS

#: A formula's exact values at two random states. Equal formulas, and only they, have equal ones.
Fingerprint = tuple[int, int]

_PRIME = 2**127 - 1
# A rate with a threshold shows itself only among many, and one with exp(-k*I) only among few.
_SCALES = np.array([1, 1e-5])
_TRIAL_DAY = 47.7
_BARELY_ON = 1e-3
_ROUNDING = 1e-9
_HUGE = 1e300


def total(fingerprints: Sequence[Fingerprint]) -> Fingerprint:
    return sum(a for a, _ in fingerprints) % _PRIME, sum(b for _, b in fingerprints) % _PRIME


def have_same_shape(one: Fingerprint, other: Fingerprint) -> bool:
    """Whether the ratio of two formulas is free of the compartments and of N."""
    return (one[0] * other[1] - one[1] * other[0]) % _PRIME == 0


class Probe:
    """Evaluates the formulas of one model, exactly and at trial states."""

    def __init__(
        self, compartments: Sequence[str], values: Mapping[str, float], derived: Mapping[str, Node]
    ) -> None:
        self.compartments = tuple(compartments)
        self.derived = derived
        self._parameters = frozenset(values) - {"N"}
        everyone = frozenset(compartments)
        pairs = map(frozenset, itertools.combinations_with_replacement(compartments, 2))
        occupied = [everyone, frozenset(), *pairs, *(everyone - {name} for name in compartments)]
        self._rows = {names: row for row, names in enumerate(dict.fromkeys(occupied))}

        self._trial: dict[str, Any] = {**CONSTANTS, **values, "t": _TRIAL_DAY}
        shares = np.linspace(1, 0.3, len(compartments))
        for name, share in zip(compartments, shares / shares.sum(), strict=True):
            is_occupied = np.array([name in names for names in self._rows])
            self._trial[name] = np.outer(is_occupied, values["N"] * share * _SCALES)
        self._points = [
            {name: _hashed(name, point * (name in everyone or name == "N")) for name in self._trial}
            for point in (1, 2)
        ]
        self._opened: dict[str, frozenset[str]] = {}
        for name, formula in derived.items():
            self._opened[name] = self.names(formula)
            self._trial[name] = self._tried(formula)
            for point in self._points:
                point[name] = _exact(formula, point)

    def names(self, formula: Node) -> frozenset[str]:
        """The names in a formula, with derived quantities opened up."""
        return frozenset().union(*(self._opened.get(name, {name}) for name in names_in(formula)))

    def compartments_in(self, formula: Node) -> frozenset[str]:
        return self.names(formula).intersection(self.compartments)

    def parameters_in(self, formula: Node) -> frozenset[str]:
        return self.names(formula) & self._parameters

    def fingerprint(self, formula: Node) -> Fingerprint:
        return _exact(formula, self._points[0]), _exact(formula, self._points[1])

    def behaviour(self, formula: Node) -> "Behaviour":
        sizes = np.broadcast_to(self._tried(formula), (len(self._rows), len(_SCALES)))
        held = self.compartments_in(formula)
        sizes = np.nan_to_num(sizes).clip(-_HUGE, _HUGE)
        return Behaviour(sizes, self._rows, held, frozenset(self.compartments))

    def _tried(self, formula: Node) -> Any:
        with np.errstate(all="ignore"):
            return fold(formula, float, self._trial.__getitem__, _trial_operation)


class Behaviour:
    """How a rate responds to the compartments that it holds."""

    def __init__(
        self,
        sizes: Any,
        rows: Mapping[frozenset[str], int],
        held: frozenset[str],
        everyone: frozenset[str],
    ) -> None:
        self._sizes, self._rows = sizes, rows
        self.compartments = held
        #: The rate with people everywhere, at each scale.
        self.usual = sizes[rows[everyone]]
        #: The compartments without which it stops.
        self.needs = frozenset(name for name in held if not sizes[rows[everyone - {name}]].any())

    def among(self, *occupied: str) -> Any:
        """The rate, at each scale, when all but at most two compartments are empty."""
        return self._sizes[self._rows[frozenset(occupied)]]

    def drivers(self, *beside: str) -> frozenset[str]:
        """The compartments that raise the rate when they join the one given, or nobody."""
        before = self.among(*beside)
        above = before + _ROUNDING * np.abs(before)
        raising = {name for name in self.compartments if (self.among(*beside, name) > above).any()}
        return (self.needs | raising) - set(beside)


def _trial_operation(operator: str, operands: list[Any]) -> Any:
    if operator == "*" and any(map(np.ndim, operands)):
        # A rate that a parameter or the season has switched off still has its shape.
        operands = [each if np.ndim(each) else each or _BARELY_ON for each in operands]
    return ARRAY_OPERATIONS[operator](*operands)


def _hashed(*parts: object) -> int:
    return int.from_bytes(hashlib.blake2b(repr(parts).encode()).digest()) % _PRIME


def _inverse(number: int) -> int:
    return pow(number, -1, _PRIME) if number else 0


def _exact(formula: Node, point: Mapping[str, int]) -> int:
    """The value modulo a prime. Floats would take min(r*I, cap) for r*I."""
    if isinstance(formula, str):
        return point[formula]
    if not isinstance(formula, Operation):
        decimal = Fraction(repr(formula))
        return decimal.numerator * _inverse(decimal.denominator % _PRIME) % _PRIME
    operands = [_exact(each, point) for each in formula.operands]
    first, last = operands[0], operands[-1]
    match formula.operator:
        case "+" | "-" | "*" | "negate":
            return int(ARRAY_OPERATIONS[formula.operator](*operands)) % _PRIME
        case "/":
            return first * _inverse(last) % _PRIME
        case "^" if min(last, _PRIME - last) < math.isqrt(_PRIME):
            is_negative = last > _PRIME // 2
            return pow(_inverse(first) if is_negative else first, min(last, _PRIME - last), _PRIME)
        case "sqrt":
            return _hashed("^", first, _inverse(2))
        case "min" | "max":
            operands.sort()
    return _hashed(formula.operator, *operands)
