"""Settings, the URL prefix, headers and caching."""

import base64
import gzip
import hashlib
import os
import re
from unittest import mock

import brotli
import pytest

from epidash.cli import main
from epidash.resources import data_folder
from epidash.web import serving
from epidash.web.app import create_app
from epidash.web.settings import settings

POLICY = "Content-Security-Policy"


@pytest.fixture
def configure():
    """Sets environment variables until the test ends."""

    def apply(**variables):
        os.environ.update(variables)
        settings.cache_clear()

    with mock.patch.dict(os.environ):
        yield apply
    settings.cache_clear()


@pytest.fixture
def client_with(configure):
    def create(**variables):
        configure(**variables)
        return create_app().server.test_client()

    return create


def linked_files(page):
    return re.findall(r'(?:src=|href=|data-font=|url\()"(/[^"]+)"', page.text)


@pytest.mark.parametrize(
    ("name", "value", "rule"),
    [
        ("EPIDASH_PORT", "tcp://epidash:8050", "whole number"),
        ("EPIDASH_WORKERS", "0", "equal to 1"),
        ("EPIDASH_MAX_UPLOAD_MB", "21", "equal to 20"),
        ("EPIDASH_URL_PREFIX", "https://example.edu/x", "a path"),
        ("EPIDASH_URL_PREFIX", "/a/../b", "a path"),
        ("EPIDASH_FRAME_ORIGINS", "self; script-src *", "a list such as"),
    ],
)
def test_a_bad_value_is_one_line(configure, capsys, name, value, rule):
    configure(**{name: value})
    assert main(["serve"]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert f"{name} is {value!r}" in line
    assert rule in line


def test_flags_win_over_variables(configure, capsys):
    configure(EPIDASH_PORT="bad", EPIDASH_WORKERS="3", EPIDASH_URL_PREFIX="a/b")
    with mock.patch.object(serving, "serve") as serve, mock.patch("signal.signal"):
        assert main(["serve", "--port", "9000"]) == 0
    (chosen,) = serve.call_args.args
    assert (chosen.port, chosen.workers, chosen.url_prefix) == (9000, 3, "/a/b/")
    assert main(["serve", "--workers", "many"]) == 2
    assert "--workers is 'many'" in capsys.readouterr().err


def test_every_setting_is_documented():
    manual = (data_folder("assets").parent / "docs" / "hosting.md").read_text("utf-8")
    documented = set(re.findall(r"^\| `EPIDASH_(\w+)`", manual, re.MULTILINE))
    assert documented == {name.upper() for name in type(settings()).model_fields} | {"CONTENT"}


def test_a_proxy_may_strip_the_prefix_or_pass_it_on(client_with):
    client = client_with(EPIDASH_URL_PREFIX="/class/epidash")
    files = linked_files(client.get("/class/epidash/"))
    assert {file[: len("/class/epidash/")] for file in files} == {"/class/epidash/"}
    paths = ["/", "/fit", "/fit/", "/healthz", "/_dash-layout", "/_epidash/lessons/luck.toml"]
    for path in [*paths, *(file.removeprefix("/class/epidash") for file in files)]:
        assert client.get(path).status_code == 200, path
        assert client.get(f"/class/epidash{path}").status_code == 200, path
    assert "link" in client.post("/class/epidash/_epidash/link", json={}).json
    assert client.get("/class/epidash?model=sir").location == "/class/epidash/?model=sir"
    assert client.get("/class/epidashboard").status_code == 404


def test_the_upload_limit_can_be_lowered(client_with):
    client = client_with(EPIDASH_MAX_UPLOAD_MB="1")
    assert "1 MB" in client.post("/_epidash/fit/upload", data=b"1" * 1_000_001).json["problem"]


def test_debug_mode_stays_off(client_with):
    client = client_with(FLASK_DEBUG="1", DASH_DEBUG="true")
    client.application.add_url_rule("/broken", "broken", lambda: 1 / 0)
    assert '"ui":false' in client.get("/").text
    answer = client.get("/broken")
    assert answer.status_code == 500
    assert answer.json == {"problem": "The server failed at this. Its log says why."}


def test_the_policy_allows_exactly_the_inline_scripts_of_the_page(client_with):
    page = client_with().get("/")
    inline = re.findall(
        r"<script(?![^>]*(?:src=|application/json))[^>]*>(.*?)</", page.text, re.DOTALL
    )
    digests = (base64.b64encode(hashlib.sha256(code.encode()).digest()).decode() for code in inline)
    allowed = re.search("script-src ([^;]*)", page.headers[POLICY])[1].split()
    assert set(allowed) == {"'self'", *(f"'sha256-{digest}'" for digest in digests)}
    assert page.headers["X-Content-Type-Options"] == "nosniff"


def framing(client, path):
    headers = client.get(path).headers
    return headers[POLICY].partition("frame-ancestors ")[2], headers.get("X-Frame-Options")


def test_only_the_embed_may_be_framed_by_others_unless_configured(client_with):
    client = client_with()
    assert framing(client, "/present") == ("", None)
    assert framing(client, "/") == framing(client, "/fit") == ("'self'", "SAMEORIGIN")
    client = client_with(
        EPIDASH_EMBED_ORIGINS="self, https://*.example.edu/", EPIDASH_FRAME_ORIGINS="none"
    )
    assert framing(client, "/present") == ("'self' https://*.example.edu", None)
    assert framing(client, "/") == ("'none'", "DENY")


def test_the_page_links_every_module_and_style_sheet(client_with):
    linked = {file.split("/", 3)[-1] for file in linked_files(client_with().get("/"))}
    folder = data_folder("assets")
    files = [*folder.rglob("*.mjs"), *folder.rglob("*.css")]
    assert {file.relative_to(folder).as_posix() for file in files} - linked == set()


def test_static_files_are_cached_for_good_and_compressed_once(client_with):
    client, packed = client_with(), {"Accept-Encoding": "gzip, deflate"}
    page = client.get("/")
    assert page.headers["Cache-Control"] == "no-store"
    files = linked_files(page)
    assert any("plotly" in file for file in files)
    assert any("inter.ttf" in file for file in files)
    for file in files:
        answer = client.get(file, headers=packed)
        assert "immutable" in answer.headers["Cache-Control"], file
        smaller = client.get(file, headers={"Accept-Encoding": "gzip, br"}).data
        assert gzip.decompress(answer.data) == brotli.decompress(smaller) == client.get(file).data
    with mock.patch("zlib.compressobj", side_effect=AssertionError):
        assert {client.get(file, headers=packed).status_code for file in files} == {200}

    assert client.get("/_epidash/inter.ttf?v=1").headers["Cache-Control"] == "no-cache"
    assert client.get("/assets/v-0/js/main.mjs").headers["Cache-Control"] == "no-cache"
    plain = client.get("/assets/logo.svg?m=1")
    assert plain.headers["Cache-Control"] == "no-cache"
    again = client.get("/assets/logo.svg", headers={"If-None-Match": plain.headers["ETag"]})
    assert again.status_code == 304
