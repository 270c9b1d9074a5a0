"""The lessons: those in presets/lessons/, and an operator's."""

import dataclasses
import functools
from collections.abc import Mapping

from epidash import content
from epidash.errors import InputError, unknown
from epidash.lessons.format import LessonFile, Step
from epidash.lessons.rehearsal import rehearse
from epidash.lessons.stage import Stage, at
from epidash.resources import data_folder


@dataclasses.dataclass(frozen=True)
class Lesson:
    file: LessonFile
    stages: tuple[Stage, ...]
    source: str

    def stage(self, number: int) -> Stage:
        """Counted from 1."""
        if not 1 <= number <= len(self.stages):
            raise InputError(
                "The lesson “{title}” has steps 1 to {count}, not {number!r}.",
                code="no_such_step",
                title=self.file.title,
                count=len(self.stages),
                number=number,
            )
        return self.stages[number - 1]


def parse_lesson(source: str) -> Lesson:
    file = LessonFile.read(content.read_toml(source), "The lesson")
    stages = []
    for number, data in enumerate(file.steps, 1):
        with at(f"Step {number}"):
            stages.append(Stage(file, Step.read(data, "The step")))
            rehearse(stages[-1])
    return Lesson(file, tuple(stages), source)


@functools.cache
def all_lessons() -> Mapping[str, Lesson]:
    lessons = content.load("lessons", data_folder("presets") / "lessons", parse_lesson)
    return dict(sorted(lessons.items(), key=lambda item: (item[1].file.order, item[0])))


def get_lesson(lesson_id: str) -> Lesson:
    if lesson_id not in all_lessons():
        raise unknown("lesson", lesson_id, all_lessons())
    return all_lessons()[lesson_id]
