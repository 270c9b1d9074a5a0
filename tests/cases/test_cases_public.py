"""Downloads, against a server that each test starts on loopback."""

import contextlib
import http.server
import os
import ssl
import threading
import types
import urllib.request

import pytest

from epidash import InputError
from epidash.cases import public
from epidash.cases.choices import Account, Options
from epidash.cases.reader import read_content
from tests.certificates import self_signed

HEADING = b"Province/State,Country/Region,Lat,Long,1/30/20,1/31/20,2/1/20\n"
CASES = HEADING + b"North,Avalon,1.5,2,1,3,6\nSouth,Avalon,1.2,2,0,2,4\n,Borduria,3,4.5,7,8,9\n"
DEATHS = HEADING + b"North,Avalon,1.5,2,0,1,1\nSouth,Avalon,1.2,2,0,0,2\n,Borduria,3,4.5,0,0,0\n"
EBOLA = b"Date,Day,Cases_Avalon\n3/22/2014,0,49\n"


class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        with contextlib.suppress(ConnectionError):
            self.server.answer(self)

    def send(self, body, status=200, **headers):
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


def publish(handler):
    path = handler.path
    handler.send(CASES if "confirmed" in path else DEATHS if "deaths" in path else EBOLA)


def trickle(handler):
    handler.send(b"Date,", **{"Content-Length": 10_000})
    while not handler.server.finished.wait(0.02):
        handler.wfile.write(b"1")


@pytest.fixture(autouse=True)
def server(monkeypatch):
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as local:
        local.asked, local.answer, local.finished = [], publish, threading.Event()
        threading.Thread(target=local.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("no_proxy", "*")
        monkeypatch.setattr(public, "BASE_ADDRESS", f"http://127.0.0.1:{local.server_port}/")
        yield local
        local.finished.set()
        local.shutdown()


def test_cases_and_deaths_come_as_one_table(tmp_path):
    content = public.download("jhu-covid", tmp_path)
    name = public.PUBLIC_SERIES["jhu-covid"].file_name
    table = read_content(content, name, Options(place="Avalon"), Account())
    assert table["new_cases"].tolist() == [1, 4, 5]
    assert table["new_deaths"].tolist() == [0, 1, 2]


def test_a_fresh_copy_saves_the_download(server, tmp_path):
    assert [public.download("ebola-2014", tmp_path / "new") for _ in range(2)] == [EBOLA, EBOLA]
    assert server.asked == [
        "/cmrivers/ebola/ddcbf44475a84b324ad8ca0c075784d070e70d37/country_timeseries.csv"
    ]


def test_an_old_copy_serves_offline_and_is_renewed_online(server, tmp_path):
    copy = tmp_path / public.PUBLIC_SERIES["ebola-2014"].file_name
    copy.write_bytes(b"old")
    os.utime(copy, (0, 0))
    server.answer = lambda handler: None
    assert public.download("ebola-2014", tmp_path) == b"old"
    server.answer = publish
    assert public.download("ebola-2014", tmp_path) == copy.read_bytes() == EBOLA


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        (lambda h: None, "no connection.*work offline"),
        (lambda h: h.send(b"", 404), "status 404"),
        (lambda h: h.send(b"", 302, Location="/moved"), "status 302"),
        (lambda h: h.send(b"<html>Sign in</html>"), "other than the table"),
        (lambda h: h.send(EBOLA, **{"Content-Length": 999}), "before its end"),
        (lambda h: h.send(EBOLA + bytes(20_000_000)), "larger than 20 MB"),
    ],
)
def test_a_failure_is_named_and_not_kept(server, tmp_path, answer, reason):
    server.answer = answer
    with pytest.raises(InputError, match=reason):
        public.download("ebola-2014", tmp_path)
    assert len(server.asked) == 1
    assert not list(tmp_path.iterdir())


def test_the_time_out_covers_the_whole_download(server, tmp_path, monkeypatch):
    monkeypatch.setattr(public, "TIMEOUT_SECONDS", 0.2)
    server.answer = trickle
    with pytest.raises(InputError, match="did not arrive within"):
        public.download("ebola-2014", tmp_path)


def test_only_listed_series_are_fetched(server, tmp_path):
    with pytest.raises(InputError, match="Unknown public series"):
        public.download("measles", tmp_path)
    assert server.asked == []


@pytest.fixture
def no_proxies(monkeypatch):
    for name in list(os.environ):
        if name.lower().endswith("_proxy"):
            monkeypatch.delenv(name)


@pytest.fixture
def on_macos(monkeypatch, no_proxies):
    """There urllib asks the system whenever the environment names no proxy."""
    asked, request = [], urllib.request

    def proxies():
        return request.getproxies_environment() or asked.append("proxies") or {}

    def bypass(host):
        if request.getproxies_environment():
            return request.proxy_bypass_environment(host)
        return asked.append("bypass")

    monkeypatch.setattr(public, "sys", types.SimpleNamespace(platform="darwin"))
    monkeypatch.setattr(request, "getproxies", proxies)
    monkeypatch.setattr(request, "proxy_bypass", bypass)
    return asked


@pytest.mark.parametrize(
    ("variables", "is_proxied"),
    [([], False), (["http_proxy"], True), (["http_proxy", "no_proxy"], False)],
)
def test_macos_takes_proxies_from_the_environment_alone(
    server, tmp_path, monkeypatch, on_macos, variables, is_proxied
):
    for name in variables:
        monkeypatch.setenv(name, "127.0.0.1" if name == "no_proxy" else public.BASE_ADDRESS)
    assert public.download("ebola-2014", tmp_path) == EBOLA
    assert server.asked[0].startswith("http://") == is_proxied
    assert on_macos == []


@pytest.mark.parametrize(
    ("proxy", "reason"),
    [
        ("http://me:secret@127.0.0.1:{}", "the proxy answered with status 501"),
        ("http:/me:secret@127.0.0.1:{}", "https_proxy is not valid"),
        ("http://me:secret@127.0.0.1:port", "https_proxy is not valid"),
    ],
)
def test_a_failing_proxy_is_named(server, tmp_path, monkeypatch, no_proxies, proxy, reason):
    monkeypatch.setenv("https_proxy", proxy.format(server.server_port))
    monkeypatch.setattr(public, "BASE_ADDRESS", public.BASE_ADDRESS.replace("http", "https"))
    with pytest.raises(InputError, match=reason) as failure:
        public.download("ebola-2014", tmp_path)
    assert "secret" not in str(failure.value)


@pytest.fixture
def encrypt(server, tmp_path, monkeypatch):
    """Puts the server behind a new certificate, and gives that certificate's file."""

    def apply(name):
        certificate, key = self_signed(tmp_path, name)
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(certificate, key)
        accept = server.get_request
        server.get_request = lambda: (context.wrap_socket(accept()[0], server_side=True), None)
        monkeypatch.setattr(public, "BASE_ADDRESS", public.BASE_ADDRESS.replace("http", "https"))
        return str(certificate)

    return apply


@pytest.mark.parametrize(
    ("platform", "advice"), [("linux", "Update the certificates"), ("darwin", "Install Cert")]
)
def test_an_unknown_certificate_is_named_and_the_advice_works(
    tmp_path, monkeypatch, encrypt, platform, advice
):
    monkeypatch.setattr(public, "sys", types.SimpleNamespace(platform=platform))
    certificate = encrypt("IP:127.0.0.1")
    with pytest.raises(InputError, match=f"self.signed.*{advice}.*SSL_CERT_FILE") as failure:
        public.download("ebola-2014", tmp_path)
    assert failure.value.code == "certificate_refused"
    monkeypatch.setenv("SSL_CERT_FILE", certificate)
    assert public.download("ebola-2014", tmp_path) == EBOLA


def test_the_certificate_of_another_host_is_named(tmp_path, monkeypatch, encrypt):
    monkeypatch.setenv("SSL_CERT_FILE", encrypt("DNS:sign-in.example"))
    with pytest.raises(InputError, match=r"mismatch.*sign-in page"):
        public.download("ebola-2014", tmp_path)
