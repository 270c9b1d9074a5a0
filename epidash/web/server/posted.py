"""What the page posts to the routes that take a workspace."""

from typing import Any

import flask

from epidash.schema import Schema
from epidash.web.workspace import Workspace


class Posted(Schema):
    workspace: Workspace = Workspace()
    argument: Any = None


def read_posted() -> Posted:
    return Posted.read(flask.request.get_json(force=True), "The request")
