"""Finds the command that the browser names, checks its argument, and runs it."""

from collections.abc import Sequence
from urllib.parse import parse_qsl

import pydantic

from epidash.errors import InputError, unknown
from epidash.web.page import Page
from epidash.web.workspace import Workspace
from epidash.web.workspace.commands import SCENARIO_COMMANDS
from epidash.web.workspace.commands.choices import open_choices
from epidash.web.workspace.commands.command import Command, Edited


class Commands:
    def __init__(self, pages: Sequence[Page]) -> None:
        self._openers = [page.open_query for page in pages if page.open_query]
        listed = [self.open_query, *SCENARIO_COMMANDS, *(c for p in pages for c in p.commands)]
        self.by_name: dict[str, Command] = {c.__name__: pydantic.validate_call(c) for c in listed}

    def apply(self, name: str, workspace: Workspace, argument: object) -> Edited:
        if name not in self.by_name:
            raise unknown("command", name, self.by_name)
        try:
            return self.by_name[name](workspace, argument)
        except pydantic.ValidationError as error:
            raise InputError(
                "{name}: {reason}.",
                code="bad_command_argument",
                name=name,
                reason=error.errors()[0]["msg"],
            ) from None

    def open_query(self, workspace: Workspace, query: str) -> Edited:
        """Opens an address's query: a page's own, or else a choice of model, preset and country."""
        asked = dict(parse_qsl(query.lstrip("?")))
        for opener in self._openers:
            if edited := opener(workspace, asked):
                return edited
        return open_choices(workspace, asked)
