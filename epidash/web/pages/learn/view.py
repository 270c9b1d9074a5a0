"""What the page shows of one step. Nothing that answers a prediction is sent before it is made."""

from typing import Any

from epidash.lessons.format import Card, Goal, Prediction
from epidash.lessons.library import Lesson
from epidash.lessons.numbers import FIRST_SEED, RunNumbers
from epidash.lessons.stage import Stage, progress
from epidash.simulation import summary
from epidash.web.components.controls import transmission_per_r0
from epidash.web.pages.learn.figure import step_figure
from epidash.web.pages.learn.sliders import slider_props
from epidash.web.workspace import Workspace, run

GRAPH = "lesson-chart"
_UNITS = {"percent": "%", "people": "people", "day": "days", "number": ""}


def step_view(lesson: Lesson, stage: Stage, workspace: Workspace) -> dict[str, Any]:
    state, step = workspace.lesson, stage.step
    result = run(workspace.scenario)
    has_strayed = not stage.allows(result)
    pending = step.predict if state.answer is None else None
    is_unmoved = not state.rolls and result.scenario.to_dict() == stage.scenario.to_dict()
    numbers = stage.start
    if not (has_strayed or pending or is_unmoved):
        numbers = stage.numbers(result, FIRST_SEED + state.rolls)
    can_play = not (has_strayed or pending)
    view: dict[str, Any] = {
        "lesson": state.id,
        "number": state.step,
        "title": step.title,
        "text": step.text.paragraphs(stage.start),
        "cards": [_card(c, numbers, is_hidden=bool(pending) and not c.given) for c in step.cards],
        "sliders": [slider_props(stage, slider) for slider in step.sliders if can_play],
        "hasStrayed": has_strayed,
        "isPending": bool(pending),
        "canRoll": bool(step.chart.random) and can_play,
        "example": step.data if stage is lesson.stages[-1] and can_play else None,
        "isDone": not pending,
    }
    if step.predict:
        view["prediction"] = _prediction(stage, step.predict, state.answer)
    if step.goal:
        view |= _goal(stage, step.goal, numbers)
    # A goal's explanation is about the student's solution, and a prediction's about the question.
    about = numbers if step.goal else stage.start
    view["explanation"] = step.explanation.paragraphs(about) if view["isDone"] else []
    shown = numbers.result
    return {
        "step": view,
        "figures": {GRAPH: step_figure(stage, numbers, pending)},
        # A warning may quote the very number that is to be predicted.
        "warnings": [] if pending else shown.warnings,
        "perR0": transmission_per_r0(shown.scenario, shown.indicators.r0) if can_play else None,
    }


def _card(card: Card, numbers: RunNumbers, *, is_hidden: bool) -> dict[str, str]:
    if is_hidden:
        title = card.title if card.value else summary.TITLES[card.title]
        return {"title": title, "value": "?", "detail": "predict first"}
    if card.value is None:
        return summary.cards(numbers.result)[card.title]._asdict()
    value, detail = card.value.fill(numbers), card.detail.fill(numbers)
    return {"title": card.title, "value": value, "detail": detail}


def _prediction(stage: Stage, prediction: Prediction, answer: float | None) -> dict[str, Any]:
    view: dict[str, Any] = {
        "question": prediction.question.fill(stage.start),
        "choices": [choice.text.fill(stage.start) for choice in prediction.choices],
        "unit": _UNITS[prediction.unit],
        "limits": stage.limits(prediction),
    }
    if answer is not None:
        is_right, verdict = stage.judge(prediction, answer)
        right = stage.right_choice(prediction) if prediction.choices else None
        view |= {"answer": answer, "isRight": is_right, "verdict": verdict, "rightChoice": right}
    return view


def _goal(stage: Stage, goal: Goal, numbers: RunNumbers) -> dict[str, Any]:
    is_met, hint = progress(goal, numbers)
    return {"goal": {"text": goal.text.fill(stage.start), "hint": hint}, "isDone": is_met}
