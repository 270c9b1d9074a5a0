"""Reads a model's equations as flows: terms, then transfers, then their roles."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

from epidash.errors import InputError, quote
from epidash.models.expression import Expression
from epidash.models.parts import MAX_FLOWS, Compartment
from epidash.models.probing import Probe
from epidash.models.roles import Roles
from epidash.models.terms import Term, typed_terms
from epidash.models.transfers import pair
from epidash.models.unplaced import unplaced_terms


class Reading(NamedTuple):
    """What the equations were understood to mean. The flows are as a file would give them."""

    flows: list[dict[str, Any]]
    #: The compartment that should hold everyone else on day 0.
    remainder: str
    infected: tuple[str, ...]
    prevalence: tuple[str, ...]
    unplaced: tuple[tuple[str, str], ...]


def read_equations(
    equations: Mapping[str, Expression],
    compartments: Mapping[str, Compartment],
    probe: Probe,
    remainder: str,
    infected: Collection[str],
) -> Reading:
    """Raises InputError if the equations cannot be an epidemic model."""
    terms = [t for name in compartments for t in typed_terms(name, equations[name].text, probe)]
    _check_count(len(terms), 2 * MAX_FLOWS, "terms")
    people = [name for name, each in compartments.items() if each.counts_people]
    units = {n: "" if n in people else c.unit.strip().casefold() for n, c in compartments.items()}
    transfers = pair(terms, units, remainder)
    _check_count(len(transfers), MAX_FLOWS, "flows")
    exposed = {each.source for each in transfers if each.target and each.is_contact}
    if remainder not in exposed:
        _check_remainder(terms, remainder)
        remainder = next((name for name in people if name in exposed), remainder)
    roles = Roles(transfers, compartments, remainder, infected)
    if not roles.infected:
        raise InputError(
            f"equations: found no infection. That is a term such as beta*{remainder}*I/N, which "
            f"{remainder} loses and another compartment gains. If the model has none, list the "
            'infected compartments, as in infected = ["I"].'
        ).at("equations")

    order = list(compartments)
    listed = sorted(
        transfers,
        key=lambda t: (not (t.source and t.target), order.index(t.source or t.target or "")),
    )
    flows = [
        {"from": each.source, "to": each.target, "rate": each.rate.text, "kind": roles.kind(each)}
        for each in listed
    ]
    flows = [{key: value for key, value in flow.items() if value} for flow in flows]
    unplaced = tuple(unplaced_terms(roles, people))
    return Reading(flows, remainder, roles.infected, roles.prevalence, unplaced)


def _check_count(count: int, most: int, things: str) -> None:
    if not 0 < count <= most:
        message = f"equations must give from 1 to {most} {things}, not {count:,}."
        raise InputError(message).at("equations")


def _check_remainder(terms: Sequence[Term], remainder: str) -> None:
    """With no equation for the susceptible, everyone would start as infected or recovered."""
    losses = (term for term in terms if term.compartment == remainder and not term.is_gain)
    is_exposed = any(loss.behaviour.drivers(remainder) for loss in losses)
    for term in terms:
        # S = r*S*(1 - S) has such a bracket too, but S also loses people to the infected.
        if remainder in term.left_out and not is_exposed:
            raise InputError(
                f"equations.{term.compartment}: in {quote(term.text)}, the bracket stands for "
                "the susceptible, who have no equation. Add one for S, which holds everyone "
                "else on day 0, and write S in place of the bracket."
            ).at("equations", term.compartment)
