"""Where each compartment and flow of a model goes when the model is split into bands.

The state has each compartment of people band by band, then the compartments that stay whole, and
then each band's infections and deaths so far. The flows are the model's, band by band, and then
those of ageing.
"""

import dataclasses
import itertools
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from epidash.models.band_rates import is_birth
from epidash.models.bands import Bands, ContactChange
from epidash.models.columns import DEATHS, TOTAL_COUNT
from epidash.models.definition import Model
from epidash.models.equations import Array
from epidash.models.parts import Flow
from epidash.models.reach import reached_from

TALLIES = ("infections so far", "deaths so far")


def in_band(name: str, label: str) -> str:
    return f"{name} ({label})"


def contact_parameter(index: int) -> str:
    """Names the factor of a contact change. It is 1 except while its intervention acts."""
    return f"contacts {index}"


@dataclasses.dataclass(frozen=True, eq=False)
class Layout:
    model: Model
    bands: Bands
    #: The parameters that have a value for each band.
    varying: tuple[str, ...]
    contact_changes: tuple[ContactChange, ...]
    #: For each of the model's flows, whether it adds to the infections so far.
    counted: tuple[bool, ...]

    @cached_property
    def whole(self) -> tuple[str, ...]:
        return tuple(name for name in self.model.compartments if name not in self.model.people)

    @cached_property
    def ill(self) -> tuple[str, ...]:
        """The infected compartments that count people. Bands see these in each other."""
        return tuple(name for name in self.model.people if name in self.model.infected)

    @cached_property
    def names(self) -> list[str]:
        return [*self.lifted(self.model.people), *self.whole, *self.lifted(TALLIES)]

    def lifted(self, names: Iterable[str], labels: Iterable[str] | None = None) -> list[str]:
        """Gives the split names of some compartments or parameters, in some bands or in all."""
        wanted = self.bands.labels if labels is None else tuple(labels)
        return [
            each
            for name in names
            for each in ([name] if name in self.whole else [in_band(name, x) for x in wanted])
        ]

    @cached_property
    def births(self) -> list[int]:
        """The flows that enter the first band. Groups that are not ages have their own births."""
        flows = enumerate(self.model.flows)
        return [i for i, flow in flows if self.bands.are_ages and is_birth(self.model, flow)]

    @cached_property
    def ageing(self) -> tuple[str, ...]:
        """The compartments whose people grow older: the living, in a model with births."""
        model = self.model
        moves = [(flow.source, flow.target) for flow in model.flows if flow.kind != "death"]
        ends = [flow.target for flow in model.flows if flow.target and flow.kind == "death"]
        dead = reached_from(ends, moves) - reached_from([model.remainder], moves)
        return tuple(name for name in model.people if self.births and name not in dead)

    @cached_property
    def ageing_per_birth(self) -> Array:
        """The rate of leaving each band but the last, over the birth rate. It keeps the shares."""
        shares = self.bands.shares
        rates: Array = (1 - np.cumsum(shares)[:-1]) / shares[:-1]
        return rates

    @cached_property
    def flow_weights(self) -> Array:
        """Turns rates at full scale, as (flows, bands), into people a day."""
        model, bands = self.model, self.bands
        infects = [flow.kind == "infection" and flow.target in model.people for flow in model.flows]
        weights: Array = bands.shares * np.where(np.c_[infects], bands.susceptibility, 1)
        return weights

    @cached_property
    def flows(self) -> list[Flow]:
        labels, flows = self.bands.labels, []
        for index, flow in enumerate(self.model.flows):
            for label in labels:
                ends = {
                    "source": self._end(flow.source, label),
                    "target": self._end(flow.target, labels[0] if index in self.births else label),
                }
                flows.append(flow.model_copy(update=ends))
        for name in self.ageing:
            places = self.lifted([name])
            for younger, older in itertools.pairwise(places):
                ends = {"source": younger, "target": older}
                flows.append(self.model.flows[self.births[0]].model_copy(update=ends))
        return flows

    def _end(self, name: str | None, label: str) -> str | None:
        return name and self.lifted([name], [label])[0]

    @cached_property
    def counted_stoichiometry(self) -> Array:
        """As that of `Equations`: a row for each name, and two more for the totals."""
        rows = {name: index for index, name in enumerate(self.names)}
        signs = np.zeros((len(rows) + TOTAL_COUNT, len(self.flows)))
        for column, flow in enumerate(self.flows):
            for name, sign in ((flow.source, -1), (flow.target, 1)):
                if name:
                    signs[rows[name], column] = sign
        deaths = self.model.equations.counted_stoichiometry[DEATHS]
        tallies = np.kron([self.counted, deaths], np.eye(len(self.bands)))
        signs[len(rows) - len(tallies) : len(rows), : tallies.shape[1]] = tallies
        signs[len(rows) :, : tallies.shape[1]] = np.repeat(
            [self.counted, deaths], len(self.bands), axis=1
        )
        return signs

    def spread(self, sizes: Array) -> Array:
        """Splits sizes at full scale, as (compartments, bands or 1, ...), into a state."""
        model, batch = self.model, sizes.shape[2:]
        shared = sizes * self.bands.shares.reshape(-1, *(1 for _ in batch))
        people = shared[model.indexes(model.people)].reshape(-1, *batch)
        whole = shared[model.indexes(self.whole)].sum(axis=1)
        return np.concatenate([people, whole, np.zeros((len(TALLIES) * len(self.bands), *batch))])

    @cached_property
    def merging(self) -> Array:
        """The matrix that turns split rows into the model's own rows."""
        model, rows = self.model, {name: index for index, name in enumerate(self.names)}
        matrix = np.zeros((len(rows) + TOTAL_COUNT, len(model.compartments) + TOTAL_COUNT))
        for column, name in enumerate(model.compartments):
            matrix[[rows[each] for each in self.lifted([name])], column] = 1
        matrix[-TOTAL_COUNT:, -TOTAL_COUNT:] = np.eye(TOTAL_COUNT)
        return matrix

    def by_band(self, rows: Array) -> Array:
        """Turns split rows into (..., bands, the compartments of people and then the totals)."""
        count, people = len(self.bands), len(self.model.people)
        tallies = rows[..., -TOTAL_COUNT - len(TALLIES) * count : -TOTAL_COUNT]
        split = np.concatenate([rows[..., : people * count], tallies], axis=-1)
        return split.reshape(*rows.shape[:-1], -1, count).swapaxes(-1, -2)
