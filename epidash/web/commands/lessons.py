"""Commands that open a lesson's step, and that solve its goal."""

from epidash.errors import InputError
from epidash.lessons.library import get_lesson
from epidash.web.commands.registry import Edited, command
from epidash.web.learn.figure import observed
from epidash.web.learn.state import LessonState
from epidash.web.workspace import Workspace


@command
def open_step(workspace: Workspace, place: tuple[str, int]) -> Edited:
    """Takes a lesson's id and a step counted from 1."""
    lesson_id, number = place
    stage = get_lesson(lesson_id).stage(number)
    changes = {
        "lesson": LessonState(id=lesson_id, step=number),
        "scenario": stage.scenario.to_dict(),
        "observed": observed(stage),
    }
    # The browser keeps the user's own work aside, out of the step's link.
    start = Workspace() if workspace.lesson.id is None else workspace
    return Edited(start.model_copy(update=changes))


@command
def show_solution(workspace: Workspace, _: None) -> Edited:
    stage = get_lesson(workspace.lesson.id or "").stage(workspace.lesson.step)
    if stage.step.goal is None:
        raise InputError("This step has no goal to solve.")
    return Edited(workspace.with_scenario(stage.solution(stage.step.goal).to_dict()))
