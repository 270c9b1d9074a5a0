"""Jobs on one machine, through their routes and in real processes."""

import os
import pickle
import secrets
import subprocess
import sys

import flask
import psutil
import pytest

from epidash.web import storage
from epidash.web.app import JOBS
from epidash.web.jobs import routes
from epidash.web.settings import Settings
from tests import job_samples
from tests.services import ROOT, Asking, has_ended, until


@pytest.fixture
def serve(tmp_path, monkeypatch):
    """Each call makes a web worker of one machine, and gives the way to ask it for a job."""
    monkeypatch.setattr(storage, "private_folder", lambda name: tmp_path / name)
    asked = []

    def web_worker(**limits):
        server = flask.Flask(__name__)
        job_routes = routes.blueprint(job_samples.JOBS, Settings(**limits))
        server.register_blueprint(job_routes, url_prefix="/_epidash/job")

        def send(path, body):
            return server.test_client().post(path, json=body).json

        def ask(name, ticket=None):
            asked.append(Asking(send, name, {}, ticket))
            return asked[-1]

        ask.send, ask.client = send, server.test_client()
        return ask

    yield web_worker
    for job in asked:
        job.drop()


def process_of(job):
    return psutil.Process(int(until(lambda: job.poll().get("share"))))


def test_web_workers_share_the_slots_and_serve_in_order(serve):
    one, other = (serve(max_jobs=1, max_waiting_jobs=3) for _ in range(2))
    running = one("hold")
    first_process = process_of(running)
    waiting = [other("hold"), one("hold"), other("describe")]
    assert [job.poll()["place"] for job in waiting] == [1, 2, 3]
    refused = one("hold").first_reply
    assert refused["state"] == "busy"
    assert "Try again in a moment" in refused["problem"]

    waiting[0].drop()
    assert waiting[2].poll()["place"] == 2
    running.drop()
    process_of(waiting[1])
    assert not first_process.is_running()
    assert waiting[2].poll()["place"] == 1
    waiting[1].drop()
    assert waiting[2].answer()["result"]["niceness"] == min(os.nice(0) + 15, 19)


def test_the_time_limit_needs_no_help_and_leaves_out_the_wait(serve):
    ask = serve(max_jobs=1, job_seconds=2)
    stalled, behind = ask("stall"), ask("describe")
    assert "over 2 seconds" in stalled.answer()["problem"]
    assert not psutil.pid_exists(behind.answer()["result"]["pid"])


def test_a_killed_job_is_reported_lost_and_frees_its_slot(serve):
    ask = serve(max_jobs=1)
    doomed, behind = ask("hold"), ask("describe")
    process = process_of(doomed)
    process.kill()
    assert doomed.answer()["state"] == "lost"
    assert not process.is_running()
    assert "pid" in behind.answer()["result"]


def test_failures_get_plain_words(serve, caplog):
    ask = serve()
    answer = ask("fail").answer()
    assert "could not work this out" in answer["problem"]
    assert "inner detail" not in str(answer)
    assert "inner detail" in caplog.text
    assert "Did you mean 'hold'" in ask("holt").answer()["problem"]
    malformed = ask.client.post("/_epidash/job/start", json={"name": "hold", "ticket": "../1"})
    assert malformed.status_code == 400
    assert "cannot read" in malformed.text


def test_equal_requests_are_apart_and_a_repeated_ticket_is_one_job(serve):
    ask = serve()
    mine, yours = ask("hold"), ask("hold")
    my_process, your_process = process_of(mine), process_of(yours)
    assert my_process != your_process
    again = ask("hold", mine.ticket)
    yours.drop()
    until(lambda: not your_process.is_running())
    assert process_of(again) == my_process


def test_a_cancel_that_overtakes_its_request_still_holds(serve):
    ask, ticket = serve(), secrets.token_hex(16)
    ask.send("/_epidash/job/drop", {"ticket": ticket})
    assert ask("hold", ticket).answer()["problem"] == "Cancelled."


def test_a_ticket_is_never_taken_for_a_process_id(serve):
    ask = serve()
    job = ask("hold")
    with subprocess.Popen(["sleep", "60"]) as bystander:
        for ticket in (bystander.pid, str(bystander.pid), f"{bystander.pid:032}"):
            for route in ("start", "status", "drop"):
                ask.send(f"/_epidash/job/{route}", {"ticket": ticket})
        process_of(job)
        assert bystander.poll() is None
        bystander.kill()


def test_the_fork_server_gives_way_too_but_the_web_worker_does_not(serve):
    before = os.nice(0)
    result = serve()("describe").answer()["result"]
    assert psutil.Process(result["forkServer"]).nice() == min(before + 15, 19)
    assert os.nice(0) == before


def test_every_page_has_jobs_that_a_new_process_can_import():
    assert pickle.loads(pickle.dumps(JOBS)) == JOBS


def test_a_job_and_its_fork_server_end_when_their_web_worker_is_killed():
    script = (
        "from epidash.web.jobs import process; from tests.job_samples import JOBS\n"
        """request = b'{"name": "hold", "workspace": {}, "ticket": ""}'\n"""
        "process.run(JOBS, request, 600, lambda pid: not pid or not print(pid, flush=True))"
    )
    with psutil.Popen([sys.executable, "-c", script], cwd=ROOT, stdout=subprocess.PIPE) as worker:
        job = psutil.Process(int(float(worker.stdout.readline())))
        family = worker.children(recursive=True)
        worker.kill()
    assert job in family
    until(lambda: all(map(has_ended, family)))
