"""The groups that a population is split into, and how they meet."""

import dataclasses
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from epidash.models.equations import Array

Setting = Literal["home", "school", "work", "community", "all"]


class ContactChange(NamedTuple):
    """The contacts that one intervention scales: those in a setting that involve some bands."""

    setting: Setting
    labels: tuple[str, ...]


@dataclasses.dataclass(frozen=True, eq=False)
class Bands:
    labels: tuple[str, ...]
    #: Of the population. They add up to 1.
    shares: Array
    #: By setting: the contacts a day of one person in band i with band j. They are reciprocal.
    contacts: Mapping[Setting, Array]
    susceptibility: Array
    #: Whether people move up through the bands as they grow older.
    are_ages: bool

    def __len__(self) -> int:
        return len(self.labels)

    @cached_property
    def all_contacts(self) -> Array:
        total: Array = np.sum(list(self.contacts.values()), axis=0)
        return total

    @cached_property
    def contact_scale(self) -> float:
        """The largest eigenvalue of the contacts. Dividing by it keeps a model's R0."""
        return float(np.abs(np.linalg.eigvals(self.all_contacts)).max())

    def mask(self, labels: Sequence[str] | None) -> np.ndarray:
        """Marks the named bands, or all of them if none is named."""
        return np.isin(self.labels, labels or self.labels)


def reciprocal(contacts: Array, shares: Array) -> Array:
    """Averages what two bands report of each other, since each contact has two ends."""
    totals = contacts * shares[:, None]
    balanced: Array = (totals + totals.T) / 2 / shares[:, None]
    return balanced
