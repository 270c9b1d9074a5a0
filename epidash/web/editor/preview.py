"""What the Build page shows beside a draft: its remarks, diagram, equations, R0 and curves."""

import contextlib
import functools
from typing import Any

from epidash.errors import InputError
from epidash.models.cautions import cautions
from epidash.models.definition import Model, check_model, read_toml
from epidash.models.library import own_model
from epidash.simulation import summary
from epidash.simulation.result import Result
from epidash.web.editor.remarks import Remarks
from epidash.web.editor.state import EditorState
from epidash.web.editor.writing import draft_text
from epidash.web.figures import style
from epidash.web.figures.curves import curves_figure
from epidash.web.figures.diagram import bare_diagram
from epidash.web.views.equations import compact_equations
from epidash.web.workspace import View, run

# Above that of any known disease.
_IMPLAUSIBLE_R0 = 1000


def preview(draft: EditorState) -> dict[str, Any]:
    text, model, remarks = _examined(draft)
    result = _solved(text) if model else None
    if isinstance(result, InputError):
        remarks.append(Remarks(text, draft.tables).error(result))
    elif result:
        remarks += [{"level": "warning", "message": m, "repairs": []} for m in _surprises(result)]
    answer = {
        "remarks": remarks,
        "isModel": model is not None,
        "good": text if isinstance(result, Result) else None,
    }
    if not isinstance(result, Result) and draft.last_good:
        result = _solved(draft.last_good)
    if isinstance(result, Result):
        answer |= _outcome(result)
        model = model or result.scenario.model
    if model:
        answer |= {"diagram": bare_diagram(model), "equations": compact_equations(model)}
    return answer


def usable_text(draft: EditorState) -> str:
    """The text of a draft that runs. Otherwise raises its first error, as the editor words it."""
    text, model, remarks = _examined(draft)
    if model and (failure := _failure(text)):
        remarks = [Remarks(text, draft.tables).error(failure)]
    for remark in remarks:
        if remark["level"] == "error":
            raise InputError(": ".join(filter(None, [remark.get("place"), remark["message"]])))
    return text


def _examined(draft: EditorState) -> tuple[str, Model | None, list[dict[str, Any]]]:
    try:
        text = draft_text(draft)
    except InputError as error:
        return "", None, [Remarks("", draft.tables).unwritten(error)]
    remarks = Remarks(text, draft.tables)
    with contextlib.suppress(InputError):
        model = own_model(text)
        return text, model, [remarks.warning(caution) for caution in cautions(model)]
    try:
        checked = check_model(read_toml(text))
    except InputError as error:
        checked = [error]
    return text, None, [remarks.error(e) for e in (checked if isinstance(checked, list) else [])]


def _solved(text: str) -> Result | InputError:
    return _failure(text) or run({"model": {"source": text}})


# `run` remembers only what it solved, and a failure takes it the longest.
@functools.lru_cache(maxsize=16)
def _failure(text: str) -> InputError | None:
    try:
        run({"model": {"source": text}})
    except InputError as error:
        # A copy, as the traceback would keep the whole run in memory.
        return InputError(str(error)).at(*error.path)
    return None


def _surprises(result: Result) -> list[str]:
    scenario, r0 = result.scenario, result.indicators.r0
    found = []
    if r0 is not None and not scenario.start[scenario.model.indexes(scenario.model.infected)].any():
        found.append("Nobody is infected on day 0, so nothing spreads.")
    model = scenario.model
    for name, group in model.other_groups.items():
        # A vaccinated group waits for its campaign, and has no infected of its own.
        is_fed = any(move.target == name for move in model.flows)
        is_fed |= any(move.target == name for move in model.measures)
        may_wait = is_fed and group.isdisjoint(model.infected)
        if not may_wait and not result.trajectory.rows[:, model.indexes(group)].any():
            found.append(f"{name} is empty on day 0, and stays so. Give it a number to start with.")
    if r0 is not None and _IMPLAUSIBLE_R0 < r0 < float("inf"):
        found.append(
            "R₀ is far above that of any known disease. Compartments count people, so a paper "
            "that works in shares of the population needs its infection rate divided by N."
        )
    return found


def _outcome(result: Result) -> dict[str, Any]:
    figure = curves_figure(result, View(split=False))
    layout = figure["layout"]
    # The diagram above is the legend.
    layout |= {"showlegend": False, "margin": {"l": 56, "r": 34, "t": 22, "b": 28}}
    layout["xaxis"] |= {"title": {"text": ""}, "tickprefix": "day ", "showtickprefix": "first"}
    layout["yaxis"] |= {"title": style.axis()["title"]}
    card = summary.cards(result)["r0"]
    return {"figures": {"preview": figure}, "r0": card.value, "r0Detail": card.detail}
