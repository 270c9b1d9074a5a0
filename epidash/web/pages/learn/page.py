"""The Learn page: the list of lessons, or one step of a lesson beside its chart."""

import io

import flask
from dash import html
from dash.development.base_component import Component

from epidash.errors import InputError, quote
from epidash.lessons.library import all_lessons
from epidash.web.components import chart
from epidash.web.components.widgets import widget
from epidash.web.page import Page
from epidash.web.pages.learn.answer import LearnAnswer, ListedLesson
from epidash.web.pages.learn.commands import open_lesson, open_step, show_solution
from epidash.web.pages.learn.view import GRAPH, step_answer
from epidash.web.workspace import MAX_PINS, Workspace

routes = flask.Blueprint("learn", __name__)


def layout() -> Component:
    lessons = [
        ListedLesson(
            id=key,
            title=lesson.file.title,
            summary=lesson.file.summary,
            minutes=lesson.file.minutes,
            steps=[stage.step.title for stage in lesson.stages],
        )
        for key, lesson in all_lessons().items()
    ]
    plot = html.Div([chart.graph(GRAPH), widget("Problem")], className="plot")
    # What the other pages show to someone who came straight to a lesson.
    blank = Workspace().resolved().to_dict()
    learn = widget("Learn", plot, lessons=lessons, blank=blank, maxPins=MAX_PINS)
    return html.Div([learn, widget("Live", page="learn")], className="learn")


@routes.get("/lessons/<lesson_id>.toml")
def lesson_file(lesson_id: str) -> flask.Response:
    """Downloads a lesson's file, for a teacher to adapt."""
    if lesson_id not in all_lessons():
        flask.abort(404)
    stream = io.BytesIO(all_lessons()[lesson_id].source.encode())
    name = f"{lesson_id}.toml"
    return flask.send_file(
        stream, "application/toml", as_attachment=True, download_name=name, max_age=0
    )


def live(workspace: Workspace) -> LearnAnswer:
    """Shows the open step, or says that this server does not have it."""
    state = workspace.lesson
    if state.id is None:
        return LearnAnswer()
    if (lesson := all_lessons().get(state.id)) is None:
        return _missing(f"This server has no lesson {quote(state.id)}.")
    try:
        stage = lesson.stage(state.step)
    except InputError as error:
        return _missing(str(error))
    return step_answer(lesson, stage, workspace)


def _missing(reason: str) -> LearnAnswer:
    return LearnAnswer(missing=f"{reason} The link's scenario is kept.")


PAGE = Page(
    name="learn",
    title="Learn",
    layout=layout,
    live=live,
    commands=[open_step, show_solution],
    routes=routes,
    open_query=open_lesson,
)
