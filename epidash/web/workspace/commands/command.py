"""What a command is: a function from a workspace and one argument to a new workspace."""

from collections.abc import Callable
from typing import Any, NamedTuple

from epidash.web.workspace import Workspace


class Edited(NamedTuple):
    workspace: Workspace
    notice: str = ""


#: Takes a workspace and the browser's one argument, which is checked against its annotation.
Command = Callable[[Workspace, Any], Edited]
