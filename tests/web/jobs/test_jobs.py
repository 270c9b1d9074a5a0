"""Jobs on one machine, through Dash's own requests and in real processes."""

import os
import secrets
import subprocess
import sys

import dash
import psutil
import pytest
from dash import _callback_signing as signing

from epidash.web import jobs, storage
from epidash.web.settings import Settings
from tests import job_samples
from tests.services import ROOT, Asking, has_ended, until


@pytest.fixture
def serve(tmp_path, monkeypatch):
    """Each call makes a web worker of one machine, and gives the way to ask it for a job."""
    monkeypatch.setattr(storage, "private_folder", lambda name: tmp_path / name)
    asked = []

    def web_worker(**limits):
        monkeypatch.setattr(jobs, "settings", lambda: Settings(**limits))
        app = dash.Dash(__name__)
        app.layout = dash.html.Div(jobs.stores())
        jobs.install(app, job_samples.JOBS)

        def send(path, body):
            return app.server.test_client().post(path, json=body).json

        def ask(name, ticket=None):
            asked.append(Asking(send, name, {}, ticket))
            return asked[-1]

        ask.send, ask.app = send, app
        return ask

    yield web_worker
    for job in asked:
        job.drop()


def process_of(job):
    return psutil.Process(int(until(lambda: job.poll()[0].get("share"))))


def test_web_workers_share_the_slots_and_serve_in_order(serve):
    one, other = (serve(max_jobs=1, max_waiting_jobs=3) for _ in range(2))
    running = one("hold")
    first_process = process_of(running)
    waiting = [other("hold"), one("hold"), other("describe")]
    assert [job.poll()[0]["place"] for job in waiting] == [1, 2, 3]
    refused = one("hold").answer()
    assert refused["isBusy"]
    assert "Try again in a moment" in refused["problem"]

    waiting[0].drop()
    assert waiting[2].poll()[0]["place"] == 2
    running.drop()
    process_of(waiting[1])
    assert not first_process.is_running()
    assert waiting[2].poll()[0]["place"] == 1
    waiting[1].drop()
    assert waiting[2].answer()["niceness"] == min(os.nice(0) + 15, 19)


def test_the_time_limit_needs_no_help_and_leaves_out_the_wait(serve):
    ask = serve(max_jobs=1, job_seconds=2)
    stalled, behind = ask("stall"), ask("describe")
    assert "over 2 seconds" in stalled.answer()["problem"]
    assert not psutil.pid_exists(behind.answer()["pid"])


def test_a_killed_job_is_reported_lost_and_frees_its_slot(serve):
    ask = serve(max_jobs=1)
    doomed, behind = ask("hold"), ask("describe")
    process = process_of(doomed)
    process.kill()
    assert doomed.answer()["isLost"]
    assert not process.is_running()
    assert "pid" in behind.answer()


def test_failures_get_plain_words(serve, caplog):
    ask = serve()
    answer = ask("fail").answer()
    assert "could not work this out" in answer["problem"]
    assert "inner detail" not in str(answer)
    assert "inner detail" in caplog.text
    assert "Did you mean 'hold'" in ask("holt").answer()["problem"]
    malformed = Asking(ask.send, "hold", {}, ticket="../1")
    assert "cannot read" in malformed.answer()["problem"]


def test_equal_requests_are_apart_and_a_repeated_ticket_is_one_job(serve):
    ask = serve()
    mine, yours = ask("hold"), ask("hold")
    my_process, your_process = process_of(mine), process_of(yours)
    assert my_process != your_process
    again = ask("hold", mine.ticket)
    again.poll(oldJob=mine.handles["job"])
    yours.drop()
    until(lambda: not your_process.is_running())
    assert process_of(again) == my_process


def test_a_cancel_that_overtakes_its_request_still_holds(serve):
    ask, ticket = serve(), secrets.token_hex(16)
    ask.send("/_epidash/job/drop", {"ticket": ticket})
    assert ask("hold", ticket).answer()["problem"] == "Cancelled."


def test_a_handle_is_never_taken_for_a_process_id(serve):
    ask = serve()
    job = ask("hold")
    with subprocess.Popen(["sleep", "60"]) as bystander:
        secret = ask.app._get_signing_secret()
        handle = signing.sign(secret, signing.job_scope(None), str(bystander.pid))
        job.poll(job=handle, oldJob=handle, cancelJob=handle)
        process_of(job)
        assert bystander.poll() is None
        bystander.kill()


def test_a_job_and_its_fork_server_end_when_their_web_worker_is_killed():
    script = (
        "from epidash.web.jobs import process; from tests.job_samples import hold_alone\n"
        "process.run(hold_alone, b'0', 600, lambda pid: not pid or not print(pid, flush=True))"
    )
    with psutil.Popen([sys.executable, "-c", script], cwd=ROOT, stdout=subprocess.PIPE) as worker:
        job = psutil.Process(int(float(worker.stdout.readline())))
        family = worker.children(recursive=True)
        worker.kill()
    assert job in family
    until(lambda: all(map(has_ended, family)))
