"""Reads a model's equations as flows: terms, then transfers, then their roles."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from epidash.errors import InputError
from epidash.models.expression import Expression, Node
from epidash.models.parts import MAX_FLOWS, Compartment
from epidash.models.probing import Probe
from epidash.models.roles import Roles
from epidash.models.terms import Term, typed_terms
from epidash.models.transfers import pair
from epidash.models.unplaced import unplaced_terms

if TYPE_CHECKING:
    from epidash.models.definition import Model


class Reading(NamedTuple):
    """What the equations were understood to mean. The flows are as a file would give them."""

    flows: list[dict[str, Any]]
    #: The compartment that should hold everyone else on day 0.
    remainder: str
    infected: tuple[str, ...]
    prevalence: tuple[str, ...]
    unplaced: tuple[tuple[str, str], ...]


def probe_of(
    model: Model, compartments: Sequence[str] = (), derived: Mapping[str, Node] | None = None
) -> Probe:
    """A probe at the model's values, with its own compartments and formulas or with others."""
    # A parameter that is off by default would hide what its term does.
    values = model.default_values()
    values |= {name: p.default or p.range[1] / 100 for name, p in model.parameters.items()}
    if derived is None:
        derived = {name: each.formula.tree for name, each in model.derived.items()}
    return Probe(compartments or list(model.compartments), values, derived)


def is_exposed(model: Model, probe: Probe) -> bool:
    """Whether the remainder's equation has a loss that another compartment drives."""
    name = model.remainder
    return _is_exposed(typed_terms(name, model.typed_equations[name].text, probe), name)


def _is_exposed(terms: Sequence[Term], name: str) -> bool:
    losses = (term for term in terms if term.compartment == name and not term.is_gain)
    return any(loss.behaviour.drivers(name) for loss in losses)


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
            "equations: found no infection. That is a term such as beta*{remainder}*I/N, which "
            "{remainder} loses and another compartment gains. "
            'If the model has none, list the infected compartments, as in infected = ["I"].',
            code="no_infection_term",
            remainder=remainder,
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
        raise InputError(
            "equations must give from 1 to {limit} {things}, not {count:,}.",
            code="equations_count",
            limit=most,
            things=things,
            count=count,
        ).at("equations")


def _check_remainder(terms: Sequence[Term], remainder: str) -> None:
    """With no equation for the susceptible, everyone would start as infected or recovered."""
    for term in terms:
        # S = r*S*(1 - S) has such a bracket too, but S also loses people to the infected.
        if remainder in term.left_out and not _is_exposed(terms, remainder):
            path = ("equations", term.compartment)
            error = InputError(
                "in {term!r}, the bracket stands for the susceptible, who have no equation. Add "
                "one for S, which holds everyone else on day 0, and write S in place of the "
                "bracket.",
                code="susceptible_without_equation",
                term=term.text,
            )
            raise error.under(*path).at(*path)
