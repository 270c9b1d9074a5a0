"""Finds brackets such as (N - I - R), which stand for a compartment that has no equation."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from epidash.models.expression import Node, Operation
from epidash.models.probing import Probe
from epidash.models.terms import signed_parts


class Bracket(NamedTuple):
    """A group's size less some compartments, as in (N - I) or, as a share, (1 - I/N)."""

    members: frozenset[str]
    size: Node
    is_share: bool


def as_bracket(node: Node, probe: Probe) -> Bracket | None:
    """The bracket that this formula is, if it is one."""
    parts = list(signed_parts(node))
    fixed = [(sign, part) for sign, part in parts if not probe.compartments_in(part)]
    if len(fixed) != 1 or fixed[0][0] < 0 or "t" in probe.names(node):
        return None
    members: list[Node] = []
    divisors: set[Node] = set()
    for sign, part in (each for each in parts if each not in fixed):
        is_quotient = isinstance(part, Operation) and part.operator == "/"
        top, divisor = part.operands if isinstance(part, Operation) and is_quotient else (part, 1.0)
        divisors.add(divisor)
        for inner_sign, member in signed_parts(top, sign):
            if inner_sign > 0 or member not in probe.compartments or member in members:
                return None
            members.append(member)
    if len(divisors) != 1 or probe.compartments_in(divisor := divisors.pop()):
        return None
    names = frozenset(map(str, members))
    if divisor == 1:
        return Bracket(names, fixed[0][1], is_share=False)
    return Bracket(names, divisor, is_share=True) if fixed[0][1] == 1 else None


def contact_brackets(node: Node, probe: Probe, *, meets: bool = False) -> Iterator[Bracket]:
    """The brackets that are multiplied by a compartment, as the susceptible are in an infection."""
    if isinstance(node, str) and node in probe.derived:
        # One level is enough for S = N - I - R, and a chain of formulas can be very long.
        if meets and (bracket := as_bracket(probe.derived[node], probe)):
            yield bracket
    elif meets and (bracket := as_bracket(node, probe)):
        yield bracket
    elif isinstance(node, Operation) and node.operator == "*":
        for factor, other in (node.operands, node.operands[::-1]):
            is_met = meets or bool(probe.compartments_in(other))
            yield from contact_brackets(factor, probe, meets=is_met)
    elif isinstance(node, Operation) and node.operator in ("+", "-", "negate", "/"):
        for operand in node.operands[: 1 if node.operator == "/" else None]:
            yield from contact_brackets(operand, probe, meets=meets)


def replaced(node: Node, stand_ins: Mapping[Bracket, Node], probe: Probe) -> Node:
    """The formula with each of these brackets replaced by its stand-in."""
    if not isinstance(node, Operation):
        return node
    bracket = as_bracket(node, probe)
    if bracket and (whole := bracket._replace(is_share=False)) in stand_ins:
        stand_in = stand_ins[whole]
        return Operation("/", (stand_in, bracket.size)) if bracket.is_share else stand_in
    return Operation(node.operator, tuple(replaced(x, stand_ins, probe) for x in node.operands))
