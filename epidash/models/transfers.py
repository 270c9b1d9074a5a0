"""Pairs each loss in a system of equations with the gain that it becomes.

Every step replaces terms by transfers of exactly the same sum, so the equations never change.
"""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from epidash.models.probing import have_same_shape, total
from epidash.models.terms import Splitter, Term

# Every subset of this many terms is tried.
_MOST_BRANCHES = 8
_MOST_PIECES = 500


@dataclass(frozen=True, eq=False)
class Transfer:
    """A flow whose kind is not known yet."""

    source: str | None
    target: str | None
    rate: Term
    #: The terms that it accounts for in full.
    terms: tuple[Term, ...] = ()

    @cached_property
    def drivers(self) -> frozenset[str]:
        """The compartments, other than its source, that make it flow."""
        behaviour = self.rate.behaviour
        if self.source:
            return behaviour.drivers(self.source)
        if self.rate.is_birth or behaviour.drivers() - behaviour.needs:
            return behaviour.drivers()
        # A product is driven by whatever raises it beside one of its factors.
        factors = behaviour.needs or behaviour.compartments
        return behaviour.needs.union(*map(behaviour.drivers, factors))

    @cached_property
    def is_contact(self) -> bool:
        """Whether it takes two to meet, as an infection does."""
        behaviour = self.rate.behaviour
        if self.source:
            return bool(self.drivers)
        is_product = not any(behaviour.among(name).any() for name in behaviour.compartments)
        return bool(self.rate.left_out) or (is_product and len(self.drivers) > 1)


def pair(terms: Sequence[Term], units: Mapping[str, str], remainder: str) -> list[Transfer]:
    """The transfers that add up to the terms."""
    ledger = _Ledger(_with_net_gains(terms), units, remainder)
    ledger.match_equals()
    ledger.match_sums()
    ledger.multiply_out()
    ledger.match_equals()
    ledger.match_sums()
    ledger.match_shares()
    return ledger.closed()


def _with_net_gains(terms: Sequence[Term]) -> list[Term]:
    """Joins b*N - p*b*I into one gain: those born elsewhere never were in the compartment."""
    joined = list(terms)
    for gain in (term for term in terms if term.is_gain):
        parts = [term for term in joined if _is_deduction(term, gain)]
        if parts and ((net := gain.less(parts)).behaviour.usual >= 0).all():
            joined = [net if term is gain else term for term in joined if term not in parts]
    return joined


def _is_deduction(loss: Term, gain: Term) -> bool:
    if loss.compartment != gain.compartment or not loss.overdraws:
        return False
    in_loss, in_gain = loss.behaviour.compartments, gain.behaviour.compartments
    if gain.is_birth and gain.parameters:
        return loss.parameters > gain.parameters or (
            loss.parameters == gain.parameters and bool(in_loss)
        )
    return bool(in_gain) and in_loss >= in_gain and loss.parameters >= gain.parameters


class _Ledger:
    """The terms that are still open, and the transfers that the others have become."""

    def __init__(self, terms: Sequence[Term], units: Mapping[str, str], remainder: str) -> None:
        self._units, self._remainder = units, remainder
        self._open = dict.fromkeys(terms)
        self._transfers: list[Transfer] = []
        self._piece_counts: Counter[Term | None] = Counter()
        self._fed = {term.compartment for term in terms if term.is_gain and not term.is_birth}
        self._in_use = frozenset().union(*(term.behaviour.compartments for term in terms))

    def _losses(self) -> list[Term]:
        """Of equal losses, the cells' pairs before that of the virus that enters them."""
        losses = (term for term in self._open if not term.is_gain)
        return sorted(
            losses,
            key=lambda t: (
                t.overdraws,
                t.compartment in self._fed,
                t.compartment != self._remainder,
            ),
        )

    def _gains(self) -> list[Term]:
        """Of equal gains, a compartment's pairs before that of a running total."""
        gains = (term for term in self._open if term.is_gain)
        return sorted(gains, key=lambda term: term.compartment not in self._in_use)

    def _can_pair(self, loss: Term, gain: Term) -> bool:
        source, target = loss.compartment, gain.compartment
        are_open = loss in self._open and gain in self._open
        return are_open and source != target and self._units[source] == self._units[target]

    def _move(self, loss: Term, gain: Term, rate: Term, *settled: Term) -> None:
        self._transfers.append(Transfer(loss.compartment, gain.compartment, rate, settled))
        for term in settled:
            del self._open[term]

    def match_equals(self) -> None:
        gains = defaultdict(list)
        for gain in self._gains():
            gains[gain.fingerprint].append(gain)
        for loss in self._losses():
            for gain in gains[loss.fingerprint]:
                if self._can_pair(loss, gain):
                    self._move(loss, gain, gain if loss.whole else loss, loss, gain)

    def match_sums(self) -> None:
        """Pairs a loss with gains that add up to it, and a gain with such losses."""
        losses, gains = self._losses(), [gain for gain in self._gains() if not gain.is_birth]
        for loss in losses:
            near = (g for g in gains if loss.compartment in g.behaviour.needs)
            if parts := _adding_up_to(loss, [g for g in near if self._can_pair(loss, g)]):
                del self._open[loss]
                for gain in parts:
                    self._move(loss, gain, gain, gain)
        for gain in gains:
            near = (t for t in losses if t.compartment in gain.behaviour.compartments)
            if parts := _adding_up_to(gain, [t for t in near if self._can_pair(t, gain)]):
                del self._open[gain]
                for loss in parts:
                    self._move(loss, gain, loss, loss)

    def multiply_out(self) -> None:
        splitter = Splitter()
        split: list[Term] = []
        for term in self._open:
            split += splitter.pieces(term) if len(split) < _MOST_PIECES else [term]
        self._open = dict.fromkeys(split)
        self._piece_counts = Counter(term.whole for term in split)

    def match_shares(self) -> None:
        """Takes gains such as f*g*I out of the loss g*I, for as long as they fit within it."""
        births = [t.parameters for t in self._open if t.is_birth and t.parameters]
        gains = [
            gain
            for gain in self._gains()
            if not gain.is_birth and not any(birth <= gain.parameters for birth in births)
        ]
        for loss in self._losses():
            room, shares = loss.behaviour.usual * (1 + 1e-9), []
            for gain in gains:
                fits = self._can_pair(loss, gain) and _is_share(gain, loss)
                if fits and (gain.behaviour.usual <= room).all():
                    room = room - gain.behaviour.usual
                    shares.append(gain)
                    self._move(loss, gain, gain, gain)
            if shares:
                del self._open[loss]
                if any((rest := loss.less(shares)).fingerprint):
                    self._open[rest] = None

    def closed(self) -> list[Transfer]:
        """All transfers, with what is still open as inflows and removals."""
        unpaired = [
            Transfer(None, term.compartment, term, (term,))
            if term.is_gain
            else Transfer(term.compartment, None, term, (term,))
            for term in self._open
        ]
        return list(self._rejoined([*self._transfers, *unpaired]))

    def _rejoined(self, transfers: Sequence[Transfer]) -> Iterator[Transfer]:
        """Puts a term together again if all its pieces go the same way."""
        ways: dict[tuple[Term, str | None, str | None, bool], list[Transfer]] = defaultdict(list)
        for each in transfers:
            for term in each.terms:
                if term.whole and term.is_gain == term.whole.is_gain:
                    ways[term.whole, each.source, each.target, each.is_contact].append(each)
        replaced: dict[Transfer, Transfer | None] = {}
        for (whole, *_), parts in ways.items():
            if len(parts) == self._piece_counts[whole] and replaced.keys().isdisjoint(parts):
                replaced |= dict.fromkeys(parts)
                replaced[parts[0]] = Transfer(parts[0].source, parts[0].target, whole)
        return filter(None, (replaced.get(each, each) for each in transfers))


def _adding_up_to(whole: Term, terms: Sequence[Term]) -> tuple[Term, ...]:
    """Some of the terms that add up to the whole, or none."""
    likely = sorted(terms, key=lambda term: -len(term.parameters & whole.parameters))
    for count in range(2, _MOST_BRANCHES + 1):
        for parts in itertools.combinations(likely[:_MOST_BRANCHES], count):
            if total([part.fingerprint for part in parts]) == whole.fingerprint:
                return parts
    return ()


def _is_share(gain: Term, loss: Term) -> bool:
    is_related = gain.parameters & loss.parameters or not gain.parameters | loss.parameters
    return bool(is_related) and have_same_shape(gain.fingerprint, loss.fingerprint)
