"""Layered graph drawing (Sugiyama, Tagawa and Toda 1981): ranks, order and positions.

"Along" is the direction in which people flow, and "across" is at right angles to it.
"""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import isotonic_regression

from epidash.progress import pause

_SPACING = 12.0
# Visits to slots in each stage, which keeps the largest model to about a second.
_BUDGET = 60_000


@dataclass(eq=False)
class Slot:
    """Room in one layer for a box, a label or a passing arrow."""

    layer: int
    length: float = 0.0
    #: The room needed on each side of `across`.
    before: float = 3.0
    after: float = 3.0
    across: float = 0.0
    earlier: list["Slot"] = field(default_factory=list, repr=False)
    later: list["Slot"] = field(default_factory=list, repr=False)


def ranks(names: Sequence[str], links: Sequence[tuple[str, str]]) -> dict[str, int]:
    """A rank for each name, so that links lead to a higher one unless they close a loop."""
    finished: list[str] = []
    seen: set[str] = set()

    def visit(name: str) -> None:
        if name not in seen:
            seen.add(name)
            for source, target in links:
                if source == name:
                    visit(target)
            finished.append(name)

    for name in names:
        visit(name)
    order = {name: index for index, name in enumerate(reversed(finished))}
    forward = [(a, b) if order[a] < order[b] else (b, a) for a, b in links]
    rank: dict[str, int] = {}
    for name in order:
        rank[name] = max((rank[a] + 1 for a, b in forward if b == name), default=0)
    # What nothing leads to goes next to where it leads.
    for name in [name for name in order if not rank[name]]:
        rank[name] = min((rank[b] - 1 for a, b in forward if a == name), default=0)
    return rank


def arrange(slots: Sequence[Slot]) -> list[list[Slot]]:
    """The slots by layer, each with its `across` set so that none overlap."""
    layers: list[list[Slot]] = [[] for _ in range(max(slot.layer for slot in slots) + 1)]
    for slot in slots:
        layers[slot.layer].append(slot)
    sweeps = max(2, _BUDGET // len(slots))
    layers = _untangled(layers, min(sweeps, 12))
    _straighten(layers, min(sweeps, 80))
    return layers


def level(chain: Sequence[Slot], layers: Sequence[list[Slot]]) -> None:
    """Put a long arrow's slots in one line, if their neighbours leave room."""
    low, high = -np.inf, np.inf
    for slot in chain:
        layer = layers[slot.layer]
        place = layer.index(slot)
        for other in layer[:place][-1:]:
            low = max(low, other.across + other.after + _SPACING + slot.before)
        for other in layer[place + 1 : place + 2]:
            high = min(high, other.across - other.before - _SPACING - slot.after)
    if low <= high + 1:
        across = min(max(chain[len(chain) // 2].across, low), high)
        for slot in chain:
            slot.across = across


def spread(
    wanted: Sequence[float], gaps: Sequence[float], weights: Sequence[float] | None = None
) -> list[float]:
    """The positions nearest to those wanted that keep their order and the gaps between them."""
    if len(wanted) == 1:
        return list(wanted)
    offsets = np.concatenate([[0.0], np.cumsum(gaps)])
    return list((isotonic_regression(wanted - offsets, weights=weights).x + offsets).tolist())


def _untangled(layers: list[list[Slot]], sweeps: int) -> list[list[Slot]]:
    place = {slot: index for layer in layers for index, slot in enumerate(layer)}
    tried = []
    for sweep in range(sweeps):
        pause()
        backwards = sweep % 2
        for layer in reversed(layers) if backwards else layers:
            pull = {}
            for slot in layer:
                others = (slot.later if backwards else slot.earlier) or [slot]
                pull[slot] = sum(place[other] for other in others) / len(others)
            # Reversing now and then breaks ties the other way.
            if sweep % 4 == 2:
                layer.reverse()
            layer.sort(key=pull.__getitem__)
            place |= {slot: index for index, slot in enumerate(layer)}
        crossings = sum(_crossings(layer, place) for layer in layers)
        tried.append((crossings, [list(layer) for layer in layers]))
    return min(tried, key=lambda attempt: attempt[0])[1]


def _crossings(layer: list[Slot], place: dict[Slot, int]) -> int:
    ends = np.array([end for slot in layer for end in sorted(place[s] for s in slot.later)])
    return int(np.triu(ends[:, None] > ends).sum())


def _straighten(layers: list[list[Slot]], sweeps: int) -> None:
    for sweep in range(sweeps):
        pause()
        # Least squares centres things. Least distance then removes the slight bends.
        softness = 1000 * 1e-4 ** max(0.0, 2 * sweep / sweeps - 1)
        for layer in reversed(layers) if sweep % 2 else layers:
            wanted, weights = zip(*(_pull(slot, softness) for slot in layer), strict=True)
            gaps = [a.after + _SPACING + b.before for a, b in itertools.pairwise(layer)]
            for slot, across in zip(layer, spread(wanted, gaps, weights), strict=True):
                slot.across = across


def _pull(slot: Slot, softness: float) -> tuple[float, float]:
    """Where a slot's neighbours would have it, and how strongly."""
    moment = total = 0.0
    for other in slot.earlier + slot.later or [slot]:
        weight = 1 / (softness + abs(other.across - slot.across))
        moment += weight * other.across
        total += weight
    return moment / total, total
