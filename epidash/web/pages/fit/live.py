"""The Fit page's live answer: how the data were read, and whether a fit can start."""

from collections.abc import Mapping
from typing import NotRequired, TypedDict

from epidash.web.components import sidebar
from epidash.web.components.readouts import CardText
from epidash.web.figures.style import Figure
from epidash.web.pages.fit import reading_controls, sources
from epidash.web.pages.fit.cards import data_cards
from epidash.web.pages.fit.clues import clues_in
from epidash.web.pages.fit.counts_rt import CountsRt, counts_rt
from epidash.web.pages.fit.figures import preview_figure
from epidash.web.pages.fit.first_rows import FirstRows
from epidash.web.pages.fit.inputs import InputKeys, input_keys
from epidash.web.pages.fit.readiness import Readiness, readiness
from epidash.web.pages.fit.reading import ReaderQuestion, Reading
from epidash.web.workspace import Workspace, run


class DataSummary(TypedDict):
    """What the reader made of the file."""

    isRead: bool
    #: Whether the reports have dates, not numbers of days. It is left out until they are read.
    hasDates: NotRequired[bool]
    #: Set while the job "read" has yet to read the file.
    isPending: NotRequired[bool]
    # The rest is sent only in the first step.
    choices: NotRequired[list[reading_controls.ReadingControl]]
    #: What the reader left out or assumed.
    notes: NotRequired[list[str]]
    question: NotRequired[ReaderQuestion | None]
    taken: NotRequired[list[reading_controls.TakenText]]
    rows: NotRequired[FirstRows | None]
    isLineList: NotRequired[bool]
    cards: NotRequired[list[CardText]]


class FitAnswer(Readiness):
    data: DataSummary
    inputs: InputKeys
    # The rest is sent only in the first step.
    #: The counts as they were read.
    preview: NotRequired[Figure]
    rt: NotRequired[CountsRt]


def live(workspace: Workspace) -> Mapping[str, object]:
    """The page's answer, together with the sidebar's readouts in the step that shows it."""
    shows_sidebar = workspace.fit.step == "setup"
    readouts: Mapping[str, object] = (
        sidebar.readouts(run(workspace.scenario)) if shows_sidebar else {}
    )
    return {**_answer(workspace), **readouts}


def _answer(workspace: Workspace) -> FitAnswer:
    state = workspace.fit
    reading = sources.read(state)
    answer = FitAnswer(
        data=_data_summary(reading, in_detail=state.step == "data"),
        inputs=input_keys(workspace.scenario, state),
    )
    if reading.cases is None:
        if state.source:
            answer["needs"] = reading.why_unread
        return answer
    clues = clues_in(state.source.name if state.source else "", reading.account)
    if state.step == "data":
        answer["preview"] = preview_figure(reading.cases)
        data_key = answer["inputs"]["data"]
        answer["rt"] = counts_rt(reading.cases, state.serial_interval, clues.disease, data_key)
    return {**answer, **readiness(workspace, reading.cases, clues, answer["inputs"])}


def _data_summary(reading: Reading, *, in_detail: bool) -> DataSummary:
    summary = DataSummary(isRead=reading.cases is not None)
    if reading.cases is not None:
        summary["hasDates"] = "date" in reading.cases
    if reading.is_pending:
        summary["isPending"] = True
    if in_detail:
        summary["choices"] = reading_controls.controls(reading.account)
        summary["notes"] = reading.account.notes
        summary["question"] = reading.question
        summary["taken"] = reading_controls.taken(reading.account)
        summary["rows"] = reading.rows
        summary["isLineList"] = reading.account.is_line_list
        if reading.cases is not None:
            summary["cards"] = data_cards(reading.cases)
    return summary
