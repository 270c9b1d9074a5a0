"""What a plan is judged by, and what the user asks of it."""

import dataclasses
from collections.abc import Mapping
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, field_validator

from epidash.errors import THIS_FIELD, InputError, unknown
from epidash.schema import Number, Schema, WholeNumber

MAX_FREE = 24

Outcome = Literal["peak_size", "hospital_peak", "total_infected", "total_deaths"]
#: Effort is the cut times the days. A share is that of a campaign's every round.
Cost = Literal["effort", "doses", "cut", "days", "share"]
Quantity = Outcome | Cost

OUTCOMES: tuple[Outcome, ...] = ("peak_size", "hospital_peak", "total_infected", "total_deaths")
PUBLIC: tuple[Quantity, ...] = (*OUTCOMES, "effort", "doses")


@dataclasses.dataclass(frozen=True)
class Aim:
    minimize: Quantity
    at_most: Mapping[Quantity, float] = dataclasses.field(default_factory=dict)

    @property
    def quantities(self) -> list[Quantity]:
        return list(dict.fromkeys([self.minimize, *self.at_most]))

    @property
    def outcome(self) -> Outcome | None:
        """The outcome that the user cares about: the one to lower, or else the first limited."""
        return next((each for name in self.quantities for each in OUTCOMES if each == name), None)


class Request(Schema):
    """The arguments of `optimize`."""

    free: Annotated[dict[str, tuple[Number, Number]], Field(min_length=1, max_length=MAX_FREE)]
    minimize: Quantity
    at_most: dict[Quantity, Annotated[Number, Field(ge=0)]] = {}
    seed: Annotated[WholeNumber, Field(ge=0, lt=2**32)] = 0

    @property
    def aim(self) -> Aim:
        return Aim(self.minimize, self.at_most)

    @field_validator("free", mode="before")
    @classmethod
    def _require_pairs(cls, free: Any) -> Any:
        if not isinstance(free, Mapping):
            return free
        for name, bounds in free.items():
            is_list = isinstance(bounds, list | tuple) or np.ndim(bounds) == 1
            if not is_list or len(bounds) != 2:
                raise InputError(
                    "{field} must give {name!r} two bounds, as in (0, 200), not {value!r}.",
                    code="not_bounds",
                    field=THIS_FIELD,
                    name=name,
                    value=bounds,
                )
        return {name: tuple(bounds) for name, bounds in free.items()}


def read_request(free: object, minimize: object, at_most: object, seed: object) -> Request:
    named = [("minimize", minimize)]
    named += [("at_most", name) for name in at_most] if isinstance(at_most, Mapping) else []
    for where, name in named:
        if not isinstance(name, str) or name not in PUBLIC:
            raise unknown("quantity", name, PUBLIC, where)
    limits = {} if at_most is None else at_most
    return Request.read(
        {"free": free, "minimize": minimize, "at_most": limits, "seed": seed}, "optimize"
    )
