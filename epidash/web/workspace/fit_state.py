"""The Fit page's own state. It travels with the workspace, but never into a link."""

from typing import Annotated, Literal

from pydantic import Field

from epidash.fitting.settings import Objective
from epidash.schema import Label, Number, Prose, Schema

#: How the fit lets transmission vary: not at all, once, or along a smooth curve.
Transmission = Literal["steady", "change", "curve"]


class Source(Schema):
    """An upload's token, or the id of a built-in example."""

    name: Label
    token: Annotated[str, Field(pattern=r"^[0-9a-f]{48}$")] | None = None
    example: Label | None = None
    credit: Prose = ""


class Unknowns(Schema):
    free: tuple[str, ...] | None = None
    bounds: dict[str, tuple[Number, Number]] = {}


class PageSettings(Schema):
    """What the controls hold. `setup.fit_settings` keeps the part that suits model and data."""

    objective: Objective = "negative-binomial"
    #: Columns, joined by "+".
    series: Label | None = None
    first: Label | None = None
    last: Label | None = None
    first_day: Number | None = None
    last_day: Number | None = None
    hold_out: int = 0
    seed: int = 0
    reported: Number = 1.0
    asymptomatic: Number = 0.42
    tested: Number = 1.0
    use_tests: bool = True
    #: It shapes the usual choice of unknowns. A choice in `unknowns` comes first.
    transmission: Transmission | None = None
    #: By `setup.unknowns_key`.
    unknowns: dict[str, Unknowns] = {}


class Answers(Schema):
    """The answers to the three questions. An answer lapses if the scenario departs from it."""

    #: A preset's id, or `questions.OWN_SCENARIO`.
    disease: Label | None = None
    population: Number | None = None
    #: The file's place at the time that the population was given.
    place: str = ""
    #: Whether all the data were chosen. Any other period is in the settings.
    whole_period: bool = False


class SerialInterval(Schema):
    """In days, for Rt from the counts. What is left out has a default."""

    mean: Number | None = None
    sd: Number | None = None


class FitState(Schema):
    step: Literal["data", "setup", "result"] = "data"
    source: Source | None = None
    #: By the reader's argument.
    corrections: dict[str, str] = {}
    settings: PageSettings = PageSettings()
    answers: Answers = Answers()
    serial_interval: SerialInterval = SerialInterval()
