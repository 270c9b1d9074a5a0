"""What the presentation view shows. Links store it."""

from typing import Annotated, Literal

from pydantic import Field

from epidash.schema import Label, Schema
from epidash.simulation.scenario_format import Day

MAX_PICKS = 8

#: Keys that the model lacks are ignored, so picks survive a change of model.
Picks = Annotated[tuple[Label, ...], Field(max_length=MAX_PICKS)]


class Presentation(Schema):
    """Whatever is left out is chosen to suit the scenario and the screen."""

    sliders: Picks | None = None
    cards: Picks | None = None
    #: "step" shows the open step of a lesson.
    show: Literal["chart", "both", "diagram", "step"] | None = None
    #: The day that the view opens on, paused. Without one it shows the whole run.
    day: Day | None = None
