"""Which transfers are infections or deaths, and which compartments are infected."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Literal

from epidash.models.parts import Compartment
from epidash.models.reach import Link, reached_from
from epidash.models.transfers import Transfer

_DEAD = re.compile(
    r"((total|cumulative|disease|the)[ _])?(dead|deaths?|deceased|died|fatalities|buried)(?![a-z])",
    re.IGNORECASE,
)
_SHORT_FOR_DEAD = re.compile(r"D([_\d]\w*)?")


class Roles:
    """The roles in a system of transfers. A list of the infected, if given, is obeyed."""

    def __init__(
        self,
        transfers: Sequence[Transfer],
        compartments: Mapping[str, Compartment],
        remainder: str,
        infected: Collection[str],
    ) -> None:
        self.transfers = transfers
        self._compartments, self._remainder, self._given = compartments, remainder, infected
        self._moves = [each for each in transfers if each.source and each.target]
        self._steps = [(each.source, each.target) for each in self._moves if not each.is_contact]

    def kind(self, transfer: Transfer) -> Literal["infection", "death"] | None:
        if self._is_infection(transfer):
            return "infection"
        return "death" if self._is_death(transfer) else None

    def population(self, name: str) -> set[str]:
        """The compartments that people can pass between, in either direction, with this one."""
        links = [(each.source, each.target) for each in self._moves]
        return reached_from([name], links + _reversed(links))

    @cached_property
    def _origins(self) -> set[str]:
        """In each population, the compartment where people wait for their first infection."""
        produced = {
            each.target
            for each in self.transfers
            if not each.source and each.drivers and not self.is_birth(each)
        }
        exposed = {
            each.source
            for each in self.transfers
            if each.is_contact and (each.target or each.source not in produced)
        }
        origins: set[str] = set()
        covered: set[str] = set()
        for name in [self._remainder, *(n for n in self._compartments if n in exposed)]:
            if name not in covered and name not in self._given:
                origins.add(name)
                covered |= self.population(name)
        return origins

    @cached_property
    def healthy(self) -> set[str]:
        """Where people can be without ever having met a case."""
        cases = {each.target for each in self.transfers if each.is_contact}
        cases.update(*(each.drivers for each in self._moves))
        steps = [link for link in self._steps if link[1] not in cases]
        return reached_from(self._origins, steps)

    @cached_property
    def _contacts(self) -> list[Transfer]:
        """The transfers that may be infections."""
        return [
            each
            for each in self.transfers
            if each.is_contact and each.target and each.target not in self.healthy
            if each.source or each.rate.left_out or each.drivers & self.healthy
        ]

    @cached_property
    def infected(self) -> tuple[str, ...]:
        """Those on a loop from an infection's arrival to its drivers, and dead ends off it."""
        if self._given:
            return tuple(self._given)
        produced = [each for each in self.transfers if not each.source and not each.is_contact]
        drives = [(n, each.target) for each in (*self._contacts, *produced) for n in each.drivers]
        links = [link for link in (*self._steps, *drives) if self.healthy.isdisjoint(link)]
        spreading: set[str] = set()
        for each in self._contacts:
            after = reached_from([each.target or ""], links)
            spreading |= after & reached_from(each.drivers - self.healthy, _reversed(links))
        return self._in_order(spreading.union(*self._dead_ends(spreading)))

    def _dead_ends(self, spreading: set[str]) -> Iterable[set[str]]:
        """Cases that infect nobody: a mild branch, or people who catch an animals' disease."""
        driven = [each for each in self._contacts if each.drivers & spreading]
        main = [each for each in driven if each.target in spreading]
        steps = [link for link in self._steps if self.healthy.isdisjoint(link)]
        passing = {source for source, _ in steps}
        for each in driven:
            if not each.source or not each.target or {each.source, each.target} & spreading:
                continue
            onward = reached_from([each.target], steps)
            is_alike = any(other.rate.parameters & each.rate.parameters for other in main)
            if spreading.isdisjoint(self.population(each.target)):
                yield {each.target} | (onward & passing)
            # A contact that only boosts immunity leads back to where it came from.
            elif is_alike and each.target in passing and each.source not in onward:
                yield {each.target}

    @cached_property
    def prevalence(self) -> tuple[str, ...]:
        """The infected people who spread or shed. Failing those, the nearest thing."""
        arrivals = [each for each in self.transfers if each.target in self.infected]
        spreading = {name for each in arrivals for name in each.drivers}
        people = [name for name in self.infected if self._compartments[name].counts_people]
        hosts = [name for name in people if not self.is_reservoir(name) and name not in self._dead]
        first = self._compartments[self.infected[0]].unit
        alike = [name for name in self.infected if self._compartments[name].unit == first]
        last = [n for n in hosts if not any(a == n and b in hosts for a, b in self._steps)]
        return tuple([name for name in hosts if name in spreading] or last or people or alike)

    def is_reservoir(self, name: str) -> bool:
        """Whether it holds what the infected shed, such as bacteria in water."""
        together = self.population(name)
        is_caught = any(each.target in together for each in self._contacts)
        return together <= set(self.infected) and not is_caught

    def is_birth(self, transfer: Transfer) -> bool:
        """Whether it is an inflow that needs nobody else, or a branch of one."""
        own = transfer.rate.parameters
        is_branch = any(own & birth and (own <= birth or birth <= own) for birth in self._births)
        return not transfer.source and (
            transfer.rate.is_birth or (is_branch and not transfer.is_contact)
        )

    @property
    def has_births(self) -> bool:
        return bool(self._births)

    @cached_property
    def _births(self) -> set[frozenset[str]]:
        """The parameters of each inflow of the susceptible."""
        exposed = {each.source for each in self._moves if each.is_contact}
        young = {self._remainder, *exposed}
        inflows = (each for each in self.transfers if not each.source and each.target in young)
        return {each.rate.parameters for each in inflows if each.rate.is_birth}

    def _is_infection(self, transfer: Transfer) -> bool:
        target = transfer.target
        if not target or target not in self.infected or transfer.source in self.infected:
            return False
        is_driven = not transfer.drivers.isdisjoint(self.infected)
        if transfer.source:
            return is_driven or transfer.source in self._origins
        if transfer.is_contact:
            meets_others = transfer.rate.left_out or transfer.drivers - set(self.infected)
            return is_driven and bool(meets_others)
        is_from_parent = is_driven and self.has_births and transfer.drivers <= set(self.infected)
        return is_from_parent and self.is_birth(transfer) and not self.is_reservoir(target)

    @cached_property
    def _dead(self) -> set[str]:
        """The compartments whose label, or else whose name, plainly says so."""
        sources = {each.source for each in self.transfers}
        labels = {name: each.label.strip() or name for name, each in self._compartments.items()}
        return {
            name
            for name, label in labels.items()
            if _DEAD.match(label) or (_SHORT_FOR_DEAD.fullmatch(label) and name not in sources)
        }

    def _is_death(self, transfer: Transfer) -> bool:
        if transfer.target not in self._dead or transfer.source in self._dead:
            return False
        ill = reached_from(self.infected, self._steps) - self.healthy
        natural = (t for t in self._moves if t.source in self.healthy and t.target in self._dead)
        is_natural = any(each.rate.parameters == transfer.rate.parameters for each in natural)
        return transfer.source in ill and not is_natural

    def _in_order(self, names: Collection[str]) -> tuple[str, ...]:
        return tuple(name for name in self._compartments if name in names)


def _reversed(links: Iterable[Link]) -> list[Link]:
    return [(target, source) for source, target in links]
