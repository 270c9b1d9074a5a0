"""Where a student is in a lesson. Links store it."""

from typing import Annotated

from pydantic import Field

from epidash.schema import Label, Number, Schema, WholeNumber


class LessonState(Schema):
    #: None shows the list of lessons.
    id: Label | None = None
    step: WholeNumber = 1
    #: The prediction, once made: a choice counted from 1, or a number as it was typed.
    answer: Number | None = None
    #: Whether the prediction's answer, or a solution of the goal, was asked for.
    revealed: bool = False
    #: Goes up by one each time that the student asks for new random runs.
    rolls: Annotated[WholeNumber, Field(ge=0, le=10**9)] = 0
