"""A model's flows compiled to Python functions.

The source is generated from checked expression trees, with every name replaced by a numbered
variable, so nothing that a user wrote appears in it.
"""

import functools
import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from epidash.models.expression import CONSTANTS, FUNCTIONS, Expression, fold
from epidash.models.parts import Derived, Flow

Array = NDArray[np.float64]
# A float, or an array with one value per day or per ensemble member.
Value = Any
Values = Mapping[str, Value]
Derivative = Callable[[Array, float], Sequence[float]]

# Im f(x + ih) / h is f'(x) to machine precision: unlike a difference, nothing cancels.
COMPLEX_STEP = 1e-30
# Rates that use `t` are solved in short steps, which follow a dying outbreak down to numbers so
# small that LSODA's error estimates turn to NaN. So fewer people than this count as none.
_NOBODY = 1e-250


def _divide(numerator: Value, denominator: Value) -> Value:
    """Division in which 0/0 is 0: a share of nobody is nobody."""
    if type(denominator) is float and denominator:
        return numerator / denominator
    return np.where(numerator == 0, 0.0, np.divide(numerator, denominator))


_SCALAR_FUNCTIONS = {**FUNCTIONS, "power": math.pow}
_ARRAY_FUNCTIONS = {
    **{name: getattr(np, name) for name in FUNCTIONS},
    "min": lambda *values: functools.reduce(np.minimum, values),
    "max": lambda *values: functools.reduce(np.maximum, values),
    "power": np.power,
    "divide": _divide,
}


class Equations:
    """Flow rates and their derivatives. `values` always holds every parameter, and `N`."""

    def __init__(
        self,
        compartments: Collection[str],
        parameters: Collection[str],
        derived: Mapping[str, Derived],
        flows: Sequence[Flow],
        infected: Collection[str],
    ) -> None:
        self._compartments = list(compartments)
        self._flows = flows
        self._infected = infected
        self._inputs = [*parameters, "N"]
        self._formulas = {name: quantity.formula for name, quantity in derived.items()}
        self._dependencies: dict[str, frozenset[str]] = {}
        for name, formula in self._formulas.items():
            self._dependencies[name] = self.depends_on(formula)
        moving = {*compartments, "t"}
        self._fixed = [name for name in derived if not self._dependencies[name] & moving]
        self._moving = [name for name in derived if name not in self._fixed]
        names = [*compartments, *self._inputs, *derived]
        self._variables = {name: repr(value) for name, value in CONSTANTS.items()}
        self._variables |= {name: f"v{index}" for index, name in enumerate(names)} | {"t": "t"}

        self.uses_time = any("t" in self.depends_on(flow.rate) for flow in flows)
        #: Compartments by flows: -1 where a flow leaves, +1 where it arrives.
        self.stoichiometry: Array = np.array(
            [[(f.target == c) - (f.source == c) for f in flows] for c in compartments], dtype=float
        )
        #: The same with two more rows, which count infections and deaths from the disease.
        self.counted_stoichiometry: Array = np.vstack(
            [self.stoichiometry, [[f.kind == k for f in flows] for k in ("infection", "death")]]
        )
        #: Multiplications and the like in one evaluation, to budget a solver's work by.
        self.cost = len(flows) + sum(
            fold(formula.tree, lambda _: 0, lambda _: 0, lambda _, costs: 1 + sum(costs))
            for formula in (*self._formulas.values(), *(flow.rate for flow in flows))
        )

        array_source = "\n".join(self._array_source())
        functions = _compile(array_source, _ARRAY_FUNCTIONS)
        self._derive, self._rates = functions["derive"], functions["rates"]
        held = {**_ARRAY_FUNCTIONS, "divide": lambda a, b: _divide(a, b.real)}
        self._rates_with_held_denominators = _compile(array_source, held)["rates"]
        self._bind = _compile("\n".join(self._scalar_source()), _SCALAR_FUNCTIONS)["bind"]

    def depends_on(self, formula: Expression) -> frozenset[str]:
        """The names in a formula, with derived quantities opened up."""
        return frozenset().union(*(self._dependencies.get(n, {n}) for n in formula.names))

    def derived(self, values: Values) -> dict[str, Value]:
        """The derived quantities that depend on parameters alone."""
        return dict(zip(self._fixed, self._constants(values)[len(self._inputs) :], strict=True))

    def rates(self, t: Value, state: Sequence[Value] | Array, values: Values) -> NDArray[Any]:
        """People a day along each flow, as (flows, ...). `state` is (compartments, ...)."""
        with np.errstate(all="ignore"):
            rates = self._rates(t, state, self._constants(values))
        return np.array(np.broadcast_arrays(state[0], *rates)[1:])

    def gradients(
        self,
        t: Value,
        state: Array,
        values: Values,
        compartments: Sequence[int],
        *,
        hold_denominators: bool = False,
        step: float = COMPLEX_STEP,
    ) -> Array:
        """Derivatives of the rates by the given compartments, as (flows, compartments, ...)."""
        batch = np.broadcast_shapes(np.shape(t), state.shape[1:], *map(np.shape, values.values()))
        nudges = 1j * step * np.eye(len(compartments))
        nudged = list(state)
        for nudge, index in zip(nudges, compartments, strict=True):
            nudged[index] = nudged[index] + nudge.reshape(-1, *(1 for _ in batch))
        function = self._rates_with_held_denominators if hold_denominators else self._rates
        with np.errstate(all="ignore"):
            rates = function(t, nudged, self._constants(values))
            gradients = np.zeros((len(rates), len(compartments), *batch))
            for row, rate in zip(gradients, rates, strict=True):
                if np.iscomplexobj(rate):
                    np.divide(rate.imag, step, out=row)
        return gradients

    def jacobian(self, t: float, state: Array, values: Values) -> Array:
        slopes: Array = self.stoichiometry @ self.gradients(t, state, values, range(len(state)))
        return slopes

    def derivative(self, values: Mapping[str, float], spend: Callable[[], object]) -> Derivative:
        """The right-hand side for `odeint`: the compartments, then infections and deaths so far.

        It works on Python floats, which is twice as fast as on NumPy scalars. It calls `spend`
        each time, which may raise to stop the solver.
        """

        def carefully(y: Array, t: float) -> Value:
            with np.errstate(all="ignore"):
                return self.counted_stoichiometry @ self.rates(t, np.maximum(y[:-2], 0), values)

        constants = map(float, self._constants(values))
        derivative: Derivative = self._bind(spend, carefully, *constants)
        return derivative

    def bound_rates(self, values: Values) -> Callable[[Value, Array], Array]:
        """`rates` for many calls with the same values, on states of (compartments, members)."""
        constants = self._constants(values)

        def rates(t: Value, state: Array) -> Array:
            stacked = np.empty((len(self._flows), state.shape[1]))
            if self.uses_time:
                state = np.where(np.abs(state) < _NOBODY, 0.0, state)
            with np.errstate(all="ignore"):
                for row, rate in enumerate(self._rates(t, state, constants)):
                    stacked[row] = rate
            return stacked

        return rates

    def _constants(self, values: Values) -> Sequence[Value]:
        inputs = [values[name] for name in self._inputs]
        if not self._fixed:
            return inputs
        with np.errstate(all="ignore"):
            return [*inputs, *self._derive(*inputs)]

    def _array_source(self) -> Iterator[str]:
        yield f"def derive({self._tuple(self._inputs)}):"
        yield from (f"    {line}" for line in self._assignments(self._fixed, scalar=False))
        yield f"    return ({self._tuple(self._fixed)})"
        yield "def rates(t, state, constants):"
        yield f"    {self._tuple(self._compartments)} = state"
        yield f"    {self._tuple([*self._inputs, *self._fixed])} = constants"
        yield from (f"    {line}" for line in self._assignments(self._moving, scalar=False))
        yield f"    return [{', '.join(self._code(f.rate, scalar=False) for f in self._flows)}]"

    def _scalar_source(self) -> Iterator[str]:
        yield f"def bind(spend, carefully, {self._tuple([*self._inputs, *self._fixed])}):"
        yield "  def derivative(y, t):"
        yield "    spend()"
        yield f"    {self._tuple(self._compartments)} _, _ = y.tolist()"
        # A rounding error below zero would otherwise grow like an epidemic of its own.
        for name in self._infected:
            yield "    if {0} < 0.0: {0} = 0.0".format(self._variables[name])
        for name in self._compartments if self.uses_time else ():
            variable = self._variables[name]
            yield f"    if -{_NOBODY} < {variable} < {_NOBODY}: {variable} = 0.0"
        yield "    try:"
        yield from (f"      {line}" for line in self._assignments(self._moving, scalar=True))
        for index, flow in enumerate(self._flows):
            yield f"      f{index} = {self._code(flow.rate, scalar=True)}"
        yield "    except (ArithmeticError, ValueError):"
        yield "      return carefully(y, t)"
        sums = (
            "".join(f"{'+' if sign > 0 else '-'}f{i}" for i, sign in enumerate(row) if sign)
            for row in self.counted_stoichiometry
        )
        yield f"    return ({', '.join(terms.lstrip('+') or '0.0' for terms in sums)})"
        yield "  return derivative"

    def _tuple(self, names: Sequence[str]) -> str:
        return "".join(f"{self._variables[name]}, " for name in names)

    def _assignments(self, names: Sequence[str], *, scalar: bool) -> Iterator[str]:
        for name in names:
            yield f"{self._variables[name]} = {self._code(self._formulas[name], scalar=scalar)}"

    def _code(self, formula: Expression, *, scalar: bool) -> str:
        def operation(operator: str, operands: list[str]) -> str:
            if operator == "negate":
                return f"(-{operands[0]})"
            if operator in ("+", "-", "*") or (operator == "/" and scalar):
                return f"({operands[0]} {operator} {operands[1]})"
            function = {"/": "divide", "^": "power"}.get(operator, operator)
            return f"{function}({', '.join(operands)})"

        return str(fold(formula.tree, repr, self._variables.__getitem__, operation))


def _compile(source: str, functions: Mapping[str, Any]) -> dict[str, Any]:
    errors = {"ArithmeticError": ArithmeticError, "ValueError": ValueError}
    namespace: dict[str, Any] = {"__builtins__": errors, **functions}
    exec(compile(source, "<model>", "exec"), namespace)
    return namespace
