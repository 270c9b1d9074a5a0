"""Goes through a step once, so that a mistake in its file shows at start-up and not in class."""

from epidash.errors import InputError, unknown
from epidash.lessons import settings
from epidash.lessons.format import Goal, Prediction, Slider
from epidash.lessons.stage import Stage, at, progress
from epidash.simulation.result import Result
from epidash.simulation.summary import counts_deaths


def rehearse(stage: Stage) -> None:
    step, numbers = stage.step, stage.start
    with at("text"):
        step.text.fill(numbers, strict=True)
    with at("sliders"):
        for slider in step.sliders:
            _check_slider(stage, slider)
    with at("cards"):
        for card in step.cards:
            for template in filter(None, (card.value, card.detail)):
                template.fill(numbers)
    with at("chart"):
        _check_chart(stage)
    if step.predict:
        with at("predict"):
            _check_prediction(stage, step.predict)
    if step.goal:
        with at("goal"):
            _check_goal(stage, step.goal)
        with at("goal.solution"):
            numbers = stage.numbers(Result(stage.solution(step.goal)))
            if not stage.allows(numbers.result):
                raise InputError(
                    "It lies outside a slider's range.", code="solution_outside_slider"
                )
            if not (verdict := progress(step.goal, numbers)).is_right:
                raise InputError(
                    "It does not meet the goal. The hint is: {hint}",
                    code="solution_misses_goal",
                    hint=verdict.text,
                )
    with at("explanation"):
        step.explanation.fill(numbers, strict=True)


def _check_slider(stage: Stage, slider: Slider) -> None:
    known = [settings.R0, *settings.paths(stage.scenario)]
    if slider.name not in known:
        raise unknown("slider", slider.name, known)
    if slider.name == settings.R0:
        settings.scalable_r0(stage.scenario)
    measure, _, edge = slider.name.partition(".")
    if slider.keeps_length and not (edge == "start" and f"{measure}.end" in known):
        raise InputError(
            "keeps_length is only for the start of an intervention that has an end, not {name}.",
            code="slider_without_length",
            name=slider.name,
        )
    if slider.range:
        (low, high), value = slider.range, stage.start[slider.name]
        if not slider.admits(value):
            raise InputError(
                "{name} starts at {value!r}, outside its range of {low:g} to {high:g}.",
                code="slider_starts_outside",
                name=slider.name,
                value=value,
                low=low,
                high=high,
            )
        for end in slider.range:
            with at(f"{slider.name} at {end:g}"):
                settings.with_values(stage.scenario, {slider.name: end}, stage.step.keeping_length)


def _check_chart(stage: Stage) -> None:
    chart, model = stage.step.chart, stage.scenario.model
    known = [*model.compartments, "prevalence", "new_infections", "total_infected", "rt"]
    known += ["new_deaths", "total_deaths"] if counts_deaths(stage.start.result) else []
    known += ["hospital"] if model.hospital else []
    for curve in chart.curves:
        if curve not in known:
            raise unknown("curve", curve, known)
    if chart.line:
        chart.line.at.required(stage.start)
        chart.line.label.fill(stage.start, strict=True)
    if chart.top:
        chart.top.required(stage.start)
    if chart.ages and stage.scenario.ages is None:
        raise InputError(
            "A table by age needs a scenario with ages. Switch them on.", code="change_needs_ages"
        )
    if chart.random:
        _ = stage.start.random


def _check_prediction(stage: Stage, prediction: Prediction) -> None:
    for template in (prediction.question, *(choice.text for choice in prediction.choices)):
        template.fill(stage.start, strict=True)
    for name in prediction.preview_runs:
        if name not in stage.runs:
            raise unknown("run", name, stage.runs)
    stage.judge(prediction, 0)


def _check_goal(stage: Stage, goal: Goal) -> None:
    goal.text.fill(stage.start, strict=True)
    for check in goal.checks:
        check.that.holds(stage.start)
        check.hint.fill(stage.start)
    if progress(goal, stage.start).is_right:
        raise InputError("It is already met before any slider has moved.", code="goal_already_met")
