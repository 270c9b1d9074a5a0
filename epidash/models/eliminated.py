"""Supplies the susceptible to equations that have only a bracket such as (N - I) for them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from epidash.content import TomlData
from epidash.errors import InputError
from epidash.models.amounts import people
from epidash.models.brackets import Bracket, as_bracket, contact_brackets, replaced
from epidash.models.expression import Node, parse, renamed, summands, written
from epidash.models.name_hints import is_named_vector
from epidash.models.reading import is_exposed, probe_of
from epidash.models.terms import typed_terms
from epidash.models.transfers import pair

if TYPE_CHECKING:
    from epidash.models.definition import Model

#: The unit of a group that has a size of its own, outside the population.
SEPARATE_UNIT = "of another population"


def eliminated_groups(draft: Model) -> list[Bracket]:
    """The groups of people whose susceptible have no equation, the hosts first.

    Empty if the remainder is susceptible itself: the bracket of logistic growth is no group.
    """
    probe = probe_of(draft)
    found = [
        bracket._replace(is_share=False)
        for name, equation in draft.typed_equations.items()
        for bracket in contact_brackets(equation.tree, probe)
        if name in bracket.members and bracket.members <= set(draft.people)
    ]
    groups: list[Bracket] = []
    for each in sorted(found, key=lambda b: (draft.remainder not in b.members, -len(b.members))):
        if all(each.members.isdisjoint(group.members) for group in groups):
            groups.append(each)
    if not groups or draft.remainder not in groups[0].members or is_exposed(draft, probe):
        return []
    return sorted(groups, key=lambda group: _is_vector(draft, group, groups))


def _is_vector(draft: Model, group: Bracket, groups: list[Bracket]) -> bool:
    return is_named_vector(draft, group.members, [each.members for each in groups])


class Completion:
    """Writes a file's equations out with a compartment in place of each group's bracket."""

    def __init__(self, draft: Model, groups: list[Bracket]) -> None:
        self._draft, self._probe = draft, probe_of(draft)
        self._is_population_given = "population" in draft.defaults.model_fields_set
        self._values = draft.default_values()
        for name, each in draft.derived.items():
            if each.formula.names <= self._values.keys():
                self._values[name] = each.formula.evaluate(self._values)
        # A first group that is the whole population leaves no room in it for the others.
        first = groups[0].size
        is_given_size = self._is_population_given and self._value(first) == self._values["N"]
        others = sum(not _is_vector(draft, group, groups) for group in groups[1:])
        count = 1 if first in ("N", 1) or is_given_size else 1 + others
        self._separate = [n for g in groups[count:] for n in self._in_order(g)]
        self._names: dict[Bracket, str] = {}
        for group in groups[:count]:
            self._names[group] = self._name_for(group)

    def applied_to(self, data: TomlData) -> TomlData:
        """The file's data, with notes that say what was understood."""
        population = self._population()
        stand_ins = self._stand_ins()
        derived = {
            name: data["derived"][name] | {"formula": self._text(each.formula.text, stand_ins)}
            for name, each in self._draft.derived.items()
            if name not in self._names.values()
        }
        typed = self._draft.typed_equations
        equations = {name: self._text(each.text, stand_ins) for name, each in typed.items()}
        supplied = {name: self._balance(g, stand_ins[g]) for g, name in self._names.items()}
        completed = data | {
            "notes": [*self._draft.notes, *self._notes()],
            "defaults": data.get("defaults", {}) | {"population": population},
            "compartments": self._compartments(data.get("compartments", {}), population),
            "derived": derived,
            "equations": supplied | equations,
        }
        return {key: value for key, value in completed.items() if value != {}}

    def _value(self, formula: Node) -> float:
        return parse(written(formula)).evaluate(self._values)

    def _in_order(self, group: Bracket) -> list[str]:
        return [name for name in self._draft.compartments if name in group.members]

    def _name_for(self, group: Bracket) -> str:
        """The author's own name for the bracket, or else S or a free name like it."""
        draft = self._draft
        for name, formula in self._probe.derived.items():
            if as_bracket(formula, self._probe) == group:
                return name
        taken = {*draft.compartments, *draft.parameters, *draft.derived, *self._names.values()}
        name = "S" if not self._names and "S" not in taken else f"S_{self._in_order(group)[0]}"
        while name in taken:
            name += "_"
        return name

    def _start(self, names: list[str], population: float) -> float:
        initial = self._draft.defaults.initial or {}
        return sum(people(initial.get(name, 0), population) for name in names)

    def _outside(self) -> list[str]:
        """The people whom no bracket subtracts."""
        inside = set(self._separate).union(*(group.members for group in self._names))
        return [name for name in self._draft.people if name not in inside]

    def _population(self) -> float:
        """The population in which everyone else is exactly what the brackets leave."""
        total = sum(self._value(group.size) for group in self._names)
        first = next(iter(self._names))
        where = ("equations", self._in_order(first)[0])
        bracket = self._bracket_text(first)
        if started := [name for name in self._outside() if self._start([name], total)]:
            error = InputError(
                "the bracket ({bracket}) stands for everyone else, but it does not subtract "
                "{name}. If {name} does not count people, give it a unit. "
                "Otherwise add an equation for the susceptible.",
                code="bracket_leaves_out",
                bracket=bracket,
                name=started[0],
            )
            raise error.under(*where).at(*where)
        if self._is_population_given and not math.isclose(total, self._values["N"]):
            error = InputError(
                "the bracket ({bracket}) stands for the susceptible in a population of "
                "{total:,.12g}, but the population is {population:,.12g}. "
                "Leave the population out, or make the two agree.",
                code="bracket_population_differs",
                bracket=bracket,
                total=total,
                population=self._values["N"],
            )
            raise error.under(*where).at(*where)
        return int(total) if float(total).is_integer() else total

    def _stand_ins(self) -> dict[Bracket, Node]:
        """What equals each bracket, also after a slider has changed the size of a group."""
        stand_ins: dict[Bracket, Node] = dict(self._names)
        first, name = next(iter(self._names.items()))
        sizes = parse(" + ".join(written(group.size) for group in self._names))
        if sizes.names - {"N"} and name not in self._draft.derived:
            stand_ins[first] = parse(f"{sizes.text} - N + {name}").tree
        return stand_ins

    def _text(self, text: str, stand_ins: Mapping[Bracket, Node]) -> str:
        tree = parse(text).tree
        changed = replaced(tree, stand_ins, self._probe)
        return text if changed == tree else written(changed)

    def _balance(self, group: Bracket, stand_in: Node) -> str:
        """The equation that loses what the group's members gain, and gains what they lose."""
        draft, own, members = self._draft, self._names[group], self._in_order(group)
        # Paired with plain names, as a longer stand-in would be multiplied out.
        derived = {
            name: replaced(formula, self._names, self._probe)
            for name, formula in self._probe.derived.items()
            if name not in self._names.values()
        }
        probe = probe_of(draft, [*self._names.values(), *draft.compartments], derived)
        texts = {
            name: self._text(draft.typed_equations[name].text, self._names) for name in members
        }
        terms = [term for name, text in texts.items() for term in typed_terms(name, text, probe)]
        signed = [
            f"{'+' if each.source else '-'} {_as_one_term(each.rate.text)}"
            for each in pair(terms, dict.fromkeys(members, ""), own)
            if not (each.source and each.target)
        ]
        balance = " ".join(sorted(signed, key=lambda term: term[0])).removeprefix("+ ") or "0"
        return renamed(balance, {own: _as_one_term(written(stand_in))})

    def _compartments(self, given: TomlData, population: float) -> TomlData:
        entries: TomlData = {}
        for group, name in self._names.items():
            start = f"{written(group.size)} - {self._start(self._in_order(group), population)!r}"
            entries[name] = {"label": name, "start": start} if entries else "Susceptible"
        entries |= {name: given.get(name, name) for name in self._draft.compartments}
        return with_unit(entries, self._separate, SEPARATE_UNIT)

    def _bracket_text(self, group: Bracket) -> str:
        return " - ".join([written(group.size), *self._in_order(group)])

    def _notes(self) -> list[str]:
        notes = [
            f"No equation is for the susceptible, so {name} was added. It stands for "
            f"{self._bracket_text(group)}, and the typed equations still hold."
            for group, name in self._names.items()
        ]
        if next(iter(self._names)).size == 1:
            notes[0] += " The population is 1, so the numbers are shares."
        if self._separate:
            notes.append(
                f"The population, the ill and the totals leave out {', '.join(self._separate)}: "
                "that group has a size of its own. To count it, write equations for the "
                "susceptible of every group, in numbers of people."
            )
        return notes


def with_unit(compartments: TomlData, names: Iterable[str], unit: str) -> TomlData:
    """A file's table of compartments, in which the named ones have the unit."""
    changed = dict(compartments)
    for name in names:
        entry = changed.get(name, name)
        changed[name] = ({"label": entry} if isinstance(entry, str) else entry) | {"unit": unit}
    return changed


def _as_one_term(text: str) -> str:
    return f"({text})" if len(summands(text)) > 1 else text
