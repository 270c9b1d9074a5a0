"""The lesson format, its messages, and links to lessons."""

import re

import pytest

from epidash import InputError
from epidash.lessons import format as lesson_format
from epidash.lessons import library
from epidash.lessons.formulas import FORMATS, Condition, Template
from epidash.lessons.settings import with_values
from epidash.schema import Schema
from epidash.simulation.result import Result
from epidash.web.app import create_app
from epidash.web.pages.learn import page as learn
from epidash.web.pages.learn.sliders import slider_props
from epidash.web.workspace import Workspace, links
from tests.commands import apply
from tests.paths import ROOT

PAGE = (ROOT / "docs" / "lesson-files.md").read_text("utf-8")
(EXAMPLE,) = re.findall(r"```toml\n(.*?)```", PAGE, re.DOTALL)


def opened(query):
    return apply("open_query", Workspace(), query).workspace


def changed(workspace, **fields):
    return workspace.with_scenario(workspace.scenario | fields)


def test_the_example_runs():
    first = library.parse_lesson(EXAMPLE).stage(1)
    assert (
        first.step.text.fill(first.start)
        == "5 of 5,000 students have flu, and each infects 2 others."
    )
    # The final size for an R0 of 2 is 79.7%.
    assert first.judge(first.step.predict, 76) == (True, "Close enough! The simulation gives 80%.")
    assert first.judge(first.step.predict, 86) == (False, "Too high. The simulation gives 80%.")


def test_every_key_format_and_number_is_documented():
    documented = set(re.findall(r"`(\w+)", PAGE))
    schemas = [s for s in Schema.__subclasses__() if s.__module__ == lesson_format.__name__]
    numbers = library.get_lesson("boarding-school").stage(1).start
    names = {name.split(".")[0] for name in numbers} - {"beta", "gamma", "limit"}
    assert {*FORMATS, *names, *(key for s in schemas for key in s.model_fields)} <= documented


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("{r0}", "{R0}", "Step 1: text: Unknown number 'R0'. Did you mean 'r0'?"),
        ("{nothing.peak:", "{nothing.peek:", "Step 2: explanation: .* mean 'nothing.peak'?"),
        ("{N:people}", "{N:peple}", "Step 1: text: Unknown format 'peple'. Did you mean 'people'"),
        ("{N:people}", "{N:people", "Step 1: text: The brace in '{N:people.* has no partner"),
        ("{r0}", "{at_end.S +}", r"Step 1: text: Cannot read 'at_end.S \+'"),
        ("{r0}", "{beds}", "Step 1: text: 'beds' has no finite value"),
        ("{r0}", "{9^9^9}", "Step 1: text: .* has no finite value"),
        ("gamma = 0.25", "gama = 0.25", "Step 1: scenario: .*parameter 'gama'. Did you mean"),
        ("r0 = 2", 'r0 = "two"', "Step 1: scenario: r0"),
        ('"intervention1.factor", l', '"intervention.factor", l', "Step 2: sliders: .* mean"),
        ('is left" }', 'is left", range = [0, 0.5] }', "Step 2: sliders: .* outside its range"),
        ('is left" }', 'is left", range = [-1, 1] }', "Step 2: sliders: .* must be at least 0"),
        ('["infected"]', '["infectd"]', "Step 1: cards.0.: Unknown card 'infectd'. Did you"),
        ('["I", "S"]', '["I", "H"]', "Step 1: chart: Unknown curve 'H'"),
        ('curves = ["I", "S"]', 'random = "runs"', "Step 1: chart: .* at most 1,000, not 5,000"),
        ("within = 0.05", "", "Step 1: predict needs either two or more 'choices', or"),
        ("preview_days = 15", 'preview_runs = ["x"]', "Step 1: predict: Unknown run 'x'"),
        ("preview_days", "preview_day", "Step 1: predict: .* Did you mean 'preview_days'"),
        ("factor = 0.72", "factor = 0.9", "Step 2: goal.solution: It does not meet the goal"),
        ("limit = 300", "limit = 900", "Step 2: goal: It is already met"),
        ("limit = 300", "peak = 300", "Step 2: values.peak: The name 'peak' is already in use"),
        ("peak <= limit", "peak = limit", "Step 2: goal.checks.0..that: .* must compare"),
        ('cards = ["peak"]', 'data = "boarding-school"', "Step 2: data: .* needs a start_date"),
        ('cards = ["peak"]', 'data = "ebola-liberia"', "Step 2: data: .* needs current cases"),
        (
            'answer = "infected / N"\nunit = "percent"\nwithin = 0.05',
            'choices = [{text = "a", when = "r0 > 1"}, {text = "b", when = "r0 > 0"}]',
            "Step 1: predict: Exactly one choice must be right, but 2 are",
        ),
    ],
)
def test_a_mistake_names_its_step_and_cause(old, new, message):
    assert old in EXAMPLE
    with pytest.raises(InputError, match=message):
        library.parse_lesson(EXAMPLE.replace(old, new, 1))


def test_an_operators_folder_adds_and_replaces_lessons(tmp_path, monkeypatch):
    built_in, added = tmp_path / "presets" / "lessons", tmp_path / "lessons"
    for folder, name, title in ((built_in, "flu", "Old"), (added, "flu", "Né"), (added, "b", "B")):
        folder.mkdir(parents=True, exist_ok=True)
        text = EXAMPLE.replace("Flu on campus", title).replace("\n", "\r\n")
        (folder / f"{name}.toml").write_bytes(text.encode("utf-16"))
    monkeypatch.setenv("EPIDASH_CONTENT", str(tmp_path))
    monkeypatch.setattr(library, "data_folder", lambda name: tmp_path / name)
    read = library.all_lessons.__wrapped__
    assert {key: lesson.file.title for key, lesson in read().items()} == {"b": "B", "flu": "Né"}
    (added / "b.toml").write_text(EXAMPLE.replace("{r0}", "{r}"), "utf-8")
    with pytest.raises(InputError, match=r"b\.toml: Step 1: text: Unknown number 'r'"):
        read()


def test_a_number_that_a_run_lacks_is_a_dash_and_fails_a_condition():
    numbers = {"end_day": None, "at_end.S": 3.0}
    text = Template("Ends on\n{end_day:day}.\n\n{at_end.S / 4:percent} <b>escape</b>")
    assert text.paragraphs(numbers) == ["Ends on –.", "75% <b>escape</b>"]
    assert not Condition("end_day < 100").holds(numbers)
    assert [Condition(f"1 < at_end.S <= {top}").holds(numbers) for top in (3, 2.5)] == [True, False]


def test_people_are_whole():
    said = [FORMATS["people"](count) for count in (0, 0.3, 1.4, 8.2, 9.7, 20_321)]
    assert said == ["0", "under 1", "1", "8", "10", "20,300"]


def test_only_a_share_is_capped_at_100_per_cent():
    for answer, most in (("infected / N", 100), ("r0", None)):
        first = library.parse_lesson(EXAMPLE.replace("infected / N", answer)).stage(1)
        assert first.limits(first.step.predict) == (0, most)


def test_a_steps_link_holds_none_of_the_users_own_work():
    own = apply("pin", Workspace(view={"log": True}), "Mine").workspace
    step = apply("open_step", own, ("luck", 1)).workspace
    assert links.encode(step) == links.encode(opened("?lesson=luck"))


def test_a_link_reopens_the_step_with_the_students_values():
    workspace = apply("show_solution", opened("?lesson=herd-immunity&step=2"), None).workspace
    step = learn.live(links.decode(links.encode(workspace)))["step"]
    assert (step["lesson"], step["number"], step["isDone"]) == ("herd-immunity", 2, True)


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("?lesson=endemik", "Unknown lesson 'endemik'. Did you mean 'endemic'?"),
        ("?lesson=endemic&step=9", "has steps 1 to 4, not 9"),
        ("?lesson=endemic&step=0", "has steps 1 to 4, not 0"),
        ("?lesson=endemic&step=two", "must be a number such as 2, not 'two'"),
    ],
)
def test_a_short_link_to_nothing_says_why(query, message):
    with pytest.raises(InputError, match=message):
        opened(query)


@pytest.mark.parametrize(
    ("lesson", "message"),
    [({"id": "gone"}, "no lesson 'gone'"), ({"id": "luck", "step": 7}, "steps 1 to 3, not 7")],
)
def test_a_link_to_a_removed_step_keeps_its_scenario(lesson, message):
    link = links.encode(Workspace(scenario={"model": "sis", "population": 321}, lesson=lesson))
    workspace = apply("open_link", Workspace(), link).workspace
    assert message in learn.live(workspace)["missing"]
    assert workspace.scenario["population"] == 321


@pytest.mark.parametrize(
    "fields",
    [
        {"beds_per_1000": 100},
        {"interventions": []},
        {"model": "sir", "preset": None, "parameters": {}, "initial": {}, "interventions": []},
    ],
)
def test_a_goal_cannot_be_met_by_changes_made_on_another_page(fields):
    step = learn.live(changed(opened("?lesson=flatten-the-curve&step=4"), **fields))["step"]
    assert (step["hasStrayed"], step["isDone"], step["sliders"]) == (True, False, [])


def test_random_runs_repeat_until_the_dice_are_rolled():
    workspace = opened("?lesson=luck&step=3")
    rolled = workspace.model_copy(
        update={"lesson": workspace.lesson.model_copy(update={"rolls": 1})}
    )
    first, second, again = (learn.live(each)["figures"] for each in (workspace, rolled, rolled))
    assert first != second == again


def test_a_lesson_downloads_as_its_file():
    client = create_app().server.test_client()
    reply = client.get("/_epidash/lessons/luck.toml")
    assert reply.text == (ROOT / "presets/lessons/luck.toml").read_text("utf-8")
    assert client.get("/_epidash/lessons/gone.toml").status_code == 404


def test_each_kind_of_slider_edits_its_own_part_of_the_scenario():
    step = """
        [[steps]]
        title = "Play"
        text = "Nothing is asked."
        scenario.interventions = [{parameter = "gamma", start = 5, end = 9, value = 0.5}]
        scenario.pulses = [{from = "S", to = "R", start = 3, fraction = 0.2}]
        sliders = ["initial.R", "intervention1.end", "intervention1.value", "campaign1.start"]
    """
    stage = library.parse_lesson(EXAMPLE + step).stage(3)
    fields = [slider_props(stage, slider) for slider in stage.step.sliders]
    assert [(field["label"], *field["path"][1:]) for field in fields] == [
        ("Recovered on day 0", "initial", "R"),
        ("Intervention: end day", "interventions", 0, "end"),
        ("Infectious period", "interventions", 0, "value"),
        ("Campaign: start day", "pulses", 0, "start"),
    ]
    for name, is_allowed in (("initial.R", True), ("campaign1.start", True), ("initial.I", False)):
        assert stage.allows(Result(with_values(stage.scenario, {name: 7}))) == is_allowed
