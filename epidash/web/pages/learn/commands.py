"""Commands that open a lesson's step, and that solve its goal."""

import re
from collections.abc import Mapping

from epidash.errors import InputError
from epidash.lessons.library import get_lesson
from epidash.web.pages.learn.figure import observed
from epidash.web.workspace import Workspace
from epidash.web.workspace.commands.command import Edited
from epidash.web.workspace.learn_state import LessonState


def open_step(workspace: Workspace, place: tuple[str, int]) -> Edited:
    """Opens a step. `place` is a lesson's id and a step counted from 1."""
    lesson_id, number = place
    stage = get_lesson(lesson_id).stage(number)
    changes = {
        "lesson": LessonState(id=lesson_id, step=number),
        "observed": observed(stage),
    }
    # The browser keeps the user's own work aside, out of the step's link.
    start = Workspace() if workspace.lesson.id is None else workspace
    return Edited(start.replacing_scenario(stage.scenario.to_dict()).model_copy(update=changes))


def show_solution(workspace: Workspace, _: None) -> Edited:
    """Moves the step's sliders to values that meet its goal."""
    stage = get_lesson(workspace.lesson.id or "").stage(workspace.lesson.step)
    if stage.step.goal is None:
        raise InputError("This step has no goal to solve.", code="step_without_goal")
    solved = workspace.replacing_scenario(stage.solution(stage.step.goal).to_dict())
    lesson = workspace.lesson.model_copy(update={"revealed": True})
    return Edited(solved.model_copy(update={"lesson": lesson}))


def open_lesson(workspace: Workspace, asked: Mapping[str, str]) -> Edited | None:
    """Opens `?lesson=…&step=…`."""
    if "lesson" not in asked:
        return None
    step = asked.get("step", "1")
    if not re.fullmatch(r"[0-9]{1,6}", step):
        raise InputError(
            "A lesson's step must be a number such as 2, not {step!r}.",
            code="step_not_a_number",
            step=step,
        )
    return open_step(workspace, (asked["lesson"], int(step)))
