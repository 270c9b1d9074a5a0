"""What the reader made of a file, in a form that a job can hand to any web server.

It is limited in size, because each live answer unpacks it.
"""

import base64
import dataclasses
import logging
import traceback
from typing import Any

import numpy as np
import orjson
import pandas as pd
import pydantic

from epidash.cases.choices import Account, Choice, Question
from epidash.cases.formats.limits import MAX_COLUMNS
from epidash.cases.reader import read_content
from epidash.cases.selection import ADD_UP
from epidash.errors import InputError
from epidash.web.pages.fit.first_rows import FirstRows, first_rows
from epidash.web.pages.fit.reading_controls import offer_more, reader_options

MAX_REPORTS = 50_000
_MAX_CHOICES, _MAX_OPTIONS, _MAX_NOTES = 60, 5000, 40
_LONGEST_OPTION, _LONGEST_SENTENCE = 300, 1000
_UNEXPECTED = "The server could not read this file. Save it as CSV, and try again."
_log = logging.getLogger(__name__)


@dataclasses.dataclass(frozen=True)
class ReaderQuestion:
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
    rows: FirstRows | None = None
    #: Whether a job has yet to read the file. The account and the rows are then the last ones.
    is_pending: bool = False

    @property
    def why_unread(self) -> str:
        """Tells the user why there are no counts."""
        if self.is_pending:
            return "The file is being read."
        if self.question:
            return "The file can be read in more than one way. Answer the question under its name."
        return self.problem or "Choose some data first."

    def counts_only(self) -> "Reading":
        """A copy without the file's rows and labels."""
        taken = {name: Choice(choice.value, []) for name, choice in self.account.choices.items()}
        return Reading(dataclasses.replace(self.account, choices=taken, notes=[]), self.cases)


def parse(content: bytes, name: str, corrections: dict[str, str]) -> Reading:
    """Reads a file. This can take minutes, so only a job may call it on a large one."""
    account = Account()
    try:
        outcome = Reading(cases=_counts(content, name, corrections, account))
    except Question as asked:
        outcome = Reading(question=ReaderQuestion(asked.argument, asked.question))
    except InputError as error:
        outcome = Reading(problem=str(error)[:_LONGEST_SENTENCE])
    except Exception as error:  # noqa: BLE001 - its message may quote a patient's row.
        where = "".join(traceback.format_tb(error.__traceback__))
        _log.error("Reading a case file raised %s.\n%s", type(error).__name__, where)
        outcome = Reading(problem=_UNEXPECTED)
    rows = first_rows(account)
    offer_more(account)
    return dataclasses.replace(outcome, account=_limited(account), rows=rows)


def _counts(
    content: bytes, name: str, corrections: dict[str, str], account: Account
) -> pd.DataFrame:
    cases = read_content(content, name, reader_options(corrections), account)
    if len(cases) > MAX_REPORTS:
        raise InputError(
            "The file has counts for {times:,} different times, and this page takes {limit:,}. "
            "Keep only the period that you need.",
            code="too_many_times",
            times=len(cases),
            limit=MAX_REPORTS,
        )
    cases.attrs["notes"] = _limited_notes(cases.attrs["notes"])
    return cases


def _limited(account: Account) -> Account:
    """The account without the file's cells, and cut to what a page can show."""

    def is_unused_filter(name: str) -> bool:
        return name.startswith("where.") and account.choices[name].value == ADD_UP

    kept = set(sorted(account.choices, key=is_unused_filter)[:_MAX_CHOICES])
    choices = {
        name: Choice(choice.value, _limited_options(name, choice.options))
        for name, choice in account.choices.items()
        if name in kept
    }
    notes = _limited_notes(account.notes)
    return dataclasses.replace(account, choices=choices, notes=notes, grid=None, positions={})


def _limited_options(argument: str, options: list[str]) -> list[str]:
    # Each column of the widest file may be a place.
    most = MAX_COLUMNS if argument == "place" else _MAX_OPTIONS
    return [each for each in options[:most] if len(each) <= _LONGEST_OPTION]


def _limited_notes(notes: list[str]) -> list[str]:
    return [note[:_LONGEST_SENTENCE] for note in notes[:_MAX_NOTES]]


class _Stored(pydantic.BaseModel, arbitrary_types_allowed=True):
    #: Names the data and the corrections that were read.
    key: str
    account: Account
    question: ReaderQuestion | None
    problem: str
    rows: FirstRows | None
    #: For each column of the counts, its NumPy type and its bytes in Base64.
    columns: dict[str, tuple[str, str]]
    attrs: dict[str, Any]


def pack(key: str, reading: Reading) -> bytes:
    """Writes a reading as JSON. It is never pickled, since it may come back from Redis."""
    cases = pd.DataFrame() if reading.cases is None else reading.cases
    arrays = {name: cases[name].to_numpy() for name in cases}
    stored = _Stored(
        key=key,
        account=reading.account,
        question=reading.question,
        problem=reading.problem,
        rows=reading.rows,
        columns={
            n: (a.dtype.str, base64.b64encode(a.tobytes()).decode()) for n, a in arrays.items()
        },
        attrs=cases.attrs,
    )
    return orjson.dumps(stored.model_dump(), option=orjson.OPT_SERIALIZE_NUMPY)


def unpack(packed: bytes | None) -> tuple[str, Reading]:
    """The reverse of `pack`. What another version wrote in another form counts as missing."""
    try:
        stored = _Stored.model_validate_json(packed or b"")
    except pydantic.ValidationError:
        return "", Reading()
    cases = None
    if stored.columns:
        cases = pd.DataFrame(
            {
                name: np.frombuffer(base64.b64decode(data), kind)
                for name, (kind, data) in stored.columns.items()
            }
        )
        cases.attrs = stored.attrs
    return stored.key, Reading(stored.account, cases, stored.question, stored.problem, stored.rows)
