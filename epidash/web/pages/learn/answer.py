"""The types of what the Learn page sends to the browser."""

from typing import NotRequired, TypedDict

from epidash.web.components.age_tables import AgeTables
from epidash.web.components.readouts import CardText
from epidash.web.figures import style
from epidash.web.pages.learn.sliders import LessonSlider


class ListedLesson(TypedDict):
    """An entry in the list of lessons."""

    id: str
    title: str
    summary: str
    minutes: int | None
    #: The title of each step.
    steps: list[str]


class PredictionView(TypedDict):
    question: str
    #: Empty if the answer is a number to type.
    choices: list[str]
    #: The unit of a typed answer, and the least and the most that it can be.
    unit: str
    #: The unit as the lesson file names it, such as "percent".
    unitKey: str
    limits: tuple[float | None, float | None]
    #: These two are sent only once the student has answered.
    answer: NotRequired[float]
    isRight: NotRequired[bool]
    #: These two are sent then too, or once the answer is revealed.
    verdict: NotRequired[str]
    #: Counted from 1. None for a typed answer.
    rightChoice: NotRequired[int | None]


class GoalView(TypedDict):
    text: str
    #: What is still wrong, or that the goal is met.
    hint: str
    #: Each slider's value in the run that was judged, as the scenario stores it.
    values: list[float | str]


class StepView(TypedDict):
    #: The lesson's id, and the step counted from 1. They tell a late answer from a current one.
    lesson: str | None
    number: int
    lessonTitle: str
    stepCount: int
    title: str
    #: Paragraphs.
    text: list[str]
    cards: list[CardText]
    sliders: list[LessonSlider]
    #: Whether the scenario was changed in a way that the step's sliders cannot change it.
    hasStrayed: bool
    #: Whether a prediction is still to be made.
    isPending: bool
    #: Whether the answer or a solution was asked for.
    isRevealed: bool
    #: Whether the student can ask for new random runs.
    canRoll: bool
    #: The id of the example data that the last step offers to open on the Fit page.
    example: str | None
    #: Whether the goal is met or, in a step with no goal, any prediction is made.
    isDone: bool
    #: Paragraphs. There are none until the step is done.
    explanation: list[str]
    prediction: NotRequired[PredictionView]
    goal: NotRequired[GoalView]


class LearnAnswer(TypedDict, total=False):
    """The live answer. It is empty while the page lists the lessons."""

    step: StepView
    #: By the id of their graph.
    figures: dict[str, style.Figure]
    warnings: list[str]
    #: The transmission rates that give R0 = 1, for the R0 slider.
    perR0: dict[str, float] | None
    #: None unless the step shows the pyramid and the contacts.
    byAge: AgeTables | None
    #: Says why a link's lesson or step cannot be shown. It comes in place of all the above.
    missing: str
