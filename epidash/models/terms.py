"""The terms of an equation: as they were typed, and with their brackets multiplied out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from epidash.errors import InputError
from epidash.models.expression import Node, Operation, fold, parse, summands, written
from epidash.models.probing import Behaviour, Fingerprint, Probe

# Brackets multiply out to exponentially many pieces, so a term past these limits stays whole.
_MOST_PIECES = 60
_MOST_WORK = 200_000

Signed = tuple[int, Node]


@dataclass(frozen=True, eq=False)
class Term:
    """A gain or a loss of one compartment. Its text and tree are without the sign."""

    compartment: str
    is_gain: bool
    text: str
    tree: Node
    probe: Probe
    #: The typed term that this is a piece of.
    whole: "Term | None" = None

    @cached_property
    def fingerprint(self) -> Fingerprint:
        return self.probe.fingerprint(self.tree)

    @cached_property
    def parameters(self) -> frozenset[str]:
        return self.probe.parameters_in(self.tree)

    @cached_property
    def behaviour(self) -> Behaviour:
        return self.probe.behaviour(self.tree)

    @cached_property
    def is_birth(self) -> bool:
        """Whether it is a gain that needs nobody from another compartment."""
        alone = (self.behaviour.among(), self.behaviour.among(self.compartment))
        return self.is_gain and not self.left_out and any((rate > 0).any() for rate in alone)

    @property
    def overdraws(self) -> bool:
        """Whether it is a loss that goes on when its compartment is empty."""
        return not self.is_gain and self.compartment not in self.behaviour.needs

    @cached_property
    def left_out(self) -> frozenset[str]:
        """I and R in the gain b*I*(N - I - R), whose bracket stands for a missing compartment."""
        factors = [_opened(factor, self.probe) for factor in _factors(self.tree)]
        if not self.is_gain or sum(bool(self.probe.compartments_in(f)) for f in factors) < 2:
            return frozenset()
        for factor in factors:
            held = [each for each in signed_parts(factor) if self.probe.compartments_in(each[1])]
            if held and all(sign < 0 and part in self.probe.compartments for sign, part in held):
                return self.probe.compartments_in(factor)
        return frozenset()

    def less(self, others: Sequence["Term"]) -> "Term":
        """What is left of this term after the others are taken from it."""
        text = " - ".join(term.text for term in (self, *others))
        return Term(self.compartment, self.is_gain, text, parse(text).tree, self.probe)


def typed_terms(compartment: str, equation: str, probe: Probe) -> list[Term]:
    """The terms between an equation's plus and minus signs, in the author's words."""
    terms = []
    for sign, text in summands(equation):
        typed = parse(text).tree
        inner_sign, tree = _without_sign(typed)
        words = text if tree == typed else written(tree)
        terms.append(Term(compartment, sign * inner_sign > 0, words, tree, probe))
    return [term for term in terms if term.tree != 0]


class _TooLarge(Exception):
    pass


class Splitter:
    """Multiplies out the terms of one model, within one budget of work."""

    def __init__(self) -> None:
        self._work_left = _MOST_WORK

    def pieces(self, term: Term) -> list[Term]:
        """The term with its brackets multiplied out, or alone if it means more as a whole."""
        if term.left_out:
            return [term]
        try:
            parts = self._split(term.tree, term)
            found = [
                Term(term.compartment, term.is_gain == (sign > 0), text, tree, term.probe, term)
                for sign, part in parts
                for text in [written(part)]
                for tree in [parse(text).tree]
            ]
        except (_TooLarge, InputError, RecursionError):
            return [term]
        # In w*(N - S - I), w*I is no loss of S.
        return [term] if len(found) == 1 or any(piece.overdraws for piece in found) else found

    def _split(self, node: Node, term: Term) -> list[Signed]:
        self._spend(node)
        parts = self._parts(node, term)
        if len(parts) > _MOST_PIECES:
            raise _TooLarge
        for _, part in parts:
            self._spend(part)
        return parts

    def _spend(self, node: Node) -> None:
        self._work_left -= fold(node, lambda _: 1, lambda _: 1, lambda _, sizes: 1 + sum(sizes))
        if self._work_left < 0:
            raise _TooLarge

    def _parts(self, node: Node, term: Term) -> list[Signed]:
        match node:
            case str() if node in term.probe.derived:
                opened = self._split(term.probe.derived[node], term)
                return opened if len(opened) > 1 else [(1, node)]
            case Operation("negate", (operand,)):
                return [(-sign, part) for sign, part in self._split(operand, term)]
            case Operation("*", (left, right)):
                lefts, rights = self._split(left, term), self._split(right, term)
                if len(lefts) * len(rights) > _MOST_PIECES:
                    raise _TooLarge
                return [(a * b, _product(x, y)) for a, x in lefts for b, y in rights]
            case Operation("/", (left, right)):
                return [(sign, Operation("/", (x, right))) for sign, x in self._split(left, term)]
            case Operation("+" | "-") if _is_several_things(node, term):
                parts = signed_parts(node)
                return [(a * b, x) for a, part in parts for b, x in self._split(part, term)]
        return [(1, node)]


def _is_several_things(bracket: Node, term: Term) -> bool:
    """False for a share (1 - p), a season, and the population (S + I + R) in its own member."""
    parts, probe = list(signed_parts(bracket)), term.probe
    is_all_plus = all(sign > 0 for sign, _ in parts)
    if not probe.compartments_in(bracket):
        return is_all_plus and "t" not in probe.names(bracket)
    is_head_count = is_all_plus and all(part in probe.compartments for _, part in parts)
    return not (is_head_count and (1, term.compartment) in parts)


def signed_parts(node: Node, sign: int = 1) -> Iterator[Signed]:
    """What a formula adds and subtracts, each part with its sign."""
    match node:
        case Operation("+" | "-" as operator, (left, right)):
            yield from signed_parts(left, sign)
            yield from signed_parts(right, sign if operator == "+" else -sign)
        case Operation("negate", (operand,)):
            yield from signed_parts(operand, -sign)
        case _:
            yield sign, node


def _factors(node: Node) -> list[Node]:
    """The factors above the line."""
    match node:
        case Operation("*", (left, right)):
            return _factors(left) + _factors(right)
        case Operation("/", (left, _)):
            return _factors(left)
    return [node]


def _opened(node: Node, probe: Probe) -> Node:
    return probe.derived.get(node, node) if isinstance(node, str) else node


def _product(left: Node, right: Node) -> Node:
    """left*right, with no factor 1 and no needless brackets."""
    if 1 in (left, right):
        return right if left == 1 else left
    if isinstance(right, Operation) and right.operator in ("*", "/"):
        first, second = right.operands
        return Operation(right.operator, (_product(left, first), second))
    return Operation("*", (left, right))


def _without_sign(node: Node) -> Signed:
    """Takes the minus out of a product such as S*(-b)*I."""
    match node:
        case Operation("negate", (operand,)):
            sign, rest = _without_sign(operand)
            return -sign, rest
        case Operation("*" | "/" as operator, (left, right)):
            (left_sign, left), (right_sign, right) = _without_sign(left), _without_sign(right)
            return left_sign * right_sign, Operation(operator, (left, right))
    return 1, node
