"""A teacher reveals an answer that nobody has given, or shows a solution."""

import pytest

from epidash.web.pages.learn import page as learn
from epidash.web.workspace import links
from tests.commands import apply
from tests.lessons.test_lessons import ANSWERS, STEPS, final_size, opened


def revealed(place):
    workspace = opened(place)
    if "goal" in learn.live(workspace)["step"]:
        return apply("show_solution", workspace, None).workspace
    lesson = workspace.lesson.model_copy(update={"revealed": True})
    return workspace.model_copy(update={"lesson": lesson})


@pytest.mark.parametrize("place", STEPS, ids=lambda place: f"{place[0]}-{place[1]}")
def test_every_step_can_be_revealed(place):
    step = learn.live(links.decode(links.encode(revealed(place))))["step"]
    assert (step["isRevealed"], step["isDone"], step["isPending"]) == (True, True, False)
    assert step["explanation"]
    assert "?" not in [card["value"] for card in step["cards"]]
    prediction = step.get("prediction", {})
    assert "answer" not in prediction
    if prediction.get("choices"):
        assert ANSWERS[place]()[0] in prediction["verdict"]


def test_a_revealed_number_is_stated_and_not_judged():
    verdict = learn.live(revealed(("threshold", 1)))["step"]["prediction"]["verdict"]
    assert verdict == f"At R₀ = 2, the simulation gives {final_size(2):.0%}."


def test_the_next_step_is_hidden_again():
    workspace = apply("open_step", revealed(("threshold", 2)), ("threshold", 3)).workspace
    assert learn.live(workspace)["step"]["isPending"]
