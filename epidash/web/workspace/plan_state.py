"""What the user has chosen in "Find the best…". Whatever is left out has a default."""

from typing import Annotated, Literal

from pydantic import Field

from epidash.schema import Label, Number, Schema

AimName = Literal["peak", "patients", "deaths", "infections", "mildest", "shortest"]
_MOST_ROWS = 300


class PlanChoices(Schema):
    #: The list and the place of the measure whose button was pressed. None while it is closed.
    measure: tuple[Literal["interventions", "pulses"], Annotated[int, Field(ge=0)]] | None = None
    #: Whether the present plan is what the last search found, and so not the user's own.
    is_found: bool = Field(default=False, alias="isFound")
    aim: AimName | None = None
    #: These two are by the name of a free value, such as "interventions.0.start".
    ticks: Annotated[dict[Label, bool], Field(max_length=_MOST_ROWS)] = {}
    bounds: Annotated[dict[Label, tuple[Number, Number]], Field(max_length=_MOST_ROWS)] = {}
    #: Whether to find which bands get a campaign's doses, and how many there are.
    by_age: bool | None = Field(default=None, alias="byAge")
    doses: Annotated[Number, Field(ge=0)] | None = None
