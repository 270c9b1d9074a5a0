"""The queue: one small document in the shared storage, beside each job's request and answer.

Nothing in it lasts unless it is renewed. A page renews its job by polling and a runner renews
itself by beating, so whatever dies, its places come free.
"""

from collections.abc import Callable, Container
from typing import Self, TypeVar

import pydantic

from epidash.web.jobs.replies import NoWorker, Running, Status, Stopped, Waiting, encode
from epidash.web.settings import Settings
from epidash.web.storage import Storage

#: A browser may wake a background tab only once a minute.
PAGE_SECONDS = 90
RUNNER_SECONDS = 10
_RENEW_PAGE_SECONDS = 10
_RENEW_RUNNER_SECONDS = 1
_REQUEST_SECONDS = 3600
_ANSWER_SECONDS = 600
_DROPPED = encode(Stopped(state="failed", problem="Cancelled."))

T = TypeVar("T")


class _Entry(pydantic.BaseModel):
    ticket: str
    polled: float
    #: Who runs it, or must once its turn comes.
    runner: str | None = None
    #: Set while it runs. It differs between two runs of one ticket.
    claim: str | None = None
    share: float = 0
    #: A running job keeps its slot until its process has gone.
    is_wanted: bool = True


class _Runner(pydantic.BaseModel):
    slots: int
    beat: float


class _Board(pydantic.BaseModel):
    entries: list[_Entry] = []
    runners: dict[str, _Runner] = {}

    @classmethod
    def read(cls, stored: bytes | None) -> Self:
        """Parses the stored board. If another version wrote it in another form, it starts empty."""
        try:
            return cls.model_validate_json(stored or b"{}")
        except pydantic.ValidationError:
            return cls()

    def find(self, ticket: str) -> _Entry | None:
        return next((e for e in self.entries if e.ticket == ticket and e.is_wanted), None)

    def waiting(self) -> list[_Entry]:
        return [entry for entry in self.entries if entry.claim is None]

    def keep(self, condition: Callable[[_Entry], object]) -> None:
        self.entries = [entry for entry in self.entries if condition(entry)]

    def prune(self, now: float) -> None:
        """Removes silent runners with their jobs, and jobs that nobody waits for."""
        self.runners = {n: r for n, r in self.runners.items() if now - r.beat < RUNNER_SECONDS}
        for entry in self.entries:
            if now - entry.polled > PAGE_SECONDS:
                entry.is_wanted = False
        self.keep(lambda e: (e.is_wanted or e.claim) and (not e.runner or e.runner in self.runners))


class Queue:
    """The runners of one machine share `max_jobs` slots. With Redis, each brings that many."""

    def __init__(self, storage: Storage, limits: Settings) -> None:
        self._storage = storage
        self.limits = limits

    def _change(self, change: Callable[[_Board, float], T]) -> T:
        """Applies a change to the stored board, as one step for all who share it."""

        def edit(stored: bytes | None, now: float) -> tuple[bytes, T]:
            board = _Board.read(stored)
            board.prune(now)
            result = change(board, now)
            return board.model_dump_json().encode(), result

        # Most calls change nothing, and so need no lock.
        stored, now = self._storage.get_with_time("queue")
        edited, result = edit(stored, now)
        return result if edited == stored else self._storage.edit("queue", edit)

    def _slots(self, board: _Board) -> int:
        if self.limits.redis_url and board.runners:
            return sum(runner.slots for runner in board.runners.values())
        return self.limits.max_jobs

    def _free_slots(self, board: _Board) -> int:
        return max(self._slots(board) - len(board.entries) + len(board.waiting()), 0)

    def _next_for(self, board: _Board, runner: str) -> _Entry | None:
        waiting = board.waiting()
        running = sum(bool(e.claim) and e.runner == runner for e in board.entries)
        has_room = self._free_slots(board) and running < self.limits.max_jobs
        return waiting[0] if waiting and has_room and waiting[0].runner in (None, runner) else None

    def _renew(self, board: _Board, runner: str, now: float) -> None:
        known = board.runners.get(runner)
        if known is None or now - known.beat > _RENEW_RUNNER_SECONDS:
            board.runners[runner] = _Runner(slots=self.limits.max_jobs, beat=now)

    def join(self, ticket: str, request: bytes, runner: str | None = None) -> bool:
        """Adds a job, and tells whether there was room. A known ticket keeps its place."""
        if self.status(ticket) or self.answer(ticket):
            return True

        def add(board: _Board, now: float) -> bool:
            if board.find(ticket):
                return True
            if len(board.entries) >= self._slots(board) + self.limits.max_waiting_jobs:
                return False
            if runner:
                self._renew(board, runner, now)
            board.entries.append(_Entry(ticket=ticket, polled=now, runner=runner))
            return True

        self._storage.set(f"request:{ticket}", request, _REQUEST_SECONDS)
        if self._change(add):
            return True
        self._storage.delete(f"request:{ticket}")
        return False

    def status(self, ticket: str) -> Status | None:
        """What the page shows, or None if the job is not in the queue. Asking renews the job."""

        def look(board: _Board, now: float) -> Status | None:
            entry = board.find(ticket)
            if entry is None:
                return None
            if now - entry.polled > _RENEW_PAGE_SECONDS:
                entry.polled = now
            if entry.claim:
                return Running(state="running", share=entry.share)
            if not board.runners:
                return NoWorker(state="noWorker")
            ahead = [each.ticket for each in board.waiting()].index(ticket)
            place = ahead + 1 - self._free_slots(board)
            if place > 0:
                return Waiting(state="waiting", place=place)
            return Running(state="running", share=0)

        return self._change(look)

    def answer(self, ticket: str) -> bytes | None:
        """Reads a job's answer. It stays stored, in case the reply is lost on its way."""
        answer: bytes | None = self._storage.get(f"answer:{ticket}")
        return answer

    def drop(self, ticket: str) -> None:
        """Cancels a job or frees its answer, and leaves a mark in case its start arrives late."""

        def unwant(board: _Board, now: float) -> None:
            if entry := board.find(ticket):
                entry.is_wanted = False
                board.prune(now)

        self._storage.set(f"answer:{ticket}", _DROPPED, PAGE_SECONDS)
        self._change(unwant)
        self._storage.delete(f"request:{ticket}")

    def beat(self, runner: str, claims: Container[str]) -> tuple[bool, bool]:
        """Renews a runner. Tells whether it has any job, and whether it should start one."""

        def renew(board: _Board, now: float) -> tuple[bool, bool]:
            self._renew(board, runner, now)
            # These ended while the storage was away.
            board.keep(lambda e: e.runner != runner or e.claim is None or e.claim in claims)
            has_jobs = any(entry.runner == runner for entry in board.entries)
            return has_jobs, self._next_for(board, runner) is not None

        return self._change(renew)

    def claim(self, runner: str, claim: str) -> str | None:
        """Takes the first waiting job, if there is a slot for it, and gives its ticket."""

        def take(board: _Board, now: float) -> str | None:
            self._renew(board, runner, now)
            entry = self._next_for(board, runner)
            if entry is None:
                return None
            entry.runner, entry.claim = runner, claim
            return entry.ticket

        return self._change(take)

    def take_request(self, ticket: str) -> bytes | None:
        request: bytes | None = self._storage.get(f"request:{ticket}")
        self._storage.delete(f"request:{ticket}")
        return request

    def report(self, claim: str, share: float) -> bool:
        """Records progress, and tells whether anybody still waits for it."""

        def record(board: _Board, _: float) -> bool:
            for entry in board.entries:
                if entry.claim == claim:
                    entry.share = share
                    return entry.is_wanted
            return False

        return self._change(record)

    def finish(self, ticket: str, claim: str, answer: bytes | None) -> None:
        """Stores the answer and frees the slot. Without an answer, the job counts as lost."""
        if answer is not None:
            self._storage.set(f"answer:{ticket}", answer, _ANSWER_SECONDS)
        self._change(lambda board, _: board.keep(lambda entry: entry.claim != claim))

    def leave(self, runner: str) -> None:
        """Removes a runner and its jobs."""

        def remove(board: _Board, now: float) -> None:
            board.runners.pop(runner, None)
            board.prune(now)

        self._change(remove)
