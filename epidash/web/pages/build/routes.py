"""The Build page's requests that replace a draft. Commands cannot, as they never return one."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NotRequired, TypedDict

import flask
from pydantic import Base64Bytes

from epidash.errors import InputError, unknown
from epidash.models.definition import MAX_SOURCE_BYTES, read_toml
from epidash.models.library import model_source
from epidash.models.parts import TimeUnit
from epidash.schema import Schema
from epidash.simulation.scenario import ScenarioData, resolve
from epidash.text_files import decode_text
from epidash.web.pages.build.parameter_cells import shown_as
from epidash.web.pages.build.pasted_model import pasted_model
from epidash.web.pages.build.repairs import Repair, repaired
from epidash.web.pages.build.tables import read_tables, up_to_date
from epidash.web.pages.build.toml_text import rewrite
from epidash.web.pages.build.writing import draft_text
from epidash.web.workspace.build_state import Draft, Tables

# UTF-32 takes up to four times the room of the text that the limit is about.
MAX_FILE_BYTES = 4 * MAX_SOURCE_BYTES + 4
_BLANK = Path(__file__).with_name("blank.toml")

routes = flask.Blueprint("build", __name__)


class _Request(Schema):
    draft: Draft = Draft()
    scenario: ScenarioData = {}
    file: Base64Bytes = b""
    repair: Repair | None = None


class _Choice(Schema):
    """A choice of "Shown as" in a row of parameters."""

    row: int
    show: str


class _TablesRequest(Schema):
    draft: Draft = Draft()
    choice: _Choice | None = None


class _PasteRequest(Schema):
    text: str = ""
    time_unit: TimeUnit = "day"


#: The JSON form of `Tables`, which the browser keeps in its storage.
TablesData = Mapping[str, object]


class Problem(TypedDict):
    """The reply to a request that cannot be met."""

    problem: str


class ConvertedTables(TypedDict):
    tables: TablesData


class OpenedDraft(TypedDict):
    #: The text of the model file.
    source: str
    tables: NotRequired[TablesData]
    #: In place of the tables: why they cannot show this text.
    noTables: NotRequired[str]


@routes.errorhandler(InputError)
def _explain(error: InputError) -> Problem:
    return {"problem": str(error)}


@routes.post("/build/tables")
def convert_tables() -> ConvertedTables:
    """The draft's tables in this version's form, after any choice of "Shown as"."""
    request = _TablesRequest.read(flask.request.get_json(), "The request")
    return {"tables": _converted(request.draft, request.choice).to_dict()}


def _converted(draft: Draft, choice: _Choice | None) -> Tables:
    data = read_toml(draft.source or "")
    in_text = read_tables(data)
    tables = up_to_date(draft.tables or in_text, data)
    if choice is None:
        return tables
    rows = list(tables.parameters)
    if choice.row not in range(len(rows)):
        raise InputError("That parameter is no longer in the draft.", code="row_gone")
    entry = data.get("parameters", {}).get(rows[choice.row].origin, {})
    rows[choice.row] = shown_as(rows[choice.row], choice.show, entry, tables.time_unit)
    return tables.model_copy(update={"parameters": tuple(rows)})


@routes.post("/build/paste")
def read_paste() -> Mapping[str, object]:
    """What pasted equations were understood to say, and the `OpenedDraft` that they make."""
    request = _PasteRequest.read(flask.request.get_json(), "The request")
    answer = pasted_model(request.text, request.time_unit)
    return {**answer, **_opened(answer["source"])} if "source" in answer else answer


@routes.post("/build/<start>")
def open_draft(start: str) -> OpenedDraft:
    """A text, and its tables or the reason why there are none."""
    return _opened(_text(start, _Request.read(flask.request.get_json(), "The request")))


def _opened(text: str) -> OpenedDraft:
    try:
        return {"source": text, "tables": read_tables(read_toml(text)).to_dict()}
    except InputError as error:
        return {"source": text, "noTables": str(error)}


def _text(start: str, request: _Request) -> str:
    match start:
        case "blank":
            return _BLANK.read_text("utf-8")
        case "scenario":
            return with_present_values(request.scenario)
        case "file":
            text = decode_text(request.file) if len(request.file) <= MAX_FILE_BYTES else None
            if text is None or len(text.encode()) > MAX_SOURCE_BYTES:
                raise InputError(
                    "A model file may be at most {limit} kB.",
                    code="model_too_large",
                    limit=MAX_SOURCE_BYTES // 1000,
                )
            return text
        case "draft":
            text = draft_text(request.draft)
            return repaired(text, request.repair) if request.repair else text
    raise unknown("start", start, ["blank", "scenario", "file", "draft"])


def with_present_values(given: ScenarioData) -> str:
    """The text of a scenario's model, with the scenario's values as its defaults."""
    try:
        scenario = resolve(given)
    except InputError:
        scenario = resolve({"model": given.get("model")})
    reference = scenario.model_reference
    source = model_source(reference) if isinstance(reference, str) else reference["source"]
    source = source.removeprefix("\ufeff")
    data = read_toml(source)
    if isinstance(reference, str):
        data["name"] = f"{data['name'][:110]}, my copy"
    now, usual = scenario.to_dict(), resolve({"model": reference}).to_dict()
    for name, value in now["parameters"].items():
        if value != usual["parameters"][name]:
            data["parameters"][name]["default"] = _short(value)
    for key in ("population", "days", "initial"):
        if now[key] != usual[key]:
            data.setdefault("defaults", {})[key] = _short(now[key])
    return rewrite(source, data, {})


def _short(value: Any, *, as_rate: bool = True) -> Any:
    """The same value as a person would write it: 250, or "1/7"."""
    if isinstance(value, dict):
        return {name: _short(each, as_rate=False) for name, each in value.items()}
    if not isinstance(value, float):
        return value
    if value.is_integer() and abs(value) < 1e15:
        return int(value)
    if as_rate and len(repr(value)) > 10 and 1e-12 < value < 1:
        days = f"{1 / value:.5g}"
        if abs(value * float(days) - 1) < 1e-14:
            return f"1/{days}"
    return value
