"""Edits that need the server. Importing a module here registers its commands."""

from epidash.web.commands import choices, keeping, what_if
from epidash.web.commands.registry import apply

__all__ = ["apply", "choices", "keeping", "what_if"]
