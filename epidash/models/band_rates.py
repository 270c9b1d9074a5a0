"""Rewrites a model's rates for one band of a split population.

A band is a copy of the model at full scale. A compartment of people then has three readings:

- own: its size in this band;
- whole: its size in the whole population;
- seen: its sizes in all bands, weighted by this band's contacts with them.

A flow takes people from the band's own source. What happens to each of them depends on the whole,
except that infection depends on the infected who are seen.
"""

from collections.abc import Iterator
from typing import Literal

from epidash.models.definition import Model
from epidash.models.expression import Expression, Node, Operation, names_in
from epidash.models.parts import Derived, Flow

Reading = Literal["own", "whole", "seen"]


def reading_of(name: str, reading: Reading) -> str:
    """The name of a reading. No name in a model file can hold a space."""
    return name if reading == "own" else f"{name} {reading}"


def is_birth(model: Model, flow: Flow) -> bool:
    """Whether a flow brings new, uninfected people, and is not a tally of the ill."""
    if flow.source or flow.kind or flow.target not in model.people or flow.target in model.infected:
        return False
    used = model.equations.depends_on(flow.rate)
    counted = used & model.compartments.keys()
    return "N" in used or not counted or bool(counted.intersection(model.people) - {*model.stages})


class BandRates:
    """`flows` has the model's flows with new rates, and `derived` all that these refer to."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self.derived: dict[str, Derived] = dict(model.derived)
        self._without_factor: set[str] = set()
        self.flows = [
            flow.model_copy(update={"rate": _expression(flow.rate, self._rate(flow))})
            for flow in model.flows
        ]

    def _rate(self, flow: Flow) -> Node:
        model, tree = self._model, flow.rate.tree
        infects_people = flow.kind == "infection" and flow.target in model.people
        if flow.source in model.people:
            source, reading = str(flow.source), _reading(infects_people)
            if (rate := self._with_own_factor(tree, source, reading)) is not None:
                return rate
            share = Operation("/", (source, reading_of(source, "whole")))
            return Operation("*", (share, self._read(tree, reading, "whole")))
        if infects_people:
            # With no source, the susceptible are spelled out, as in N - I.
            return self._read(tree, "seen", "own")
        # Shedding and biting come from each band's own cases, at that band's rates.
        for name in () if is_birth(model, flow) else model.people:
            if (rate := self._with_own_factor(tree, name, "whole")) is not None:
                return rate
        return self._read(tree, "whole", "whole")

    def _with_own_factor(self, node: Node, name: str, reading: Reading) -> Node | None:
        """Rewrites a rate that has `name` as a factor, which stays the band's own. Else None."""
        if isinstance(node, str) and node in self._model.derived:
            key = f"{node} of {name} {reading}"
            if key not in self.derived and key not in self._without_factor:
                tree = self._with_own_factor(self._model.derived[node].formula.tree, name, reading)
                self._without_factor.add(key) if tree is None else self._define(key, node, tree)
            return key if key in self.derived else None
        if not isinstance(node, Operation):
            return name if node == name else None
        operator, operands = node.operator, node.operands
        if operator in ("+", "-", "negate"):
            terms = [self._with_own_factor(each, name, reading) for each in operands]
            found = tuple(term for term in terms if term is not None)
            return Operation(operator, found) if len(found) == len(terms) else None
        for index in {"*": (0, 1), "/": (0,)}.get(operator, ()):
            if (factor := self._with_own_factor(operands[index], name, reading)) is not None:
                other = self._read(operands[1 - index], reading, "whole")
                return Operation(operator, (other, factor) if index else (factor, other))
        return None

    def _read(self, node: Node, reading: Reading, of_population: Reading) -> Node:
        """Gives each compartment of people a reading. Only the infected can be seen."""
        model = self._model
        if isinstance(node, Operation):
            if reading == "seen" and self._counts_population(node):
                reading = of_population
            operands = (self._read(each, reading, of_population) for each in node.operands)
            return Operation(node.operator, tuple(operands))
        if not isinstance(node, str):
            return node
        if node in model.people:
            is_unseen = reading == "seen" and node not in model.infected
            return reading_of(node, of_population if is_unseen else reading)
        if node not in model.derived or not self._people_in(node):
            return node
        key = f"{node} {reading} {of_population}"
        if key not in self.derived:
            tree = self._read(model.derived[node].formula.tree, reading, of_population)
            self._define(key, node, tree)
        return key

    def _counts_population(self, node: Operation) -> bool:
        """Whether a sum is a head count, as S + I + R and N - I are, and not a sum of cases."""
        if node.operator not in ("+", "-"):
            return False
        infected = set(self._model.infected)
        for sign, term in _terms(node, 1):
            people = self._people_in(term) if _is_product(term) else set()
            if term == "N" or (people and (sign < 0 or people.isdisjoint(infected))):
                return True
        return False

    def _people_in(self, node: Node) -> set[str]:
        used = self._model.equations.depends_on(Expression("", node, names_in(node)))
        return set(used.intersection(self._model.people))

    def _define(self, key: str, like: str, tree: Node) -> None:
        original = self._model.derived[like]
        update = {"formula": _expression(original.formula, tree)}
        self.derived[key] = original.model_copy(update=update)


def _reading(infects_people: bool) -> Reading:
    return "seen" if infects_people else "whole"


def _expression(original: Expression, tree: Node) -> Expression:
    return Expression(original.text, tree, names_in(tree))


def _terms(node: Node, sign: int) -> Iterator[tuple[int, Node]]:
    if isinstance(node, Operation) and node.operator in ("+", "-"):
        yield from _terms(node.operands[0], sign)
        yield from _terms(node.operands[1], sign if node.operator == "+" else -sign)
    else:
        yield sign, node


def _is_product(node: Node) -> bool:
    if not isinstance(node, Operation):
        return True
    return node.operator in ("*", "/") and all(map(_is_product, node.operands))
