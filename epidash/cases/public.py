"""Public series, downloaded on request from fixed addresses and kept on disk."""

import concurrent.futures
import contextlib
import http.client
import re
import ssl
import sys
import tempfile
import threading
import time
import urllib.error
import urllib.request
from pathlib import Path
from typing import NamedTuple

from epidash.cases.grid import MAX_BYTES
from epidash.errors import InputError, unknown

BASE_ADDRESS = "https://raw.githubusercontent.com/"
TIMEOUT_SECONDS = 30.0
FRESH_SECONDS = 7 * 24 * 3600
_CHUNK_BYTES = 65_536
# OpenSSL's codes for a certificate that is not yet valid or has expired, and for another host's.
_OUT_OF_DATE, _WRONG_HOST = (9, 10), (62, 64)
_JHU = (
    "CSSEGISandData/COVID-19/master/csse_covid_19_data/csse_covid_19_time_series/"
    "time_series_covid19_{}_global.csv"
)


class PublicSeries(NamedTuple):
    name: str
    credit: str
    file_name: str
    #: Paths under the base address, by what each counts. Several are stacked into one table.
    paths: dict[str, str]
    #: How each file begins, which tells it from an error page.
    opening: bytes


PUBLIC_SERIES = {
    "jhu-covid": PublicSeries(
        "COVID-19 by country, 2020 to 2023",
        "COVID-19 Data Repository of the CSSE at Johns Hopkins University (CC BY 4.0)",
        "jhu_covid19_global.csv",
        {"cumulative cases": _JHU.format("confirmed"), "cumulative deaths": _JHU.format("deaths")},
        b"Province/State,",
    ),
    "ebola-2014": PublicSeries(
        "Ebola by country, 2014",
        "Compiled by Caitlin Rivers from WHO situation reports",
        "ebola_country_timeseries.csv",
        {"all": "cmrivers/ebola/ddcbf44475a84b324ad8ca0c075784d070e70d37/country_timeseries.csv"},
        b"Date,",
    ),
}


class _UnusableError(Exception):
    """The download failed for a reason that its message states."""


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    def redirect_request(self, *_: object, **__: object) -> None:
        return None


def download(series_id: str, cache_folder: Path) -> bytes:
    """The series as one CSV file. An old copy serves when a new one cannot be had."""
    if series_id not in PUBLIC_SERIES:
        raise unknown("public series", series_id, PUBLIC_SERIES)
    series = PUBLIC_SERIES[series_id]
    copy = cache_folder / series.file_name
    if copy.is_file() and time.time() - copy.stat().st_mtime < FRESH_SECONDS:
        return copy.read_bytes()
    try:
        content = _fetch_in_time(series)
    except (OSError, http.client.HTTPException, _UnusableError) as error:
        if copy.is_file():
            return copy.read_bytes()
        raise _explained(error, series) from None
    _keep(content, copy)
    return content


def _explained(error: Exception, series: PublicSeries) -> InputError:
    cause = error.reason if isinstance(error, urllib.error.URLError) else error
    if isinstance(cause, ssl.SSLCertVerificationError):
        return InputError(
            "Could not download “{name}”: its server's certificate was refused ({reason}). "
            "{advice} The built-in examples and your own files work offline.",
            code="certificate_refused",
            name=series.name,
            reason=cause.verify_message.rstrip("."),
            advice=_certificate_advice(cause.verify_code),
        )
    return InputError(
        "Could not download “{name}”: {reason}. The built-in examples and your own files work "
        "offline.",
        code="download_failed",
        name=series.name,
        reason=_reason(cause),
    )


def _certificate_advice(code: int) -> str:
    if code in _OUT_OF_DATE:
        return "Check the date and time of the computer that runs epidash."
    if code in _WRONG_HOST:
        return "The network may be showing a sign-in page. Sign in, or use another network."
    if sys.platform == "darwin":
        return (
            "If Python is from python.org, run “Install Certificates.command” in its folder under "
            "Applications. If the network inspects traffic, start epidash with SSL_CERT_FILE set "
            "to a file with the network's certificate."
        )
    return (
        "Update the certificates of the computer that runs epidash. If the network inspects "
        "traffic, start epidash with SSL_CERT_FILE set to a file with the network's certificate."
    )


def _reason(cause: object) -> str:
    if isinstance(cause, _UnusableError):
        return str(cause)
    if isinstance(cause, TimeoutError):
        return f"it did not arrive within {TIMEOUT_SECONDS:g} seconds"
    if isinstance(cause, ssl.SSLError):
        return f"no secure connection could be made ({cause.reason or 'it was cut off'})"
    # http.client has no class for this error.
    if refusal := re.match(r"Tunnel connection failed: (\d+)", str(cause)):
        return f"the proxy answered with status {refusal[1]}"
    return "there is no connection to its server"


def _fetch_in_time(series: PublicSeries) -> bytes:
    """A socket's time-out covers neither the name look-up nor a trickle, so a thread is timed."""
    deadline = time.monotonic() + TIMEOUT_SECONDS
    result: concurrent.futures.Future[bytes] = concurrent.futures.Future()

    def work() -> None:
        try:
            files = {
                label: _fetch(path, series.opening, deadline)
                for label, path in series.paths.items()
            }
            result.set_result(_stacked(files))
        except Exception as error:  # noqa: BLE001 (raised again in the caller's thread)
            result.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    return result.result(TIMEOUT_SECONDS)


def _proxies() -> dict[str, str]:
    """Asking macOS for its settings can crash a forked process, such as a web worker.

    urllib does not ask whether to bypass a proxy either, if that proxy is from the environment.
    """
    if sys.platform == "darwin":
        return urllib.request.getproxies_environment()
    return urllib.request.getproxies()


def _fetch(path: str, opening: bytes, deadline: float) -> bytes:
    opener = urllib.request.build_opener(_NoRedirects, urllib.request.ProxyHandler(_proxies()))
    content = bytearray()
    try:
        with opener.open(BASE_ADDRESS + path, timeout=TIMEOUT_SECONDS) as response:
            while chunk := response.read1(_CHUNK_BYTES):
                content += chunk
                if len(content) > MAX_BYTES:
                    raise _UnusableError(f"it is larger than {MAX_BYTES // 10**6} MB")
                if time.monotonic() > deadline:
                    raise TimeoutError
            if response.length:
                raise _UnusableError("the connection broke before its end")
    except urllib.error.HTTPError as error:
        error.close()
        raise _UnusableError(f"its server answered with status {error.code}") from None
    except (ValueError, http.client.InvalidURL):  # Their words may quote the proxy's password.
        raise _UnusableError("the proxy's address in https_proxy is not valid") from None
    table = bytes(content).removeprefix(b"\xef\xbb\xbf")
    if not table.startswith(opening):
        raise _UnusableError("its server sent something other than the table")
    return table


def _stacked(files: dict[str, bytes]) -> bytes:
    """Files with the same headings as one, with a first column that says what a row counts."""
    if len(files) == 1:
        return next(iter(files.values()))
    lines = {label: content.splitlines() for label, content in files.items()}
    heading, *others = {rows[0] for rows in lines.values()}
    if others:
        raise _UnusableError("its files do not cover the same dates")
    body = [f"{label},".encode() + row for label, rows in lines.items() for row in rows[1:] if row]
    return b"\n".join([b"Measure," + heading, *body, b""])


def _keep(content: bytes, copy: Path) -> None:
    """Whole or not at all, since others may be reading. A full disk only costs the copy."""
    with contextlib.suppress(OSError):
        copy.parent.mkdir(exist_ok=True)  # Not its parents, which must be private.
        with tempfile.TemporaryDirectory(dir=copy.parent) as folder:
            draft = Path(folder, copy.name)
            draft.write_bytes(content)
            draft.replace(copy)
