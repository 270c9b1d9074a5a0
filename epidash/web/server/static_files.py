"""Scripts, styles, the font and the logo: compressed once, and cached for good by fingerprint.

Dash would read, hash and compress Plotly's 5 MB again for each student who arrives.
"""

import os
import sys
import threading
import zlib
from functools import cache
from pathlib import Path

import brotli  # type: ignore[import-untyped]
import dash
import flask
import fontpkg_inter
import plotly
from dash.fingerprint import build_fingerprint, check_fingerprint
from werkzeug.security import safe_join

from epidash.web.server import assets

_SUITES = "_dash-component-suites"
_PLOTLY = "package_data/plotly.min.js"
# One variable font holds every weight. The browser slants it for the few symbols in italics,
# since the italic file would add as much again to the first visit.
_FONT = Path(fontpkg_inter.ROOT, "files", "Inter[opsz,wght].ttf")
_FONT_ROUTE = "_epidash/inter.ttf"
_FOR_GOOD = "public, max-age=31536000, immutable"
# Not from `mimetypes`, which on Windows repeats whatever the registry says.
_TYPES = {
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
    ".ttf": "font/ttf",
    ".map": "text/plain",
}
# Browsers ask for Brotli only over HTTPS or from localhost.
_ENCODINGS = ("br", "gzip")
_BLOCK_BYTES = 65536
_GZIP_FORMAT = 31

_packed: dict[tuple[Path, str], tuple[float, bytes]] = {}
_packing = threading.Lock()


def plotly_address(prefix: str) -> str:
    """The address that Dash would load Plotly from has no fingerprint."""
    return f"{prefix}{_SUITES}/plotly/{build_fingerprint(_PLOTLY, plotly.__version__, 0)}"


def font_address(prefix: str) -> str:
    return f"{prefix}{_FONT_ROUTE}?v={_font_fingerprint()}"


@cache
def _font_fingerprint() -> str:
    """A checksum of the file, whose date would differ from one installation to the next."""
    return f"{zlib.crc32(_FONT.read_bytes()):08x}"


def install(app: dash.Dash) -> None:
    def asset(filename: str) -> flask.Response:
        version, _, name = filename.partition("/")
        file = _existing(
            safe_join(str(assets.folder()), name if version.startswith("v-") else filename)
        )
        # During an upgrade, an old replica must not answer for good under a new fingerprint.
        return _send(file, for_good=version == assets.version())

    def library(package_name: str, fingerprinted_path: str) -> flask.Response:
        name, has_fingerprint = check_fingerprint(fingerprinted_path)
        if name not in app.registered_paths.get(package_name, ()):
            flask.abort(404)
        folder = sys.modules[package_name].__path__[0]
        return _send(_existing(f"{folder}/{name}"), for_good=has_fingerprint)

    @app.server.get(f"/{_FONT_ROUTE}")
    def font() -> flask.Response:
        return _send(_FONT, for_good=flask.request.args.get("v") == _font_fingerprint())

    for rule in app.server.url_map.iter_rules():
        if rule.rule.startswith("/assets/"):
            app.server.view_functions[rule.endpoint] = asset
        elif rule.rule.startswith(f"/{_SUITES}/"):
            app.server.view_functions[rule.endpoint] = library


def _existing(name: str | None) -> Path:
    # Unlike Path.is_file, this does not raise for a name that is too long for the file system.
    if not name or not os.path.isfile(name):  # noqa: PTH113
        flask.abort(404)
    return Path(name).resolve()


def _send(file: Path, *, for_good: bool) -> flask.Response:
    modified = file.stat().st_mtime
    encoding = flask.request.accept_encodings.best_match(_ENCODINGS)
    content = _compressed(file, modified, encoding) if encoding else file.read_bytes()
    response = flask.Response(content, mimetype=_TYPES.get(file.suffix, "application/octet-stream"))
    response.headers["Cache-Control"] = _FOR_GOOD if for_good else "no-cache"
    response.headers["Vary"] = "Accept-Encoding"
    if encoding:
        response.content_encoding = encoding
    response.set_etag(f"{modified}-{len(content)}")
    response.make_conditional(flask.request)
    return response


def _compressed(file: Path, modified: float, encoding: str) -> bytes:
    def is_stale() -> bool:
        return _packed.get((file, encoding), (None,))[0] != modified

    if is_stale():
        # Those who arrive together wait for the first one's result.
        with _packing:
            if is_stale():
                _packed[file, encoding] = modified, _compress(file, encoding)
    return _packed[file, encoding][1]


def _compress(file: Path, encoding: str) -> bytes:
    """In blocks and with a small window, since a worker keeps the memory that it once needed."""
    if encoding == "br":
        packer = brotli.Compressor(quality=5, lgwin=19)
        add, finish = packer.process, packer.finish
    else:
        packer = zlib.compressobj(wbits=_GZIP_FORMAT)
        add, finish = packer.compress, packer.flush
    with file.open("rb") as stream:
        return b"".join([*map(add, iter(lambda: stream.read(_BLOCK_BYTES), b"")), finish()])
