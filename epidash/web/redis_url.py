"""Reads EPIDASH_REDIS_URL once for both the storage and Celery, whose own readings disagree.

No message quotes the address or an option's value, since either may hold a password.
"""

import dataclasses
import logging
import re
import ssl
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, quote, unquote, urlsplit

from epidash.errors import InputError, KnownNames

_TIMEOUT_SECONDS = 1.0
# Strict, since a password with a bare "/" in it would be taken for a path, and logged as one.
_FORM = re.compile(r"rediss?://[^/?#]+(/\d*)?(\?[^@#]*)?")
_HOST = re.compile(r"[\w.:%-]+")
_log = logging.getLogger(__name__)


class _Option(NamedTuple):
    #: Raises ValueError, KeyError or OSError for a value that would not work.
    read: Callable[[str], object]
    expected: str


def _between(kind: Callable[[str], float], least: float, most: float) -> Callable[[str], float]:
    def read(text: str) -> float:
        if not least <= kind(text) <= most:
            raise ValueError
        return kind(text)

    return read


def _flag(text: str) -> bool:
    """The words for "no" are those of the Redis library."""
    return text.lower() not in ("0", "f", "false", "n", "no")


def _client_name(text: str) -> str:
    if not re.fullmatch("[!-~]+", text):
        raise ValueError
    return text


def _tried(use: Callable[[ssl.SSLContext, str], object]) -> Callable[[str], str]:
    def read(text: str) -> str:
        use(ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT), text)
        return text

    return read


_SECONDS = _Option(_between(float, 0.1, 600), "a number of seconds from 0.1 to 600")
_FLAG = _Option(_flag, "true or false")
_TEXT = _Option(str, "text")
_OPTIONS = {
    "db": _Option(_between(int, 0, 2**31 - 1), "a database's number, such as 0"),
    "socket_timeout": _SECONDS,
    "socket_connect_timeout": _SECONDS,
    "socket_keepalive": _FLAG,
    "health_check_interval": _Option(_between(int, 1, 3600), "a whole number from 1 to 3,600"),
    "client_name": _Option(_client_name, "a name in ASCII without spaces"),
    "ssl_cert_reqs": _Option(
        lambda text: ssl.VerifyMode["CERT_" + text.upper().removeprefix("CERT_")],
        "required, optional or none",
    ),
    "ssl_check_hostname": _FLAG,
    "ssl_ca_certs": _Option(
        _tried(lambda context, path: context.load_verify_locations(cafile=path)),
        "a readable file of PEM certificates",
    ),
    "ssl_ca_path": _TEXT,
    "ssl_ca_data": _Option(
        _tried(lambda context, text: context.load_verify_locations(cadata=text)),
        "PEM certificates, percent-encoded",
    ),
    "ssl_certfile": _TEXT,
    "ssl_keyfile": _TEXT,
    "ssl_password": _TEXT,
    "ssl_ciphers": _Option(_tried(ssl.SSLContext.set_ciphers), "a list of OpenSSL's ciphers"),
}
# Addresses with these have always been served, though the Redis library ignores them as text.
_WITHOUT_EFFECT = ("ssl_validate_ocsp", "ssl_ocsp_context", "ssl_ocsp_expected_cert")


@dataclasses.dataclass(frozen=True, repr=False)
class RedisAddress:
    #: The address without options, in a form that Redis's and Celery's libraries read alike.
    url: str
    #: Arguments of a connection, which Celery takes as its transport's options.
    options: Mapping[str, Any]
    #: The arguments for TLS. Empty without it.
    tls: Mapping[str, Any]
    passwords: tuple[str, ...]

    def without_secrets(self, message: str) -> str:
        """An error's words, less the passwords and the command that they may quote."""
        message = re.sub(r"(?s)Command # \d+ \(.*\) of pipeline caused error: ", "", message)
        message = message.partition(", with args beginning with")[0]
        for password in sorted(self.passwords, key=len, reverse=True):
            message = message.replace(password, "***")
        return message


def read(url: str) -> RedisAddress:
    """Refuses an address unless each of its options works in both the storage and Celery."""
    try:
        parts = urlsplit(url)
        host, port = parts.hostname or "localhost", parts.port or 6379
        host.encode("idna")
        is_well_formed = _FORM.fullmatch(url) and _HOST.fullmatch(host)
    except ValueError:
        is_well_formed = None
    if not is_well_formed:
        raise InputError(
            "EPIDASH_REDIS_URL must look like redis://:password@host:6379/0, or start with "
            "rediss:// for TLS. Percent-encode any punctuation in the password.",
            code="bad_redis_url",
        )
    has_tls = parts.scheme == "rediss"
    # As in the Redis library, the first of two values counts, and `db` wins over the path.
    given = _read_options([*parse_qsl(parts.query), ("db", parts.path[1:] or "0")], has_tls)
    database = given.pop("db")
    tls = {name: given.pop(name) for name in list(given) if name.startswith("ssl_")}
    _check_client_certificate(tls)
    user, password = unquote(parts.username or ""), unquote(parts.password or "")
    login = f"{quote(user, safe='')}:{quote(password, safe='')}@" if user or password else ""
    place = f"[{host}]" if ":" in host else host
    return RedisAddress(
        url=f"{parts.scheme}://{login}{place}:{port}/{database}",
        options=dict.fromkeys(("socket_timeout", "socket_connect_timeout"), _TIMEOUT_SECONDS)
        | given,
        tls={"ssl_cert_reqs": ssl.CERT_REQUIRED} | tls if has_tls else {},
        passwords=tuple(filter(None, (password, tls.get("ssl_password")))),
    )


def _read_options(pairs: list[tuple[str, str]], has_tls: bool) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for name, text in pairs:
        if name not in _OPTIONS and name not in _WITHOUT_EFFECT:
            raise InputError(
                # What follows a bare "&" in a password looks like an option.
                "EPIDASH_REDIS_URL has an unknown option after ssl_password. Percent-encode any "
                "punctuation in that password. Allowed: {known}."
                if list(options)[-1:] == ["ssl_password"]
                else "EPIDASH_REDIS_URL cannot have the option {name!r}. Allowed: {known}.",
                code="bad_redis_url",
                name=name,
                known=KnownNames(_OPTIONS),
            )
        if name.startswith("ssl_") and not has_tls:
            raise InputError(
                "EPIDASH_REDIS_URL has the option {name}, so it must start with rediss://.",
                code="bad_redis_url",
                name=name,
            )
        if name in _WITHOUT_EFFECT:
            _log.warning("The option %s in EPIDASH_REDIS_URL has no effect.", name)
        elif name not in options:
            options[name] = _read_option(name, text)
    return options


def _read_option(name: str, text: str) -> object:
    try:
        return _OPTIONS[name].read(text)
    except (ValueError, KeyError, OSError, TypeError):  # TypeError: PEM that is not ASCII.
        raise InputError(
            "In EPIDASH_REDIS_URL, {name} must be {expected}.",
            code="bad_redis_url",
            name=name,
            expected=_OPTIONS[name].expected,
        ) from None


def _check_client_certificate(tls: Mapping[str, Any]) -> None:
    if "ssl_certfile" not in tls and "ssl_keyfile" not in tls:
        return
    try:
        # Without a password, OpenSSL would ask for one at the terminal.
        ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_cert_chain(
            tls.get("ssl_certfile", ""), tls.get("ssl_keyfile"), tls.get("ssl_password", "")
        )
    except (ValueError, OSError) as error:
        raise InputError(
            "In EPIDASH_REDIS_URL, ssl_certfile and ssl_keyfile must be a readable PEM certificate "
            "and its key, with ssl_password if the key is encrypted: {reason}.",
            code="bad_redis_url",
            reason=str(error),
        ) from None
