"""What the server says about a job. assets/js/core/jobs.mjs acts on each `state`."""

from collections.abc import Mapping
from typing import Literal, TypedDict

import orjson


class Waiting(TypedDict):
    state: Literal["waiting"]
    #: 1 is the next to start.
    place: int


class Running(TypedDict):
    state: Literal["running"]
    #: How much of the work is done, from 0 to 1.
    share: float


class NoWorker(TypedDict):
    state: Literal["noWorker"]


class Done(TypedDict):
    state: Literal["done"]
    result: Mapping[str, object]


class Stopped(TypedDict):
    #: The page shows "failed" and "busy" (the queue is full). After "lost" it starts the job
    #: again, and after "unavailable" (the storage is away) it repeats its request.
    state: Literal["failed", "busy", "lost", "unavailable"]
    problem: str


class Overdue(Stopped):
    #: The job ran out of time. A page may have better advice for it than `problem` has.
    isOverdue: Literal[True]


Status = Waiting | Running | NoWorker


def encode(reply: Status | Done | Stopped) -> bytes:
    """Writes a reply as JSON. An answer is stored in this form, and sent on as it is."""
    return orjson.dumps(reply, option=orjson.OPT_SERIALIZE_NUMPY)
