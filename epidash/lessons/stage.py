"""A step made ready: its scenario and runs, and the checks of what a student does with them."""

import contextlib
from collections.abc import Iterator
from typing import NamedTuple

from epidash.errors import InputError, unknown
from epidash.lessons import data, settings
from epidash.lessons.format import Goal, LessonFile, Prediction, Step
from epidash.lessons.formulas import FORMATS, Numbers
from epidash.lessons.numbers import FIRST_SEED, RunNumbers
from epidash.simulation.result import Result
from epidash.simulation.scenario import Scenario


@contextlib.contextmanager
def at(where: str) -> Iterator[None]:
    """Says in which part of the file an error is."""
    try:
        yield
    except InputError as error:
        raise error.within("{where}: {error}", where=where) from None


class Verdict(NamedTuple):
    is_right: bool
    text: str


class Stage:
    def __init__(self, lesson: LessonFile, step: Step) -> None:
        self.step = step
        self._values = lesson.values | step.values
        with at("scenario"):
            self.scenario = settings.layered(lesson.scenario, step.scenario)
            result = Result(self.scenario)
        with at("data"):
            self.points = data.points(step.data, self.scenario) if step.data else None
        self.runs: dict[str, RunNumbers] = {}
        for name, run in step.runs.items():
            with at(f"runs.{name}"):
                days = {"days": self.scenario.days}
                other = settings.layered(lesson.scenario, step.scenario, run.scenario, days)
                self.runs[name] = RunNumbers(Result(other), self.points)
        #: The numbers before any slider has moved.
        self.start = self.numbers(result)

    def numbers(self, result: Result, seed: int = FIRST_SEED) -> RunNumbers:
        numbers = RunNumbers(result, self.points, seed)
        with at("runs"):
            for name, run in self.runs.items():
                numbers.add_run(name, run)
        for name, formula in self._values.items():
            with at(f"values.{name}"):
                numbers.define(name, formula)
        return numbers

    def allows(self, result: Result) -> bool:
        """Whether the sliders alone can make this run. Other pages can change anything."""
        wanted, given = self.scenario.to_dict(), result.scenario.to_dict()
        paths = settings.paths(self.scenario)
        if given["model"] != wanted["model"] or settings.paths(result.scenario) != paths:
            return False
        for index in settings.moving_whole(self.scenario, self.step.keeping_length):
            for item in (wanted["interventions"][index], given["interventions"][index]):
                # Its end moves with its start, so its length is compared.
                item["end"] = round(item["end"] - item["start"], 6)
        numbers = RunNumbers(result)
        for slider in self.step.sliders:
            if not slider.admits(numbers[slider.name]):
                return False
            is_r0 = slider.name == settings.R0
            for name in self.scenario.model.transmission if is_r0 else [slider.name]:
                for fields in (wanted, given):
                    settings.value_at(fields, paths[name][:-1]).pop(paths[name][-1], None)
        return given == wanted

    def solution(self, goal: Goal) -> Scenario:
        sliders = [slider.name for slider in self.step.sliders]
        for name in goal.solution:
            if name not in sliders:
                raise unknown("slider", name, sliders)
        values = {name: formula.required(self.start) for name, formula in goal.solution.items()}
        return settings.with_values(self.scenario, values, self.step.keeping_length)

    def right_choice(self, prediction: Prediction) -> int:
        """Counted from 1."""
        choices = enumerate(prediction.choices, 1)
        right = [number for number, choice in choices if choice.when.holds(self.start)]
        if len(right) != 1:
            raise InputError(
                "Exactly one choice must be right, but {count} are.",
                code="right_choices_count",
                count=len(right),
            )
        return right[0]

    def judge(self, prediction: Prediction, answer: float) -> Verdict:
        """`answer` is the number of a choice, or a number as it was typed: 80 for 80%."""
        if not (prediction.answer and prediction.within):
            right = self.right_choice(prediction)
            return Verdict(answer == right, "Right!" if answer == right else "Not this time.")
        truth, say = prediction.answer.required(self.start), FORMATS[prediction.unit]
        guess = answer / 100 if prediction.unit == "percent" else answer
        is_right = abs(guess - truth) <= prediction.within.required(self.start)
        opening = "Too high." if guess > truth else "Too low."
        if is_right:
            opening = "Spot on!" if say(guess) == say(truth) else "Close enough!"
        return Verdict(is_right, f"{opening} {self.right_answer(prediction)}")

    def right_answer(self, prediction: Prediction) -> str:
        """States the answer to a prediction."""
        if not prediction.answer:
            choice = prediction.choices[self.right_choice(prediction) - 1]
            return f"The answer is “{choice.text.fill(self.start)}”."
        truth = FORMATS[prediction.unit](prediction.answer.required(self.start))
        return f"{self._judged_run()} gives {truth}."

    def _judged_run(self) -> str:
        """Names the run, so that a verdict stays true once the student plays with the step."""
        sliders = [slider.name for slider in self.step.sliders]
        if self.step.chart.random:
            return "The first roll of the dice"
        if sliders == [settings.R0]:
            return f"At R₀ = {FORMATS['number'](self.start[settings.R0] or 0)}, the simulation"
        return "With the starting values, the simulation" if sliders else "The simulation"

    def limits(self, prediction: Prediction) -> tuple[float | None, float | None]:
        """The least and most that a typed answer can be. A percentage need not be a share."""
        truth = prediction.answer.required(self.start) if prediction.answer else 0
        if prediction.unit == "number" or truth < 0:
            return None, None
        return 0, 100 if prediction.unit == "percent" and round(truth, 6) <= 1 else None


def progress(goal: Goal, numbers: Numbers) -> Verdict:
    """The hint of the first check that fails."""
    for check in goal.checks:
        if not check.that.holds(numbers):
            return Verdict(False, check.hint.fill(numbers))
    return Verdict(True, "Goal met!")
