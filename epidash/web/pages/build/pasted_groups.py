"""Decides who makes up the population of a pasted model, and how many they are."""

import math

from epidash.content import TomlData
from epidash.errors import InputError
from epidash.models.definition import Model, check_model, draft_of
from epidash.models.eliminated import eliminated_groups, with_unit
from epidash.models.expression import names_in, parse, renamed
from epidash.models.not_people import Suspect, suspects
from epidash.web.pages.build.equation_files import with_trial_values
from epidash.web.pages.build.numbers import Scale, evaluated, number

#: A model in shares has a population of 1, so its own N becomes a parameter of this name.
HEAD_COUNT = "N_total"


def with_groups(data: TomlData) -> tuple[TomlData, list[str]]:
    """The data with units and a population, and a note on each choice that was made."""
    data, notes = _with_units(data)
    draft = draft_of(with_trial_values(data))
    groups = eliminated_groups(draft) if draft else []
    if not groups:
        return _with_population_from_starts(data), notes
    size, parameters = groups[0].size, data["parameters"]
    if size == 1 and "N" in _names_used(data):
        note = f"The numbers are shares, so N is the parameter {HEAD_COUNT}."
        return _with_head_count(data), [*notes, note]
    is_only_size = len(groups) == 1 and "population" not in data["defaults"]
    if is_only_size and size in parameters and "N" not in _names_used(data):
        note = f"{size} is the population, so it is written N."
        return _with_population_named(data, str(size)), [*notes, note]
    for name in sorted(name for group in groups for name in names_in(group.size)):
        if name in parameters and "default" not in parameters[name]:
            raise InputError(
                "{name} is the size of a group. Give its value, as in {name} = 1000.",
                code="group_size_missing",
                name=name,
            )
    return data, notes


def _with_units(data: TomlData) -> tuple[TomlData, list[str]]:
    trial = with_trial_values(data)
    model = check_model(trial)
    if not isinstance(model, Model):
        # The starts may fit the population only once some compartments have a unit.
        model = check_model(trial | {"defaults": {}})
    if not isinstance(model, Model):
        return data, []
    compartments = {name: name for name in data["equations"]}
    notes = []
    for found in suspects(model):
        typed = found._replace(names=tuple(n for n in found.names if n in compartments))
        is_complete = typed == found and not set(found.names).isdisjoint(model.susceptible)
        if found.verdict != "people":
            compartments = with_unit(compartments, typed.names, found.unit)
            notes.append(_unit_note(typed, has_susceptible=is_complete))
        elif not model.unit(found.names[0]):
            notes.append(
                f"{typed.reason}. Its names or its size suggest people, such as the other sex, "
                "so it counts in the population. If these are vectors, give them a Unit and "
                "untick Counts as ill after you create the model, and lower the Population."
            )
    return data | {"compartments": compartments}, notes


def _unit_note(suspect: Suspect, *, has_susceptible: bool) -> str:
    note = (
        f'{suspect.reason}. So it has the unit "{suspect.unit}", and is no part of the '
        "population, the ill or the totals. If these are people"
    )
    if suspect.unit == "vectors" and not has_susceptible:
        return f"{note}, paste equations for the susceptible of each group too."
    return (
        f"{note}, clear their Unit and tick Counts as ill after you create the model, and add "
        "them to the Population."
    )


def _with_population_from_starts(data: TomlData) -> TomlData:
    """Adds up the people's starts, if the remainder has one and no population is given."""
    initial = data["defaults"].get("initial", {})
    model = check_model(with_trial_values(data))
    if "population" in data["defaults"] or not isinstance(model, Model):
        return data
    counts = [amount for name, amount in initial.items() if name in model.people]
    if model.remainder not in initial or any(isinstance(each, str) for each in counts):
        return data
    population = number(f"{sum(counts):.15g}")
    # Books in shares start from S = 1 and a trace of infection.
    if math.isclose(population, 1, rel_tol=0.002):
        population = 1
        initial = {name: amount for name, amount in initial.items() if name != model.remainder}
    return data | {
        "defaults": {"population": population} | ({"initial": initial} if initial else {})
    }


def _with_head_count(data: TomlData) -> TomlData:
    defaults, entry = dict(data["defaults"]), {}
    if count := defaults.pop("population", None):
        entry = {"default": count, "range": Scale("").usual_range(count)}
    parameters = data["parameters"] | {HEAD_COUNT: entry}
    return _renamed(data, "N", HEAD_COUNT) | {"defaults": defaults, "parameters": parameters}


def _with_population_named(data: TomlData, name: str) -> TomlData:
    parameters, defaults = dict(data["parameters"]), data["defaults"]
    if size := evaluated(parameters.pop(name).get("default")):
        defaults = {"population": number(f"{size:.15g}")} | defaults
    return _renamed(data, name, "N") | {"defaults": defaults, "parameters": parameters}


def _names_used(data: TomlData) -> set[str]:
    formulas = [*data["equations"].values(), *(d["formula"] for d in data["derived"].values())]
    return {name for formula in formulas for name in parse(formula).names}


def _renamed(data: TomlData, old: str, new: str) -> TomlData:
    return data | {
        "equations": {name: renamed(text, {old: new}) for name, text in data["equations"].items()},
        "derived": {
            name: {"formula": renamed(entry["formula"], {old: new})}
            for name, entry in data["derived"].items()
        },
    }
