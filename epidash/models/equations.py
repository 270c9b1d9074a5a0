"""A model's flows compiled to Python functions."""

import functools
import math
import struct
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from epidash.models.cancelling import Steadier
from epidash.models.codegen import Writer
from epidash.models.columns import COMPARTMENTS
from epidash.models.expression import Expression, operations_in
from epidash.models.functions import (
    ARRAY_FUNCTIONS,
    FUNCTIONS,
    PRECISE_ARRAY_FUNCTIONS,
    PRECISE_FUNCTIONS,
    divide,
)
from epidash.models.parts import Derived, Flow
from epidash.models.switches import Switches

Array = NDArray[np.float64]
# A float, or an array with one value per day or per ensemble member.
Value = Any
Values = Mapping[str, Value]
Derivative = Callable[[Array, float], Array]

# Im f(x + ih) / h is f'(x) to machine precision: unlike a difference, nothing cancels.
COMPLEX_STEP = 1e-30
# Rates that use `t` are solved in short steps, which follow a dying outbreak down to numbers so
# small that LSODA's error estimates turn to NaN. So fewer people than this count as none.
_NOBODY = 1e-250

_SCALAR_FUNCTIONS = {**FUNCTIONS, **PRECISE_FUNCTIONS, "power": math.pow}
_ARRAY_FUNCTIONS = {
    **ARRAY_FUNCTIONS,
    **PRECISE_ARRAY_FUNCTIONS,
    "power": np.power,
    "divide": divide,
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
        unit_days: float = 1,
        not_people: Collection[str] = (),
    ) -> None:
        self._infected = infected
        self._flow_count = len(flows)
        self._inputs = [*parameters, "N"]
        self._formulas = {name: quantity.formula for name, quantity in derived.items()}
        self._dependencies: dict[str, frozenset[str]] = {}
        for name, formula in self._formulas.items():
            self._dependencies[name] = self.depends_on(formula)
        moving = {*compartments, "t"}
        fixed = {n: f for n, f in self._formulas.items() if not self._dependencies[n] & moving}
        self._fixed = list(fixed)

        self.names_in_rates = frozenset().union(*(self.depends_on(flow.rate) for flow in flows))
        self.uses_time = "t" in self.names_in_rates
        #: Compartments by flows: -1 where a flow leaves, +1 where it arrives.
        self.stoichiometry: Array = np.array(
            [[(f.target == c) - (f.source == c) for f in flows] for c in compartments], dtype=float
        )
        infections = [f.kind == "infection" and f.target not in not_people for f in flows]
        deaths = [f.kind == "death" and (f.source or f.target) not in not_people for f in flows]
        #: The same with two more rows, which count people's infections and deaths from the disease.
        self.counted_stoichiometry: Array = np.vstack([self.stoichiometry, infections, deaths])
        #: Multiplications and the like in one evaluation, to budget a solver's work by.
        self.cost = len(flows) + sum(
            operations_in(formula.tree)
            for formula in (*self._formulas.values(), *(flow.rate for flow in flows))
        )

        rates = [flow.rate for flow in flows]
        self.switches = Switches(rates, self._formulas, compartments, self._opened, unit_days)
        steadied = Steadier(infected, self._formulas).steadied
        others = {name: steadied(f) for name, f in self._formulas.items() if name not in fixed}
        rates = [steadied(rate) for rate in rates]
        writer = Writer([*compartments], self._inputs, fixed, others, rates, unit_days)
        array_source = "\n".join(writer.for_arrays())
        nobody = _NOBODY if self.uses_time else 0.0
        scalar_source = "\n".join(writer.for_floats(infected, self.counted_stoichiometry, nobody))
        functions = _compile(array_source, _ARRAY_FUNCTIONS)
        self._derive, self._rates = functions["derive"], functions["rates"]
        self._bind = _compile(scalar_source, _SCALAR_FUNCTIONS)["bind"]
        # One run asks for the constants of the same values a dozen times.
        self._remembered = functools.lru_cache(maxsize=16)(self._float_constants)

    def depends_on(self, formula: Expression) -> frozenset[str]:
        """The names in a formula, with derived quantities opened up."""
        return self._opened(formula.names)

    def _opened(self, names: Collection[str]) -> frozenset[str]:
        return frozenset().union(*(self._dependencies.get(name, {name}) for name in names))

    def derived(self, values: Values) -> dict[str, Value]:
        """The derived quantities that depend on parameters alone."""
        return dict(zip(self._fixed, self._constants(values)[len(self._inputs) :], strict=False))

    def rates(self, t: Value, state: Sequence[Value] | Array, values: Values) -> NDArray[Any]:
        """People a day along each flow, as (flows, ...). `state` is (compartments, ...)."""
        constants = self._constants(values)
        with np.errstate(all="ignore"):
            if _is_one_point(t, state, constants):
                return np.array(self._rates(t, np.asarray(state).tolist(), constants))
            rates = self._rates(t, state, constants)
        return np.array(np.broadcast_arrays(state[0], *rates)[1:])

    def gradients(
        self,
        t: Value,
        state: Array,
        values: Values,
        compartments: Sequence[int],
        *,
        step: float = COMPLEX_STEP,
    ) -> Array:
        """Derivatives of the rates by the given compartments, as (flows, compartments, ...)."""
        function, constants = self._rates, self._constants(values)
        if _is_one_point(t, state, constants):
            point = state.tolist()
            states = ([*point[:i], complex(point[i], step), *point[i + 1 :]] for i in compartments)
            with np.errstate(all="ignore"):
                slopes: Array = np.array([function(t, y, constants) for y in states]).imag.T / step
            return slopes

        batch = np.broadcast_shapes(np.shape(t), state.shape[1:], *{*map(_shape, values.values())})
        nudges = 1j * step * np.eye(len(compartments))
        nudged = list(state)
        for nudge, index in zip(nudges, compartments, strict=True):
            nudged[index] = nudged[index] + nudge.reshape(-1, *(1 for _ in batch))
        with np.errstate(all="ignore"):
            rates = function(t, nudged, constants)
            gradients = np.empty((len(rates), len(compartments), *batch))
            for row, rate in enumerate(rates):
                gradients[row] = rate.imag
            gradients /= step
        return gradients

    def jacobian(self, t: float, state: Array, values: Values) -> Array:
        slopes: Array = self.stoichiometry @ self.gradients(t, state, values, range(len(state)))
        return slopes

    def derivative(
        self, values: Mapping[str, float], spend: Callable[[], object], absent: Collection[str] = ()
    ) -> Derivative:
        """The right-hand side for `odeint`: the compartments, then infections and deaths so far.

        It works on Python floats, which is twice as fast as on NumPy scalars. It calls `spend`
        each time, which may raise to stop the solver. Each call overwrites the last one's result.
        The infected compartments in `absent` count as empty, whatever rounding puts in them.
        """

        def carefully(y: Array, t: float) -> Value:
            with np.errstate(all="ignore"):
                return self.counted_stoichiometry @ self.rates(
                    t, np.maximum(y[COMPARTMENTS], 0), values
                )

        constants = map(float, self._constants(values))
        change = np.empty(len(self.counted_stoichiometry))
        pack = functools.partial(struct.Struct(f"{len(change)}d").pack_into, change.data, 0)
        floors = [math.inf if name in absent else 0.0 for name in self._infected]
        derivative: Derivative = self._bind(spend, carefully, change, pack, floors, *constants)
        return derivative

    def bound_rates(self, values: Values) -> Callable[[Value, Array], Array]:
        """`rates` for many calls with the same values, on states of (compartments, members)."""
        constants = self._constants(values)

        def rates(t: Value, state: Array) -> Array:
            stacked = np.empty((self._flow_count, state.shape[1]))
            if self.uses_time:
                state = np.where(np.abs(state) < _NOBODY, 0.0, state)
            with np.errstate(all="ignore"):
                for row, rate in enumerate(self._rates(t, state, constants)):
                    stacked[row] = rate
            return stacked

        return rates

    def listed_rates(self, values: Values) -> Callable[[Value, Sequence[Value]], Sequence[Value]]:
        """The bare rates for these values. Each has the shape that its own formula gives it."""
        rates, constants = self._rates, self._constants(values)
        return lambda t, state: rates(t, state, constants)

    def _constants(self, values: Values) -> Sequence[Value]:
        inputs = [values[name] for name in self._inputs]
        if set(map(type, inputs)) == {float}:
            return self._remembered(*inputs)
        with np.errstate(all="ignore"):
            constants: Sequence[Value] = self._derive(*inputs)
        return constants

    def _float_constants(self, *inputs: float) -> "_Floats":
        with np.errstate(all="ignore"):
            return _Floats(map(float, self._derive(*inputs)))


class _Floats(tuple[float, ...]):
    """Constants with no array among them."""


def _is_one_point(t: Value, state: Sequence[Value] | Array, constants: Sequence[Value]) -> bool:
    """Python's own numbers are then ten times as fast as arrays of one."""
    is_flat = isinstance(state, np.ndarray) and state.ndim == 1
    return is_flat and isinstance(t, float) and isinstance(constants, _Floats)


def _shape(value: Value) -> tuple[int, ...]:
    return getattr(value, "shape", ())


def _compile(source: str, functions: Mapping[str, Any]) -> dict[str, Any]:
    errors = {"ArithmeticError": ArithmeticError, "ValueError": ValueError}
    namespace: dict[str, Any] = {"__builtins__": errors, **functions}
    exec(compile(source, "<model>", "exec"), namespace)
    return namespace
