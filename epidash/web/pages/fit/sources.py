"""Where the page's data come from, and each source read as a table of counts."""

import dataclasses
import threading
from typing import Any

import pandas as pd

from epidash.cases import public
from epidash.cases.choices import Account, Question
from epidash.cases.reader import read_content
from epidash.errors import InputError
from epidash.fitting.examples import get_example
from epidash.simulation.scenario import resolve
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


@dataclasses.dataclass(frozen=True)
class Reading:
    """The counts, or else the question or the problem that stopped the reader."""

    account: Account = dataclasses.field(default_factory=Account)
    cases: pd.DataFrame | None = None
    question: dict[str, str] | None = None
    problem: str = ""


def from_upload(content: bytes, name: str, credit: str = "") -> dict[str, Any]:
    """This and the next two give the changes to the browser's state."""
    if not content.strip():
        raise InputError("That file is empty.")
    source = Source(name=name[-120:] or "Your file", token=uploads.files().add(content))
    return {"fit": FitState(source=source.model_copy(update={"credit": credit})).to_dict()}


def from_public(series_id: str) -> dict[str, Any]:
    content = public.download(series_id, private_folder("public"))
    series = public.PUBLIC_SERIES[series_id]
    return from_upload(content, series.name, series.credit)


def from_example(key: str) -> dict[str, Any]:
    example = get_example(key)
    scenario = resolve(example.scenario)
    state = FitState(
        source=Source(name=example.name, example=key, credit=f"{example.source}. {example.note}"),
        corrections=flat_options(example.options),
        settings=setup.page_settings(scenario, example.settings),
    )
    return {"fit": state.to_dict(), "scenario": scenario.to_dict(), "observed": []}


def data_key(state: FitState) -> str:
    """The same after a lost file has been sent again, so that results stay up to date."""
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
