"""A scenario with ages, as the engine solves it: on the split model, with its changes by band."""

import dataclasses
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from epidash.models.bands import ContactChange
from epidash.models.columns import INFECTIONS
from epidash.models.definition import Model
from epidash.models.disease_free import Reference, everyone_susceptible, reference_state
from epidash.models.equations import Array, Value
from epidash.models.split import SplitModel, split_model
from epidash.models.split_layout import Layout, contact_parameter
from epidash.simulation.scenario import Scenario
from epidash.simulation.scenario_format import Intervention


@dataclasses.dataclass(frozen=True, kw_only=True)
class SplitScenario(Scenario):
    model: SplitModel
    #: The scenario that was split. Its model is the plain one.
    plain: Scenario

    @property
    def layout(self) -> Layout:
        return self.model.layout

    @cached_property
    def values(self) -> dict[str, float]:
        changes = range(len(self.layout.contact_changes))
        contacts = dict.fromkeys(map(contact_parameter, changes), 1.0)
        return self.plain.values | contacts | self.band_values(self.plain.parameters)

    def band_values(self, values: Mapping[str, Value]) -> dict[str, Value]:
        """Gives each band's value of those parameters that differ by band."""
        factors = self.plain.ages.factors if self.plain.ages else {}
        ones = np.ones(len(self.layout.bands))
        return {
            each: values[name] * float(factor)
            for name in self.layout.varying
            if name in values
            for each, factor in zip(
                self.layout.lifted([name]), factors.get(name, ones), strict=True
            )
        }

    @cached_property
    def start(self) -> Array:
        """Every band starts with the same share of cases."""
        return self.layout.spread(np.column_stack([each.start for each in self._as_each_band]))

    @cached_property
    def reference(self) -> Reference:
        model = self.plain.model
        healthy = [everyone_susceptible(model, each.values) for each in self._as_each_band]
        return reference_state(
            self.model, self.values, self.layout.spread(np.column_stack(healthy))
        )

    @cached_property
    def _as_each_band(self) -> list[Scenario]:
        """The plain scenario with each band's parameters, or once if its start uses none."""
        layout, model = self.layout, self.plain.model
        used = {
            name for each in model.compartments.values() if each.start for name in each.start.names
        }
        if not (names := [name for name in layout.varying if name in used]):
            return [self.plain]
        return [
            self.plain.with_parameters(
                {name: self.values[layout.lifted([name], [label])[0]] for name in names}
            )
            for label in layout.bands.labels
        ]

    @cached_property
    def out_of_reach(self) -> frozenset[str]:
        return frozenset(self.layout.lifted(self.plain.out_of_reach))


def as_solved(scenario: Scenario, counting: Model | None = None) -> Scenario:
    """Gives the scenario itself, or with ages its split form.

    `counting` is a copy of the model whose marked flows are added up in place of the infections.
    """
    if scenario.ages is None:
        return scenario
    ages, changes = scenario.ages, scenario.interventions
    of_contacts = [item for item in changes if item.setting]
    targeted = {name for x in changes if x.bands and not x.setting for name in x.targets}
    counted = (counting or scenario.model).equations.counted_stoichiometry[INFECTIONS]
    model = split_model(
        scenario.model,
        ages.bands,
        tuple(sorted(targeted | ages.factors.keys())),
        tuple(ContactChange(x.setting or "all", x.bands or ()) for x in of_contacts),
        tuple(counted.astype(bool).tolist()),
    )
    layout = model.layout
    interventions = [_on_parameters(item, layout) for item in changes if not item.setting]
    interventions += [
        item.model_copy(update={"parameter": contact_parameter(index)})
        for index, item in enumerate(of_contacts)
    ]
    series: dict[str, Value] = {
        each: points for name, points in scenario.series.items() for each in _names(name, layout)
    }
    fields = {field.name: getattr(scenario, field.name) for field in dataclasses.fields(Scenario)}
    fields |= {
        "model": model,
        "interventions": tuple(interventions),
        "series": series,
        "ages": None,
    }
    return SplitScenario(plain=scenario, **fields)


def in_given_order(scenario: Scenario, solved: Scenario) -> list[Intervention]:
    """The interventions of `as_solved(scenario)`, each in the place that it has in `scenario`."""
    given = scenario.interventions
    places = sorted(range(len(given)), key=lambda place: bool(given[place].setting))
    return [solved.interventions[places.index(place)] for place in range(len(given))]


def _on_parameters(item: Intervention, layout: Layout) -> Intervention:
    targets = [each for name in item.targets for each in _names(name, layout, item.bands)]
    return item.model_copy(update={"parameter": targets})


def _names(name: str, layout: Layout, bands: tuple[str, ...] | None = None) -> list[str]:
    return layout.lifted([name], bands) if name in layout.varying else [name]
