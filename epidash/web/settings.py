"""What an operator sets through environment variables: each field's name, as EPIDASH_NAME."""

import functools
import os
from typing import Annotated

import pydantic
from pydantic import Field

from epidash.errors import InputError, quote


class Settings(pydantic.BaseModel):
    model_config = pydantic.ConfigDict(frozen=True)

    host: str = "127.0.0.1"
    port: Annotated[int, Field(ge=0, le=65535)] = 8050
    workers: Annotated[int, Field(ge=1, le=64)] = 1
    max_jobs: Annotated[int, Field(ge=1, le=64)] = 2
    max_waiting_jobs: Annotated[int, Field(ge=0, le=1000)] = 40
    job_seconds: Annotated[int, Field(ge=1, le=3600)] = 120
    redis_url: str = ""


@functools.cache
def settings() -> Settings:
    given = {name: os.environ.get(_variable(name)) for name in Settings.model_fields}
    try:
        return Settings.model_validate({name: text for name, text in given.items() if text})
    except pydantic.ValidationError as error:
        first = error.errors()[0]
        variable = _variable(str(first["loc"][0]))
        raise InputError(f"{variable} is {quote(first['input'])}. {first['msg']}.") from None


def _variable(name: str) -> str:
    return f"EPIDASH_{name.upper()}"
