"""What the Build page shows beside a draft: its remarks, diagram, equations, R0 and curves."""

import contextlib
import copy
import functools
from collections.abc import Mapping
from typing import TypedDict

from epidash.analysis import latex
from epidash.errors import InputError
from epidash.models.cautions import cautions
from epidash.models.definition import Model, check_model, read_toml
from epidash.models.library import own_model
from epidash.simulation import summary
from epidash.simulation.result import Result
from epidash.simulation.warnings import run_warnings
from epidash.web.exports.pictures import Heading, scenario_heading
from epidash.web.figures import style
from epidash.web.figures.curves import curves_figure
from epidash.web.figures.diagram import bare_diagram
from epidash.web.pages.build.equation_files import FlowInWords, flows_understood
from epidash.web.pages.build.parameter_cells import Doubt, doubts
from epidash.web.pages.build.remarks import Remark, Remarks
from epidash.web.pages.build.tables import read_tables, up_to_date
from epidash.web.pages.build.writing import draft_text
from epidash.web.workspace import View, Workspace, run
from epidash.web.workspace.build_state import Draft

_MAX_TYPESET_CHARACTERS = 6_000


class Preview(TypedDict, total=False):
    """The page's live answer. It is empty until the browser has a draft."""

    remarks: list[Remark]
    #: Whether the draft is a valid model. Even then it may not run.
    isModel: bool
    #: The draft's text if it runs. The browser sends it back as the last good one.
    good: str | None
    #: The flows that were found, for a draft that has equations.
    flows: list[FlowInWords]
    #: These three are of the last draft that ran, if this one does not.
    figures: dict[str, style.Figure]
    r0: str
    r0Detail: str
    #: These two are of the last draft that ran, if this one is no model.
    diagram: Mapping[str, object]
    #: LaTeX. Empty if there is too much to typeset.
    equations: str


def preview(draft: Draft) -> Preview:
    text, model, remarks = _examined(draft)
    result = _solved(text) if model else None
    if isinstance(result, InputError):
        remarks.append(Remarks(text, draft.tables).error(result))
    elif result:
        remarks += [Remark("warning", message) for message in _warnings(result)]
    answer: Preview = {
        "remarks": remarks,
        "isModel": model is not None,
        "good": text if isinstance(result, Result) else None,
    }
    if model and model.written_as_equations:
        answer["flows"] = flows_understood(model)
    if not isinstance(result, Result) and draft.last_good:
        result = _solved(draft.last_good)
    if isinstance(result, Result):
        card = summary.cards(result)["r0"]
        answer |= {
            "figures": {"preview": _figure(result)},
            "r0": card.value,
            "r0Detail": card.detail,
        }
        model = model or result.scenario.model
    if model:
        answer |= {"diagram": bare_diagram(model), "equations": _compact_equations(model)}
    return answer


def picture_heading(workspace: Workspace) -> Heading:
    """Names the model that the chart shows: the draft, or else the last one that ran."""
    draft = workspace.build
    text = preview(draft).get("good") or draft.last_good or usable_text(draft)
    return scenario_heading(Workspace(scenario={"model": {"source": text}}))


def usable_text(draft: Draft) -> str:
    """The text of a draft that runs. Otherwise raises its first error, as the page words it."""
    text, model, remarks = _examined(draft)
    if model and (failure := _failure(text)):
        remarks = [Remarks(text, draft.tables).error(failure)]
    for remark in remarks:
        if remark.level == "error":
            raise InputError(
                "{place}: {remark}" if remark.place else "{remark}",
                code="draft_has_error",
                place=remark.place,
                remark=remark.message,
            )
    return text


def _examined(draft: Draft) -> tuple[str, Model | None, list[Remark]]:
    """The draft's text, its model if it is one, and the remarks that need no run."""
    try:
        text = draft_text(draft)
    except InputError as error:
        return "", None, [Remarks("", draft.tables).unwritten(error)]
    remarks = Remarks(text, draft.tables)
    questions = [remarks.doubt(doubt) for doubt in _doubts(draft)]
    if any(question.level == "error" for question in questions):
        return text, None, questions
    model, found = _checked(text, remarks)
    return text, model, [*questions, *found]


def _doubts(draft: Draft) -> list[Doubt]:
    if draft.tables is None:
        return []
    data = read_toml(draft.source or "")
    return list(doubts(up_to_date(draft.tables, data), read_tables(data)))


def _checked(text: str, remarks: Remarks) -> tuple[Model | None, list[Remark]]:
    with contextlib.suppress(InputError):
        model = own_model(text)
        return model, [remarks.warning(caution) for caution in cautions(model)]
    try:
        checked = check_model(read_toml(text))
    except InputError as error:
        checked = [error]
    errors = checked if isinstance(checked, list) else []
    # A slider's ends follow from the value, so one error is enough for both.
    unvalued = {error.path[:2] for error in errors if error.path[2:] == ("default",)}
    errors = [e for e in errors if not (e.path[2:] == ("range",) and e.path[:2] in unvalued)]
    return None, [remarks.error(error) for error in errors]


def _solved(text: str) -> Result | InputError:
    return _failure(text) or run({"model": {"source": text}})


# `run` remembers only what it solved, and a failure takes it the longest.
@functools.lru_cache(maxsize=16)
def _failure(text: str) -> InputError | None:
    try:
        run({"model": {"source": text}})
    except InputError as error:
        # A copy, as the traceback would keep the whole run in memory.
        return copy.copy(error)
    return None


def _warnings(result: Result) -> list[str]:
    found = run_warnings(result.trajectory, result.indicators)
    # Elsewhere this is a choice that the cards report. In a draft it is a start left blank.
    if result.indicators.outcome == "no-infection":
        found.insert(0, "Nobody is infected on day 0, so nothing spreads.")
    return found


def _figure(result: Result) -> style.Figure:
    figure = curves_figure(result, View(split=False))
    layout = figure["layout"]
    # The diagram above is the legend.
    layout |= {"showlegend": False, "margin": {"l": 56, "r": 34, "t": 22, "b": 28}}
    layout["xaxis"] |= {"title": {"text": ""}, "tickprefix": "day ", "showtickprefix": "first"}
    layout["yaxis"] |= {"title": style.axis()["title"]}
    return figure


def _compact_equations(model: Model) -> str:
    """Every equation as one narrow block of LaTeX. Empty if that is too much to typeset."""
    rows = [*latex.differential_equations(model, 3), *latex.derived_quantities(model)]
    source = latex.aligned(rows)
    return source if len(source) <= _MAX_TYPESET_CHARACTERS else ""
