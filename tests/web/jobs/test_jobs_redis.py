"""Two web servers that share nothing but a real Redis, and a real Celery worker."""

import itertools

import pytest

from epidash.errors import InputError
from epidash.web.storage import RedisStorage, UnavailableError
from tests import services
from tests.services import PASSWORD, Asking, post, until

SCHOOL = {"model": "sir", "preset": "boarding-school-1978"}


def has_redis(server):
    return "isKept" in post(server.port, "/_epidash/fit/keep", {"token": "a"})


def test_any_replica_answers_any_request():
    redis = services.redis()
    one, other = (services.web(redis_url=redis.url) for _ in range(2))
    worker = services.worker(redis_url=redis.url, max_jobs=1)
    ports = itertools.cycle([one.port, other.port])

    def send(path, body):
        return post(next(ports), path, body)

    with one, other:
        # Both start, and serve Explore, without Redis.
        for server in (one.ready(), other.ready()):
            assert post(server.port, "/_epidash/live/explore", {})["figures"]
        refused = send("/_epidash/fit/upload", b"1")["problem"]
        assert "cannot reach Redis" in refused
        job = Asking(send, "fit", {})
        for reply in (job.first_reply, job.poll()):
            assert reply["state"] == "unavailable"
            assert "cannot reach Redis" in reply["problem"]

        with redis:
            until(lambda: has_redis(one) and has_redis(other))
            fit = send("/_epidash/fit/upload", services.SCHOOL_FILE.encode())["fit"]
            workspace = {"scenario": SCHOOL, "fit": fit | {"step": "setup"}}
            settings = workspace["fit"]["settings"] = {"objective": "least-squares"}
            key = send("/_epidash/live/fit", {"workspace": workspace})["unknowns"]["key"]
            settings["unknowns"] = {key: {"free": ["beta", "gamma"]}}

            # A file that is too long to be read in a request.
            long = "day,new cases\n" + "".join(f"{day},{day % 5}\n" for day in range(1, 501))
            unread = {"workspace": send("/_epidash/fit/upload", long.encode())}
            assert send("/_epidash/live/fit", unread)["data"]["isPending"]

            first, cancelled, last = (Asking(send, "fit", workspace) for _ in range(3))
            assert first.poll()["state"] == "noWorker"
            with worker:
                [process] = until(worker.jobs)
                process.suspend()
                assert [job.poll()["place"] for job in (cancelled, last)] == [1, 2]
                cancelled.drop()
                assert last.poll()["place"] == 1
                # While it still waits, or its process could be taken for the next job's below.
                last.drop()
                process.resume()
                fitted = first.answer()["result"]["fitted"]["parameters"]
                assert fitted == pytest.approx({"beta": 1.6692, "gamma": 0.4435}, rel=1e-3)

                assert Asking(send, "read", unread["workspace"]).answer()["state"] == "done"
                for _ in (one, other):
                    cards = send("/_epidash/live/fit", unread)["data"]["cards"]
                    assert cards[1]["value"] == "1,000"

                assert not worker.jobs()
                interrupted = Asking(send, "fit", workspace)
                [process] = until(worker.jobs)
                process.suspend()
            assert not process.is_running()
            assert interrupted.answer()["state"] == "lost"
        # Each server has kept the counts, so the sliders still work without Redis.
        assert send("/_epidash/live/fit", unread)["data"]["isRead"]
    for service in (one, other, worker):
        assert PASSWORD not in service.log + refused
        assert "Traceback" not in service.log


def test_a_frozen_redis_is_not_waited_for_twice(monkeypatch):
    with services.redis() as redis:
        storage = RedisStorage(redis.ready().url)
        storage.set("key", b"value", 60)
        redis.process.suspend()
        try:
            with pytest.raises(UnavailableError):
                storage.get("key")
        finally:
            redis.process.resume()
        monkeypatch.setattr("epidash.web.storage._REST_SECONDS", 60)
        with pytest.raises(UnavailableError):
            storage.get("key")
        monkeypatch.setattr("epidash.web.storage._REST_SECONDS", 0)
        assert storage.get("key") == b"value"


@pytest.mark.parametrize(
    "url", ["http://:{}@localhost", "redis://:1/{}@localhost", "redis://:{}", "{}"]
)
def test_a_malformed_address_is_refused_without_its_password(url):
    with pytest.raises(InputError, match="EPIDASH_REDIS_URL") as refusal:
        RedisStorage(url.format(PASSWORD))
    assert PASSWORD not in str(refusal.value)
