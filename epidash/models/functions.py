"""What the operators and functions of an expression compute, on floats and on arrays.

The array forms also take complex numbers, by which rates are differentiated. A choice or a jump
then goes by the real part.
"""

import functools
import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np

FUNCTIONS: dict[str, Callable[..., float]] = {
    "exp": math.exp,
    "log": math.log,
    "sqrt": math.sqrt,
    "sin": math.sin,
    "cos": math.cos,
    "tanh": math.tanh,
    "abs": abs,
    "floor": lambda x: x // 1.0,
    "step": lambda x: 1.0 if x >= 0 else 0.0,
    "mod": operator.mod,
    "min": min,
    "max": max,
}


def divide(numerator: Any, denominator: Any) -> Any:
    """Division in which 0/0 is 0: a share of nobody is nobody."""
    if type(denominator) in (float, complex) and denominator:
        return numerator / denominator
    return np.where(numerator == 0, 0.0, np.divide(numerator, denominator))


ARRAY_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, name) for name in ("exp", "log", "sqrt", "sin", "cos", "tanh")},
    "abs": lambda x: np.where(np.real(x) < 0, -x, x),
    "floor": lambda x: np.floor(np.real(x)),
    "step": lambda x: np.heaviside(np.real(x), 1.0),
    "mod": lambda x, y: x - y * np.floor_divide(np.real(x), np.real(y)),
    "min": lambda *values: functools.reduce(np.minimum, values),
    "max": lambda *values: functools.reduce(np.maximum, values),
}

# Only rewritten formulas use these. `gap` is a difference in which mere rounding counts as none.
_ROUNDING = 1e-15
PRECISE_FUNCTIONS: dict[str, Callable[..., float]] = {
    "expm1": math.expm1,
    "log1p": math.log1p,
    "gap": lambda a, b: a - b if abs(a - b) > _ROUNDING * abs(a) else 0.0,
}
PRECISE_ARRAY_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "expm1": np.expm1,
    "log1p": np.log1p,
    "gap": lambda a, b: np.where(np.abs(np.real(a - b)) > _ROUNDING * np.abs(a), a - b, 0.0),
}

_SIGNS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "negate": operator.neg,
}
OPERATIONS: dict[str, Callable[..., float]] = {
    **_SIGNS,
    "/": operator.truediv,
    "^": math.pow,
    **FUNCTIONS,
    **PRECISE_FUNCTIONS,
}
ARRAY_OPERATIONS: dict[str, Callable[..., Any]] = {
    **_SIGNS,
    "/": divide,
    "^": np.power,
    **ARRAY_FUNCTIONS,
}
