"""An address works in both the storage and Celery, or is refused at the start. Redis is real."""

import contextlib
import os
import socket
import threading
import time
from urllib.parse import quote

import kombu.pools
import pytest
import redis

from epidash.errors import InputError
from epidash.web import redis_url
from epidash.web.jobs.engines import CeleryEngine
from epidash.web.settings import Settings
from epidash.web.storage import RedisStorage, UnavailableError
from tests import services
from tests.certificates import self_signed
from tests.services import PASSWORD


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """One Redis with a plain port and a TLS port. `fill` puts its details into an address."""
    certificate, key = self_signed(tmp_path_factory.mktemp("tls"))
    service, tls_port = services.redis(), services.spare_port()
    service.command += ["--tls-port", str(tls_port), "--tls-auth-clients", "optional"]
    service.command += ["--tls-cert-file", certificate, "--tls-key-file", key]
    service.command += ["--tls-ca-cert-file", certificate]
    service.command += ["--user", "a@b", "on", ">p;/+ %", "~*", "&*", "+@all"]
    service.fill = lambda url: url.format(
        plain=f"redis://:{PASSWORD}@127.0.0.1:{service.port}",
        tls=f"rediss://:{PASSWORD}@127.0.0.1:{tls_port}",
        port=service.port,
        tls_port=tls_port,
        password=PASSWORD,
        certificate=certificate,
        key=key,
        pem=quote(certificate.read_text()),
    )
    with service:
        yield service.ready()


@pytest.fixture(autouse=True)
def no_system_certificates(monkeypatch):
    """Each connection would spend a tenth of a second loading them."""
    monkeypatch.setenv("SSL_CERT_FILE", os.devnull)


@pytest.fixture(autouse=True)
def new_connections():
    """Celery's pools belong to the process, and take no account of the options for TLS."""
    yield
    kombu.pools.reset()


def direct(server, database=0):
    return redis.Redis("127.0.0.1", server.port, database, PASSWORD)


@pytest.mark.parametrize(
    ("url", "database"),
    [
        ("{plain}", 0),
        ("{plain}/3?&unset=", 3),
        ("{plain}?db=2", 2),
        ("{plain}/0?db=2&db=4", 2),
        ("{plain}/1?socket_timeout=10&socket_connect_timeout=0.5", 1),
        ("{plain}?socket_keepalive=no&health_check_interval=5&client_name=epidash", 0),
        ("redis://a%40b:p;%2F+%20%25@127.0.0.1:{port}/", 0),
        ("{tls}/1?ssl_ca_certs={certificate}", 1),
        ("{tls}?ssl_cert_reqs=CERT_REQUIRED&ssl_ca_data={pem}&ssl_ciphers=HIGH", 0),
        ("{tls}?ssl_cert_reqs=none&ssl_validate_ocsp=false", 0),
        ("{tls}?ssl_cert_reqs=CERT_NONE&ssl_certfile={certificate}&ssl_keyfile={key}", 0),
        ("rediss://:{password}@localhost:{tls_port}?ssl_ca_data={pem}&ssl_check_hostname=0", 0),
    ],
)
def test_the_storage_and_celery_reach_the_same_database(server, url, database):
    with direct(server, database) as client:
        client.flushall()
        engine = CeleryEngine(Settings(redis_url=server.fill(url)))
        with engine.app:
            assert engine.queue.join("ticket", b"request")
            engine.call_worker()
        assert client.get("epidash:request:ticket") == b"request"
        assert client.llen("epidash") == 1


@pytest.mark.parametrize(
    ("url", "words"),
    [
        ("{plain}?decode_responses=true", "option 'decode_responses'"),
        ("{plain}?protocol=2", "option 'protocol'"),
        ("{plain}?password={password}", "option 'password'"),
        ("{plain}?db=two", "db must be"),
        ("{plain}?db=-1", "db must be"),
        ("{plain}?socket_timeout=nan", "socket_timeout must be"),
        ("{plain}?socket_connect_timeout=0", "socket_connect_timeout must be"),
        ("{plain}?client_name=a+b", "client_name must be"),
        ("{plain}?ssl_cert_reqs=none", "ssl_cert_reqs, so it must start with rediss"),
        ("{tls}?ssl_cert_reqs=maybe", "ssl_cert_reqs must be"),
        ("{tls}?ssl_ca_certs={key}.missing", "ssl_ca_certs must be"),
        ("{tls}?ssl_ca_certs={key}", "ssl_ca_certs must be"),
        ("{tls}?ssl_ca_data=é", "ssl_ca_data must be"),
        ("{tls}?ssl_ciphers=unknown", "ssl_ciphers must be"),
        ("{tls}?ssl_keyfile={key}", "ssl_certfile and ssl_keyfile must be"),
        ("{tls}?ssl_password=a&{password}=b", "after ssl_password"),
        ("redis://:{password}@a..b", "must look like"),
        ("redis://:{password}@localhost:99999", "must look like"),
    ],
)
def test_what_cannot_work_is_refused_by_name(server, url, words):
    with pytest.raises(InputError, match=words) as refusal:
        CeleryEngine(Settings(redis_url=server.fill(url)))
    assert refusal.value.code == "bad_redis_url"
    assert PASSWORD not in str(refusal.value)


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("redis://:{password}-no@127.0.0.1:{port}", "invalid username-password"),
        ("{plain}/99", "DB index is out of range"),
        ("{tls}", "certificate verify failed"),
        ("rediss://:{password}@localhost:{tls_port}?ssl_ca_certs={certificate}", "mismatch"),
    ],
)
def test_the_log_names_the_cause_and_celery_is_refused_too(server, caplog, url, cause):
    url = server.fill(url)
    engine = CeleryEngine(Settings(redis_url=url))
    with direct(server) as client, engine.app:
        client.flushall()
        with pytest.raises(UnavailableError):
            engine.queue.status("ticket")
        engine.call_worker()
        assert not client.info("keyspace")
    assert cause in caplog.text
    assert PASSWORD not in caplog.text


def test_an_error_that_quotes_its_command_is_logged_without_it():
    clean = redis_url.read("redis://:a%2Fb@localhost").without_secrets
    assert clean("unknown command 'HELLO', with args beginning with: 'a/") == (
        "unknown command 'HELLO'"
    )
    assert clean("Command # 1 (APPEND k Ann,1\n) of pipeline caused error: no a/b") == "no ***"


@contextlib.contextmanager
def slow_link(port, bytes_per_second, most_bytes=float("inf")):
    """Gives the port of a proxy for one connection. It stalls after `most_bytes` each way."""

    def carry(source, target):
        target.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        carried = 0
        with contextlib.suppress(OSError):
            while carried < most_bytes and (chunk := source.recv(65_536)):
                time.sleep(len(chunk) / bytes_per_second)
                target.sendall(chunk)
                carried += len(chunk)

    def connect():
        near = sockets.enter_context(listener.accept()[0])
        threading.Thread(target=carry, args=(far, near), daemon=True).start()
        carry(near, far)

    with contextlib.ExitStack() as sockets:
        listener = sockets.enter_context(socket.create_server(("127.0.0.1", 0)))
        far = sockets.enter_context(socket.create_connection(("127.0.0.1", port)))
        threading.Thread(target=connect, daemon=True).start()
        yield listener.getsockname()[1]


def test_a_send_may_take_longer_than_the_time_out(server):
    value = os.urandom(3_000_001)
    with slow_link(server.port, 2_500_000) as port:
        RedisStorage(f"redis://:{PASSWORD}@127.0.0.1:{port}").set("slow", value, 600)
    with direct(server) as client:
        assert client.get("epidash:slow") == value
        assert 60 < client.ttl("epidash:slow") <= 600


def test_a_send_that_stalls_fails_and_leaves_the_old_value(server):
    with direct(server) as client, slow_link(server.port, 10**9, most_bytes=300_000) as port:
        client.flushall()
        client.set("epidash:stalled", b"old")
        storage = RedisStorage(f"redis://:{PASSWORD}@127.0.0.1:{port}?socket_timeout=0.2")
        with pytest.raises(UnavailableError):
            storage.set("stalled", bytes(1_000_000), 600)
        assert client.get("epidash:stalled") == b"old"
        assert all(0 < client.ttl(draft) <= 60 for draft in client.keys("epidash:draft:*"))


@pytest.mark.parametrize("policy", ["volatile-lru", "noeviction"])
def test_a_value_that_does_not_fit_is_not_stored_in_part(server, policy):
    with direct(server) as client:
        client.flushall()
        room = client.info("memory")["used_memory"] + 1_500_000
        client.config_set("maxmemory-policy", policy, "maxmemory", room)
        try:
            with pytest.raises(UnavailableError, match="is full"):
                RedisStorage(server.url).set("large", bytes(5_000_000), 600)
        finally:
            client.config_set("maxmemory", 0)
        assert not client.exists("epidash:large")
