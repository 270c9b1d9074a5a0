"""Which compartments lead to which, along flows."""

from collections.abc import Iterable, Sequence

from epidash.models.parts import Flow

Link = tuple[str | None, str | None]


def reached_from(names: Iterable[str], links: Sequence[Link]) -> set[str]:
    """The names, and all that a chain of links leads to from them."""
    reached = set(names)
    while more := {target for source, target in links if source in reached and target} - reached:
        reached |= more
    return reached


def separate_groups(
    remainder: str, susceptible: Sequence[str], flows: Sequence[Flow]
) -> dict[str, frozenset[str]]:
    """Each susceptible compartment that the remainder never feeds, with those it leads to."""
    links = [(flow.source, flow.target) for flow in flows]
    groups: dict[str, frozenset[str]] = {}
    taken = reached_from([remainder], links)
    for name in susceptible:
        if name not in taken:
            groups[name] = frozenset(reached_from([name], links) - taken)
            taken |= groups[name]
    return groups
