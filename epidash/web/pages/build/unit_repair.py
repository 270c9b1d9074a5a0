"""The repair that gives a unit to vectors or pathogens that a model counts as people."""

from epidash.content import TomlData
from epidash.models.definition import Model, check_model
from epidash.models.eliminated import with_unit
from epidash.models.not_people import Suspect, counted_as_people


def give_unit(data: TomlData, name: str) -> None:
    """Gives it to the group that starts with `name`. Raises LookupError if there is none."""
    model = check_model(data)
    if not isinstance(model, Model):
        raise LookupError
    suspect = {each.names[0]: each for each, _ in counted_as_people(model)}[name]
    written = data.get("equations") or data["compartments"]
    listed = {each: each for each in written} | data.get("compartments", {})
    names = [each for each in suspect.names if each in listed]
    if "compartments" in data and data["compartments"].keys() >= written.keys():
        listed = data["compartments"]
    data["compartments"] = with_unit(listed, names, suspect.unit)
    if "prevalence" in data:
        ill = [each for each in model.prevalence if each not in suspect.names]
        people = (each for each in model.people if each not in suspect.names)
        data["prevalence"] = ill or [each for each in people if each in model.infected]
    if (population := _population_without(model, suspect)) != model.defaults.population:
        data["defaults"]["population"] = int(population) if population % 1 == 0 else population


def _population_without(model: Model, suspect: Suspect) -> float:
    """The population less the suspects, where it plainly was the sum of both."""
    population, initial = model.defaults.population, model.defaults.initial or {}
    counts = {name: amount for name, amount in initial.items() if not isinstance(amount, str)}
    rest = population - sum(counts.get(name, 0) for name in suspect.names)
    uses_population = any("N" in model.equations.depends_on(flow.rate) for flow in model.flows)
    is_sum = (
        sum(counts.values()) == population if model.remainder in counts else not uses_population
    )
    is_given = "population" in model.defaults.model_fields_set
    return rest if is_given and is_sum and counts == initial and rest >= 1 else population
