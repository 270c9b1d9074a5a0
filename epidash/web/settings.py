"""What an operator sets through environment variables: each field's name, as EPIDASH_NAME."""

import functools
import os
import re
from collections.abc import Callable, Mapping
from typing import Annotated

import pydantic
from pydantic import AfterValidator, Field

from epidash.cases.grid import MAX_BYTES
from epidash.errors import InputError, quote

_MOST_MEGABYTES = MAX_BYTES // 10**6
_PATH_PART = re.compile(r"[A-Za-z0-9_~-][A-Za-z0-9_~.-]*")
_ORIGIN = re.compile(r"https?://(\*\.)?[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*(:([0-9]{1,5}|\*))?")


def _with_slashes(prefix: str) -> str:
    parts = [part for part in prefix.split("/") if part]
    if not all(map(_PATH_PART.fullmatch, parts)):
        raise ValueError("It should be a path of letters, digits, - and _, such as /epidash/")
    return "/".join(["", *parts, ""])


def _origins(text: str) -> str:
    words = [word.strip("'").removesuffix("/") for word in text.replace(",", " ").split()]
    are_sites = words and all(word == "self" or _ORIGIN.fullmatch(word) for word in words)
    if not are_sites and words not in (["*"], ["none"]):
        raise ValueError("It should be *, none, or a list such as: self https://moodle.example.edu")
    return " ".join(words)


class Settings(pydantic.BaseModel):
    model_config = pydantic.ConfigDict(frozen=True)

    host: str = "127.0.0.1"
    port: Annotated[int, Field(ge=0, le=65535)] = 8050
    workers: Annotated[int, Field(ge=1, le=64)] = 1
    url_prefix: Annotated[str, AfterValidator(_with_slashes)] = "/"
    embed_origins: Annotated[str, AfterValidator(_origins)] = "*"
    frame_origins: Annotated[str, AfterValidator(_origins)] = "self"
    max_upload_mb: Annotated[int, Field(ge=1, le=_MOST_MEGABYTES)] = _MOST_MEGABYTES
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
        rule = first["msg"].removeprefix("Value error, ").replace("Input should", "It should")
        rule = rule.replace(
            "a valid integer, unable to parse string as an integer", "a whole number"
        )
        raise InputError(
            f"{spell(str(first['loc'][0]))} is {quote(first['input'])}. {rule}."
        ) from None


def _variable(name: str) -> str:
    return f"EPIDASH_{name.upper()}"
