"""What a command is: a function from a workspace and one argument to a new workspace."""

from collections.abc import Callable
from typing import Any, NamedTuple

import pydantic

from epidash.errors import InputError, unknown
from epidash.web.workspace import Workspace


class Edited(NamedTuple):
    workspace: Workspace
    notice: str = ""


_COMMANDS: dict[str, Callable[..., Edited]] = {}


def command(function: Callable[..., Edited]) -> Callable[..., Edited]:
    """Lets the browser call a function by name. Its annotations check the argument."""
    _COMMANDS[function.__name__] = pydantic.validate_call(function)
    return function


def apply(name: str, workspace: Workspace, argument: Any) -> Edited:
    if name not in _COMMANDS:
        raise unknown("command", name, _COMMANDS)
    try:
        return _COMMANDS[name](workspace, argument)
    except pydantic.ValidationError as error:
        raise InputError(f"{name}: {error.errors()[0]['msg']}.") from None
