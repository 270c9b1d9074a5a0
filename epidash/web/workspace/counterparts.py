"""Finds the parts of one model that mean the same in another.

A name is not enough: `beta` is a recovery rate in one model, and spread in most.
"""

from epidash.models.definition import Model


def same_parameters(old: Model, new: Model) -> dict[str, str]:
    """Maps parameters to those with the same label, or durations to those of the same stage."""
    found: dict[str, str] = {}
    for is_same in (_have_one_label, _time_one_stage):
        for name, parameter in old.parameters.items():
            for other, candidate in new.parameters.items():
                is_free = name not in found and other not in found.values()
                same_unit = parameter.shown_unit == candidate.shown_unit
                if is_free and same_unit and is_same(old, name, new, other):
                    found[name] = other
    return found


def _have_one_label(old: Model, name: str, new: Model, other: str) -> bool:
    return old.label(name) == new.label(other)


def _time_one_stage(old: Model, name: str, new: Model, other: str) -> bool:
    arrows = _arrows_that_use(old, name)
    is_duration = old.parameters[name].is_duration
    return is_duration and bool(arrows) and arrows == _arrows_that_use(new, other)


def _arrows_that_use(model: Model, name: str) -> set[str]:
    return {flow.arrow for flow in model.flows if name in model.equations.depends_on(flow.rate)}


def same_compartments(old: Model, new: Model) -> set[str]:
    """Lists the names that stand for the same people in both models."""

    def is_same(name: str) -> bool:
        if old.unit(name) != new.unit(name):
            return False
        is_uninfected = name not in old.infected and name not in new.infected
        is_ill = name in old.prevalence and name in new.prevalence
        return is_uninfected or is_ill or old.label(name) == new.label(name)

    return set(filter(is_same, old.compartments.keys() & new.compartments.keys()))
