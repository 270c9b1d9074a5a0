"""Finds the compartments that are, by a model's structure, vectors or pathogens and not people."""

from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

from epidash.models.amounts import people
from epidash.models.definition import Model
from epidash.models.name_hints import is_named_people, is_named_vector
from epidash.models.parts import Flow
from epidash.models.reach import reached_from
from epidash.models.trials import trial_rates

Group = tuple[str, ...]
Unit = Literal["vectors", "pathogens"]

# The two sexes are about equally many, and vectors seldom are as many as their hosts.
_MAX_RATIO_OF_SEXES = 1.25


class Suspect(NamedTuple):
    """Compartments whose structure is that of vectors or of pathogens."""

    names: Group
    unit: Unit
    #: What names, starts and stages add. Two sexes have the structure of host and vector.
    verdict: Literal["not people", "people", "unclear"]

    @property
    def reason(self) -> str:
        """What the structure shows, as the start of a sentence."""
        listed = ", ".join(self.names)
        if self.unit == "pathogens":
            return f"Nobody moves into {listed}: the infected shed into it, and it decays"
        return (
            f"The group of {listed} exchanges nobody with the population, and its cases do not "
            "infect each other"
        )


def suspects(model: Model) -> list[Suspect]:
    """Every such set of compartments, whether or not it has a unit already."""
    groups = _groups(model)
    if len(groups) < 2:
        return []
    causes = _causes(model)
    hosts = next(group for group in groups if model.remainder in group)
    # Some papers give the mosquitoes' equations first.
    if is_named_vector(model, hosts, groups):
        others = (g for g in groups if _is_vector(model, hosts, g, causes))
        hosts = next((g for g in others if not is_named_vector(model, g, groups)), hosts)
    found = []
    for group in (each for each in groups if each != hosts):
        if _is_shed(model, group, causes):
            found.append(Suspect(group, "pathogens", "not people"))
        elif _is_vector(model, group, hosts, causes):
            found.append(_weighed(model, group, hosts, groups))
    return found


def counted_as_people(model: Model) -> Iterator[tuple[Suspect, str]]:
    """What the model counts as people although they plainly are not, each with a sentence."""
    for each in suspects(model):
        if each.verdict == "not people" and set(each.names) <= set(model.people):
            advice = (
                f"{each.reason}, as with {each.unit}. Without a unit they count as people, in "
                "the population and among the infected. If they are not people, give them a unit."
            )
            if each.unit == "vectors":
                advice += ' If they are, say so in a label, such as "Infected women".'
            yield each, advice


def _groups(model: Model) -> list[Group]:
    """The sets of compartments that flows join."""
    links = [(flow.source, flow.target) for flow in model.flows]
    links += [(target, source) for source, target in links]
    joined = (reached_from([name], links) for name in model.compartments)
    return list(dict.fromkeys(tuple(n for n in model.compartments if n in j) for j in joined))


def _causes(model: Model) -> list[tuple[Flow, set[str]]]:
    """Each infection or inflow, with the infected compartments that raise it."""
    # A parameter that is off by default would hide what its flow does.
    values = model.default_values()
    values |= {name: p.default or p.range[1] / 100 for name, p in model.parameters.items()}
    healthy = model.compartments.keys() - model.infected
    before = trial_rates(model, values, healthy)
    above = before + 1e-9 * abs(before)
    raised = {name: trial_rates(model, values, {*healthy, name}) > above for name in model.infected}
    return [
        (flow, {name for name in model.infected if raised[name][index].any()})
        for index, flow in enumerate(model.flows)
        if flow.kind == "infection" or not flow.source
    ]


def _is_shed(model: Model, group: Group, causes: list[tuple[Flow, set[str]]]) -> bool:
    """Whether it is filled only by what cases elsewhere shed, and every part of it drains."""
    arrivals = [(flow, names) for flow, names in causes if flow.target in group]
    shedders = {name for _, names in arrivals for name in names} - set(group)
    drained = {flow.source for flow in model.flows}
    is_caught = any(flow.kind == "infection" for flow, _ in arrivals)
    is_infectious = set(group) <= set(model.infected)
    return is_infectious and not is_caught and bool(shedders) and drained >= {*group, *shedders}


def _is_vector(
    model: Model, group: Group, hosts: Group, causes: list[tuple[Flow, set[str]]]
) -> bool:
    """Whether it catches the infection from the hosts and passes it on, but never to itself."""
    caught_from: set[str] = set()
    infects_others = False
    for flow, names in causes:
        if flow.kind == "infection" and flow.target in group:
            # A mosquito may be born infected.
            caught_from |= names if flow.source else names - set(group)
        elif not names.isdisjoint(group) and flow.target in model.infected:
            infects_others = True
    return infects_others and not caught_from.isdisjoint(hosts) and caught_from.isdisjoint(group)


def _weighed(model: Model, group: Group, hosts: Group, groups: list[Group]) -> Suspect:
    """Tells vectors from the other sex: by names, then by stages, then by numbers."""
    if is_named_vector(model, group, groups):
        return Suspect(group, "vectors", "not people")
    if is_named_people(model, group, hosts):
        return Suspect(group, "vectors", "people")
    # A vector stays infected for the rest of its short life.
    if not _recovers(model, group) and _recovers(model, hosts):
        return Suspect(group, "vectors", "not people")
    size, population = _size(model, group), model.defaults.population
    host_size = _size(model, hosts) if _size(model, [model.remainder]) else population - size
    is_even = max(size, host_size) <= _MAX_RATIO_OF_SEXES * min(size, host_size)
    return Suspect(group, "vectors", "people" if is_even else "unclear")


def _recovers(model: Model, group: Group) -> bool:
    """Whether its cases move on alive to a compartment that is not infected."""
    leaving = (f for f in model.flows if f.source in group and f.source in model.infected)
    return any(f.target and f.target not in model.infected and f.kind != "death" for f in leaving)


def _size(model: Model, names: Collection[str]) -> float:
    """How many start in these compartments, as far as the file says."""
    initial, values = model.defaults.initial or {}, model.default_values()
    starts = (model.compartments[name].start for name in names)
    built_in = sum(start.evaluate(values) for start in starts if start)
    return built_in + sum(people(initial.get(name, 0), values["N"]) for name in names)
