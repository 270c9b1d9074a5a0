"""What the queue does as time passes, on a clock that the test moves."""

import time

import pytest

from epidash.web.jobs.queue import PAGE_SECONDS, RUNNER_SECONDS, Queue
from epidash.web.settings import Settings
from epidash.web.storage import DiskStorage


@pytest.fixture
def wait(monkeypatch):
    now = [time.time()]
    monkeypatch.setattr(time, "time", lambda: now[0])
    return lambda seconds: now.append(now.pop() + seconds)


@pytest.fixture
def queue(tmp_path, wait):
    """Job a runs under runner A, and b waits under B."""
    queue = Queue(DiskStorage(tmp_path), Settings(max_jobs=1))
    queue.join("a", b"{}", "A")
    queue.join("b", b"{}", "B")
    assert queue.claim("B", "early") is None
    assert queue.claim("A", "run") == "a"
    return queue


def test_a_dead_runner_loses_its_slot(queue, wait):
    wait(RUNNER_SECONDS - 1)
    assert queue.beat("B", []) == (True, False)
    wait(2)
    assert queue.status("a") is None
    assert queue.claim("B", "next") == "b"


def test_a_job_outlives_rare_polls_but_not_its_page(queue, wait):
    def pass_time(seconds):
        for _ in range(seconds):
            wait(1)
            queue.beat("A", ["run"])
            queue.beat("B", [])

    for _ in range(2):
        pass_time(61)
        assert queue.status("a") == {"state": "running", "share": 0}
    assert queue.status("b") is None
    assert queue.report("run", 0.5)
    pass_time(PAGE_SECONDS + 1)
    assert not queue.report("run", 0.6)


def test_a_cancelled_job_holds_its_slot_until_its_process_has_gone(queue):
    queue.drop("a")
    assert not queue.report("run", 0.5)
    assert queue.claim("B", "next") is None
    queue.finish("a", "run", None)
    assert queue.claim("B", "next") == "b"


def test_a_job_that_ended_unrecorded_is_cleared_by_its_runner(queue):
    queue.beat("A", [])
    assert queue.claim("B", "next") == "b"


def test_an_answer_can_be_read_again_until_it_expires(queue, wait):
    queue.finish("a", "run", b"42")
    assert queue.join("a", b"{}", "A")
    assert queue.status("a") is None
    assert [queue.answer("a"), queue.answer("a")] == [b"42", b"42"]
    wait(601)
    assert queue.answer("a") is None


def test_each_celery_worker_brings_its_own_slots(tmp_path):
    limits = Settings(max_jobs=1, max_waiting_jobs=1, redis_url="redis://unused")
    queue = Queue(DiskStorage(tmp_path), limits)
    queue.beat("A", [])
    queue.beat("B", [])
    assert [queue.join(ticket, b"{}") for ticket in "abcd"] == [True, True, True, False]
    assert [queue.claim(*pair) for pair in ("A1", "A2", "B3")] == ["a", None, "b"]
    assert queue.status("c") == {"state": "waiting", "place": 1}
