"""A model split into bands. It is a model like any other, so the same engine solves it."""

import threading
from collections.abc import Sequence
from functools import cached_property

import cachetools

from epidash.models.bands import Bands, ContactChange
from epidash.models.definition import Model
from epidash.models.parts import Compartment, Parameter
from epidash.models.split_equations import SplitEquations
from epidash.models.split_layout import TALLIES, Layout, contact_parameter, in_band

_TALLY = Compartment(label="A running total", unit="events")
_CONTACT_FACTOR = Parameter(label="Contacts", default=1, range=(0, 1))


class SplitModel(Model):
    """Its flows keep the plain model's formulas, for messages. `equations` has the real rates."""

    model_config = Model.model_config | {"arbitrary_types_allowed": True}
    layout: Layout

    @cached_property
    def equations(self) -> SplitEquations:
        return SplitEquations(self.layout)

    @cached_property
    def is_linear_in_cases(self) -> bool:
        return self.layout.model.is_linear_in_cases

    def places(self, name: str, bands: Sequence[str] | None = None) -> list[int]:
        return self.indexes(self.layout.lifted([name], bands))


@cachetools.cached(
    cachetools.LRUCache(8),
    key=lambda model, *others: (id(model), *others),
    lock=threading.Lock(),
)
def split_model(
    model: Model,
    bands: Bands,
    varying: tuple[str, ...],
    contact_changes: tuple[ContactChange, ...],
    counted: tuple[bool, ...],
) -> SplitModel:
    """Takes the fields of a `Layout`. The result keeps `model` alive, so its id stays its own."""
    layout = Layout(model, bands, varying, contact_changes, counted)
    compartments = {
        each: compartment
        for name, compartment in model.compartments.items()
        for each in layout.lifted([name])
    }
    compartments |= dict.fromkeys(layout.lifted(TALLIES), _TALLY)
    parameters = model.parameters | {
        in_band(name, label): model.parameters[name] for name in varying for label in bands.labels
    }
    parameters |= {contact_parameter(i): _CONTACT_FACTOR for i in range(len(contact_changes))}
    fields = {name: getattr(model, name) for name in Model.model_fields}
    fields |= {
        "compartments": {name: compartments[name] for name in layout.names},
        "parameters": parameters,
        "flows": tuple(layout.flows),
        **{
            key: tuple(layout.lifted(fields[key])) for key in ("infected", "prevalence", "hospital")
        },
    }
    return SplitModel.model_construct(layout=layout, **fields)
