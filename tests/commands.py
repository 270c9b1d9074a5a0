"""The server's commands, to call without a request."""

from epidash.web.app import PAGES
from epidash.web.server.commands import Commands

COMMANDS = Commands(PAGES)
apply = COMMANDS.apply
