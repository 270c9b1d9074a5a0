"""Finds the parameters that rates are proportional to, so that R0 can be set directly."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from epidash.models.expression import Expression, fold

# The powers to which a formula's terms scale; None where it scales by no clean power.
_Powers = frozenset[int] | None
_UNSCALED = frozenset({0})
_LINEAR = frozenset({1})


def proportional_factors(
    rates: Sequence[Expression], candidates: Iterable[str], derived: Mapping[str, Expression]
) -> tuple[str, ...]:
    """Candidates that, all multiplied by c, multiply every rate by c. Empty if there are none."""
    chosen: list[str] = []
    powers = _powers(rates, chosen, derived)
    for name in candidates:
        trial = _powers(rates, [*chosen, name], derived)
        usable = all(p is not None and p <= _UNSCALED | _LINEAR for p in trial)
        if usable and any(p and 1 in p for p in _powers(rates, [name], derived)):
            chosen.append(name)
            powers = trial
        if all(p == _LINEAR for p in powers):
            return tuple(chosen)
    return ()


def are_proportional(
    rates: Sequence[Expression], names: Collection[str], derived: Mapping[str, Expression]
) -> bool:
    """Whether the names, all multiplied by c, multiply every rate by c."""
    return all(powers == _LINEAR for powers in _powers(rates, names, derived))


def _powers(
    rates: Sequence[Expression], scaled: Collection[str], derived: Mapping[str, Expression]
) -> list[_Powers]:
    known: dict[str, _Powers] = dict.fromkeys(scaled, _LINEAR)

    def of(formula: Expression) -> _Powers:
        powers: _Powers = fold(
            formula.tree, lambda _: _UNSCALED, lambda name: known.get(name, _UNSCALED), _combine
        )
        return powers

    for name, formula in derived.items():
        known[name] = of(formula)
    return [of(rate) for rate in rates]


def _combine(operator: str, operands: list[_Powers]) -> _Powers:
    known = [powers for powers in operands if powers is not None]
    if len(known) < len(operands):
        return None
    if operator in ("+", "-", "negate"):
        return frozenset().union(*known)
    if operator == "*":
        product = frozenset(a + b for a in known[0] for b in known[1])
        return product if max(product) <= 1 else None
    if operator == "/":
        return known[0] if known[1] == _UNSCALED else None
    return _UNSCALED if all(powers == _UNSCALED for powers in known) else None
