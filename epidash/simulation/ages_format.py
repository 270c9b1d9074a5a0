"""A scenario's `ages` as users write it."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from epidash.errors import THIS_FIELD, InputError
from epidash.schema import Label, Number, Schema, WholeNumber
from epidash.simulation.world_data import CONTACT_GROUPS, GROUP_YEARS

MAX_BANDS = 16
USUAL_EDGES = (0, 5, 20, 45, 65)
_LAST_EDGE = GROUP_YEARS * (CONTACT_GROUPS - 1)
_ABOUT_ALL = 0.011

_Size = Annotated[Number, Field(ge=0, le=1e15)]
_FEW = Field(min_length=1, max_length=MAX_BANDS)


class AgesInput(Schema):
    #: The lower edge of each age band. The other way to give groups is by `shares`.
    bands: Annotated[tuple[WholeNumber, ...], _FEW] | None = None
    labels: Annotated[tuple[Label, ...], _FEW] | None = None
    shares: Annotated[tuple[Annotated[_Size, Field(gt=0)], ...], _FEW] | None = None
    contacts: Annotated[tuple[Annotated[tuple[_Size, ...], _FEW], ...], _FEW] | None = None
    susceptibility: Annotated[tuple[_Size, ...], _FEW] | None = None
    parameters: dict[str, Annotated[tuple[Number, ...], _FEW]] = {}

    @property
    def edges(self) -> tuple[int, ...] | None:
        """None for groups that are not a country's ages."""
        return None if self.shares else self.bands or USUAL_EDGES

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.shares and (self.bands or not self.contacts)) or (self.labels and not self.shares):
            raise InputError(
                "{field} needs either 'bands', for a country's ages, or 'labels', 'shares' and "
                "'contacts', for groups of your own.",
                code="ages_kind",
                field=THIS_FIELD,
            )
        if self.bands:
            _check_edges(self.bands)
        if self.shares:
            _check_shares(self.shares)
        self._check_lengths(len(self.shares or self.edges or ()))
        if self.labels and len({label.strip() for label in self.labels} - {""}) < len(self.labels):
            raise InputError("Each group needs a label of its own.", code="ages_labels")
        if self.contacts and not any(map(any, self.contacts)):
            raise InputError("The contacts cannot all be 0.", code="ages_without_contacts")
        return self

    def _check_lengths(self, count: int) -> None:
        lists = {
            "labels": self.labels,
            "contacts": self.contacts,
            "susceptibility": self.susceptibility,
            **{f"contacts[{index}]": row for index, row in enumerate(self.contacts or ())},
            **{f"parameters.{name}": values for name, values in self.parameters.items()},
        }
        for name, listed in lists.items():
            if listed is not None and len(listed) != count:
                raise InputError(
                    "{name} needs {count} entries, one for each band, and has {found}.",
                    code="ages_lengths",
                    name=name,
                    count=count,
                    found=len(listed),
                )


def _check_edges(edges: tuple[int, ...]) -> None:
    is_rising = edges[0] == 0 and list(edges) == sorted(set(edges))
    if not is_rising or edges[-1] > _LAST_EDGE or any(edge % GROUP_YEARS for edge in edges):
        raise InputError(
            "The bands must rise from 0 in multiples of {step}, up to {last} at most, as in "
            "[0, 5, 20, 65]. The data have no finer ages. These are {edges!r}.",
            code="ages_edges",
            step=GROUP_YEARS,
            last=_LAST_EDGE,
            edges=list(edges),
        )


def _check_shares(shares: tuple[float, ...]) -> None:
    total = sum(shares)
    if min(shares) < 1 and min(abs(total - 1), abs(total / 100 - 1)) > _ABOUT_ALL:
        raise InputError(
            "The shares add up to {total:g}. They must add up to 1 or to 100, or be head counts.",
            code="ages_shares",
            total=total,
        )


def _switch(value: Any) -> Any:
    return {} if value is True else None if value is False else value


def _band_names(value: Any) -> list[str | float]:
    listed = list(value) if isinstance(value, list | tuple) else [value]
    is_name = (isinstance(x, str | int | float) and not isinstance(x, bool) for x in listed)
    if listed and len(listed) <= MAX_BANDS and all(is_name):
        return listed
    raise InputError(
        '{field} must list bands, as in ["5-19", "65+"], not {value!r}.',
        code="not_bands",
        field=THIS_FIELD,
        value=value,
    )


#: `true` stands for the usual bands, and `false` for none.
AgesField = Annotated[AgesInput | None, BeforeValidator(_switch)]
#: Labels, lower edges, or ranges that span several bands. Resolving turns them into labels.
BandNames = Annotated[list[str | float], PlainValidator(_band_names)]
