"""Writes a model's flows as Python source.

The source comes from checked expression trees, with every name replaced by a numbered variable, so
nothing that a user wrote appears in it.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from epidash.models.columns import TOTAL_COUNT
from epidash.models.expression import CONSTANTS, Expression, Operation, fold


class _Product(NamedTuple):
    """Source for `steady * moving`, of which only the second changes during a run."""

    steady: str | None
    moving: str | None


class Writer:
    """`inputs` and `fixed` stay the same during a run. `moving` follows the state or the day.

    The formulas' time is in units of `unit_days` days. The source takes days and gives rates a day.
    """

    def __init__(
        self,
        compartments: Sequence[str],
        inputs: Sequence[str],
        fixed: Mapping[str, Expression],
        moving: Mapping[str, Expression],
        rates: Sequence[Expression],
        unit_days: float,
    ) -> None:
        names = [*compartments, *inputs, *fixed, *moving]
        self._variables = {name: repr(value) for name, value in CONSTANTS.items()}
        self._variables |= {name: f"v{index}" for index, name in enumerate(names)} | {"t": "t"}
        if unit_days != 1:
            self._variables["t"] = f"(t / {float(unit_days)!r})"
            rates = [replace(r, tree=Operation("*", (1 / unit_days, r.tree))) for r in rates]
        self._compartments = compartments
        self._changing = {*compartments, *moving, "t"}
        self._state, self._inputs, self._fixed = map(self._tuple, (compartments, inputs, fixed))
        self._hoisted: dict[str, str] = {}

        self._derivations = [
            f"{self._variables[name]} = {self._product(formula, scalar=False).steady}"
            for name, formula in fixed.items()
        ]
        steps = {self._variables[name]: formula for name, formula in moving.items()}
        steps |= {f"f{index}": rate for index, rate in enumerate(rates)}
        self._array_steps, self._scalar_steps = (
            [f"{n} = {self._whole(self._product(f, scalar=scalar))}" for n, f in steps.items()]
            for scalar in (False, True)
        )
        self._flows = "".join(f"f{index}, " for index in range(len(rates)))
        self._constants = self._inputs + self._fixed
        self._constants += "".join(f"{name}, " for name in self._hoisted.values())

    def for_arrays(self) -> Iterator[str]:
        """`derive` gives the inputs, the fixed quantities, and all else that `rates` needs."""
        yield f"def derive({self._inputs}):"
        yield from (f"  {line}" for line in self._derivations)
        yield from (f"  {name} = {code}" for code, name in self._hoisted.items())
        yield f"  return ({self._constants})"
        yield "def rates(t, state, constants):"
        yield f"  {self._state} = state"
        yield f"  {self._constants} = constants"
        yield from (f"  {line}" for line in self._array_steps)
        yield f"  return ({self._flows})"

    def for_floats(
        self, infected: Collection[str], signs: np.ndarray, nobody: float
    ) -> Iterator[str]:
        """`bind` gives a right-hand side, whose rows are `signs` times the flows.

        It packs them into `change`, which spares the solver making an array at each step.
        A count nearer to zero than `nobody` is taken for zero, as is an infected one below its
        entry in `floors`.
        """
        yield f"def bind(spend, carefully, change, pack, floors, {self._constants}):"
        yield f"  {''.join(f'floor_{self._variables[name]}, ' for name in infected)} = floors"
        yield "  def derivative(y, t):"
        yield "    spend()"
        yield f"    {self._state} {'_, ' * TOTAL_COUNT} = y.tolist()"
        # A rounding error below zero would otherwise grow like an epidemic of its own.
        for name in infected:
            yield "    if {0} < floor_{0}: {0} = 0.0".format(self._variables[name])
        for name in self._compartments if nobody else ():
            yield "    if -{1} < {0} < {1}: {0} = 0.0".format(self._variables[name], nobody)
        yield "    try:"
        yield from (f"      {line}" for line in self._scalar_steps)
        yield "    except (ArithmeticError, ValueError):"
        yield "      return carefully(y, t)"
        yield f"    pack({', '.join(map(_sum_of_flows, signs))})"
        yield "    return change"
        yield "  return derivative"

    def _tuple(self, names: Collection[str]) -> str:
        return "".join(f"{self._variables[name]}, " for name in names)

    def _product(self, formula: Expression, *, scalar: bool) -> _Product:
        def leaf(name: str) -> _Product:
            code = self._variables[name]
            return _Product(None, code) if name in self._changing else _Product(code, None)

        def operation(operator: str, operands: list[_Product]) -> _Product:
            if not any(operand.moving for operand in operands):
                return _Product(_call(operator, [str(x.steady) for x in operands]), None)
            if operator == "*":
                return _Product(*(_times(*pair) for pair in zip(*operands, strict=True)))
            # Any other divisor may be zero, and 0/0 has to be seen as such.
            if operator == "/" and operands[1] == leaf("N"):
                steady, moving = operands[0]
                return _Product(f"({steady or 1.0} / {operands[1].steady})", moving)
            return _Product(None, _call(operator, [*map(self._whole, operands)], scalar=scalar))

        product: _Product = fold(formula.tree, lambda x: _Product(repr(x), None), leaf, operation)
        return product

    def _whole(self, product: _Product) -> str:
        """The steady part is worked out once a run, not at each of the solver's steps."""
        steady = product.steady
        if steady and "(" in steady:
            steady = self._hoisted.setdefault(steady, f"c{len(self._hoisted)}")
        return str(_times(steady, product.moving))


def _sum_of_flows(signs: np.ndarray) -> str:
    gains, losses = ([f"f{index}" for index in np.flatnonzero(signs == s)] for s in (1, -1))
    return " - ".join([" + ".join(gains) or "0.0", *losses])


def _times(left: str | None, right: str | None) -> str | None:
    return f"({left} * {right})" if left and right else left or right


def _call(operator: str, operands: list[str], *, scalar: bool = False) -> str:
    if operator == "negate":
        return f"(-{operands[0]})"
    if operator in ("+", "-", "*") or (operator == "/" and scalar):
        return f"({operands[0]} {operator} {operands[1]})"
    function = {"/": "divide", "^": "power"}.get(operator, operator)
    return f"{function}({', '.join(operands)})"
