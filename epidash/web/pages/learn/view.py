"""What the page shows of one step. Nothing that answers a prediction is sent before it is made."""

from epidash.lessons.format import Card, Prediction
from epidash.lessons.library import Lesson
from epidash.lessons.numbers import FIRST_SEED, RunNumbers
from epidash.lessons.stage import Stage, progress
from epidash.simulation import summary
from epidash.simulation.result import Result
from epidash.web.components.age_tables import AgeTables, age_tables
from epidash.web.components.readouts import CardText, cards
from epidash.web.pages.learn.answer import GoalView, LearnAnswer, PredictionView, StepView
from epidash.web.pages.learn.figure import step_figure
from epidash.web.pages.learn.sliders import slider_props, slider_value
from epidash.web.workspace import Workspace, run
from epidash.web.workspace.held import transmission_per_r0
from epidash.web.workspace.learn_state import LessonState

GRAPH = "lesson-chart"
_EVENLY_MIXED = (
    "Random runs cannot work by age. They show the evenly mixed model, with the same R₀ and "
    "without any change that names ages or a setting."
)
_UNITS = {"percent": "%", "people": "people", "day": "days", "number": ""}


def step_answer(lesson: Lesson, stage: Stage, workspace: Workspace) -> LearnAnswer:
    """Gives the live answer for the step that the student is on."""
    state, step = workspace.lesson, stage.step
    result = run(workspace.scenario)
    has_strayed = not stage.allows(result)
    pending = step.predict if state.answer is None and not state.revealed else None
    can_play = not (has_strayed or pending)
    is_unmoved = not state.rolls and result.scenario.to_dict() == stage.scenario.to_dict()
    numbers = stage.start
    if can_play and not is_unmoved:
        numbers = stage.numbers(result, FIRST_SEED + state.rolls)
    view = StepView(
        lesson=state.id,
        number=state.step,
        lessonTitle=lesson.file.title,
        stepCount=len(lesson.stages),
        title=step.title,
        text=step.text.paragraphs(stage.start),
        cards=[_card(c, numbers, is_hidden=bool(pending) and not c.given) for c in step.cards],
        sliders=[slider_props(stage, slider) for slider in step.sliders if can_play],
        hasStrayed=has_strayed,
        isPending=bool(pending),
        isRevealed=state.revealed,
        canRoll=bool(step.chart.random) and can_play,
        example=step.data if stage is lesson.stages[-1] and can_play else None,
        isDone=not pending,
        explanation=[],
    )
    if step.predict:
        view["prediction"] = _prediction(stage, step.predict, state)
    if step.goal:
        view["isDone"], hint = progress(step.goal, numbers)
        values = [slider_value(numbers.result, slider) for slider in step.sliders]
        view["goal"] = GoalView(text=step.goal.text.fill(stage.start), hint=hint, values=values)
    if view["isDone"]:
        # A goal's explanation is about the student's solution, a prediction's about the question.
        view["explanation"] = step.explanation.paragraphs(numbers if step.goal else stage.start)
    shown, figure = numbers.result, step_figure(stage, numbers, pending)
    is_mixed = any(each.has_left_out_ages for each in (numbers, stage.start, *stage.runs.values()))
    return LearnAnswer(
        step=view,
        figures={GRAPH: figure},
        # A warning may quote the very number that is to be predicted.
        warnings=[] if pending else shown.warnings + [_EVENLY_MIXED] * is_mixed,
        byAge=_age_tables(shown, is_hidden=bool(pending)) if step.chart.ages else None,
        perR0=transmission_per_r0(shown.scenario, shown.indicators.r0) if can_play else None,
    )


def _age_tables(result: Result, *, is_hidden: bool) -> AgeTables | None:
    """The pyramid and the contacts. Until the prediction is made, they have no outcome."""
    if (tables := age_tables(result, [0])) is None:
        return None
    # A step's curves are totals, so its bands need no colours.
    tables["colours"] = []
    if is_hidden:
        tables["infected"], tables["deaths"] = [], [] if tables["deaths"] else None
    return tables


def _card(card: Card, numbers: RunNumbers, *, is_hidden: bool) -> CardText:
    """Fills in a card. One with no value of its own is the indicator that its title names."""
    if is_hidden:
        title = card.title if card.value else summary.TITLES[card.title]
        return CardText(title=title, value="?", detail="predict first")
    if card.value is None:
        return cards(numbers.result, [card.title])[card.title]
    value, detail = card.value.fill(numbers), card.detail.fill(numbers)
    return CardText(title=card.title, value=value, detail=detail)


def _prediction(stage: Stage, prediction: Prediction, state: LessonState) -> PredictionView:
    view = PredictionView(
        question=prediction.question.fill(stage.start),
        choices=[choice.text.fill(stage.start) for choice in prediction.choices],
        unit=_UNITS[prediction.unit],
        unitKey=prediction.unit,
        limits=stage.limits(prediction),
    )
    if state.answer is not None:
        view["answer"] = state.answer
        view["isRight"], view["verdict"] = stage.judge(prediction, state.answer)
    elif state.revealed:
        view["verdict"] = stage.right_answer(prediction)
    if "verdict" in view:
        view["rightChoice"] = stage.right_choice(prediction) if prediction.choices else None
    return view
