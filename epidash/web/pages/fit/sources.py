"""Where the page's data come from, and each source read as a table of counts."""

import dataclasses
import threading
from collections.abc import Mapping
from typing import NotRequired, TypedDict

import pandas as pd

from epidash.cases import public
from epidash.cases.choices import Account, Question
from epidash.cases.reader import read_content
from epidash.errors import InputError
from epidash.fitting.examples import get_example
from epidash.simulation.scenario import ScenarioData, resolve
from epidash.web.jobs import job_key
from epidash.web.pages.fit import setup, uploads
from epidash.web.pages.fit.reading_controls import flat_options, reader_options
from epidash.web.storage import UnavailableError, private_folder
from epidash.web.workspace.fit_state import FitState, Source

EXPIRED = (
    f"This file is no longer on the server, which keeps one for at most {uploads.KEEP_HOURS} hours "
    "after its last use. Choose “Use other data” and send it again."
)
# Requests that arrive during a parse wait for its result, instead of repeating it.
_PARSING = [threading.Lock() for _ in range(16)]


class LoadedData(TypedDict):
    """The parts of the workspace that new data replace."""

    #: A `FitState`.
    fit: Mapping[str, object]
    #: An example brings its own scenario, and clears the data points on Explore.
    scenario: NotRequired[ScenarioData]
    observed: NotRequired[list[Mapping[str, object]]]


class ReaderQuestion(TypedDict):
    #: The correction that answers it.
    argument: str
    text: str


@dataclasses.dataclass(frozen=True)
class Reading:
    """The counts, or else the question or the problem that stopped the reader."""

    account: Account = dataclasses.field(default_factory=Account)
    cases: pd.DataFrame | None = None
    question: ReaderQuestion | None = None
    problem: str = ""

    @property
    def why_unread(self) -> str:
        """Tells the user why there are no counts."""
        if self.question:
            return "The file can be read in more than one way. Answer the question under its name."
        return self.problem or "Choose some data first."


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


def _is_lost(source: Source) -> bool:
    try:
        return source.example is None and not (source.token and uploads.files().keep(source.token))
    except UnavailableError:
        # A table that this machine has parsed keeps the sliders live while Redis is away.
        return False


def read(state: FitState) -> Reading:
    """Reads the source as a table of counts, or gives the reading that is already kept."""
    source, kept = state.source, uploads.readings()
    if source is None:
        return Reading()
    if _is_lost(source):
        return Reading(problem=EXPIRED)
    key = f"{source.token} {data_key(state)}"
    with _PARSING[hash(key) % len(_PARSING)]:
        reading: Reading | None = kept.get(key)
        if reading is None:
            reading = _parse(source, state.corrections)
            kept.set(key, reading)
    return reading


def _parse(source: Source, corrections: dict[str, str]) -> Reading:
    account = Account()
    try:
        if source.example is None:
            content, name = uploads.files().get(str(source.token)), source.name
        else:
            content, name = get_example(source.example).content(), "example.csv"
        if content is None:
            return Reading(problem=EXPIRED)
        return Reading(account, read_content(content, name, reader_options(corrections), account))
    except Question as asked:
        return Reading(account, question={"argument": asked.argument, "text": asked.question})
    except UnavailableError:
        raise
    except InputError as error:
        return Reading(account, problem=str(error))
