"""Terms that run as typed, but are more often a slip than meant."""

from collections.abc import Collection, Iterator

from epidash.errors import quote
from epidash.models.roles import Roles
from epidash.models.transfers import Transfer


def unplaced_terms(roles: Roles, people: Collection[str]) -> Iterator[tuple[str, str]]:
    """Each doubtful term's compartment, and a sentence on what was done with it."""
    for each in roles.transfers:
        name = each.source or each.target or ""
        doubt = _doubtful_loss(each, roles) if each.source else _doubtful_gain(each, roles, people)
        if doubt:
            yield name, f"In the equation for {name}, the term {quote(each.rate.text)} {doubt}"


def _doubtful_loss(loss: Transfer, roles: Roles) -> str:
    if loss.source not in loss.rate.behaviour.needs:
        way = f"a flow to {loss.target}" if loss.target else "a removal"
        return (
            f"goes on when {loss.source} is empty. It runs as {way}, and can take "
            f"{loss.source} below zero."
        )
    if loss.target or loss.source in roles.infected or loss.drivers.isdisjoint(roles.infected):
        return ""
    if _is_crowding(loss, roles) or _has_counterpart(loss, roles):
        return ""
    return (
        "looks like an infection, but no other equation gains the same amount. It runs as a "
        "removal. Check that the term is the same in both equations."
    )


def _doubtful_gain(gain: Transfer, roles: Roles, people: Collection[str]) -> str:
    if gain.rate.left_out or not gain.drivers:
        return ""
    if roles.is_birth(gain):
        if roles.has_births or gain.target not in people or gain.target not in roles.infected:
            return ""
        if roles.is_reservoir(gain.target):
            return ""
        return f"makes {gain.target} grow by itself. It runs as an inflow. Check its sign."
    if roles.kind(gain) == "infection":
        if _has_counterpart(gain, roles):
            return ""
        return (
            "looks like an infection, but no other equation loses the same amount. It runs as "
            "an inflow of new cases. Check that the term is the same in both equations."
        )
    if not gain.target or gain.target not in people or roles.is_reservoir(gain.target):
        return ""
    # Children of another age group, or predators and immune cells that multiply.
    has_parents = not gain.is_contact and len(gain.drivers) > 1 and gain.drivers & roles.healthy
    if has_parents or gain.target in gain.rate.behaviour.needs:
        return ""
    return (
        "adds people whom no other equation loses. It runs as an inflow. If "
        f"{gain.target} does not count people, give it a unit."
    )


def _is_crowding(loss: Transfer, roles: Roles) -> bool:
    """Whether the healthy cause the same loss as the infected do, as under logistic growth."""
    alike = (
        each.rate.behaviour
        for each in roles.transfers
        if (each.source, each.target) == (loss.source, None)
        and each.rate.parameters == loss.rate.parameters
    )
    return any(behaviour.among(loss.source or "").any() for behaviour in alike)


def _has_counterpart(transfer: Transfer, roles: Roles) -> bool:
    """Whether the opposite term is there, but in a compartment of another unit."""
    return any(
        each.rate.fingerprint == transfer.rate.fingerprint
        for each in roles.transfers
        if not (each.target if transfer.target else each.source)
    )
