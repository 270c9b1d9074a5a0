"""Where the page's data come from, and each source read as a table of counts."""

import functools
import re
from collections.abc import Mapping
from typing import NotRequired, TypedDict

from epidash.cases import public
from epidash.cases.formats.delimited import SEPARATORS
from epidash.cases.formats.workbook import is_workbook
from epidash.errors import InputError
from epidash.fitting.examples import get_example
from epidash.progress import Progress
from epidash.simulation.scenario import ScenarioData, resolve
from epidash.web.jobs import job_key
from epidash.web.pages.fit import setup, uploads
from epidash.web.pages.fit.reading import Reading, pack, parse, unpack
from epidash.web.pages.fit.reading_controls import flat_options
from epidash.web.storage import UnavailableError, private_folder
from epidash.web.workspace import Workspace
from epidash.web.workspace.fit_state import FitState, Source

EXPIRED = (
    f"This file is no longer on the server, which keeps one for at most {uploads.KEEP_HOURS} hours "
    "after its last use. Choose “Use other data” and send it again."
)
_SMALL_BYTES, _SMALL_LINES, _SMALL_COLUMNS, _SMALL_CELLS = 10_000, 200, 12, 800


class LoadedData(TypedDict):
    """The parts of the workspace that new data replace."""

    #: A `FitState`.
    fit: Mapping[str, object]
    #: An example brings its own scenario, and clears the data points on Explore.
    scenario: NotRequired[ScenarioData]
    observed: NotRequired[list[Mapping[str, object]]]


def from_upload(content: bytes, name: str, credit: str = "") -> LoadedData:
    """Keeps a file on the server, and makes it the page's source."""
    if not content.strip():
        raise InputError("That file is empty.", code="upload_empty")
    source = Source(name=name[-120:] or "Your file", token=uploads.files().add(content))
    return {"fit": FitState(source=source.model_copy(update={"credit": credit})).to_dict()}


def from_public(series_id: str) -> LoadedData:
    """Downloads a public series, and keeps it like an upload."""
    content = public.download(series_id, private_folder("public"))
    series = public.PUBLIC_SERIES[series_id]
    return from_upload(content, series.name, series.credit)


def from_example(key: str) -> LoadedData:
    """Makes a built-in example the page's source, with its scenario and its settings."""
    example = get_example(key)
    scenario = resolve(example.scenario)
    state = FitState(
        source=Source(name=example.name, example=key, credit=f"{example.source}. {example.note}"),
        corrections=flat_options(example.options),
        settings=setup.page_settings(scenario, example.settings),
    )
    return {"fit": state.to_dict(), "scenario": scenario.to_dict(), "observed": []}


def data_key(state: FitState) -> str:
    """Names the data and their corrections.

    The key is the same after a lost file has been sent again, so that results stay up to date.
    """
    source = state.source.to_dict() if state.source else {}
    return job_key(
        source | {"token": uploads.fingerprint(source.get("token") or "")}, state.corrections
    )


def read(state: FitState) -> Reading:
    """The source as a table of counts. It is quick, so any request may call it.

    An upload that is neither small nor read already is left to `read_job`.
    """
    source, key = state.source, data_key(state)
    if source is None:
        return Reading()
    if source.example is not None:
        return unpack(_read_example(source.example, tuple(state.corrections.items())))[1]
    token, spare = str(source.token), uploads.spare_copies()
    try:
        reading = _read_upload(state, source, is_job=False)
    except UnavailableError:
        spare_key, reading = unpack(spare.get(f"{token} {key}") if spare else None)
        if spare_key != key:
            raise
        return reading
    if spare and reading.cases is not None and not spare.keep(f"{token} {key}"):
        spare.set(f"{token} {key}", pack(key, reading.counts_only()))
    return reading


def read_in_job(state: FitState) -> Reading:
    """Like `read`, but it reads an upload of any size."""
    if state.source is None or state.source.example is not None:
        return read(state)
    return _read_upload(state, state.source, is_job=True)


def read_job(workspace: Workspace, progress: Progress) -> dict[str, object]:
    """The job that reads an upload. The next live answer shows what it found."""
    read_in_job(workspace.fit)
    return {}


def forget(token: str) -> None:
    """Deletes an upload and its reading."""
    for key in (token, _reading_key(token)):
        uploads.files().delete(key)


def _reading_key(token: str) -> str:
    """An upload has one reading, the latest, so that it can be deleted with the upload."""
    return f"{token} reading"


@functools.lru_cache(maxsize=32)
def _read_example(key: str, corrections: tuple[tuple[str, str], ...]) -> bytes:
    return pack(key, parse(get_example(key).content(), "example.csv", dict(corrections)))


def _read_upload(state: FitState, source: Source, *, is_job: bool) -> Reading:
    files, token, key = uploads.files(), str(source.token), data_key(state)
    if not files.keep(token):
        return Reading(problem=EXPIRED)
    last_key, last = unpack(files.get(_reading_key(token)))
    if last_key == key:
        return last
    content = files.get(token)
    if content is None:
        return Reading(problem=EXPIRED)
    if not (is_job or _is_small(content, state.corrections)):
        return Reading(last.account, rows=last.rows, is_pending=True)
    packed = pack(key, parse(content, source.name, state.corrections))
    files.set(_reading_key(token), packed)
    # The user may have had the file deleted while it was being read.
    if not files.keep(token):
        forget(token)
    return unpack(packed)[1]


def _is_small(content: bytes, corrections: dict[str, str]) -> bool:
    """Whether this is a short table in plain text, which is read as quickly as a slider answers.

    A workbook or JSON can unfold to far more cells than it has bytes.
    """
    if len(content) > _SMALL_BYTES or is_workbook(content) or "encoding" in corrections:
        return False
    text = content.decode("utf-8-sig", errors="replace")
    if "\0" in text or "{" in text or "[" in text:
        return False
    lines = re.split(r"\r\n?|\n", text)
    columns = 1 + max((line.count(mark) for line in lines for mark in SEPARATORS), default=0)
    most_lines = min(_SMALL_LINES, _SMALL_CELLS // columns)
    return len(lines) <= most_lines and columns <= _SMALL_COLUMNS
