"""Seeded properties of the expression parser."""

import contextlib
import math
import operator

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from epidash.errors import InputError
from epidash.models.equations import Equations
from epidash.models.expression import Operation, parse, renamed
from epidash.models.parts import Flow

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=200)

VALUES = {"I": 3.0, "E": 0.25, "S": 7.5, "gamma": 0.1, "lambda": 2.0, "β": -1.5, "e5": 4.0}
BINARY = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
MEANINGS = {
    **BINARY,
    **{name: getattr(math, name) for name in ("exp", "log", "sqrt", "sin", "cos")},
    "^": operator.pow,
    "negate": operator.neg,
    "min": min,
    "max": max,
}
BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "negate": 3, "^": 4}


def operations(operators, operands, fewest, most):
    listed = st.lists(operands, min_size=fewest, max_size=most).map(tuple)
    return st.builds(Operation, st.sampled_from(operators), listed)


trees = st.recursive(
    st.sampled_from(list(VALUES)) | st.floats(0, 1e6).map(abs),
    lambda operands: st.one_of(
        operations([*BINARY, "^"], operands, 2, 2),
        operations(["negate"], operands, 1, 1),
        operations(["exp", "log", "sqrt", "sin", "cos"], operands, 1, 1),
        operations(["min", "max"], operands, 2, 3),
    ),
    max_leaves=12,
)


def printed(node, power="^", space=" ", least=0):
    """With only the brackets that school arithmetic needs."""
    if not isinstance(node, Operation):
        return str(node)
    sign, operands = node.operator, node.operands
    if sign not in BINDING:
        return f"{sign}({','.join(printed(each, power, space) for each in operands)})"
    binding = BINDING[sign]
    left, right = (binding + 1, BINDING["negate"]) if sign == "^" else (binding, binding + 1)
    first = printed(operands[0], power, space, left)
    if sign == "negate":
        text = f"-{first}"
    else:
        last = printed(operands[1], power, space, right)
        text = space.join([first, power if sign == "^" else sign, last])
    return f"({text})" if binding < least else text


def value_of(node):
    """Raises where arithmetic on real numbers has no answer."""
    if not isinstance(node, Operation):
        return VALUES.get(node, node)
    value = MEANINGS[node.operator](*map(value_of, node.operands))
    if isinstance(value, complex):
        raise ValueError
    return value


def expected(tree):
    try:
        return value_of(tree)
    except (ArithmeticError, ValueError):
        return math.nan


@seeded
@given(trees, st.sampled_from(["^", "**"]), st.sampled_from(["", " ", "\n"]))
def test_a_printed_tree_parses_to_itself_and_has_its_value(tree, power, space):
    parsed = parse(printed(tree, power, space))
    assert parsed.tree == tree
    if math.isfinite(value := expected(tree)):
        assert parsed.evaluate(VALUES) == pytest.approx(value, rel=1e-12)
    else:
        with pytest.raises(InputError, match="finite"):
            parsed.evaluate(VALUES)


@settings(seeded, max_examples=100)
@given(trees)
def test_the_compiled_rate_has_the_trees_value(tree):
    flow = Flow.read({"to": "I", "rate": printed(tree)}, "The flow")
    parameters = [name for name in VALUES if name != "I"]
    equations = Equations(["I"], parameters, {}, [flow], ["I"])
    slope = equations.derivative(VALUES | {"N": 1.0}, lambda: None)(np.array([3.0, 0, 0]), 0.0)
    if math.isfinite(value := expected(tree)):
        assert slope[0] == pytest.approx(value, rel=1e-9)


@settings(seeded, max_examples=100)
@given(trees)
def test_swapping_names_and_values_changes_nothing(tree):
    swapped = parse(renamed(printed(tree, space=""), {"I": "E", "E": "I", "e5": "exp"}))
    if math.isfinite(value := expected(tree)):
        values = VALUES | {"I": VALUES["E"], "E": VALUES["I"], "exp": VALUES["e5"], "e5": 0.0}
        assert swapped.evaluate(values) == pytest.approx(value, rel=1e-12)


pieces = [*VALUES, *MEANINGS, *"()(),.0123456789e _[]'=:\\\0²", "**", "if", "not", "9^9", "1e999"]


@settings(seeded, max_examples=600)
@given(st.text(st.characters(codec=None)) | st.lists(st.sampled_from(pieces)).map("".join))
def test_any_text_gives_a_finite_number_or_an_input_error(text):
    with contextlib.suppress(InputError):
        assert math.isfinite(parse(text).evaluate(VALUES))
