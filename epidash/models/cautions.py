"""What is allowed in a model file, but is more often a slip than meant."""

import weakref
from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

from epidash.errors import KeyPath, quote
from epidash.models.definition import Model
from epidash.models.equations import Array, Equations
from epidash.models.expression import Node, Operation, names_in
from epidash.models.not_people import counted_as_people
from epidash.models.parts import Flow
from epidash.models.trials import trial_rates
from epidash.models.unit_slips import unit_slips

CautionKind = Literal[
    "drains",
    "equation as birth",
    "negative",
    "no infection",
    "not infected",
    "not people",
    "pi",
    "repeated",
    "time unit",
    "transmits",
    "twice",
    "unconnected",
    "units",
    "unmarked",
    "unplaced",
    "unused",
]


class Caution(NamedTuple):
    kind: CautionKind
    path: KeyPath
    message: str


_found: weakref.WeakKeyDictionary[Equations, list[Caution]] = weakref.WeakKeyDictionary()


def cautions(model: Model) -> list[Caution]:
    # A drag asks again at every step. A model cannot be a key, but its compiled equations can.
    if model.equations not in _found:
        checks = (_unplaced, _as_births, _draining, _infections, _transmitting, _time_units)
        more = (_not_people, _people_into_things, _repeated_flows, _unconnected, _unused, _stray_pi)
        _found[model.equations] = [each for check in (*checks, *more) for each in check(model)]
    return list(_found[model.equations])


def _trial_rates(model: Model, empty: Collection[str]) -> Array:
    """Rates, as (flows, days), with people everywhere but in `empty`, and no parameter at 0."""
    values = {name: p.default or sum(p.range) / 2 for name, p in model.parameters.items()}
    return trial_rates(model, model.default_values() | values, model.compartments.keys() - empty)


def _signed_terms(node: Node, sign: int = 1) -> Iterator[tuple[int, Node]]:
    match node:
        case Operation("+" | "-" as operator, (left, right)):
            yield from _signed_terms(left, sign)
            yield from _signed_terms(right, sign if operator == "+" else -sign)
        case Operation("negate", (operand,)):
            yield from _signed_terms(operand, -sign)
        case Operation("*" | "/" as operator, (left, right)) if (
            len(terms := [*_signed_terms(left, sign)]) == 1
        ):
            yield terms[0][0], Operation(operator, (terms[0][1], right))
        case _:
            yield sign, node


def _as_births(model: Model) -> Iterator[Caution]:
    """A birth that also takes from its own compartment, where nothing else does."""
    if model.written_as_equations:
        return
    left = {flow.source for flow in model.flows}
    for index, flow in enumerate(model.flows):
        if flow.source or flow.target in left:
            continue
        terms = _signed_terms(flow.rate.tree)
        if any(sign < 0 and flow.target in names_in(term) for sign, term in terms):
            message = (
                f"This looks like the whole equation of {flow.target}, typed as a birth. The "
                "curves may be right, but R₀ and the totals need each term as a flow of its own, "
                "with its From and To. Or give the model as equations."
            )
            yield Caution("equation as birth", ("flows", index, "rate"), message)


def _transmitting(model: Model) -> Iterator[Caution]:
    """A compartment outside `infected` that makes new cases although nobody is infected."""
    entering = [i for i, f in enumerate(model.flows) if f.target in model.infected]
    for name in model.compartments:
        if name in (*model.infected, *model.susceptible, model.remainder):
            continue
        with_it, without = (_trial_rates(model, {*model.infected, *e}) for e in ((), (name,)))
        is_fed = any(flow.target == name for flow in model.flows)
        if is_fed and any(with_it[i].max() > 0 and not without[i].any() for i in entering):
            message = (
                f"{name} gives rise to new cases, but it is not listed as infected, so R₀ leaves "
                "it out. List it as infected."
            )
            yield Caution("transmits", ("compartments", name), message)


def _time_units(model: Model) -> Iterator[Caution]:
    for name, message in unit_slips(model):
        yield Caution("time unit", ("parameters", name, "unit"), message)


def _not_people(model: Model) -> Iterator[Caution]:
    for suspect, message in counted_as_people(model):
        yield Caution("not people", ("compartments", suspect.names[0], "unit"), message)


def _people_into_things(model: Model) -> Iterator[Caution]:
    for index, flow in enumerate(model.flows):
        if flow.source in model.people and flow.target and (unit := model.unit(flow.target)):
            message = (
                f"This takes people out of {flow.source} and turns them into {quote(unit)}. "
                "If they shed them, leave From empty."
            )
            yield Caution("units", ("flows", index, "from"), message)


def _unplaced(model: Model) -> Iterator[Caution]:
    for name, message in model.unplaced_terms:
        yield Caution("unplaced", ("equations", name), message)


def _draining(model: Model) -> Iterator[Caution]:
    ends = {end for flow in model.flows for end in (flow.source, flow.target) if end}
    # An equation's doubtful terms have been named already.
    named = {name for name, _ in model.unplaced_terms}
    rates = {name: _trial_rates(model, {name}) for name in ends}
    for index, flow in enumerate(model.flows):
        path = ("flows", index, "rate")
        if {flow.source, flow.target} & named:
            continue
        if flow.source and (rates[flow.source][index] > 0).any():
            yield Caution(
                "drains",
                path,
                f"This flow goes on when {flow.source} is empty, so it can drain {flow.source} "
                "below zero. A rate is the whole flow, in people a day, not a rate per person.",
            )
        elif flow.target and (rates[flow.target][index] < 0).any():
            yield Caution(
                "negative",
                path,
                f"This rate can be negative, which takes people out of {flow.target} even when "
                "it is empty. A flow needs no minus sign: its ends give the direction.",
            )


def _looks_like_infection(model: Model, flow: Flow) -> bool:
    """Whether cases drive healthy people along it, to where they are or will be infected."""
    if flow.source in (None, *model.infected) or flow.target in (None, model.remainder):
        return False
    if not model.equations.depends_on(flow.rate) & set(model.infected):
        return False
    # A latent stage that is not marked as infected yet.
    onward = (f.target for f in model.flows if f.source == flow.target and f.kind is None)
    is_latent = flow.source == model.remainder and any(n in model.infected for n in onward)
    is_only_one = flow.source == model.remainder and not model.susceptible
    return flow.target in model.infected or is_latent or is_only_one


def _infections(model: Model) -> Iterator[Caution]:
    unmarked = [
        index
        for index, flow in enumerate(model.flows)
        if flow.kind != "infection" and _looks_like_infection(model, flow)
    ]
    for index in unmarked:
        message = "This flow looks like an infection. Unless it is marked as one, R₀ leaves it out."
        yield Caution("unmarked", ("flows", index, "kind"), message)
    if not unmarked and all(flow.kind != "infection" for flow in model.flows):
        message = "No flow is marked as an infection, so there is no R₀ and no count of cases."
        yield Caution("no infection", ("flows",), message)
    for index, flow in enumerate(model.flows):
        if flow.kind == "infection" and flow.source in model.infected:
            message = (
                f"People in {flow.source} are infected already, so marking this flow as an "
                "infection counts them twice and changes R₀."
            )
            yield Caution("twice", ("flows", index, "kind"), message)
    for name in model.prevalence:
        if name not in model.infected and name not in model.hospital:
            message = f"{name} counts as ill but not as infected, so R₀ leaves it out."
            yield Caution("not infected", ("compartments", name), message)


def _repeated_flows(model: Model) -> Iterator[Caution]:
    first: dict[object, int] = {}
    for index, flow in enumerate(model.flows):
        if (earlier := first.setdefault((flow.arrow, flow.rate.tree), index)) != index:
            message = (
                f"This repeats flow {earlier + 1}. One flow gives both the loss in one equation "
                "and the gain in the other."
            )
            yield Caution("repeated", ("flows", index), message)


def _unconnected(model: Model) -> Iterator[Caution]:
    ends = {end for flow in model.flows for end in (flow.source, flow.target)}
    ends |= {end for measure in model.measures for end in (measure.source, measure.target)}
    for name, compartment in model.compartments.items():
        if name not in ends and not compartment.start:
            message = f"No flow enters or leaves {name}, so it never changes."
            yield Caution("unconnected", ("compartments", name), message)


def _stray_pi(model: Model) -> Iterator[Caution]:
    """Outside a season, a paper's π is nearly always a rate of births or a share."""
    if "π" in {*model.compartments, *model.parameters, *model.derived}:
        return
    for index, flow in enumerate(model.flows):
        if "π" in flow.rate.names and "t" not in model.equations.depends_on(flow.rate):
            message = "π is the number 3.14159… here, as the model has no parameter of that name."
            yield Caution("pi", ("flows", index, "rate"), message)


def _unused(model: Model) -> Iterator[Caution]:
    formulas = [flow.rate for flow in model.flows]
    formulas += [each.start for each in model.compartments.values() if each.start]
    formulas += [each.formula for each in model.derived.values() if each.label]
    used = model.lags.union(*map(model.equations.depends_on, formulas))
    for name in model.parameters:
        if name not in used:
            message = f"No rate uses {name}, so its slider would do nothing."
            yield Caution("unused", ("parameters", name), message)
