"""What an operator sets through environment variables: each field's name, as EPIDASH_NAME."""

import functools
import os
import re
from collections.abc import Callable, Mapping
from typing import Annotated

import pydantic
from pydantic import AfterValidator, Field
from pydantic_core import ErrorDetails

from epidash.cases.grid import MAX_BYTES
from epidash.errors import InputError

_MAX_MEGABYTES = MAX_BYTES // 10**6
_PATH_PART = re.compile(r"[A-Za-z0-9_~-][A-Za-z0-9_~.-]*")
_ORIGIN = re.compile(r"https?://(\*\.)?[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*(:([0-9]{1,5}|\*))?")


def _with_slashes(prefix: str) -> str:
    parts = [part for part in prefix.split("/") if part]
    if not all(map(_PATH_PART.fullmatch, parts)):
        raise InputError(
            "It should be a path of letters, digits, - and _, such as /epidash/.",
            code="setting_not_a_path",
        )
    return "/".join(["", *parts, ""])


def _origins(text: str) -> str:
    words = [word.strip("'").removesuffix("/") for word in text.replace(",", " ").split()]
    are_sites = words and all(word == "self" or _ORIGIN.fullmatch(word) for word in words)
    if not are_sites and words not in (["*"], ["none"]):
        raise InputError(
            "It should be *, none, or a list such as: self https://moodle.example.edu.",
            code="setting_not_origins",
        )
    return " ".join(words)


class Settings(pydantic.BaseModel):
    model_config = pydantic.ConfigDict(frozen=True)

    host: str = "127.0.0.1"
    port: Annotated[int, Field(ge=0, le=65535)] = 8050
    workers: Annotated[int, Field(ge=1, le=64)] = 1
    url_prefix: Annotated[str, AfterValidator(_with_slashes)] = "/"
    embed_origins: Annotated[str, AfterValidator(_origins)] = "*"
    frame_origins: Annotated[str, AfterValidator(_origins)] = "self"
    max_upload_mb: Annotated[int, Field(ge=1, le=_MAX_MEGABYTES)] = _MAX_MEGABYTES
    max_jobs: Annotated[int, Field(ge=1, le=64)] = 2
    max_waiting_jobs: Annotated[int, Field(ge=0, le=1000)] = 40
    job_seconds: Annotated[int, Field(ge=1, le=3600)] = 120
    redis_url: str = ""

    @property
    def max_upload_bytes(self) -> int:
        return self.max_upload_mb * 10**6


@functools.cache
def settings() -> Settings:
    return _read(
        {name: os.environ.get(_variable(name)) for name in Settings.model_fields}, _variable
    )


def apply_flags(**flags: str | None) -> None:
    """Puts the flags that were given in place of their variables, for child processes too."""
    _read(flags, "--{}".format)
    os.environ.update({_variable(name): text for name, text in flags.items() if text})
    settings.cache_clear()


def _read(given: Mapping[str, str | None], spell: Callable[[str], str]) -> Settings:
    try:
        return Settings.model_validate({name: text for name, text in given.items() if text})
    except pydantic.ValidationError as error:
        first = error.errors()[0]
        name, value = spell(str(first["loc"][0])), first["input"]
        rule = _broken_rule(first)
        raise rule.within("{name} is {value!r}. {error}", name=name, value=value) from None


def _broken_rule(details: ErrorDetails) -> InputError:
    context = details.get("ctx", {})
    match details["type"]:
        case "value_error" if isinstance(context["error"], InputError):
            return context["error"]
        case "int_parsing":
            return InputError("It should be a whole number.", code="setting_not_whole")
        case "greater_than_equal":
            return InputError(
                "It should be greater than or equal to {limit}.",
                code="setting_too_small",
                limit=context["ge"],
            )
        case "less_than_equal":
            return InputError(
                "It should be less than or equal to {limit}.",
                code="setting_too_large",
                limit=context["le"],
            )
    return InputError("{reason}.", code="setting_invalid", reason=details["msg"])


def _variable(name: str) -> str:
    return f"EPIDASH_{name.upper()}"
