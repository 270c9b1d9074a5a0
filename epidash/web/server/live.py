"""The route that answers each step of a drag."""

from collections.abc import Sequence

import flask

from epidash.errors import unknown
from epidash.web.http_messages import json_reply
from epidash.web.page import Page
from epidash.web.server import concurrency
from epidash.web.server.posted import read_posted
from epidash.web.workspace import links
from epidash.web.workspace.origin import fitted_name, fitted_note


def blueprint(pages: Sequence[Page]) -> flask.Blueprint:
    routes = flask.Blueprint("live", __name__)
    by_name = {page.name: page for page in pages}

    @routes.post("/live/<page>")
    def live(page: str) -> flask.Response:
        """What a page shows for a workspace: its figures and its readouts."""
        if page not in by_name:
            raise unknown("page", page, by_name)
        workspace = read_posted().workspace
        with concurrency.taking_turns():
            shared = {
                "link": links.encode(workspace),
                "held": workspace.held.to_dict(),
                "fittedName": fitted_name(workspace),
                "fittedNote": fitted_note(workspace),
            }
            return json_reply({**by_name[page].live(workspace), **shared})

    return routes
