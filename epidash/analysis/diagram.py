"""Lays out a model's flow diagram, in pixels, for a wide screen or a tall one.

Layers of boxes alternate with layers of labels. An arrow has a slot of its own in every layer
that it crosses and bends only between layers, so it cannot run into a box or another's label.
"""

import itertools
import textwrap
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from epidash.analysis.layers import Slot, arrange, level, ranks, spread
from epidash.analysis.routes import spreaders
from epidash.models.definition import Model
from epidash.models.parts import Flow

Point = tuple[float, float]

# The browser draws with these sizes too: see assets/js/charts/diagram.mjs.
_LINE, _LETTER = 14, 6.7
_BOX_WIDTH, _BOX_HEIGHT = 94, 82
_NUMBER_WIDTH = 46
_SHAFT = 12
_STUB = 26
_HEAD = 10
_MARGIN = 6


class Rectangle(NamedTuple):
    x: float
    y: float
    width: float
    height: float


@dataclass(frozen=True)
class Caption:
    """A box, or an arrow's label: lines of words, with room for a number under them."""

    area: Rectangle
    lines: list[str]


@dataclass(frozen=True)
class Arrow:
    #: From tail to tip. Between two points it runs straight, or in an S that stays between them.
    points: list[Point]
    label: Caption


@dataclass(frozen=True)
class Diagram:
    tall: bool
    width: float
    height: float
    #: In the order of the model's compartments and flows.
    boxes: list[Caption]
    arrows: list[Arrow]


def lay_out(model: Model, *, tall: bool) -> Diagram:
    return _Layout(model, tall).diagram()


def _wrapped(text: str, most_lines: int) -> list[str]:
    is_wide = any(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return textwrap.wrap(text, 6 if is_wide else 13, max_lines=most_lines, placeholder="…")


def _box_words(model: Model, name: str) -> list[str]:
    """A compartment's label, and on the second line its unit unless the label names it."""
    unit, lines = model.unit(name), _wrapped(model.label(name), 2)
    if not unit or f" {unit.casefold()} " in f" {' '.join(lines).casefold()} ":
        return lines
    label = [] if model.label(name) == name else _wrapped(model.label(name), 1)
    return label + _wrapped(unit, 2 - len(label))


def _words(model: Model, flow: Flow) -> list[str]:
    if flow.kind == "infection":
        by = ", ".join(spreaders(model, flow))
        return _wrapped(flow.route or flow.label or "Infection", 2) + _wrapped(by and f"by {by}", 1)
    plain = "Death" if flow.kind else "Leaving" if not flow.target else ""
    return _wrapped(flow.label or (plain if flow.source else "Arrival"), 3)


def _text_width(line: str) -> float:
    def ems(letter: str) -> float:
        if unicodedata.east_asian_width(letter) in "WF":
            return 1.9
        return (
            1.35 if letter.isupper() or letter in "mw" else 0.6 if letter in "ijlrtf ,." else 1.05
        )

    return _LETTER * sum(map(ems, line))


class _Layout:
    def __init__(self, model: Model, tall: bool) -> None:
        self.model, self.tall = model, tall
        self.words = [_words(model, flow) for flow in model.flows]
        ends = {i: (f.source, f.target) for i, f in enumerate(model.flows) if f.source and f.target}
        rank = ranks([model.remainder, *model.compartments], list(ends.values()))
        self.length, self.breadth = self._turned(_BOX_WIDTH, _BOX_HEIGHT)
        self.boxes = {name: self._box_slot(name, 2 * rank[name]) for name in model.compartments}
        self.chains = {
            i: self._chain(i, self.boxes[a], self.boxes[b]) for i, (a, b) in ends.items()
        }
        passing = [slot for chain in self.chains.values() for slot in chain[1:-1]]
        slots = [*self.boxes.values(), *passing]
        layers = arrange(slots)
        for chain in self.chains.values():
            level(chain[1:-1], layers)
        top = min(slot.across - slot.before for slot in slots) - _MARGIN
        for slot in slots:
            slot.across = round(slot.across - top)
        self.extent = max(slot.across + slot.after for slot in slots) + _MARGIN
        self.ports = self._ports()
        self.spans = self._spans(layers)

    def diagram(self) -> Diagram:
        arrows = {index: self._arrow(index) for index in self.chains}
        boxes = []
        for name, slot in self.boxes.items():
            area = self._area(self._middle(slot), slot.across, slot.length, self.breadth)
            boxes.append(Caption(area, _box_words(self.model, name)))
            arrows |= self._stub_arrows(name, -1) | self._stub_arrows(name, 1)
        width, height = self._turned(self.spans[-1][1] + _MARGIN, self.extent)
        return Diagram(self.tall, width, height, boxes, [arrows[i] for i in sorted(arrows)])

    def _turned(self, first: float, second: float) -> Point:
        """(x, y) as (along, across), and back."""
        return (second, first) if self.tall else (first, second)

    def _area(self, along: float, across: float, length: float, breadth: float) -> Rectangle:
        corner = self._turned(along - length / 2, across - breadth / 2)
        return Rectangle(*corner, *self._turned(length, breadth))

    def _middle(self, slot: Slot) -> float:
        return sum(self.spans[slot.layer]) / 2

    def _label_size(self, index: int) -> Point:
        lines = self.words[index]
        width = round(max([_NUMBER_WIDTH, *map(_text_width, lines)]))
        return self._turned(width, _LINE * (len(lines) + 1) + 2)

    def _stubs(self, name: str, side: int) -> list[int]:
        """The flows from outside into a box (side -1), or out of it to nowhere (side 1)."""
        ends = (None, name) if side < 0 else (name, None)
        return [i for i, flow in enumerate(self.model.flows) if (flow.source, flow.target) == ends]

    def _box_slot(self, name: str, layer: int) -> Slot:
        length, room = self.length, []
        for side in (-1, 1):
            sizes = [self._label_size(index) for index in self._stubs(name, side)]
            length = max(length, sum(along + 6 for along, _ in sizes))
            room.append(self.breadth / 2 + max((_STUB + 3 + b for _, b in sizes), default=0))
        return Slot(layer, length, room[0], room[1])

    def _chain(self, index: int, source: Slot, target: Slot) -> list[Slot]:
        """An arrow's slots in the order of the layers, with its label in the one after its tail."""
        first, last = sorted((source, target), key=lambda slot: slot.layer)
        chain = [first, *map(Slot, range(first.layer + 1, last.layer)), last]
        label = chain[1 if first is source else -2]
        label.length, breadth = self._label_size(index)
        # A level arrow runs between its words and its number; an upright one runs behind both.
        label.after = breadth / 2 if self.tall else _LINE + 2 + _SHAFT / 2
        label.before = breadth + (0 if self.tall else _SHAFT) - label.after
        for earlier, later in itertools.pairwise(chain):
            earlier.later.append(later)
            later.earlier.append(earlier)
        return chain

    def _ports(self) -> dict[tuple[Slot, Slot], float]:
        """Where each arrow meets its box: straight on, if there is room."""
        ports = {}
        reach = self.breadth / 2 - 12
        for box in self.boxes.values():
            for side in filter(None, (box.earlier, box.later)):
                others = sorted(side, key=lambda slot: slot.across)
                gap = min(18.0, 2 * reach / len(others))
                low, high = box.across - reach, box.across + reach - gap * (len(others) - 1)
                wanted = [min(max(slot.across, low), box.across + reach) for slot in others]
                for place, across in enumerate(spread(wanted, [gap] * (len(others) - 1))):
                    kept = min(max(across - place * gap, low), high) + place * gap
                    ports[box, others[place]] = round(kept, 1)
        return ports

    def _across(self, slot: Slot, towards: Slot) -> float:
        return self.ports.get((slot, towards), slot.across)

    def _spans(self, layers: Sequence[Sequence[Slot]]) -> list[Point]:
        """Where each layer starts and ends. The sharper the bends after it, the wider the gap."""
        spans: list[Point] = []
        start = float(_MARGIN)
        for layer in layers:
            end = start + max(slot.length for slot in layer)
            spans.append((start, end))
            steps = [abs(self._across(a, b) - self._across(b, a)) for a in layer for b in a.later]
            bend = min(3 * max(steps, default=0) ** 0.5, 60)
            start = end + round(_HEAD + (10 if self.tall else 0) + bend)
        return spans

    def _arrow(self, index: int) -> Arrow:
        chain = self.chains[index]
        first, last = chain[0], chain[-1]
        leaves, arrives = self.ports[first, chain[1]], self.ports[last, chain[-2]]
        is_forward = first is self.boxes[str(self.model.flows[index].source)]
        points = [
            (self._middle(first) + first.length / 2, leaves),
            (self.spans[first.layer][1] + (0 if is_forward else _HEAD), leaves),
            *((along, slot.across) for slot in chain[1:-1] for along in self.spans[slot.layer]),
            (self.spans[last.layer][0] - (_HEAD if is_forward else 0), arrives),
            (self._middle(last) - last.length / 2, arrives),
        ]
        corners = [
            b
            for a, b, c in zip(points, points[1:], points[2:], strict=False)
            if not a[1] == b[1] == c[1]
        ]
        path = [self._turned(*point) for point in (points[0], *corners, points[-1])]
        slot = chain[1 if is_forward else -2]
        centre = slot.across + (slot.after - slot.before) / 2
        area = self._area(self._middle(slot), centre, slot.length, slot.before + slot.after)
        return Arrow(path if is_forward else path[::-1], Caption(area, self.words[index]))

    def _stub_arrows(self, name: str, side: int) -> dict[int, Arrow]:
        box = self.boxes[name]
        sizes = {index: self._label_size(index) for index in self._stubs(name, side)}
        start = self._middle(box) - sum(length + 6 for length, _ in sizes.values()) / 2
        edge = box.across + side * self.breadth / 2
        arrows = {}
        for index, (length, breadth) in sizes.items():
            along = start + (length + 6) / 2
            start += length + 6
            path = [self._turned(along, edge), self._turned(along, edge + side * _STUB)]
            area = self._area(along, edge + side * (_STUB + 3 + breadth / 2), length, breadth)
            arrows[index] = Arrow(path[::side], Caption(area, self.words[index]))
        return arrows
